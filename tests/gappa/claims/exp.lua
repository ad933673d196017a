-- times_exp, by series and by table, up to the last rounding of `product`. Its factor is
-- m.hi + m.lo, which is scaled to about 1.
local arb = require("arb")
local budgets = require("budgets").times_exp
local contracts = require("contracts")

local SERIES_RADIUS, SERIES_LO = 0.3467, 0.000505
local TABLE_RADIUS = 0.0109

-- The part of each budget that reducing b takes, in units of u.
local SERIES_REDUCTION, TABLE_REDUCTION = 0.002, 0.026

---@param lane gappa.Lane
---@param budget number
---@param reduction number
---@return number the error that is left for the steps after the reduction
local function allowed(lane, budget, reduction)
  return 0.9999 * (math.min(budget * lane.u, lane:bound("EXP").relative) - reduction * lane.u)
end

---b = R + n*log(2), and the operands of exp_near_zero add up to about R.
---@param lane gappa.Lane
local function claim_series_reduction(lane)
  for _, is_small in ipairs({ true, false }) do
    lane:claim({
      of = "times_exp",
      case = is_small and "no reduction" or "the reduction",
      step_at_most = is_small and 0 or nil,
      with = {
        limit = lane:constant("EXPONENT_LIMIT"), is_small = is_small,
        limit_power = 2 ^ math.floor(math.log(lane:constant("EXPONENT_LIMIT"), 2)),
        radius = SERIES_RADIUS, lo = SERIES_LO, reduction = SERIES_REDUCTION * lane.u,
        rest = arb.bound(arb.log(2) - lane:constant("LN2_HI") - lane:constant("LN2_LO")),
      },
      replace = { b_hi = "b.hi", n = is_small and "0" or nil },
      exact = { "(b_hi * log2_e + rounder) - rounder", "n * ln2_hi", "reduced" },
      let = [[
        R = (b.hi + b.lo) - n * ((ln2_hi + ln2_lo) + rest);
        quotient = `b_hi * log2_e`;
        error = (e:hi + e:lo) - R;
      ]],
      given = [[
        |b.hi| in ${is_small and "[0, 0.34]" or "[0.34, ${limit}]"} /\
        |b.lo| <= ${limit_power * u} /\ |rest| <= ${rest}
      ]],
      show = [[
        `(b_hi * log2_e + rounder) - rounder` - n in [0, 0] /\ int<ne>(n) - n in [0, 0] /\
        |e:hi + e:lo| <= ${radius} /\ |e:lo| <= ${lo} /\ |error| <= ${reduction}
      ]],
      hints = "error -> (e:lo - (b.lo - n * ln2_lo)) + n * rest;"
        .. (is_small and "reduced -> b.hi;" or [[
        n - quotient -> `b_hi * log2_e + rounder` - (quotient + rounder);
        n ~ quotient;
        reduced -> b.hi * (1 - log2_e * ln2_hi) - (n - b.hi * log2_e) * ln2_hi;
        e:hi + e:lo -> b.hi * (1 - log2_e * (ln2_hi + ln2_lo)) + b.lo
          - (n - b.hi * log2_e) * (ln2_hi + ln2_lo) + (e:lo - (b.lo - n * ln2_lo));
      ]]),
    })
  end
end

---@param lane gappa.Lane
local function claim_series(lane)
  local tail = lane:polynomial("exp_tail")
  lane:claim({
    of = "times_exp",
    case = "the series",
    with = {
      radius = SERIES_RADIUS, lo = SERIES_LO, grid = lane:constant("GRID_BITS"),
      bound = allowed(lane, budgets.series, SERIES_REDUCTION),
      truncation = arb.bound(function(r)
        return arb.exp(r) - (1 + r + r * r / 2 + r * r * r * tail(r))
      end, SERIES_RADIUS),
    },
    replace = {
      reduced = "R - small", ["b.lo - n * ln2_lo"] = "small",
      ["m.hi"] = "M", ["m.lo"] = "M * relative_lo",
    },
    ideal = { ["e:r1"] = "e:r1" },
    exact = { "e:r1", "e:1 + r1", "e:r1 * r1", "e:r1 * r1 / 2", "e:(1 + r1) + r1 * r1 / 2" },
    calls = { top = contracts.exact_product(lane:assumed("EXACT_PRODUCT").absolute) },
    let = [[
      EXP = (1 + R + R * R / 2 + e:tail') + truncation;
      low = `(top.lo + m.lo * e.hi) + m.hi * e.lo`;
      E = (e.hi + e.lo) - EXP;
      error = ((top.hi + low) - (m.hi + m.lo) * EXP) / ((m.hi + m.lo) * EXP);
    ]],
    given = [[
      |R| <= ${radius} /\ |small| <= ${lo} /\ M in [0.7071, 1.4143] /\ |relative_lo| <= ${u} /\
      |truncation| <= ${truncation}
    ]],
    show = "|error| <= ${bound}",
    hints = [[
      reduced + small -> R;
      e:r1 - e:r -> `e: r + rounder` - (e:r + e:rounder);
      e:r1 -> e:r + (e:r1 - e:r);
      reduced - e:r1 -> -(e:r1 - e:r) - (e:r - (reduced + small)) - small;
      e:r2' -> -(e:r1 - e:r) - (e:r - (reduced + small));
      E -> (e.hi - e.hi') + (e.lo - e.lo') - truncation;
      error -> ((low - ((top.lo + m.lo * e.hi) + m.hi * e.lo) + top:error) / (m.hi + m.lo)
        - relative_lo / (1 + relative_lo) * e.lo + E) / EXP
        { m.hi + m.lo <> 0, EXP <> 0, 1 + relative_lo <> 0 };
      $ R in (-0.33, -0.3, -0.25, 0, 0.25), M in (0.8, 1, 1.2);
    ]],
  })
end

---b = R + n*log(2)/32, and r is about R. A power passes a b.lo that is far above an ulp.
---@param lane gappa.Lane
local function claim_table_reduction(lane)
  for _, is_small in ipairs({ true, false }) do
    lane:claim({
      of = "times_exp",
      case = is_small and "a short reduction" or "a long reduction",
      with = {
        limit = lane:constant("EXPONENT_LIMIT"), is_small = is_small, radius = TABLE_RADIUS,
        budgets = budgets, reduction = TABLE_REDUCTION * lane.u,
        rest = arb.bound(arb.log(2) / 32 - lane:constant("STEP_HI") - lane:constant("STEP_MID")
          - lane:constant("STEP_LO")),
      },
      replace = { b_hi = "b.hi" },
      exact = { "steps_in_one", "n", "n * step_hi", "n * step_mid" },
      let = [[
        STEP = ((step_hi + step_mid) + step_lo) + rest;
        R = (b.hi + b.lo) - n * STEP;
        quotient = `(b_hi + b.lo) * steps_in_one`;
        first = `b_hi - n * step_hi`;
        second = `(b_hi - n * step_hi) - n * step_mid`;
        third = `b.lo - n * step_lo`;
        share = (r - R) / (${reduction} + ${budgets.per_lo * u} * |b.lo|);
      ]],
      given = [[
        |b.hi| in ${is_small and "[0, 1]" or "[1, ${limit}]"} /\
        |b.lo| <= ${budgets.long_lo} /\ |rest| <= ${rest}
      ]],
      show = [[
        @FIX(n, 0) /\ |R| <= ${radius} /\ |share| <= 1 /\
        (|b.lo| <= ${budgets.short_lo} -> |r - R| <= ${reduction})
      ]],
      hints = [[
        n - quotient -> rounded - (quotient + rounder);
        n ~ quotient;
        R -> (b.hi + b.lo) * (1 - steps_in_one * STEP)
          - (n - (b_hi + b.lo) * steps_in_one) * STEP;
        b_hi - n * step_hi -> R - b.lo + n * (step_mid + step_lo + rest);
        first - n * step_mid -> R - b.lo + n * (step_lo + rest) + (first - (b_hi - n * step_hi));
        second + third - R -> (first - (b_hi - n * step_hi)) + (second - (first - n * step_mid))
          + (third - (b.lo - n * step_lo)) + n * rest;
        second + third -> R + (second + third - R);
        r - R -> (r - (second + third)) + (second + third - R);
        $ |b.lo| in (0.001, ${budgets.short_lo}, 0.0044, 0.0078, 0.0156,
          0.02, 0.031, 0.05, 0.062, 0.11, 0.124);
      ]],
    })
  end
end

---The row is that of any power T of 2^(1/32); constants_test.c checks that each is like this.
---@param lane gappa.Lane
local function claim_table(lane)
  local tail, half = lane:polynomial("short_exp_tail"), lane:constant("HALF_DIGITS")
  lane:claim({
    of = "times_exp",
    case = "the table",
    with = {
      radius = TABLE_RADIUS, half = half, bound = allowed(lane, budgets.table, TABLE_REDUCTION),
      truncation = arb.bound(function(r)
        return arb.exp(r) - (1 + r + r * r * tail(r))
      end, TABLE_RADIUS + 1e-6),
    },
    replace = {
      r = "R", ["m.hi"] = "rnd(M)", ["m.lo"] = "m.hi * relative_lo",
      ["row[0]"] = "fixed<${1 - half}, ne>(T)", ["row[1]"] = "rnd(T - `row[0]`)",
    },
    exact = { "m1 * row[0]" },
    let = [[
      EXP = (1 + p') + truncation;
      A = m.hi + m.lo;
      low = `small + (m.hi * (row[0] + row[1])) * p`;
      row_error = (`row[0]` + `row[1]`) - T;
      error = ((`m1 * row[0]` + low) - A * T * EXP) / (A * T * EXP);
    ]],
    given = [[
      |R| <= ${radius + 1e-6} /\ M in [0.7071, 1.4143] /\ |relative_lo| <= ${u} /\ T in [1, 1.96] /\
      |truncation| <= ${truncation}
    ]],
    show = "|error| <= ${bound}",
    hints = [[
      m.hi - m1 -> -(m1 - m.hi);
      T - `row[0]` -> -(`row[0]` - T);
      row_error -> `row[1]` - (T - `row[0]`);
      error -> ((low - low' - m.lo * `row[1]`) / (A * T) - relative_lo / (1 + relative_lo) * p'
        + row_error / T * (1 + p' / (1 + relative_lo)) - truncation) / EXP
        { A <> 0, T <> 0, EXP <> 0, 1 + relative_lo <> 0 };
      $ M in (0.8, 0.9, 1, 1.2), T in (1.15, 1.3, 1.5, 1.7);
    ]],
  })
end

---@param lane gappa.Lane
return function(lane)
  if lane.is_fused then
    claim_series_reduction(lane)
    claim_series(lane)
  else
    claim_table_reduction(lane)
    claim_table(lane)
  end
end
