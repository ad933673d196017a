#!/usr/bin/env bash
# check.sh GAPPA_CHECK ARGUMENT...: runs check.lua, if Gappa is installed.
source "$(dirname "$0")/../cmake/common.sh"
need gappa
"$1" "$root/tests/gappa/check.lua" "$SCRATCH" "${@:2}"
