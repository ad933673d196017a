-- A whole turn of a sine in Q15, to one step.
solution "f" {
  equation = "y'' = -pi^2*y",
  initial = { 0, "pi" },
  domain = { -1, 1 },
  type = "q15",
  saturate = true,
  tolerance = { ulp = 1 },
  optimize = "size",
}
