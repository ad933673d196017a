-- pair_expm1, and the exponential and the logarithm that call it. A thousandth of each bound is
-- left for underflow.
local arb = require("arb")
local budgets = require("budgets")
local contracts = require("contracts")
local pair_calls = require("pair_calls")

local RADIUS = 0.3467

-- In units of u^2: the absolute error of pair_expm1, and the relative error of offset.
local EXPM1_ERROR, OFFSET_ERROR = 3.4, 1.7

---@param lane gappa.Lane
---@return gappa.Contract in which `exact` is exp(r) - 1
local function expm1(lane)
  return contracts.pair("exact + error", {
    with = { most = EXPM1_ERROR * lane.u^2, radius = RADIUS },
    given = "|error| <= ${most}",
    show = "|r.hi + r.lo| <= ${radius}",
  })
end

---@param lane gappa.Lane
---@return gappa.Contract
local function offset(lane)
  return contracts.pair("(a + B) * (1 + share)", {
    with = { most = OFFSET_ERROR * lane.u^2 },
    let = "B = b.hi + b.lo;",
    given = "|share| <= ${most}",
    show = "a in [0, 0] \\/ |B / a| <= 0.52",
  })
end

---@param lane gappa.Lane
local function claim_offset(lane)
  lane:claim({
    of = "offset",
    step_at_most = 0,
    with = { bound = OFFSET_ERROR * lane.u^2 },
    replace = { ["b.hi"] = "rnd(B)", ["b.lo"] = "-(b.hi - B)" },
    let = "error = (result.hi + result.lo) - (a + B);",
    given = "a in [1, 2] /\\ B / a in [-0.52, 0.52]",
    show = "|error / (a + B)| <= ${bound}",
    hints = [[
      B -> B / a * a { a <> 0 };
      error -> result:b - (top.lo + b.lo);
      $ a in (1.1, 1.3, 1.5, 1.7, 1.9), B in (-0.9, -0.7, -0.5, -0.25, 0);
    ]],
  })
end

---@param lane gappa.Lane
---@return number a bound on what the three parts of log(2) leave out
local function ln2_rest(lane)
  return arb.bound(arb.log(2) - lane:constant("LN2_HI") - lane:constant("LN2_LO")
    - lane:constant("LN2_REST"))
end

---@param lane gappa.Lane
local function claim_expm1(lane)
  local tail = pair_calls.polynomial(lane, "pair_exp_tail", RADIUS)
  local calls = pair_calls.contracts(lane)
  lane:claim({
    of = "pair_expm1",
    step_at_most = 0,
    with = {
      radius = RADIUS, tail = tail, bound = EXPM1_ERROR * lane.u^2,
      truncation = arb.bound(function(r)
        return arb.exp(r) - (1 + r + r * r * tail.at(r))
      end, RADIUS),
    },
    calls = {
      pair_add = calls.pair_add, pair_mul = calls.pair_mul, tail = contracts.pair("exact + error"),
    },
    let = [[
      R = r.hi + r.lo;
      error = (result.hi + result.lo) - (R + R * R * tail:exact + truncation);
    ]],
    given = [[
      |R| <= ${radius} /\ tail:exact in [${tail.least}, ${tail.most}] /\
      |tail:error| <= ${tail.error} /\ |truncation| <= ${truncation}
    ]],
    show = "|error| <= ${bound}",
    hints = [[
      error -> result:error + curve:error + square:error * tail:value + R * R * tail:error
        - truncation;
    ]],
  })
end

---a = R + n*log(2), and r is about R.
---@param lane gappa.Lane
---@param is_small boolean
---@param reduction number
local function claim_reduction(lane, is_small, reduction)
  local calls = pair_calls.contracts(lane)
  lane:claim({
    of = "pair_exp",
    case = is_small and "no reduction" or "the reduction",
    step_at_most = 0,
    with = {
      limit = 0.7 * lane:bound("PAIR_EXP").limit, is_small = is_small, radius = RADIUS,
      reduction = reduction, rest = ln2_rest(lane),
    },
    replace = { n = is_small and "0" or nil },
    exact = { "(a.hi * log2_e + rounder) - rounder", "n * ln2_hi", "a.hi - n * ln2_hi" },
    calls = { pair_sub = calls.pair_sub, pair_mul = calls.pair_mul, pair_expm1 = expm1(lane) },
    let = [[
      LN2 = (ln2_hi + (LN2_LO + LN2_REST)) + rest;
      R = (a.hi + a.lo) - n * LN2;
      quotient = `a.hi * log2_e`;
    ]],
    given = [[
      |a.hi| in ${is_small and "[0, 0.34]" or "[0.34, ${limit}]"} /\
      |a.lo| <= ${limit * u} /\ |rest| <= ${rest}
    ]],
    show = [[
      `(a.hi * log2_e + rounder) - rounder` - n in [0, 0] /\ int<ne>(n) - n in [0, 0] /\
      |r:value| <= ${radius} /\ |r:value - R| <= ${reduction}
    ]],
    hints = "r:value - R -> r:error - ln2_rest:result:error + n * rest;"
      .. (is_small and "reduced:a -> a.hi;" or [[
      n - quotient -> `a.hi * log2_e + rounder` - (quotient + rounder);
      n ~ quotient;
      reduced:a -> a.hi * (1 - log2_e * ln2_hi) - (n - a.hi * log2_e) * ln2_hi;
      r:value -> a.hi * (1 - log2_e * LN2) + a.lo - (n - a.hi * log2_e) * LN2 + (r:value - R);
    ]]),
  })
end

---With d = r - R, exp(r) is exp(R)*(1 + d + at most d^2).
---@param lane gappa.Lane
local function claim_exp(lane)
  local reduction = 1.42 * lane.u^2
  claim_reduction(lane, true, reduction)
  claim_reduction(lane, false, reduction)
  lane:claim({
    of = "pair_exp",
    case = "the sum",
    step_at_most = 0,
    with = { bound = lane:bound("PAIR_EXP"), radius = RADIUS, reduction = reduction },
    calls = { r = contracts.pair("reduced"), pair_expm1 = expm1(lane), offset = offset(lane) },
    let = [[
      Q = pair_expm1:exact;
      drift = d + d * d * curvature;
      own = (e.hi + e.lo) - (1 + Q);
      error = own / (1 + Q) * (1 + drift) + drift;
    ]],
    given = [[
      |r:value| <= ${radius} /\ Q in [-0.293, 0.4145] /\ |d| <= ${reduction} /\ curvature in [0, 1]
    ]],
    show = "|error| <= ${0.999 * bound.relative}",
    hints = [[
      own / (1 + Q) -> e:share + (1 + e:share) * pair_expm1:error / (1 + Q) { 1 + Q <> 0 };
    ]],
  })
end

---As for pair_exp, but b.hi goes up to the limit on exponents. b = R + n*log(2), and r is about R.
---@param lane gappa.Lane
---@param is_small boolean
---@param reduction number
local function claim_full_reduction(lane, is_small, reduction)
  local calls = pair_calls.contracts(lane)
  lane:claim({
    of = "full_times_exp",
    case = is_small and "no reduction" or "the reduction",
    step_at_most = 0,
    with = {
      limit = lane:constant("EXPONENT_LIMIT"), is_small = is_small, reduction = reduction,
      rest = ln2_rest(lane),
    },
    replace = { b_hi = "b.hi", n = is_small and "0" or nil },
    exact = { "(b_hi * log2_e + rounder) - rounder", "n * ln2_hi", "b_hi - n * ln2_hi" },
    calls = { pair_sub = calls.pair_sub, pair_mul = calls.pair_mul, e = contracts.pair("exact") },
    let = [[
      LN2 = (ln2_hi + (LN2_LO + LN2_REST)) + rest;
      R = (b.hi + b.lo) - n * LN2;
      quotient = `b_hi * log2_e`;
    ]],
    given = [[
      |b.hi| in ${is_small and "[0, 0.34]" or "[0.34, ${limit}]"} /\
      |b.lo| <= ${limit * u} /\ |rest| <= ${rest}
    ]],
    show = [[
      `(b_hi * log2_e + rounder) - rounder` - n in [0, 0] /\ int<ne>(n) - n in [0, 0] /\
      |r:value| <= 0.35 /\ |r:value - R| <= ${reduction}
    ]],
    hints = "r:value - R -> r:error - ln2_rest:result:error + n * rest;"
      .. (is_small and "reduced:a -> b.hi;" or [[
      n - quotient -> `b_hi * log2_e + rounder` - (quotient + rounder);
      n ~ quotient;
      reduced:a -> b.hi * (1 - log2_e * ln2_hi) - (n - b.hi * log2_e) * ln2_hi;
      r:value -> b.hi * (1 - log2_e * LN2) + b.lo - (n - b.hi * log2_e) * LN2 + (r:value - R);
    ]]),
  })
end

---With d = r - R, `product` is M*exp(R) times the errors of exp(d), pair_exp and pair_mul.
---@param lane gappa.Lane
local function claim_full_exp(lane)
  local reduction = 4 * lane.u^2
  claim_full_reduction(lane, true, reduction)
  claim_full_reduction(lane, false, reduction)
  lane:claim({
    of = "full_times_exp",
    case = "the product",
    step_at_most = 0,
    with = {
      bound = lane:bound("FULL_EXP"), own = lane:assumed("PAIR_EXP").relative,
      reduction = reduction,
    },
    replace = { ["m.hi"] = "rnd(M)", ["m.lo"] = "-(m.hi - M)" },
    calls = {
      e = contracts.pair("exact * (1 + share)"), pair_mul = pair_calls.contracts(lane).pair_mul,
    },
    let = [[
      drift = d + d * d * curvature;
      error = (product:value - M * e:exact) / (M * e:exact) * (1 + drift) + drift;
    ]],
    given = [[
      |M| in [0.7, 1.42] /\ e:exact in [0.7, 1.42] /\ |e:share| <= ${own} /\
      |d| <= ${reduction} /\ curvature in [0, 1]
    ]],
    show = "|error| <= ${0.999 * bound.relative}",
    hints = [[
      (product:value - M * e:exact) / (M * e:exact) -> e:share + (1 + e:share) * product:share
        { M <> 0, e:exact <> 0 };
    ]],
  })
end

---L is log(M), and guess is L - d. So exp(-guess) is (1 + d + at most d^2)/M.
---@param lane gappa.Lane
---@param is_near_one boolean
local function claim_log(lane, is_near_one)
  local calls, near_one = pair_calls.contracts(lane), budgets.log_near_one
  calls.pair_sub = nil
  calls.pair_expm1 = expm1(lane)
  calls.log_near_one = contracts.pair("exact + error")
  calls.offset = offset(lane)
  lane:claim({
    of = "pair_log",
    case = is_near_one and "near 1" or "with an exponent",
    step_at_most = 0,
    with = {
      bound = lane:bound("PAIR_LOG"), rest = ln2_rest(lane),
      near = 1.001 * near_one.relative * near_one.radius * lane.u,
      exponents = is_near_one and "[0, 0]" or "[1, ${-step_exponent}]",
    },
    replace = {
      ["m.hi"] = "rnd(H)", ["m.lo"] = "M - m.hi", ["m.exponent"] = "K",
    },
    exact = { "m.hi - 1", "m.exponent * ln2_hi" },
    calls = calls,
    let = [[
      L = log_near_one:exact;
      d = L - guess;
      STEP = d + d * d * curvature;
      Q = (1 + STEP) / M - 1;
      Q_error = pair_expm1:exact - Q;
      first = `(m.hi - 1) + change.hi`;
      second = `((m.hi - 1) + change.hi) + m.lo`;
      sum = (M - 1) + change:value;
      LOG = L + m.exponent * ((ln2_hi + (LN2_LO + LN2_REST)) + left_out);
      inner = (m.exponent * ln2_hi + rest:value) - LOG;
      absolute = (result.hi + result.lo) - LOG * (1 + result:share);
    ]],
    given = [[
      H in [0.7071, 1.4143] /\ |m.lo| <= ${u} /\
      M in [0.7071, 1.4143] /\ |L| <= 0.34665 /\ |log_near_one:error| <= ${near} /\
      curvature in [0, 1] /\ Q_error in [0, 0] /\ |K| in ${exponents} /\ @FIX(K, 0) /\
      |left_out| <= ${rest}
    ]],
    show = [[
      pair_expm1:r.hi + guess in [0, 0] /\
      |absolute| <= ${0.999 * bound.absolute} /\ |result:share| <= ${bound.relative}
    ]],
    hints = [[
      d -> -(guess - log_near_one:value) - log_near_one:error;
      pair_expm1:exact -> Q + Q_error { M <> 0 };
      m.hi + m.lo -> M;
      pair_expm1:r.hi + guess -> 0;
      change:P -> (1 + STEP) - M + M * (Q_error + pair_expm1:error) { M <> 0 };
      sum -> STEP + M * (Q_error + pair_expm1:error) + change:error { M <> 0 };
      (m.hi - 1) + change.hi -> sum - m.lo - change.lo;
      first + m.lo -> sum - change.lo + (first - ((m.hi - 1) + change.hi));
      second + change.lo -> sum + (first - ((m.hi - 1) + change.hi)) + (second - (first + m.lo));
      absolute -> inner * (1 + result:share);
      inner -> rest:error + ln2_rest:result:error
        + (step - (second + change.lo)) + (second - (first + m.lo))
        + (first - ((m.hi - 1) + change.hi)) + d * d * curvature
        + M * (Q_error + pair_expm1:error) + change:error - m.exponent * left_out { M <> 0 };
    ]],
  })
end

---@param lane gappa.Lane
return function(lane)
  claim_offset(lane)
  claim_expm1(lane)
  claim_exp(lane)
  claim_full_exp(lane)
  claim_log(lane, true)
  claim_log(lane, false)
end
