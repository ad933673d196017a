-- A family's path: its table of legs, and the functions that go along it to one x.
local layout = require "layout"

local path = {}

local TABLE = [[
/* The path, by rising x. Each leg sums a series from its centre to its end, where the next leg away
 * from the solution's point is centred. */
static const struct {
    SCALAR centre, end, scale;
} $path[$leg_count] = {
    $legs
};
]]

path.BY_COEFFICIENTS = [[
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
]]

path.BY_LOOPS = [[
/* The solution at x, by steps from the series at the point. */
static SCALAR $walk(SCALAR x$declared) {
    const int way = $way;
    int leg = $first_leg;
    SCALAR state[$size], next[$size];
    $start_state(next, $path[leg].centre$passed);
    for (int done = 0; !done; leg += way) {
        done = $holds;
        const SCALAR to = done ? x : $path[leg].end;
        for (int i = 0; i < $size; i++) {
            state[i] = next[i];
        }
        $step_state(next, to, $path[leg].centre, $path[leg].scale, state$passed);
    }
    return next[0];
}
]]

path.ON_BALLS = [[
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
        const SCALAR centre = $path[leg].centre;
        const SCALAR scale = $path[leg].scale;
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

---Adds to `values` how a walk sets out, and knows that it has arrived.
---@param values table<string, string|integer> with the table's name as `path`
---@param route frobgen.Route
function path.add_directions(values, route)
  local left, right = route.left_count, #route.legs - route.left_count
  local stop = values.path .. "[leg].end"
  local up, down = "x <= " .. stop, "x >= " .. stop
  values.leg_count, values.longest = #route.legs, math.max(left, right)
  if left > 0 and right > 0 then
    values.way = ("x > %s ? 1 : -1"):format(route.served.high.c)
    values.first_leg = ("way > 0 ? %d : %d"):format(left, left - 1)
    values.holds = ("way > 0 ? %s : %s"):format(up, down)
  else
    values.way = right > 0 and 1 or -1
    values.first_leg = right > 0 and 0 or left - 1
    values.holds = right > 0 and up or down
  end
end

---The table and the walks; nothing for a route with no steps.
---@param route frobgen.Route
---@param values table<string, string|integer>
---@param walks string[] some of the patterns above
---@return string
function path.code(route, values, walks)
  if #route.legs == 0 then
    return ""
  end
  local legs = {}
  for i, leg in ipairs(route.legs) do
    legs[i] = ("{%s, %s, %s}, /* %s to %s */"):format(
      leg.centre.c, leg.stop.c, leg.scale.c, leg.centre.decimal, leg.stop.decimal)
  end
  values.legs = table.concat(legs, "\n")
  return layout.fill(layout.paragraphs { TABLE, table.unpack(walks) }, values)
end

return path
