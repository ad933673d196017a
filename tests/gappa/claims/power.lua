-- power, which hands y = c*log(b), with some error, to times_exp. Past the range of y that is taken
-- here, the result overflows or vanishes.
local budgets = require("budgets")
local contracts = require("contracts")

local TIMES_EXP = { gives = { result = "value" } }

-- times_exp errs by a relative `inner`, and exp(x) is within x^2 of 1 + x for |x| <= 1.
local LET = [[
  C = c.hi + c.lo;
  y_error = (result:b.hi + result:b.lo) - C * LOG;
  second_order = inner * y_error + (1 + inner) * (y_error * y_error * exp_rest);
  error = inner + y_error + second_order;
]]
local GIVEN = "|gamma| <= ${u} /\\ |exp_rest| <= 1 /\\ "
local SHOW = "result:a.hi - a.hi in [0, 0] /\\ result:a.lo - a.lo in [0, 0] /\\ |y_error| <= 1 /\\ "

---@param lane gappa.Lane
---@return table what the claims share: the bound is base + slope*|c| for |c| <= most
local function linear_bound(lane)
  local bounds = lane:bound("POWER")
  local base, slope = bounds[0], bounds[1] - bounds[0]
  for c, bound in pairs(bounds) do
    assert(base + slope * c <= bound, "the bound of a power is not linear")
  end
  return { base = base, slope = slope, most = #bounds, budgets = budgets }
end

---@param lane gappa.Lane
local function claim_series(lane)
  local with, mul = linear_bound(lane), lane:assumed("PAIR_MUL")
  with.limit = lane:constant("EXPONENT_LIMIT") + 1
  lane:claim({
    of = "power",
    with = with,
    replace = { ["c.lo"] = "c.hi * gamma" },
    calls = {
      log = contracts.pair("LOG * (1 + relative) + absolute", {
        with = budgets.log,
        given = "|relative| <= ${relative[type] * u} /\\ |absolute| <= ${absolute * u}",
      }),
      pair_mul = contracts.pair("(a.hi + a.lo) * (b.hi + b.lo) * (1 + relative) + absolute", {
        with = mul,
        given = "|relative| <= ${relative} /\\ |absolute| <= ${absolute}",
      }),
      result = TIMES_EXP,
    },
    let = "LOG = `log: LOG`;" .. LET .. [[
      growing = log:absolute * (1 + pair_mul:relative);
      fixed_part = C * LOG * (log:relative + pair_mul:relative + log:relative * pair_mul:relative)
        + pair_mul:absolute;
    ]],
    given = GIVEN .. [[
      |C| <= ${most} /\ |C * LOG| <= ${limit} /\ |inner| <= ${budgets.times_exp.series * u}
    ]],
    show = SHOW .. [[
      log:a.hi - b.hi in [0, 0] /\ log:a.lo - b.lo in [0, 0] /\
      |growing| <= ${slope} /\ |error - C * growing| <= ${base}
    ]],
    hints = [[
      y_error -> fixed_part + C * growing;
      error - C * growing -> inner + fixed_part + second_order;
    ]],
  })
end

-- b = m*2^k, with 1 <= m < 2 and the logarithm LOG.
local SHORT_LOG = {
  with = budgets.short_log,
  gives = { hi = "high", lo = "near + k * far" },
  let = "error = near_error + k * far_error; LOG = result.hi + result.lo - error;",
  given = [[
    @FIX(high, -16) /\ |high| <= 1023 /\ |near| <= ${size[1]} /\ |far| <= ${size[2]} /\
    |near_error| <= ${error[1] * u} /\ |far_error| <= ${error[2] * u}
  ]],
}

---As k*log(2) is within log(2) of log(b), c.hi*k is within about |c| of y/log(2).
---@param lane gappa.Lane
---@param is_small boolean whether c is so small that y's low part adds nothing to times_exp's error
local function claim_table(lane, is_small)
  local with, is_split = linear_bound(lane), lane.type == "double"
  -- More than the octaves from the least positive value to the largest.
  with.octaves = lane:constant("BIAS") - lane.step_exponent + 8
  with.is_small = is_small
  lane:claim({
    of = "power",
    case = is_small and "a small c" or "a large c",
    with = with,
    replace = { ["c.lo"] = "c.hi * gamma" },
    exact = is_split and { "top:a1 * b", not is_small and "top:a - a1" or nil } or nil,
    calls = {
      log_b = SHORT_LOG,
      exact_product = not is_split
        and contracts.exact_product(lane:assumed("EXACT_PRODUCT").absolute) or nil,
      result = TIMES_EXP,
    },
    let = "LOG = `log_b: LOG`;" .. LET .. [[
      low = `result: b.lo`;
      first = `top.lo + c.lo * log_b.hi`;
      inner = inner_share * (${budgets.times_exp.table * u}
        + ${is_small and 0 or budgets.times_exp.per_lo * u} * |low|);
      share = error / (${base} + ${slope} * |c.hi| * (1 + gamma));
    ]],
    given = GIVEN .. [[
      |c.hi| in ${is_small and "[0, 5]" or "[5, ${most}]"} /\ |inner_share| <= 1 /\
      c.hi * log_b:k = octaves + c.hi * fraction /\ |octaves| <= ${octaves} /\
      |fraction| <= 1.001 /\ |c.hi * log_b.hi| <= ${0.7 * octaves}
    ]],
    show = SHOW .. [[
      log_b:a.hi - b.hi in [0, 0] /\ log_b:a.lo - b.lo in [0, 0] /\ |share| <= 1 /\
      |low| <= ${is_small and budgets.times_exp.short_lo or budgets.times_exp.long_lo}
    ]],
    hints = [[
      c.lo * log_b.hi -> gamma * (c.hi * log_b.hi);
      c.hi * log_b.lo -> c.hi * log_b:near + (c.hi * log_b:k) * log_b:far;
      y_error -> ((top.hi + top.lo) - c.hi * log_b.hi)
        + (first - (top.lo + c.lo * log_b.hi)) + (low - (first + c.hi * log_b.lo))
        - gamma * (c.hi * log_b.lo)
        + (1 + gamma) * (c.hi * log_b:near_error + (c.hi * log_b:k) * log_b:far_error);
      |share|, |low| $ |c.hi|;
    ]] .. (not is_split and [[
      (top.hi + top.lo) - c.hi * log_b.hi -> top:result:error;
    ]] or [[
      (top.hi + top.lo) - c.hi * log_b.hi -> (top.lo - `top: a - a1` * log_b.hi)
        + (`top: a - a1` - (c.hi - top:a1)) * log_b.hi;
      `top: a - a1` * log_b.hi -> (`top: a - a1` / c.hi) * (c.hi * log_b.hi) { c.hi <> 0 };
    ]]),
  })
end

---@param lane gappa.Lane
return function(lane)
  if lane.sources.short_log then
    claim_table(lane, true)
    claim_table(lane, false)
  else
    claim_series(lane)
  end
end
