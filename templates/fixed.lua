-- A fixed-point solution's tables and code.
local comment = require "comment"
local interface = require "interface"
local layout = require "layout"
local parts = require "parts"
local regions = require "regions"
local runtime = require "frobgen.runtime"

local fixed = {}

local CHECK = [[
#ifndef FROBGEN_SHIFTS_FLOOR
#define FROBGEN_SHIFTS_FLOOR
/* Fails where shifting a negative number right does not round it down, which C leaves open. */
typedef char frobgen_shifts_floor[(-INT32_C(3) >> 1) + (-INT64_C(3) >> 1) == -4 ? 1 : -1];
#endif
]]

local TABLE = [[
/* The coefficients of one piece. Each is its integer times the power of two beside it. */
typedef struct {
    $members
} $row;

static const $row $name[$count] FROBGEN_TABLE = {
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

---The names of a region's parts, with the regions numbered through all of a solution's evaluators.
---@param solution frobgen.Solution
---@param region frobgen.FixedRegion
---@return table<string, string>
local function names_of(solution, region)
  local owner, names = { name = solution.name, evaluators = solution.fixed.evaluators }, {}
  for _, role in ipairs { "row", "table", "kernel" } do
    names[role] = parts.region_name(owner, region, role)
  end
  return names
end

---@param lane runtime.Lane
---@param locals frobgen.Local[]
---@param shows_scales boolean? in a column beside the declarations
---@return string
local function declarations(lane, locals, shows_scales)
  local lines = {}
  for i, item in ipairs(locals) do
    local line = ("const %s%s%s = %s;"):format(item.type, item.type:sub(-1) == "*" and "" or " ",
      item.name, lane:expand(item.value))
    lines[i] = shows_scales and { line, item.note } or line
  end
  return shows_scales and layout.annotated(lines) or table.concat(lines, "\n")
end

---@param region frobgen.FixedRegion
---@param order integer of the derivative
---@param is_series boolean
---@return string
local function kernel_comment(region, order, is_series)
  local method = is_series and "one series" or #region.rows == 1 and "one near-minimax polynomial"
    or ("a table of %d near-minimax polynomials"):format(#region.rows)
  return comment.of(("%s for %s, from %s: %s%s. Its error there is proved to be at most %s%s, and "
    .. "no step can overflow."):format(order == 0 and "The solution" or "Derivative " .. order,
    region.text, method, region.formula,
    region.kernel.uses_x and ", where t spans [-1, 1) over each piece" or "",
    regions.bound(region.proved), region.proved.rel and ", or 1 ulp if that is more" or ""))
end

local KERNEL = [[
$comment
static inline int32_t $kernel(int32_t t, const $row *row) {
    $unused
    $body
}
]]

local BRANCH = [[
$opening {
    $body
}
]]

---@param lane runtime.Lane
---@param body frobgen.Body|frobgen.Branch
---@param use string a pattern for the statement that takes the result
---@param shows_scales boolean?
---@return string
local function statements(lane, body, use, shows_scales)
  return layout.join({
    declarations(lane, body.steps, shows_scales), use:format(lane:expand(body.result)),
  }, "\n")
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param order integer of the derivative
---@return string
local function choice_text(lane, solution, order)
  local evaluator = solution.fixed.evaluators[order + 1]
  local symmetry = solution.evaluators[order + 1].symmetry
  local choice, blocks = evaluator.choice, {}
  -- The proof shows that the result fits its type.
  local give = solution.result_type == "int32_t" and "return %s;" or "return (int16_t)%s;"
  for i, branch in ipairs(choice.branches) do
    local region = evaluator.regions[branch.region]
    local body = statements(lane, branch, choice.result and "y = %s;" or give)
    body = lane:reading(body, "&$table%b[]", 1)
    body = region and layout.fill(body, names_of(solution, region)) or body
    local opening = layout.join({
      choice.result and i > 1 and "else" or "",
      branch.condition and ("if (%s)"):format(lane:expand(branch.condition)),
    }, " ")
    blocks[i] = opening == "" and body or layout.fill(BRANCH, { opening = opening, body = body })
  end
  return layout.join({
    symmetry and ("/* The function is %s. */"):format(symmetry) or "",
    declarations(lane, choice.steps),
    choice.result and ("int32_t y;\n%s\n" .. give):format(table.concat(blocks, " "),
      lane:expand(choice.result)) or table.concat(blocks, "\n"),
  }, "\n")
end

---@return runtime.Lane
local function open_lane()
  return runtime.open(runtime.read, "scalar", "int32_t")
end

---What the proof assumes of the compiler, and the runtime pieces that the spec's solutions use.
---@param spec frobgen.Spec
---@return string
function fixed.preamble(spec)
  local lane = open_lane()
  for _, solution in ipairs(spec.solutions) do
    for k, evaluator in ipairs(solution.fixed and solution.fixed.evaluators or {}) do
      choice_text(lane, solution, k - 1)
      for _, region in ipairs(evaluator.regions) do
        statements(lane, region.kernel, "%s")
      end
    end
  end
  return layout.paragraphs { CHECK, lane:definitions() }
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
  local public, lane, texts, functions, stores = interface(solution), open_lane(), {}, {}, {}
  for k, evaluator in ipairs(solution.fixed.evaluators) do
    for _, region in ipairs(evaluator.regions) do
      local values = names_of(solution, region)
      texts[#texts + 1] = table_text(region, values)
      values.comment = kernel_comment(region, k - 1, solution.method == "series")
      values.unused = region.kernel.uses_x and "" or "(void)t;"
      values.body = statements(lane, region.kernel, "return %s;", true)
      texts[#texts + 1] = layout.fill(KERNEL, values)
    end
    local declared = public.value
    functions[k] = solution.name
    if k > 1 or HIDING[solution.name] then
      functions[k] = parts.name(solution, "derivative" .. k - 1)
      local name = functions[k]
      declared = {
        comment = "",
        signature = ("static %s %s(%s x)"):format(solution.result_type, name, solution.type),
      }
    end
    declared.body = choice_text(lane, solution, k - 1)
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
