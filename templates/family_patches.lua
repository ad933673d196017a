-- A family's patch table: polynomials in x and its one parameter, which serve f where they exist.
local layout = require "layout"
local parts = require "parts"

local patches = {}

-- With &patches[number] in place of patches + number, GCC 12 works out the address of every block
-- apart, and keeps them on the stack.
local TABLES = [[
/* Polynomials in u and v, which are x and the parameter moved to [-1, 1]. Each is in blocks of four
 * powers of u by four of v, and has every term up to degree $degree.
 * $meaning */
static const struct $patches {
    SCALAR x_middle, x_stretch, middle, stretch, c[$size];
} $patches[$patch_count] FROBGEN_TABLE = {
    $patch_rows
};

/* Where each column of patches ends, by rising x. The last end is repeated. */
static const SCALAR $ends[$end_count] FROBGEN_TABLE = {
    $end_rows
};

/* The patch for each column, and for each equal part of the parameter's range. Where it is
 * $patch_count, the series serves. */
static const unsigned char $choices[$column_count][$cells] FROBGEN_TABLE = {
    $choice_rows
};

/* The part of its range that holds the parameter. */
static inline BITS $cell(SCALAR parameter) {
    const SCALAR density = $density;
    const BITS last = $cells - 1;
    $number_steps
}

/* The patch for arguments that are in range. It counts the groups of $group columns that end below
 * x, and then the columns of the next group that do. */
static inline int $find(SCALAR x, SCALAR parameter) {
    const size_t first = $group * (size_t)($groups_below);
    const size_t column = first + (size_t)($columns_below);
    return *FROBGEN_READ(&$choices[$bounded][$cell(parameter)], 1);
}

/* The solution, from that patch. Compilers put the four i in a vector. */
static inline SCALAR $patched(int number, SCALAR x, SCALAR parameter) {
    const struct $patches *patch = FROBGEN_READ($patches + number, 1);
    const SCALAR x_middle = patch->x_middle, x_stretch = patch->x_stretch;
    const SCALAR middle = patch->middle, stretch = patch->stretch, *coefficient = patch->c;
    $steps
}
]]

local BELOW = "(x > *FROBGEN_READ(%s + %s, 1))"

local TURN = [[
$steps
SCALAR $arrays;
for (int i = 0; i < $terms; i++) {
    $each
    $stores
}
$after
]]

-- Statements of f. Names with an underscore cannot be a parameter's.
local LOOKUP = [[
const int patch_number = $find(x, $parameter);
if (patch_number < $patch_count) {
    return $patched(patch_number, x, $parameter);
}
]]

---@param steps frobgen.Local[]
---@param result string?
---@return string
local function statements(steps, result)
  local lines = {}
  for i, step in ipairs(steps) do
    lines[i] = ("const %s %s = %s;"):format(step.type, step.name, step.value)
  end
  lines[#lines + 1] = result and ("return %s;"):format(result)
  return table.concat(lines, "\n")
end

---The statements of a program whose loop has one turn.
---@param slice frobgen.Slice
---@param result string? to return
---@return string
function patches.turn(slice, result)
  local loop, arrays, stores = slice.loop, {}, {}
  for i, sum in ipairs(loop.ratios) do
    arrays[i] = ("%s[%d]"):format(sum.name, loop.terms)
    stores[i] = ("%s[i] = %s;"):format(sum.name, sum.value)
  end
  return layout.fill(TURN, {
    steps = statements(slice.steps),
    arrays = table.concat(arrays, ", "),
    terms = loop.terms,
    each = statements(loop.each),
    stores = table.concat(stores, "\n"),
    after = statements(loop.after, result),
  })
end

---What the patterns of a table's code may name.
---@param solution frobgen.Solution
---@return table<string, string|integer>
function patches.values(solution)
  local own = solution.family.patch_table
  local values = {
    parameter = solution.family.parameters[1].name,
    column_count = #own.columns,
    cells = own.cells,
    patch_count = 0,
  }
  for _, column in ipairs(own.columns) do
    values.patch_count = values.patch_count + #column.patches
  end
  for key, role in pairs {
    patches = "patches",
    ends = "columns",
    choices = "patchmap",
    cell = "patchcell",
    find = "patch",
    patched = "patched",
  } do
    values[key] = parts.name(solution, role)
  end
  return values
end

---@param items string[]
---@return string
local function in_fours(items)
  local rows = {}
  for i = 1, #items, 4 do
    rows[#rows + 1] = table.concat(items, ", ", i, math.min(i + 3, #items))
  end
  return table.concat(rows, ",\n")
end

---@param column frobgen.Column
---@param patch frobgen.Patch
---@return string
local function patch_text(column, patch)
  local fields = { column.middle.c, column.stretch.c, patch.middle.c, patch.stretch.c }
  return ("/* x from %s to %s, for a parameter around %s */\n{%s, {\n  %s}},"):format(
    column.low.decimal, column.high.decimal, patch.middle.decimal, table.concat(fields, ", "),
    (in_fours(patch.coefficients):gsub("\n", "\n  ")))
end

---Adds the rows of the patches and of the choices.
---@param values table<string, string|integer>
---@param own frobgen.PatchTable
local function add_rows(values, own)
  local texts, choices = {}, {}
  for i, column in ipairs(own.columns) do
    local numbers = {}
    for _, patch in ipairs(column.patches) do
      for _ = 1, patch.cells do
        numbers[#numbers + 1] = #texts
      end
      texts[#texts + 1] = patch_text(column, patch)
    end
    for k = #numbers + 1, own.cells do
      numbers[k] = values.patch_count
    end
    choices[i] = ("{%s},"):format(table.concat(numbers, ", "))
  end
  values.patch_rows, values.choice_rows = table.concat(texts, "\n"), table.concat(choices, "\n")
end

---Adds the columns' ends, and the sums that count those below x.
---@param values table<string, string|integer>
---@param columns frobgen.Column[]
---@param domain frobgen.Value its high end
local function add_search(values, columns, domain)
  local group, groups_below, columns_below, ends = 2, {}, {}, {}
  while group * group < #columns do
    group = group + 1
  end
  local groups = (#columns + group - 1) // group
  for k = 1, groups - 1 do
    groups_below[k] = BELOW:format(values.ends, k * group - 1)
  end
  for k = 1, group - 1 do
    columns_below[k] = BELOW:format(values.ends, k > 1 and "first + " .. k - 1 or "first")
  end
  for i = 1, groups * group do
    ends[i] = columns[math.min(i, #columns)].high.c
  end
  values.group, values.end_count, values.end_rows = group, #ends, in_fours(ends)
  values.groups_below = groups > 1 and table.concat(groups_below, " + ") or "0"
  values.columns_below = table.concat(columns_below, " + ")
  -- Only an infinite x is past the last end.
  values.bounded = ends[#ends] == domain.c and "column"
    or ("column < %d ? column : %d"):format(#columns, #columns - 1)
end

---@param solution frobgen.Solution
---@return string code
---@return string statements that return from f where the table serves
function patches.scalar(solution)
  local own, values = solution.family.patch_table, patches.values(solution)
  add_rows(values, own)
  add_search(values, own.columns, solution.domain.high)
  values.degree, values.size = 4 * own.blocks - 1, 8 * own.blocks * (own.blocks + 1)
  values.meaning = own.squarings == 0 and "It is the solution there."
    or ("Its power %d is the size of the solution there."):format(1 << own.squarings)
  values.density = own.density.c
  values.number_steps = statements(own.patch_number.steps, own.patch_number.results[1])
  values.steps = patches.turn(own.polynomial, own.polynomial.results[1])
  return layout.fill(TABLES, values), layout.fill(LOOKUP, values) .. "\n"
end

return patches
