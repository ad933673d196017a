-- The carrier's amplitude in frequency modulation, J0 of the modulation index, from a small table.
solution "carrier" {
  from     = frobgen.catalog.bessel_j(0),
  domain   = { 0, 20 },
  type     = "float",
  optimize = "size",
}

-- The I0 of a Kaiser window, in integers alone, to one step of 2^-20.
solution "window" {
  from      = frobgen.catalog.bessel_i(0),
  domain    = { 0, 9 },
  type      = "q12.20",
  tolerance = { ulp = 1 },
  optimize  = "size",
}
