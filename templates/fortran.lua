-- STEM.f90: a Fortran 2008 module that calls the functions of STEM.c.
local banner = require "banner"
local binding = require "binding"
local layout = require "layout"

local MODULE = [[
$banner
module $stem
  implicit none
  private

  $declarations

contains

  $procedures

end module $stem
]]

-- Each public name is generic. So it may be that of an intrinsic function too, as erf is.
local GENERIC = [[
public :: $name
interface $name
  module procedure $specifics
end interface]]

local VALUE = [[
elemental function $own(x$passed) result(y)
  use, intrinsic :: iso_c_binding
  $input, intent(in) :: x$passed
  $output :: y
  interface
    pure function frobgen_c(x$passed) result(y) &
        bind(c, name="$name")
      import
      $input, value :: x$passed
      $output :: y
    end function
  end interface
  y = frobgen_c(x$passed)
end function]]

local COMPLEX_VALUE = [[
elemental function $own(x) result(y)
  use, intrinsic :: iso_c_binding
  $input, intent(in) :: x
  $output :: y
  interface
    pure subroutine frobgen_c(x, y) &
        bind(c, name="$name")
      import
      $input, value :: x
      $output, intent(out) :: y
    end subroutine
  end interface
  call frobgen_c(x, y)
end function]]

local BATCH = [[
pure function $own(x$passed) result(y)
  use, intrinsic :: iso_c_binding
  intrinsic :: size
  $input, intent(in) :: x(:)$passed
  $output :: y(size(x, kind=c_size_t))
  interface
    pure subroutine frobgen_c(n, x, y$passed) &
        bind(c, name="$name")
      import
      integer(c_size_t), value :: n
      $by_value
      $input, intent(in) :: x(n)
      $output, intent(out) :: y(n)
    end subroutine
  end interface
  call frobgen_c(size(x, kind=c_size_t), x, y$passed)
end function]]

local BOUNDED = [[
impure elemental subroutine $own(x$passed, y, error)
  use, intrinsic :: iso_c_binding
  $input, intent(in) :: x$passed
  $output, intent(out) :: y, error
  interface
    function frobgen_c(x$passed, error) result(y) &
        bind(c, name="$name")
      import
      $input, value :: x$passed
      $output, intent(out) :: error
      $output :: y
    end function
  end interface
  y = frobgen_c(x$passed, error)
end subroutine]]

local DERIVATIVES = [[
pure subroutine $own(x$passed, out)
  use, intrinsic :: iso_c_binding
  $input, intent(in) :: x$passed
  $output, intent(out) :: out(0:$order)
  interface
    pure subroutine frobgen_c(x$passed, out) &
        bind(c, name="$name")
      import
      $input, value :: x$passed
      $output, intent(out) :: out(0:$order)
    end subroutine
  end interface
  call frobgen_c(x$passed, out)
end subroutine]]

local NAME_LIMIT = 63
local LOCAL_NAMES = { x = true, y = true, n = true, error = true, out = true, size = true }

---@param name string
---@return string?
local function allowed(name)
  local lower = name:lower()
  local is_free = not (LOCAL_NAMES[lower] or lower:find("^c_") or lower:find("^frobgen_"))
  return is_free and name:find("^%a") and #name <= NAME_LIMIT and name or nil
end

---@param c_type string
---@param is_complex boolean?
---@return string
local function type_of(c_type, is_complex)
  if is_complex then
    return ("complex(c_%s_complex)"):format(c_type)
  end
  return ("%s(c_%s)"):format(c_type:find("^int") and "integer" or "real", c_type)
end

---Continues the statements that pass the margin, after a comma or a sign of equality.
---@param code string
---@return string
local function folded(code)
  return (code:gsub("[^\n]+", function(line)
    local first = #line > layout.COLUMNS and not line:find("^ *!")
      and line:sub(1, layout.COLUMNS - 1):match("^(.*[,=]) ")
    return first and first .. " &\n" .. folded("        " .. line:sub(#first + 2))
  end))
end

---@param constant { name: string, value: integer|string }
---@return string
local function constant_text(constant)
  local value = constant.value
  if type(value) == "string" then
    return ("double precision, parameter, public :: %s = %s"):format(
      constant.name, value:find("e") and value:gsub("e", "d") or value .. "d0")
  end
  return ("integer, parameter, public :: %s = %d"):format(constant.name, value)
end

---@param solution frobgen.Solution
---@param procedures string[] gets those that the declarations name
---@return string
local function declarations_of(solution, procedures)
  local names = binding.parameters(solution, allowed)
  local values = {
    input = type_of(solution.type),
    output = type_of(solution.result_type, solution.is_complex),
    passed = #names > 0 and ", " .. table.concat(names, ", ") or "",
    order = binding.derivatives(solution),
  }
  values.by_value = #names > 0 and values.input .. ", value :: " .. values.passed:sub(3) or ""

  ---@param pattern string
  ---@param ending string of the C function's name
  ---@return string
  local function specific(pattern, ending)
    values.own = ("frobgen_%s_%d"):format(ending == "" and "value" or ending:sub(2), #procedures)
    values.name = solution.name .. ending
    procedures[#procedures + 1] = layout.fill(pattern, values)
    return values.own
  end

  local single = specific(solution.is_complex and COMPLEX_VALUE or VALUE, "")
  local texts = {
    binding.recommented(binding.contract(solution), "! "),
    layout.fill(GENERIC, {
      name = solution.name, specifics = single .. ", " .. specific(BATCH, "_batch"),
    }),
  }
  for _, other in ipairs {
    { "_e", BOUNDED, solution.family },
    { "_derivatives", DERIVATIVES, values.order > 0 },
  } do
    local ending, pattern, exists = table.unpack(other, 1, 3)
    texts[#texts + 1] = exists and layout.fill(GENERIC, {
      name = solution.name .. ending, specifics = specific(pattern, ending),
    }) or nil
  end
  for _, constant in ipairs(binding.constants(solution)) do
    texts[#texts + 1] = constant_text(constant)
  end
  return table.concat(texts, "\n")
end

---@param spec frobgen.Spec
---@return string
return function(spec)
  local declarations, procedures = {}, {}
  for i, solution in ipairs(spec.solutions) do
    declarations[i] = declarations_of(solution, procedures)
  end
  return folded(layout.fill(MODULE, {
    banner = binding.recommented(banner(spec), "! "),
    stem = spec.stem,
    declarations = layout.paragraphs(declarations),
    procedures = layout.paragraphs(procedures),
  })) .. "\n"
end
