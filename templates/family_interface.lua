-- The public functions of a solution with run-time parameters, and what the banner says of it.
local comment = require "comment"
local limit = require "family_limit"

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

---False where family_scalar.lua or family_batch.lua is of version 1, and trusts plain results.
---@return boolean
local function is_careful()
  return require("family_scalar").is_careful and require("family_batch").is_careful or false
end

---@param family frobgen.Family
---@return boolean
local function has_plain(family)
  return family.guard ~= nil or not is_careful()
end

---Whether the code has the table of family_patches.lua, as it may not with a user's templates.
---@param family frobgen.Family
---@return boolean
local function has_patches(family)
  local test = require("family_scalar").has_patches
  return test ~= nil and test(family)
end

---@param route frobgen.Route
---@param is_looped boolean
---@return string
local function series_text(route, is_looped)
  local text = is_looped and "a series that stops once its terms are small"
    or ("a series of degree %d"):format(route.start.terms - 1)
  if route.step then
    local steps = most_steps(route)
    local count = steps > 1 and ("up to %d steps"):format(steps) or "a step"
    text = ("%s, then %s%s"):format(text, count,
      is_looped and "" or (" of degree %d"):format(route.step.terms - 1))
  end
  return text
end

---@param solution frobgen.Solution
---@return string
local function method_text(solution)
  local family, text = solution.family
  if has_plain(family) then
    text = series_text(family.looped or family, family.looped ~= nil)
      .. (family.in_pairs and (", in pairs of %ss"):format(solution.type) or "")
  else
    local route = family.careful.on_balls or family.careful.on_scaled
    text = series_text(route, route.start.enclose.loop ~= nil) .. ", with a running bound"
  end
  local has_table = family.chart or has_patches(family)
  return (has_table
      and "It is a polynomial in x and the parameter where a table has one, and elsewhere %s."
    or "It is %s."):format(text)
end

local PROVED = "for all arguments in range: a result meets the tolerance%s, and %s_e bounds its "
  .. "error"
local ONLY_BOUND = "the bound that %s_e gives, with each series' tail bounded over all of the "
  .. "ranges"
local MEASURED = "the tolerance, at %d inputs for each of %d sets of parameters: errors took up to "
  .. "%s of it"

---Rows for the banner: each is a label and its text.
---@param solution frobgen.Solution
---@return string[][]
function interface.facts(solution)
  local family = solution.family
  local facts = { { "parameters", ranges(family, "written") } }
  if is_careful() then
    local otherwise = family.is_never_nan and "" or " or is NaN"
    facts[2] = { "proved", PROVED:format(otherwise, solution.name) }
  else
    facts[2] = { "proved", ONLY_BOUND:format(solution.name) }
    facts[3] = { "measured",
      MEASURED:format(family.input_samples, family.parameter_samples, family.measured_error) }
  end
  return facts
end

---@param solution frobgen.Solution
---@return string
local function stack_text(solution)
  local family, values = solution.family, 0
  local patches = has_patches(family) and family.patch_table
  if not (has_plain(family) or patches) then
    return ""
  end
  if has_plain(family) and family.step then
    values = #family.legs * family.step.columns
  end
  if patches then -- its rows, and at most this for a block's row starts and the inputs set aside
    values = values + #patches.columns * 4 * (patches.blocks + 1) + 1216
  end
  local text = " The coefficients are computed once a call."
  if values == 0 then
    return text
  end
  local bytes = values * (solution.type == "float" and 4 or 8)
  return ("%s They take %d KB of stack."):format(text, bytes // 1024 + 1)
end

---@param family frobgen.Family
---@param tolerance string
---@return string
local function bound_text(family, tolerance)
  if not is_careful() then
    return ("Its error is measured, not proved, to be at most %s."):format(tolerance)
  end
  return ("Its error is proved to be at most %s, for all parameters. %s"):format(tolerance,
    family.is_never_nan and "No argument in range gives NaN."
      or "NaN can arise in range too, where even twice the precision cannot meet that.")
end

---@param solution frobgen.Solution
---@param tolerance string
---@return frobgen.Interface
function interface.declarations(solution, tolerance)
  local name, type, family = solution.name, solution.type, solution.family
  local parameters = interface.parameters(solution, type)
  local lines = {
    comment.wrap(("The solution y(x) for %s, %s, and NaN for any other arguments.%s"):format(
      solution.domain.text, ranges(family, "name"), is_careful() and limit.text(family) or "")),
    comment.wrap(bound_text(family, tolerance)),
    comment.wrap(method_text(solution)),
  }
  return {
    value = {
      comment = comment.block { table.concat(lines, "\n") },
      signature = ("%s %s(%s x%s)"):format(type, name, type, parameters),
    },
    bounded = {
      comment = comment.of(("As %s, and *error is proved to be at least this call's absolute "
        .. "error. It is NaN or infinite where the result is."
      ):format(name)),
      signature = ("%s %s_e(%s x%s, %s *error)"):format(type, name, type, parameters, type),
    },
    batch = {
      comment = comment.of(("y[i] is the solution at x[i] for i < n, with the ranges and "
        .. "bound of %s, though not always the same last bits. Any alignment will do. y may be x, "
        .. "but may not overlap it otherwise.%s"):format(
        name, stack_text(solution))),
      signature = ("void %s_batch(size_t n, const %s *x, %s *y%s)"):format(
        name, type, type, parameters),
    },
    derivatives = family.derivatives > 0 and {
      comment = comment.of(("out[k] is derivative k of %s in x, for k <= %d, each with the same "
        .. "ranges and bound."):format(name, family.derivatives)),
      signature = ("void %s_derivatives(%s x%s, %s *out)"):format(name, type, parameters, type),
    } or nil,
  }
end

return interface
