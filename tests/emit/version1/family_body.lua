-- Lays out a function of a family around a body that frobgen's printer wrote.
local comment = require "comment"
local layout = require "layout"
local parts = require "parts"

local body = {}

local FUNCTION = [[
$comment
$signature {
    $body
}
]]

local LOOP = [[
$declarations
SCALAR n = $first_index;
for (; n < $limit; n += $advance) {
    $test
    if (!($goes_on)) {
        break;
    }
    $ratios
    $turn
    $assignments
}
]]

local RATIOS = [[
$type $arrays;
for (int i = 0; i < $terms; i++) {
    const SCALAR n_i = n + $offset;
    $each
    $stores
}
]]

---@param lane runtime.Lane
---@param loop frobgen.Loop
---@return string
local function ratios_text(lane, loop)
  local arrays, stores = {}, {}
  for i, ratio in ipairs(loop.ratios) do
    arrays[i] = ("%s[%d]"):format(ratio.name, loop.terms)
    stores[i] = ("%s[i] = %s;"):format(ratio.name, ratio.value)
  end
  return #arrays == 0 and "" or layout.fill(RATIOS, {
    type = loop.ratios[1].type,
    arrays = table.concat(arrays, ", "),
    terms = loop.terms,
    offset = loop.stride == 1 and "(SCALAR)i" or ("(SCALAR)(%d * i)"):format(loop.stride),
    each = parts.declarations(lane, loop.each),
    stores = table.concat(stores, "\n"),
  })
end

---@param lane runtime.Lane
---@param loop frobgen.Loop
---@return string
local function loop_text(lane, loop)
  local declarations, assignments = {}, {}
  for i, value in ipairs(loop.carried) do
    declarations[i] = ("%s %s = %s;"):format(value.type, value.name, value.first)
    assignments[i] = ("%s = %s;"):format(value.name, value.next)
  end
  return lane:expand(layout.fill(LOOP, {
    declarations = table.concat(declarations, "\n"),
    first_index = loop.first_index,
    limit = loop.limit,
    advance = loop.terms * loop.stride,
    ratios = ratios_text(lane, loop),
    test = parts.declarations(lane, loop.test),
    goes_on = loop.goes_on,
    turn = parts.declarations(lane, loop.body),
    assignments = table.concat(assignments, "\n"),
  }))
end

---The loads, as many to a line as fit. They are all of one type.
---@param lane runtime.Lane
---@param loads frobgen.Local[]
---@return string
local function loads_text(lane, loads)
  local lines = {}
  for _, load in ipairs(loads) do
    local item = ("%s = %s"):format(load.name, lane:expand(load.value))
    local line = lines[#lines]
    if line and #("    " .. line .. " " .. item .. ";") <= layout.COLUMNS then
      lines[#lines] = ("%s, %s;"):format(line:sub(1, -2), item)
    else
      lines[#lines + 1] = ("const %s %s;"):format(lane:expand(load.type), item)
    end
  end
  return table.concat(lines, "\n")
end

---@param lane runtime.Lane
---@param summary string
---@param signature string with placeholders
---@param slice frobgen.Slice
---@param ending string the statements that hand on the results
---@return string
function body.define(lane, summary, signature, slice, ending)
  local unused = {}
  for name in signature:gmatch("([%w_]+)[,)]") do
    if not slice.reads[name] and not ending:find("^" .. name .. "%[") then
      unused[#unused + 1] = ("(void)%s;"):format(name)
    end
  end
  local loop = slice.loop
  local last = parts.declarations(lane, loop and loop.after or slice.steps)
  return layout.fill(FUNCTION, {
    comment = summary ~= "" and comment.of(summary) or "",
    signature = lane:expand(signature),
    body = layout.paragraphs {
      table.concat(unused, "\n"),
      parts.declarations(lane, slice.constants, true),
      loads_text(lane, slice.loads),
      loop and parts.declarations(lane, slice.steps) or "",
      loop and loop_text(lane, loop) or "",
      layout.join({ last, lane:expand(ending) }, "\n"),
    },
  })
end

---The ending that stores the results in an array.
---@param array string
---@param slice frobgen.Slice
---@return string
function body.stores(array, slice)
  local lines = {}
  for i, result in ipairs(slice.results) do
    lines[i] = ("%s[%d] = %s;"):format(array, i - 1, result)
  end
  return table.concat(lines, "\n")
end

---The ending that returns the one result.
---@param slice frobgen.Slice
---@return string
function body.returned(slice)
  return ("return %s;"):format(slice.results[1])
end

return body
