#!/bin/sh
# On an unbounded domain, faults far out are caught, and a floor allows what it says and no more.
# shellcheck source=tests/verify/common.sh
. "$(dirname "$0")/common.sh"

cat >far.lua <<'END'
solution "far" {
  equation = "y'' + y = 0", initial = { 0, 3 }, domain = { 0, "infinity" }, type = "float",
  tolerance = { ulp = 4, floor = 2^-8 },
}
END
expect 0 generate far.lua -o good --format json
holds stdout '"floor": 0.0039'
holds stdout '"floor_from": [0-9]'
holds stdout '"x": "inf", "value": "nan"'
verify 0 far.lua --generated good --report report.html
holds stdout 'ulp with a floor, proved'
holds report.html 'times the amplitude'
lacks report.html 'nan|inf[^i]'

# 3*2^-8 has an ulp of 2^-30. That much is allowed next to a zero, and 2^-26 is not.
near_zero='float far(float x) { float y = real(x); return x > 1e3f && y * y < 1e-6f ? y + SHIFT : y; }'
spoil far far "$near_zero"
verify 0 far.lua --generated bad --cflags "$CFLAGS -DSHIFT=0x1p-31f"
verify 1 far.lua --generated bad --cflags "$CFLAGS -DSHIFT=0x1p-26f"

spoil far far 'float far(float x) { return x > 3.4028235e38f ? 0 : real(x); }'
verify 1 far.lua --generated bad
holds stderr 'at x = inf'

spoil far far 'float far(float x) { return x > 1e25f && x < 1e35f ? 0 : real(x); }'
verify 1 far.lua --generated bad

verify 3 far.lua --exhaustive
holds stderr 'changes too fast for --exhaustive'

# Every float of the last binade, where the value is 1/x to within an ulp.
cat >tail.lua <<'END'
solution "tail" {
  equation = "(1 + x)*y' = -y", initial = { 1 }, domain = { 2^127, "infinity" }, type = "float",
}
END
expect 0 generate tail.lua -o good
spoil tail tail 'float tail(float x) { return real(x) * (x == 2.345678e38f ? 1.00001f : 1); }'
verify 1 tail.lua --generated bad --exhaustive
holds stdout '^tail .* 1 OVER +x = 2.345678e38'
holds stdout '^tail_batch plain .* ok '

# A family has a reference under conditions too, and gives its limit at an infinite end.
cat >fin.lua <<'END'
solution "fin" {
  equation = "y'' = m^2*y", conditions = { "y(0) = 1", "y(infinity) = 0" }, type = "float",
  domain = { 0, "infinity" }, parameters = { { "m", 1, 2 } }, optimize = "size",
}
END
expect 0 generate fin.lua -o good
verify 0 fin.lua --generated good
spoil fin fin 'float fin(float x, float m) { return x > 3.4028235e38f ? 1 : real(x, m); }'
verify 1 fin.lua --generated bad
holds stderr 'at x = inf'
