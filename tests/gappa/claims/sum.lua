-- pair_add. A sum that underflows is exact, so the operands may be scaled by any power of two.
local contracts = require("contracts")

---@param lane gappa.Lane
return function(lane)
  for _, order in ipairs({ { "a", "b" }, { "b", "a" } }) do
    lane:claim({
      of = "pair_add",
      case = order[1] .. " is the larger",
      step_at_most = 0,
      with = { bound = lane:bound("PAIR_ADD"), large = order[1], small = order[2] },
      calls = { result = contracts.fast_sum_on_grid(-lane.p) },
      let = [[
        error = (result.hi + result.lo) - ((a.hi + a.lo) + (b.hi + b.lo));
        size = |a.hi + a.lo| + |b.hi + b.lo|;
      ]],
      given = [[
        |${large}.hi| in [1, ${2 - 2 * u}] /\ |${large}.lo| <= ${u} /\
        |${small}.hi| <= ${2 - 2 * u} /\ |${small}.lo| <= ${u} /\
        |${small}.hi + ${small}.lo -/ ${small}.hi| <= ${u}
      ]],
      show = "|error / size| <= ${bound.relative}",
      hints = [[
        error -> (result:b - (sum.lo + `a.lo + b.lo`)) + (`a.lo + b.lo` - (a.lo + b.lo));
        ${small}.lo -> (${small}.hi + ${small}.lo) - ${small}.hi;
        $ ${large}.hi in (0), ${small}.hi in (-1.5, -1, -0.5, 0.5, 1, 1.5);
      ]],
    })
  end
end
