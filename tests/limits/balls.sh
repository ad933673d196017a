#!/bin/sh
# The limits on enclosing a solution, and on planning its code.
# shellcheck source=tests/limits/common.sh
. "$(dirname "$0")/common.sh"

sine="equation = [[y'' + y = 0]], initial = { 0, 1 }"

# One refusal serves all three, whichever is met first.
refuses_fields 'ENCLOSE_TERM_LIMIT ENCLOSE_PRECISION_LIMIT ENCLOSE_SERIES_WORK_LIMIT' \
    'limit of 100000 terms, 262144 bits' \
    "$sine, domain = { 0, 1e5 }, method = 'series'"
# The far singular point leaves no expansion at infinity to take the place of a path.
near_sine="equation = [[y'' + y = 1/(10^30 - x)]], initial = { 0, 1 }"
solution "$near_sine, domain = { 0, 1e6 }"
refuses PATH_NODE_LIMIT '20000' eval spec.lua f 1e6

# Each remedy for those limits, and what comes of following it.
refuses PATH_NODE_LIMIT 'help: keep the domain well short.* ordinary point' eval spec.lua f 1e6
ends 0 PATH_NODE_LIMIT '^-0.30561' eval spec.lua f 1e4 --digits 5
costly refuses ENCLOSE_WORK_LIMIT 'help: ask for fewer digits' eval spec.lua f 1e5 --digits 5000
costly ends 0 ENCLOSE_WORK_LIMIT '^0.035749' eval spec.lua f 1e5 --digits 5
solution "$near_sine, point = 1e6, initial = { 'sin(10^6)', 'cos(10^6)' }, domain = { 1e6, 1e6 + 1 }"
ends 0 PATH_NODE_LIMIT '^0.59915' eval spec.lua f 1000001 --digits 5
k0="equation = [[x*y'' + y' = x*y]], leading = '-log(x/2) - euler'"
refuses_fields MOST_TERMS 'help: shorten the domain, or leave .method. out' \
    "$k0, domain = { 0, 2400 }, method = 'series'"
solution "$k0, domain = { 0, 2400 }, type = 'float'"
costly ends 0 MOST_TERMS piecewise generate spec.lua
kummer="equation = [[x*y'' + (-200000.5 - x)*y' = y]], domain = { 1, 1.001 }"
solution "$kummer, leading = '1'"
costly refuses ENCLOSE_TERM_LIMIT 'help: .* at an ordinary point in the domain' eval spec.lua f 1
solution "$kummer, point = 1, initial = { 1, 0 }"
ends 0 ENCLOSE_TERM_LIMIT '^1.0' eval spec.lua f 1.000001 --digits 5

solution "$sine, domain = { 0, 4 }"
ends 0 ZERO_VALUE_BITS 'cannot be told from 0' eval spec.lua f pi
solution "equation = [[x^2*y'' + x*y' + y = 0]], leading = 'cos(log(x))'"
costly refuses ZERO_VALUE_BITS 'no digit' eval spec.lua f 'exp(-10^90000)'
solution "equation = [[x*y' = y/3]], leading = 'x^(1/3)'"
refuses PRECISION_LIMIT 'no digit' eval spec.lua f 'exp(-10^90000)'
solution "$sine, initial = { 0, 0.25 }, domain = { 0, 4 }"
ends 0 TIE_BITS 'cannot be told from a tie' eval spec.lua f pi/2 --digits 1
# This is exp(x), but only balls say that cos(log(x)) has no share in it.
refuses_fields ZERO_PART_BITS 'cannot be told from 0' \
    "equation = [[x^2*y'' + x*y' + y = (x^2 + x + 1)*exp(x)]], point = 1, initial = { 'e', 'e' }"
solution "$k0, domain = { 1, math.huge }"
costly refuses ZERO_WEIGHT_BITS 'cannot be told from 0' eval spec.lua f infinity
refuses_fields IRREGULAR_ORDER_LIMIT 'limit of 10' \
    "equation = [[y^(12) = y + 1/x]], point = 1, initial = { 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 },
    domain = { 1, math.huge }"
refuses_fields MOST_TERMS 'limit.* 400' \
    "equation = [[(1 - x)*y' = y/2]], domain = { 0, 0.99 }, method = 'series'"
costly refuses_fields MOST_PIECES 'limit of 16384' \
    "equation = [[y'' + 10^4*y = 0]], initial = { 0, 1 }, domain = { 0, 1000 }, type = 'float',
    tolerance = { ulp = 4, floor = 0 }"
refuses_fields RUNTIME_MAX_POWER 'limit.* 1024' \
    "equation = [[x*y' = 2000.5*y]], leading = 'x^2000.5', method = 'series'"
costly refuses_fields FIXED_MOST_PIECES 'limit of 4096' \
    "$sine, domain = { 0, 30000 }, type = 'q16.16'"

refuses_fields RUNTIME_MAX_POWER 'limit of 1024' \
    "equation = [[x*y' = p*y]], leading = 'x^p', parameters = { { 'p', 0, 5000 } }"
refuses_fields runtime_limit 'limit of 1048576' \
    "initial = { 'sin(p)' }, parameters = { { 'p', 0, 2e6 } }"
refuses_fields runtime_limit 'limit of 4096' \
    "initial = { 'sin(p)' }, type = 'float', parameters = { { 'p', 0, 5000 } }"
costly refuses_fields PATH_STEP_LIMIT 'limit of 256' \
    "$sine, initial = { 0, 'p' }, domain = { 0, 1e5 }, parameters = { { 'p', 1, 2 } }"
refuses_fields FAMILY_SEED_LIMIT 'limit.* 32' \
    "equation = [[x*y'' = 40*y' + p*y]], leading = '1', parameters = { { 'p', 1, 2 } }"
refuses_fields CONVOLVED_EXPONENT_LIMIT 'limit of 64' \
    "equation = [[x*y' = (p + sin(x))*y]], leading = 'x^p', parameters = { { 'p', 0, 100 } }"
refuses_fields FAR_ORDER_LIMIT 'limit of 8' \
    "equation = [[x^9*y^(9) = p*y/x]], initial = nil, point = 'infinity', leading = '1',
    domain = { 1, 2 }, parameters = { { 'p', 1, 2 } }"
ends_meet=''
for primes in 1 2 3 4 5 6 7; do
    ends_meet="$ends_meet 'y^($primes)(0) = y^($primes)(1)',"
done
refuses_fields OPEN_MULTIPLE_LIMIT 'limit of 6' \
    "equation = [[y^(8) = p*exp(x)*y]], initial = nil, conditions = { $ends_meet 'y(0) = 1' },
    parameters = { { 'p', 1, 2 } }"
refuses_fields WALK_STEP_LIMIT 'limit of 40' \
    "equation = [[y'' + p*y = 0]], initial = nil, conditions = { 'y(0) = 0', 'y(2000*pi) = 1' },
    parameters = { { 'p', 1, 2 } }"
refuses_fields GAMMA_SHIFT_LIMIT '64' \
    "initial = { 'gamma(p)' }, parameters = { { 'p', -70.7, -70.3 } }"
refuses_fields EXPONENT_GAP_LIMIT 'limit of 64' \
    "equation = [[(1 - x)*y'' = p*y']], initial = { 0, 1 }, parameters = { { 'p', 0, 70 } }"
costly refuses_fields REMOVABLE_POINT_LIMIT 'limit of 64' \
    "initial = { 'atan(sin(p))/sin(p)' }, type = 'float', parameters = { { 'p', 0, 300 } }"
refuses_fields 'SEARCH_BOX_LIMIT SEARCH_HALVINGS' '20000 boxes and 40 halvings' \
    "initial = { '1/((p - q)^2 + 10^(-12))' }, parameters = { { 'p', 0, 1 }, { 'q', 0, 1 } }"

string="conditions = { [[y(0) = 0]], [[y'(0) = 1]], [[y(1) = 0]] }"
refuses_fields SPEC_EIGENVALUE_INDEX_LIMIT 'limit of 1000' \
    "equation = [[y'' + a*y = 0]], $string, eigenvalue = { name = 'a', above = 0, index = 1001 }"
costly refuses_fields FRONT_WORK_LIMIT 'the search meets its limit' \
    "equation = [[y'' = a^2*y]], $string, eigenvalue = { name = 'a', near = 1 }"

costly refuses_lua MARCH_STEP_LIMIT 'limit of 20000 steps' \
    'solution "f" { formula = "1/(2 + sin(x))", domain = { 0, 1e6 } }'
refuses_lua SPECIAL_POINT_LIMIT 'limit of 64' \
    'solution "f" { formula = "sin(pi*x)/tan(pi*x)", domain = { 0, 1000 } }'

rounded="type = 'float', tolerance = { ulp = 0.5 }"
refuses_fields KNOWN_BITS_LIMIT 'limit of 2048 bits' \
    "equation = [[2*(1 + x)*y' = 3*y]], domain = { 0.0078, 0.0079 }, $rounded"
costly refuses_lua TIE_WORK_LIMIT 'limit of 8388608 steps' \
    "solution 'f' { formula = '3*x*tan(x)*cot(x)', domain = { 1, 1.5 }, $rounded }"
