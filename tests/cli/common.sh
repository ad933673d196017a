# shellcheck shell=sh
# For scripts that drive the program, whose path is their argument, in a scratch folder.
set -eu
frobgen=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    printf 'failed: %s\n' "$*" >&2
    cat stdout stderr >&2
    exit 1
}

# expect STATUS ARGUMENT...: runs the program, leaving what it printed in stdout and stderr.
expect() {
    wanted=$1
    shift
    got=0
    "$frobgen" "$@" >stdout 2>stderr || got=$?
    [ "$got" = "$wanted" ] || fail "frobgen $* exits $got, not $wanted"
}

# holds FILE PATTERN
holds() {
    grep -Eq -e "$2" "$1" || fail "$1 lacks $2"
}

is_empty() {
    [ ! -s "$1" ] || fail "$1 is not empty"
}
