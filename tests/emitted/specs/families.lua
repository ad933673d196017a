-- A chart, and paths that go each way. any_input.c calls them.
solution "charted" {
  from = frobgen.catalog.bessel_j("nu"), domain = { 0.5, 6 }, parameters = { { "nu", 0, 2 } },
  derivatives = 1, tolerance = { rel = 1e-4, abs = 1e-4 },
}

solution "both_ways" {
  equation = "(1 + x^2)*y' + 2*a*x*y = 0", initial = { 1 }, domain = { -3, 3 },
  parameters = { { "a", 0.5, 1 } }, derivatives = 1, tolerance = { rel = 1e-3, abs = 1e-3 },
}

solution "fixed_decay" { equation = "y' = -y", initial = { 1 }, domain = { 0, 3 }, type = "q16.16" }
