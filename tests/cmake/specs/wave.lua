-- cos(x).
solution "wave" {
  equation  = "y'' + y = 0",
  initial   = { 1, 0 },
  domain    = { 0, 1 },
  tolerance = { rel = 1e-12 },
}
