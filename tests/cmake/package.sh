#!/usr/bin/env bash
# package.sh make|ninja: an installed package works after a move, and follows a changed module.
# The values are e or e^2, and cos(1).
source "$(dirname "$0")/common.sh"
use_build_tool "$1"
install_package
copy_project consumer
specs="$project/the specs"

# Only the start of a path counts, or a checkout in /frobgen would be found in bin/frobgen.
starts=$(printf '%s\n' {\",' ',';'}{"$root","$FROBGEN_BUILD"})
if grep -rF -e "$starts" --include='*.cmake' "$prefix"; then
    fail "the package names the folders that it was built in"
fi

succeeds configure
regenerates "growth wave" "at first"
prints "2.718282 0.540302" "$binary/app"

echo "return 2" >"$specs/rate.lua"
regenerates "growth" "after a module changed"
prints "7.389056 0.540302" "$binary/app"
