-- remainder, pair_sqrt and sqrt_rest. Scaling by k keeps them from underflow, so a is scaled into
-- [1, 4], where k is 1/2. A thousandth of each bound is left for underflow.
local contracts = require("contracts")

---remainder, where its exact value is a float.
---@type gappa.Contract
local REMAINDER = {
  gives = { result = "a - b * c" },
  show = [[ |result / a| <= ${4 * u} /\ rnd(result) - result in [0, 0] ]],
}

---The same, once another claim has shown what it requires.
---@type gappa.Contract
local KNOWN_REMAINDER = { gives = REMAINDER.gives }

local SCALINGS = { "k * k", "scaled", "2 * k", "2 * k * k" }

---@param lane gappa.Lane
local function claim_remainder(lane)
  lane:claim({
    of = "remainder",
    step_at_most = 0,
    exact = {
      "b2", "c2", "b1 * c1", "b1 * c2", "b2 * c1", "b2 * c2", "b1 * c2 + b2 * c1", "a - b1 * c1",
      "(a - b1 * c1) - (b1 * c2 + b2 * c1)",
    },
    let = "left = `(a - b1 * c1) - (b1 * c2 + b2 * c1)`;",
    given = [[ b in [1, 2] /\ c in [1, 2] /\ |a - b * c| <= ${32 * u} ]],
    show = "(left - b2 * c2) - (a - b * c) in [0, 0] /\\ result - rnd(left - b2 * c2) in [0, 0]",
    hints = [[
      b2 -> -(b1 - b);
      c2 -> -(c1 - c);
      a -> (a - b * c) + b * c;
      left -> (a - b * c) + b2 * c2;
      a - b1 * c1 -> left + (b1 * c2 + b2 * c1);
      (left - b2 * c2) - (a - b * c) -> 0;
    ]],
  })
end

---@param lane gappa.Lane
local function claim_pair_sqrt(lane)
  for _, binade in ipairs({ 1, 2 }) do
    lane:claim({
      of = "pair_sqrt",
      case = "from " .. binade,
      step_at_most = 0,
      with = { bound = lane:bound("PAIR_SQRT"), binade = binade },
      replace = { k = "0.5" },
      exact = { "a.hi * (k * k)", "a.lo * (k * k)", "root * (2 * k * k)", table.unpack(SCALINGS) },
      calls = { excess = REMAINDER },
      let = [[
        S = sqrt(a.hi + a.lo);
        H = sqrt(a.hi);
        D = S - root;
        slope = `root * (2 * k * k)`;
        sum = excess + `a.lo * (k * k)`;
        error = (result.hi + result.lo) - S;
      ]],
      given = [[
        a.hi in [${binade}, ${2 * binade * (1 - u)}] /\ |a.lo| <= ${binade * u} /\
        S * S - (a.hi + a.lo) in [0, 0] /\ H * H - a.hi in [0, 0]
      ]],
      show = "|error / S| <= ${0.999 * bound.relative}",
      hints = [[
        excess -> (-(root - H) * (root + H) - (H * H - a.hi)) * 0.25;
        D -> (4 * sum + (S * S - (a.hi + a.lo))) / (S + root) { S + root <> 0 };
        error -> (result:b - sum / slope) + (D * D - (S * S - (a.hi + a.lo))) / (2 * root)
          { root <> 0 };
      ]],
    })
  end
end

---@param lane gappa.Lane
local function claim_sqrt_rest(lane)
  local exact = { "a * (k * k)", "slope", table.unpack(SCALINGS) }
  lane:claim({
    of = "sqrt_rest",
    case = "the remainder of the quotient",
    step_at_most = 0,
    replace = { excess = "rnd(any)", slope = "rnd(other)" },
    calls = { remainder = REMAINDER },
    let = "left = `rt_remainder(excess, first, slope)`;",
    given = "any in [1, 2] /\\ other in [1, 2]",
    show = "|left / excess| <= ${u}",
    hints = [[
      left -> -(first - excess / slope) * slope { slope <> 0 };
      left / excess -> -(first - excess / slope) / (excess / slope) { slope <> 0, excess <> 0 };
      $ excess / slope in (1);
    ]],
  })
  lane:claim({
    of = "sqrt_rest",
    step_at_most = 0,
    with = { bound = lane:bound("SQRT_REST") },
    replace = { k = "0.5", root = "rnd(sqrt(a))" },
    exact = exact,
    calls = { excess = REMAINDER, remainder = KNOWN_REMAINDER,
      result = contracts.pair("a + b") },
    let = [[
      S = sqrt(a);
      D = S - root;
      left = `rt_remainder(excess, first, slope)`;
      top = left - (k * first) * (k * first);
      error = (result.hi + result.lo) - D;
    ]],
    given = "a in [1, 4] /\\ S * S - a in [0, 0]",
    show = "|error / S| <= ${0.999 * bound.relative}",
    hints = [[
      D -> -(root - S);
      excess -> (D * (root + S) - (S * S - a)) * 0.25;
      left -> -(first - excess / slope) * slope { slope <> 0 };
      first - D -> (first - excess / slope) + (D * D - (S * S - a)) / (2 * root) { root <> 0 };
      error -> (second - top / slope) - ((first - D) * (first + D) + (S * S - a)) / (2 * root)
        { root <> 0 };
      $ a in 8;
    ]],
  })
end

---@param lane gappa.Lane
return function(lane)
  if not lane.is_fused then
    claim_remainder(lane)
  end
  claim_pair_sqrt(lane)
  claim_sqrt_rest(lane)
end
