#!/usr/bin/env bash
# usage: fuzz/run.sh [SECONDS [TARGET...]]
# A target is a folder of seeds. What it learns, and each fault, is kept in build-fuzz/.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-60}
shift || true
targets=("$@")
((${#targets[@]})) || mapfile -t targets < <(ls fuzz/seeds)

[[ -f build-fuzz/build.ninja ]] || cmake --preset fuzz --log-level=WARNING >/dev/null
cmake --build build-fuzz --target gwio_fuzz

status=0
for target in "${targets[@]}"; do
  mkdir -p "build-fuzz/corpus/$target" build-fuzz/faults
  log=build-fuzz/$target.log
  # With so many features, the default schedule would spend most of the time on its own statistics.
  options=(-max_total_time="$seconds" -max_len=16384 -mutate_depth=2 -entropic=0 -timeout=20
    -rss_limit_mb=2048 -print_funcs=0 -artifact_prefix="build-fuzz/faults/$target-")
  # A dictionary serves a family: feflow.dict is for feflow-fem, feflow-dac and so on.
  dictionary=fuzz/dictionaries/${target%%-*}.dict
  [[ ! -f $dictionary ]] || options+=(-dict="$dictionary")
  if build-fuzz/gwio_fuzz --target="$target" "${options[@]}" "build-fuzz/corpus/$target" \
    "fuzz/seeds/$target" >"$log" 2>&1; then
    echo "$target: $(tail -n 1 "$log")"
  else
    echo "$target: FAILED, see $log"
    grep -E -m 3 '^FAULT|ERROR:|runtime error|Test unit written' "$log" || true
    status=1
  fi
done
exit "$status"
