-- Integrals of elementary functions. Most equations here are the integrand's own, written in y'.

---@type Declare
local entry = ...

local ERROR_FUNCTION = "y'' + 2*x*y' = 0"
local TRIGONOMETRIC = "x*y''' + 2*y'' + x*y' = 0"
local FRESNEL = "x*y''' - y'' + pi^2*x^3*y' = 0" -- of sin(pi*x^2/2) and cos(pi*x^2/2)

---@param low string? the limit at -infinity
---@param high string? the limit at infinity
---@return Limit[]
local function between(low, high)
  local limits = {}
  limits[#limits + 1] = low and { point = "-infinity", value = low }
  limits[#limits + 1] = high and { point = "infinity", value = high }
  return limits
end

entry("erf()", "the error function", "any", function()
  return { equation = ERROR_FUNCTION, initial = { "0", "2/sqrt(pi)" }, limits = between("-1", "1") }
end)

entry("erfc()", "1 - erf(x)", "any", function()
  return { equation = ERROR_FUNCTION, initial = { "1", "-2/sqrt(pi)" }, limits = between("2", "0") }
end)

entry("erfcx()", "exp(x^2)*erfc(x)", "any", function()
  return {
    equation = "y'' - 2*x*y' - 2*y = 0",
    initial = { "1", "-2/sqrt(pi)" },
    far = { beyond = "40", point = "infinity", leading = "1/(sqrt(pi)*x)" },
  }
end)

entry("dawson()", "Dawson's integral", "any", function()
  return { equation = "y'' + 2*x*y' + 2*y = 0", initial = { "0", "1" } }
end)

entry("si()", "the sine integral", "any", function()
  return { equation = TRIGONOMETRIC, leading = "x", limits = between("-pi/2", "pi/2") }
end)

entry("ci()", "the cosine integral", "x >= 0", function()
  return { equation = TRIGONOMETRIC, leading = "log(x) + euler", limits = between(nil, "0") }
end)

-- log(x^2)/2 is log|x|, which serves a domain on either side of 0.
entry("ei()", "the exponential integral Ei", "one side of 0", function()
  return {
    equation = "x*y'' + (1 - x)*y' = 0",
    leading = "log(x^2)/2 + euler",
    limits = between("0", nil),
  }
end)

-- The integral of exp(-x*t)/t^n from 1 to infinity. Applying d/dx + 1 to
-- x*y' + (1 - n)*y = -exp(-x) gives its equation.
entry("expint_e(n)", "the exponential integral E_n", "x >= 0", function(call)
  local n = call:integer("n")
  local leading = "gamma(1 - n)*x^(n - 1) + 1/(n - 1)"
  if n and n > 0 then
    leading = (n > 1 and "1/(n - 1) + " or "") .. "(-x)^(n - 1)/gamma(n)*(digamma(n) - log(x))"
  end
  return {
    equation = "x*y'' + (x + 2 - n)*y' + (1 - n)*y = 0",
    leading = leading,
    far = { beyond = "750 + abs(n)^2", point = "infinity", leading = "exp(-x)/x" },
  }
end)

entry("fresnel_s()", "the integral of sin(pi*x^2/2)", "any", function()
  return { equation = FRESNEL, leading = "pi*x^3/6", limits = between("-1/2", "1/2") }
end)

entry("fresnel_c()", "the integral of cos(pi*x^2/2)", "any", function()
  return { equation = FRESNEL, leading = "x", limits = between("-1/2", "1/2") }
end)
