# shellcheck shell=sh
# For scripts that drive `frobgen verify`. Their arguments are the program and a C compiler.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/../cli/common.sh"

compiler=$2
CC=$(printf "'%s'" "$compiler")
CFLAGS=-DFROBGEN_SIMD=0 # which compiles fastest
TMPDIR="$PWD/temporary files"
export CC CFLAGS TMPDIR
unset LDFLAGS
mkdir "$TMPDIR"

cat >wave.lua <<'EOF'
solution "wave" {
  equation = "y'' + y = 0", initial = { 0, 1 }, domain = { 2, defines.high or 4 },
  type = defines.type or "float", derivatives = tonumber(defines.derivatives),
  method = "piecewise", optimize = "size",
}
EOF

# verify STATUS ARGUMENT...: on few samples, and with no temporary file left.
verify() {
    status=$1
    shift
    expect "$status" verify --samples 64 "$@"
    [ -z "$(ls -A "$TMPDIR")" ] || fail "frobgen verify $* leaves temporary files"
}

lacks() {
    [ -f "$1" ] || fail "there is no $1"
    ! grep -Eq -e "$2" "$1" || fail "$1 holds $2"
}

# spoil STEM NAME CODE: bad/STEM.c is good/STEM.c, with CODE for NAME, which may call real().
spoil() {
    mkdir -p bad
    cp "good/$1.h" bad
    printf '#define %s real\n#include "../good/%s.c"\n#undef %s\n%s\n' "$2" "$1" "$2" "$3" >"bad/$1.c"
}
