-- Integrals of elementary functions. Most equations here are the integrand's own, written in y'.

---@type fun(signature: string, formulas: fun(call: Call): table)
local entry = ...

local ERROR_FUNCTION = "y'' + 2*x*y' = 0"
local TRIGONOMETRIC = "x*y''' + 2*y'' + x*y' = 0"
local FRESNEL = "x*y''' - y'' + pi^2*x^3*y' = 0" -- of sin(pi*x^2/2) and cos(pi*x^2/2)

entry("erf()", function()
  return { equation = ERROR_FUNCTION, initial = { "0", "2/sqrt(pi)" } }
end)

entry("erfc()", function()
  return { equation = ERROR_FUNCTION, initial = { "1", "-2/sqrt(pi)" } }
end)

entry("dawson()", function()
  return { equation = "y'' + 2*x*y' + 2*y = 0", initial = { "0", "1" } }
end)

entry("si()", function()
  return { equation = TRIGONOMETRIC, leading = "x" }
end)

entry("ci()", function()
  return { equation = TRIGONOMETRIC, leading = "log(x) + euler" }
end)

-- log(x^2)/2 is log|x|, which serves a domain on either side of 0.
entry("ei()", function()
  return { equation = "x*y'' + (1 - x)*y' = 0", leading = "log(x^2)/2 + euler" }
end)

entry("fresnel_s()", function()
  return { equation = FRESNEL, leading = "pi*x^3/6" }
end)

entry("fresnel_c()", function()
  return { equation = FRESNEL, leading = "x" }
end)
