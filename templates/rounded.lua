-- A correctly rounded solution in float. Its stages are solutions in double, which scalar.lua and
-- vector.lua lay out. This file has the test of their results, and what settles the rest.
local comment = require "comment"
local interface = require "interface"
local layout = require "layout"
local parts = require "parts"
local scalar = require "scalar"
local vector = require "vector"

local rounded = {}

local VALUE = [[
/* A tie between two normal floats has 0x10000000 in the last 29 bits of a double, and y is less
 * than 2^$reach units of its last place from the exact value. */
static inline float $name(float x) {
    const double y = $stage((double)x);
    const uint64_t bits = rt_to_bits(y);
    const int is_clear = ((bits + $offset) & $mask) != 0;
    const int is_normal = (bits << 1 >> 53) - 897 < 2047 - 897; /* finite, and at least 2^-126 */
    return is_clear && is_normal ? (float)y : $settle(x, y);
}
]]

local UNTESTED_VALUE = [[
/* No float has a value so close to a tie that this could round the wrong way. */
static inline float $name(float x) {
    return (float)$stage((double)x);
}
]]

local SETTLE = [[
/* The inputs that fail the first test. Their code is kept apart, so as not to slow the others. */
#ifdef __GNUC__
__attribute__((__noinline__))
#endif
static float $name(float x, double y) {
    $specials
    $refine
    $body
}
]]

local SPECIAL = [[
if (x == $x) {
    return $value;
}
]]

local REFINE = [[
/* The exact value lies between the two products. If they round to one float, so does it. */
if ((float)(y * (1 - $margin)) != (float)(y * (1 + $margin))) {
    y = $fine((double)x);
}
]]

local NEAR_TIE = [[
const float inner = (float)(y * (1 - $margin)), outer = (float)(y * (1 + $margin));
if (!(inner < outer || outer < inner)) {
    return inner;
}
$choice
]]

local NO_TIE = [[
/* No float has a value so close to a tie that this could round the wrong way. */
return (float)y;
]]

local TIES = [[
$comment
static const float $name[$count][2] FROBGEN_TABLE = {
    $rows
};
]]

local LOOKUP = [[
size_t run = 0;
for (size_t past = $count; past - run > 1;) {
    const size_t middle = (run + past) / 2;
    if ($key < $start[0]) {
        past = middle;
    } else {
        run = middle;
    }
}
const float way = $row[1];
return way < 0 ? inner : way > 0 ? outer : $even;
]]

local EVEN = "rt_to_bits(inner) % 2 == 0 ? inner : outer"

local WAYS = {
  inward = { code = "-1", result = "inner", words = "is nearer to 0 than the tie" },
  outward = { code = "1", result = "outer", words = "is farther from 0 than the tie" },
  even = { code = "0", result = EVEN, words = "is the tie, which goes to the even float" },
}

local RUNS_A_LINE = 4

---@param role string
---@param order integer of the derivative
---@return string
local function numbered(role, order)
  return order == 0 and role or role .. order
end

---@param solution frobgen.Solution or a stage
---@param order integer of the derivative
---@return string
local function value_name(solution, order)
  return parts.name(solution, order == 0 and "value" or "derivative" .. order)
end

---@param stage frobgen.Solution
---@return string
local function margin(stage)
  return ("0x1p-%d"):format(stage.test_bits)
end

---@param name string
---@param ties frobgen.Ties
---@return string
local function ties_table(name, ties)
  local lines = {}
  for i, run in ipairs(ties.runs) do
    local line = (i - 1) // RUNS_A_LINE + 1
    lines[line] = ("%s{%s, %s},"):format(
      lines[line] and lines[line] .. " " or "", run.from, WAYS[run.way].code)
  end
  return layout.fill(TIES, {
    comment = comment.of(("A search of every float found those whose value is too close to a tie "
      .. "for the last test. From each %s here up to the next, such a value rounds toward 0 "
      .. "(-1), away from 0 (1), or is the tie and rounds to even (0)."):format(
        ties.is_mirrored and "|x|" or "x")),
    name = name,
    count = #ties.runs,
    rows = table.concat(lines, "\n"),
  })
end

---@param lane runtime.Lane
---@param name string of the table
---@param ties frobgen.Ties with some run
---@return string the statements that choose between `inner` and `outer`
local function choice(lane, name, ties)
  if #ties.runs == 1 then
    local way = WAYS[ties.runs[1].way]
    return ("%s\nreturn %s;"):format(comment.of(
      "A search of every float found that each value which gets here " .. way.words .. "."),
      lane:expand(way.result))
  end
  return layout.fill(LOOKUP, {
    count = #ties.runs,
    key = ties.is_mirrored and "(x < 0 ? -x : x)" or "x",
    start = lane:reading(name .. "[middle]", ".+", 2),
    row = lane:reading(name .. "[run]", ".+", 2),
    even = lane:expand(EVEN),
  })
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param order integer of the derivative
---@return string
local function settle_text(lane, solution, order)
  local stages, ties = solution.rounded.stages, solution.rounded.ties[order + 1]
  local fine, table_name = stages[#stages], parts.name(solution, numbered("ties", order))
  local specials = {}
  for i, special in ipairs(solution.evaluators[order + 1].specials) do
    specials[i] = layout.fill(SPECIAL, {
      x = lane:expand(special.x.c), value = lane:expand(special.value.c),
    })
  end
  local body = #ties.runs == 0 and NO_TIE
    or layout.fill(NEAR_TIE, { margin = margin(fine), choice = choice(lane, table_name, ties) })
  local uses_x = #specials > 0 or #stages > 1 or #ties.runs > 1
  return layout.paragraphs {
    #ties.runs > 1 and ties_table(table_name, ties) or "",
    layout.fill(SETTLE, {
      name = parts.name(solution, numbered("settle", order)),
      specials = uses_x and table.concat(specials, "\n") or "(void)x;",
      refine = #stages == 1 and ""
        or layout.fill(REFINE, { margin = margin(stages[1]), fine = value_name(fine, order) }),
      body = body,
    }),
  }
end

---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param order integer of the derivative
---@param wide runtime.Lane of double
---@return string
local function value_text(lane, solution, order, wide)
  local stages, name = solution.rounded.stages, value_name(solution, order)
  if #stages == 1 and #solution.rounded.ties[order + 1].runs == 0
    and #solution.evaluators[order + 1].specials == 0 then
    return layout.fill(UNTESTED_VALUE, { name = name, stage = value_name(stages[1], order) })
  end
  local reach = 53 - stages[1].test_bits
  return layout.paragraphs {
    settle_text(lane, solution, order),
    layout.fill(wide:expand(VALUE), {
      name = name,
      stage = value_name(stages[1], order),
      reach = reach,
      offset = ("0x%x"):format((1 << 28) + (1 << reach)),
      mask = ("0x%x"):format((1 << 29) - (2 << reach)),
      settle = parts.name(solution, numbered("settle", order)),
    }),
  }
end

local FUNCTION = [[
$comment
$signature {
    $body
}
]]

local PLAIN_BATCH = [[
static void $name(size_t n, const $type *x, $type *y) {
    for (size_t i = 0; i < n; i++) {
        y[i] = $value(x[i]);
    }
}
]]

---@param solution frobgen.Solution or a stage
---@return string
local function plain_batch(solution)
  return layout.fill(PLAIN_BATCH, {
    name = parts.name(solution, "plain"), type = solution.type, value = value_name(solution, 0),
  })
end

---@param lane runtime.Lane of float
---@param solution frobgen.Solution
---@param wide runtime.Lane of double
---@return string
function rounded.scalar(lane, solution, wide)
  local public, texts, stores = interface(solution), {}, {}
  for i, stage in ipairs(solution.rounded.stages) do
    texts[i] = scalar(wide, stage)
  end
  for order = 0, #solution.evaluators - 1 do
    texts[#texts + 1] = value_text(lane, solution, order, wide)
    stores[#stores + 1] = ("out[%d] = %s(x);"):format(order, value_name(solution, order))
  end
  public.value.body = ("return %s(x);"):format(value_name(solution, 0))
  texts[#texts + 1] = layout.fill(FUNCTION, public.value)
  if public.derivatives then
    public.derivatives.body = table.concat(stores, "\n")
    texts[#texts + 1] = layout.fill(FUNCTION, public.derivatives)
  end
  texts[#texts + 1] = plain_batch(solution)
  return layout.paragraphs(texts)
end

local PATH = [[
/* Runs the first stage and its test on whole vectors. The scalar code takes the inputs that fail
 * it, and the last few. */
TARGET static void $name(size_t count, const float *from, float *to) {
    for (size_t n; count >= WIDTH; count -= n, from += n, to += n) {
        n = count < LONGEST_RUN ? count - count % WIDTH : LONGEST_RUN;
        SCALAR x[LONGEST_RUN], y[LONGEST_RUN];
        size_t i = 0;
        do {
            rt_store(x + i, rt_load_floats(from + i));
        } while ((i += WIDTH) < n);
        $call
        for (i = 0; i < n; i += WIDTH) {
            const REAL inner = rt_load(y + i) * (1 - $margin);
            const REAL outer = rt_load(y + i) * (1 + $margin);
            const unsigned agree = rt_store_floats(to + i, inner, outer);
            for (unsigned left = agree ^ ((1U << WIDTH) - 1); __builtin_expect(left != 0, 0);
                 left &= left - 1) {
                const size_t place = i + (size_t)__builtin_ctz(left);
                to[place] = $value((float)x[place]);
            }
        }
    }
    $plain(count, from, to);
}
]]

---@param lane runtime.Lane of double
---@param solution frobgen.Solution
---@param path frobgen.Path
---@return string code
---@return string call the statement that runs it
function rounded.vector(lane, solution, path)
  local stage, name = solution.rounded.stages[1], parts.name(solution, "rounded", path)
  local code, call = vector(lane, stage, path)
  local plain = parts.name(stage, "plain")
  local own_plain = parts.name(stage, "plain", path)
  return layout.paragraphs {
    (layout.paragraphs { plain_batch(stage), code }:gsub(plain .. "%(", own_plain .. "(")),
    layout.fill(lane:expand(PATH), {
      name = name,
      call = call,
      margin = margin(stage),
      value = value_name(solution, 0),
      plain = parts.name(solution, "plain"),
    }),
  }, name .. "(n, x, y);"
end

return rounded
