#!/usr/bin/env bash
# version1.sh whole|mixed: the templates of version 1, which version1/ holds as they were released,
# still give right code. `mixed` passes each that has changed by itself, among the built-in ones.
source "$(dirname "$0")/../cmake/common.sh"
released="$root/tests/emit/version1"
cd "$work"

cat >kinds.lua <<'END'
local catalog = frobgen.catalog
local growth = { equation = "y' = y", initial = { 1 } }
solution "series" { from = growth, domain = { -1, 1 }, method = "series", derivatives = 1 }
solution "odd" { from = catalog.erf(), domain = { -3, 1 }, type = "float" }
solution "singular" { from = catalog.bessel_y(0), domain = { 0, 0.75 } }
solution "fixed" { from = growth, domain = { -2, 2 }, type = "q16.16" }
solution "fixed_odd" { from = catalog.erf(), domain = { -3, 3 }, type = "q16.16" }
solution "fixed_root" { equation = "2*x*y' = y", leading = "sqrt(x)", domain = { 0, 4 }, type = "q16.16" }
solution "fixed_steep" { from = growth, domain = { 0, 9 }, type = "q24.8", tolerance = { ulp = 1 } }
solution "rate" {
  from = growth, equation = "y' = k*y", parameters = { { "k", 0.5, 1 } }, domain = { 0, 2 },
  tolerance = { rel = 1e-12 },
}
solution "power" {
  equation = "(1 + x)*y' = k*y", initial = { 1 }, parameters = { { "k", -1, 2 } }, domain = { 0, 3 },
  tolerance = { rel = 1e-12 },
}
END

gives_right_code() {
    succeeds "$FROBGEN" generate kinds.lua --templates "$1"
    succeeds "$CC" -std=gnu99 -Wall -Wextra -Werror kinds.c "$root/tests/emit/version1.c" -lm -o check
    succeeds ./check
}

if [[ $1 == mixed ]]; then
    for file in "$released"/*.lua; do
        name=${file##*/}
        if [[ $name != types.lua && -e $root/templates/$name ]] && ! cmp -s "$file" "$root/templates/$name"; then
            mkdir "only_$name"
            cp "$file" "only_$name"
            gives_right_code "only_$name"
        fi
    done
    exit
fi

gives_right_code "$released"

# They trust a family's plain results, so nothing may call its tolerance proved.
echo "solution 'f' { equation = [[y' = k*y]], initial = { 1 }, domain = { 0, 1 }, type = 'float',
    parameters = { { 'k', 0, 1 } }, tolerance = { rel = 1e-4 } }" >family.lua
for name in family_scalar family_batch; do
    rm -rf old && mkdir old && cp "$released/$name.lua" old
    succeeds "$FROBGEN" generate family.lua --templates old --format json
    log_holds "measured at a few points, not proved"
    ! grep -q '"proved"' "$log" || fail "the report says proved"
    grep -q "measured, not proved" family.h || fail "the header says proved"
done
echo "solution 'f' { equation = [[y' = k]], initial = { -1 }, domain = { 0, 2 }, type = 'float',
    parameters = { { 'k', 1, 2 } }, tolerance = { rel = 1e-4 } }" >zero.lua
fails_saying "leave out your family_scalar.lua" "$FROBGEN" generate zero.lua --templates "$released"
succeeds "$FROBGEN" generate zero.lua

# They serve infinite ends, but cannot state a floor.
echo 'solution "f" { from = frobgen.catalog.erf(), domain = { "-infinity", "infinity" } }' >line.lua
echo 'solution "g" { equation = "y'"'"' = y", initial = { 1 }, domain = { -math.huge, math.huge }, type = "float" }' >>line.lua
succeeds "$FROBGEN" verify line.lua --templates "$released" --samples 256 --cc "$CC" --cflags -O0
echo 'solution "f" { from = frobgen.catalog.bessel_j(0), domain = { 0, "infinity" }, type = "float" }' >far.lua
mkdir floorless
cp "$released"/{banner,interface}.lua floorless
! "$FROBGEN" generate far.lua --templates floorless 2>"$log" || fail "a floor was left unsaid"
log_holds "help: leave out your interface.lua"
rm floorless/interface.lua
succeeds "$FROBGEN" generate far.lua --templates floorless

# They know neither 16 bits nor saturation. Each that would misstate one is refused.
refuses() {
    echo "solution 'f' { equation = [[y' = y]], initial = { 1 }, domain = { -1, 0.9 }, $1 }" >new.lua
    for name in "${@:2}"; do
        rm -rf old && mkdir old && cp "$released/$name.lua" old
        fails_saying "leave out your fixed.lua" "$FROBGEN" generate new.lua --templates old
        rm "old/$name.lua"
        succeeds "$FROBGEN" generate new.lua --templates old
    done
    fails_saying "written before 16-bit formats" "$FROBGEN" generate new.lua --templates "$released"
}
refuses 'type = "q4.12"' fixed_interface
refuses 'type = { input = "q4.28", output = "q4.12" }' interface
refuses 'type = "q2.30", saturate = true' fixed fixed_interface

# Nor do they know complex types. Those that need not are kept.
echo "solution 'f' { equation = [[y' = I*y]], initial = { 1 }, domain = { 0, 0.1 }, type = 'complex float' }" >new.lua
rm -rf old && cp -r "$released" old
for name in interface parts scalar vector; do
    rm "old/$name.lua"
done
succeeds "$FROBGEN" verify new.lua --templates old --samples 64 --cc "$CC" --cflags "-O0 -DFROBGEN_SIMD=0"
for name in interface parts scalar vector; do
    cp "$released/$name.lua" old
    fails_saying "leave out your interface.lua, parts.lua" "$FROBGEN" generate new.lua --templates old
    rm "old/$name.lua"
done
fails_saying "written before complex types" "$FROBGEN" generate new.lua --templates "$released"

# Nor correct rounding.
echo "solution 'f' { formula = 'exp(x)', domain = { 1, 1.01 }, type = 'float', tolerance = { ulp = 0.5 } }" >new.lua
rm -rf old && cp -r "$released" old
rm old/{source,parts,scalar}.lua
succeeds "$FROBGEN" verify new.lua --templates old --exhaustive --samples 64 --cc "$CC" --cflags "-O0 -DFROBGEN_SIMD=0"
for name in source parts scalar; do
    cp "$released/$name.lua" old
    fails_saying "written before correct rounding" "$FROBGEN" generate new.lua --templates old
    rm "old/$name.lua"
done

echo 'solution "f" { from = frobgen.catalog.erf(), domain = { 0, 1 }, type = "float" }' >small.lua
mkdir own
cp "$released"/{banner,types}.lua own
succeeds "$FROBGEN" generate small.lua --templates own
! grep -q warning "$log" || fail "a template that is built in got a warning"
touch own/baner.lua
succeeds "$FROBGEN" generate small.lua --templates own
log_holds "own/baner.lua: warning: this file is not read"
mv own/baner.lua own/types.lua
succeeds "$FROBGEN" generate small.lua --templates own
! grep -q warning "$log" || fail "following the remedy did not help"
succeeds "$FROBGEN" generate small.lua --templates .
! grep -q warning "$log" || fail "a spec was taken for a template"
for file in "$released"/*.lua; do
    if [[ ! -e $root/templates/${file##*/} ]]; then
        cp "$file" own
        succeeds "$FROBGEN" generate small.lua --templates own
        log_holds "own/${file##*/}: warning: this template is no longer read"
    fi
done
