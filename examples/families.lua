-- One function for a whole family: the parameters are arguments, as in kummer(x, a, b).

-- Kummer's 1F1(a; b; x), from its equation. One short series serves this domain.
solution "kummer" {
  equation = "x*y'' + (b - x)*y' - a*y = 0",
  leading = "1",
  domain = { -2, 2 },
  parameters = { { "a", -2, 2 }, { "b", 1, 10 } },
  type = "float",
}

-- A catalog entry takes a parameter's name in place of a number. The series cancels long before
-- x = 10, so frobgen goes on by steps.
solution "bessel_j" {
  from = frobgen.catalog.bessel_j("nu"),
  domain = { 0, 10 },
  parameters = { { "nu", 0, 5 } },
  type = "float",
}
