-- The sine and cosine. a = R + n*pi/2, and `quadrant` chooses between sin(R) and cos(R).
local arb = require("arb")
local contracts = require("contracts")

local RADIUS = 0.787 -- of r.hi
local REDUCTION = 0.04 -- the error of r, in units of u

---Gappa sees that a.hi - 0 is exact only if the 0 is written out, so n = 0 is a case of its own.
---@param lane gappa.Lane
local function claim_reduction(lane)
  local limit = math.max(lane:assumed("SIN").limit, lane:assumed("COS").limit)
  for _, is_small in ipairs({ true, false }) do
    lane:claim({
      of = "turned_sin",
      case = is_small and "no reduction" or "the reduction",
      with = {
        limit = 2.0 ^ limit, radius = RADIUS, reduction = REDUCTION * lane.u,
        rest = arb.bound(arb.pi / 2 - lane:constant("HALF_PI_HI") - lane:constant("HALF_PI_LO")),
        is_small = is_small,
      },
      replace = { n = is_small and "0" or nil },
      exact = { "rounded - rounder", "n * half_pi_hi", "reduced", "lo" },
      let = [[
        R = (a.hi + a.lo) - n * ((half_pi_hi + half_pi_lo) + rest);
        quotient = `a.hi * two_over_pi`;
      ]],
      given = [[
        |a.hi| in ${is_small and "[0, 0.75]" or "[0.75, ${limit}]"} /\
        |a.hi + a.lo -/ a.hi| <= ${u} /\ |rest| <= ${rest}
      ]],
      show = [[
        `rounded - rounder` - n in [0, 0] /\ int<ne>(n) - n in [0, 0] /\
        |r.hi| <= ${radius} /\ |(r.hi + r.lo) - R| <= ${reduction}
      ]],
      hints = [[
        a.lo -> (a.hi + a.lo) - a.hi;
        lo -> a.lo;
        (r.hi + r.lo) - R -> (r:b - (lo - n * half_pi_lo)) + n * rest;
      ]] .. (is_small and "reduced -> a.hi;" or [[
        n - quotient -> rounded - (quotient + rounder);
        n ~ quotient;
        reduced -> a.hi * (1 - two_over_pi * half_pi_hi) - (n - a.hi * two_over_pi) * half_pi_hi;
        r:a + r:b -> a.hi * (1 - two_over_pi * (half_pi_hi + half_pi_lo)) + a.lo
          - (n - a.hi * two_over_pi) * (half_pi_hi + half_pi_lo)
          + (r:b - (lo - n * half_pi_lo));
      ]]),
    })
  end
end

---With d = R - r.hi, Taylor's theorem gives f(R) = f(r.hi) + d*f'(r.hi) + at most d^2/2.
---@param lane gappa.Lane
local function claim_polynomials(lane)
  local sin_tail, cos_tail = lane:polynomial("sin_tail"), lane:polynomial("cos_tail")
  lane:claim({
    of = "turned_sin",
    case = "the polynomials",
    with = {
      radius = RADIUS, reduction = REDUCTION * lane.u,
      bound = math.min(lane:bound("SIN").absolute, lane:bound("COS").absolute),
      sin_error = arb.bound(function(x)
        return arb.sin(x) - (x + x * x * x * sin_tail(x * x))
      end, RADIUS),
      cos_error = arb.bound(function(x)
        return arb.cos(x) - (1 - x * x / 2 + x * x * x * x * cos_tail(x * x))
      end, RADIUS),
    },
    calls = { r = contracts.pair("sum") },
    let = [[
      d = r.lo + reduction;
      sin_hi = (r.hi + `(r.hi * z) * rt_sin_tail(z)`') + sin_error;
      cos_hi = (1 - (z' / 2 - `(z * z) * rt_cos_tail(z)`')) + cos_error;
      SIN = sin_hi + d * cos_hi + d * d * sin_rest;
      COS = cos_hi - d * sin_hi + d * d * cos_rest;
    ]],
    given = [[
      |r.hi| <= ${radius} /\ |r:sum| <= 1 /\ |reduction| <= ${reduction} /\
      |sin_error| <= ${sin_error} /\ |cos_error| <= ${cos_error} /\
      |sin_rest| <= 0.5 /\ |cos_rest| <= 0.5
    ]],
    show = [[ |sine - SIN| <= ${bound} /\ |cosine - COS| <= ${bound} ]],
    hints = [[
      sine - SIN -> (sine - sine') + r.lo * (1 - cos_hi) - reduction * cos_hi - sin_error
        - d * d * sin_rest;
      cosine - COS -> (cosine - cosine') + r.lo * (sin_hi - r.hi) + reduction * sin_hi - cos_error
        - d * d * cos_rest;
      sin_hi - r.hi -> `(r.hi * z) * rt_sin_tail(z)`' + sin_error;
      $ |r.hi| in (0.25);
    ]],
  })
end

---@param lane gappa.Lane
return function(lane)
  claim_reduction(lane)
  claim_polynomials(lane)
end
