-- J0 as one unrolled series.
solution "f" {
  equation = "x*y'' + y' + x*y = 0",
  leading = "1",
  domain = { 0, 2 },
  method = "series",
  tolerance = { rel = 2e-15 },
}
