-- A family's code for one value at a time: its series, its path, and the public functions.
local family_interface = require "family_interface"
local interface = require "interface"
local layout = require "layout"
local parts = require "parts"
local sum = require "family_sum"

local scalar = {}

local PATH = [[
/* The path, by rising x. Each leg sums a series from its centre to its end, where the next leg away
 * from the solution's point is centred. */
static const struct {
    SCALAR centre, end, scale;
} $path[$leg_count] = {
    $legs
};

/* Steps from the series at the point, whose coefficients are given, to the leg that holds x, and
 * leaves that leg's in their place. */
static void $walk(SCALAR *coefficient, SCALAR x$declared) {
    const int way = $way;
    int leg = $first_leg;
    $plain state[$size];
    $start_state(state, $path[leg].centre, coefficient);
    for (;; leg += way) {
        $step_expand(coefficient, $path[leg].centre, $path[leg].scale, state$passed);
        if ($holds) {
            return;
        }
        $step_state(state, $path[leg].end, coefficient);
    }
}

/* The same walk on balls. Each step starts from the midpoints alone; the radii that they had join
 * the drift, which the step's response to each unit state carries on. */
static rt_ball $follow(SCALAR x$declared) {
    const int way = $way;
    int leg = $first_leg;
    int count = 0;
    SCALAR drift[$longest * $size * $size], radii[$size], spare[$size];
    rt_ball responses[$size * $size];
    $ball next[$size];
    $start_enclose(next, $path[leg].centre$passed);
    for (int done = 0; !done; leg += way) {
        const SCALAR centre = $path[leg].centre, scale = $path[leg].scale;
        done = $holds;
        const SCALAR to = done ? x : $path[leg].end;
        $plain state[$size], unit[$size];
        for (int i = 0; i < $size; i++) {
            state[i] = $rounded_mid;
            radii[i] = next[i].radius;
        }
        count = rt_drift_add(drift, count, radii, $size);
        for (int entry = 0; entry < $size; entry++) {
            for (int i = 0; i < $size; i++) {
                unit[i] = $unit_entry;
            }
            $step_enclose(next, to, centre, scale, unit$passed);
            for (int i = 0; i < $size; i++) {
                responses[entry * $size + i] = $narrow_entry;
            }
        }
        $step_enclose(next, to, centre, scale, state$passed);
        for (int i = 0; i < $size; i++) {
            radii[i] = next[i].radius;
        }
        rt_drift_carry(drift, count, responses, radii, spare, $size);
        for (int i = 0; i < $size; i++) {
            next[i].radius = radii[i];
        }
    }
    return rt_drift_settle($narrow_first, drift, count, $size);
}
]]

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
$evaluation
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
$enclosure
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
$evaluation
]]

local CHOICE = [[
if ($condition) {
    $first
} else {
    $second
}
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

---How the walk sets out, and knows that it has arrived.
---@param values table<string, string|integer>
---@param family frobgen.Family
local function add_directions(values, family)
  local left, right = family.left_count, #family.legs - family.left_count
  local stop = values.path .. "[leg].end"
  local up, down = "x <= " .. stop, "x >= " .. stop
  values.longest = math.max(left, right)
  if left > 0 and right > 0 then
    values.way = ("x > %s ? 1 : -1"):format(family.served.high.c)
    values.first_leg = ("way > 0 ? %d : %d"):format(left, left - 1)
    values.holds = ("way > 0 ? %s : %s"):format(up, down)
  else
    values.way = right > 0 and 1 or -1
    values.first_leg = right > 0 and 0 or left - 1
    values.holds = right > 0 and up or down
  end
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
    leg_count = #family.legs,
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
  add_directions(values, family)
  return values
end

---The statements that run `near` for an x that the start serves, and `far` for any other.
---@param family frobgen.Family
---@param near string
---@param far string
---@return string
function scalar.either(family, near, far)
  if not (family.step and family.start_serves) then
    return family.step and far or near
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

---@param family frobgen.Family
---@param values table<string, string|integer>
---@return string
local function path_text(family, values)
  local legs = {}
  for i, leg in ipairs(family.legs) do
    legs[i] = ("{%s, %s, %s}, /* %s to %s */"):format(
      leg.centre.c, leg.stop.c, leg.scale.c, leg.centre.decimal, leg.stop.decimal)
  end
  values.legs = table.concat(legs, "\n")
  return layout.fill(PATH, values)
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return string
function scalar.code(lane, solution)
  local family, public, values = solution.family, interface(solution), scalar.values(solution)
  local texts = { sum.scalar(lane, solution, "start") }
  if family.step then
    texts[2] = sum.scalar(lane, solution, "step")
    texts[3] = lane:expand(path_text(family, values))
  end
  texts[#texts + 1] = lane:expand(ranges_text(solution, values))

  ---@param declared frobgen.Declaration
  ---@param pattern string
  ---@param key string for the statements in the pattern
  ---@param statements string a pattern too
  local function define(declared, pattern, key, statements)
    values[key] = layout.fill(statements, values)
    -- The solution's own name is the user's text, which the lane must not see.
    declared.body = lane:expand(layout.fill(pattern, values)):gsub("\1", solution.name)
    texts[#texts + 1] = layout.fill(PUBLIC, declared)
  end
  define(public.value, VALUE, "evaluation",
    family.start.nested and "return $start_nested(x$passed);"
      or by_coefficients(family, "return $@_sum(x, coefficient);"))
  values.callee = HIDDEN[solution.name] and parts.name(solution, "alias") or "\1"
  if HIDDEN[solution.name] then
    texts[#texts + 1] = lane:expand(layout.fill(ALIAS, values))
  end
  define(public.bounded, BOUNDED, "enclosure", scalar.either(family, START_BOUND, STEP_BOUND))
  if public.derivatives then
    define(public.derivatives, DERIVATIVES, "evaluation",
      by_coefficients(family, "$@_slopes(out, x, coefficient);"))
  end
  return layout.paragraphs(texts)
end

return scalar
