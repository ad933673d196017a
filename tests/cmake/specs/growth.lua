-- start*exp(rate*x), with the rate from a module and the start from a define.
solution "growth" {
  equation  = "y' = rate*y",
  constants = { rate = require "rate" },
  initial   = { defines.start or 1 },
  domain    = { 0, 1 },
  tolerance = { rel = 1e-12 },
}
