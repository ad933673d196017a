solution "f" {
  from = frobgen.catalog.bessel_j("nu"),
  parameters = { { "nu", 0, 5 } },
  domain = { 0, 20 },
}
