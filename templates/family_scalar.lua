-- A family's code for one value at a time: which of its series it needs, and the public functions.
local careful = require "family_careful"
local patch_table = require "family_chart"
local family_interface = require "family_interface"
local guard = require "family_guard"
local interface = require "interface"
local layout = require "layout"
local limit = require "family_limit"
local loop = require "family_loop"
local parts = require "parts"
local path = require "family_path"
local sum = require "family_sum"

-- The templates of version 1 trust plain results, and lack `is_careful`.
local scalar = { is_careful = true }

local TAKES = [[
/* Whether the parameters are within their ranges. */
static inline int $takes($parameters) {
    return $conditions;
}
]]

local VALUE = [[
if (!($in_range)) {
    return $outside;
}
$statements
]]

local CAREFUL_VALUE = [[
SCALAR out[1];
$careful(out, 1, x$passed);
return out[0];]]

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

local BOUNDED = [[
const SCALAR value = $callee(x$passed);
*error = $unbounded;
if (rt_equal(value, value)$is_finite) {
    *error = $bound(value, x$passed);
}
return value;
]]

local ONLY_BOUNDED = [[
if (!($in_range)) {
    const SCALAR value = $outside;
    *error = value - value;
    return value;
}
SCALAR out[1];
const rt_ball y = $careful(out, 1, x$passed);
*error = rt_equal(out[0], out[0]) ? rt_distance(out[0], y) : out[0];
return out[0];
]]

-- The names that f_e declares. A solution that has one of them is called by way of an alias.
local HIDDEN = { x = true, error = true, value = true }

local ALIAS = [[
static inline SCALAR $callee(SCALAR t$declared) {
    return $name(t$passed);
}
]]

local DERIVATIVES = [[
if (!($in_range)) {
    for (int i = 0; i <= $derivatives; i++) {
        out[i] = $ith_outside;
    }
    return;
}
$statements
]]

local CAREFUL_DERIVATIVES = "$careful(out, $derivatives + 1, x$passed);"

local CHOICE = [[
if ($condition) {
    $first
} else {
    $second
}
]]

local UNROLLED = [[
/* What follows keeps the coefficients, so that many sums can share them. Its series are unrolled,
 * and as long as the worst case needs. */

]]

local PUBLIC = [[
$comment
$signature {
    $body
}
]]

---@param range { low: frobgen.Value, high: frobgen.Value }
---@param name string
---@return string
local function within(range, name)
  return ("rt_within(%s, %s, %s)"):format(name, range.low.c, range.high.c)
end

---What the patterns of any family's code may name.
---@param solution frobgen.Solution
---@return table<string, string|integer>
function scalar.shared_values(solution)
  local values = {
    name = solution.name,
    declared = family_interface.parameters(solution, "SCALAR"),
    passed = family_interface.parameters(solution),
    derivatives = solution.family.derivatives,
    in_domain = within(solution.domain, "x"),
  }
  for _, role in ipairs { "path", "walk", "takes", "careful", "bound", "unchecked" } do
    values[role] = parts.name(solution, role)
  end
  values.takes_parameters = ("%s(%s)"):format(values.takes, values.passed:sub(3))
  values.in_range = values.in_domain .. " && " .. values.takes_parameters
  values.outside = limit.outside(solution.family, "x", values.takes_parameters)
  values.ith_outside = limit.outside(solution.family, "x", values.takes_parameters, "i == 0")
  -- A limit is exact.
  local has_limit = limit.exists(solution.family)
  values.unbounded = has_limit and "value - value" or "value"
  values.is_finite = has_limit and " && " .. values.in_domain or ""
  return values
end

---Those, and what the patterns of its plain route may.
---@param solution frobgen.Solution
---@return table<string, string|integer>
function scalar.values(solution)
  local family, values = solution.family, scalar.shared_values(solution)
  values.size, values.is_near = family.state_size, within(family.served, "x")
  values.columns = math.max(family.start.columns, family.step and family.step.columns or 1)
  values.plain = sum.types(family)
  for _, role in ipairs { "expand", "sum", "state", "slopes", "nested" } do
    values["start_" .. role] = sum.name(solution, "start", role)
    values["step_" .. role] = sum.name(solution, "step", role)
  end
  path.add_directions(values, family)
  return values
end

---The same for the route by loops, whose parts have names of their own.
---@param solution frobgen.Solution
---@param route frobgen.LoopRoute
---@return table<string, string|integer>
local function loop_values(solution, route)
  local values = scalar.values(solution)
  values.size, values.is_near = route.state_size, within(route.served, "x")
  for key, role in pairs {
    path = "segments",
    walk = "far",
    start_value = "near",
    start_state = "start",
    step_state = "step",
  } do
    values[key] = parts.name(solution, role)
  end
  path.add_directions(values, route)
  return values
end

---The statements that run `near` for an x that the start serves, and `far` for any other.
---@param route frobgen.Route
---@param near string
---@param far string
---@return string
function scalar.either(route, near, far)
  if not (route.step and route.start_serves) then
    return route.step and far or near
  end
  return layout.fill(CHOICE, { condition = "$is_near", first = near, second = far })
end

---@param family frobgen.Family
---@param statement string in which @ stands for "start" or "step"
---@return string
local function by_coefficients(family, statement)
  local far = "$walk(coefficient, x$passed);\n" .. statement:gsub("@", "step")
  return BY_COEFFICIENTS .. scalar.either(family, (statement:gsub("@", "start")), far)
end

---@param solution frobgen.Solution
---@param values table<string, string|integer>
---@return string
local function ranges_text(solution, values)
  local conditions = {}
  for i, parameter in ipairs(solution.family.parameters) do
    conditions[i] = within(parameter, parameter.name)
  end
  return layout.fill(TAKES, {
    takes = values.takes,
    parameters = values.declared:sub(3),
    conditions = table.concat(conditions, " && "),
  })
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
    lane:expand(path.code(family, scalar.values(solution),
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
  local family, values = solution.family, scalar.values(solution)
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
  values = loop_values(solution, family.looped)
  values.plain_value, values.inlined, values.how = parts.name(solution, "quick"), "inline", ""
  values.statements = layout.fill(scalar.either(family.looped, "return $start_value(x$passed);",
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
  local family, values = solution.family, scalar.values(solution)
  values.plain_value, values.how = values.unchecked, ", by the unrolled series"
  values.inlined = quick_way(family) and "__attribute__((noinline))" or "inline"
  values.statements = layout.fill(by_coefficients(family, "return $@_sum(x, coefficient);"), values)
  return guarded(solution, "value", values, lane:expand(layout.fill(PLAIN, values)))
end

---The statements of f_derivatives.
---@param solution frobgen.Solution
---@return string
local function derivatives_text(solution)
  local family, values = solution.family, scalar.values(solution)
  values.statements =
    layout.fill(by_coefficients(family, "$@_slopes(out, x, coefficient);"), values)
  if family.guard and family.guard.derivatives.is_outright then
    return values.statements
  end
  local tests = {}
  for i = 0, family.guard and family.derivatives or -1 do
    tests[i + 1] = guard.test(solution, "derivatives", ("out[%d]"):format(i), "x" .. values.passed)
  end
  values.trusted = family.guard and table.concat(tests, " &&\n    ") or "0"
  return layout.fill(GUARDED_DERIVATIVES .. "\n" .. CAREFUL_DERIVATIVES, values)
end

---Whether the code has the table of family_patches.lua. A user's family_chart.lua has its own.
---@param family frobgen.Family
---@return boolean
function scalar.has_patches(family)
  return family.patch_table ~= nil and patch_table == require("family_patches").scalar
end

---@class frobgen.PlainCode
---@field code string that must come before the public functions
---@field value string the statements of f that return a plain result where it is trusted
---@field is_outright boolean whether those always return
---@field derivatives string all the statements of f_derivatives

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return frobgen.PlainCode
local function plain_code(lane, solution)
  local family, values = solution.family, scalar.shared_values(solution)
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
    value = layout.join({ quick.value, last.value }, "\n"),
    is_outright = quick.is_outright or last.is_outright or false,
    derivatives = family.derivatives > 0 and derivatives_text(solution) or "",
  }
end

---@param lane runtime.Lane
---@param declared frobgen.Declaration
---@param pattern string of its body
---@param values table<string, string|integer>
---@param statements string for $statements in that
---@return string
local function define(lane, declared, pattern, values, statements)
  values.statements = statements
  -- The solution's own name is the user's text, which the lane must not see.
  declared.body = lane:expand(layout.fill(pattern, values)):gsub("\1", values.name)
  return layout.fill(PUBLIC, declared)
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return string
function scalar.code(lane, solution)
  local family, public = solution.family, interface(solution)
  local values, plain = scalar.shared_values(solution), plain_code(lane, solution)
  local patches, lookup = "", ""
  if family.chart or scalar.has_patches(family) then
    patches, lookup = patch_table(solution)
  end
  local quicker = lookup .. plain.value
  local is_hidden = HIDDEN[solution.name] and quicker ~= ""
  values.callee = is_hidden and parts.name(solution, "alias") or "\1"
  return layout.paragraphs {
    lane:expand(ranges_text(solution, values)),
    careful.code(lane, solution, values, quicker ~= ""),
    plain.code,
    lane:expand(patches),
    define(lane, public.value, VALUE, values, layout.join({
      quicker, plain.is_outright and "" or layout.fill(CAREFUL_VALUE, values) }, "\n")),
    is_hidden and lane:expand(layout.fill(ALIAS, values)) or "",
    define(lane, public.bounded, quicker ~= "" and BOUNDED or ONLY_BOUNDED, values, ""),
    public.derivatives and define(lane, public.derivatives, DERIVATIVES, values, plain.derivatives)
      or "",
  }
end

return scalar
