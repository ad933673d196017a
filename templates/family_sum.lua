-- The functions of one series of a family: the start, at the solution's point, or the step, at any
-- centre of the path. frobgen's printer wrote their bodies, all from one program.
local comment = require "comment"
local layout = require "layout"
local parts = require "parts"

local sum = {}

---@alias frobgen.SumName "start"|"step"

---@param solution frobgen.Solution
---@param which frobgen.SumName
---@param role string
---@param path frobgen.Path?
---@return string
function sum.name(solution, which, role, path)
  return parts.name(solution, which == "step" and "step" .. role or role, path)
end

---The C type of one entry of the state, and of a ball with such a midpoint.
---@param family frobgen.Family
---@return string plain
---@return string ball
function sum.types(family)
  return family.in_pairs and "rt_pair" or "SCALAR", family.in_pairs and "rt_wide" or "rt_ball"
end

---What the coefficients depend on, as C declarations.
---@param family frobgen.Family
---@param which frobgen.SumName
---@return string
local function inputs(family, which)
  local list = {}
  if which == "step" then
    list[1] = (", SCALAR centre, SCALAR scale, const %s *state"):format((sum.types(family)))
  end
  for _, parameter in ipairs(family.parameters) do
    list[#list + 1] = ", SCALAR " .. parameter.name
  end
  return table.concat(list)
end

---Whether each of the values p24, p23, ... is dead once the next is computed, and likewise for q.
---@param body frobgen.Slice
---@return boolean
local function runs_in_place(body)
  local latest = {}
  for i = 1, #body.steps + 1 do
    local step = body.steps[i] or { name = "", value = body.results[1] }
    for name, letter in step.value:gmatch("%f[%w_](([pq])%d+)%f[^%w_]") do
      if latest[letter] ~= name then
        return false
      end
    end
    latest[step.name:sub(1, 1)] = step.name
  end
  return true
end

local IN_PLACE = { p = "above", q = "below" }

---The steps of the nested sum, with one variable for all p and one for all q. Given a constant for
---each, GCC computes every q before the first p and spills them, which takes half as long again.
---@param lane runtime.Lane
---@param body frobgen.Slice
---@return string
local function nested_steps(lane, body)
  local text = parts.declarations(lane, body.steps) .. "\nreturn " .. lane:expand(body.results[1])
  if not runs_in_place(body) then
    return text .. ";"
  end
  local is_declared = {}
  text = text:gsub("const (%a+) ([pq])%d+ =", function(type, letter)
    local target = is_declared[letter] and IN_PLACE[letter] or type .. " " .. IN_PLACE[letter]
    is_declared[letter] = true
    return target .. " ="
  end)
  return text:gsub("%f[%w_]([pq])%d+%f[^%w_]", IN_PLACE) .. ";"
end

local FUNCTION = [[
$comment
$signature {
    $body
}
]]

---@param lane runtime.Lane
---@param summary string
---@param signature string with placeholders
---@param body frobgen.Slice
---@param ending string the statements that hand on the results
---@return string
local function definition(lane, summary, signature, body, ending)
  local unused = {}
  for name in signature:gmatch("([%w_]+)[,)]") do
    if not body.reads[name] and not ending:find("^" .. name .. "%[") then
      unused[#unused + 1] = ("(void)%s;"):format(name)
    end
  end
  return layout.fill(FUNCTION, {
    comment = summary ~= "" and comment.of(summary) or "",
    signature = lane:expand(signature),
    body = layout.paragraphs {
      table.concat(unused, "\n"),
      parts.declarations(lane, body.constants, true),
      parts.declarations(lane, body.loads),
      layout.join({ parts.declarations(lane, body.steps), lane:expand(ending) }, "\n"),
    },
  })
end

---@param array string
---@param body frobgen.Slice
---@return string
local function stores(array, body)
  local lines = {}
  for i, result in ipairs(body.results) do
    lines[i] = ("%s[%d] = %s;"):format(array, i - 1, result)
  end
  return table.concat(lines, "\n")
end

---@param family frobgen.Family
---@param body frobgen.Slice
---@return string
local function coefficient_stores(family, body)
  if not family.in_pairs then
    return stores("coefficient", body)
  end
  local lines = {}
  for i, result in ipairs(body.results) do
    lines[i] = ("coefficient[%d] = %s.hi;\ncoefficient[%d] = %s.lo;"):format(
      2 * i - 2, result, 2 * i - 1, result)
  end
  return table.concat(lines, "\n")
end

---@param body frobgen.Slice
---@return string
local function returned(body)
  return ("return %s;"):format(body.results[1])
end

local SUBJECTS = {
  start = "the series at the solution's point, in powers of s",
  step = "the series in s = (x - centre)/scale that has this state at its centre",
}

---The functions that sum the series from its coefficients.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param which frobgen.SumName
---@return string[]
local function readers(lane, solution, which)
  local family = solution.family
  local series, texts = family[which], {}
  local READER = "static inline %s %s(%sSCALAR x, const SCALAR *coefficient)"
  if which == "step" or family.start_serves then
    texts[1] = definition(lane, "Its sum at x.",
      READER:format("SCALAR", sum.name(solution, which, "sum"), ""), series.value,
      returned(series.value))
  end
  if series.state then
    texts[#texts + 1] = definition(lane,
      "Its state at x: y and each derivative below the order, then 1 for any right-hand side.",
      READER:format("void", sum.name(solution, which, "state"), sum.types(family) .. " *out, "),
      series.state, stores("out", series.state))
  end
  if series.derivatives and (which == "step" or family.start_serves) then
    texts[#texts + 1] = definition(lane, "Its sum and derivatives at x.",
      READER:format("void", sum.name(solution, which, "slopes"), "SCALAR *out, "),
      series.derivatives, stores("out", series.derivatives))
  end
  return texts
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param which frobgen.SumName
---@return string
function sum.scalar(lane, solution, which)
  local family = solution.family
  local series, given = family[which], inputs(family, which)
  local _, ball = sum.types(family)
  local texts = readers(lane, solution, which)
  table.insert(texts, 1, definition(lane,
    ("The coefficients of %s, and all else that its sum needs but x."):format(SUBJECTS[which]),
    ("static void %s(SCALAR *coefficient%s)"):format(sum.name(solution, which, "expand"), given),
    series.expand, coefficient_stores(family, series.expand)))
  local nested = series.nested
  if nested then
    texts[#texts + 1] = definition(lane,
      "The same sum as one nested fraction, built from its last term: quicker for a single x.",
      ("static inline SCALAR %s(SCALAR x%s)"):format(sum.name(solution, which, "nested"), given),
      { reads = nested.reads, constants = nested.constants, loads = {}, steps = {} },
      nested_steps(lane, nested))
  end
  texts[#texts + 1] = definition(lane,
    ("The same series on balls, with a bound on its tail: they hold the exact %s at x."):format(
      series.state and "state" or "solution"),
    ("static void %s(%s *out, SCALAR x%s)"):format(
      sum.name(solution, which, "enclose"), ball, given),
    series.enclose, stores("out", series.enclose))
  return layout.paragraphs(texts)
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param which frobgen.SumName
---@param path frobgen.Path
---@return string
function sum.vector(lane, solution, which, path)
  local body = solution.family[which].vector
  local signature = ("TARGET static inline REAL %s(REAL x, const %s *coefficient)"):format(
    sum.name(solution, which, "sum", path), which == "step" and "REAL" or "SCALAR")
  return definition(lane, "", signature, body, returned(body))
end

return sum
