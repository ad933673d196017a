-- log_near_one, in parts: the quotient, the tail, and their sum.
--
-- With F = hi + lo - 1 and S = F/(2 + F), the logarithm is 2*S + 2*S^3/3 + T. Each part errs by at
-- most relative*u*|S| + steps*step. The tail and the sum are odd in S, which is taken positive.
local arb = require("arb")
local budgets = require("budgets")
local contracts = require("contracts")

local RADIUS = budgets.log_near_one.radius
local TAIL_SIZE = 0.00036 -- |T/S|
local FACTOR = 2.07 -- by which the error of s2 enters
local SMALL = 2.0 ^ -16

---The three ranges of S, with the errors of s, s2 and tail in each. Above SMALL, no short product
---underflows. In the first two, the values of the size of S are scaled by `sigma`, from `least` to
---`most`, and underflows must fit into the relative bounds. Gappa takes the last in parts.
---@param lane gappa.Lane
---@return table[]
local function regimes(lane)
  local tiny = 2 ^ 14 * lane.step / lane.u
  return {
    { name = "away from 1", least = SMALL / 8, most = 1 / 4, is_exact = true,
      s = { relative = 4.7 }, s2 = { relative = 0.0025 }, tail = { relative = 0.0139 } },
    { name = "near 1", least = tiny / 8, most = 2 * SMALL,
      s = { relative = 12 }, s2 = { relative = 0.004 }, tail = { relative = 0.003 } },
    { name = "next to 1", least = false, most = 4 * tiny,
      s = { relative = 64, steps = 1024 }, s2 = { relative = 0.004, steps = 4 },
      tail = { relative = 0.001, steps = 1 } },
  }
end

---Adds to a claim what the range of its `variable` calls for. The ranges overlap, so that each
---input has one that holds both its F and its S.
---@param lane gappa.Lane
---@param regime table
---@param variable string
---@param claim gappa.Claim
local function claim_in(lane, regime, variable, claim)
  claim.of, claim.case = "log_near_one", claim.case .. " " .. regime.name
  claim.with = setmetatable(claim.with or {}, { __index = regime })
  claim.with.share = function(error, budget)
    return ("%s / (%a * |S| + %a)"):format(error, budget.relative * lane.u,
      regime.least and 0 or budget.steps * lane.step)
  end
  if regime.least then
    claim.step_at_most = lane.step / regime.least
    claim.given = claim.given .. ([[ /\ sigma in [${least}, ${most}] /\ @FLT(sigma, 1) /\
      |%s| in [1, 2] ]]):format(variable)
  else
    claim.scaled = nil
    claim.let = claim.let .. "sigma = 1;"
    claim.given = claim.given .. (" /\\ |%s| <= ${most}"):format(variable)
    claim.hints = claim.hints .. ([[
      $ |%s| in (${most / 256}, ${most / 64}, ${most / 16}, ${most / 4});]]):format(variable)
  end
  lane:claim(claim)
end

---@param lane gappa.Lane
local function claim_range(lane)
  lane:claim({
    of = "log_near_one",
    case = "the range",
    with = { radius = RADIUS },
    exact = { "hi - 1" },
    calls = { f = contracts.fast_sum_on_grid(-lane.p) },
    let = "F = f.hi + f.lo; S = 1 - 2 / (2 + F);",
    given = "hi in [0.707106, 1.414214] /\\ |lo| <= ${u}",
    show = "F - ((hi - 1) + lo) in [0, 0] /\\ F in [-0.293, 0.4144] /\\ |S| <= ${radius}",
    hints = "F - ((hi - 1) + lo) -> 0;",
  })
end

---@param lane gappa.Lane
---@param regime table
local function claim_quotient(lane, regime)
  claim_in(lane, regime, "F", {
    case = "the quotient",
    replace = { hi = "1 + sigma * F - lo", ["f.hi"] = "rnd(F)", ["f.lo"] = "-(f.hi - F)" },
    scaled = { "f.hi", "f.lo" },
    exact = { "2 * s1", table.unpack(regime.is_exact and { "f.hi - 2 * s1", "s1 * f1" } or {}) },
    let = [[
      G = 2 + sigma * F;
      I = 1 / G;
      S = F * I;
      D = S - s1;
      gap = (s1 - s) + (s - S);
      first = `f.hi - 2 * s1`;
      second = `(f.hi - 2 * s1) - s1 * f1`;
      f2 = `f.hi - f1`;
      N = `residue + f.lo * (1 - s1)`;
      first_error = (first - (f.hi - 2 * s1)) - (`s1 * f1` - sigma * (s1 * f1));
      N_error = first_error + (second - (first - `s1 * f1`))
        - sigma * s1 * (f2 - (f.hi - f1)) - (`s1 * (f.hi - f1)` - sigma * (s1 * f2))
        + (residue - (second - `s1 * (f.hi - f1)`))
        + f.lo * (`1 - s1` - (1 - sigma * s1)) + (`f.lo * (1 - s1)` - f.lo * `1 - s1`)
        + (N - (residue + `f.lo * (1 - s1)`));
    ]],
    given = "sigma * F in [-0.293, 0.4144] /\\ |lo| <= ${u}",
    show = [[
      ${least and "|s -/ S| <= ${s.relative * u}" or "|${share('(s - S)', s)}| <= 1"} /\
      |${share("(s2 - D)", s2)}| <= 1
    ]],
    hints = [[
      (1 / `hi + 1` - I) / I -> (lo - (`hi + 1` - (hi + 1))) / `hi + 1` { `hi + 1` <> 0, G <> 0 };
      first - `s1 * f1` -> -(gap * G + f.lo * (1 - sigma * s1) + sigma * s1 * (f1 - f.hi)
        - first_error) { G <> 0, `hi + 1` <> 0 };
      s2 - D -> -(-N * (inverse - I) - N_error * I - (s2 - N * inverse))
        { G <> 0, `hi + 1` <> 0 };
    ]] .. (regime.is_exact and [[
      (2 * s1 - f.hi) / f.hi -> 2 * inverse * (1 + (s1 - f.hi * inverse) / (f.hi * inverse)) - 1
        { f.hi <> 0, inverse <> 0, `hi + 1` <> 0 };
    ]] or [[
      f.hi - 2 * s1 -> -(2 * gap + f.lo - sigma * F * S) { G <> 0, `hi + 1` <> 0 };
    ]]) .. (regime.is_exact and "$ F in (-1.4, 0, 1.4);" or ""),
  })
end

---@param lane gappa.Lane
---@param regime table
local function claim_tail(lane, regime)
  local tail = lane:polynomial("log_tail")
  local radius = math.min(RADIUS, 2 * regime.most)
  lane:claim({
    of = "log_near_one",
    case = "the tail " .. regime.name,
    relative = regime.is_exact,
    with = {
      regime = regime, radius = radius, tail_size = TAIL_SIZE,
      truncation = arb.bound(function(s)
        local z = s * s
        return arb.log(1 + s) - arb.log(1 - s) - (2 * s + 2 * s * z / 3 + s * z * z * tail(z))
      end, radius, 1),
    },
    replace = { s = "S * (1 + s_relative) + s_steps" },
    ideal = { s = "S" },
    let = [[
      ratio = z' * z' * `rt_log_tail(z)`';
      error = (tail - tail') - S * truncation;
      share = error / (${regime.tail.relative * u} * S + ${(regime.tail.steps or 0) * step});
    ]],
    given = [[
      S in [${regime.least or 0}, ${radius}] /\ |truncation| <= ${truncation} /\
      |s_relative| <= ${regime.s.relative * u} /\ |s_steps| <= ${(regime.s.steps or 0) * step}
    ]],
    show = "|share| <= 1 /\\ |ratio + truncation| <= ${tail_size}",
    hints = "s - S -> S * s_relative + s_steps; s ~ S;" .. (regime.is_exact and [[
      (s - S) / S -> s_relative + s_steps / S { S <> 0 };
      share -> (((tail - tail') / tail') * ratio - truncation) / ${regime.tail.relative * u}
        { tail' <> 0, S <> 0 };
    ]] or regime.least and [[
      share -> ((tail - tail') / S - truncation) / ${regime.tail.relative * u} { S <> 0 };
      $ S in (1b-220, 1b-50);
    ]] or ""),
  })
end

---The error of s2 passes into the result with a factor, and that of the tail as it is.
---@param lane gappa.Lane
---@param regime table
local function claim_sum(lane, regime)
  local left = {}
  for _, part in ipairs({ "relative", "steps" }) do
    left[part] = budgets.log_near_one[part] - FACTOR * (regime.s2[part] or 0)
      - (regime.tail[part] or 0)
    assert(left[part] > 0, "the parts of log_near_one exceed its budget")
  end
  left.steps = math.floor(left.steps) -- so that Lua can multiply it by the least double
  claim_in(lane, regime, "S", {
    case = "the sum",
    with = { left = left, tail_size = TAIL_SIZE, radius = RADIUS, factor = FACTOR },
    replace = {
      s = "S + s_error",
      s2 = "D + (S * s2_relative + s2_steps)",
      tail = "S * (tail_size + tail_relative) + tail_steps",
    },
    scaled = { "s", "s2", "tail" },
    ideal = { s = "S", two_thirds = "2 / 3", ["top.lo"] = "top.lo" },
    exact = { "2 * s1", table.unpack(regime.is_exact
      and { "square", "w * s1", "square - w", "w / 2", "(square - w) - w / 2" } or {}) },
    calls = regime.is_exact and {} or {
      top = "follow",
      w = { takes_products = true, gives = { result = "a * relative + steps" },
        given = "|relative| <= 2 /\\ |steps| <= ${(claim.step_at_most or step) / u}" },
      result = not regime.least and contracts.fast_sum_with_underflow or nil,
    },
    let = [[
      D = S - s1;
      s_error = S * s_relative + s_steps;
      factor = 2 + 2 * (sigma * S) * (sigma * s1);
      error = (result.hi + result.lo)
        - (2 * S + 2 * sigma * sigma * S * S * S / 3 + (s2 - D) * factor + tail);
      dropped = 2 * sigma * sigma * D * D * D / 3;
    ]],
    given = [[
      sigma * S in [0, ${radius}] /\ |tail_size| <= ${tail_size} /\
      |s_relative| <= ${s.relative * u} /\ |s_steps| <= ${(s.steps or 0) * step} /\
      |s2_relative| <= ${s2.relative * u} /\ |s2_steps| <= ${(s2.steps or 0) * step} /\
      |tail_relative| <= ${tail.relative * u} /\ |tail_steps| <= ${(tail.steps or 0) * step}
    ]],
    show = [[ |${share("error", left)}| <= 1 /\ |factor| <= ${factor} ]],
    hints = [[
      s - S -> s_error;
      D -> -((s1 - s) + s_error);
      sigma * s1 -> -(sigma * D - sigma * S);
    ]] .. (regime.is_exact and [[
      error -> (result:b - result:b') - dropped;
      `(square - w) - w / 2` ->
        -(3 * (w - two_thirds * square) / 2 + square * (3 * two_thirds / 2 - 1));
      (w - square) / square ->
        (1 + (w - two_thirds * square) / (two_thirds * square)) * two_thirds - 1
        { square <> 0, two_thirds <> 0 };
      ((square - w) - w / 2) / (w / 2) -> 2 / (1 + (w - square) / square) - 3
        { square <> 0, w <> 0 };
      $ S in (1.25, 1.5);
    ]] or [[
      top.hi - 2 * s1 -> 1 * ((top.hi - (2 * s1 + `w * s1 @1`)) + `w * s1 @1`);
      error -> (result:b - result:b') - dropped + (top.lo - (`w * s1 @2` - `top: hi - a`))
        - (`top: hi - a` - (top.hi - 2 * s1)) + (`w * s1 @2` - (sigma * (w * s1)));
    ]]),
  })
end

---@param lane gappa.Lane
return function(lane)
  claim_range(lane)
  for _, regime in ipairs(regimes(lane)) do
    claim_quotient(lane, regime)
    claim_tail(lane, regime)
    claim_sum(lane, regime)
  end
end
