-- f_batch for a family with a patch table. The parameter is fixed, so each column's patch first
-- collapses to a row: a polynomial in x. Inputs that have no patch go to the series.
local body = require "family_body"
local comment = require "comment"
local layout = require "layout"
local parts = require "parts"
local patches = require "family_patches"

local batch = {}

-- It is apart from the rest, since the lane must not see the solution's own name.
local ONE = [[
static inline $type $one($type frobgen_x, $type frobgen_parameter) {
    return $name(frobgen_x, frobgen_parameter);
}
]]

local ROWS = [[
/* For each column, the coefficients of the powers of u for this parameter, and then the middle and
 * the stretch of x. A column with no patch gets zeros. */
static inline void $rows(SCALAR *row, SCALAR parameter) {
    const BITS cell = $cell(parameter);
    for (int column = 0; column < $column_count; column++, row += $row_size) {
        const int number = *FROBGEN_READ(&$choices[column][cell], 1);
        if (number == $patch_count) {
            for (int i = 0; i < $row_size; i++) {
                row[i] = 0;
            }
            continue;
        }
        const struct $patches *patch = FROBGEN_READ($patches + number, 1);
        const SCALAR middle = patch->middle, stretch = patch->stretch, *coefficient = patch->c;
        $turn
        $stores
    }
}
]]

local LOOP = [[
/* Evaluates the inputs that have a patch, and hands the others, packed together, to `rest`. */
TARGET static void $loop(size_t n, const SCALAR *x, SCALAR *y, SCALAR parameter,
        void (*rest)(size_t, const SCALAR *, SCALAR *, SCALAR)) {
    SCALAR rows[$column_count * $row_size];
    $rows(rows, parameter);

    rt_aside aside;
    size_t count = 0;
    for (size_t first = 0; first < n; first += BLOCK) {
        const size_t end = n - first > BLOCK ? first + BLOCK : n;
        /* All rows are found first, so that no load of a row has to wait for its address. */
        WORD starts[BLOCK];
        for (size_t i = first; i < end; i += WIDTH) {
            const REAL given = rt_load_next(x + i, n - i);
            REAL offset = rt_splat(0);
            for (int k = 0; k < $column_count - 1; k++) {
                const MASK is_past = rt_less(rt_splat($ends[k]), given);
                offset += rt_select(is_past, rt_splat($row_size), rt_splat(0));
            }
            rt_store_bits(starts + (i - first), rt_truncate(offset));
        }
        for (size_t i = first; i < end; i += WIDTH) {
            const REAL given = rt_load_next(x + i, n - i);
            const WORD *start = starts + (i - first);
            REAL row[$row_size];
            $loads
            const unsigned inside = rt_mask_bits(rt_within(given, rt_splat($low), rt_splat($high)));
            const unsigned has_patch = rt_mask_bits(rt_less(rt_splat(0), row[$stretch_at]));
            count = rt_set_aside(&aside, count, inside & has_patch, x, i, n);
            const REAL result = $kernel(given, row[$middle_at], row[$stretch_at], row);
            rt_store_next(y + i, n - i, result);
        }
        if (count >= ENOUGH_ASIDE || (count > 0 && end == n)) {
            rest(count, aside.values, aside.values, parameter);
            rt_put_back(y, &aside, count);
            count = 0;
        }
    }
}
]]

local LAST = [[
/* The inputs that the table does not serve. A few are not worth the series' coefficients. */
static void $rest(size_t n, const SCALAR *x, SCALAR *y, SCALAR parameter) {
    if (n >= $few) {
        $summed(n, x, y, parameter);
        return;
    }
    for (size_t i = 0; i < n; i++) {
        y[i] = $one(x[i], parameter);
    }
}

/* One value at a time, but a run of inputs that have no patch stays together. */
static void $each(size_t n, const SCALAR *x, SCALAR *y, SCALAR parameter) {
    size_t first = 0;
    for (size_t i = 0; i < n; i++) {
        const int is_in_range = rt_within(x[i], $low, $high) && $takes;
        const int number = is_in_range ? $find(x[i], parameter) : $patch_count;
        if (number < $patch_count) {
            y[i] = $patched(number, x[i], parameter);
            if (first < i) {
                $rest(i - first, x + first, y + first, parameter);
            }
            first = i + 1;
        }
    }
    if (first < n) {
        $rest(n - first, x + first, y + first, parameter);
    }
}
]]

local SETUP = [[
if (n < $short || !$takes) {
    $each(n, x, y, $parameter);
    return;
}]]

-- Fewer inputs than this go to f, in place of the batch by series.
local FEW = 32

---@param solution frobgen.Solution
---@return table<string, string|integer>
local function values_of(solution)
  local own, values = solution.family.patch_table, patches.values(solution)
  for key, role in pairs {
    one = "single",
    rows = "collapse",
    rest = "unpatched",
    summed = "byseries",
    each = "bypatches",
  } do
    values[key] = parts.name(solution, role)
  end
  values.name, values.type = solution.name, solution.type
  values.low, values.high = solution.domain.low.c, solution.domain.high.c
  values.middle_at = 4 * own.blocks
  values.stretch_at, values.row_size = values.middle_at + 1, values.middle_at + 4
  return values
end

---@param solution frobgen.Solution
---@param name string of the parameter, where this is
---@return string
local function takes(solution, name)
  local range = solution.family.parameters[1]
  return ("rt_within(%s, %s, %s)"):format(name, range.low.c, range.high.c)
end

---The code for one vector path, and the statement that runs it.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param path frobgen.Path
---@return string code
---@return string call
function batch.vector(lane, solution, path)
  local own, values = solution.family.patch_table, values_of(solution)
  local loads = {}
  for i = 0, own.blocks do
    loads[i + 1] = ("rt_load_four(row + %d, rows + %d, start);"):format(4 * i, 4 * i)
  end
  values.loads = table.concat(loads, "\n")
  values.loop = parts.name(solution, "byrows", path)
  values.kernel = parts.name(solution, "patchrow", path)
  local signature = ("TARGET static inline REAL %s(REAL x, REAL x_middle, REAL x_stretch, "
    .. "const REAL *coefficient)"):format(values.kernel)
  return layout.paragraphs {
    body.define(lane, "The solution, from each element's own row.", signature, own.row,
      body.returned(own.row)),
    lane:expand(layout.fill(LOOP, values)),
  }, layout.fill("$loop(n, x, y, $parameter, $rest);", values)
end

---@class frobgen.PatchFrame: frobgen.Frame
---@field summed frobgen.Declaration of the batch by series, which comes after the vector paths
---@field last string the code that follows that

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param paths frobgen.Paths
---@return frobgen.PatchFrame
function batch.frame(lane, solution, paths)
  local own, values = solution.family.patch_table, values_of(solution)
  local stores, conditions = table.move(own.collapse.results, 1, 4 * own.blocks, 1, {}), {}
  table.move({ "patch->x_middle", "patch->x_stretch", "0", "0" }, 1, 4, #stores + 1, stores)
  for i, value in ipairs(stores) do
    stores[i] = ("row[%d] = %s;"):format(i - 1, value)
  end
  for i, path in ipairs(paths.list) do
    conditions[i] = path.compiled
  end
  values.turn, values.stores = patches.turn(own.collapse), table.concat(stores, "\n")
  values.few, values.short, values.takes = FEW, #own.columns + 4, takes(solution, "parameter")
  local rows = #conditions > 0 and ("#if %s\n%s\n#endif"):format(table.concat(conditions, " || "),
    lane:expand(layout.fill(ROWS, values)))
  local last = lane:expand(layout.fill(LAST, values))
  values.takes = takes(solution, values.parameter)
  return {
    code = layout.paragraphs { layout.fill(ONE, values), rows or "" },
    summed = {
      comment = comment.of("The batch by series."),
      signature = layout.fill(
        "static void $summed(size_t n, const $type *x, $type *y, $type $parameter)", values),
    },
    last = last,
    setup = rows and lane:expand(layout.fill(SETUP, values)) or "",
    plain = layout.fill("$each(n, x, y, $parameter);", values),
  }
end

return batch
