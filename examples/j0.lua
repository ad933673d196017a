-- Bessel's J0 for every double, from its equation alone.
solution "bessel_j0" {
  equation = "x*y'' + y' + x*y = 0",
  leading  = "1", -- how the solution starts at x = 0
  domain   = { "-infinity", "infinity" },
}
