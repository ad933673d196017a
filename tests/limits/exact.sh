#!/bin/sh
# The limits on reading an equation, and on exact work.
# shellcheck source=tests/limits/common.sh
. "$(dirname "$0")/common.sh"

# refuses_right_side LIMITS PATTERN LUA: of y' = TEXT, where the Lua gives a text that is too long
# for a command line.
refuses_right_side() {
    refuses_lua "$1" "$2" "frobgen.series([[y' = ]] .. $3, { terms = 2 })"
}

# sum COUNT TERM: of that many terms, with 1, 2, ... in the place of #.
sum() {
    seq "$1" | sed "s|.*|$(printf %s "$2" | tr '#' '&')|" | paste -s -d + -
}

refuses_right_side TEXT_LENGTH_LIMIT 'limit of 500000' '(" "):rep(500000)'
refuses NAME_LENGTH_LIMIT 'limit of 64' series "y' = $(printf '%065d' 0 | tr 0 a)"
refuses_right_side NESTING_LIMIT 'limit of 200$' '("("):rep(201)'
refuses_right_side TREE_DEPTH_LIMIT 'limit of 1000$' '("x*"):rep(20000) .. "y"'
costly refuses_right_side TREE_SIZE_LIMIT 'limit of 200000' '("x+"):rep(110000) .. "y"'
refuses PRIME_LIMIT 'limit of 1000$' series "y^(1001) = y"
refuses EQUATION_ORDER_LIMIT 'limit (is|of) 32' series "y^(33) = y"
refuses_fields DECLARED_NAME_LIMIT 'limit of 1000$' \
    'constants = (function(t) for i = 0, 1000 do t["c" .. i] = 1 end return t end) {}'
refuses_fields DEFINITION_DEPTH_LIMIT 'limit of 32' \
    'constants = (function(t) for i = 1, 40 do t["c" .. i] = "c" .. i + 1 end
                              return t end) { c41 = 1 }'
refuses DECIMAL_EXPONENT_LIMIT 'limit of 100000' series "y' = 1e100001*y"
refuses FACTORIAL_LIMIT 'limit of 10000' series "y' = gamma(20000)*y"
refuses ZETA_ARGUMENT_LIMIT 'limit of 10000' series "y' = zeta(1/2 + 20000*I)*y"
refuses NUMBER_POWER_BITS_LIMIT 'limit of 1048576' series "y' = 10^10^10*y"
refuses_right_side NUMBER_BITS_LIMIT 'limit of 4194304' '("2^500000*"):rep(9) .. "y"'
refuses NUMBER_DEGREE_LIMIT 'limit of 20000' series "y' = a^1000000*y"
refuses NUMBER_SIZE_LIMIT 'symbolic number.*limit of 134217728' \
    series "y' = 2^500000*(a + b + c)^30*y"
refuses NUMBER_PRODUCT_LIMIT 'product.*limit of 134217728' \
    series "y' = (a + b + c + d + f)^22*(g + h + k + m + n)^22*y"
refuses GENERATOR_LIMIT 'limit of 256' series "y' = y + $(sum 300 'a#')"
refuses EXPONENTIAL_DEGREE_LIMIT 'exponential part.*limit of 100$' \
    series "y' = x^100*y" --point infinity
refuses EXPONENTIAL_TERM_LIMIT 'exponentials.*limit of 64$' \
    series "y' = $(sum 65 'exp(#*x)')" --point infinity
refuses POLY_DEGREE_LIMIT 'limit of 2000' series "y' = (1 + x)^2001*y"
refuses SYMBOLIC_POWER_LIMIT 'limit of 100$' series "y' = (a + x)^101*y"
costly refuses_right_side RATIONAL_WORK_LIMIT 'expanding.*limit of 4194304' \
    '("x^2000 + "):rep(3000) .. "y"'
costly refuses POLY_SIZE_LIMIT 'limit of 268435456' series "y' = (2^500 + x)^2000*y"
costly refuses POLY_WORK_LIMIT 'limit of 4194304' series "y' = pi*(1 + x)^1900*y" --point pi
costly refuses WORK_BILLION_LIMIT 'limit of 4 billion' series "y' = y*(1/(x+1)^900 + 1/(x+a)^100)"
costly refuses WORK_BILLION_LIMIT 'limit of 4 billion' series "y' = sin(x+a)^1000*tan(x+b)^300*y"
refuses SPLIT_DEGREE_LIMIT 'limit of 300' solve "(x^1000 + x + 1)*y'' = y"
refuses ROOT_DEGREE_LIMIT 'limit of 64' series "y' = rootof(z^100 + z - 1, 0.966)*y"
refuses PRECISION_LIMIT 'cannot decide' series "(exp(exp(-exp(10))) - 1)*y' = y"
refuses VALUATION_LIMIT 'first 128 Taylor' series "(exp(x^200) - 1)*y' = y"
refuses FORM_TERM_LIMIT 'limit of 200$' series "y' = y + $(sum 201 'x^(#/211)')"
refuses LOG_POWER_LIMIT 'limit of 100$' series "y' = y + log(x)^101"
refuses_fields SERIES_LENGTH_LIMIT 'limit of 4000' \
    "equation = [[x*y'' = 5000*y']], leading = '1/(1 - x)'"
costly refuses_fields SERIES_WORK_LIMIT 'limit of 524288' \
    "equation = [[x*y'' = 100*y']], leading = 'exp(x^(1/17) + x^(1/19))'"
refuses_fields REACH_LIMIT 'limit of 256' "equation = [[x*y'' = 1500*y']], leading = 'cos(x^pi)'"
refuses LOCAL_ROOT_LIMIT 'no sum of .*powers and logs' series "y' = exp(x^(1/13))"
refuses SERIES_TERM_LIMIT 'at most 10000' series "y' = y" --terms 10001
refuses SERIES_ANALYTIC_TERM_LIMIT 'limit.* 400' series "y' = sin(x)*y" --terms 401
costly refuses SERIES_MEGABIT_LIMIT 'limit of 4096' series "y' = pi*2^1000*y" --terms 3000
refuses_fields SERIES_POLYNOMIAL_TERM_LIMIT 'singular' \
    "from = frobgen.catalog.legendre_p(4001), domain = { -2, 0 }"
refuses BASIS_GAP_LIMIT 'limit.* 1000000000' series "x*y'' = 10^10*y'"
refuses_fields SINGULAR_POINT_LIMIT 'limit.* 256' \
    "equation = [[cos(x)*y' = y]], domain = { 0, 1000 }"

refuses SYSTEM_EQUATION_LIMIT 'limit of 64' analyze "$(seq 65 | sed "s/.*/u&' = 0;/")"
refuses SYSTEM_SIZE_LIMIT 'limit of 64' analyze "u' = v; v^(64) = u"
refuses EQUATION_ORDER_LIMIT 'limit of 32' analyze "u' = v; v^(32) = u"
refuses ATOM_LIMIT 'limit of 64' analyze "u' = ($(sum 64 'log(x + #)'))*v; v' = u"

refuses CHANGE_ORDER_LIMIT 'order 5' solve "y^(5) - 10*y^(4) + 35*y''' - 50*y'' + 24*y' = exp(5*x)*y"
refuses CHANGE_DEGREE_LIMIT 'no change of variable' solve "y'' = (exp(x) + exp(33*x))*y"
refuses ANSATZ_DEGREE_LIMIT 'limit of 500' solve "y'' - 2*x*y' + 2000*y = 0"
refuses FAMILY_LIMIT 'limit of 131072' solve "y'' = ($(sum 18 '2/(x - #)^2'))*y"
refuses FAMILY_TRIAL_LIMIT 'limit of 1024' solve "y'' = (1 + $(sum 12 '2/(x - #)^2'))*y"
costly refuses FAMILY_UNKNOWN_LIMIT 'limit of 8192' solve "y'' = (1 + $(sum 7 '3660/(x - #)^2'))*y"
refuses POLE_DEGREE_LIMIT 'limit.* 32' solve "y'' = x^2/(x^34 + x + 1)^4*y"
refuses FORM_TERM_LIMIT 'limit of 500' solve "y'' = $(sum 501 'exp(#*x)')"
