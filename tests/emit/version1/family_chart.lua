-- A family's chart: polynomials in x and its one parameter, which serve f where they exist.
local layout = require "layout"
local parts = require "parts"

local CHART = [[
/* The solution as polynomials in u and v, which are x and the parameter moved to [-1, 1]. Each is
 * in blocks of four powers of u by four of v, and has every term up to degree $degree. */
static const struct {
    SCALAR middle, stretch, c[$size];
} $patches[$patch_count] = {
    $patch_rows
};

/* By rising x, each up to its end: `count` patches from `first` on cut the parameter's range into
 * equal parts, `density` to a unit. Where there are none, the series serves. */
static const struct {
    SCALAR end, middle, stretch, density;
    int first, count;
} $columns[$column_count] = {
    $column_rows
};

static inline int $column(SCALAR x) {
    int column = 0;
    for (int i = 0; i + 1 < $column_count; i++) {
        column += x > $columns[i].end;
    }
    return column;
}

/* The solution, for an x in column k. Compilers put the four i in a vector. */
static inline SCALAR $charted(int k, SCALAR x, SCALAR parameter) {
    const int part = (int)($offset * $columns[k].density);
    const int patch = $columns[k].first + (part < $columns[k].count ? part : part - 1);
    const SCALAR u = (x - $columns[k].middle) * $columns[k].stretch;
    const SCALAR v = (parameter - $patches[patch].middle) * $patches[patch].stretch;
    const SCALAR *c = $patches[patch].c;

    const SCALAR u2 = u * u, v2 = v * v;
    SCALAR sum[4] = {0, 0, 0, 0};
    for (int blocks = 1; blocks <= $blocks; blocks++) {
        SCALAR row[4] = {0, 0, 0, 0};
        for (int j = 0; j < blocks; j++, c += 16) {
            for (int i = 0; i < 4; i++) {
                const SCALAR block = (c[i] * v + c[4 + i]) * v2 + (c[8 + i] * v + c[12 + i]);
                row[i] = row[i] * (v2 * v2) + block;
            }
        }
        for (int i = 0; i < 4; i++) {
            sum[i] = sum[i] * (u2 * u2) + row[i];
        }
    }
    return (sum[3] * u + sum[2]) * u2 + (sum[1] * u + sum[0]);
}
]]

-- Statements of f. Names with an underscore cannot be a parameter's.
local SHORTCUT = [[
const int chart_column = $column(x);
if ($columns[chart_column].count > 0) {
    return $charted(chart_column, x, $parameter);
}
]]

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
---@return string statements that return from f where the chart serves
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
  local sign, low = parameter.low.c:match("^(%-?)(.*)")
  local values = {
    blocks = chart.blocks,
    degree = 4 * chart.blocks - 1,
    size = 8 * chart.blocks * (chart.blocks + 1),
    patch_count = #patches,
    patch_rows = table.concat(patches, "\n"),
    column_count = #columns,
    column_rows = table.concat(columns, "\n"),
    parameter = parameter.name,
    offset = tonumber(parameter.low.decimal) == 0 and "parameter"
      or ("(parameter %s %s)"):format(sign == "" and "-" or "+", low),
  }
  for _, role in ipairs { "patches", "columns", "column", "charted" } do
    values[role] = parts.name(solution, role)
  end
  return layout.fill(CHART, values), layout.fill(SHORTCUT, values) .. "\n"
end
