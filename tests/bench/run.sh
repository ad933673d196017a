#!/usr/bin/env bash
# Runs the benchmarks that the target bench_programs has built. Their Markdown goes to standard
# output, and their progress to standard error.
set -euo pipefail

usage() {
    cat >&2 <<'TEXT'
usage: tests/bench/run.sh BUILD [--compiler COMMAND] [PART [ROW]...]
  BUILD       the build folder
  --compiler  compiles the emitted code, such as clang or "gcc -mfma"; by default $CC, or cc
  PART        functions, families, firmware or generator; by default all
  ROW         some rows of that part; a wrong name lists the right ones
TEXT
    exit 2
}

(($# > 0)) || usage
sources=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
build=$(cd "$1" && pwd)
shift

compiler=${CC:-cc}
if [[ ${1:-} == --compiler ]]; then
    (($# > 1)) || usage
    compiler=$2
    shift 2
fi

case ${1:-} in
'') parts=(functions families firmware generator) ;;
functions | families | firmware | generator) parts=("$1") ;;
*) usage ;;
esac

processor=$(sed -n '/^model name/{s/.*: //p;q;}' /proc/cpuinfo 2>/dev/null || true)
printf '\nOn %s, with %s cores, and %s.\n' "${processor:-$(uname -m)}" \
    "$(getconf _NPROCESSORS_ONLN)" "$(sh -c "$compiler --version" | sed -n 1p)"

cd "$build/tests/bench"
status=0
for part in "${parts[@]}"; do
    "./bench_$part" "$build/frobgen" "$compiler" "$sources" "${@:2}" || status=$?
done
exit "$status"
