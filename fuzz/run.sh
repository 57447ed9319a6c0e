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

for preset in fuzz-quick fuzz; do
  [[ -f build-$preset/build.ninja ]] || cmake --preset "$preset" --log-level=WARNING >/dev/null
  cmake --build "build-$preset" --target gwio_fuzz
done

# A stack trace of each allocation is slow to take. A fault that is run again alone has them.
export ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=16${ASAN_OPTIONS:+:$ASAN_OPTIONS}
TIMEFORMAT='processor seconds: %U %S'

# fuzz TARGET PRESET SECONDS
fuzz() {
  local log=build-$2/$1.log
  # With so many features, the default schedule would spend most of the time on its own statistics.
  local options=(-max_total_time="$3" -max_len=16384 -mutate_depth=2 -entropic=0 -reload=0 -timeout=20
    -rss_limit_mb=2048 -print_funcs=0 -artifact_prefix="build-fuzz/faults/$1-")
  # A dictionary serves a family: feflow.dict is for feflow-fem, feflow-dac and so on.
  local dictionary=fuzz/dictionaries/${1%%-*}.dict
  [[ ! -f $dictionary ]] || options+=(-dict="$dictionary")
  if ! { time "build-$2/gwio_fuzz" --target="$1" "${options[@]}" "$corpus/$1" "fuzz/seeds/$1"; } \
    >"$log" 2>&1; then
    echo "$1: FAILED, see $log"
    grep -a -E -m 3 '^FAULT|ERROR:|runtime error|Test unit written' "$log" || true
    return 1
  fi
  LC_ALL=C awk -v run="$1, $2" '/^Done/ { runs = $2 } /^processor/ { time = $3 + $4 } END {
    printf "%s: %d runs in %.0f s of processor time, %.0f a second\n", run, runs, time, runs / time
  }' "$log"
}

status=0
for target in "${targets[@]}"; do
  mkdir -p "$corpus/$target" build-fuzz/faults
  # The quick build explores. The one with sanitizers replays all that it has kept, and goes on.
  fuzz "$target" fuzz-quick $(((seconds + 1) / 2)) && fuzz "$target" fuzz $(((seconds + 1) / 2)) ||
    status=1
done
exit "$status"
