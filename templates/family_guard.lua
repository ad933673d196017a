-- A family's guard: the test that a plain result is one which is proved to meet the tolerance.
local layout = require "layout"
local parts = require "parts"

local guard = {}

---@alias frobgen.Guarded "value"|"derivatives"|"quick"

local TABLE = [[
/* For each cell of the arguments, the first 16 bits of the least size from which a finite result
 * of $subject is proved to meet the tolerance. */
static const uint16_t $sizes[$count] FROBGEN_TABLE = {
    $entries
};

static inline SCALAR $size(int entry) {
    return rt_from_bits((WORD)*FROBGEN_READ(&$sizes[entry], 1) << $shift);
}
]]

local PASSES = [[
/* Whether this result of $subject is proved to meet the tolerance. */
static inline int $passes(SCALAR value, SCALAR x$declared) {
    $unused
    $entry
    return rt_within(rt_abs(value), $least, $largest);
}
]]

local ROW = [[
SCALAR least_size = 0;
for (int i = 0; i < $count; i++) {
    const SCALAR cell_size = $size($index);
    least_size = cell_size > least_size ? cell_size : least_size;
}]]

local SUBJECTS = {
  value = "the unrolled series", derivatives = "the derivatives' series", quick = "the quick sum",
}
local LARGEST = { double = "0x1.fffffffffffffp1023", float = "0x1.fffffep127f" }
local ENTRIES_A_LINE = 12

---The largest finite value of the solution's type, as C.
---@param solution frobgen.Solution
---@return string
function guard.largest(solution)
  return LARGEST[solution.type]
end

---@param solution frobgen.Solution
---@param i integer
---@return string
local function axis_name(solution, i)
  return i == 1 and "x" or solution.family.parameters[i - 1].name
end

---What each axis from `first` on adds to an entry's index. plan/family/proof/axes.c does the same.
---@param solution frobgen.Solution
---@param thresholds frobgen.Thresholds
---@param first integer
---@return string[]
local function index_terms(solution, thresholds, first)
  local terms, stride = {}, 1
  for i, axis in ipairs(thresholds.axes) do
    local v = axis_name(solution, i)
    if axis.is_clamped then
      v = ("(x < %s ? %s : x > %s ? %s : x)"):format(
        axis.low.c, axis.low.c, axis.high.c, axis.high.c)
    end
    if i >= first and axis.count > 1 then
      local offset = axis.low.c:find("^%-") and "+ " .. axis.low.c:sub(2) or "- " .. axis.low.c
      terms[#terms + 1] = ("%s(int)((%s %s) * %s)"):format(
        stride > 1 and stride .. " * " or "", v, offset, axis.factor.c)
    end
    stride = stride * axis.count
  end
  return terms
end

---@param thresholds frobgen.Thresholds
---@return string
local function first_size(thresholds)
  return thresholds.first and thresholds.first.c or "rt_infinity()"
end

---@param entries integer[]
---@return string
local function entries_text(entries)
  local lines = {}
  for i, entry in ipairs(entries) do
    local line = (i - 1) // ENTRIES_A_LINE + 1
    lines[line] = (lines[line] and lines[line] .. " " or "")
      .. (entry == 0 and "0," or ("0x%04x,"):format(entry))
  end
  return table.concat(lines, "\n")
end

---The function that tests one kind of result, with its table; nothing if all results pass.
---@param solution frobgen.Solution
---@param which frobgen.Guarded
---@param declared string the parameters, as C
---@return string
function guard.code(solution, which, declared)
  local thresholds = solution.family.guard[which]
  if not thresholds or thresholds.is_outright then
    return ""
  end
  local unused, terms = {}, index_terms(solution, thresholds, 1)
  for i, axis in ipairs(thresholds.axes) do
    unused[#unused + 1] = axis.count == 1 and ("(void)%s;"):format(axis_name(solution, i)) or nil
  end
  local values = {
    subject = SUBJECTS[which], declared = declared, largest = guard.largest(solution),
    unused = table.concat(unused, "\n"), count = #thresholds.entries,
    entries = entries_text(thresholds.entries), shift = solution.type == "float" and 16 or 48,
    entry = "", least = first_size(thresholds),
  }
  for _, part in ipairs { "sizes", "size", "passes" } do
    values[part] = parts.name(solution, which .. part)
  end
  if #terms == 0 then
    return layout.fill(PASSES, values)
  end
  values.entry = ("const int entry = %s;"):format(table.concat(terms, " +\n                  "))
  values.least = values.size .. "(entry)"
  return layout.fill(layout.paragraphs { TABLE, PASSES }, values)
end

---The condition under which a result is proved to meet the tolerance; nil if it always is.
---@param solution frobgen.Solution
---@param which frobgen.Guarded
---@param value string
---@param arguments string x and the parameters, as C
---@return string?
function guard.test(solution, which, value, arguments)
  return not solution.family.guard[which].is_outright
    and ("%s(%s, %s)"):format(parts.name(solution, which .. "passes"), value, arguments) or nil
end

---The statements that set `least_size` to one from which a value passes at every x.
---@param solution frobgen.Solution
---@return string
function guard.row(solution)
  local thresholds = solution.family.guard.value
  if #thresholds.entries == 1 then
    return ("const SCALAR least_size = %s;"):format(first_size(thresholds))
  end
  local terms = index_terms(solution, thresholds, 2)
  return layout.fill(ROW, {
    count = thresholds.axes[1].count,
    size = parts.name(solution, "valuesize"),
    index = table.concat({ "i", table.unpack(terms) }, " +\n        "),
  })
end

return guard
