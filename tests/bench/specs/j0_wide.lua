-- J0 on ten times the domain of j0.lua.
solution "f" {
  equation = "x*y'' + y' + x*y = 0",
  leading = "1",
  domain = { 0, 500 },
}
