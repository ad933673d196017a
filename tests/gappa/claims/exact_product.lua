-- exact_product. Each operand is an integer below 2^p times its ulp, and g is the product of the
-- two ulps. The product is scaled so that the least positive value is 1, or g is if that is larger.
local contracts = require("contracts")

---@param lane gappa.Lane
---@param steps number
local function claim_fused(lane, steps)
  for _, is_exact in ipairs({ true, false }) do
    lane:claim({
      of = "exact_product",
      case = is_exact and "exact" or "underflowing",
      step = 0,
      with = { steps = is_exact and 0 or steps, k = is_exact and 0 or 1 },
      replace = { a = "A", b = "B" },
      given = "|A| <= ${2 ^ p - 1} /\\ |B| <= ${(2 ^ p - 1) / 2 ^ k}"
        .. (is_exact and " /\\ @FIX(A, 0) /\\ @FIX(B, 0)" or ""),
      show = "|(result.hi + result.lo) - a * b| <= ${steps}",
      hints = [[
        a * b + -hi -> -(hi - (a * b + 0));
        (result.hi + result.lo) - a * b -> result.lo - (a * b + -hi);
      ]],
    })
  end
end

---@param lane gappa.Lane
---@param t integer the bits that high_half clears
local function claim_halves(lane, t)
  lane:claim({
    of = "exact_product",
    case = "the halves",
    step = 0,
    with = { t = t },
    calls = { high_half = { gives = { result = ("fixed<%d, na>(a)"):format(t) } } },
    exact = { "a2", "b2" },
    given = "|a| <= ${2 ^ p - 1} /\\ |b| <= ${2 ^ p - 1}",
    show = [[
      a1 + a2 - a in [0, 0] /\ @FIX(a1, ${t}) /\ |a1| <= ${2 ^ p} /\ |a2| <= ${2 ^ (t - 1)} /\
      b1 + b2 - b in [0, 0] /\ @FIX(b1, ${t}) /\ |b1| <= ${2 ^ p} /\ |b2| <= ${2 ^ (t - 1)}
    ]],
    hints = "a1 + a2 - a -> 0; b1 + b2 - b -> 0;",
  })
end

---@param lane gappa.Lane
---@param with { t: integer, k: integer } g is 2^-k, or less
---@param claim table what is particular to that range of g
local function claim_split(lane, with, claim)
  claim.of, claim.step, claim.with = "exact_product", 0, with
  claim.replace = { a1 = "A1", a2 = "A2", b1 = "B1", b2 = "B2" }
  claim.let = [[
    cross = `a1 * b2 + a2 * b1`;
    error = (result.hi + result.lo) - (a1 + a2) * (b1 + b2);
    cross_error = cross - (a1 * b2 + a2 * b1);
    top_error = (top.hi + top.lo) - (a1 * b1 + cross);
    last_error = result:b - (top.lo + a2 * b2);
  ]]
  claim.given = [[
    @FLT(a1, ${p - t}) /\ @FIX(a1, ${t}) /\ |a1| <= ${2 ^ p} /\
    @FIX(a2, 0) /\ |a2| <= ${2 ^ (t - 1)} /\
    @FLT(b1, ${p - t}) /\ |b1| <= ${2 ^ (p - k)} /\ |b2| <= ${2 ^ (t - 1 - k)}
  ]] .. (claim.given or "")
  claim.hints = "error -> top_error + cross_error + last_error;" .. claim.hints
  lane:claim(claim)
end

---Only a2*b2 can underflow, if g >= 2^-t.
---@param lane gappa.Lane
---@param t integer
---@param steps number
local function claim_large_grid(lane, t, steps)
  for k = 0, t do
    claim_split(lane, { t = t, k = k, steps = k == 0 and 0 or steps }, {
      case = ("g = 2^-%d"):format(k),
      threshold = k == 0 and 0 or nil,
      exact = { "a1 * b1", "a1 * b2", "a2 * b1", "a1 * b2 + a2 * b1", k == 0 and "a2 * b2" or nil },
      calls = {
        top = contracts.fast_sum_on_grid(2 * t - k),
        result = contracts.fast_sum_on_grid(t - k),
      },
      given = [[
        /\ @FIX(b1, ${t - k}) /\ @FIX(b2, ${-k})
        /\ |a1 + a2| <= ${2 ^ p - 1} /\ |b1 + b2| <= ${(2 ^ p - 1) / 2 ^ k}
      ]],
      show = "|error| <= ${steps}",
      hints = "top_error -> 0; top:a + top:b -> -(a2 * b2 - (a1 + a2) * (b1 + b2));",
    })
  end
end

---A product that rounds and the sum that it enters err by half a step together. To show that,
---each part of the error is bounded for every way to fuse its own products.
---@param lane gappa.Lane
---@param t integer
---@param steps number
local function claim_small_grid(lane, t, steps)
  local ways = {}
  for _, first in ipairs({ false, true }) do
    table.insert(ways, { "|top_error| <= ${steps / 4}", { ["a1 * b1 @2"] = first } })
    table.insert(ways, { "|last_error| <= ${steps / 4}", { ["a2 * b2"] = first } })
    for _, second in ipairs({ false, true }) do
      table.insert(ways,
        { "|cross_error| <= ${steps / 2}", { ["a1 * b2"] = first, ["a2 * b1"] = second } })
    end
  end
  table.insert(ways, { "error - (top_error + cross_error + last_error) in [0, 0]", {} })

  for i, way in ipairs(ways) do
    local show, fused = table.unpack(way)
    local hints = "error - (top_error + cross_error + last_error) -> 0;"
    claim_split(lane, { t = t, k = t + 1, steps = steps }, {
      case = ("g from 2^-%d, part %d"):format(2 * t, i),
      fused = fused["a1 * b1 @2"] == nil and fused or nil,
      exact = { "a1 * b1" },
      calls = { fast_sum = contracts.fast_sum_on_grid(0) },
      given = "/\\ @FIX(b1, ${-t})",
      show = show,
      hints = hints .. "top_error -> 0;",
    })
    claim_split(lane, { t = t, k = 2 * t + 1, steps = steps }, {
      case = ("any smaller g, part %d"):format(i),
      fused = fused,
      calls = { top = "follow", result = contracts.fast_sum_on_grid(0) },
      show = show,
      hints = hints .. [[
        top_error -> (top.lo - (cross - `top: hi - a`))
          - (`top: hi - a` - (top.hi - `a1 * b1 @2`)) + (`a1 * b1 @2` - a1 * b1);
      ]],
    })
  end
end

---@param lane gappa.Lane
return function(lane)
  local steps = lane:bound("EXACT_PRODUCT").absolute / lane.step
  if lane.is_fused then
    claim_fused(lane, steps)
  else
    local t = lane.p - lane:constant("HALF_DIGITS")
    claim_halves(lane, t)
    claim_large_grid(lane, t, steps)
    claim_small_grid(lane, t, steps)
  end
end
