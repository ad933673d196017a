-- The classical orthogonal polynomials, and the functions that extend them to any degree.
--
-- A polynomial is pinned down at 0, where its series ends and shows its symmetry. At other degrees
-- the function is pinned down at the singular point where it is analytic, so that a domain can
-- reach and cross that point.

---@type Declare
local entry = ...

local FROM_MINUS_ONE = "x >= -1; any for an integer degree"
local LEGENDRE = "(1 - x^2)*y'' - 2*x*y' + n*(n + 1)*y = 0"

entry("legendre_p(n)", "Legendre's P", FROM_MINUS_ONE, function(call)
  if not call:integer("n") then
    return { equation = LEGENDRE, point = 1, leading = "1" }
  end
  return {
    equation = LEGENDRE,
    initial = {
      call:over_gamma("sqrt(pi)", "n/2 + 1", "(1 - n)/2"),
      call:over_gamma("-2*sqrt(pi)", "(n + 1)/2", "-n/2"),
    },
  }
end)

-- Ferrers' function of the second kind, which is real on (-1, 1).
entry("legendre_q(n)", "Legendre's Q on the cut", "-1 <= x <= 1", function(call)
  if call:at_pole("n + 1") then
    call:refuse("Q is not defined at n = -1, -2, ...")
  end
  if call:integer("n + 1/2") then
    -- Here Q(x) is a multiple of P(-x), with no log at -1.
    return { equation = LEGENDRE, point = -1, leading = "-pi/2*sin(n*pi)" }
  end
  return {
    equation = LEGENDRE,
    initial = {
      "-sqrt(pi)/2*sin(n*pi/2)*gamma((n + 1)/2)/gamma(n/2 + 1)",
      "sqrt(pi)*cos(n*pi/2)*gamma(n/2 + 1)/gamma((n + 1)/2)",
    },
  }
end)

entry("chebyshev_t(n)", "Chebyshev's T", FROM_MINUS_ONE, function(call)
  local equation = "(1 - x^2)*y'' - x*y' + n^2*y = 0"
  if call:integer("n") then
    return { equation = equation, initial = { "cos(n*pi/2)", "n*sin(n*pi/2)" } }
  elseif call:integer("n + 1/2") then
    -- Here T is sqrt(1 + x) times a polynomial.
    return { equation = equation, point = -1, leading = "n*sin(n*pi)*sqrt(2)*sqrt(1 + x)" }
  end
  return { equation = equation, point = 1, leading = "1" }
end)

entry("chebyshev_u(n)", "Chebyshev's U", FROM_MINUS_ONE, function(call)
  local equation = "(1 - x^2)*y'' - 3*x*y' + n*(n + 2)*y = 0"
  if call:integer("n") == -1 then
    call:refuse("at n = -1 the function is 0 everywhere")
  end
  if call:integer("n") then
    return { equation = equation, initial = { "cos(n*pi/2)", "(n + 1)*sin(n*pi/2)" } }
  end
  return { equation = equation, point = 1, leading = "n + 1" }
end)

-- The physicists' H, which starts with (2*x)^n.
entry("hermite(n)", "the physicists' Hermite function H", "any", function(call)
  return {
    equation = "y'' - 2*x*y' + 2*n*y = 0",
    initial = {
      call:over_gamma("2^n*sqrt(pi)", "(1 - n)/2"),
      call:over_gamma("-2^(n + 1)*sqrt(pi)", "-n/2"),
    },
    far = not call:at_pole("-n")
      and { beyond = "40 + abs(n)", point = "infinity", leading = "2^n*x^n" }
      or nil,
  }
end)

---@param call Call
---@return string
local function laguerre_start(call)
  local n, alpha = call:integer("n"), call:integer("alpha")
  if alpha == 0 then
    return "1"
  elseif n and n < 0 then
    call:refuse("n cannot be a negative integer unless alpha is 0")
  elseif alpha and alpha < 0 then
    -- The value at 0 is a binomial coefficient, and where that is 0, x^-alpha divides L.
    return n and n < -alpha and "(-1)^n*gamma(-alpha)/(gamma(n + 1)*gamma(-alpha - n))"
      or "(-1)^alpha*x^(-alpha)/gamma(1 - alpha)"
  elseif call:at_pole("n + alpha + 1") then
    call:refuse("L is not defined where n + alpha is a negative integer and n is no integer")
  end
  return "gamma(n + alpha + 1)/(gamma(n + 1)*gamma(alpha + 1))"
end

entry("laguerre(n, alpha = 0)", "the generalised Laguerre function L", "any", function(call)
  return { equation = "x*y'' + (alpha + 1 - x)*y' + n*y = 0", leading = laguerre_start(call) }
end)
