-- The solutions of confluent equations that are defined by how they behave at infinity, and their
-- companions. Where one is an exponential times a power times a polynomial, it is pinned down at 0:
-- from there it can be shown exactly to lack the other solution, both at 0 and at infinity.

---@type Declare
local entry = ...

local KUMMER = "x*y'' + (b - x)*y' - a*y = 0"
local WHITTAKER = "4*x^2*y'' + (1 - 4*mu^2 + 4*kappa*x - x^2)*y = 0"
local COULOMB = "x^2*y'' + (x^2 - 2*eta*x - l*(l + 1))*y = 0"

---U(-n, b, x) is a polynomial for n = 0, 1, 2, ...
---@param call Call
---@param a string which is -n
---@param b string
---@return string? value at 0, which is (-1)^n*b*(b + 1)*...*(b + n - 1); nil if that is 0, or if U
---is no polynomial
local function polynomial_start(call, a, b)
  if not call:at_pole(a) then
    return nil
  elseif not call:at_pole(b) then
    return ("(-1)^(%s)*gamma(%s - (%s))/gamma(%s)"):format(a, b, a, b)
  end
  local start = call:over_gamma(("gamma(1 - (%s))"):format(b), ("%s + 1 - (%s)"):format(a, b))
  return start ~= "0" and start or nil
end

-- U(a, b, x) = x^(1 - b)*U(a - b + 1, 2 - b, x)
entry("tricomi_u(a, b)", "Tricomi's U", "x >= 0; any when it is a polynomial", function(call)
  local plain = polynomial_start(call, "a", "b")
  local reflected = polynomial_start(call, "a - b + 1", "2 - b")
  if plain or reflected then
    return { equation = KUMMER, leading = plain or reflected .. "*x^(1 - b)" }
  elseif call:integer("b") then
    return { equation = KUMMER, point = "infinity", leading = "x^(-a)" }
  end
  return {
    equation = KUMMER,
    leading = "gamma(1 - b)/gamma(a - b + 1) + gamma(b - 1)/gamma(a)*x^(1 - b)",
    far = { beyond = "1500 + abs(a)^2 + abs(b)^2", point = "infinity", leading = "x^(-a)" },
  }
end)

entry("whittaker_m(kappa, mu)", "Whittaker's M", "x >= 0", function(call)
  if call:at_pole("2*mu + 1") then
    call:refuse("M is not defined where 2*mu is a negative integer")
  end
  return { equation = WHITTAKER, leading = "x^(mu + 1/2)" }
end)

-- W = exp(-x/2)*x^(mu + 1/2)*U(mu - kappa + 1/2, 2*mu + 1, x), and it is even in mu.
entry("whittaker_w(kappa, mu)", "Whittaker's W", "x >= 0", function(call)
  for _, mu in ipairs { "mu", "(-mu)" } do
    local b = "2*" .. mu .. " + 1"
    local start = not call:at_pole(b) and polynomial_start(call, mu .. " - kappa + 1/2", b)
    if start then
      return { equation = WHITTAKER, leading = ("%s*x^(%s + 1/2)"):format(start, mu) }
    end
  end
  local decay = "x^kappa*exp(-x/2)"
  if call:integer("2*mu") then
    return { equation = WHITTAKER, point = "infinity", leading = decay }
  end
  return {
    equation = WHITTAKER,
    leading = "gamma(-2*mu)/gamma(1/2 - mu - kappa)*x^(1/2 + mu)"
      .. " + gamma(2*mu)/gamma(1/2 + mu - kappa)*x^(1/2 - mu)",
    far = { beyond = "1500 + abs(kappa)^2 + abs(mu)^2", point = "infinity", leading = decay },
  }
end)

entry("parabolic_d(nu)", "the parabolic cylinder function D", "any", function(call)
  return {
    equation = "4*y'' + (4*nu + 2 - x^2)*y = 0",
    initial = {
      call:over_gamma("2^(nu/2)*sqrt(pi)", "(1 - nu)/2"),
      call:over_gamma("-2^((nu + 1)/2)*sqrt(pi)", "-nu/2"),
    },
    far = not call:at_pole("-nu")
      and { beyond = "55 + abs(nu)", point = "infinity", leading = "x^nu*exp(-x^2/4)" }
      or nil,
  }
end)

---@param call Call
local function check_angular_momentum(call)
  if not call:exact("l").symbolic and call:integer("abs(l + 1) + l + 1") == 0 then
    call:refuse("l must be above -1")
  end
end

entry("coulomb_f(l, eta)", "the regular Coulomb wave function", "x >= 0", function(call)
  check_angular_momentum(call)
  return {
    equation = COULOMB,
    leading = "2^l*exp(-pi*eta/2)*abs(gamma(l + 1 + eta*I))/gamma(2*l + 2)*x^(l + 1)",
  }
end)

entry("coulomb_g(l, eta)", "the irregular Coulomb wave function", "x >= 0", function(call)
  check_angular_momentum(call)
  return {
    equation = COULOMB,
    point = "infinity",
    leading = "cos(x - eta*log(2*x) - l*pi/2 + arg(gamma(l + 1 + eta*I)))",
  }
end)
