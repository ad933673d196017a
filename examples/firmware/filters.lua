-- The carrier's amplitude in frequency modulation, J0 of the modulation index, from a small table.
solution "carrier" {
  from     = frobgen.catalog.bessel_j(0),
  domain   = { 0, 20 },
  type     = "float",
  optimize = "size",
}
