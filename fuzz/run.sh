#!/usr/bin/env bash
# usage: [GWIO_CORPUS=FOLDER] fuzz/run.sh [SECONDS [TARGET...]]
# A target is a folder of seeds. What it learns is kept in the corpus, and each fault in build-fuzz/.
set -euo pipefail
corpus=${GWIO_CORPUS:+$(realpath -m "$GWIO_CORPUS")}
cd "$(dirname "$0")/.."
corpus=${corpus:-build-fuzz/corpus}

seconds=${1:-60}
shift || true
targets=("$@")
((${#targets[@]})) || mapfile -t targets < <(ls fuzz/seeds)

[[ -f build-fuzz/build.ninja ]] || cmake --preset fuzz --log-level=WARNING >/dev/null
cmake --build build-fuzz --target gwio_fuzz

# A stack trace of each allocation is slow to take. A fault that is run again alone has them.
export ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=16${ASAN_OPTIONS:+:$ASAN_OPTIONS}
TIMEFORMAT='processor seconds: %U %S'

status=0
for target in "${targets[@]}"; do
  mkdir -p "$corpus/$target" build-fuzz/faults
  log=build-fuzz/$target.log
  # With so many features, the default schedule would spend most of the time on its own statistics.
  options=(-max_total_time="$seconds" -max_len=16384 -mutate_depth=2 -entropic=0 -timeout=20
    -rss_limit_mb=2048 -print_funcs=0 -artifact_prefix="build-fuzz/faults/$target-")
  # A dictionary serves a family: feflow.dict is for feflow-fem, feflow-dac and so on.
  dictionary=fuzz/dictionaries/${target%%-*}.dict
  [[ ! -f $dictionary ]] || options+=(-dict="$dictionary")
  if { time build-fuzz/gwio_fuzz --target="$target" "${options[@]}" "$corpus/$target" \
    "fuzz/seeds/$target"; } >"$log" 2>&1; then
    LC_ALL=C awk -v target="$target" '/^Done/ { runs = $2 } /^processor/ { time = $3 + $4 } END {
      printf "%s: %d runs in %.0f s of processor time, %.0f a second\n", target, runs, time, runs / time
    }' "$log"
  else
    echo "$target: FAILED, see $log"
    grep -a -E -m 3 '^FAULT|ERROR:|runtime error|Test unit written' "$log" || true
    status=1
  fi
done
exit "$status"
