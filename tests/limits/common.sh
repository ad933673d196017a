# shellcheck shell=sh
# For scripts that take the program past its limits: SCRIPT PROGRAM quick|costly [sanitized]. Each
# run has a cap on memory and CPU time.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/../cli/common.sh"

chosen=$2
kind=quick
megabytes=1000
seconds=20
if [ "${3:-}" = sanitized ]; then
    # AddressSanitizer reserves terabytes of addresses, so it must keep the cap itself.
    export ASAN_OPTIONS="${ASAN_OPTIONS:-}:hard_rss_limit_mb=$((2 * megabytes))"
    seconds=$((5 * seconds))
fi

# shellcheck disable=SC3045 # every sh that matters has both
capped() {
    ulimit -t "$seconds"
    case ${ASAN_OPTIONS:-} in
    *hard_rss_limit_mb*) ;;
    *) ulimit -v $((megabytes * 1024)) 2>/dev/null || true ;; # macOS cannot
    esac
    exec "$frobgen" "$@"
}

# ends STATUS LIMITS PATTERN ARGUMENT...: the program exits so, and prints the pattern. LIMITS names
# the constants of docs/limits.md and README.md that this reaches.
ends() {
    [ "$kind" = "$chosen" ] || return 0
    wanted=$1 limits=$2 pattern=$3
    shift 3
    got=0
    (capped "$@") >stdout 2>stderr || got=$?
    [ "$got" = "$wanted" ] || fail "$limits: the status is $got, not $wanted"
    cat stdout stderr | grep -Eq -e "$pattern" || fail "$limits: nothing says $pattern"
}

# Marks a case that takes more than about a third of a second.
costly() {
    kind=costly
    "$@"
    kind=quick
}

refuses() {
    ends 3 "$@"
}

# refuses_lua LIMITS PATTERN LUA
refuses_lua() {
    printf '%s\n' "$3" >spec.lua
    refuses "$1" "$2" generate spec.lua
}

# Writes a spec of exp(x) on [0, 1], whose fields these replace.
solution() {
    printf 'solution "f" { from = { %s }, %s }\n' \
        "equation = [[y' = y]], initial = { 1 }, domain = { 0, 1 }" "$1" >spec.lua
}

# refuses_fields LIMITS PATTERN FIELDS
refuses_fields() {
    solution "$3"
    refuses "$1" "$2" generate spec.lua
}
