-- An equation from a module, with choices left to the command line:
--   frobgen generate damped.lua -D damping=1/3 -D type=float
local oscillator = require "models.oscillator"

solution "damped_position" {
  from      = oscillator(defines.damping or 0.1),
  domain    = { 0, 1 },
  type      = defines.type,               -- nil leaves the default, "double"
  tolerance = { abs = 1e-6 },
}
