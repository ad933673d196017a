#!/bin/sh
# Right code passes, and each kind of wrong code is caught, with its input.
# shellcheck source=tests/verify/common.sh
. "$(dirname "$0")/common.sh"

expect 0 generate wave.lua -o good
verify 0 wave.lua --generated good
holds stdout '^wave +[0-9,]+ +[0-9.]+ ulp +[0-9.]+ ulp, proved +[0-9.]+ +ok +x = '
holds stdout '^All [0-9,]+ results are within their bounds'
is_empty stderr

# The last coefficient of the first row of the table.
mkdir bad
cp good/wave.h bad
line=$(awk '/_table.*= *\{/ { on = 1 } on && /0x1.*\},/ { print NR; exit }' good/wave.c)
sed -E "${line}s/(.*0x1[.0-9a-f]*p)[-+][0-9]+/\\1+9/" good/wave.c >bad/wave.c
verify 1 wave.lua --generated bad
holds stdout '^wave .* [0-9,]+ OVER +x = '
holds stderr 'wave.lua:1.*wave is over its bound at x = [23]'
holds stderr 'generate them again'

# The float nearest to pi, where the result is tiny, and one input that only a sweep meets.
spoil wave wave 'float wave(float x) { return x == 3.14159274f || x == 2.7000003f ? 0 : real(x); }'
verify 1 wave.lua --generated bad
holds stdout '^wave .* 1 OVER +x = 3.1415927$'
holds stderr 'exact +-8.742278000'
holds stdout '^wave_batch plain .* ok '

# There are 2^23 + 1 floats from 2 to 4, of which this takes an eighth. sin(2.125) is near 0.85, so
# 2^-21 is 8 ulp.
expect 0 generate wave.lua -D high=2.25 -o good
spoil wave wave 'float wave(float x) { return real(x) + (x == 2.1234567f ? 0x1p-21f : 0); }'
verify 0 wave.lua -D high=2.25 --generated bad --format json
sampled=$(sed -n 's/.*"inputs": \([0-9]*\).*/\1/p' stdout | head -1)
verify 1 wave.lua -D high=2.25 --generated bad --format json --exhaustive
holds stdout "\"inputs\": $((sampled + 1048577)),"
holds stdout '"violations": 1,'
holds stdout '"passed": false'
holds stderr 'at x = 2.1234567 '
holds stderr 'error +[6-9]\.?[0-9]* ulp'

spoil wave wave 'float wave(float x) { return real(x > 2.25f ? 2.25f : x); }'
verify 1 wave.lua -D high=2.25 --generated bad
holds stderr 'at x = 2.2500002 '
holds stderr 'exact +nan'

spoil wave wave_batch 'void wave_batch(size_t n, const float *x, float *y) { real(n - n % 4, x, y); }'
verify 1 wave.lua -D high=2.25 --generated bad
holds stderr 'wave_batch plain is over'

spoil wave wave 'float wave(float x) { return x == 2 ? *(volatile float *)0 : real(x); }'
verify 1 wave.lua -D high=2.25 --generated bad
holds stderr 'the program that calls wave is killed by signal'

# Each level is a build of its own, and the user's flags give the highest.
spoil wave wave_batch 'void wave_batch(size_t n, const float *x, float *y) {
    real(n, x, y);
    if (FROBGEN_SIMD == 0 && n > 0) { y[0] = 7; }
}'
verify 1 wave.lua -D high=2.25 --generated bad --cflags=-DFROBGEN_SIMD=1
holds stdout '^wave_batch plain .* OVER '
lacks stdout '^wave_batch [A-Z].* OVER |AVX-512'

expect 0 generate wave.lua -D type=q4.28 -D derivatives=1 -o good
spoil wave wave_derivatives 'void wave_derivatives(int32_t x, int32_t *out) {
    real(x, out);
    out[1] += x == INT32_MAX ? 20 : 0;
}'
verify 1 wave.lua -D type=q4.28 -D derivatives=1 --generated bad
holds stdout '^wave_derivatives\[0\] .* ok '
holds stdout '^wave_derivatives\[1\] .* 1 OVER +x = .*\(2147483647\)'

# The limit at a pole, given at an end that stops just short of it.
cat >pole.lua <<'EOF'
solution "pole" {
  equation = "(1 + 1e-20 - x)*y' = y", initial = { "1/(1 + 1e-20)" }, domain = { 0.99, 1 },
  type = "float",
}
EOF
expect 0 generate pole.lua -o good
spoil pole pole 'float pole(float x) { return x == 1 ? 1e30f * 1e30f : real(x); }'
verify 1 pole.lua --generated bad
holds stdout '^pole .* OVER +x = 1$'
holds stdout '^pole_batch plain .* ok '
holds stderr 'exact +1.?0*e\+?20'

cat >growth.lua <<'EOF'
solution "growth" {
  equation = "y' = k*y", initial = { 1 }, domain = { 0, 1 }, parameters = { { "k", 0, 1 } },
  type = "float",
}
EOF
expect 0 generate growth.lua -o good
spoil growth growth_e 'float growth_e(float x, float k, float *error) {
    const float y = real(x, k, error);
    *error *= k == 1 ? 0.001f : 1;
    return y;
}'
verify 1 growth.lua --generated bad --samples 1500
holds stdout '^growth_e .* 1e-5 rel \+ 1e-5 abs, proved .* ok '
holds stderr 'growth_e \*error is over its bound at x = .*, k = 1 '

# NaN in range is counted where the header allows it, and is a violation where it does not.
spoil growth growth 'float growth(float x, float k) { return k == 1 ? 0.0f / 0.0f : real(x, k); }'
verify 1 growth.lua --generated bad --samples 1500
holds stderr 'growth is over its bound at x = .*, k = 1 '
# At x = k = 1 this is 0, and no ball around a sum of thirds can show that.
cat >zero.lua <<'EOF'
solution "zero" {
  equation = "y' = k/3", initial = { "-1/3" }, domain = { 0, 1 }, type = "float",
  parameters = { { "k", 0.5, 1 } }, tolerance = { rel = 1e-5 }, optimize = "size",
}
EOF
verify 0 zero.lua --samples 1536
holds stdout '^zero .* ok, [0-9,]+ NaN '

verify 3 growth.lua --exhaustive
holds stderr 'run-time parameters'
verify 3 wave.lua -D type=double --exhaustive
holds stderr '4.5e\+15 doubles'
verify 0 wave.lua -D type=double -D high=2.0000000000001 --exhaustive
holds stdout 'every input in the domain was tried'

# A complex solution, of modulus 1. One imaginary part is off by 2^-20, which only a sweep meets.
cat >turn.lua <<'EOF'
solution "turn" {
  equation = "y' = I*y", initial = { 1 }, domain = { 3, 3.03125 }, type = "complex float",
}
EOF
expect 0 generate turn.lua -o good
spoil turn turn 'void turn(float x, float y[2]) { real(x, y); y[1] += x == 3.0123456f ? 0x1p-20f : 0; }'
verify 1 turn.lua --generated bad --exhaustive --plot turn.svg
holds stdout '^turn .* 1 OVER +x = 3.0123456$'
holds stdout '^turn_batch plain .* ok '
holds stderr 'exact +-0.9916[0-9]* \+ 0.1288[0-9]*\*I'
holds turn.svg 'imaginary part'

# A tie that goes to the odd float is within half an ulp, and yet is not correctly rounded.
echo 'solution "triple" { formula = "3*x", domain = { 1, 1.01 }, type = "float", tolerance = { ulp = 0.5 } }' >triple.lua
expect 0 generate triple.lua -o good
verify 0 triple.lua --generated good --exhaustive
spoil triple triple 'float triple(float x) { return x == 0x1.010002p0f ? 0x1.818002p1f : real(x); }'
verify 1 triple.lua --generated bad --exhaustive
holds stdout '^triple .* 1 OVER +x = 1.0039064$'
