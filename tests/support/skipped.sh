#!/usr/bin/env bash
# skipped.sh TOOL...: in place of a test that CMake left out, since it did not find all of these.
source "$(dirname "$0")/../cmake/common.sh"
need "$@"
fail "CMake did not find all of $*, which are here now; run it again"
