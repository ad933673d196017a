-- Ai, which oscillates on the left and decays on the right.
solution "f" {
  equation = "y'' = x*y",
  initial = { "3^(-2/3)/gamma(2/3)", "-3^(-1/3)/gamma(1/3)" },
  domain = { -10, 10 },
}
