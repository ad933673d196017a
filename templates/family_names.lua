-- What the patterns of a family's code may name: its functions, its arguments and their tests.
local family_interface = require "family_interface"
local layout = require "layout"
local limit = require "family_limit"
local parts = require "parts"
local path = require "family_path"
local sum = require "family_sum"

local names = {}

local CHOICE = [[
if ($condition) {
    $first
} else {
    $second
}
]]

---@param range { low: frobgen.Value, high: frobgen.Value }
---@param name string
---@return string
function names.within(range, name)
  return ("rt_within(%s, %s, %s)"):format(name, range.low.c, range.high.c)
end

---What the patterns of any family's code may name.
---@param solution frobgen.Solution
---@return table<string, string|integer>
function names.shared(solution)
  local values = {
    name = solution.name,
    declared = family_interface.parameters(solution, "SCALAR"),
    passed = family_interface.parameters(solution),
    derivatives = solution.family.derivatives,
    in_domain = names.within(solution.domain, "x"),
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
function names.unrolled(solution)
  local family, values = solution.family, names.shared(solution)
  values.size, values.is_near = family.state_size, names.within(family.served, "x")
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
function names.looped(solution, route)
  local values = names.unrolled(solution)
  values.size, values.is_near = route.state_size, names.within(route.served, "x")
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
function names.either(route, near, far)
  if not (route.step and route.start_serves) then
    return route.step and far or near
  end
  return layout.fill(CHOICE, { condition = "$is_near", first = near, second = far })
end

return names
