-- A solution's code for one vector path of f_batch.
--
-- Each region has a function that takes a block of inputs, evaluates those that are the region's,
-- and hands the rest, packed together, to the next. The widest region comes first and the scalar
-- code last, so a costly kernel that few inputs reach runs on few vectors, and only the scalar
-- code knows what to return outside the regions.
local comment = require "comment"
local layout = require "layout"
local parts = require "parts"

local BLOCK = [[
TARGET static void $name(size_t n, const SCALAR *x, SCALAR *y) {
    const REAL low = rt_splat($low);
    const REAL high = rt_splat($high);
    const REAL idle = rt_splat($idle); /* replaces those set aside */
    rt_aside aside;
    size_t count = 0;
    $loops
    if (count > 0) {
        $next(count, aside.values, aside.values);
        rt_put_back(y, &aside, count);
    }
}
]]

local SORT = [[
const REAL given = rt_load_next(x + i, n - i);
$narrowing
const MASK served = rt_within($input, low, high);
count = rt_set_aside(&aside, count, rt_mask_bits(served), x, i, n);
const REAL input = rt_select(served, $input, idle);
]]

local ONE_PASS = [[
$setup
for (size_t i = 0; i < n; i += WIDTH) {
    $sort
    $loads
    $store
}
]]

local TWO_PASSES = [[
/* All rows are found first, so that no load of a row has to wait for its address. */
SCALAR inputs[BLOCK];
WORD start[BLOCK];
for (size_t i = 0; i < n; i += WIDTH) {
    $sort
    rt_store(inputs + i, input);
    rt_store_bits(start + i, $row_number(input) * $columns);
}
if (count < n) {
    for (size_t i = 0; i < n; i += WIDTH) {
        const REAL input = rt_load(inputs + i);
        $loads
        $store
    }
}
]]

local HELD_TABLE = [[
/* The table is small enough to be held by column, in two vectors each. */
WORD start[2 * WIDTH];
REAL lower[$loaded], upper[$loaded];
rt_row_starts(start, $rows, $columns);
$loads
]]

---The statements that make NaN of the inputs that the region's interval would wrongly take, and
---the name of what is then to be compared with it.
---@param solution frobgen.Solution
---@param evaluator frobgen.Evaluator
---@param region frobgen.Region
---@return string statements
---@return string input
local function narrowing(solution, evaluator, region)
  local lines = {}
  if region.overhangs then
    lines[1] = ("const MASK in_domain = rt_within(given, rt_splat(%s), rt_splat(%s));"):format(
      solution.domain.low.c, solution.domain.high.c)
    lines[2] = "own = rt_select(in_domain, own, rt_nan());"
  end
  for _, special in ipairs(evaluator.specials) do
    if special.in_region then
      lines[#lines + 1] = ("own = rt_select(rt_equal(given, rt_splat(%s)), rt_nan(), own);"):format(
        special.x.c)
    end
  end
  if #lines > 0 then
    table.insert(lines, 1, ("REAL own = %s;"):format(
      evaluator.symmetry and "rt_abs(given)" or "given"))
    return table.concat(lines, "\n"), "own"
  end
  if evaluator.symmetry then
    return "const REAL magnitude = rt_abs(given);", "magnitude"
  end
  return "", "given"
end

---A statement for each group of columns. The last group overlaps the one before it if need be.
---@param pattern string in which @ stands for the offset of the group's first column
---@param columns frobgen.Table
---@param size integer of a group
---@return string
local function for_groups(pattern, columns, size)
  local lines = {}
  for first = 0, columns.loaded - 1, size do
    local offset = math.min(first, columns.loaded - size)
    lines[#lines + 1] = pattern:gsub("@", offset > 0 and " + " .. offset or "")
  end
  return table.concat(lines, "\n")
end

---The statements that fill the array `into` with columns of the rows at `start`.
---@param columns frobgen.Table
---@param into string
---@param start string
---@return string
local function row_loads(columns, into, start)
  local size = columns.loaded >= 4 and 4 or 1
  local loader = size == 4 and "rt_load_four" or "rt_load_one"
  return for_groups(("%s(%s@, table@, %s);"):format(loader, into, start), columns, size)
end

---The loops of a region that has a table.
---@param values table<string, string|integer> for the patterns
---@param columns frobgen.Table
---@param held_rows integer the most rows that the path can hold in registers
---@return string
local function table_loops(values, columns, held_rows)
  local row = ("REAL row[%d];\n"):format(columns.loaded)
  values.columns = columns.columns
  if #columns.rows > held_rows or columns.loaded < 4 then
    values.loads = row .. row_loads(columns, "row", "start + i")
    return layout.fill(TWO_PASSES, values)
  end
  values.setup = layout.fill(HELD_TABLE, {
    loaded = columns.loaded,
    rows = #columns.rows,
    columns = columns.columns,
    loads = row_loads(columns, "lower", "start") .. "\n"
      .. row_loads(columns, "upper", "start + WIDTH"),
  })
  values.loads = ("const BITS number = %s(input);\n"):format(values.row_number) .. row
    .. for_groups("rt_pick_four(row@, lower@, upper@, number);", columns, 4)
  return layout.fill(ONE_PASS, values)
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param region frobgen.Region
---@param path frobgen.Path
---@return string
local function loops(lane, solution, region, path)
  local evaluator = solution.evaluators[1]
  local result = ("%s(input%s)"):format(
    parts.region_name(solution, region, "kernel", path), region.table and ", row" or "")
  if evaluator.symmetry == "odd" then
    result = ("rt_flip(%s, rt_load_next(x + i, n - i))"):format(result)
  end
  local statements, input = narrowing(solution, evaluator, region)
  local values = {
    setup = "",
    sort = layout.fill(SORT, { narrowing = statements, input = input }),
    loads = "",
    row_number = parts.region_name(solution, region, "row", path),
    store = ("const REAL result = %s;\nrt_store_next(y + i, n - i, result);"):format(result),
  }
  if not region.table then
    return layout.fill(ONE_PASS, values)
  end
  local held_rows = path.held_vectors * tonumber(lane.placeholders.WIDTH)
  return ("const SCALAR *table = (const SCALAR *)%s;\n%s"):format(
    parts.region_name(solution, region, "table"), table_loops(values, region.table, held_rows))
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param path frobgen.Path
---@return string code
---@return string call the statement that runs it
return function(lane, solution, path)
  local regions = parts.widest_first(solution.evaluators[1])
  local texts = {}
  local next = parts.name(solution, "plain")
  for rank = #regions, 1, -1 do
    local region = regions[rank]
    local name = parts.region_name(solution, region, "block", path)
    if region.table then
      texts[#texts + 1] = parts.row_number(lane, solution, region, path)
    end
    texts[#texts + 1] = parts.kernel(lane, solution, region, path)
    texts[#texts + 1] = comment.of(("Of up to %s inputs, evaluates those with %s and passes the "
      .. "rest on."):format(lane.placeholders.BLOCK, region.inputs.text))
      .. "\n" .. lane:expand(layout.fill(BLOCK, {
        name = name,
        low = region.inputs.low.c,
        high = region.inputs.high.c,
        idle = region.idle.c,
        loops = loops(lane, solution, region, path),
        next = next,
      }))
    next = name
  end
  return layout.paragraphs(texts), ("%s(%s, n, x, y);"):format(lane:use("by_blocks"), next)
end
