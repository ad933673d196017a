-- Contracts for code that is made of calls on pairs, short of underflow. Each call's result is its
-- exact one plus `error`.
local arb = require("arb")
local contracts = require("contracts")

local pair_calls = {}

-- Covers the terms of second order, and the roundings of Lua's own arithmetic.
local MARGIN = 1.0001

---An error of at most e*(|A| + |B|) is the sum of a share of A and a share of B.
---@param lane gappa.Lane
---@param operator "+"|"-"
---@return gappa.Contract
local function sum(lane, operator)
  return contracts.pair(("(A %s B) + error"):format(operator), {
    with = { most = lane:assumed("PAIR_ADD").relative },
    let = "A = a.hi + a.lo; B = b.hi + b.lo; error = first * A + second * B;",
    given = "|first| <= ${most} /\\ |second| <= ${most}",
  })
end

---@param lane gappa.Lane
---@return table<string, gappa.Contract>
function pair_calls.contracts(lane)
  return {
    pair_add = sum(lane, "+"),
    pair_sub = sum(lane, "-"),
    pair_mul = contracts.pair("P + error", {
      with = { most = lane:assumed("PAIR_MUL").relative },
      let = "P = (a.hi + a.lo) * (b.hi + b.lo); error = share * P;",
      given = "|share| <= ${most}",
    }),
  }
end

---@param lane gappa.Lane
---@param x number
---@return number x in the lane's type
local function rounded(lane, x)
  return lane.type == "float" and string.unpack("f", string.pack("f", x)) or x
end

---@class gappa.PairPolynomial
---@field at fun(x: userdata): userdata its exact value, on Arb's series
---@field least number
---@field most number
---@field slope number a bound on its derivative
---@field error number a bound on the error of pair_polynomial, from those of its calls

---@param lane gappa.Lane
---@param name string a function that gives its table to pair_polynomial
---@param radius number of the arguments for which the bounds hold
---@return gappa.PairPolynomial
function pair_calls.polynomial(lane, name, radius)
  local rows = lane:rows(name)
  local add, mul = lane:assumed("PAIR_ADD").relative, lane:assumed("PAIR_MUL").relative
  local size, product, slope, error = 0, 0, 0, 0
  for k = #rows, 1, -1 do
    assert(rounded(lane, rows[k][1] + rows[k][2]) == rows[k][1], name .. " has a long low part")
    product, slope = radius * size, radius * slope + size
    size = product + math.abs(rows[k][1])
    error = radius * error + mul * product + add * size
  end
  local function at(x)
    local value = arb.exact(0)
    for k = #rows, 1, -1 do
      value = value * x + rows[k][1] + rows[k][2]
    end
    return value
  end
  return {
    at = at, least = (rows[1][1] - product) / MARGIN, most = size * MARGIN,
    slope = slope * MARGIN, error = error * MARGIN,
  }
end

return pair_calls
