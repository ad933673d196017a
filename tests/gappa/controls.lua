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
  { name = "half the bound of exact_product", claims = "exact_product", case = "smaller",
    tightening = 0.5 },
  { name = "half the bound of pair_mul", claims = "product", case = "pair_mul, large",
    tightening = 0.5 },
  { name = "half the bound of reciprocal", claims = "product", case = "reciprocal",
    tightening = 0.5 },
  { name = "half the bound of log", claims = "log", case = "other k", tightening = 0.5 },
  { name = "half the bound of sin", claims = "trig", case = "polynomials", tightening = 0.5 },
  { name = "3/4 of the bound of power, by table", claims = "power", tightening = 0.75 },
  { name = "3/4 of the bound of power, by series", claims = "power", instructions = "avx2",
    tightening = 0.75 },
  { name = "half the bound of pair_sqrt", claims = "sqrt", case = "pair_sqrt", tightening = 0.5 },
  { name = "half the bound of sqrt_rest", claims = "sqrt", case = "sqrt_rest", tightening = 0.5 },
  { name = "half the bound of the table's exponential", claims = "exp", case = "the table",
    tightening = 0.5 },
  { name = "half the bound of the series' exponential", claims = "exp", case = "the series",
    instructions = "avx2", tightening = 0.5 },
  { name = "half the bound of sin_pi", claims = "sin_pi", case = "next to", tightening = 0.5 },
  { name = "half the bound of pair_sin_pi", claims = "sin_pi", case = "pair_", tightening = 0.5 },
  { name = "half the bound of pair_exp", claims = "pair_exp", case = "the sum", tightening = 0.5 },
  { name = "half the bound of full_times_exp", claims = "pair_exp", case = "the product",
    tightening = 0.5 },
  { name = "half the bound of pair_log", claims = "pair_exp", case = "near 1", tightening = 0.5 },

  { name = "a wrong low part of a coefficient", claims = "sin_pi", case = "pair_",
    file = "float_pairs.h", from = "0x1.10b454p-27f", to = "0x1.10b554p-27f" },
  { name = "a grid that is too fine", claims = "sin_pi", case = "coarse",
    file = "float.h", from = "0x1.8p17f", to = "0x1.8p16f" },
  { name = "a wrong coefficient", claims = "trig", case = "polynomials",
    file = "float_series.h", from = "0x1.111112p-7f,   /*", to = "0x1.111312p-7f,   /*" },
  { name = "a term left out", claims = "log_near_one", case = "tail away",
    file = "float_series.h", from = "(z * z) * (c[2] + z * c[3])", to = "(z * z) * c[2]" },
  { name = "a wrong entry of a table", claims = "log", case = "significand",
    file = "float_tables.h", from = "0x1.59624ep-20f", to = "0x1.59724ep-20f" },
  { name = "a constant whose multiples round", claims = "trig", case = "the reduction",
    file = "float.h", from = "0x1.922p0f", to = "0x1.922002p0f" },
  { name = "a fast sum whose first operand may be small", claims = "log", case = "other k",
    file = "log.h", from = "fast_sum(m.exponent * ln2_hi, log_m.hi)",
    to = "fast_sum(log_m.hi, m.exponent * ln2_hi)" },
  { name = "a half that is not short", claims = "log_near_one", case = "quotient away",
    file = "log.h", from = "f1 = rt_high_half(f.hi)", to = "f1 = f.hi" },
  { name = "a low part that is a bare product", claims = "product", case = "reciprocal, fused",
    file = "product.h", from = "one.lo) * hi + 0)", to = "one.lo) * hi)" },
  { name = "a step that no longer fits a hint", claims = "sum", says = "not trivially equal",
    file = "sum.h", from = "fast_sum(sum.hi, sum.lo +", to = "fast_sum(-sum.hi, sum.lo +" },
}
