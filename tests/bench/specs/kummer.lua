solution "f" {
  from = frobgen.catalog.hyp1f1("a", "b"),
  parameters = { { "a", -5, 5 }, { "b", 0.5, 10 } },
  domain = { -2, 2 },
}
