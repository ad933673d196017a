-- Kelvin's functions. Each complex one is written as terms size*exp(I*angle), and its real and
-- imaginary parts as the same terms with cos and sin.

---@type Declare
local entry = ...

local COMPLEX = "x^2*y'' + x*y' - (I*x^2 + nu^2)*y = 0"
-- Both parts of each of its solutions solve this.
local REAL = "x^4*y'''' + 2*x^3*y''' - (1 + 2*nu^2)*(x^2*y'' - x*y') + (nu^4 - 4*nu^2 + x^4)*y = 0"

-- The second kind at an integer order needs harmonic numbers, which are summed term by term.
local INTEGER_ORDER_LIMIT = 1000

---@alias Term { size: string, angle: string }

---The first two terms of a series in I*x^2/4, which start at the real equation's exponents.
---@param terms Term[] receives them
---@param size string of the first
---@param order string the series is that of J of this order
---@param angle string of the first
local function add_series(terms, size, order, angle)
  table.insert(terms, { size = ("%s*(x/2)^(%s)"):format(size, order), angle = angle })
  table.insert(terms, {
    size = ("%s*(x/2)^(%s + 2)/(%s + 1)"):format(size, order, order),
    angle = angle .. " + pi/2",
  })
end

---ber + I*bei is J at x*exp(3*pi*I/4).
---@param call Call
---@return Term[]
local function first_kind(call)
  local terms = {}
  if call:at_pole("nu + 1") then
    add_series(terms, "1/gamma(1 - nu)", "-nu", "nu*pi/4")
  else
    add_series(terms, "1/gamma(1 + nu)", "nu", "3*nu*pi/4")
  end
  return terms
end

---@param call Call
---@param n integer
---@return string
local function harmonic(call, n)
  local sum = { "0" }
  for k = 1, n do
    sum[k + 1] = "1/" .. k
  end
  return call:exact(table.concat(sum, " + ")).text
end

---The order -n gives (-1)^n times the function of order n.
---@param call Call
---@param order integer
---@return Term[]
local function second_kind_at_integer(call, order)
  local n, terms = math.abs(order), {}
  if n > INTEGER_ORDER_LIMIT then
    call:refuse("an integer order is over the limit of " .. INTEGER_ORDER_LIMIT)
  end
  local sign = order < 0 and 4 * n or 0 -- like `turn`, an angle in units of pi/4
  local sum = harmonic(call, n)
  for k = 0, 1 do
    local turn = 3 * n + 2 * k
    if k < n then
      local size = ("gamma(%d)/2*(x/2)^(%d)"):format(n - k, 2 * k - n)
      table.insert(terms, { size = size, angle = ("%d*pi/4"):format(sign - turn) })
    end
    local size = ("(x/2)^%d/gamma(%d)"):format(n + 2 * k, n + k + 1)
    local log = ("((%s + %d + %d/%d)/2 - euler - log(x/2))"):format(sum, k, k, n + 1)
    table.insert(terms, { size = size .. "*" .. log, angle = ("%d*pi/4"):format(sign + turn) })
    table.insert(terms, { size = size .. "*pi/4", angle = ("%d*pi/4"):format(sign + turn - 2) })
  end
  return terms
end

---ker + I*kei is exp(-nu*pi*I/2) times K at x*exp(pi*I/4).
---@param call Call
---@return Term[] start
---@return Term[] decay
local function second_kind(call)
  local decay = {
    { size = "sqrt(pi/(2*x))*exp(-x/sqrt(2))", angle = "-x/sqrt(2) - nu*pi/2 - pi/8" },
  }
  local n = call:integer("nu")
  if n then
    return second_kind_at_integer(call, n), decay
  end
  local terms = {}
  add_series(terms, "gamma(nu)/2", "-nu", "-3*nu*pi/4")
  add_series(terms, "gamma(-nu)/2", "nu", "-nu*pi/4")
  return terms, decay
end

---@param terms Term[]
---@param wave string a format for the function of the angle
---@return string
local function sum_of(terms, wave)
  local written = {}
  for i, term in ipairs(terms) do
    written[i] = term.size .. "*" .. wave:format(term.angle)
  end
  return table.concat(written, " + ")
end

for letters, terms_of in pairs { be = first_kind, ke = second_kind } do
  for ending, wave in pairs { [""] = "exp(I*(%s))", r = "cos(%s)", i = "sin(%s)" } do
    local name = letters .. ending
    local description = ending == "" and ("%sr + I*%si, which is complex"):format(name, name)
      or "Kelvin's " .. name
    local domain = letters == "be" and "x >= 0; any for an integer order" or "x >= 0"
    entry("kelvin_" .. name .. "(nu)", description, domain, function(call)
      local start, decay = terms_of(call)
      return {
        equation = ending == "" and COMPLEX or REAL,
        leading = sum_of(start, wave),
        type = ending == "" and "complex double" or nil,
        far = decay
          and { beyond = "1100 + abs(nu)^2", point = "infinity", leading = sum_of(decay, wave) },
      }
    end)
  end
end
