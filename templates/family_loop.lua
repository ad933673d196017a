-- A family's series as loops, which serve a single x. frobgen's printer wrote their bodies.
local body = require "family_body"
local layout = require "layout"

local loop = {}

local VALUE = "static inline SCALAR $start_value(SCALAR x$declared)"
local START = "static inline void $start_state(SCALAR *out, SCALAR x$declared)"
local START_BALLS = "static void $start_enclose(rt_ball *out, SCALAR x$declared)"
local FROM_CENTRE = "SCALAR x, SCALAR centre, SCALAR scale, const SCALAR *state$declared)"
local STEP = "static inline void $step_state(SCALAR *out, " .. FROM_CENTRE
local STEP_BALLS = "static void $step_enclose(rt_ball *out, " .. FROM_CENTRE

local VALUE_SUMMARY = "The series at the solution's point, summed until its terms are small. "
  .. "Each turn adds those from index n on, which follow from the last by the recurrence."
local START_SUMMARY = "The state at x by the series at the solution's point: y and each derivative "
  .. "below the order, then 1 for any right-hand side. sum_d is t^d times derivative d."
local STEP_SUMMARY = "The state at x by the series that has this state at its centre. Only from "
  .. "least_terms on do the last terms bound the rest; `scale` is chosen to make that so."
local BALLS_SUMMARY = "The same on balls, with a bound on the tail: they hold the exact %s."

---@param lane runtime.Lane
---@param route frobgen.LoopRoute
---@param values table<string, string|integer> what the signatures name
---@param has_balls boolean
---@return string
local function code(lane, route, values, has_balls)
  local texts = {}

  ---@param summary string
  ---@param signature string a pattern
  ---@param slice frobgen.Slice
  local function define(summary, signature, slice)
    local ending = signature == VALUE and body.returned(slice) or body.stores("out", slice)
    texts[#texts + 1] = body.define(lane, summary, layout.fill(signature, values), slice, ending)
  end
  if route.start_serves then
    define(VALUE_SUMMARY, VALUE, route.start.value)
  end
  if route.step then
    define(START_SUMMARY, START, route.start.state)
  end
  if has_balls then
    define(BALLS_SUMMARY:format(route.step and "state" or "y"), START_BALLS, route.start.enclose)
  end
  if route.step then
    define(STEP_SUMMARY, STEP, route.step.state)
  end
  if route.step and has_balls then
    define(BALLS_SUMMARY:format("state"), STEP_BALLS, route.step.enclose)
  end
  return layout.paragraphs(texts)
end

---@param lane runtime.Lane
---@param route frobgen.LoopRoute
---@param values table<string, string|integer>
---@return string
function loop.plain(lane, route, values)
  return code(lane, route, values, false)
end

---The same, and the loops on balls. Only the family_scalar.lua of version 1 calls this.
---@param lane runtime.Lane
---@param route frobgen.LoopRoute
---@param values table<string, string|integer>
---@return string
function loop.code(lane, route, values)
  return code(lane, route, values, true)
end

return loop
