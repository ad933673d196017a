#!/usr/bin/env bash
# --simd keeps just the paths that it names, and emitted files of any kinds share a translation unit.
source "$(dirname "$0")/../cmake/common.sh"
need g++
cd "$work"
warnings=(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wundef -Wredundant-decls -Werror)

# emit NAME FIELDS OPTION...: NAME.c, with exp(x) on [0, 2] as NAME.
emit() {
    echo "solution '$1' { from = { equation = \"y' = y\", initial = { 1 }, domain = { 0, 2 },
        tolerance = { abs = 1e-4 } }, $2 }" >"$1.lua"
    succeeds "$FROBGEN" generate "$1.lua" "${@:3}"
}

# has_paths NAME PATHS
has_paths() {
    local found
    found=$(grep -oiE 'neon|avx-?2|avx-?512' "$1.c" | tr -d - | tr '[:upper:]' '[:lower:]' |
        sort -u | xargs || true)
    [[ $found == "$2" ]] || fail "$1.c has \"$found\", not \"$2\""
}

pieces="method = 'piecewise'"
family="equation = \"y' = k*y\", parameters = { { 'k', 0.5, 1 } }"
emit plain "$pieces" --simd none
emit arm "$pieces" --simd neon
emit wide "$pieces, type = 'float'" --simd avx512
emit two "$pieces, type = 'float'" --simd avx2,neon,avx2
emit all "$pieces"
emit plain_family "$family" --simd=none
emit family "$family"
emit fixed "type = 'q16.16'"
emit other_fixed "type = 'q8.24'" --simd none

has_paths plain ""
has_paths plain_family ""
has_paths arm neon
has_paths wide avx512
has_paths two "avx2 neon"
has_paths all "avx2 avx512 neon"
succeeds grep -F "frobgen generate two.lua --simd neon,avx2" two.h
succeeds "$FROBGEN" generate all.lua --simd avx512,neon,avx2 --check
fails_saying two.c "$FROBGEN" generate two.lua --check
for list in "," sse "avx2," none,neon AVX2 "avx2 neon"; do
    fails_saying "is not a vector path" "$FROBGEN" generate all.lua --simd "$list"
done

# Each alone, since an earlier file would hide what a later one lacks.
for name in plain arm wide plain_family; do
    succeeds "$CC" -std=c99 "${warnings[@]}" -fsyntax-only $name.c
done

names=(plain arm wide two all plain_family family fixed other_fixed)
printf '#include "%s.c"\n' "${names[@]}" >rising.c
tac rising.c >falling.c
cat >>rising.c <<'END'
static int is_e(double y) {
    return y > 2.717 && y < 2.72;
}

int main(void) {
    double x[5] = {1, 1, 1, 1, 1};
    float narrow[2] = {1, 1};
    plain_batch(1, x, x);
    arm_batch(1, x + 1, x + 1);
    all_batch(1, x + 2, x + 2);
    plain_family_batch(1, x + 3, x + 3, 1);
    family_batch(1, x + 4, x + 4, 1);
    wide_batch(1, narrow, narrow);
    two_batch(1, narrow + 1, narrow + 1);
    return !(is_e(x[0]) && is_e(x[1]) && is_e(x[2]) && is_e(x[3]) && is_e(x[4]) &&
             is_e(narrow[0]) && is_e(narrow[1]) && is_e(fixed_TO_DOUBLE(fixed(1 << 16))) &&
             is_e(other_fixed_TO_DOUBLE(other_fixed(1 << 24))));
}
END
succeeds "$CC" -std=c99 "${warnings[@]}" rising.c -o rising
succeeds ./rising
succeeds g++ -x c++ -std=c++17 "${warnings[@]}" -fsyntax-only falling.c

sed -i -E 's/FROBGEN_HELPERS_[0-9_]+/FROBGEN_HELPERS_0/' fixed.c
fails_saying "another version of frobgen" "$CC" -E falling.c -o falling.i
