-- J0 in single precision.
solution "f" {
  equation = "x*y'' + y' + x*y = 0",
  leading = "1",
  domain = { 0, 50 },
  type = "float",
}
