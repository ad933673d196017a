-- What the scalar and the vector code share: the names of a solution's internal parts, and the
-- functions whose bodies frobgen's printers wrote.
local comment = require "comment"
local layout = require "layout"

local parts = {}

---frobgen_SOLUTION_ROLE, then _STAGE and _PATH if it has them. No role holds an underscore or is
---the name of either, and the runtime's names end in their lane's suffix, so no two are the same.
---@param solution frobgen.Solution
---@param role string
---@param path frobgen.Path?
---@return string
function parts.name(solution, role, path)
  return ("frobgen_%s_%s%s%s"):format(solution.name, role,
    solution.stage and "_" .. solution.stage or "", path and "_" .. path.name or "")
end

---The name of a part of one region. Regions are numbered through all of a solution's evaluators.
---@param solution frobgen.Solution
---@param region frobgen.Region
---@param role string
---@param path frobgen.Path?
---@return string
function parts.region_name(solution, region, role, path)
  local count, number = 0, 0
  for _, evaluator in ipairs(solution.evaluators) do
    for _, other in ipairs(evaluator.regions) do
      count = count + 1
      number = other == region and count or number
    end
  end
  return parts.name(solution, count > 1 and role .. number or role, path)
end

---Only the scalar.lua and vector.lua of version 1 call this.
---@param evaluator frobgen.Evaluator
---@return frobgen.Region[]
function parts.widest_first(evaluator)
  local regions = {}
  for _, region in ipairs(evaluator.regions) do
    regions[region.rank] = region
  end
  return regions
end

---A copy in the order of one field, where c2 comes before c10.
---@param locals frobgen.Local[]
---@param field "name"|"value"
---@return frobgen.Local[]
local function sorted(locals, field)
  local copy, keys = {}, {}
  for i, item in ipairs(locals) do
    copy[i] = item
    keys[item] = (item[field] .. " " .. item.name):gsub("%d+", function(digits)
      return ("%09d"):format(digits)
    end)
  end
  table.sort(copy, function(a, b)
    return keys[a] < keys[b]
  end)
  return copy
end

---One declaration a line.
---@param lane runtime.Lane
---@param locals frobgen.Local[]
---@param shows_notes boolean? in a column beside them
---@return string
function parts.declarations(lane, locals, shows_notes)
  local lines, width = {}, 0
  for i, item in ipairs(locals) do
    lines[i] = ("const %s%s%s = %s;"):format(lane:expand(item.type),
      item.type:sub(-1) == "*" and "" or " ", item.name, lane:expand(item.value))
    width = item.type == "REAL" and math.max(width, #lines[i]) or width
  end
  for i, item in ipairs(locals) do
    if shows_notes and item.note then
      local gap = (" "):rep(width - #lines[i])
      lines[i] = ("%s%s /* %s */"):format(lines[i], gap, comment.safe(item.note))
    end
  end
  return table.concat(lines, "\n")
end

local FUNCTION = [[
$signature {
    $body
}
]]

---@param lane runtime.Lane
---@param signature string with placeholders
---@param body frobgen.Body
---@param original string? the name of the scalar function that this one repeats
---@return string
local function definition(lane, signature, body, original)
  local constants = parts.declarations(lane, sorted(body.constants, "name"), not original)
  if constants ~= "" then
    constants = ("/* The constants%s. */\n%s"):format(
      original and " of " .. original or ", each rounded from the value beside it", constants)
  end
  local loads = parts.declarations(lane, sorted(body.loads, "value"))
  local steps = layout.join({
    body.uses_x and "" or "(void)x;",
    parts.declarations(lane, body.steps),
    ("return %s;"):format(lane:expand(body.result)),
  }, "\n")
  return layout.fill(FUNCTION, {
    signature = lane:expand("TARGET static inline " .. signature),
    body = layout.paragraphs { constants, loads, steps },
  })
end

---The function that evaluates a region's kernel: in scalar code, or for a vector path.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param region frobgen.Region
---@param path frobgen.Path?
---@param role "kernel"|"quick"|nil which of the region's kernels; by default its own
---@return string
function parts.kernel(lane, solution, region, path, role)
  role = role or "kernel"
  local signature = ("%s %s(REAL x%s)"):format(solution.is_complex and "rt_complex" or "REAL",
    parts.region_name(solution, region, role, path), region.table and ", const REAL *row" or "")
  return definition(lane, signature, region[role][path and "vector" or "scalar"],
    path and parts.region_name(solution, region, role))
end

---The function that gives the number of x's row in a region's table.
---@param lane runtime.Lane
---@param solution frobgen.Solution
---@param region frobgen.Region
---@param path frobgen.Path?
---@return string
function parts.row_number(lane, solution, region, path)
  local signature = ("BITS %s(REAL x)"):format(parts.region_name(solution, region, "row", path))
  return definition(lane, signature, region.table.row_number[path and "vector" or "scalar"])
end

return parts
