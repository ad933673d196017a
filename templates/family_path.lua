-- A family's path: its table of segments, and the functions that go along it to one x.
local layout = require "layout"

local path = {}

local TABLE = [[
/* The path, by rising x. Each segment sums a series from its centre to its end, where the next
 * one away from the solution's point is centred. */
static const struct {
    SCALAR centre, end, scale;
} $path[$leg_count] = {
    $segments
};
]]

path.BY_COEFFICIENTS = [[
/* Steps from the series at the point, whose coefficients are given, to the segment that holds x,
 * and leaves that segment's in their place. */
static void $walk(SCALAR *coefficient, SCALAR x$declared) {
    const int direction = $way;
    int segment = $first_segment;
    $plain state[$size];
    $start_state(state, $path[segment].centre, coefficient);
    for (;; segment += direction) {
        $step_expand(coefficient, $path[segment].centre, $path[segment].scale, state$passed);
        if ($holds) {
            return;
        }
        $step_state(state, $path[segment].end, coefficient);
    }
}
]]

path.BY_LOOPS = [[
/* The solution at x, by steps from the series at the point. */
static SCALAR $walk(SCALAR x$declared) {
    const int direction = $way;
    int segment = $first_segment;
    SCALAR state[$size], next[$size];
    $start_state(next, $path[segment].centre$passed);
    for (int done = 0; !done; segment += direction) {
        done = $holds;
        const SCALAR to = done ? x : $path[segment].end;
        for (int i = 0; i < $size; i++) {
            state[i] = next[i];
        }
        $step_state(next, to, $path[segment].centre, $path[segment].scale, state$passed);
    }
    return next[0];
}
]]

-- Only the family_scalar.lua of version 1 uses this.
path.ON_BALLS = [[
/* The same walk on balls. Each step starts from the midpoints alone; the radii that they had join
 * the drift, which the step's response to each unit state carries on. */
static rt_ball $follow(SCALAR x$declared) {
    const int direction = $way;
    int segment = $first_segment;
    int count = 0;
    SCALAR drift[$longest * $size * $size], radii[$size], spare[$size];
    rt_ball responses[$size * $size];
    $ball next[$size];
    $start_enclose(next, $path[segment].centre$passed);
    for (int done = 0; !done; segment += direction) {
        const SCALAR centre = $path[segment].centre;
        const SCALAR scale = $path[segment].scale;
        done = $holds;
        const SCALAR to = done ? x : $path[segment].end;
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

path.add_directions = require "family_directions"

---The table and the walks; nothing for a route with no steps.
---@param route frobgen.Route
---@param values table<string, string|integer>
---@param walks string[] some of the patterns above
---@return string
function path.code(route, values, walks)
  if #route.legs == 0 then
    return ""
  end
  local segments = {}
  for i, segment in ipairs(route.legs) do
    segments[i] = ("{%s, %s, %s}, /* %s to %s */"):format(segment.centre.c, segment.stop.c,
      segment.scale.c, segment.centre.decimal, segment.stop.decimal)
  end
  values.segments = table.concat(segments, "\n")
  return layout.fill(layout.paragraphs { TABLE, table.unpack(walks) }, values)
end

return path
