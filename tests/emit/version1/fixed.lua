-- A fixed-point solution's tables and code.
local comment = require "comment"
local interface = require "interface"
local layout = require "layout"
local parts = require "parts"

local fixed = {}

local CHECK = [[
/* Fails where shifting a negative number right does not round it down, which C leaves open. */
typedef char frobgen_shifts_floor[(-INT32_C(3) >> 1) + (-INT64_C(3) >> 1) == -4 ? 1 : -1];
]]

local CENTRED = [[
/* Takes the place within a piece from [0, 2^32) to [-2^31, 2^31). */
static inline int32_t frobgen_centred(uint32_t place) {
    return (int32_t)((int64_t)place - 0x80000000);
}
]]

local HIGH_PRODUCT = [[
/* a*b / 2^32, rounded down. Where no instruction gives it, as on a Cortex-M0, four products of
 * halves are quicker than the compiler's 64-bit one. None of their sums can overflow. */
static inline int32_t frobgen_high_product(int32_t a, int32_t b) {
#if defined(FROBGEN_SHORT_PRODUCTS) || (defined(__thumb__) && !defined(__thumb2__))
    const int32_t a_high = a >> 16, a_low = a & 0xffff;
    const int32_t b_high = b >> 16, b_low = b & 0xffff;
    const int32_t first = a_high * b_low + (int32_t)((uint32_t)a_low * (uint32_t)b_low >> 16);
    const int32_t second = a_low * b_high + (first & 0xffff);
    return a_high * b_high + (first >> 16) + (second >> 16);
#else
    return (int32_t)((int64_t)a * b >> 32);
#endif
}
]]

local TOP_BIT = [[
/* The position of the highest bit of d > 0. */
static inline unsigned frobgen_top_bit(uint32_t d) {
#if defined(__GNUC__) && (defined(__ARM_FEATURE_CLZ) || defined(__x86_64__))
    return 31U - (unsigned)__builtin_clz(d);
#else
    unsigned top = 0;
    for (unsigned shift = 16; shift > 0; shift /= 2) {
        if (d >> shift != 0) {
            d >>= shift;
            top += shift;
        }
    }
    return top;
#endif
}
]]

---What the proof assumes of the compiler, and the helpers that the spec's solutions use.
---@param spec frobgen.Spec
---@return string
function fixed.preamble(spec)
  local centred, high_product, top_bit = "", "", ""
  for _, solution in ipairs(spec.solutions) do
    for _, regions in ipairs(solution.fixed and solution.fixed.regions or {}) do
      for _, region in ipairs(regions) do
        centred = #region.columns > 1 and CENTRED or centred
        high_product = region.kernel.takes_high_product and HIGH_PRODUCT or high_product
        top_bit = region.index.grade and TOP_BIT or top_bit
      end
    end
  end
  return layout.paragraphs { CHECK, centred, high_product, top_bit }
end

local TABLE = [[
/* The coefficients of one piece. Each is its integer times the power of two beside it. */
typedef struct {
    $members
} $row;

static const $row $name[$count] = {
    $rows
};
]]

---The wide columns come first, so that a row has no gap.
---@param region frobgen.FixedRegion
---@return integer[]
local function column_order(region)
  local order = {}
  for _, bits in ipairs { 32, 16 } do
    for k, column in ipairs(region.columns) do
      order[#order + 1] = column.bits == bits and k or nil
    end
  end
  return order
end

---@param region frobgen.FixedRegion
---@param names table<string, string>
---@return string
local function table_text(region, names)
  local order, members, rows = column_order(region), {}, {}
  for i, k in ipairs(order) do
    local column = region.columns[k]
    members[i] = { ("int%d_t %s;"):format(column.bits, column.name), "2^" .. -column.fraction }
  end
  for i, row in ipairs(region.rows) do
    local entries = {}
    for j, k in ipairs(order) do
      entries[j] = row.entries[k]
    end
    rows[i] = { ("{%s},"):format(table.concat(entries, ", ")), row.text }
  end
  return layout.fill(TABLE, {
    members = layout.annotated(members),
    row = names.row,
    name = names.table,
    count = #rows,
    rows = layout.annotated(rows, 1),
  })
end

---The statements that find the row, and the expression for the place within it.
---@param index frobgen.FixedIndex
---@return string statement
---@return string row
---@return string place
local function lookup(index)
  if index.grade then
    local scale = ("const unsigned n = frobgen_top_bit(d | %dU)%s; /* the piece has 2^n inputs */")
      :format(1 << index.grade, index.grade > 0 and (" - %dU"):format(index.grade) or "")
    local row = ("%s + (d >> n)%s"):format(index.grade > 0 and ("(n << %d)"):format(index.grade)
      or "n", index.first > 0 and (" - %dU"):format(index.first) or "")
    return scale, row, "d << (31U - n) << 1"
  elseif index.multiplier then
    return ("const uint64_t scaled = (uint64_t)d * %dU;"):format(index.multiplier),
      "scaled >> 32", "(uint32_t)scaled"
  elseif index.width == 32 then
    return "", "0", "d"
  end
  return "", "d >> " .. index.width, index.width == 0 and "0" or "d << " .. 32 - index.width
end

local KERNEL = [[
$comment
static inline int32_t $name(int32_t x) {
    const uint32_t d = $distance;
    $scale
    const $row *row = &$table[$number];
    $steps
    return $result;
}
]]

---@param region frobgen.FixedRegion
---@param names table<string, string>
---@param order integer of the derivative
---@return string
local function kernel_text(region, names, order)
  local scale, number, place = lookup(region.index)
  local steps = { { ("const int32_t t = frobgen_centred(%s);"):format(place), "2^-31" } }
  for i, step in ipairs(region.kernel.steps) do
    local statement = ("const int32_t %s = %s;"):format(step.name, step.value)
    steps[i + 1] = { statement, "2^" .. -step.fraction }
  end
  local is_constant = #region.columns == 1
  return layout.fill(KERNEL, {
    comment = comment.block { comment.wrap(("%s for %s: %s%s"):format(
      order == 0 and "The solution" or "Derivative " .. order, region.text, region.formula,
      is_constant and "." or ", where t spans [-1, 1) over each piece. No step can overflow.")) },
    name = names.kernel,
    distance = region.index.distance,
    scale = scale,
    row = names.row,
    table = names.table,
    number = number,
    steps = is_constant and (number == "0" and "(void)d;" or "") or layout.annotated(steps),
    result = region.kernel.result,
  })
end

---@param formats frobgen.Fixed
---@return string
local function clamps(formats)
  local lines = {}
  if formats.low > -(1 << 31) then
    lines[1] = ("x = x < %d ? %d : x;"):format(formats.low, formats.low)
  end
  if formats.high < (1 << 31) - 1 then
    lines[#lines + 1] = ("x = x > %d ? %d : x;"):format(formats.high, formats.high)
  end
  return table.concat(lines, "\n")
end

---@param regions frobgen.FixedRegion[]
---@param kernels string[] their functions
---@param symmetry string?
---@return string
local function choice(regions, kernels, symmetry)
  local input = symmetry and "magnitude" or "x"
  local lines = { symmetry
    and ("const int32_t magnitude = x < 0 ? -x : x; /* the function is %s */"):format(symmetry) }
  for i, region in ipairs(regions) do
    local result = ("%s(%s)"):format(kernels[i], input)
    result = symmetry == "odd" and ("const int32_t y = %s;\nreturn x < 0 ? -y : y;"):format(result)
      or ("return %s;"):format(result)
    lines[#lines + 1] = i == #regions and result
      or layout.fill("if ($input <= $last) {\n    $result\n}",
        { input = input, last = region.last, result = result })
  end
  return table.concat(lines, "\n")
end

local FUNCTION = [[
$comment
$signature {
    $body
}
]]

-- The parameters and locals of the public functions, which would hide a solution of the same name.
local HIDING = { i = true, n = true, out = true, x = true, y = true }

---@param solution frobgen.Solution
---@return string
function fixed.code(solution)
  local public, texts, functions, stores, count = interface(solution), {}, {}, {}, 0
  local is_alone = #solution.fixed.regions == 1 and #solution.fixed.regions[1] == 1
  for k, regions in ipairs(solution.fixed.regions) do
    local kernels = {}
    for i, region in ipairs(regions) do
      count = count + 1
      local names = {}
      for _, role in ipairs { "row", "table", "kernel" } do
        names[role] = parts.name(solution, is_alone and role or role .. count)
      end
      kernels[i] = names.kernel
      texts[#texts + 1] = table_text(region, names)
      texts[#texts + 1] = kernel_text(region, names, k - 1)
    end
    local declared = public.value
    functions[k] = solution.name
    if k > 1 or HIDING[solution.name] then
      functions[k] = parts.name(solution, "derivative" .. k - 1)
      declared = { comment = "", signature = ("static int32_t %s(int32_t x)"):format(functions[k]) }
    end
    declared.body = layout.join({
      clamps(solution.fixed), choice(regions, kernels, solution.evaluators[k].symmetry),
    }, "\n")
    texts[#texts + 1] = layout.fill(FUNCTION, declared)
    stores[k] = ("out[%d] = %s(x);"):format(k - 1, functions[k])
  end
  if HIDING[solution.name] then
    public.value.body = ("return %s(x);"):format(functions[1])
    texts[#texts + 1] = layout.fill(FUNCTION, public.value)
  end
  if public.derivatives then
    public.derivatives.body = table.concat(stores, "\n")
    texts[#texts + 1] = layout.fill(FUNCTION, public.derivatives)
  end
  public.batch.body = ("for (size_t i = 0; i < n; i++) {\n    y[i] = %s(x[i]);\n}")
    :format(functions[1])
  texts[#texts + 1] = layout.fill(FUNCTION, public.batch)
  return layout.paragraphs(texts)
end

return fixed
