-- Ai and its derivative in single precision, through their zeros, from a small table.
solution "airy_ai" {
  from        = frobgen.catalog.airy_ai(),
  domain      = { -4, 2 },
  type        = "float",
  optimize    = "size",
  derivatives = 1,
}
