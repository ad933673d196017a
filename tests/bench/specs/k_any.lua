solution "f" {
  from = frobgen.catalog.bessel_k("nu"),
  parameters = { { "nu", 0, 5 } },
  domain = { 0.01, 50 },
  tolerance = { rel = 1e-12 },
}
