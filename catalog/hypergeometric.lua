-- Hypergeometric series, and the special cases that have names of their own.

---@type Declare
local entry = ...

---The terms divide by lower*(lower + 1)*..., so the series must end before a factor is 0.
---@param call Call
---@param lower string
---@param uppers string[]
local function check_lower(call, lower, uppers)
  if not call:at_pole(lower) then
    return
  end
  local pole = call:integer(lower)
  for _, upper in ipairs(uppers) do
    if pole < 0 and call:at_pole(upper) and call:integer(upper) >= pole then
      return
    end
  end
  call:refuse(("the series divides by 0 when %s = %d; %s must not be 0, -1, -2, ..."):format(
    lower, pole, lower))
end

entry("binomial(p)", "(1 + x)^p", "x >= -1; any for p = 0, 1, 2, ...", function()
  return { equation = "(1 + x)*y' = p*y", initial = { "1" } }
end)

entry("hyp0f1(b)", "0F1, not regularised", "any", function(call)
  check_lower(call, "b", {})
  return { equation = "x*y'' + b*y' - y = 0", leading = "1" }
end)

entry("hyp1f1(a, b)", "Kummer's 1F1, not regularised", "any", function(call)
  check_lower(call, "b", { "a" })
  return { equation = "x*y'' + (b - x)*y' - a*y = 0", leading = "1" }
end)

---Where c - a = -n, 2F1 is (1 - x)^(c - a - b) times a polynomial of degree n, and so lacks the
---power x^-a at infinity. That shows at 1, where its series ends.
---@param call Call
---@return FarPin?
local function euler_pin(call)
  local is_polynomial = call:at_pole("a") or call:at_pole("b")
  if is_polynomial or not (call:at_pole("c - a") or call:at_pole("c - b")) then
    return nil
  end
  local leading = "gamma(c)*gamma(a + b - c)/(gamma(a)*gamma(b))*(1 - x)^(c - a - b)"
  return { beyond = "-1e6", point = "1", leading = leading }
end

entry("hyp2f1(a, b, c)", "Gauss's 2F1, not regularised",
  "x <= 1; any when the series ends", function(call)
  check_lower(call, "c", { "a", "b" })
  return {
    equation = "x*(1 - x)*y'' + (c - (a + b + 1)*x)*y' - a*b*y = 0",
    leading = "1",
    far = euler_pin(call),
  }
end)

entry("elliptic_k()", "the complete elliptic integral K, of m = k^2", "x <= 1", function()
  return { equation = "x*(1 - x)*y'' + (1 - 2*x)*y' - y/4 = 0", leading = "pi/2" }
end)

entry("elliptic_e()", "the complete elliptic integral E, of m = k^2", "x <= 1", function()
  return { equation = "x*(1 - x)*y'' + (1 - x)*y' + y/4 = 0", leading = "pi/2" }
end)

-- Its equation is the derivative of (1 - x)*(x*y')' = 1.
entry("dilog()", "Li2, the sum of x^n/n^2", "x <= 1", function()
  return { equation = "x*(1 - x)*y''' + (2 - 3*x)*y'' - y' = 0", leading = "x" }
end)
