-- A family's code for one value at a time: which of its series it needs, and the public functions.
local patch_table = require "family_chart"
local family_interface = require "family_interface"
local interface = require "interface"
local layout = require "layout"
local loop = require "family_loop"
local parts = require "parts"
local path = require "family_path"
local sum = require "family_sum"

local scalar = {}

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
]]

local BY_COEFFICIENTS = [[
SCALAR coefficient[$columns];
$start_expand(coefficient$passed);
]]

local BOUNDED = [[
const SCALAR value = $callee(x$passed);
if (!($in_range)) {
    *error = value;
    return value;
}
$statements
return value;
]]

-- The names that f_e declares. A solution that has one of them is called by way of an alias.
local HIDDEN = { x = true, error = true, value = true }

local ALIAS = [[
static inline SCALAR $callee(SCALAR t$declared) {
    return $name(t$passed);
}
]]

local START_BOUND = [[
$ball out[$size];
$start_enclose(out, x$passed);
*error = rt_distance(value, $narrow_out);]]

local STEP_BOUND = "*error = rt_distance(value, $follow(x$passed));"

local DERIVATIVES = [[
if (!($in_range)) {
    for (int i = 0; i <= $derivatives; i++) {
        out[i] = rt_nan();
    }
    return;
}
$statements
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

---What the patterns of a family's code may name.
---@param solution frobgen.Solution
---@return table<string, string|integer>
function scalar.values(solution)
  local family = solution.family
  local narrow = family.in_pairs and "rt_to_ball(%s)" or "%s"
  local values = {
    name = solution.name,
    declared = family_interface.parameters(solution, "SCALAR"),
    passed = family_interface.parameters(solution),
    size = family.state_size,
    derivatives = family.derivatives,
    columns = math.max(family.start.columns, family.step and family.step.columns or 1),
    in_domain = within(solution.domain, "x"),
    is_near = within(family.served, "x"),
    rounded_mid = family.in_pairs and "next[i].mid" or "rt_settled(next[i]).hi",
    unit_entry = (family.in_pairs and "rt_pair_exact(%s)" or "%s"):format("i == entry ? 1 : 0"),
    narrow_entry = narrow:format("next[i]"),
    narrow_first = narrow:format("next[0]"),
    narrow_out = narrow:format("out[0]"),
  }
  values.plain, values.ball = sum.types(family)
  for _, role in ipairs { "path", "walk", "follow", "takes" } do
    values[role] = parts.name(solution, role)
  end
  for _, role in ipairs { "expand", "sum", "state", "slopes", "nested", "enclose" } do
    values["start_" .. role] = sum.name(solution, "start", role)
    values["step_" .. role] = sum.name(solution, "step", role)
  end
  values.takes_parameters = ("%s(%s)"):format(values.takes, values.passed:sub(3))
  values.in_range = values.in_domain .. " && " .. values.takes_parameters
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
    start_enclose = "startball",
    step_state = "step",
    step_enclose = "stepball",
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

---The route by loops. A user's own family_sum.lua may have no way to leave f and f_e to those.
---@param family frobgen.Family
---@return frobgen.LoopRoute?
local function loops_of(family)
  return sum.by_coefficients and family.looped
end

---The unrolled series and their path. With loops, only f_batch and f_derivatives use them.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return string
local function unrolled_code(lane, solution)
  local family = solution.family
  local series, walks = sum.scalar, { path.BY_COEFFICIENTS, path.ON_BALLS }
  if loops_of(family) then
    series, walks = sum.by_coefficients, { family.derivatives > 0 and path.BY_COEFFICIENTS or nil }
  end
  return layout.paragraphs {
    series(lane, solution, "start"),
    family.step and series(lane, solution, "step") or "",
    lane:expand(path.code(family, scalar.values(solution), walks)),
  }
end

---The statements of f for arguments that are in range.
---@param family frobgen.Family
---@return string
local function evaluation(family)
  local looped = loops_of(family)
  if looped then
    return scalar.either(looped, "return $start_value(x$passed);", "return $walk(x$passed);")
  end
  return family.start.fraction and "return $start_nested(x$passed);"
    or by_coefficients(family, "return $@_sum(x, coefficient);")
end

---@param lane runtime.Lane
---@param declared frobgen.Declaration
---@param pattern string of its body
---@param values table<string, string|integer>
---@param statements string a pattern too, for $statements in that
---@return string
local function define(lane, declared, pattern, values, statements)
  values.statements = layout.fill(statements, values)
  -- The solution's own name is the user's text, which the lane must not see.
  declared.body = lane:expand(layout.fill(pattern, values)):gsub("\1", values.name)
  return layout.fill(PUBLIC, declared)
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return string
function scalar.code(lane, solution)
  local family, public = solution.family, interface(solution)
  local looped = loops_of(family)
  local values = looped and loop_values(solution, looped) or scalar.values(solution)
  local is_hidden = HIDDEN[solution.name]
  values.callee = is_hidden and parts.name(solution, "alias") or "\1"
  local unrolled = unrolled_code(lane, solution)
  local patches, lookup = "", ""
  if family.chart then
    patches, lookup = patch_table(solution)
  end
  return layout.paragraphs {
    lane:expand(ranges_text(solution, values)),
    looped and loop.code(lane, looped, values) or unrolled,
    looped and lane:expand(path.code(looped, values, { path.BY_LOOPS, path.ON_BALLS })) or "",
    lane:expand(patches),
    define(lane, public.value, VALUE, values, lookup .. evaluation(family)),
    is_hidden and lane:expand(layout.fill(ALIAS, values)) or "",
    define(lane, public.bounded, BOUNDED, values,
      scalar.either(looped or family, START_BOUND, STEP_BOUND)),
    looped and UNROLLED .. unrolled or "",
    public.derivatives and define(lane, public.derivatives, DERIVATIVES, scalar.values(solution),
      by_coefficients(family, "$@_slopes(out, x, coefficient);")) or "",
  }
end

return scalar
