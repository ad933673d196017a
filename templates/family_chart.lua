-- A family's patch table: polynomials in x and its one parameter, which serve f where they exist.
local layout = require "layout"
local parts = require "parts"

local TABLES = [[
/* The solution as polynomials in u and v, which are x and the parameter moved to [-1, 1]. Each is
 * in blocks of four powers of u by four of v, and has every term up to degree $degree. */
static const struct $patches {
    SCALAR middle, stretch, c[$size];
} $patches[$patch_count] FROBGEN_TABLE = {
    $patch_rows
};

/* By rising x, each up to its end: `count` patches from `first` on cut the parameter's range into
 * equal parts, `density` to a unit. Where there are none, the series serves. */
static const struct $columns {
    SCALAR end, middle, stretch, density;
    int first, count;
} $columns[$column_count] FROBGEN_TABLE = {
    $column_rows
};

static inline int $column(SCALAR x) {
    int column = 0;
    for (int i = 0; i + 1 < $column_count; i++) {
        column += x > *FROBGEN_READ(&$columns[i].end, 1);
    }
    return column;
}

/* The number of the parameter's patch, in a column whose patches go from 0 to `last`. */
static inline BITS $patch(SCALAR parameter, SCALAR density, BITS last) {
    $number_steps
}

/* One patch's polynomial. Compilers put the four i in a vector. */
static inline SCALAR $polynomial($arguments, const SCALAR *coefficient) {
    $steps
    SCALAR $array[$terms];
    for (int i = 0; i < $terms; i++) {
        $each
        $array[i] = $element;
    }
    $after
}

/* The solution, for an x in column k. */
static inline SCALAR $patched(int k, SCALAR x, SCALAR parameter) {
    const struct $columns *column = FROBGEN_READ(&$columns[k], 1);
    const BITS number = $patch(parameter, column->density, (BITS)column->count - 1);
    const struct $patches *patch = FROBGEN_READ(&$patches[column->first + (int)number], 1);
    return $polynomial(x, parameter, column->middle, patch->middle, column->stretch,
                       patch->stretch, patch->c);
}
]]

-- Statements of f. Names with an underscore cannot be a parameter's.
local LOOKUP = [[
const int patch_column = $column(x);
if (*FROBGEN_READ(&$columns[patch_column].count, 1) > 0) {
    return $patched(patch_column, x, $parameter);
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

---@param patch frobgen.Patch
---@param inputs string
---@return string
local function patch_text(patch, inputs)
  local rows = {}
  for i = 1, #patch.coefficients, 4 do
    rows[#rows + 1] = table.concat(patch.coefficients, ", ", i, i + 3)
  end
  return ("/* %s, for a parameter around %s */\n{%s, %s, {\n  %s}},"):format(
    inputs, patch.middle.decimal, patch.middle.c, patch.stretch.c, table.concat(rows, ",\n  "))
end

---@param solution frobgen.Solution
---@return string code
---@return string statements that return from f where the table serves
return function(solution)
  local chart, parameter = solution.family.chart, solution.family.parameters[1]
  local patches, columns = {}, {}
  for i, column in ipairs(chart.columns) do
    local inputs = ("x from %s to %s"):format(column.low.decimal, column.high.decimal)
    columns[i] = #column.patches == 0 and ("{%s, 0, 0, 0, 0, 0},"):format(column.high.c)
      or ("{%s, %s, %s, %s, %d, %d},"):format(column.high.c, column.middle.c, column.stretch.c,
        column.density.c, #patches, #column.patches)
    for _, patch in ipairs(column.patches) do
      patches[#patches + 1] = patch_text(patch, inputs)
    end
  end
  local polynomial, loop = chart.polynomial, chart.polynomial.loop
  local values = {
    degree = 4 * chart.blocks - 1,
    size = 8 * chart.blocks * (chart.blocks + 1),
    patch_count = #patches,
    patch_rows = table.concat(patches, "\n"),
    column_count = #columns,
    column_rows = table.concat(columns, "\n"),
    parameter = parameter.name,
    number_steps = statements(chart.patch_number.steps, chart.patch_number.results[1]),
    steps = statements(polynomial.steps),
    arguments = "SCALAR x, SCALAR parameter, SCALAR x_middle, SCALAR middle, SCALAR x_stretch, "
      .. "SCALAR stretch",
    terms = loop.terms,
    each = statements(loop.each),
    array = loop.ratios[1].name,
    element = loop.ratios[1].value,
    after = statements(loop.after, polynomial.results[1]),
  }
  for _, role in ipairs { "patches", "columns", "column", "patch", "polynomial", "patched" } do
    values[role] = parts.name(solution, role)
  end
  return layout.fill(TABLES, values), layout.fill(LOOKUP, values) .. "\n"
end
