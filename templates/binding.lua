-- What the bindings share: the words of C comments, and the names that a solution gives them.
local interface = require "interface"

local binding = {}

---The lines of a C comment, each with `mark` before it in place of C's own marks.
---@param text string
---@param mark string
---@return string
function binding.recommented(text, mark)
  local body = text:gsub("^/%* ?", ""):gsub(" ?%*/%s*$", ""):gsub("\n %* ?", "\n")
  return ((mark .. body:gsub("\n", "\n" .. mark)):gsub(" +\n", "\n"))
end

---What the header says of a solution's domain and bound, with no marks.
---@param solution frobgen.Solution
---@return string
function binding.contract(solution)
  return (binding.recommented(interface(solution).value.comment, ""):gsub("\n\n.*", ""))
end

---The names of the run-time parameters: those in C, where the language allows them.
---@param solution frobgen.Solution
---@param allowed fun(name: string): string? the name, one like it, or nil
---@return string[]
function binding.parameters(solution, allowed)
  local names, taken = {}, {}
  for i, parameter in ipairs(solution.family and solution.family.parameters or {}) do
    local name = allowed(parameter.name)
    names[i] = name and not taken[name:lower()] and name or "parameter_" .. i
    taken[names[i]:lower()] = true
  end
  return names
end

---The highest derivative that the solution has a function for, or 0.
---@param solution frobgen.Solution
---@return integer
function binding.derivatives(solution)
  return solution.family and solution.family.derivatives or #solution.evaluators - 1
end

---The header's macros that are numbers: each a name, and a whole number or a decimal with a point.
---@param solution frobgen.Solution
---@return { name: string, value: integer|string }[]
function binding.constants(solution)
  local list, digits, fixed = {}, solution.eigenvalue, solution.fixed
  if digits then
    local decimal = digits:find("[.e]") and digits or digits .. ".0"
    list[1] = { name = solution.name .. "_EIGENVALUE", value = decimal }
  end
  for _, side in ipairs(fixed and { "input", "output" } or {}) do
    local name = ("%s_%s_FRACTION_BITS"):format(solution.name, side:upper())
    list[#list + 1] = { name = name, value = fixed[side].fraction }
  end
  return list
end

return binding
