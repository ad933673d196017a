#!/bin/sh
# Help, wrong usage, and the streams that each goes to.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

expect 0 --version
holds stdout '^frobgen [0-9]+\.[0-9]+\.[0-9]+$'
expect 0 --help
holds stdout '^  generate '
is_empty stderr

sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' stdout >commands
while read -r command; do
    expect 0 help "$command"
    mv stdout help
    expect 0 "$command" --help
    cmp help stdout
    holds stdout "^Usage: frobgen $command "
    [ "$command" != catalog ] || continue # it has no operand to miss
    expect 2 "$command"
    holds stderr 'is missing'
done <commands

expect 2
holds stderr 'frobgen --help'
is_empty stdout
expect 2 genrate
holds stderr 'did you mean .frobgen generate'
expect 2 bessel.lua
holds stderr 'frobgen generate bessel.lua'
expect 2 generate absent.lua
holds stderr 'cannot read absent.lua'

expect 0 catalog
holds stdout '^bessel_k.nu, x. +the modified Bessel function K$'
expect 0 catalog --format json
holds stdout '"arguments": \["a", "b", "x"\]'
expect 2 catalog erf
holds stderr 'takes only options'
expect 0 solve "y'' + 2*x*y' = 0" --known "erfc(x)"
expect 3 solve "y'' + y = bessel_j(0, x)"
holds stderr 'cannot hold the function bessel_j'

if [ -w /dev/full ]; then
    status=0
    "$frobgen" --help >/dev/full 2>stderr || status=$?
    [ "$status" = 2 ] || fail "a failed write to standard output exits $status"
    holds stderr 'cannot write to standard output'
fi
