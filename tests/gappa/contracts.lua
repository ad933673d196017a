-- The contracts that stand for calls. docs/proof/gappa.md lists which of them are assumed.
local contracts = {}

---A rounded sum and its error, which is a float too.
---@param requirement string?
---@return gappa.Contract
local function two_sum(requirement)
  return {
    gives = { hi = "rnd(a + b)", lo = "-(result.hi - (a + b))" },
    show = requirement,
    hints = "result.hi + result.lo -> a + b;",
  }
end

---fast_sum, where a is a multiple of 2^k, and the ulp of b is at most that.
---@param k integer
---@return gappa.Contract
function contracts.fast_sum_on_grid(k)
  return two_sum(("@FIX(a, %d) /\\ |b| <= ${(1 - u) * 2^(p + %d)}"):format(k, k))
end

---exact_product, whose result is normalised, and is a*b + `error`.
---@param error number the most that |`error`| can be
---@return gappa.Contract
function contracts.exact_product(error)
  return {
    with = { most = error },
    let = "value = a * b + error;",
    gives = { hi = "rnd(value)", lo = "-(result.hi - value)" },
    given = "|error| <= ${most}",
    hints = "result.hi + result.lo -> value;",
  }
end

---@param lane gappa.Lane
---@return table<string, gappa.Contract> those that hold unless a claim gives another
function contracts.assumed(lane)
  local half = lane:constant("HALF_DIGITS")
  return {
    exact_sum = two_sum(),
    fast_sum = two_sum("|b / a| <= 1"),
    high_half = {
      takes_products = true,
      with = { half = half },
      gives = { result = "float<${half}, ${step_exponent + p - half}, na>(a)" },
    },
    abs = { takes_products = true, gives = { result = "|a|" } },
  }
end

return contracts
