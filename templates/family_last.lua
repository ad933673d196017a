-- The last program of a careful route: a formula of the solution that the route itself encloses.
local body = require "family_body"
local layout = require "layout"
local parts = require "parts"

local last = {}

local ARGUMENT = "static SCALAR $argument(SCALAR x$declared)"
local FINISH = "static void $finish($ball *out, SCALAR x, SCALAR centre, "
  .. "const $ball *state$declared)"

local ARGUMENT_SUMMARY = "A number in the range of the series above, near the argument at which "
  .. "the formula needs their solution."
local FINISH_SUMMARY = "The formula at x, on %s, from those that hold the solution and its "
  .. "derivatives at the centre."

-- A compiler could otherwise fuse the argument's last product into only some of its uses.
local WHOLE = [[
static void $whole($ball *out, SCALAR x$declared) {
    const volatile SCALAR centre = $centre;
    $ball inner[$all];
    $enclose(inner, centre$passed);
    $finish(out, x, centre, inner + $size$passed);
}
]]

local SCALING_SUMMARY = "The solution that meets the conditions, on %s. It is a multiple of the "
  .. "one above, which the state holds at x and then at the point of the other condition."

-- The second call overwrites all but the results of the first.
local PROBED = [[
static void $whole($ball *out, SCALAR x$declared) {
    $ball inner[$all + $width];
    $enclose(inner + $width, $probe$passed);
    $enclose(inner, x$passed);
    $finish(out, x, x, inner + $size$passed);
}
]]

---The functions that apply a route's last program, if it has one. `values` then names the last of
---those as `enclose`, and describes its results.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param route frobgen.CarefulRoute
---@param values table<string, string|integer> as family_careful.lua has them for the route
---@return string
function last.code(lane, solution, route, values)
  if not route.finish then
    return ""
  end
  for _, part in ipairs { "argument", "finish", "whole" } do
    values[part] = parts.name(solution, values.role .. part)
  end
  values.centre = route.argument and layout.fill("$argument(x$passed)", values) or "x"
  values.probe, values.width = route.probe and route.probe.c, values.all - values.size
  local summary = route.probe and SCALING_SUMMARY or FINISH_SUMMARY
  local code = layout.paragraphs {
    route.argument and body.define(lane, ARGUMENT_SUMMARY, layout.fill(ARGUMENT, values),
      route.argument, body.returned(route.argument)) or "",
    body.define(lane, summary:format(values.words), layout.fill(FINISH, values),
      route.finish, body.stores("out", route.finish)),
    lane:expand(layout.fill(route.probe and PROBED or WHOLE, values)),
  }
  values.enclose, values.all, values.size, values.ith = values.whole, #route.finish.results, 0, "i"
  return code
end

return last
