-- Y0, with a logarithm at its left end.
solution "f" {
  equation = "x*y'' + y' + x*y = 0",
  leading = "2/pi*(log(x/2) + euler)",
  domain = { 0, 50 },
}
