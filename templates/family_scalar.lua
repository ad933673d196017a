-- A family's code for one value at a time: which of its series it needs, and the public functions.
local careful = require "family_careful"
local patch_table = require "family_chart"
local family_interface = require "family_interface"
local interface = require "interface"
local layout = require "layout"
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
    return rt_nan();
}
$statements
SCALAR out[1];
$careful(out, 1, x$passed);
return out[0];
]]

local PLAIN = [[
/* The solution in plain arithmetic, with no running bound. */
static inline SCALAR $unchecked(SCALAR x$declared) {
    $statements
}
]]

local GUARDED_VALUE = [[
const SCALAR value = $unchecked(x$passed);
if ($trusted) {
    return value;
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
SCALAR out[1];
*error = rt_equal(value, value) ? rt_distance(value, $careful(out, 1, x$passed)) : value;
return value;
]]

local ONLY_BOUNDED = [[
if (!($in_range)) {
    *error = rt_nan();
    return rt_nan();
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
        out[i] = rt_nan();
    }
    return;
}
$statements
$careful(out, $derivatives + 1, x$passed);
]]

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
  for _, role in ipairs { "path", "walk", "takes", "careful", "unchecked" } do
    values[role] = parts.name(solution, role)
  end
  values.takes_parameters = ("%s(%s)"):format(values.takes, values.passed:sub(3))
  values.in_range = values.in_domain .. " && " .. values.takes_parameters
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

---The route by loops. The family_loop.lua of version 1 cannot leave out its balls.
---@param family frobgen.Family
---@return frobgen.LoopRoute?
local function loops_of(family)
  return loop.plain and family.looped
end

---The unrolled series and their path. With loops, only f_batch and f_derivatives use them.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return string
local function unrolled_code(lane, solution)
  local family = solution.family
  local is_walked = not loops_of(family) or family.derivatives > 0
  return layout.paragraphs {
    sum.by_coefficients(lane, solution, "start"),
    sum.nested and not loops_of(family) and sum.nested(lane, solution, "start") or "",
    family.step and sum.by_coefficients(lane, solution, "step") or "",
    lane:expand(path.code(family, scalar.values(solution),
      { is_walked and path.BY_COEFFICIENTS or nil })),
  }
end

---The statements that return y in plain arithmetic.
---@param family frobgen.Family
---@return string
local function evaluation(family)
  local looped = loops_of(family)
  if looped then
    return scalar.either(looped, "return $start_value(x$passed);", "return $walk(x$passed);")
  end
  return sum.nested and family.start.fraction and "return $start_nested(x$passed);"
    or by_coefficients(family, "return $@_sum(x, coefficient);")
end

---Whether there is any plain code. The family_batch.lua of version 1 cannot do without it.
---@param family frobgen.Family
---@return boolean
local function has_plain(family)
  return family.guard ~= nil or not require("family_batch").is_careful
end

---The guard: the condition under which plain results are proved to meet the tolerance.
---@param _solution frobgen.Solution
---@param _results "value"|"out" y by `unchecked`, or y and its derivatives by the unrolled series
---@return string
local function trusted(_solution, _results)
  return "0"
end

---@class frobgen.PlainCode
---@field code string that must come before the public functions
---@field value string the statements of f that return a plain result where it is trusted
---@field derivatives string those of f_derivatives

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return frobgen.PlainCode
local function plain_code(lane, solution)
  local family = solution.family
  if not has_plain(family) then
    return { code = "", value = "", derivatives = "" }
  end
  local looped = loops_of(family)
  local values = looped and loop_values(solution, looped) or scalar.values(solution)
  values.statements = layout.fill(evaluation(family), values)
  values.trusted = trusted(solution, "value")
  local unrolled, slopes = unrolled_code(lane, solution), scalar.values(solution)
  slopes.statements =
    layout.fill(by_coefficients(family, "$@_slopes(out, x, coefficient);"), slopes)
  slopes.trusted = family.derivatives > 0 and trusted(solution, "out") or "0"
  return {
    code = layout.paragraphs {
      looped and loop.plain(lane, looped, values) or unrolled,
      looped and lane:expand(path.code(looped, values, { path.BY_LOOPS })) or "",
      lane:expand(layout.fill(PLAIN, values)),
      looped and UNROLLED .. unrolled or "",
    },
    value = layout.fill(GUARDED_VALUE, values),
    derivatives = layout.fill(GUARDED_DERIVATIVES, slopes),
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
  if family.chart and family.chart.is_proved then
    patches, lookup = patch_table(solution)
  end
  local quicker = lookup .. plain.value
  local is_hidden = HIDDEN[solution.name] and quicker ~= ""
  values.callee = is_hidden and parts.name(solution, "alias") or "\1"
  return layout.paragraphs {
    lane:expand(ranges_text(solution, values)),
    careful.code(lane, solution, values),
    plain.code,
    lane:expand(patches),
    define(lane, public.value, VALUE, values, quicker),
    is_hidden and lane:expand(layout.fill(ALIAS, values)) or "",
    define(lane, public.bounded, quicker ~= "" and BOUNDED or ONLY_BOUNDED, values, ""),
    public.derivatives and define(lane, public.derivatives, DERIVATIVES, values, plain.derivatives)
      or "",
  }
end

return scalar
