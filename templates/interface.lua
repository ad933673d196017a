-- The public functions of a solution: their signatures, and the comments that are their contracts.
local comment = require "comment"
local family = require "family_interface"
local fixed = require "fixed_interface"
local regions = require "regions"

---@class frobgen.Declaration
---@field comment string
---@field signature string

---@class frobgen.Interface
---@field value frobgen.Declaration
---@field bounded frobgen.Declaration? f_e, with run-time parameters
---@field batch frobgen.Declaration
---@field derivatives frobgen.Declaration?

---@param solution frobgen.Solution
---@param evaluator frobgen.Evaluator
---@return string
local function proved_text(solution, evaluator)
  local or_one_ulp = solution.fixed and evaluator.proved.rel
  return regions.bound(evaluator.proved) .. (or_one_ulp and ", or 1 ulp if that is more" or "")
end

---@param solution frobgen.Solution
---@return string
local function domain_text(solution)
  if solution.fixed then
    return fixed.domain(solution)
  end
  local is_whole = solution.domain.has_no_low and solution.domain.has_no_high
  return ("%s, and NaN %sfor %s."):format(solution.domain.text,
    solution.is_complex and "in both parts " or "", is_whole and "NaN" or "any other x")
end

---@param solution frobgen.Solution
---@return string
local function method_text(solution)
  if solution.method == "series" then
    return ("It is a series of degree %d, with %s."):format(solution.degree,
      solution.table_bytes > 0 and solution.table_bytes .. " bytes of tables" or "no table")
  end
  return ("%s %d piece%s of degree up to %d, with %d bytes of tables."):format(
    #solution.evaluators > 1 and "With its derivatives it has" or "It has",
    solution.pieces, solution.pieces == 1 and "" or "s", solution.degree, solution.table_bytes)
end

---@param special frobgen.Special
---@return string
local function special_text(special)
  local text = special.value.decimal
  if special.imaginary then
    text = ("(%s, %s)"):format(text, special.imaginary.decimal)
  end
  return (text:gsub("nan", "NaN"))
end

local ROUNDED = "It is proved to be correctly rounded, with ties to even, subnormal results too: "
  .. "its error is at most 0.5 ulp. It computes in double."

local COMPLEX_VALUE = "y[0] is the real part and y[1] the imaginary part. To fill a `$type "
  .. "complex z` or a `std::complex<$type> z`, pass `($type *)&z`: both have that layout. The "
  .. "bound is on the modulus of the error, and goes by the modulus of the result. So a part that "
  .. "is much smaller than the other may have fewer correct digits, or none."

---@param solution frobgen.Solution
---@return frobgen.Declaration
local function value(solution)
  local evaluator = solution.evaluators[1]
  local domain = "The solution y(x) for " .. domain_text(solution)
  for _, special in ipairs(evaluator.specials) do
    domain = ("%s At %s it is %s."):format(
      domain, special.x.decimal:gsub("inf", "infinity"), special_text(special))
  end
  local lines = {
    comment.wrap(domain),
    solution.rounded and comment.wrap(ROUNDED)
      or ("Its error is proved to be at most %s."):format(proved_text(solution, evaluator)),
  }
  lines[#lines + 1] = evaluator.proved.floor and comment.wrap(regions.floor(evaluator.proved))
  lines[#lines + 1] = comment.wrap(method_text(solution))
  if solution.is_complex then
    return {
      comment = comment.block {
        table.concat(lines, "\n"), comment.wrap((COMPLEX_VALUE:gsub("%$type", solution.type))),
      },
      signature = ("void %s(%s x, %s y[2])"):format(solution.name, solution.type, solution.type),
    }
  end
  return {
    comment = comment.block { table.concat(lines, "\n") },
    signature = ("%s %s(%s x)"):format(solution.result_type, solution.name, solution.type),
  }
end

---@param solution frobgen.Solution
---@return frobgen.Declaration
local function batch(solution)
  local name, type, result = solution.name, solution.type, solution.result_type
  return {
    comment = comment.of(("%s the solution at x[i] for i < n, with the domain and proved "
      .. "bound of %s%s. %s"):format(
        solution.is_complex and "y[2*i] and y[2*i + 1] are the two parts of" or "y[i] is", name,
        solution.fixed and "" or (solution.rounded and ", so with the same bits"
          or ", though not always the same last bits") .. ". Any alignment will do",
        type == result and not solution.is_complex
          and "y may be x, but may not overlap it otherwise."
          or "y may not overlap x.")),
    signature = ("void %s_batch(size_t n, const %s *x, %s *y)"):format(name, type, result),
  }
end

---@param solution frobgen.Solution
---@return frobgen.Declaration
local function derivatives(solution)
  local bounds, names = {}, {}
  for k, evaluator in ipairs(solution.evaluators) do
    names[k] = solution.is_complex and ("out[%d] + i*out[%d]"):format(2 * k - 2, 2 * k - 1)
      or ("out[%d]"):format(k - 1)
    bounds[k] = ("  %s  %s"):format(names[k], proved_text(solution, evaluator))
  end
  for k, evaluator in ipairs(solution.evaluators) do
    local floor = regions.floor(evaluator.proved, "The bound on " .. names[k])
    bounds[#bounds + 1] = floor and comment.wrap(floor)
  end
  local summary = comment.wrap(("%s derivative k of %s for %s The errors are proved to be "
    .. "at most"):format(
      solution.is_complex and "out[2*k] and out[2*k + 1] are the two parts of" or "out[k] is",
      solution.name, domain_text(solution)))
  return {
    comment = comment.block { summary .. "\n" .. table.concat(bounds, "\n") },
    signature = ("void %s_derivatives(%s x, %s *out)"):format(
      solution.name, solution.type, solution.result_type),
  }
end

---@param solution frobgen.Solution
---@return frobgen.Interface
return function(solution)
  if solution.family then
    return family.declarations(solution, regions.bound(solution.family.tolerance))
  end
  return {
    value = value(solution),
    batch = batch(solution),
    derivatives = #solution.evaluators > 1 and derivatives(solution) or nil,
  }
end
