#!/bin/sh
# How the compiler and the emulator are run, and what is said when they fail.
# shellcheck source=tests/verify/common.sh
. "$(dirname "$0")/common.sh"

cat >'my launcher' <<EOF
#!/bin/sh
printf '[%s]' "\$@" >>"$PWD/calls"
echo >>"$PWD/calls"
exec "\$@"
EOF
chmod +x 'my launcher'

# No shell reads the flags, or the spec's name.
# shellcheck disable=SC2016
name='a b;$(touch marker).lua'
cp wave.lua "$name"
# shellcheck disable=SC2016
verify 0 "$name" --cc "'./my launcher' $CC" --cflags="$CFLAGS -Wall -Werror" --ldflags= \
    --cflags '-DNOTE="two words" -DOTHER=$(touch\ marker)' --emulator './my\ launcher' -j 1 \
    --samples 4200 --format json
# shellcheck disable=SC2016
holds calls '\[-Werror\]\[-DNOTE=two words\]\[-DOTHER=\$\(touch marker\)\]\[-c\]'
holds calls '^\[[^]]*driver[^]]*\]$'
[ ! -e marker ] || fail "a shell read the user's text"

# The findings depend on the seed, and not on the number of jobs.
grep -Ev '"(ns|compiler)"' stdout >one_job
verify 0 wave.lua --samples 4200 --format json -j 3
grep -Ev '"(ns|compiler)"' stdout | cmp -s - one_job || fail "--jobs changes the findings"
verify 0 wave.lua --samples 4200 --format json --seed 2
! grep -Ev '"(ns|compiler)"' stdout | cmp -s - one_job || fail "--seed changes nothing"

verify 2 wave.lua --cc no-such-compiler
holds stderr 'the compiler no-such-compiler cannot be run'
verify 2 wave.lua --cflags "$CFLAGS -ffast-math"
holds stderr 'the compiler exits with status 1'
holds stderr 'voids the error bounds'
verify 2 wave.lua --cflags '-DNOTE="open'
holds stderr '--cflags.*a quote is not closed'
verify 2 wave.lua --emulator true
holds stderr 'the emulator true leaves no results'
verify 2 wave.lua --generated nowhere
holds stderr 'cannot read nowhere/wave.c'
verify 2 wave.lua --solution wavy
holds stderr '"wave"'
(
    TMPDIR=$PWD/nowhere
    expect 2 verify wave.lua
    holds stderr 'cannot make a folder in .*nowhere'
)

# A compiler that interrupts frobgen, and then waits to be ended. It holds a pipe open while it lives.
mkfifo alive
{ cat alive && touch ended; } >/dev/null 2>&1 &
cat >interrupter <<EOF
#!/bin/sh
exec 3>"$PWD/alive"
kill -TERM \$PPID
exec sleep 120
EOF
chmod +x interrupter
verify 143 wave.lua --cc ./interrupter -j 1
tries=0
until [ -e ended ]; do
    tries=$((tries + 1))
    [ "$tries" -lt 60 ] || fail "the compiler outlives an interrupt"
    sleep 1
done
