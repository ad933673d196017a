-- Fixed point: for size and for speed, as one series, and down to a singular end with a power.
local catalog = frobgen.catalog
local narrow = { input = "q8.24", output = "q2.30" }

solution "wave" { from = catalog.bessel_j(0), domain = { 0, 20 }, type = narrow, optimize = "size" }
solution "airy" { from = catalog.airy_ai(), domain = { -3, 2 }, type = "q8.24", derivatives = 1 }
solution "sine" {
  equation = "y'' = -y", initial = { 0, 1 }, domain = { -1, 1 }, type = narrow, method = "series",
}
solution "decay" {
  equation = "2*x*y' = (1 - 2*x)*y", leading = "sqrt(x)", domain = { 0, 7 }, type = "q16.16",
  tolerance = { ulp = 1 }, optimize = "size",
}
