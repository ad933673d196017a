-- What a claim knows of one lane: its code as paste.lua reads it, its type and its bounds.
local arb = require("arb")
local bounds = require("bounds")
local contracts = require("contracts")
local parse = require("parse")
local trace = require("trace")

---@class gappa.Lane
---@field type "double"|"float"
---@field is_fused boolean whether rt_muladd rounds once
---@field p integer
---@field u number
---@field step number the least positive value
---@field step_exponent integer
---@field largest number
---@field placeholders table<string, string>
---@field sources table<string, string>
---@field contracts table<string, gappa.Contract> those that hold unless a claim gives another
---@field used table<string, boolean> the operations whose bounds were asked for
---@field tightening number a factor on those bounds, which is 1 except in a control
---@field claims gappa.Claim[]
local Lane = {}
Lane.__index = Lane

local PRIMITIVES = {}
for name in ("to_bits from_bits abs flip less equal within select"):gmatch("%S+") do
  PRIMITIVES[name] = true
end

---@param name string
---@return boolean whether each lane defines it in its own way
function Lane.is_primitive(_, name)
  return PRIMITIVES[name] or false
end

---@param name string without rt_
---@return string
function Lane:source(name)
  return self.sources[name] or error("runtime/ does not define rt_" .. name, 0)
end

---@param type string such as "rt_pair"
---@return string[]
function Lane:fields(type)
  local fields = {}
  for field in self:source(type:sub(4)):match("{(.*)}"):gmatch("([%w_]+)[,;]") do
    fields[#fields + 1] = field
  end
  return fields
end

---@param text string a literal, or a placeholder for one
---@return number
function Lane:constant(text)
  local digits = (self.placeholders[text] or text):gsub("(p[-+]?%d+)f$", "%1")
  return tonumber(digits) or error(text .. " is not a number", 0)
end

---@param name string a function whose first statement declares a table
---@return number[][]
function Lane:rows(name)
  local rows = {}
  for i, row in ipairs(parse(self:source(name)).body[1].value) do
    rows[i] = {}
    for j, entry in ipairs(row) do
      rows[i][j] = self:constant(entry.text)
    end
  end
  return rows
end

---@param name string a function of one value, made of sums and products
---@return fun(x: userdata): userdata its steps with no rounding, on Arb's series
function Lane:polynomial(name)
  local result = trace(self, { of = name }).values.result
  local function value(node, x)
    if not node[1] then
      return node.op == "free" and x or arb.exact(node.number)
    end
    local a, b, c = value(node[1], x), node[2] and value(node[2], x), node[3] and value(node[3], x)
    return node.op == "use" and a or node.op == "neg" and 0 - a or node.op == "+" and a + b
      or node.op == "-" and a - b or node.op == "*" and a * b or node.op == "/" and a / b
      or assert(node.op == "fma") and a * b + c
  end
  return function(x)
    return value(result, x)
  end
end

---What runtime_bounds.c gives for OP_`name`. Only a claim that shows the bound may ask for it.
---@param name string
---@return { relative: number, absolute: number, limit: integer }|number[] for POWER, by |c|
function Lane:bound(name)
  local bound = {}
  for key, value in pairs(assert(bounds[self.type].operations[name], name .. " has no bound")) do
    bound[key] = key == "limit" and value or value * self.tightening
  end
  self.used[name] = true
  return bound
end

---The same bound for a claim to assume, in the contract of a call.
---@param name string
---@return { relative: number, absolute: number, limit: integer }
function Lane:assumed(name)
  return bounds[self.type].operations[name]
end

---@param claim gappa.Claim
function Lane:claim(claim)
  table.insert(self.claims, claim)
end

---@param pasted runtime.Lane
---@param type "double"|"float"
---@param tightening number?
---@return gappa.Lane
local function open(pasted, type, tightening)
  local format = bounds[type]
  local u = 2.0 ^ -format.precision
  local lane = setmetatable({
    type = type, p = format.precision, u = u, step = 2.0 ^ format.step_exponent,
    step_exponent = format.step_exponent, largest = (2 - 2 * u) * 2.0 ^ (format.max_exponent - 1),
    placeholders = pasted.placeholders, sources = pasted.sources,
    is_fused = pasted.placeholders.WIDTH ~= "1",
    used = {}, tightening = tightening or 1, claims = {},
  }, Lane)
  lane.contracts = contracts.assumed(lane)
  return lane
end

return open
