solution "f" {
  from = frobgen.catalog.hyp2f1("a", "b", "c"),
  parameters = { { "a", -2, 2 }, { "b", -2, 2 }, { "c", 0.5, 4 } },
  domain = { -0.9, 0.9 }, -- the peers stop at |x| = 1
}
