-- Bessel functions and their relatives, pinned down at 0. Those that decay have a far pin too.

---@type Declare
local entry = ...

local BESSEL = "x^2*y'' + x*y' + (x^2 - nu^2)*y = 0"
local MODIFIED = "x^2*y'' + x*y' - (x^2 + nu^2)*y = 0"

local FIRST_KIND = "x^nu/(2^nu*gamma(nu + 1))"
local REFLECTED = "2^nu*x^(-nu)/gamma(1 - nu)" -- the same for the order -nu

local RIGHT_UNLESS_WHOLE = "x >= 0; any for an integer order"

-- The second kind at an integer order needs a harmonic number, which is summed term by term.
local INTEGER_ORDER_LIMIT = 1000

---@param power integer
---@return string sign of (-1)^power, to stand before a product
local function sign(power)
  return power % 2 == 0 and "" or "-"
end

---At an order n > 0, the terms of Y and K in x^-n and x^n are multiples of these two.
---@param call Call
---@param n integer
---@return string pole
---@return string log
local function integer_order_terms(call, n)
  if n > INTEGER_ORDER_LIMIT then
    call:refuse("an integer order is over the limit of " .. INTEGER_ORDER_LIMIT)
  end
  local halves = {}
  for k = 1, n do
    halves[k] = "1/" .. 2 * k
  end
  local half_harmonic = call:exact(table.concat(halves, " + ")).text
  return ("2^%d*gamma(%d)/x^%d"):format(n, n, n),
    ("x^%d/(2^%d*gamma(%d))*(log(x/2) + euler - %s)"):format(n, n, n + 1, half_harmonic)
end

---@param call Call
---@return string
local function start_of_j(call)
  local n = call:integer("nu")
  return n and n < 0 and sign(n) .. REFLECTED or FIRST_KIND
end

entry("bessel_j(nu)", "Bessel's J", RIGHT_UNLESS_WHOLE, function(call)
  return { equation = BESSEL, leading = start_of_j(call) }
end)

entry("bessel_i(nu)", "the modified Bessel function I", RIGHT_UNLESS_WHOLE, function(call)
  return { equation = MODIFIED, leading = call:at_pole("nu + 1") and REFLECTED or FIRST_KIND }
end)

---@param call Call
---@return string
local function start_of_y(call)
  local n = call:integer("nu")
  local leading = "-gamma(nu)*2^nu*x^(-nu)/pi - cos(nu*pi)*gamma(-nu)*x^nu/(2^nu*pi)"
  if n == 0 then
    leading = "2/pi*(log(x/2) + euler)"
  elseif n then
    local pole, log = integer_order_terms(call, math.abs(n))
    leading = ("%s(2*%s - %s)/pi"):format(sign(math.min(n, 0)), log, pole)
  end
  return leading
end

---A wave needs its far pin only for an order that is given at run time, which may be whole.
---@param call Call
---@param order string
---@param leading string
---@return FarPin?
local function far_wave(call, order, leading)
  local past_any_domain = "2^1024"
  return call:exact(order).symbolic
    and { beyond = past_any_domain, point = "infinity", leading = leading }
    or nil
end

entry("bessel_y(nu)", "Bessel's Y", "x >= 0", function(call)
  local far = far_wave(call, "nu", "sqrt(2/(pi*x))*sin(x - nu*pi/2 - pi/4)")
  return { equation = BESSEL, leading = start_of_y(call), far = far }
end)

for kind, operator in ipairs { "+", "-" } do
  local description = ("Hankel's function J %s I*Y, which is complex"):format(operator)
  entry("hankel_" .. kind .. "(nu)", description, "x >= 0", function(call)
    local leading = ("%s %s I*(%s)"):format(start_of_j(call), operator, start_of_y(call))
    return { equation = BESSEL, leading = leading, type = "complex double" }
  end)
end

entry("bessel_k(nu)", "the modified Bessel function K", "x >= 0", function(call)
  local n = call:integer("nu")
  local leading = "gamma(nu)*2^(nu - 1)*x^(-nu) + gamma(-nu)*x^nu/2^(nu + 1)"
  if n == 0 then
    leading = "-log(x/2) - euler"
  elseif n then
    local pole, log = integer_order_terms(call, math.abs(n))
    leading = ("%s/2 %s %s"):format(pole, n % 2 == 0 and "-" or "+", log)
  end
  return {
    equation = MODIFIED,
    leading = leading,
    far = { beyond = "750 + abs(nu)^2", point = "infinity", leading = "sqrt(pi/(2*x))*exp(-x)" },
  }
end)

-- Each is sqrt(pi/(2*x)) times its namesake of order n + 1/2.
local SPHERICAL = "x^2*y'' + 2*x*y' + (x^2 - n*(n + 1))*y = 0"
local MODIFIED_SPHERICAL = "x^2*y'' + 2*x*y' - (x^2 + n*(n + 1))*y = 0"
local SPHERICAL_FIRST_KIND = "sqrt(pi)*x^n/(2^(n + 1)*gamma(n + 3/2))"

for letter, formulas in pairs {
  j = { SPHERICAL, SPHERICAL_FIRST_KIND },
  i = { MODIFIED_SPHERICAL, SPHERICAL_FIRST_KIND },
  y = {
    SPHERICAL,
    "-2^n*gamma(n + 1/2)/(sqrt(pi)*x^(n + 1))"
      .. " + sin(n*pi)*gamma(-n - 1/2)*x^n/(2^(n + 1)*sqrt(pi))",
  },
  k = {
    MODIFIED_SPHERICAL,
    "sqrt(pi)*(2^(n - 1)*gamma(n + 1/2)/x^(n + 1) + gamma(-n - 1/2)*x^n/2^(n + 2))",
    "pi/(2*x)*exp(-x)",
  },
} do
  local description = ("sqrt(pi/(2*x))*bessel_%s(n + 1/2, x)"):format(letter)
  local domain = letter:find("[ji]") and "any for n >= 0; else one side of 0" or "one side of 0"
  entry("spherical_" .. letter .. "(n)", description, domain, function(call)
    if not call:integer("n") and not call:exact("n").symbolic then
      call:refuse("n must be an integer; bessel_" .. letter .. " takes any order")
    end
    local decay = formulas[3]
    local far = decay and { beyond = "750 + abs(n)^2", point = "infinity", leading = decay }
      or letter == "y" and far_wave(call, "n", "-cos(x - n*pi/2)/x")
      or nil
    return { equation = formulas[1], leading = formulas[2], far = far }
  end)
end

entry("airy_ai()", "Airy's Ai", "any", function()
  return {
    equation = "y'' = x*y",
    initial = { "3^(-2/3)/gamma(2/3)", "-3^(-1/3)/gamma(1/3)" },
    far = { beyond = "110", point = "infinity", leading = "exp(-2/3*x^(3/2))/sqrt(4*pi)/x^(1/4)" },
  }
end)

entry("airy_bi()", "Airy's Bi", "any", function()
  return { equation = "y'' = x*y", initial = { "3^(-1/6)/gamma(2/3)", "3^(1/6)/gamma(1/3)" } }
end)

-- Struve's equations are Bessel's with a multiple of x^(nu + 1) on the right. Applying
-- x*d/dx - (nu + 1) removes it, and leaves polynomials for any nu. At nu = -1/2, -3/2, ... that
-- multiple is 0, and the functions are Bessel's of order -nu.
local STRUVE = "x^3*y''' + (2 - nu)*x^2*y'' + (%sx^2 - nu*(nu + 1))*x*y'"
  .. " + (%s(1 - nu)*x^2 + nu^2*(nu + 1))*y = 0"
local STRUVE_START = "x^(nu + 1)/(2^nu*sqrt(pi)*gamma(nu + 3/2))"

entry("struve_h(nu)", "Struve's H", "x >= 0; any for an integer order >= -1", function(call)
  if call:at_pole("nu + 1/2") then
    return { equation = BESSEL, leading = sign(call:integer("nu + 1/2")) .. REFLECTED }
  end
  return { equation = STRUVE:format("", ""), leading = STRUVE_START }
end)

entry("struve_l(nu)", "the modified Struve function L",
  "x >= 0; any for an integer order >= -1", function(call)
  if call:at_pole("nu + 1/2") then
    return { equation = MODIFIED, leading = REFLECTED }
  end
  return { equation = STRUVE:format("-", "-"), leading = STRUVE_START }
end)
