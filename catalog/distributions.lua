-- Distribution functions. Each solves its density's equation, written in y'. A tail that tends to 0
-- has a far pin, and so an entry of its own: 1 minus the other would not show that it does.

---@type Declare
local entry = ...

local NORMAL = "y'' + x*y' = 0"
local GAMMA = "x*y'' + (x + 1 - a)*y' = 0"

entry("normal_pdf()", "the density of the standard normal distribution", "any", function()
  return { equation = "y' + x*y = 0", initial = { "1/sqrt(2*pi)" } }
end)

entry("normal_cdf()", "Phi, the standard normal distribution function", "any", function()
  return {
    equation = NORMAL,
    initial = { "1/2", "1/sqrt(2*pi)" },
    far = { beyond = "-39", point = "-infinity", leading = "-exp(-x^2/2)/(sqrt(2*pi)*x)" },
    limits = { { point = "infinity", value = "1" } },
  }
end)

entry("normal_sf()", "the upper tail, 1 - normal_cdf(x)", "any", function()
  return {
    equation = NORMAL,
    initial = { "1/2", "-1/sqrt(2*pi)" },
    far = { beyond = "39", point = "infinity", leading = "exp(-x^2/2)/(sqrt(2*pi)*x)" },
    limits = { { point = "-infinity", value = "1" } },
  }
end)

---@param call Call
---@param name string
local function check_positive(call, name)
  if not call:exact(name).symbolic and call:integer(("abs(%s) + %s"):format(name, name)) == 0 then
    call:refuse(name .. " must be above 0")
  end
end

entry("gamma_p(a)", "the regularised lower incomplete gamma function", "x >= 0", function(call)
  check_positive(call, "a")
  return {
    equation = GAMMA,
    leading = "x^a/gamma(a + 1)",
    limits = { { point = "infinity", value = "1" } },
  }
end)

entry("gamma_q(a)", "1 - gamma_p(a, x)", "x >= 0", function(call)
  check_positive(call, "a")
  return {
    equation = GAMMA,
    leading = "1 - x^a/gamma(a + 1)",
    far = { beyond = "750 + 4*a", point = "infinity", leading = "x^(a - 1)*exp(-x)/gamma(a)" },
  }
end)

entry("beta_i(a, b)", "the regularised incomplete beta function", "0 <= x <= 1", function(call)
  check_positive(call, "a")
  check_positive(call, "b")
  return {
    equation = "x*(1 - x)*y'' + (1 - a + (a + b - 2)*x)*y' = 0",
    leading = "gamma(a + b)/(gamma(a + 1)*gamma(b))*x^a",
    limits = { { point = "1", value = "1" } },
  }
end)
