-- A family's f_batch: it computes the coefficients of every series once, and then sums them.
local guard = require "family_guard"
local layout = require "layout"
local limit = require "family_limit"
local names = require "family_names"
local parts = require "parts"
local scalar = require "family_scalar"
local sum = require "family_sum"

-- The templates of version 1 trust plain results, and lack `is_careful`.
local batch = { is_careful = true }

local EACH = [[
/* The batch, with every value from the careful evaluation. */
static void $each(size_t n, const SCALAR *x, SCALAR *y$declared) {
    for (size_t i = 0; i < n; i++) {
        if (rt_within(x[i], $low, $high) && $takes_parameters) {
            $careful(y + i, 1, x[i]$passed);
        } else {
            y[i] = $outside;
        }
    }
}
]]

local SETUP = [[
if (!$takes_parameters) {
    for (size_t i = 0; i < n; i++) {
        y[i] = rt_nan();
    }
    return;
}
SCALAR coefficient[$start_columns];
$start_expand(coefficient$passed);
$tabulation
$guarding
]]

local GUARDING = [[
const SCALAR parameter_values[] = {$parameters};
$row]]

local CHECKED = [[
/* A plain result if it is proved to meet the tolerance, and else a careful one. */
static SCALAR $checked(SCALAR value, SCALAR x, const SCALAR *parameter_values) {
    if ($in_domain && !($trusted)) {
        $careful(&value, 1, x$listed);
    }
    return value;
}
]]

local RECHECK = [[
const MASK is_large = rt_within(rt_abs($tested), rt_splat(least_size), rt_splat($largest));
if (__builtin_expect((rt_mask_bits(inside) & ~rt_mask_bits(is_large)) != 0, 0)) {
    SCALAR inputs[WIDTH]; /* y may be x */
    rt_store(inputs, given);
    for (size_t i = 0; i < WIDTH && done + i < n; i++) {
        y[done + i] = $checked(y[done + i], inputs[i], parameter_values);
    }
}]]

local IN_STRETCH = "rt_select(rt_within(given, rt_splat(%s), rt_splat(%s)), result,\n"
  .. "    rt_nan())"

local PLAIN = [[
for (size_t i = 0; i < n; i++) {
    y[i] = $element;
}
]]

local SIDE = [[
$start_state(state, $path[$first].centre, coefficient);
for (int segment = $first; $goes_on; $advance) {
    SCALAR *entry = table + segment * $step_columns;
    $step_expand(entry, $path[segment].centre, $path[segment].scale, state$passed);
    $step_state(state, $path[segment].end, entry);
}
]]

local PICK = [[
/* The solution at x, from the coefficients of every series. */
static inline SCALAR $pick(SCALAR x, const SCALAR *coefficient$table_declared) {
    $unused
    if (!$in_domain) {
        return $outside;
    }
    $either
}
]]

local PICK_SEGMENT = [[
int segment = 0;
for (int i = 0; i + 1 < $leg_count; i++) {
    segment += x > $upper_end;
}
return $step_sum(x, table + segment * $step_columns);]]

local LOOP = [[
TARGET static void $loop(size_t n, const SCALAR *x, SCALAR *y, $loop_tables) {
    $unused
    for (size_t done = 0; done < n; done += WIDTH) {
        const REAL given = rt_load_next(x + done, n - done);
        const MASK inside = rt_within(given, rt_splat($low), rt_splat($high));
        $sums
        rt_store_next(y + done, n - done, rt_select(inside, result, $vector_outside));
        $recheck
    }
}
]]

local BOTH_SUMS = [[
const MASK is_near = rt_within(given, rt_splat($near_low), rt_splat($near_high));
REAL result = given;
if (rt_mask_bits(inside) & ~rt_mask_bits(is_near)) {
    result = $far(given, table);
}
if (rt_mask_bits(is_near)) {
    result = rt_select(is_near, $near(given, coefficient), result);
}]]

local FAR = [[
/* Each element's sum, from the row of its own segment. */
TARGET static inline REAL $far(REAL x, const SCALAR *table) {
    REAL offset = rt_splat(0);
    for (int i = 0; i + 1 < $leg_count; i++) {
        const MASK is_past = rt_less(rt_splat($upper_end), x);
        offset += rt_select(is_past, rt_splat($step_columns), rt_splat(0));
    }
    WORD start[WIDTH];
    rt_store_bits(start, rt_truncate(offset));
    REAL coefficient[$step_loaded];
    $loads
    return $step_vector(x, coefficient);
}
]]

local LOAD_FOURS = [[
for (int i = 0; i < $last_four; i += 4) {
    rt_load_four(coefficient + i, table + i, start);
}
rt_load_four(coefficient + $last_four, table + $last_four, start);]]

local LOAD_ONES = [[
for (int i = 0; i < $step_loaded; i++) {
    rt_load_one(coefficient + i, table + i, start);
}]]

---Whether results must be tested. The family_scalar.lua of version 1 has nothing to test them with.
---@param family frobgen.Family
---@return boolean
local function is_guarded(family)
  return scalar.is_careful and (not family.guard.value.is_outright or family.guard.stretch ~= nil)
    or false
end

---@param solution frobgen.Solution
---@return table<string, string|integer>
local function values_of(solution)
  local family, values = solution.family, scalar.values(solution)
  values.pick = parts.name(solution, "pick")
  values.outside, values.vector_outside = limit.outside(family, "x"), limit.vector(family, "given")
  values.checked, values.largest = parts.name(solution, "checked"), guard.largest(solution)
  values.start_columns = math.max(family.start.columns, 1)
  values.table = family.step and ", table" or ""
  values.table_declared = family.step and ", const SCALAR *table" or ""
  values.unused = family.start_serves and "" or "(void)coefficient;"
  if family.step then
    values.step_columns, values.step_loaded = family.step.columns, family.step.loaded
    local centre, stop = values.path .. "[i].centre", values.path .. "[i].end"
    if family.left_count == 0 or family.left_count + 1 >= #family.legs then
      values.upper_end = family.left_count == 0 and stop or centre
    else
      values.upper_end = ("(i < %d ? %s : %s)"):format(family.left_count, centre, stop)
    end
  end
  return values
end

---@param family frobgen.Family
---@param values table<string, string|integer>
---@return string
local function tabulation(family, values)
  if not family.step then
    return ""
  end
  local texts = {
    layout.fill("SCALAR table[$leg_count * $step_columns];\n$plain state[$size];", values),
  }
  if family.left_count > 0 then
    values.first, values.advance = family.left_count - 1, "segment--"
    values.goes_on = "segment >= 0"
    texts[#texts + 1] = layout.fill(SIDE, values)
  end
  if family.left_count < #family.legs then
    values.first, values.advance = family.left_count, "segment++"
    values.goes_on = "segment < " .. #family.legs
    texts[#texts + 1] = layout.fill(SIDE, values)
  end
  return table.concat(texts, "\n")
end

---Whether the batch sums the plain series. The family_scalar.lua of version 1 has nothing else.
---@param family frobgen.Family
---@return boolean
local function has_plain(family)
  return family.guard ~= nil or not scalar.is_careful
end

---The batch of a family that has no plain code.
---@param solution frobgen.Solution
---@return string code
---@return string call
local function carefully(solution)
  local values = scalar.shared_values(solution)
  values.each = parts.name(solution, "each")
  values.outside = limit.outside(solution.family, "x[i]", values.takes_parameters)
  values.low, values.high = solution.domain.low.c, solution.domain.high.c
  return layout.fill(EACH, values), layout.fill("$each(n, x, y$passed);", values)
end

---The code for one vector path, and the statement that runs it. There may be no code.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param path frobgen.Path
---@return string code
---@return string call
function batch.vector(lane, solution, path)
  if not has_plain(solution.family) then
    return "", (select(2, carefully(solution)))
  end
  local family, values, texts = solution.family, values_of(solution), {}
  values.loop, values.far = parts.name(solution, "loop", path), parts.name(solution, "far", path)
  values.near = sum.name(solution, "start", "sum", path)
  values.loop_tables = "const SCALAR *__restrict coefficient" .. values.table_declared
  values.recheck, values.given = "", ""
  if is_guarded(family) then
    local stretch = family.guard.stretch
    values.tested = stretch and IN_STRETCH:format(stretch.low.c, stretch.high.c) or "result"
    values.recheck, values.given = layout.fill(RECHECK, values), ", least_size, parameter_values"
    values.loop_tables = values.loop_tables .. ", SCALAR least_size, const SCALAR *parameter_values"
  end
  values.low, values.high = solution.domain.low.c, solution.domain.high.c
  values.near_low, values.near_high = family.served.low.c, family.served.high.c
  local sums = "const REAL result = $near(given, coefficient);"
  if family.start_serves then
    texts[1] = sum.vector(lane, solution, "start", path)
  end
  if family.step then
    values.step_vector = sum.name(solution, "step", "sum", path)
    values.last_four = family.step.loaded - 4
    values.loads = layout.fill(values.last_four > 0 and LOAD_FOURS or LOAD_ONES, values)
    texts[#texts + 1] = sum.vector(lane, solution, "step", path)
    texts[#texts + 1] = lane:expand(layout.fill(FAR, values))
    sums = family.start_serves and BOTH_SUMS or "const REAL result = $far(given, table);"
  end
  values.sums = layout.fill(sums, values)
  texts[#texts + 1] = lane:expand(layout.fill(LOOP, values))
  return layout.paragraphs(texts), layout.fill("$loop(n, x, y, coefficient$table$given);", values)
end

---Adds to `values` what a guarded batch needs, and returns the function that tests an element.
---@param values table<string, string|integer>
---@param solution frobgen.Solution
---@return string
local function add_guard(values, solution)
  local listed = {}
  for i in ipairs(solution.family.parameters) do
    listed[i] = (", parameter_values[%d]"):format(i - 1)
  end
  values.listed, values.parameters = table.concat(listed), values.passed:sub(3)
  local stretch = solution.family.guard.stretch
  values.trusted = layout.join({ stretch and names.within(stretch, "x") or "",
    guard.test(solution, "value", "value", "x" .. values.listed) or "" }, " && ")
  values.row = guard.row(solution) .. "\n(void)least_size; /* only vector paths read it */"
  values.guarding = layout.fill(GUARDING, values)
  values.element = ("%s(%s, x[i], parameter_values)"):format(values.checked, values.element)
  return layout.fill(CHECKED, values)
end

---@class frobgen.Frame the scalar parts of a family's f_batch
---@field code string that must come before it
---@field setup string its first statements
---@field plain string those that run when no vector path does

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@return frobgen.Frame
function batch.frame(lane, solution)
  if not has_plain(solution.family) then
    local code, call = carefully(solution)
    return { code = lane:expand(code), setup = "", plain = call }
  end
  local family, values = solution.family, values_of(solution)
  values.either = layout.fill(
    scalar.either(family, "return $start_sum(x, coefficient);", PICK_SEGMENT), values)
  values.tabulation = tabulation(family, values)
  values.element, values.guarding = layout.fill("$pick(x[i], coefficient$table)", values), ""
  local checked = is_guarded(family) and add_guard(values, solution) or ""
  return {
    code = lane:expand(layout.paragraphs { layout.fill(PICK, values), checked }),
    setup = lane:expand(layout.fill(SETUP, values)),
    plain = layout.fill(PLAIN, values),
  }
end

return batch
