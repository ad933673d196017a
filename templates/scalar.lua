-- A solution's tables and its code for one value at a time.
local comment = require "comment"
local interface = require "interface"
local layout = require "layout"
local parts = require "parts"
local regions = require "regions"

local TABLE = [[
$comment
static const $type $name[$count][$columns] FROBGEN_TABLE FROBGEN_ALIGNED = {
    $rows
};
]]

local ENTRIES_A_LINE = { double = 3, float = 4 }

---@param row frobgen.Row
---@param type string
---@return string
local function row_text(row, type)
  if not row.text then
    return "/* No input comes here. */\n{0},"
  end
  local lines, count = {}, #row.entries
  for first = 1, count, ENTRIES_A_LINE[type] do
    local last = math.min(first + ENTRIES_A_LINE[type] - 1, count)
    lines[#lines + 1] = table.concat(row.entries, ", ", first, last)
  end
  return ("/* %s */\n{%s},"):format(row.text, table.concat(lines, ",\n "))
end

---@param solution frobgen.Solution
---@param region frobgen.Region
---@return string
local function table_text(solution, region)
  local rows = {}
  for i, row in ipairs(region.table.rows) do
    rows[i] = row_text(row, solution.type)
  end
  local padded = region.table.loaded < region.table.columns
  return layout.fill(TABLE, {
    comment = comment.of(("%s; %s names the columns.%s"):format(
      region.tail and "The constants of the phase, less what only adds whole turns to it"
        or "One row a piece",
      parts.region_name(solution, region, "kernel"),
      padded and " Those that are left out pad the rows, for faster loads." or "")),
    type = solution.type,
    name = parts.region_name(solution, region, "table"),
    count = #rows,
    columns = region.table.columns,
    rows = table.concat(rows, "\n"),
  })
end

---@param region frobgen.Region
---@param order integer of the derivative
---@return string
local function kernel_comment(region, order)
  local subject = order == 0 and "The solution" or "Derivative " .. order
  local method = "one series"
  if region.tail then
    method = region.tail == "constant" and "one constant" or "its asymptotic expansion"
  elseif region.table then
    local count = #region.table.rows
    method = count == 1 and "one near-minimax polynomial"
      or ("a table of %d near-minimax polynomials"):format(count)
  end
  local lines = { comment.wrap(("%s for %s, from %s%s"):format(
    subject, region.inputs.text, method, region.formula and ":" or ".")) }
  for line in (region.formula or ""):gmatch("[^\n]+") do
    lines[#lines + 1] = comment.wrap(line, "  " .. line:match("^ *"))
  end
  lines[#lines + 1] = comment.wrap(
    ("Its error there is proved to be at most %s."):format(regions.bound(region.proved)))
  lines[#lines + 1] = region.proved.floor and comment.wrap(regions.floor(region.proved))
  return comment.block { table.concat(lines, "\n") }
end

local BRANCH = [[
if ($condition) {
    $body
}
]]

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param evaluator frobgen.Evaluator
---@param chosen frobgen.Branch[]
---@param otherwise string what to return when none of them is taken
---@return string
local function branches(lane, solution, evaluator, chosen, otherwise)
  local choice = evaluator.choice
  local texts = { parts.declarations(lane, choice.steps) }
  if evaluator.symmetry and texts[1] ~= "" then
    texts[1] = ("%s /* the function is %s */"):format(texts[1], evaluator.symmetry)
  end
  for _, branch in ipairs(chosen) do
    local body = layout.join({
      parts.declarations(lane, branch.steps), ("return %s;"):format(branch.result),
    }, "\n")
    local region = evaluator.regions[branch.region]
    if region and region.table then
      body = lane:reading(body, "$table%b[]", region.table.columns)
    end
    texts[#texts + 1] = layout.fill(BRANCH, {
      condition = branch.condition,
      body = region and layout.fill(body, regions.callees(solution, region)) or body,
    })
  end
  texts[#texts + 1] = ("return %s;"):format(otherwise)
  return layout.join(texts, "\n")
end

---@param solution frobgen.Solution
---@param order integer of the derivative
---@return string
local function evaluator_name(solution, order)
  return parts.name(solution, order == 0 and "value" or "derivative" .. order)
end

local EVALUATOR = [[
static inline $result $name(SCALAR x) {
    $branches
}
]]

local OTHERS = [[
/* The inputs outside the first region. Their code is kept apart, so as not to slow it. */
#ifdef __GNUC__
__attribute__((__noinline__))
#endif
static $result $name(SCALAR x) {
    $branches
}
]]

---The function that chooses a region; or, with tails beside a core, two.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param order integer of the derivative
---@return string
local function choice_text(lane, solution, order)
  local evaluator = solution.evaluators[order + 1]
  local chosen, otherwise, texts = evaluator.choice.branches, evaluator.choice.otherwise, {}
  local result = solution.is_complex and "rt_complex" or "SCALAR"
  if regions.has_tails(evaluator) and not evaluator.regions[chosen[1].region].tail then
    local name = parts.name(solution, order == 0 and "others" or "others" .. order)
    texts[1] = lane:expand(layout.fill(OTHERS, {
      result = result,
      name = name,
      branches = branches(lane, solution, evaluator, { table.unpack(chosen, 2) }, otherwise),
    }))
    chosen, otherwise = { chosen[1] }, name .. "(x)"
  end
  texts[#texts + 1] = lane:expand(layout.fill(EVALUATOR, {
    result = result,
    name = evaluator_name(solution, order),
    branches = branches(lane, solution, evaluator, chosen, otherwise),
  }))
  return layout.paragraphs(texts)
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param order integer of the derivative
---@return string
local function evaluator_text(lane, solution, order)
  local evaluator = solution.evaluators[order + 1]
  local texts = {}
  for _, region in ipairs(evaluator.regions) do
    if region.table then
      texts[#texts + 1] = table_text(solution, region)
      texts[#texts + 1] = parts.row_number(lane, solution, region)
    end
    texts[#texts + 1] = kernel_comment(region, order) .. "\n"
      .. parts.kernel(lane, solution, region)
    if region.quick then
      texts[#texts + 1] = comment.of("The same in fewer steps, and within the same bound; but it "
        .. "gives NaN where the sine is too small for that.") .. "\n"
        .. parts.kernel(lane, solution, region, nil, "quick")
    end
  end
  texts[#texts + 1] = choice_text(lane, solution, order)
  return layout.paragraphs(texts)
end

local PUBLIC = [[
$comment
$signature {
    $body
}
]]

local PLAIN_BATCH = [[
static void $name(size_t n, const $type *x, $type *y) {
    for (size_t i = 0; i < n; i++) {
        $store
    }
}
]]

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return string
return function(lane, solution)
  local public = interface(solution)
  local value = evaluator_name(solution, 0)
  local store = solution.is_complex and lane:use("store_complex")
  local texts, stores = {}, {}
  for order = 0, #solution.evaluators - 1 do
    texts[#texts + 1] = evaluator_text(lane, solution, order)
    local name = evaluator_name(solution, order)
    stores[#stores + 1] = store and ("%s(out + %d, %s(x));"):format(store, 2 * order, name)
      or ("out[%d] = %s(x);"):format(order, name)
  end
  if solution.stage then
    return layout.paragraphs(texts)
  end
  public.value.body = store and ("%s(y, %s(x));"):format(store, value)
    or ("return %s(x);"):format(value)
  texts[#texts + 1] = layout.fill(PUBLIC, public.value)
  if public.derivatives then
    public.derivatives.body = table.concat(stores, "\n")
    texts[#texts + 1] = layout.fill(PUBLIC, public.derivatives)
  end
  texts[#texts + 1] = layout.fill(PLAIN_BATCH, {
    name = parts.name(solution, "plain"),
    type = solution.type,
    store = store and ("%s(y + 2 * i, %s(x[i]));"):format(store, value)
      or ("y[i] = %s(x[i]);"):format(value),
  })
  return layout.paragraphs(texts)
end
