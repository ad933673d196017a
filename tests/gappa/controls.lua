-- Changes that make a claim false. Gappa has to reject each.

---@class gappa.Control
---@field name string
---@field claims string the file in claims/
---@field case string? a part of the titles of the claims to try
---@field type "double"|"float"? float unless given
---@field instructions string? scalar unless given
---@field tightening number? a factor on the bounds of runtime_bounds.c
---@field file string? in runtime/, where `from` becomes `to`
---@field from string?
---@field to string?
---@field says string? what Gappa must print, if not that a goal failed

---@type gappa.Control[]
return {
  { name = "half the bound of pair_add", claims = "sum", tightening = 0.5 },
  { name = "half the bound of sin", claims = "trig", tightening = 0.5 },
  { name = "a wrong coefficient", claims = "trig",
    file = "float_series.h", from = "0x1.111112p-7f,   /*", to = "0x1.111312p-7f,   /*" },
  { name = "a constant whose multiples round", claims = "trig",
    file = "float.h", from = "0x1.922p0f", to = "0x1.922002p0f" },
  { name = "a step that no longer fits a hint", claims = "sum", says = "not trivially equal",
    file = "sum.h", from = "fast_sum(sum.hi, sum.lo +", to = "fast_sum(-sum.hi, sum.lo +" },
}
