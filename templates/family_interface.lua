-- The public functions of a solution with run-time parameters, and what the banner says of it.
local comment = require "comment"

local interface = {}

---", double a, double b", or with no type, ", a, b".
---@param solution frobgen.Solution
---@param type string?
---@return string
function interface.parameters(solution, type)
  local list = {}
  for i, parameter in ipairs(solution.family.parameters) do
    list[i] = ", " .. (type and type .. " " or "") .. parameter.name
  end
  return table.concat(list)
end

---@param family frobgen.Family
---@param key "name"|"written"
---@return string
local function ranges(family, key)
  local list = {}
  for i, parameter in ipairs(family.parameters) do
    list[i] = ("%s <= %s <= %s"):format(
      parameter.low.decimal, parameter[key], parameter.high.decimal)
  end
  return table.concat(list, ", ")
end

---@param route frobgen.Route
---@return integer
local function most_steps(route)
  return math.max(route.left_count, #route.legs - route.left_count)
end

---@param solution frobgen.Solution
---@return string
local function series_text(solution)
  local family = solution.family
  local route = family.looped or family
  local length = family.looped and "that stops once its terms are small"
    or ("of degree %d"):format(family.start.terms - 1)
  local text = "a series " .. length
  if route.step then
    local steps = most_steps(route)
    local count = steps > 1 and ("up to %d steps"):format(steps) or "a step"
    text = ("%s, then %s%s"):format(text, count,
      family.looped and "" or (" of degree %d"):format(family.step.terms - 1))
  end
  return text .. (family.in_pairs and (", in pairs of %ss"):format(solution.type) or "")
end

---@param solution frobgen.Solution
---@return string
local function method_text(solution)
  local pattern = solution.family.chart
      and "It is a polynomial in x and the parameter where a table has one, and elsewhere %s."
    or "It is %s."
  return pattern:format(series_text(solution))
end

local PROVED = "the bound that %s_e gives, with each series' tail bounded over all of the ranges"
local MEASURED = "the tolerance, at %d inputs for each of %d corners, integers and seeded samples "
  .. "of the ranges: errors took up to %s of it, and that bound up to %s times it"

---Rows for the banner: each is a label and its text.
---@param solution frobgen.Solution
---@return string[][]
function interface.facts(solution)
  local family = solution.family
  local facts = {
    { "parameters", ranges(family, "written") },
    { "proved", PROVED:format(solution.name) },
    { "measured", MEASURED:format(family.input_samples, family.parameter_samples,
      family.measured_error, family.measured_bound) },
  }
  return facts
end

---@param solution frobgen.Solution
---@return string
local function stack_text(solution)
  local family = solution.family
  if not family.step then
    return ""
  end
  local bytes = #family.legs * family.step.columns * (solution.type == "float" and 4 or 8)
  return (" They take %d KB of stack."):format(bytes // 1024 + 1)
end

---@param solution frobgen.Solution
---@param tolerance string
---@return frobgen.Interface
function interface.declarations(solution, tolerance)
  local name, type, family = solution.name, solution.type, solution.family
  local parameters = interface.parameters(solution, type)
  local lines = {
    comment.wrap(("The solution y(x) for %s, %s, and NaN for any other arguments."):format(
      solution.domain.text, ranges(family, "name"))),
    comment.wrap(("Its error is measured, not proved, to be at most %s."):format(tolerance)),
    comment.wrap(method_text(solution)),
  }
  return {
    value = {
      comment = comment.block { table.concat(lines, "\n") },
      signature = ("%s %s(%s x%s)"):format(type, name, type, parameters),
    },
    bounded = {
      comment = comment.of(("As %s, and *error is proved to be at least this call's absolute "
        .. "error. It is NaN for arguments out of range, and infinite where the result is."
      ):format(name)),
      signature = ("%s %s_e(%s x%s, %s *error)"):format(type, name, type, parameters, type),
    },
    batch = {
      comment = comment.of(("y[i] is the solution at x[i] for i < n, with the ranges and measured "
        .. "bound of %s, though not always the same last bits. Any alignment will do. y may be x, "
        .. "but may not overlap it otherwise. The coefficients are computed once a call.%s"):format(
        name, stack_text(solution))),
      signature = ("void %s_batch(size_t n, const %s *x, %s *y%s)"):format(
        name, type, type, parameters),
    },
    derivatives = family.derivatives > 0 and {
      comment = comment.of(("out[k] is derivative k of %s in x, for k <= %d, each with the same "
        .. "ranges and measured bound."):format(name, family.derivatives)),
      signature = ("void %s_derivatives(%s x%s, %s *out)"):format(name, type, parameters, type),
    } or nil,
  }
end

return interface
