-- A family's code for one value at a time: the public functions, and the order of their ways.
local careful = require "family_careful"
local patch_table = require "family_chart"
local interface = require "interface"
local layout = require "layout"
local names = require "family_names"
local parts = require "parts"
local plain_code = require "family_plain"

-- The templates of version 1 trust plain results, and lack `is_careful`.
local scalar = { is_careful = true }

-- family_batch.lua takes these from here, so that it agrees with a family_scalar.lua of version 1.
scalar.shared_values, scalar.values, scalar.either = names.shared, names.unrolled, names.either

local TAKES = [[
/* Whether the parameters are within their ranges. */
static inline int $takes($parameters) {
    return $conditions;
}
]]

local VALUE = [[
if (!($in_range)) {
    return $outside;
}
$statements
]]

local CAREFUL_VALUE = [[
SCALAR out[1];
$careful(out, 1, x$passed);
return out[0];]]

local BOUNDED = [[
const SCALAR value = $callee(x$passed);
*error = $unbounded;
if (rt_within(rt_abs(value), 0, rt_infinity())$is_finite) {
    *error = $bound(value, x$passed);
}
return value;
]]

local ONLY_BOUNDED = [[
if (!($in_range)) {
    const SCALAR value = $outside;
    *error = value - value;
    return value;
}
SCALAR out[1];
const rt_ball y = $careful(out, 1, x$passed);
*error = rt_equal(out[0], out[0]) ? rt_distance(out[0], y) : out[0];
return out[0];
]]

-- The names that f_e declares. A solution that has one of them is called by way of an alias.
local HIDDEN = { x = true, error = true, value = true }

local ALIAS = [[
static inline SCALAR $callee(SCALAR t$declared) {
    return $name(t$passed);
}
]]

local DERIVATIVES = [[
if (!($in_range)) {
    for (int i = 0; i <= $derivatives; i++) {
        out[i] = $ith_outside;
    }
    return;
}
$statements
]]

local PUBLIC = [[
$comment
$signature {
    $body
}
]]

---@param solution frobgen.Solution
---@param values table<string, string|integer>
---@return string
local function ranges_text(solution, values)
  local conditions = {}
  for i, parameter in ipairs(solution.family.parameters) do
    conditions[i] = names.within(parameter, parameter.name)
  end
  return layout.fill(TAKES, {
    takes = values.takes,
    parameters = values.declared:sub(3),
    conditions = table.concat(conditions, " && "),
  })
end

---Whether the code has the table of family_patches.lua. A user's family_chart.lua has its own.
---@param family frobgen.Family
---@return boolean
function scalar.has_patches(family)
  return family.patch_table ~= nil and patch_table == require("family_patches").scalar
end

---@param lane runtime.Lane
---@param declared frobgen.Declaration
---@param pattern string of its body
---@param values table<string, string|integer>
---@param statements string for $statements in that
---@return string
local function define(lane, declared, pattern, values, statements)
  values.statements = statements
  -- The solution's own name is the user's text, which the lane must not see.
  declared.body = lane:expand(layout.fill(pattern, values)):gsub("\1", values.name)
  return layout.fill(PUBLIC, declared)
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return string
function scalar.code(lane, solution)
  local family, public = solution.family, interface(solution)
  local values, plain = names.shared(solution), plain_code(lane, solution)
  local patches, lookup = "", ""
  if family.chart or scalar.has_patches(family) then
    patches, lookup = patch_table(solution)
  end
  local quicker = lookup .. plain.value
  local is_hidden = HIDDEN[solution.name] and quicker ~= ""
  values.callee = is_hidden and parts.name(solution, "alias") or "\1"
  return layout.paragraphs {
    lane:expand(ranges_text(solution, values)),
    careful.code(lane, solution, values, quicker ~= ""),
    plain.code,
    lane:expand(patches),
    define(lane, public.value, VALUE, values, layout.join({
      quicker, plain.is_outright and "" or layout.fill(CAREFUL_VALUE, values) }, "\n")),
    is_hidden and lane:expand(layout.fill(ALIAS, values)) or "",
    define(lane, public.bounded, quicker ~= "" and BOUNDED or ONLY_BOUNDED, values, ""),
    public.derivatives and define(lane, public.derivatives, DERIVATIVES, values, plain.derivatives)
      or "",
  }
end

return scalar
