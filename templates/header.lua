-- STEM.h.
local banner = require "banner"
local fixed = require "fixed_interface"
local interface = require "interface"
local layout = require "layout"

-- The guard takes a function's name, which no other header of the program can have. A stem can
-- recur, and need not be an identifier.
local HEADER = [[
$banner
#ifndef FROBGEN_DECLARED_$first
#define FROBGEN_DECLARED_$first

#include <stddef.h>
$stdint

#ifdef __cplusplus
extern "C" {
#endif

$preamble

$declarations

#ifdef __cplusplus
}
#endif

#endif
]]

local FLOATING = [[
/* Proved bounds hold at every input in the domain, in round-to-nearest with subnormals, whether or
 * not multiply-adds are fused. An ulp is that of the exact result, and one step of the subnormal
 * range is always allowed. The functions keep no state, so any thread may call them at any time. */
]]

local EIGENVALUE = [[
/* The eigenvalue that $name belongs to. */
#define $macro $value]]

---@param solution frobgen.Solution
---@return string?
local function eigenvalue_macro(solution)
  local digits = solution.eigenvalue
  if not digits then
    return nil
  end
  local literal = digits:find("[.e]") and digits or digits .. ".0"
  return layout.fill(EIGENVALUE, {
    name = solution.name,
    macro = solution.name .. "_EIGENVALUE",
    value = literal:find("^-") and "(" .. literal .. ")" or literal,
  })
end

---@param spec frobgen.Spec
---@return string
return function(spec)
  local declarations, preambles = {}, { "", "" }
  for _, solution in ipairs(spec.solutions) do
    preambles[solution.fixed and 2 or 1] = solution.fixed and fixed.preamble or FLOATING
    local public = interface(solution)
    for _, role in ipairs { "value", "bounded", "batch", "derivatives" } do
      local declared = public[role]
      declarations[#declarations + 1] = declared
        and declared.comment .. "\n" .. declared.signature .. ";"
    end
    declarations[#declarations + 1] = eigenvalue_macro(solution)
    declarations[#declarations + 1] = solution.fixed and fixed.macros(solution) or nil
  end
  return layout.fold(layout.fill(HEADER, {
    banner = banner(spec),
    first = spec.solutions[1].name,
    stdint = preambles[2] ~= "" and "#include <stdint.h>" or "",
    preamble = layout.paragraphs(preambles),
    declarations = layout.paragraphs(declarations),
  })) .. "\n"
end
