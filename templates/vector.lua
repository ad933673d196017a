-- A solution's code for one vector path of f_batch.
--
-- Each region has a function that evaluates the inputs that are the region's, and hands the rest,
-- packed together, to the next. The widest region comes first and the scalar code last, so a costly
-- kernel that few inputs reach runs on few vectors, and only the scalar code knows what to return
-- outside the regions. These functions take only whole vectors, and a kernel runs on the inputs set
-- aside too: what it gives for those is overwritten, and every value has a row number within the
-- table.
local comment = require "comment"
local layout = require "layout"
local parts = require "parts"
local regions = require "regions"

local REGION = [[
TARGET static void $name(size_t n, const SCALAR *x, SCALAR *y) {
    $ends
    $further_ends
    $setup

    rt_aside aside;
    size_t count = 0;
    for ($loop) {
        $block
        $loops
        /* Those set aside wait until they fill several vectors, or no more can come. */
        if (count >= ENOUGH_ASIDE || (count > 0 && end == n)) {
            $put_back
            count = 0;
        }
    }
}
]]

-- How results reach y. A complex one is two values of it.
local REAL_RESULTS = {
  store = "const REAL result = %s;\nrt_store(y + i, result);",
  parts = 1,
  first = "y + first",
  put_back = "%s(%s, aside.values, aside.values);\nrt_put_back(y, &aside, count);",
}

local COMPLEX_RESULTS = {
  store = "const rt_complex result = %s;\nrt_store_next_complex(y + 2 * i, WIDTH, result);",
  parts = 2,
  first = "y + 2 * first",
  put_back = [[
SCALAR results[2 * (ENOUGH_ASIDE + BLOCK)];
%s(%s, aside.values, results);
rt_put_back_complex(y, &aside, results, count);]],
}

---@param solution frobgen.Solution
---@return { store: string, parts: integer, first: string, put_back: string }
local function results_of(solution)
  return solution.is_complex and COMPLEX_RESULTS or REAL_RESULTS
end

local EVEN_BLOCKS = {
  loop = "size_t first = 0; first < n; first += BLOCK",
  block = "const size_t end = n - first > BLOCK ? first + BLOCK : n;",
}

-- For a function with tails, whose inputs may all lie beyond the first region.
local SKIPPING_BLOCKS = {
  loop = "size_t first = 0, end = 0; first < n; first = end",
  block = [[
/* A run of vectors with no input of this region goes to the next as it is. */
for (; end < n && end - first < LONGEST_RUN; end += WIDTH) {
    const REAL given = rt_load(x + end);
    $steps
    const unsigned served = $condition;
    if (served != 0) {
        break;
    }
}
const size_t run = end - first;
if (run > 0) {
    $next(run, x + first, $first);
}
const size_t most = run >= ENOUGH_ASIDE ? WIDTH : BLOCK;
first = end;
end = n - first > most ? first + most : n;
]],
}

local SORT = [[
const REAL given = rt_load(x + i);
$steps
const unsigned served = $condition;
]]

local ONE_PASS = [[
for (size_t i = first; i < end; i += WIDTH) {
    $sort
    count = rt_set_aside(&aside, count, served, x, i, n);
    $loads
    $store
}
]]

local DECLINING_PASS = [[
for (size_t i = first; i < end; i += WIDTH) {
    const REAL given = rt_load(x + i);
    $steps
    const REAL result = $result;
    const unsigned served = $condition;
    count = rt_set_aside(&aside, count, served & rt_mask_bits(rt_equal(result, result)), x, i, n);
    rt_store(y + i, result);
}
]]

local TWO_PASSES = [[
/* All rows are found first, so that no load of a row has to wait for its address. */
WORD starts[BLOCK];
unsigned masks[BLOCK / WIDTH], *mask = masks, always = (1U << WIDTH) - 1;
for (size_t i = first; i < end; i += WIDTH) {
    $sort
    *mask++ = served;
    always &= served;
    const BITS number = $row_number($input);
    rt_store_bits(starts + (i - first), $start);
}
if (always != (1U << WIDTH) - 1) {
    count = rt_set_block_aside(&aside, count, masks, x, first, end);
}
for (size_t i = first; i < end; i += WIDTH) {
    const REAL given = rt_load(x + i);
    const WORD *start = starts + (i - first);
    $loads
    $store
}
]]

-- A function that levels off often has many inputs just past a region. They get their constant in
-- place, which is quicker than setting them aside: "Constants in place" in docs/proof/choice.md.
local LEVELLED = [[
TARGET static inline REAL $name(REAL x$parameter) {
    REAL y = $kernel(x$row);
    $selections
    return y;
}
]]

-- For a constant region below and one above. Its far end, the first or second of its two, takes
-- the place of the region's `own` end in the test, under another `name`.
local SIDES = {
  { offset = -1, far = 1, own = "low", name = "lowest", is_short = "rt_less(%s, x)" },
  { offset = 1, far = 2, own = "high", name = "highest", is_short = "rt_less(x, %s)" },
}

local HELD_TABLE = [[

/* The table is small enough to be held by column, in two vectors each. */
WORD start[2 * WIDTH];
REAL lower[$covered], upper[$covered];
rt_row_starts(start, $rows, $columns);
$lower
$upper
]]

---@class frobgen.Group columns of a table that one call loads
---@field offset string to add to a pointer, for the first of them
---@field size string their number, as the runtime's names spell it

---Groups that cover the columns which the kernel reads. They take in a row's padding, and the last
---overlaps the one before it rather than pass the row's end.
---@param columns frobgen.Table
---@param sizes integer[] how many columns one call can load besides 1, from the fewest
---@return frobgen.Group[] groups
---@return integer covered how many columns they load
local function groups_of(columns, sizes)
  local names = { "one", "two", [4] = "four", [8] = "eight" }
  local groups, covered = {}, 0
  while covered < columns.loaded do
    local size = 1
    for _, wider in ipairs(sizes) do
      local is_needed = size == 1 or size < columns.loaded - covered
      size = is_needed and wider <= columns.columns and wider or size
    end
    local first = math.min(covered, columns.columns - size)
    groups[#groups + 1] = { offset = first > 0 and " + " .. first or "", size = names[size] }
    covered = first + size
  end
  return groups, covered
end

---@param pattern string
---@param groups frobgen.Group[]
---@return string the pattern, filled in for each group
local function for_each(pattern, groups)
  local lines = {}
  for i, group in ipairs(groups) do
    lines[i] = layout.fill(pattern, group)
  end
  return table.concat(lines, "\n")
end

---@param values table<string, string|integer> for the patterns
---@param columns frobgen.Table
---@return string setup
---@return string loads
local function held_table(values, columns)
  local groups, covered = groups_of(columns, { 4 })
  local setup = layout.fill(HELD_TABLE, {
    covered = covered,
    rows = #columns.rows,
    columns = columns.columns,
    lower = for_each("rt_load_four(lower$offset, table$offset, start);", groups),
    upper = for_each("rt_load_four(upper$offset, table$offset, start + WIDTH);", groups),
  })
  return setup, ("const BITS number = %s(%s);\nREAL row[%d];\n%s"):format(
    values.row_number, values.input, covered,
    for_each("rt_pick_four(row$offset, lower$offset, upper$offset, number);", groups))
end

---The ends of a constant region, if its test is that interval and no more, and if it comes right
---next to another region and is tried after it.
---@param evaluator frobgen.Evaluator
---@param own integer the place of the other in `regions`
---@param place integer
---@return frobgen.Local[]?
local function constant_ends(evaluator, own, place)
  local all = evaluator.regions
  if not (all[place] and all[place].tail == "constant" and all[place].rank > all[own].rank) then
    return nil
  end
  local ends = evaluator.choice.branches[all[place].rank].vector.constants
  return #ends == 2 and all[math.max(own, place)].adjoins and ends or nil
end

---@class frobgen.Service how a region's loops test and evaluate their inputs
---@field condition string
---@field ends frobgen.Local[] that the condition uses besides the branch's own
---@field names table<string, string> as regions.callees gives them
---@field definition string? of the kernel, if it is not the region's own

---That of the branch, extended over the constant regions next to it.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param branch frobgen.Branch
---@param path frobgen.Path
---@return frobgen.Service
local function service_of(lane, solution, branch, path)
  local evaluator, selections = solution.evaluators[1], {}
  local region = evaluator.regions[branch.region]
  local names = regions.callees(solution, region, path)
  local service = { condition = branch.vector.condition, ends = {}, names = names }
  if solution.is_complex or region.quick or region.tail == "constant" then
    return service
  end
  for _, side in ipairs(SIDES) do
    local place = branch.region + side.offset
    local ends = constant_ends(evaluator, branch.region, place)
    if ends then
      table.insert(service.ends, { type = "REAL", name = side.name, value = ends[side.far].value })
      service.condition = service.condition:gsub("%f[%w_]" .. side.own .. "%f[^%w_]", side.name)
      selections[#selections + 1] = ("y = rt_select(%s, y, %s(x));"):format(
        side.is_short:format(ends[3 - side.far].value),
        parts.region_name(solution, evaluator.regions[place], "kernel", path))
    end
  end
  if #selections > 0 then
    local name = parts.region_name(solution, region, "levelled", path)
    service.definition = comment.of("The kernel, or the constant for an x that lies beyond it.")
      .. "\n" .. lane:expand(layout.fill(LEVELLED, {
        name = name,
        parameter = region.table and ", const REAL *row" or "",
        kernel = names.kernel,
        row = region.table and ", row" or "",
        selections = table.concat(selections, "\n"),
      }))
    names.kernel = name
  end
  return service
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param branch frobgen.Branch
---@param path frobgen.Path
---@param service frobgen.Service
---@return string setup what comes before the blocks
---@return string loops over one block
local function loops_of(lane, solution, branch, path, service)
  local region = solution.evaluators[1].regions[branch.region]
  local columns, names = region.table, service.names
  local values = {
    sort = layout.fill(SORT, {
      steps = parts.declarations(lane, branch.vector.steps),
      condition = service.condition,
    }),
    loads = "",
    row_number = names.row_number,
    input = branch.vector.argument,
    store = results_of(solution).store:format(layout.fill(branch.vector.result, names)),
  }
  if region.quick then
    return "", layout.fill(DECLINING_PASS, {
      steps = parts.declarations(lane, branch.vector.steps),
      condition = branch.vector.condition,
      result = layout.fill(branch.vector.result, names),
    })
  elseif not columns then
    return "", layout.fill(ONE_PASS, values)
  end
  local address = ("const SCALAR *table = (const SCALAR *)%s;"):format(names.table)
  local held_rows = path.held_vectors * tonumber(lane.placeholders.WIDTH)
  if #columns.rows <= held_rows and columns.columns >= 4 then
    local setup
    setup, values.loads = held_table(values, columns)
    return address .. "\n" .. setup, layout.fill(ONE_PASS, values)
  end
  local sizes = lane.sources.load_two and { 2, 4 } or lane.sources.load_eight and { 4, 8 } or { 4 }
  local groups, covered = groups_of(columns, sizes)
  values.start = (lane.sources.short_product and "rt_short_product(number, %d)" or "number * %d")
    :format(columns.columns)
  values.loads = ("REAL row[%d];\n%s"):format(
    covered, for_each("rt_load_$size(row$offset, table$offset, start);", groups))
  return address, layout.fill(TWO_PASSES, values)
end

---The comment on a function that repeats a scalar one.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param region frobgen.Region
---@param role string
---@return string
local function likeness(lane, solution, region, role)
  return comment.of(("%s, for %s values at a time."):format(
    parts.region_name(solution, region, role), lane.placeholders.WIDTH)) .. "\n"
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param path frobgen.Path
---@return string code
---@return string call the statement that runs it
return function(lane, solution, path)
  local evaluator, branches, texts = solution.evaluators[1], {}, {}
  for _, branch in ipairs(evaluator.choice.branches) do
    branches[#branches + 1] = branch.region and branch or nil
  end
  local blocks = regions.has_tails(evaluator) and SKIPPING_BLOCKS or EVEN_BLOCKS
  local next = parts.name(solution, "plain")
  for rank = #branches, 1, -1 do
    local branch = branches[rank]
    local region = evaluator.regions[branch.region]
    local name = parts.region_name(solution, region, "block", path)
    if region.table then
      texts[#texts + 1] = likeness(lane, solution, region, "row")
        .. parts.row_number(lane, solution, region, path)
    end
    local role = region.quick and "quick" or "kernel"
    texts[#texts + 1] = likeness(lane, solution, region, role)
      .. parts.kernel(lane, solution, region, path, role)
    local service = service_of(lane, solution, branch, path)
    local setup, loops = loops_of(lane, solution, branch, path, service)
    texts[#texts + 1] = service.definition
    texts[#texts + 1] = comment.of(
      ("Evaluates the inputs with %s, and passes the rest on."):format(region.inputs.text))
      .. "\n" .. lane:expand(layout.fill(REGION, {
        name = name,
        loop = blocks.loop,
        block = layout.fill(blocks.block, {
          steps = parts.declarations(lane, branch.vector.steps),
          condition = branch.vector.condition,
          next = next,
          first = results_of(solution).first,
        }),
        ends = parts.declarations(lane, branch.vector.constants),
        further_ends = parts.declarations(lane, service.ends),
        setup = setup,
        loops = loops,
        put_back = results_of(solution).put_back:format(
          next, rank < #branches and "rt_fill_vectors(&aside, count)" or "count"),
      }))
    next = name
  end
  local call = #branches == 0 and next .. "(n, x, y);"
    or lane:expand(("rt_by_vectors(%s, %d, n, x, y);"):format(next, results_of(solution).parts))
  return layout.paragraphs(texts), call
end
