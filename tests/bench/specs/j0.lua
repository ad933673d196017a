-- J0 across 16 of its zeros.
solution "f" {
  equation = "x*y'' + y' + x*y = 0",
  leading = "1",
  domain = { 0, 50 },
}
