-- The functions of one series of a family: the start, at the solution's point, or the step, at any
-- centre of the path. frobgen's printer wrote their bodies, all from one program.
local body = require "family_body"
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

---The statements of the nested fraction, in which some steps share a variable.
---@param lane runtime.Lane
---@param slice frobgen.Slice
---@return string
local function fraction_steps(lane, slice)
  local lines, is_declared = {}, {}
  for i, step in ipairs(slice.steps) do
    local variable = slice.variables[step.name]
    local target = ("const %s %s"):format(step.type, step.name)
    if variable then
      target = is_declared[variable] and variable or step.type .. " " .. variable
      is_declared[variable] = true
    end
    lines[i] = ("%s = %s;"):format(target, step.value)
  end
  lines[#lines + 1] = body.returned(slice)
  return lane:expand(table.concat(lines, "\n"))
end

---@param family frobgen.Family
---@param slice frobgen.Slice
---@return string
local function coefficient_stores(family, slice)
  if not family.in_pairs then
    return body.stores("coefficient", slice)
  end
  local lines = {}
  for i, result in ipairs(slice.results) do
    lines[i] = ("coefficient[%d] = %s.hi;\ncoefficient[%d] = %s.lo;"):format(
      2 * i - 2, result, 2 * i - 1, result)
  end
  return table.concat(lines, "\n")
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
    texts[1] = body.define(lane, "Its sum at x.",
      READER:format("SCALAR", sum.name(solution, which, "sum"), ""), series.value,
      body.returned(series.value))
  end
  if series.state then
    texts[#texts + 1] = body.define(lane,
      "Its state at x: y and each derivative below the order, then 1 for any right-hand side.",
      READER:format("void", sum.name(solution, which, "state"), sum.types(family) .. " *out, "),
      series.state, body.stores("out", series.state))
  end
  if series.derivatives and (which == "step" or family.start_serves) then
    texts[#texts + 1] = body.define(lane, "Its sum and derivatives at x.",
      READER:format("void", sum.name(solution, which, "slopes"), "SCALAR *out, "),
      series.derivatives, body.stores("out", series.derivatives))
  end
  return texts
end

---The functions that compute the coefficients and read them: all that is needed beside loops.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param which frobgen.SumName
---@return string
function sum.by_coefficients(lane, solution, which)
  local family = solution.family
  local slice = family[which].expand
  local signature = ("static void %s(SCALAR *coefficient%s)"):format(
    sum.name(solution, which, "expand"), inputs(family, which))
  return layout.paragraphs {
    body.define(lane,
      ("The coefficients of %s, and all else that its sum needs but x."):format(SUBJECTS[which]),
      signature, slice, coefficient_stores(family, slice)),
    table.unpack(readers(lane, solution, which)),
  }
end

---The nested fraction; nothing for a series that has none.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param which frobgen.SumName
---@return string
function sum.nested(lane, solution, which)
  local nested = solution.family[which].fraction
  return nested and body.define(lane,
    "The same sum as one nested fraction, built from its last term: quicker for a single x.",
    ("static inline SCALAR %s(SCALAR x%s)"):format(sum.name(solution, which, "nested"),
      inputs(solution.family, which)),
    { reads = nested.reads, constants = nested.constants, loads = {}, steps = {} },
    fraction_steps(lane, nested)) or ""
end

---All of those, and the series on balls. Only the family_scalar.lua of version 1 calls this.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param which frobgen.SumName
---@return string
function sum.scalar(lane, solution, which)
  local family = solution.family
  local series, given = family[which], inputs(family, which)
  local _, ball = sum.types(family)
  local texts = { sum.by_coefficients(lane, solution, which), sum.nested(lane, solution, which) }
  texts[#texts + 1] = body.define(lane,
    ("The same series on balls, with a bound on its tail: they hold the exact %s at x."):format(
      series.state and "state" or "solution"),
    ("static void %s(%s *out, SCALAR x%s)"):format(
      sum.name(solution, which, "enclose"), ball, given),
    series.enclose, body.stores("out", series.enclose))
  return layout.paragraphs(texts)
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param which frobgen.SumName
---@param path frobgen.Path
---@return string
function sum.vector(lane, solution, which, path)
  local slice = solution.family[which].vector
  local signature = ("TARGET static inline REAL %s(REAL x, const %s *coefficient)"):format(
    sum.name(solution, which, "sum", path), which == "step" and "REAL" or "SCALAR")
  return body.define(lane, "", signature, slice, body.returned(slice))
end

return sum
