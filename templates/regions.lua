-- What is said of a region: the names of its parts, and its bound.
local parts = require "parts"

local regions = {}

---The names for what a branch of the choice calls.
---@param solution frobgen.Solution
---@param region frobgen.Region
---@param path frobgen.Path?
---@return { kernel: string, quick: string, row_number: string, table: string }
function regions.callees(solution, region, path)
  return {
    kernel = parts.region_name(solution, region, "kernel", path),
    quick = parts.region_name(solution, region, "quick", path),
    row_number = parts.region_name(solution, region, "row", path),
    table = parts.region_name(solution, region, "table"),
  }
end

---@param evaluator frobgen.Evaluator
---@return boolean whether it has a tail, and some other region too
function regions.has_tails(evaluator)
  local all = evaluator.regions
  return #all > 1 and (all[1].tail or all[#all].tail) ~= nil
end

---@param bound frobgen.Bound
---@return string
function regions.bound(bound)
  if bound.ulp then
    return bound.ulp .. " ulp"
  end
  local terms = { bound.abs }
  terms[#terms + 1] = bound.rel and bound.rel .. "*|y|"
  return table.concat(terms, " + ")
end

---The sentence that follows a bound which has a floor.
---@param bound frobgen.Bound
---@param subject string? what the sentence calls the bound
---@return string?
function regions.floor(bound, subject)
  if not bound.floor then
    return nil
  end
  return ("%s takes |y| to be at least %s times the amplitude of the oscillation%s, so it is "
    .. "looser next to a zero."):format(subject or "That bound", bound.floor,
      tonumber(bound.floor_from) > 0 and " where |x| >= " .. bound.floor_from or "")
end

return regions
