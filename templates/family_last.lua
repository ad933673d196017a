-- The last program of a careful route: a formula of the solution that the route itself encloses.
local body = require "family_body"
local layout = require "layout"
local parts = require "parts"

local last = {}

local CENTRES = "static void $centres(SCALAR *out, SCALAR x$declared)"
local FINISH = "static void $finish($ball *out, SCALAR x, const $ball *state, "
  .. "const SCALAR *all_centres$declared)"

local CENTRES_SUMMARY = "For each place at which the result needs the solution of the series "
  .. "above, a number at or near it that they serve."
local FINISH_SUMMARY = "The result at x, on %s, from those that hold that solution and its "
  .. "derivatives at each centre in turn."

-- Unless it is settled, a compiler could fuse a centre's last product into only some of its uses.
local WHOLE = [[
static void $whole($ball *out, SCALAR x$declared) {
    SCALAR all_centres[$count];
    $ball inner_balls[$all], state[$count * $width];
    $centres(all_centres, x$passed);
    for (int n = 0; n < $count; n++) {
        all_centres[n] = rt_settle(all_centres[n]);
        $enclose(inner_balls, all_centres[n]$passed);
        for (int i = 0; i < $width; i++) {
            state[n * $width + i] = inner_balls[$ith];
        }
    }
    $finish(out, x, state, all_centres$passed);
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
  for _, part in ipairs { "centres", "finish", "whole" } do
    values[part] = parts.name(solution, values.role .. part)
  end
  values.count, values.width = #route.argument.results, values.all - values.size
  local code = layout.paragraphs {
    body.define(lane, CENTRES_SUMMARY, layout.fill(CENTRES, values), route.argument,
      body.stores("out", route.argument)),
    body.define(lane, FINISH_SUMMARY:format(values.words), layout.fill(FINISH, values),
      route.finish, body.stores("out", route.finish)),
    lane:expand(layout.fill(WHOLE, values)),
  }
  values.enclose, values.all, values.size, values.ith = values.whole, #route.finish.results, 0, "i"
  return code
end

return last
