#!/bin/sh
# Each constant that docs/limits.md names is in the generator, or is Lua's, and has a case here.
set -eu
cd "$(dirname "$0")/../.."
status=0
# shellcheck disable=SC2016 # the backquotes are Markdown's
constants=$(sed -n 's/^|.*| \(`.*`\) |$/\1/p' docs/limits.md | tr -d '`;')
[ -n "$constants" ]
for constant in $constants; do
    if [ "${constant#LUAI_}" = "$constant" ] && ! grep -rqw "$constant" generator; then
        echo "generator/ has no $constant"
        status=1
    fi
    if ! grep -qw "$constant" tests/limits/*.sh; then
        echo "no case in tests/limits/ reaches $constant"
        status=1
    fi
done
exit $status
