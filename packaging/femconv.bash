# Bash completion for femconv. Options and formats come from the program itself.
_femconv() {
  local word=${COMP_WORDS[COMP_CWORD]} choices
  if ((COMP_CWORD == 1)); then
    choices="convert info check diff solve verify formats --help --version"
  else
    case ${COMP_WORDS[COMP_CWORD - 1]} in
      --from | --to | --via) choices=$("$1" formats | awk 'NR > 1 && /^[a-z]/ { print $1 }') ;;
      --scheme) choices="upwind fv fv-fe fv-ncfe" ;;
      --units) choices="s min h d a" ;;
      --vtk-version) choices="9.1 9.7" ;;
      --code-page) choices="1250 1252" ;;
      *)
        [[ $word == -* ]] || return 0
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z-]+' | sort -u)
        ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _femconv femconv
