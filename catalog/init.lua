-- frobgen.catalog. Each entry is a function that returns fields for `from`. This file checks the
-- arguments and binds them; the others hold the mathematics.

---@class Exact
---@field text string in the equation syntax
---@field symbolic boolean whether it holds names, which the spec's own `constants` will fix
---@field integer integer? its value, when it is an integer

---@class Tools what the program lends the catalog
---@field exact fun(value: any): Exact?, string?
---@field run fun(file: string, ...): any

---@class FarPin a second way to pin the same function down, for a domain that reaches far. Balls
---cannot show from the first that a solution which grows out there is absent.
---@field beyond string it serves a domain that passes this x, on the way from 0
---@field point string
---@field leading string

---@class Limit what the function tends to at a place where balls could not show it exactly
---@field point string an infinity, or a singular point to the right of the entry's own
---@field value string

---A signature is such as "laguerre(n, alpha = 0)"; Entry describes the rest.
---@alias Declare fun(signature: string, description: string, domain: string, formulas: function)

---@type Tools
local tools = ...

---@class Call the arguments of one call, as an entry's formulas see them
---@field title string
---@field values table<string, Exact>
local Call = {}
Call.__index = Call

---@param cause string
function Call:refuse(cause)
  error(self.title .. ": " .. cause, 0)
end

---Puts the arguments' values in the place of their names.
---@param formula string
---@return string
function Call:substitute(formula)
  return (formula:gsub("[%a_][%w_]*", function(name)
    local value = self.values[name]
    return value and (value.text:find("^[%w_]+$") and value.text or "(" .. value.text .. ")")
  end))
end

---@param formula string
---@return Exact
function Call:exact(formula)
  local value, cause = tools.exact(self:substitute(formula))
  return value or self:refuse(cause)
end

---@param formula string
---@return integer? value nil unless it is known to be an integer
function Call:integer(formula)
  return self:exact(formula).integer
end

---@param formula string
---@return boolean is_pole whether it is 0, -1, -2, ..., where gamma has its poles
function Call:at_pole(formula)
  return (self:integer(formula) or 1) <= 0
end

---@param numerator string
---@param ... string
---@return string quotient the numerator over gamma of each argument, which is 0 at a pole
function Call:over_gamma(numerator, ...)
  for _, argument in ipairs { ... } do
    if self:at_pole(argument) then
      return "0"
    end
    numerator = numerator .. "/gamma(" .. argument .. ")"
  end
  return numerator
end

-- A spec may add constants of its own to these, but not change them.
local FIXED = { fixed = true }

---Arguments become constants. But one that names the spec's own constants could capture another's
---name, as in hyp1f1("b", "a"), so then all are written into the formulas.
---@param fields table
---@param call Call
---@param given table<string, number|string>
---@return table
local function bind(fields, call, given)
  local symbolic = false
  for _, value in pairs(call.values) do
    symbolic = symbolic or value.symbolic
  end
  if not symbolic then
    fields.constants = setmetatable(given, FIXED)
    return fields
  end
  fields.equation = call:substitute(fields.equation)
  fields.leading = fields.leading and call:substitute(fields.leading)
  for _, list in ipairs { "initial", "far", "conditions", "eigenvalue" } do
    for key, value in pairs(fields[list] or {}) do
      fields[list][key] = type(value) == "string" and call:substitute(value) or value
    end
  end
  return fields
end

---@param values table
---@return table
local function copy(values)
  local result = {}
  for key, value in pairs(values) do
    result[key] = value
  end
  return result
end

---@param values table
---@param original table
---@return boolean
local function still_holds(values, original)
  for key, value in pairs(original) do
    if not rawequal(values[key], value) then
      return false
    end
  end
  return true
end

---Lets the program tell the entry's formulas, of which it never warns, from those of a spec. The
---far pin is no field: the program asks for it, and gets it only if the fields are as they were.
---Nor are the limits, which serve the entry in an expression.
---@param fields table
---@return table
local function remember(fields)
  local far, limits = fields.far, fields.limits or {}
  fields.far, fields.limits = nil, nil
  local original = copy(fields)
  local initial, constants = copy(fields.initial or {}), copy(fields.constants or {})
  ---@param now table
  ---@return FarPin?
  local function far_pin(now)
    local is_intact = still_holds(now, original)
      and still_holds(original.initial or {}, initial)
      and still_holds(original.constants or {}, constants)
    return is_intact and far or nil
  end
  return setmetatable(fields, { original = original, far_pin = far_pin, limits = limits })
end

---@class Entry
---@field name string
---@field description string
---@field domain string of x, in words
---@field arguments string[] the names of those before x
---@field defaults table<string, number>
---@field formulas fun(call: Call): table gives `equation`, and the fields that pin it down;
---it may also give a FarPin as `far`, and a list of Limit as `limits`

---@type table<string, Entry>
local entries = {}

---@param own Entry
---@param title string for messages
---@param ... any the arguments
---@return table fields
---@return Call call
local function fields_of(own, title, ...)
  local call = setmetatable({ title = title, values = {} }, Call)
  local given = {}
  for i, argument in ipairs(own.arguments) do
    local value = select(i, ...)
    given[argument] = value == nil and own.defaults[argument] or value
    if given[argument] == nil then
      call:refuse(argument .. " is missing")
    end
    local exact, cause = tools.exact(given[argument])
    call.values[argument] = exact or call:refuse(argument .. ": " .. cause)
    if exact.text:find("%f[%w_][xy]%f[^%w_]") then
      call:refuse(argument .. " cannot hold x or y, which the equation uses")
    end
  end
  if select("#", ...) > #own.arguments then
    call:refuse("there are too many arguments\nhelp: x is the argument of the C function")
  end
  return remember(bind(own.formulas(call), call, given)), call
end

---@type table<string, function>
local catalog = {}

---@type Declare
local function entry(signature, description, domain, formulas)
  local name, list = signature:match("^([%w_]+)%((.*)%)$")
  local own = { name = name, description = description, domain = domain }
  own.formulas, own.arguments, own.defaults = formulas, {}, {}
  for argument, default in list:gmatch("(%a+) ?=? ?(%d*)") do
    own.arguments[#own.arguments + 1] = argument
    own.defaults[argument] = tonumber(default)
  end
  entries[name] = own
  catalog[name] = function(...)
    return (fields_of(own, "frobgen.catalog." .. signature, ...))
  end
end

for _, file in ipairs {
  "bessel", "kelvin", "orthogonal", "hypergeometric", "confluent", "integrals", "distributions",
  "eigenfunctions",
} do
  tools.run(file, entry)
end

-- The rest is what the program asks, through the metatable, for functions in expressions.

---@param spelling string
---@return Spelling
local function look_up(spelling)
  return tools.run("spellings").look_up(spelling, entries)
end

---@param own Entry
---@return string[] names of its arguments in an expression
local function arguments_with_x(own)
  local names = copy(own.arguments)
  names[#names + 1] = "x"
  return names
end

---@param name string of an entry
---@param ... string the arguments before x
---@return table
local function instance(name, ...)
  local own = entries[name]
  local title = ("%s(%s)"):format(name, table.concat(arguments_with_x(own), ", "))
  local missing = own.arguments[select("#", ...) + 1]
  if select("#", ...) > #own.arguments or (missing and not own.defaults[missing]) then
    error(("%s has too %s arguments\nhelp: write %s"):format(
      name, missing and "few" or "many", title), 0)
  end
  local fields, call = fields_of(own, title, ...)
  local texts = {}
  for i, argument in ipairs(own.arguments) do
    texts[i] = call.values[argument].text
  end
  return {
    name = name,
    arguments = texts[1] and table.concat(texts, ", "),
    domain = own.domain,
    limits = getmetatable(fields).limits,
    fields = { from = fields, domain = { 0, 1 } },
  }
end

---@return table[] entries sorted by name
local function list()
  local same, result = tools.run("spellings").same, {}
  for name, own in pairs(entries) do
    local spellings = {}
    for word in (same[name] or ""):gmatch("%S+") do
      spellings[#spellings + 1] = word
    end
    result[#result + 1] = {
      name = name,
      arguments = arguments_with_x(own),
      description = own.description,
      domain = own.domain,
      spellings = spellings,
    }
  end
  table.sort(result, function(a, b) return a.name < b.name end)
  return result
end

return setmetatable(catalog, {
  -- Otherwise from = frobgen.catalog.misspelt would be the same as no `from`.
  __index = function(_, name)
    local meant = type(name) == "string" and look_up(name) or {}
    local remedy = meant.name and "did you mean " .. meant.name .. "?"
      or meant.advice and meant.advice:match("^did you mean.*")
      or "`frobgen catalog` lists them"
    error(("frobgen.catalog has no entry `%s`\nhelp: %s"):format(name, remedy), 0)
  end,
  look_up = look_up,
  instance = instance,
  list = list,
})
