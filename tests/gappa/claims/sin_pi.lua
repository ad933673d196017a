-- sin_pi and pair_sin_pi, and their reduction. A thousandth of each bound is left for underflow.
local arb = require("arb")
local contracts = require("contracts")
local pair_calls = require("pair_calls")

local RADIUS = 17 / 32

---@param lane gappa.Lane
---@return integer G, where coarse is a multiple of 2^-G
local function grid_bits(lane)
  return (lane.p - lane:constant("HALF_DIGITS")) // 2
end

---@param lane gappa.Lane
---@return string where Gappa splits the range of R: at each power of two, and three times between
local function split_points(lane)
  local points = {}
  for exponent = -grid_bits(lane) - 2, -2 do
    for quarters = 5, 8 do
      points[#points + 1] = ("%db%d"):format(quarters, exponent - 2)
    end
  end
  return table.concat(points, ", ")
end

---@param tail fun(z: userdata): userdata
---@return number a bound on the error of the sine's formula with that tail, over |r|
local function truncation(tail)
  return arb.bound(function(r)
    local z = r * r
    return arb.sin(arb.pi * r) - 4 * r * (0.75 - z + (0.25 - z) * (0.25 - z) * tail(z))
  end, RADIUS, 1)
end

---@param lane gappa.Lane
local function claim_reductions(lane)
  lane:claim({
    of = "fraction",
    with = { limit = 2.0 ^ lane:bound("SIN_PI").limit, radius = RADIUS },
    exact = { "n" },
    calls = { result = contracts.pair("a + b") },
    given = "|a.hi| <= ${limit} /\\ |a.lo| <= ${limit * u / 2}",
    show = [[
      @FIX(n, 0) /\ |result.hi + result.lo| <= ${radius} /\
      (|a.hi| <= 0.25 -> n in [0, 0]) /\ (|a.hi| >= 0.25 -> result:a - (a.hi - n) in [0, 0])
    ]],
    hints = [[
      a.hi - n -> -(`a.hi + rounder` - (a.hi + rounder));
      $ |a.hi| in (0.25, 1);
    ]],
  })
  lane:claim({
    of = "coarse",
    with = { grid = grid_bits(lane) },
    exact = { "result" },
    given = "|r| <= 1",
    show = "@FIX(result, ${-grid}) /\\ |result - r| <= ${2^(-grid - 1)}",
    hints = "result - r -> `r + rounder` - (r + rounder);",
  })
end

---The sine of pi*R, where R = r.hi + r.lo, is R*FACTOR. For an odd n every sign changes.
---@param lane gappa.Lane
---@param case string
---@param own table what the case adds to the claim
local function claim_sine(lane, case, own)
  lane:claim({
    of = "sin_pi",
    case = case,
    step_at_most = 0,
    with = {
      bound = lane:bound("SIN_PI"), radius = RADIUS, tiny = 2.0 ^ (-grid_bits(lane) - 2),
      points = split_points(lane),
      truncation = truncation(lane:polynomial("sin_pi_tail")),
    },
    replace = own.replace,
    ideal = own.ideal,
    exact = {
      "3 * quarter", "coarse * coarse", "3 * quarter - coarse * coarse", "large", "r1 * large",
      "four * r.hi",
    },
    calls = {
      r = contracts.pair("angle"),
      coarse = {
        with = { grid = grid_bits(lane) },
        gives = { result = own.coarse or "fixed<${-grid}, ne>(r)" },
      },
    },
    let = [[
      R = r:value;
      FACTOR = 4 * (3 * quarter - z' + (quarter - z') * (quarter - z') * sin_pi_tail:result')
        + truncation;
      error = (result.hi + result.lo) - R * FACTOR;
    ]],
    given = own.given .. " /\\ |truncation| <= ${truncation}",
    show = "quarter in [0.25, 0.25] /\\ |error / (R * FACTOR)| <= ${0.999 * bound.relative}",
    hints = [[
      r.hi - r1 -> -(r1 - r.hi);
      r.hi - coarse -> -(coarse - r.hi);
      error / (R * FACTOR) -> ((result:b - result:b') / R - truncation) / FACTOR
        { R <> 0, FACTOR <> 0 };
    ]] .. own.hints,
  })
end

---The same on pairs, where each error is relative to R or does not depend on its size.
---@param lane gappa.Lane
local function claim_pair_sine(lane)
  local tail = pair_calls.polynomial(lane, "pair_sin_pi_tail", RADIUS^2 + 1e-6)
  local calls = pair_calls.contracts(lane)
  calls.r = contracts.pair("angle")
  calls.coarse = { gives = { result = "point" } }
  calls.exact_product = contracts.exact_product(0)
  calls.tail = contracts.pair("exact + error")
  lane:claim({
    of = "pair_sin_pi",
    step_at_most = 0,
    with = {
      bound = lane:bound("PAIR_SIN_PI"), radius = RADIUS, grid = grid_bits(lane), tail = tail,
      truncation = truncation(tail.at),
    },
    replace = { four = "4", ["r.hi - coarse"] = "r.hi - coarse", ["four * r.lo"] = "4 * r.lo" },
    exact = {
      "3 * quarter", "coarse * coarse", "3 * quarter - coarse * coarse", "large", "four * r.hi",
    },
    calls = calls,
    let = [[
      R = r:value;
      W = quarter - R * R;
      G = tail:exact - slope * z:error;
      dw = w:error - z:error;
      dcurve = curve:error + square:value * (tail:error + slope * z:error)
        + (square:error + dw * (2 * W + dw)) * G;
      dsmall = dcurve + small:error - gap:error - (R - coarse) * above:error;
      FACTOR = 4 * ((2 * quarter + W) + W * W * G) + truncation;
      changed = 4 * small:value * (1 + change:share);
      lower = large * (r.lo / R);
      error = ((result.hi + result.lo) - R * FACTOR) / R;
    ]],
    given = [[
      R in [1b-2000, ${radius}] /\ @FIX(coarse, ${-grid}) /\ |R - coarse| <= ${2^(-grid - 1) + u} /\
      G in [${tail.least}, ${tail.most}] /\ |slope| <= ${tail.slope} /\
      |tail:error| <= ${tail.error} /\ |truncation| <= ${truncation}
    ]],
    show = "quarter in [0.25, 0.25] /\\ |error / FACTOR| <= ${0.999 * bound.relative}",
    hints = [[
      coarse -> R - (R - coarse);
      below:a + below:b -> R - coarse;
      tail:exact -> G + slope * z:error;
      r.lo / R -> -((r.hi - R) / R) { R <> 0 };
      error -> 4 * dsmall - truncation + 4 * small:value * change:share
        + rest:first * changed + rest:second * lower + result:first * (large - lower)
        + result:second * (changed * (1 + rest:first) + lower * (1 + rest:second)) { R <> 0 };
      $ R in (0.1, 0.2, 0.3, 0.4, 0.45, 0.5);
    ]],
  })
end

---@param lane gappa.Lane
return function(lane)
  claim_reductions(lane)
  claim_pair_sine(lane)
  claim_sine(lane, "away from a zero", {
    replace = { four = "4" },
    ideal = { z = "R * R", ["r.hi + coarse"] = "R + coarse", ["four * r.hi"] = "4 * R" },
    given = "R in [${tiny}, ${radius}]",
    hints = [[
      z - z' -> (z - r.hi * r.hi) + (r.hi - R) * (r.hi + R);
      $ R in (${points});
    ]],
  })
  -- Here R is scaled into [1, 2]. The three values that stand for its square do not scale with it,
  -- so each is an unknown within a few u of that.
  claim_sine(lane, "next to a zero", {
    replace = {
      four = "4", z = "square + z_error", w = "rnd(w' + w_error)", gap = "square + gap_error",
    },
    ideal = { z = "square", w = "quarter - square", gap = "square", ["four * r.hi"] = "4 * R" },
    coarse = "0",
    given = [[
      R in [1, 2] /\ square in [0, ${tiny^2}] /\ |z_error| <= ${4 * u * tiny^2} /\
      |w_error| <= ${4 * u * tiny^2} /\ |gap_error| <= ${4 * u * tiny^2}
    ]],
    hints = [[
      z - z' -> z_error;
      gap - gap' -> gap_error;
      w - w' -> (w - (w' + w_error)) + w_error;
      $ R in 8;
    ]],
  })
end
