-- Functions whose equation holds an eigenvalue. Each is posed for one parity and one period, so
-- that its eigenvalue is simple and has a known index. "The catalog" in docs/proof/eigenvalue.md
-- shows that the right one is chosen.

---@type Declare
local entry = ...

---@param call Call
---@param name string
---@param least integer
---@return integer
local function whole_argument(call, name, least)
  local value = call:integer(name)
  if not value or value < least then
    call:refuse(("%s must be a whole number of at least %d"):format(name, least))
  end
  return value
end

---@param call Call
---@param formula string
---@return number size at least its absolute value; infinite unless it is plainly rational
local function size_of(call, formula)
  local top, bottom = call:exact(formula).text:match("^-?(%d+)/?(%d*)$")
  local size = top and tonumber(top) / (tonumber(bottom) or 1)
  return size and size > 0 and size * 1.001 or math.huge
end

---@param call Call
---@param start string[] the conditions at 0
---@param is_flat boolean at pi/2, where the function is otherwise 0
---@param index integer
---@return table
local function mathieu(call, start, is_flat, index)
  local eigenvalue = { name = "a_n", square_integral = "pi/4" }
  if size_of(call, "q") < call:integer("n") - 1 then
    eigenvalue.near = "n^2"
  else
    eigenvalue.above, eigenvalue.index = "-2*abs(q) - 1", index
  end
  return {
    equation = "y'' + (a_n - 2*q*cos(2*x))*y = 0",
    conditions = { start[1], start[2], is_flat and "y'(pi/2) = 0" or "y(pi/2) = 0" },
    eigenvalue = eigenvalue,
  }
end

entry("mathieu_ce(n, q)", "Mathieu's even periodic function ce", "any finite range", function(call)
  local n = whole_argument(call, "n", 0)
  return mathieu(call, { "y(0) = 1", "y'(0) = 0" }, n % 2 == 0, n // 2)
end)

entry("mathieu_se(n, q)", "Mathieu's odd periodic function se", "any finite range", function(call)
  local n = whole_argument(call, "n", 1)
  return mathieu(call, { "y(0) = 0", "y'(0) = 1" }, n % 2 == 1, (n - 1) // 2)
end)

-- In Flammer's normalisation, S starts at 0 as Ferrers' function P(m, n) does, without its (-1)^m.
local EVEN_START = {
  "y(0) = (-1)^((n - m)/2)*gamma(n + m + 1)/(2^n*gamma((n - m)/2 + 1)*gamma((n + m)/2 + 1))",
  "y'(0) = 0",
}
local ODD_START = {
  "y(0) = 0",
  "y'(0) = (-1)^((n - m - 1)/2)*gamma(n + m + 2)/(2^n*gamma((n - m + 1)/2)*gamma((n + m + 3)/2))",
}

entry("prolate_s(m, n, c)", "the prolate spheroidal angular function", "[-1, 1]", function(call)
  local m = whole_argument(call, "m", 0)
  local n = whole_argument(call, "n", m)
  local eigenvalue = { name = "lambda_mn" }
  if size_of(call, "c^2") < 4 * n - 2 then
    eigenvalue.near = "n*(n + 1) + c^2/2"
  else
    eigenvalue.above, eigenvalue.index = "m*(m + 1) - 1 + (c^2 - abs(c^2))/2", (n - m) // 2
  end
  local start = (n - m) % 2 == 0 and EVEN_START or ODD_START
  return {
    equation = "((1 - x^2)*y')' + (lambda_mn - c^2*x^2 - m^2/(1 - x^2))*y = 0",
    conditions = { start[1], start[2], "bounded at -1", "bounded at 1" },
    eigenvalue = eigenvalue,
  }
end)
