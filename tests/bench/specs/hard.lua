-- The solution that `-D case=NAME` names.
local catalog = frobgen.catalog

---sqrt(1 + gap - x) on [0, 1].
---@param gap string
---@param type string
---@return table
local function root(gap, type)
  return {
    equation = "2*(b - x)*y' + y = 0",
    constants = { b = "1 + " .. gap },
    initial = { "sqrt(b)" },
    domain = { 0, 1 },
    type = type,
  }
end

local cases = {
  j3 = { from = catalog.bessel_j(3), domain = { 0, 10 } },
  j_third = { from = catalog.bessel_j "1/3", domain = { 0, 10 } },
  near_pole = { equation = "(1 + 1e-20 - x)*y' = y", initial = { 1 }, domain = { 0, 1 } },
  near_root = root("1e-9", "float"),
  near_root_fixed = root("1e-15", "q2.30"),
  sine = {
    equation = "y'' + y = 0", initial = { 0, 1 }, domain = { 0, 100 }, tolerance = { abs = 1e-16 },
  },
  polynomial = { from = catalog.hyp2f1(10, -900, "21/2"), domain = { 0, 1 } },
  upper_gamma = {
    equation = "x*y'' = (1000 - x)*y'", leading = "1 - x^1001/gamma(1002)", domain = { 900, 1100 },
  },
  large_order = { from = catalog.bessel_y "1185.4", domain = { 1006, 1008 } },
  stiff = { equation = "y'' + 1001*y' + 1000*y = 0", initial = { 0, 999 }, domain = { 0, 10 } },
  clausen = { equation = "2*y'' = -cot(x/2)", leading = "x*(1 - log(x))", domain = { 0, "2*pi" } },
  arccosine = { equation = "y' = acos(x)", initial = { 0 }, domain = { -1, 1 } },
}

solution "f" (cases[defines.case])
