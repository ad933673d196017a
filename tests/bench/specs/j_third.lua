-- J of order 1/3, with a fractional power at its left end.
solution "f" {
  equation = "x^2*y'' + x*y' + (x^2 - 1/9)*y = 0",
  leading = "(x/2)^(1/3)/gamma(4/3)",
  domain = { 0, 50 },
}
