-- A family's careful evaluation: its series on balls and then on scaled balls, the walk along each
-- path, and the test of the result. plan/family/follow.c takes the same walk in the generator.
local add_directions = require "family_directions"
local body = require "family_body"
local layout = require "layout"
local last = require "family_last"
local parts = require "parts"

local careful = {}

local START = "static void $start($ball *out, SCALAR x$declared)"
local STEP = "static void $step($ball *out, SCALAR x, SCALAR centre, SCALAR scale, "
  .. "const $plain *state$declared)"

local START_SUMMARY = "The series at the solution's point, on %s and with a bound on its tail. "
  .. "They hold %s at x."
local FORMULA_SUMMARY = "The formula on %s. They hold %s at x."
local STEP_SUMMARY = "The same for the series that has this state at its centre."
local END_SUMMARY = "The same for the segment at the singular %s end: it finds the solution's "
  .. "weights on the series at that end, and sums those. An infinite limit is a vast multiple of "
  .. "the weight that decides it."
local STATE = "the state, which is y and each derivative below the order and then 1 for any "
  .. "right-hand side, and after that "

local TABLE = [[
/* The path, by rising x. Each segment is served by a series at its centre. */
static const struct {
    SCALAR centre, end, scale;
} $path[$segment_count] = {
    $segments
};
]]

local FOLLOW = [[
/* The same results by steps along the path. A step is linear, so its responses to the unit states
 * take every vector of `drift` along. The first is the state's midpoint, and the state is within
 * the sum of the others, each times some number from -1 to 1. */
static void $follow($ball *out, SCALAR x$declared) {
    $near
    const int direction = $way;
    int segment = $first_segment;
    int count = 1;
    $ball drift[1 + $longest * $size][$size], responses[$size][$all], next[$all];
    $start(out, $path[segment].centre$passed);
    for (int done = 0; !done; segment += direction) {
        const SCALAR centre = $path[segment].centre;
        const SCALAR scale = $path[segment].scale;
        done = $holds;
        const SCALAR to = done ? x : $path[segment].end;
        for (int entry = 0; entry < $size; entry++, count++) {
            $plain unit[$size];
            for (int i = 0; i < $size; i++) {
                unit[i] = $unit_entry;
                drift[count][i] = i == entry ? $radius(out[i]) : $single(0);
            }
            drift[0][entry] = $mid(out[entry]);
            $called(responses[entry], to, centre, scale, unit$passed);
        }
        for (int n = 0; n < count; n++) {
            for (int i = done ? $size : 0; i < (done ? $all : $size); i++) {
                next[i] = $single(0);
                for (int entry = 0; entry < $size; entry++) {
                    next[i] = $muladd(responses[entry][i], drift[n][entry], next[i]);
                }
                out[i] = n == 0 ? next[i] : $widen(out[i], done ? next[i] : $radius(next[i]));
            }
            for (int i = 0; !done && i < $size; i++) {
                drift[n][i] = $mid(next[i]);
            }
        }
    }
}
]]

local NEAR = [[
if (rt_within(x, $low, $high)) {
    $start(out, x$passed);
    return;
}]]

local CAREFUL = [[
/* Sets out[i] to derivative i for i < count: to the first midpoint whose radius meets the
 * tolerance, or else to NaN. Returns a ball that holds y. */
static rt_ball $careful(SCALAR *out, int count, SCALAR x$declared) {
    const SCALAR most_absolute = $absolute, most_relative = $relative;
    $on_balls
    rt_scaled scaled_balls[$all];
    $enclose(scaled_balls, x$passed);
    for (int i = 0; i < count; i++) {
        $result
    }
    return $returned;
}
]]

local ON_BALLS = [[
rt_ball plain_balls[$all];
int done = 1;
$enclose(plain_balls, x$passed);
for (int i = 0; i < count; i++) {
    out[i] = rt_ball_result(plain_balls[$ith], most_absolute, most_relative);
    done = done && rt_equal(out[i], out[i]);
}
if (done) {
    return plain_balls[$size];
}]]

local BOUND = [[
/* A bound on the error of `value`, which is the result at x: the less of the tolerance, which that
 * is proved to meet, and its distance from a ball that holds y. */
static SCALAR $bound(SCALAR value, SCALAR x$declared) {
    const SCALAR most_error = $most_absolute + $most_relative * rt_abs(value);
    const SCALAR by_proof = rt_ball_of(0, most_error + UNDERFLOWS).radius;
    $by_ball
    return by_proof < by_ball ? by_proof : by_ball;
}
]]

local BY_CAREFUL = [[
SCALAR out[1];
const SCALAR by_ball = rt_distance(value, $careful(out, 1, x$passed));]]

local BY_BALLS = [[
rt_ball out[$all];
$enclose(out, x$passed);
const SCALAR by_ball = rt_distance(value, out[$size]);]]

local BY_SCALED = [[
rt_scaled out[$all];
$enclose(out, x$passed);
const SCALAR by_ball = rt_distance(value, rt_to_ball(rt_scaled_over(out[$size], 0)));]]

local RESULT = "out[i] = rt_scaled_result(scaled_balls[$ith], most_absolute, most_relative, $ulps);"
local SECOND_RESULT = "if (!rt_equal(out[i], out[i])) {\n    " .. RESULT .. "\n}"

-- Compilers make a function that is seldom called small, and take far less time over it.
local SELDOM_CALLED = "\n#ifdef __GNUC__\n__attribute__((__cold__))\n#endif%0"

local KINDS = {
  on_balls = {
    role = "ball", words = "balls", ball = "rt_ball", plain = "SCALAR", single = "rt_ball_exact",
    unit_entry = "i == entry ? 1 : 0",
  },
  on_scaled = {
    role = "wide", words = "balls of twice the precision", ball = "rt_scaled", plain = "rt_pair",
    single = "rt_scaled_single", unit_entry = "rt_pair_exact(i == entry ? 1 : 0)",
  },
}

---Adds to `values` the table, how a walk sets out, and how it knows that it has arrived.
---@param values table<string, string|integer>
---@param route frobgen.CarefulRoute
local function add_path(values, route)
  add_directions(values, route)
  local rows = {}
  for i, leg in ipairs(route.legs) do
    rows[i] = ("{%s, %s, %s}, /* %s to %s */"):format(leg.centre.c, leg.stop.c, leg.scale.c,
      leg.centre.decimal, leg.stop.decimal)
  end
  values.segments, values.segment_count = table.concat(rows, "\n"), #rows
  values.low, values.high = route.served.low.c, route.served.high.c
  values.near = route.start_serves and layout.fill(NEAR, values) or ""
end

---@param solution frobgen.Solution
---@param key "on_balls"|"on_scaled"
---@param shared table<string, string|integer> with `declared` and `passed`
---@return table<string, string|integer>
local function values_of(solution, key, shared)
  local route = solution.family.careful[key]
  local values = { declared = shared.declared, passed = shared.passed }
  for name, value in pairs(KINDS[key]) do
    values[name] = value
  end
  for _, part in ipairs { "start", "step", "lowend", "highend", "path", "follow" } do
    values[part] = parts.name(solution, values.role .. part)
  end
  for _, operation in ipairs { "mid", "radius", "muladd", "widen" } do
    values[operation] = values.ball .. "_" .. operation
  end
  values.size = route.step and route.state_size or 0
  values.all = #route.start.enclose.results
  values.ith = route.step and values.size .. " + i" or "i"
  values.enclose = route.step and values.follow or values.start
  if route.step then
    add_path(values, route)
  end
  return values
end

---@param lane runtime.Lane
---@param route frobgen.CarefulRoute
---@param values table<string, string|integer>
---@return string
local function route_code(lane, route, values)
  ---@param summary string
  ---@param signature string a pattern
  ---@param slice frobgen.Slice
  ---@return string
  local function define(summary, signature, slice)
    return body.define(lane, summary, layout.fill(signature, values), slice,
      body.stores("out", slice))
  end
  local held = (route.step and STATE or "")
    .. (values.all - values.size > 1 and "y and its derivatives" or "y")
  local summary = route.is_formula and FORMULA_SUMMARY or START_SUMMARY
  local start = define(summary:format(values.words, held), START, route.start.enclose)
  if not route.step then
    return start
  end
  local texts = { start, define(STEP_SUMMARY, STEP, route.step.enclose) }
  local called = values.step
  for i, side in ipairs { "low", "high" } do
    local series = route[side .. "_end"]
    if series then
      local name = values[side .. "end"]
      local signature = STEP:gsub("%$step", name)
      texts[#texts + 1] = define(END_SUMMARY:format(side), signature, series.enclose)
      called = ("segment == %d ? %s : %s"):format((i - 1) * (#route.legs - 1), name, called)
    end
  end
  values.called = called == values.step and called or "(" .. called .. ")"
  texts[#texts + 1] = lane:expand(layout.fill(TABLE, values))
  texts[#texts + 1] = lane:expand(layout.fill(FOLLOW, values))
  return layout.paragraphs(texts)
end

---A route's functions, and what patterns may name of them.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param key "on_balls"|"on_scaled"
---@param shared table<string, string|integer>
---@return string
---@return table<string, string|integer>
local function stage(lane, solution, key, shared)
  local routes, values = solution.family.careful, values_of(solution, key, shared)
  local code = route_code(lane, routes[key], values)
  if key == "on_scaled" and routes.on_balls then
    code = code:gsub("\nstatic void ", SELDOM_CALLED)
  end
  return layout.paragraphs { code, last.code(lane, solution, routes[key], values) }, values
end

---The function `careful`, after all that it calls.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param shared table<string, string|integer>
---@return string
local function evaluation(lane, solution, shared)
  local routes, first = solution.family.careful, ""
  local second, values = stage(lane, solution, "on_scaled", shared)
  values.careful = shared.careful
  values.absolute, values.relative = routes.absolute.c, routes.relative.c
  values.ulps, values.on_balls = routes.ulps.c, ""
  if routes.on_balls then
    local its_values
    first, its_values = stage(lane, solution, "on_balls", shared)
    values.on_balls = layout.fill(ON_BALLS, its_values)
  end
  values.result = layout.fill(routes.on_balls and SECOND_RESULT or RESULT, values)
  values.returned = ("rt_to_ball(rt_scaled_over(scaled_balls[%d], 0))"):format(values.size)
  return layout.paragraphs { first, second, lane:expand(layout.fill(CAREFUL, values)) }
end

---The function `careful`, and for `has_bound` the function `bound`. Where plain code is proved
---outright, only the second is needed, and one route serves it.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param shared table<string, string|integer> as family_scalar.lua's `shared_values`
---@param has_bound boolean
---@return string
function careful.code(lane, solution, shared, has_bound)
  local routes = solution.family.careful
  local values = {
    bound = shared.bound,
    declared = shared.declared,
    most_absolute = routes.most_absolute.c,
    most_relative = routes.most_relative.c,
    by_ball = layout.fill(BY_CAREFUL, shared),
  }
  local code, its_values
  if solution.family.is_never_nan then
    code, its_values = stage(lane, solution, routes.on_balls and "on_balls" or "on_scaled", shared)
    values.by_ball = layout.fill(routes.on_balls and BY_BALLS or BY_SCALED, its_values)
  else
    code = evaluation(lane, solution, shared)
  end
  return layout.paragraphs { code, has_bound and lane:expand(layout.fill(BOUND, values)) or "" }
end

return careful
