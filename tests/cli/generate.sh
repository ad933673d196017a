#!/bin/sh
# frobgen generate, from the outside: files, reports, --check, -D and failures.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

mkdir -p "my specs/lib"
spec="my specs/grow.lua"
cat >"my specs/lib/law.lua" <<'END'
return { equation = "y' = k*y", initial = { 1 }, domain = { 0, 0.25 }, method = "series" }
END
cat >"$spec" <<'END'
if defines.talk then print("talking", {}) end
solution "grow" {
  from = require "lib.law",
  constants = { k = defines.k or 1 },
  type = defines.type,
  tolerance = defines.rel and { rel = defines.rel },
}
END

expect 1 generate "$spec" -o out/deep --check
[ ! -e out ] || fail "--check wrote something"

expect 0 generate "$spec" -o out/deep --depfile out/grow.d
holds stdout '^grow +series +1 +[0-9]+ +0 +[0-9.]+ ulp$'
holds stdout '^grow\(0\) = 1\.00000, grow\(0\.125\) = 1\.13315, grow\(0\.25\) = 1\.28403$'
is_empty stderr
holds out/deep/grow.h 'double grow\(double'
holds out/grow.d 'my\\ specs/lib/law.lua'
expect 0 generate "$spec" -o out/deep --check
holds stdout 'up to date'

# Neither the folder nor the line endings reach the output.
mkdir elsewhere
cp -R "my specs/lib" elsewhere
{ printf '\357\273\277' && awk '{ printf "%s\r\n", $0 }' "$spec"; } >elsewhere/grow.lua
(cd elsewhere && expect 0 generate grow.lua)
cmp elsewhere/grow.c out/deep/grow.c
cmp elsewhere/grow.h out/deep/grow.h

expect 1 generate "$spec" -o out/deep --check -D k=1/3
holds stderr 'grow\.c'

expect 0 generate "$spec" --format json -D type=float -D rel=1e-5 -D talk=true
holds grow.h 'float grow\(float'
holds stderr '^talking.table$'
holds stdout '"name": "grow"'
holds stdout '"rel": [0-9.]+e-'
[ "$(head -c 1 stdout)" = "{" ] || fail "the JSON is not alone"

# A failure prints no result, and leaves the earlier output.
expect 2 generate "$spec" -o out/deep -D type=flaot
holds stderr '^my specs/grow.lua:5: error: solution "grow", type: '
is_empty stdout
expect 3 generate "$spec" -o out/deep -D rel=1e-30
holds stderr '^my specs/grow.lua:6: .*tolerance'
expect 2 generate "$spec" -o out/deep -D k=2 --depfile "$spec"
holds stderr 'would replace'
expect 2 generate "$spec" -o out/grow.d/under
expect 0 generate "$spec" -o out/deep --check

# In fixed point a relative bound cannot hold next to a zero, and the report says so.
echo "solution 'f' { equation = [[y' = 1]], initial = { 0 }, domain = { 0, 1 }, type = 'q8.24',
  tolerance = { rel = 1e-3 } }" >fixed.lua
expect 0 generate fixed.lua
holds stdout ' rel, or 1 ulp$'
expect 0 generate fixed.lua --format json
holds stdout '"or_one_ulp": true'

# Values at a singular end and with a parameter; and warnings, once in each command.
cat >meant.lua <<'END'
solution "k0" { from = frobgen.catalog.bessel_k(0), domain = { 0, 1 }, type = "float" }
solution "rate" { equation = "y' = a*y", initial = { 1 }, domain = { 0, 1 }, type = "float",
  parameters = { { "a", -2, 2 } } }
solution "decay" { equation = "y'' = y", leading = "1.0000000001 - x", domain = { 9, 10 },
  type = "float" }
solution "wave" { equation = "y'' + y = 0", initial = { "-sin(1)", "cos(1)" }, domain = { 0, 2 },
  type = "float" }
solution "odd" { equation = "(1 - x^2)*y'' = 2*x*y'", initial = { 0, 1 }, domain = { -1, 0.5 },
  type = "float" }
solution "tail" { equation = "y'' = y", initial = { 1, -1 }, domain = { 0, 200 }, type = "float" }
solution "flat" { equation = "y' = -y", initial = { 1 }, domain = { 0, 30000 }, type = "q16.16" }
END
expect 0 generate meant.lua
holds stdout ' wave\(1\) = 0, '
holds stdout '^odd\(-1\) = -inf, odd\(-0\.25\) = -0\.255413, odd\(0\.5\) = 0\.549306$'
holds stdout ' tail\(200\) = 1\.38390e-87$'
holds stdout ' flat\(15000\) = 0, flat\(30000\) = 0$'
holds stdout '^k0\(0\) = inf, k0\(0\.5\) = 0\.924419, k0\(1\) = 0\.421024$'
holds stdout ' rate\(1, 1\) = 2\.71828$'
[ "$(grep -c 'looks rounded' stderr)" = 1 ] || fail "generate does not warn once"
expect 0 generate meant.lua --format json
holds stdout '"value": "0\.924419"'
holds stdout '"a": "1"'
expect 0 eval meant.lua decay 10
holds stderr '^meant.lua:4: warning: .*1\.0000000001 looks rounded'

echo 'while true do end' >endless.lua
expect 3 generate endless.lua
holds stderr '^endless.lua:1: .*limit'
