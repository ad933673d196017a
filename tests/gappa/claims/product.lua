-- pair_mul, reciprocal and pair_inverse. Rounding is an odd function, so a.hi*b.hi and a are taken
-- positive.
local contracts = require("contracts")

---The error depends on the operands only through P = a.hi*b.hi. Where |P| >= 4*step/u^2 it is
---scaled into [1, 2], and its underflows must fit into the relative bound.
---@param lane gappa.Lane
local function claim_pair_mul(lane)
  local u, step, bound = lane.u, lane.step, lane:bound("PAIR_MUL")
  local tiny, large = step / (8 * u * u), 4 * step / (u * u)
  for _, case in ipairs({
    { name = "tiny", from = 0, to = tiny, sum = contracts.fast_sum_on_grid(lane.step_exponent) },
    { name = "small", from = tiny, to = large },
    { name = "large", from = 1, to = 2, step = step / large },
  }) do
    local underflow = lane:assumed("EXACT_PRODUCT").absolute / step * (case.step or step)
    lane:claim({
      of = "pair_mul",
      case = case.name,
      step_at_most = case.step,
      with = {
        case = case, relative = bound.relative, absolute = case.step and 0 or bound.absolute,
      },
      replace = { ["a.lo"] = "a.hi * alpha", ["b.lo"] = "b.hi * beta" },
      calls = { top = contracts.exact_product(underflow), result = case.sum },
      let = [[
        P = a.hi * b.hi;
        exact = (a.hi + a.lo) * (b.hi + b.lo);
        cross = `a.hi * b.lo + a.lo * b.hi`;
        error = (result.hi + result.lo) - exact;
        share = error / (${relative} * |exact| + ${absolute});
      ]],
      given = "P in [${case.from}, ${case.to}] /\\ |alpha| <= ${u} /\\ |beta| <= ${u}"
        .. (case.step and "" or " /\\ @FIX(top.lo, ${step_exponent})"),
      show = "|share| <= 1",
      hints = [[
        a.hi * b.lo -> P * beta;
        a.lo * b.hi -> P * alpha;
        exact -> P * ((1 + alpha) * (1 + beta));
        error -> (result:b - (top.lo + cross)) + (cross - (a.hi * b.lo + a.lo * b.hi))
          + top:error - P * (alpha * beta);
        |share| $ P;
      ]],
    })
  end
end

---Only the last product can underflow, which the absolute part of the bound is for.
---@param lane gappa.Lane
---@param is_fused boolean whether that product is fused into its sum with 0
local function claim_reciprocal(lane, is_fused)
  local product = "((1 - one.hi) - one.lo) * hi"
  lane:claim({
    of = "reciprocal",
    case = is_fused and "fused" or "separate",
    step_at_most = 0,
    with = { bound = lane:bound("RECIPROCAL") },
    calls = { one = contracts.exact_product(0) },
    exact = { "1 - one.hi", "(1 - one.hi) - one.lo", not is_fused and product .. " + 0" or nil },
    fused = { [product] = is_fused },
    let = [[
      e = `(1 - one.hi) - one.lo`;
      product = `((1 - one.hi) - one.lo) * hi`;
      error = ((result.hi + result.lo) - 1 / a) * a;
    ]],
    given = "a in [1, ${2 - 2 * u}]",
    show = [[
      |error| <= ${bound.relative} /\ ${step} / 2 <= ${bound.absolute} /\
      rnd(result.lo) - result.lo in [0, 0]
    ]],
    hints = [[
      hi * a -> 1 + (hi - 1 / a) * a { a <> 0 };
      e -> 1 - hi * a;
      e -> -(hi - 1 / a) * a { a <> 0 };
      e * hi -> -(hi - 1 / a) * (hi * a) { a <> 0 };
      product + 0 -> product;
      result.lo - e * hi -> (result.lo - (product + 0)) + (product - e * hi);
      error -> (result.lo - e * hi) * a - e * e { a <> 0 };
    ]],
  })
end

---Short of underflow. The prover has no use for this bound, so it is read from the code's comment.
---@param lane gappa.Lane
local function claim_inverse(lane)
  local units = tonumber(lane:source("pair_inverse"):match("within (%d+)%*u^2"))
  lane:claim({
    of = "pair_inverse",
    step_at_most = 0,
    with = { units = units },
    calls = {
      first = {
        with = lane:assumed("RECIPROCAL"),
        gives = { hi = "rnd(1 / a)", lo = "(1 + error) / a - result.hi" },
        given = "|error| <= ${relative}",
      },
      result = contracts.pair("(a.hi + a.lo) * (b.hi + b.lo) * (1 + error)", {
        with = lane:assumed("PAIR_MUL"),
        given = "|error| <= ${relative}",
        show = "|b.lo / b.hi| <= ${u}",
      }),
    },
    let = [[
      ratio = a.lo / a.hi;
      slip = result:b.lo + ratio;
      second = slip * (1 + ratio) - ratio * ratio;
      error = (result.hi + result.lo) * (a.hi + a.lo) - 1;
    ]],
    given = "a.hi in [1, 2] /\\ |a.lo| <= ${u}",
    show = "|error| <= ${units * u * u}",
    hints = [[
      slip -> (result:b.lo - `-a.lo` * first.hi) - a.lo * (first.hi - 1 / a.hi) { a.hi <> 0 };
      error -> (1 + first:error) * (1 + result:error) * (1 + second) - 1 { a.hi <> 0 };
    ]],
  })
end

---@param lane gappa.Lane
return function(lane)
  claim_pair_mul(lane)
  claim_reciprocal(lane, true)
  claim_reciprocal(lane, false)
  claim_inverse(lane)
end
