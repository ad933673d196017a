-- J0 for a processor with a single-precision FPU and little flash.
solution "f" {
  from = frobgen.catalog.bessel_j(0),
  domain = { 0, 20 },
  type = "float",
  optimize = "size",
}
