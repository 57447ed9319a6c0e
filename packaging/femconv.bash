# Bash completion for femconv. Options and formats come from the program itself.
_femconv() {
  local word=${COMP_WORDS[COMP_CWORD]} choices
  if ((COMP_CWORD == 1)); then
    choices="convert table edit info check diff solve verify formats --help --version"
  else
    case ${COMP_WORDS[COMP_CWORD - 1]} in
      --from | --to | --via) choices=$("$1" formats | awk 'NR > 1 && /^[a-z]/ { print $1 }') ;;
      --scheme) choices="upwind fv fv-fe fv-ncfe" ;;
      --derive) choices="drawdown pressure_head water_table" ;;
      --units) choices="s min h d a" ;;
      --vtk-version) choices="9.1 9.7" ;;
      --code-page) choices="1250 1252" ;;
      *)
        if [[ $word == -* ]]; then
          choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z-]+' | sort -u)
        elif [[ ${COMP_WORDS[1]} == table ]] && ((COMP_CWORD == 3)); then
          choices="nodes elements conditions series observations curves budget"
        else
          return 0
        fi
        ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _femconv femconv
