#!/bin/sh
# The HTML report, and the SVG files of verify and series.
# shellcheck source=tests/verify/common.sh
. "$(dirname "$0")/common.sh"

cat >'<i>&.lua' <<'EOF'
solution "arc" {
  equation = "(1 + x^2)*y'' + 2*x*y' = 0", initial = { 0, 1 }, domain = { -1, 3 }, type = "float",
}
solution "pole" {
  equation = "x*y' + y = 0", leading = "1/x", domain = { 0, 1 }, type = "float", method = "piecewise",
}
solution "composed" { formula = "log(1 + exp(x))", domain = { -3, 3 }, type = "float" }
EOF
verify 0 '<i>&.lua' --report out/page.html --plot plot.svg -D 'note=</code><script>alert(1)' \
    --cflags "$CFLAGS '-DNOTE=\"><img src=x>'"
holds out/page.html '<title>Verification of &#60;i&#62;&#38;.lua</title>'
holds out/page.html '&#60;script&#62;alert'
lacks out/page.html '<(script|img|i>|link)|url\(|@import|https?:|nan[" ]|[ML]-?inf'
[ "$(grep -c '<svg class="chart"' out/page.html)" = 8 ] || fail "the page has other plots"
[ "$(grep -c '>Widths of the pieces<' out/page.html)" = 1 ] || fail "only the pole has uneven pieces"
holds out/page.html '<dt>Recurrence</dt><dd><code>.*c\[n [-+] 2\]'
holds out/page.html 'within a radius of 1\. The singular points: -I \(regular\), I \(regular\)'
holds out/page.html 'At x = 0 it is \+∞'
holds out/page.html 'verdict good'
holds plot.svg '^<svg xmlns='
holds plot.svg '>proved bound<'

# A report is written after a violation too.
expect 0 generate wave.lua -o good
spoil wave wave 'float wave(float x) { return x == 4 ? 1 : real(x); }'
verify 1 wave.lua --generated bad --report page.html
holds page.html 'verdict bad">wave is over its bound at x = 4 '
holds page.html '>over the bound<'

# The files are written together or not at all, and never over an input.
cp page.html earlier.html
verify 2 wave.lua --report page.html --plot wave.lua/plot.svg
cmp -s page.html earlier.html || fail "a failed write changes the report"
verify 1 wave.lua --generated bad --report bad/wave.c
holds stderr 'warning: .*would replace bad/wave.c'

expect 0 series "y'' + y = x" --plot sums.svg
holds stdout 'c\[n'
holds sums.svg '>The particular solution<'
cp sums.svg earlier.svg
expect 2 series "y'' + k*y = 0" --plot sums.svg
holds stderr 'needs a value for k'
cmp -s sums.svg earlier.svg || fail "a refusal changes the plot"
