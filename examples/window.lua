-- Fixed point, for a processor with no floating-point unit.

-- I0, of which Kaiser's window is made.
solution "kaiser_i0" {
  from      = frobgen.catalog.bessel_i(0),
  domain    = { 0, 9 },
  type      = "q12.20",
  tolerance = { abs = 1e-4 },
  optimize  = "size",
}

-- x^(1/2.2), a display's gamma. It is singular at 0, so the pieces shrink toward that end.
solution "gamma_encode" {
  equation  = "2.2*x*y' = y",
  leading   = "x^(1/2.2)",
  domain    = { 0, 1 },
  type      = "q16.16",
  tolerance = { ulp = 1 },
}
