-- log, which adds k*log(2) to log_near_one, and short_log.
local arb = require("arb")
local budgets = require("budgets")
local contracts = require("contracts")

local HALF_LOG_2 = 0.34658 -- the most that |log(m)| can be

local UNPACK = {
  gives = { hi = "m_hi", lo = "m_lo", exponent = "k" },
  given = "m_hi in [0.707106, 1.414214] /\\ |m_lo| <= ${u} /\\ @FIX(k, 0)",
}

local OPERANDS = "log_m:hi - m.hi in [0, 0] /\\ log_m:lo - m.lo in [0, 0] /\\ "

---With k = 0, the last sum gets the normalised result of log_near_one, and |log(m)| >= 2*|S|.
---@param lane gappa.Lane
local function claim_no_exponent(lane)
  lane:claim({
    of = "log",
    case = "k = 0",
    step_at_most = 0,
    with = { near_one = budgets.log_near_one, bound = lane:bound("LOG"), log = budgets.log },
    replace = { ["m.exponent"] = "0" },
    exact = { "m.exponent * ln2_hi", "m.exponent * ln2_lo", "top:hi", "top:hi - a",
      "top:b - (hi - a)", "log_m.lo + m.exponent * ln2_lo",
      "top.lo + (log_m.lo + m.exponent * ln2_lo)" },
    calls = {
      m = UNPACK,
      log_m = { gives = { hi = "rnd(high)", lo = "rnd(low)" } },
      top = "follow",
      result = contracts.pair("a + b"),
    },
    given = "|log_m:high| <= 1 /\\ |log_m:low| <= 1",
    show = OPERANDS .. [[
      result:a - log_m.hi in [0, 0] /\ result:b - log_m.lo in [0, 0] /\
      ${near_one.relative * u} / 2 <= ${bound.relative} /\
      ${near_one.steps * step} <= ${bound.absolute} /\
      ${near_one.relative} * ${near_one.radius} + ${near_one.steps * step} / ${u} <= ${log.absolute}
    ]],
    hints = [[
      top.hi -> log_m.hi; `top: hi - a` -> log_m.hi; top.lo -> 0;
      `log_m.lo + m.exponent * ln2_lo` -> log_m.lo; result:b -> log_m.lo;
    ]],
  })
end

---The error of log_near_one includes 2 steps for an m.lo that underflows.
---@param lane gappa.Lane
local function claim_exponent(lane)
  lane:claim({
    of = "log",
    case = "any other k",
    with = {
      near_one = budgets.log_near_one, bound = lane:bound("LOG"), log = budgets.log,
      half_log_2 = HALF_LOG_2,
      rest = arb.bound(arb.log(2) - lane:constant("LN2_HI") - lane:constant("LN2_LO")),
    },
    exact = { "m.exponent * ln2_hi" },
    calls = { m = UNPACK, log_m = contracts.pair("LOG_M + error") },
    let = [[
      k = m.exponent;
      low = `log_m.lo + m.exponent * ln2_lo`;
      LOG = k * ((ln2_hi + ln2_lo) + rest) + log_m:LOG_M;
      inherited = ${near_one.relative * u} * ${near_one.radius} + ${(near_one.steps + 2) * step};
      own = (result.hi + result.lo) - LOG - log_m:error;
    ]],
    given = [[
      |k| in [1, ${-step_exponent}] /\ |rest| <= ${rest} /\ |log_m:LOG_M| <= ${half_log_2} /\
      |log_m:error / inherited| <= 1
    ]],
    show = OPERANDS .. [[
      |(own + log_m:error) / LOG| <= ${bound.relative} /\
      |own / LOG| <= ${log.relative[type] * u} /\ |log_m:error| <= ${log.absolute * u}
    ]],
    hints = [[
      own -> (result:b - (top.lo + low)) + (low - (log_m.lo + k * ln2_lo)) - k * rest;
      |own / LOG| $ k;
    ]],
  })
end

---What holds of every row of the table: the most that |m*v - 1|, |row[2]| and its error can be.
---@param lane gappa.Lane
---@return table
local function survey_rows(lane)
  local most = { radius = 0, low = 0, rest = 0 }
  local rows = lane:rows("log_row")
  for i, row in ipairs(rows) do
    local v, high, low = table.unpack(row)
    assert(v * 2 ^ 8 % 1 == 0 and v >= 0.5 and v <= 1, "a row's v is not short")
    assert(high * 2 ^ 16 % 1 == 0 and high >= 0 and high <= 0.7, "a row's log is off the grid")
    most.radius = math.max(most.radius, 1 - v * (1 + (i - 1) / #rows), v * (1 + i / #rows) - 1)
    most.low = math.max(most.low, math.abs(low))
    most.rest = math.max(most.rest, arb.bound(arb.log(v) + high + low))
  end
  return most
end

---With a.hi = m*2^k, R = m*v - 1 and e = a.lo/a.hi, the logarithm of a is
---k*log(2) - log(v) + log(1 + R) + log(1 + e), and log(1 + e) is within e^2 of e.
---@param lane gappa.Lane
local function claim_short_log(lane)
  local rows, tail = survey_rows(lane), lane:polynomial("short_log_tail")
  local with = {
    rows = rows, budget = budgets.short_log, size = 0.0001605, error = 0.0013,
    rest = arb.bound(arb.log(2) - lane:constant("LN2_GRID_HI") - lane:constant("LN2_GRID_LO")),
    truncation = arb.bound(function(r)
      return arb.log(1 + r) - (r + r * r * tail(r))
    end, rows.radius),
  }
  lane:claim({
    of = "short_log",
    case = "the significand",
    with = with,
    replace = { m = "M", ["row[0]"] = "v", ["row[2]"] = "low" },
    ideal = { r = "R" },
    exact = { "m1 * row[0]", "top", "m - m1", "bottom", "r1", "top - r1", "r2" },
    let = [[
      R = M * v - 1;
      e = a.lo / a.hi;
      LOG = (((low + r2) + e) + tail') + (truncation + row_rest + e * e * e_rest);
    ]],
    given = [[
      M in [1, 2] /\ @FIX(M, ${1 - p}) /\ v in [0.5, 1] /\ @FIX(v, -8) /\ |R| <= ${rows.radius} /\
      |low| <= ${rows.low} /\ |row_rest| <= ${rows.rest} /\ |e| <= ${u} /\ |e_rest| <= 1 /\
      a.hi <> 0 /\ |truncation| <= ${truncation}
    ]],
    show = [[
      (r1 + r2) - R in [0, 0] /\ @FIX(r1, -16) /\ |r1| <= 0.02 /\
      |`small + tail`| <= ${size} /\ |`small + tail` - LOG| <= ${error * u}
    ]],
    hints = [[
      top + bottom -> R;
      top -> -(bottom - R);
      r1 - r -> 1 * (`r + rounder` - (r + rounder));
      r1 -> 1 * (r + (r1 - r));
      top - r1 -> -((r1 - r) + (r - (top + bottom)) + bottom);
      r2 -> -((r1 - r) + (r - (top + bottom)));
      (r1 + r2) - R -> 0;
      `small + tail` - LOG -> (`small + tail` - (((low + r2) + e) + tail'))
        - (truncation + row_rest + e * e * e_rest) { a.hi <> 0 };
    ]],
  })
  lane:claim({
    of = "short_log",
    case = "the exponent",
    with = with,
    replace = { k = "K", ["row[1]"] = "high", r1 = "R1", ["small + tail"] = "near" },
    exact = { "k * ln2_hi", "k * ln2_hi + row[1]", "(k * ln2_hi + row[1]) + r1" },
    let = [[
      LOG = K * ((ln2_hi + ln2_lo) + rest) + high + R1 + (near - near_error);
      error = (result.hi + result.lo) - LOG;
      share = error / (${budget.error[1] * u} + ${budget.error[2] * u} * |K|);
    ]],
    given = [[
      |K| <= ${-step_exponent} /\ @FIX(K, 0) /\ high in [0, 0.7] /\ @FIX(high, -16) /\
      |R1| <= 0.02 /\ @FIX(R1, -16) /\ |near| <= ${size} /\ |near_error| <= ${error * u} /\
      |rest| <= ${rest}
    ]],
    show = [[
      @FIX(result.hi, -16) /\ |result.hi| <= 1023 /\ |share| <= 1 /\
      |result.lo - K * ln2_lo| <= ${budget.size[1]} /\ |ln2_lo| <= ${budget.size[2]}
    ]],
    hints = [[
      error -> (result.lo - (`small + tail` + k * ln2_lo)) + near_error - K * rest;
      result.lo - K * ln2_lo -> (result.lo - (`small + tail` + k * ln2_lo)) + near;
      |share| $ K;
    ]],
  })
end

---@param lane gappa.Lane
return function(lane)
  claim_no_exponent(lane)
  claim_exponent(lane)
  if lane.sources.short_log then
    claim_short_log(lane)
  end
end
