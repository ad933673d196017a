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

---fast_sum, where |b| is below |a|, or so small that its ulp is the least positive value.
contracts.fast_sum_with_underflow = two_sum("|b| / (|a| + ${step / u / 2}) <= 0.5")

---A call that returns `value` as a normalised pair.
---@param value string which may use the callee's parameters, and new unknowns
---@param contract table? the other fields
---@return gappa.Contract
function contracts.pair(value, contract)
  contract = contract or {}
  contract.let = ("value = %s; %s"):format(value, contract.let or "")
  contract.gives = { hi = "rnd(value)", lo = "-(result.hi - value)" }

  -- This holds whatever `value` divides by, and a condition keeps Gappa from asking.
  contract.hints = "result.hi + result.lo -> value { 1 <> 0 }; " .. (contract.hints or "")
  return contract
end

---exact_product, whose value is a*b + `error`.
---@param error number the most that |`error`| can be
---@return gappa.Contract
function contracts.exact_product(error)
  return error == 0 and contracts.pair("a * b")
    or contracts.pair("a * b + error", { with = { most = error }, given = "|error| <= ${most}" })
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
      gives = { result = [[float<${half}, ${claim.step_at_most and ""
        or "${(claim.step or step_exponent) + p - half},"} na>(a)]] },
      show = "|a| >= ${(claim.step_at_most or 0) / u}",
    },
    abs = { takes_products = true, gives = { result = "|a|" } },
  }
end

return contracts
