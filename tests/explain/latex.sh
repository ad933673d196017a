#!/usr/bin/env bash
# The LaTeX of analyze, series and solve compiles, and stays within the margins.
source "$(dirname "$0")/../cmake/common.sh"
need pdflatex
cd "$work"

check() {
    "$FROBGEN" "$@" --format latex >page.tex
    succeeds pdflatex -halt-on-error -interaction=nonstopmode page.tex
    log_holds "Output written on page.pdf"
    if grep -q Overfull "$log"; then
        fail "a line passes the margin: $*"
    fi
}

check analyze "(x^3 - x - 1)*x^2*y'' + y' + k_1*y = 1/(x - 2)"
check series "x*(1 - x)*y'' + (c - (alpha + b + 1)*x)*y' - alpha*b*y = 0" --point infinity
check series "x^2*y'' + x*y' + (x^2 - 1)*y = x + sqrt(x)" --terms 120
check series "(1 - x - x^2)*y'' - 2*(1 + 2*x)*y' - 2*y = 0"
check series "sin(t)*x'' + cos(t)*x' + lambda*x/t = 0" --terms 5
check series "y'' = x*y" --point -infinity
check series "x*y''' + 2*y'' + x*y' = exp(sqrt(x))*log(x) + sin(x)" --point infinity
check series "x^2*y'' + x*y' + (x^2 - nu^2)*y = 0" --point infinity
check solve "36*x*(1 - x)*y'' + (12 - 36*x)*y' + y = x^(1/2)"
check solve "x*(1 - x)*y'' + (c - (alpha + b + 1)*x)*y' - alpha*b*y = 0"
check solve "144*(x^2 + 1)^2*y'' + (32*x^2 - 103)*y = 0"
check solve "t^2*x'' + t*x' + omega^2*x = sin(t)"
check solve "y'' + x*y' + y = 0"
check solve "y'' + cot(theta)*y' + (l*(l + 1) - m^2/sin(theta)^2)*y = 0"
check solve "y^(4) = exp(-x^2)"
