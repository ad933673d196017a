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
  local code = layout.paragraphs {
    route.argument and body.define(lane, ARGUMENT_SUMMARY, layout.fill(ARGUMENT, values),
      route.argument, body.returned(route.argument)) or "",
    body.define(lane, FINISH_SUMMARY:format(values.words), layout.fill(FINISH, values),
      route.finish, body.stores("out", route.finish)),
    lane:expand(layout.fill(WHOLE, values)),
  }
  values.enclose, values.all, values.size, values.ith = values.whole, #route.finish.results, 0, "i"
  return code
end

return last
