-- One solution of each kind. Some have names that Fortran or Python has a use for.
local catalog = frobgen.catalog
solution "root" { equation = "2*x*y' = y", leading = "sqrt(x)", domain = { 0, 4 }, derivatives = 1 }
solution "erf32" { from = catalog.erf(), domain = { -3, 3 }, type = "float", optimize = "size" }
solution "bessel_j0" { from = catalog.bessel_j(0), domain = { 0, "infinity" }, optimize = "size" }
solution "turn" {
  equation = "y' = I*y", initial = { 1 }, domain = { 0, 1 }, type = "complex double",
  derivatives = 1,
}
solution "sine" { formula = "sin(pi*x)", domain = { -1, 1 }, type = "q15", saturate = true }
solution "size" {
  equation = "y' = lambda*y", initial = { "gamma(X)" }, domain = { 0, 0.5 }, derivatives = 1,
  parameters = { { "lambda", -1, 1 }, { "X", 1, 3 } },
}
solution "mode" {
  equation = "y'' + a*y = 0", conditions = { "y(0) = 0", "y'(0) = 1", "y(pi) = 0" },
  eigenvalue = { name = "a", near = 4.2 }, domain = { 0, 1 }, type = "float",
}
