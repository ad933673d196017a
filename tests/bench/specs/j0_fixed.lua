-- J0 for a processor with no FPU, to about the absolute error of a float near 1.
solution "f" {
  from = frobgen.catalog.bessel_j(0),
  domain = { 0, 20 },
  type = { input = "q8.24", output = "q8.24" },
  tolerance = { ulp = 1 },
  optimize = "size",
}
