-- A family's plain arithmetic for one x: each way that f and f_derivatives try, with its guard.
local guard = require "family_guard"
local layout = require "layout"
local loop = require "family_loop"
local names = require "family_names"
local parts = require "parts"
local path = require "family_path"
local sum = require "family_sum"

local PLAIN = [[
/* The solution in plain arithmetic, with no running bound$how. */
static $inlined SCALAR $plain_value(SCALAR x$declared) {
    $statements
}
]]

local OUTRIGHT_VALUE = "return $plain_value(x$passed);"

local GUARDED_VALUE = [[
const SCALAR $result = $plain_value(x$passed);
if ($trusted) {
    return $result;
}]]

local GUARDED_DERIVATIVES = [[
$statements
if ($trusted) {
    return;
}]]

local BY_COEFFICIENTS = [[
SCALAR coefficient[$columns];
$start_expand(coefficient$passed);
]]

local CAREFUL_DERIVATIVES = "$careful(out, $derivatives + 1, x$passed);"

local IN_STRETCH = [[
if ($in_stretch) {
    $statements
}]]

local UNROLLED = [[
/* What follows keeps the coefficients, so that many sums can share them. Its series are unrolled,
 * and as long as the worst case needs. */

]]

---@param family frobgen.Family
---@param statement string in which @ stands for "start" or "step"
---@return string
local function by_coefficients(family, statement)
  local far = "$walk(coefficient, x$passed);\n" .. statement:gsub("@", "step")
  return BY_COEFFICIENTS .. names.either(family, (statement:gsub("@", "start")), far)
end

---The way that f tries before the unrolled series. The family_loop.lua and family_sum.lua of
---version 1 cannot give either without its balls.
---@param family frobgen.Family
---@return "loops"|"nested"?
local function quick_way(family)
  if not (family.guard and family.guard.quick) then
    return nil
  end
  if family.looped then
    return loop.plain and "loops"
  end
  return sum.nested and "nested"
end

---The unrolled series and their path.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param is_walked boolean whether f or f_derivatives goes along the path
---@return string
local function unrolled_code(lane, solution, is_walked)
  local family = solution.family
  return layout.paragraphs {
    sum.by_coefficients(lane, solution, "start"),
    family.step and sum.by_coefficients(lane, solution, "step") or "",
    lane:expand(path.code(family, names.unrolled(solution),
      { is_walked and path.BY_COEFFICIENTS or nil })),
  }
end

---Whether there is any plain code. The family_batch.lua of version 1 cannot do without it.
---@param family frobgen.Family
---@return boolean
local function has_plain(family)
  return family.guard ~= nil or not require("family_batch").is_careful
end

---One way for f to compute y in plain arithmetic.
---@class frobgen.PlainWay
---@field code string that must come before f
---@field value string the statements of f that return its result where that is trusted
---@field is_outright boolean whether it always is

---@param solution frobgen.Solution
---@param which frobgen.Guarded
---@param values table<string, string|integer> with `plain_value`, the function that gives y
---@param code string
---@return frobgen.PlainWay
local function guarded(solution, which, values, code)
  values.result = which == "quick" and "quick_value" or "value"
  values.trusted = guard.test(solution, which, values.result, "x" .. values.passed)
  return {
    code = code,
    value = layout.fill(values.trusted and GUARDED_VALUE or OUTRIGHT_VALUE, values),
    is_outright = not values.trusted,
  }
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return frobgen.PlainWay
local function quick_code(lane, solution)
  local family, values = solution.family, names.unrolled(solution)
  local way = quick_way(family)
  if not way then
    return { code = "", value = "", is_outright = false }
  end
  local test = lane:expand(guard.code(solution, "quick", values.declared))
  if way == "nested" then
    values.plain_value = values.start_nested
    return guarded(solution, "quick", values,
      layout.paragraphs { sum.nested(lane, solution, "start"), test })
  end
  values = names.looped(solution, family.looped)
  values.plain_value, values.inlined, values.how = parts.name(solution, "quick"), "inline", ""
  values.statements = layout.fill(names.either(family.looped, "return $start_value(x$passed);",
    "return $walk(x$passed);"), values)
  return guarded(solution, "quick", values, layout.paragraphs {
    loop.plain(lane, family.looped, values),
    lane:expand(path.code(family.looped, values, { path.BY_LOOPS })),
    lane:expand(layout.fill(PLAIN, values)),
    test,
    UNROLLED,
  })
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return frobgen.PlainWay
local function unrolled_way(lane, solution)
  local family, values = solution.family, names.unrolled(solution)
  values.plain_value, values.how = values.unchecked, ", by the unrolled series"
  values.inlined = quick_way(family) and "__attribute__((noinline))" or "inline"
  values.statements = layout.fill(by_coefficients(family, "return $@_sum(x, coefficient);"), values)
  return guarded(solution, "value", values, lane:expand(layout.fill(PLAIN, values)))
end

---The statements, for only those x that the plain route serves.
---@param family frobgen.Family
---@param statements string
---@return string
local function in_stretch(family, statements)
  local stretch = family.guard and family.guard.stretch
  return stretch and layout.fill(IN_STRETCH,
    { in_stretch = names.within(stretch, "x"), statements = statements }) or statements
end

---The statements of f_derivatives.
---@param solution frobgen.Solution
---@return string
local function derivatives_text(solution)
  local family, values = solution.family, names.unrolled(solution)
  values.statements =
    layout.fill(by_coefficients(family, "$@_slopes(out, x, coefficient);"), values)
  local is_outright = family.guard and family.guard.derivatives.is_outright
  if is_outright and not family.guard.stretch then
    return values.statements
  end
  local tests = {}
  for i = 0, family.guard and not is_outright and family.derivatives or -1 do
    tests[i + 1] = guard.test(solution, "derivatives", ("out[%d]"):format(i), "x" .. values.passed)
  end
  values.trusted = family.guard and table.concat(tests, " &&\n    ") or "0"
  local plain = layout.fill(is_outright and "$statements\nreturn;" or GUARDED_DERIVATIVES, values)
  return layout.join({ in_stretch(family, plain), layout.fill(CAREFUL_DERIVATIVES, values) }, "\n")
end

---@class frobgen.PlainCode
---@field code string that must come before the public functions
---@field value string the statements of f that return a plain result where it is trusted
---@field is_outright boolean whether those always return
---@field derivatives string all the statements of f_derivatives

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return frobgen.PlainCode
return function(lane, solution)
  local family, values = solution.family, names.shared(solution)
  if not has_plain(family) then
    return { code = "", value = "", is_outright = false,
      derivatives = layout.fill(CAREFUL_DERIVATIVES, values) }
  end
  local quick = quick_code(lane, solution)
  local is_summed = family.guard ~= nil and not quick.is_outright
  local last = is_summed and unrolled_way(lane, solution) or { code = "", value = "" }
  local is_tested = is_summed or family.guard ~= nil and require("family_batch").is_careful
  return {
    code = layout.paragraphs {
      quick.code,
      unrolled_code(lane, solution, is_summed or family.derivatives > 0),
      last.code,
      is_tested and lane:expand(guard.code(solution, "value", values.declared)) or "",
      family.guard and lane:expand(guard.code(solution, "derivatives", values.declared)) or "",
    },
    value = in_stretch(family, layout.join({ quick.value, last.value }, "\n")),
    is_outright = (quick.is_outright or last.is_outright) and not family.guard.stretch or false,
    derivatives = family.derivatives > 0 and derivatives_text(solution) or "",
  }
end
