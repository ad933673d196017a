-- Runs a function of runtime/ on symbols, which gives the graph of its steps. A call is followed,
-- unless it has a contract. script.lua writes the graph for Gappa.
local parse = require("parse")

---A real value. The op "free" is an unknown; "text" is defined in Gappa's language; "use" is a
---product as one sum sees it, fused or not; and "opaque" is what Gappa cannot follow, such as bits.
---@class gappa.Node
---@field op "number"|"free"|"text"|"opaque"|"neg"|"use"|"+"|"-"|"*"|"/"|"fma"|"sqrt"
---@field label string
---@field scope gappa.Scope?
---@field text string?
---@field alias string? the step that this is another name for
---@field number number?
---@field is_integer boolean? of a number
---@field is_float boolean? of an unknown
---@field is_exact boolean? the claim says that this step does not round, which Gappa has to show
---@field uses gappa.Node[]? of a product
---@field is_scaled boolean? Gappa sees it divided by the claim's `sigma`
---@field is_shared boolean? a product that something other than a sum uses
---@field [integer] gappa.Node the operands

---@alias gappa.Value gappa.Node|table<string|integer, gappa.Value> a real, a struct or an array

---One call.
---@class gappa.Scope
---@field path string "" for the claim's function; "top:" for the call that gives its `top`
---@field values table<string, gappa.Value> by name, and by the text of each expression
---@field calls table<string, gappa.Scope>
---@field contract gappa.Contract?
---@field fault string? why the contract cannot be applied

---@class gappa.Tracer
---@field lane gappa.Lane
---@field claim gappa.Claim
---@field exact table<string, boolean>
---@field replaced table<string, string>
---@field scaled table<string, boolean>
---@field unmatched table<string, boolean> what the claim names, and the code has not yet shown
---@field root gappa.Scope
local Tracer = {}
Tracer.__index = Tracer

local REALS = { REAL = true, SCALAR = true }
local ARITHMETIC = { ["+"] = true, ["-"] = true, ["*"] = true, ["/"] = true }

---Whether a compiler may fuse it into a sum. It may turn a division by a constant into a product.
---@param node gappa.Node
---@return boolean
local function is_product(node)
  if node.op == "neg" then
    return is_product(node[1])
  end
  return not node.is_exact and (node.op == "*" or node.op == "/" and node[2].op == "number")
end

---A step. It is scaled if both terms of a sum are, or any factor of a product.
---@param op string
---@param label string
---@param a gappa.Node
---@param b gappa.Node?
---@return gappa.Node
local function step(op, label, a, b)
  local is_scaled = a.is_scaled
  if op == "+" or op == "-" then
    is_scaled = a.is_scaled and b.is_scaled
  elseif op == "*" then
    is_scaled = a.is_scaled or b.is_scaled
  end
  return { op = op, label = label, is_scaled = is_scaled, a, b }
end

---@param node gappa.Node
---@return gappa.Node what one more sum sees of it
local function summand(node)
  if not is_product(node) then
    return node
  elseif node.op == "neg" then
    return step("neg", node.label, summand(node[1]))
  end
  node.uses = node.uses or {}
  table.insert(node.uses, step("use", node.label, node))
  return node.uses[#node.uses]
end

---@param node gappa.Node
---@return gappa.Node
local function factor(node)
  node.is_shared = true
  return node
end

---@param type string
---@param name string
---@param make fun(name: string): gappa.Node
---@return gappa.Value a value of the type, with `make` called for each real in it
function Tracer:shaped(type, name, make)
  if not type:find("^rt_") then
    return make(name)
  end
  local struct = {}
  for _, field in ipairs(self.lane:fields(type)) do
    struct[field] = make(name .. "." .. field)
  end
  return struct
end

---@param key string
---@return gappa.Node? what the claim puts in the place of this value
function Tracer:replacement(key)
  self.unmatched[key] = nil
  local text = self.replaced[key]
  return text
    and { op = "text", label = key, text = text, scope = self.root, is_scaled = self.scaled[key] }
end

---Applies what the claim says of the value that has this name or text.
---@param scope gappa.Scope
---@param name string
---@param value gappa.Value
---@return gappa.Value
function Tracer:record(scope, name, value)
  local key = scope.path .. name
  value = self:replacement(key) or value
  if self.exact[key] then
    value.is_exact = true
  end
  scope.values[name] = value
  return value
end

---@param word string
---@return gappa.Node
function Tracer:literal(word)
  local is_integer = word:find("^%d+$") and not word:find("^0.")
  local digits, suffix = word:match("^(0x[%x.]+p[-+]?%d+)(f?)$")
  if not is_integer and not digits then
    return { op = "opaque", label = word }
  end
  local number, is_float = tonumber(digits or word), self.lane.type == "float"
  assert(is_integer or (suffix == "f") == is_float, word .. " has another type than the lane")
  assert(not is_float or string.unpack("f", string.pack("f", number)) == number,
    word .. " is not a float")
  return { op = "number", label = word, number = number, is_integer = is_integer }
end

---@param scope gappa.Scope
---@param name string
---@return gappa.Value
function Tracer:named(scope, name)
  local text = self.lane.placeholders[name] or error(scope.path .. name .. " is not declared")
  return self:evaluate({ path = "#", values = {}, calls = {} },
    parse(("REAL f() { return %s; }"):format(text)).body[1].value)
end

---The results of a call that has a contract. Its operands must be floats, whatever is fused.
---@param scope gappa.Scope
---@param type string
---@param arguments gappa.Value[]
---@return gappa.Value
function Tracer:contracted(scope, type, arguments)
  for _, argument in ipairs(arguments) do
    if argument.op and is_product(argument) and not scope.contract.takes_products then
      scope.fault = argument.label .. " is a bare product: list it as exact, or follow the call"
    end
    local is_pair_scaled = not argument.op and argument.hi and argument.hi.is_scaled
    if is_pair_scaled or argument.is_scaled ~= arguments[1].is_scaled then
      scope.fault = "the operands of " .. scope.path .. " are not reals with one scale"
    end
    factor(argument)
  end
  scope.values.result = self:shaped(type, "result", function(name)
    local text = scope.contract.gives[name:gsub("^result%.", "")]
    return { op = text and "text" or "opaque", label = scope.path .. name, text = text,
      scope = scope, is_scaled = arguments[1].is_scaled }
  end)
  return scope.values.result
end

---@param caller gappa.Scope
---@param callee string
---@param arguments gappa.Value[]
---@param name string? of the variable that the result goes to
---@return gappa.Value
function Tracer:call(caller, callee, arguments, name)
  local a, b, c = table.unpack(arguments)
  name = name or callee
  while caller.calls[name] do
    name = name .. "_"
  end
  local scope = { path = caller.path .. name .. ":", values = {}, calls = {} }
  local calls, key = self.claim.calls or {}, caller.path .. name
  self.unmatched[key], self.unmatched[callee] = nil, nil
  scope.contract = calls[key] or calls[callee] or self.lane.contracts[callee]
  if scope.contract == "follow" then
    scope.contract = nil
  elseif not scope.contract then
    if callee == "splat" then
      return a
    elseif callee == "sqrt" then
      return { op = "sqrt", label = key, factor(a) }
    elseif callee == "muladd" and self.lane.is_fused then
      return { op = "fma", label = key, factor(a), factor(b), factor(c) }
    elseif self.lane:is_primitive(callee) then
      return { op = "opaque", label = key }
    end
  end
  caller.calls[name] = scope
  local parsed = parse(self.lane:source(callee), scope.contract ~= nil)
  for i, parameter in ipairs(parsed.parameters) do
    scope.values[parameter.name] = arguments[i]
  end
  return scope.contract and self:contracted(scope, parsed.type, arguments)
    or self:run(scope, parsed)
end

---@param scope gappa.Scope
---@param expression gappa.Expression
---@param name string? of the variable that it is the value of
---@return gappa.Value
function Tracer:evaluate(scope, expression, name)
  local kind, word = expression.kind, expression.word
  if scope.values[expression.text] then
    return scope.values[expression.text]
  end
  local operands = {}
  for i, operand in ipairs(expression) do
    operands[i] = self:evaluate(scope, operand)
  end
  local a, b = operands[1], operands[2]
  local label = scope.path .. (name or expression.text)
  local value
  if kind == "number" then
    value = self:literal(word)
  elseif kind == "name" then
    value = self:named(scope, word)
  elseif kind == "list" then
    value = operands
  elseif kind == "call" then
    value = self:call(scope, word, operands, name)
  elseif kind == "field" and not a.op then
    value = a[word]
  elseif kind == "index" and not a.op and b.is_integer then
    value = assert(a[b.number + 1], expression.text .. " is past the end")
  elseif kind == "unary" and word == "-" then
    value = a.op == "number" and { op = "number", label = label, number = -a.number,
      is_integer = a.is_integer } or step("neg", label, a)
  elseif kind == "binary" and ARITHMETIC[word] and not (a.is_integer and b.is_integer) then
    local use = (word == "+" or word == "-") and summand or factor
    value = step(word, label, use(a), use(b))
  end
  return self:record(scope, expression.text, value or { op = "opaque", label = label })
end

---@param scope gappa.Scope with the parameters' values
---@param parsed gappa.Function
---@return gappa.Value
function Tracer:run(scope, parsed)
  for _, declared in ipairs(parsed.body) do
    local value = self:evaluate(scope, declared.value, declared.name)
    if declared.type:find("^rt_") and declared.value.kind == "list" then
      local list, count = value, 0
      value = self:shaped(declared.type, "", function()
        count = count + 1
        return list[count]
      end)
    elseif not declared.type:find("^rt_") and not REALS[declared.type] then
      value = { op = "opaque", label = scope.path .. declared.name }
    end
    self:record(scope, declared.name, value)
  end
  return scope.values.result
end

---@param lane gappa.Lane
---@param claim gappa.Claim
---@return gappa.Scope
local function trace(lane, claim)
  local root = { path = "", values = {}, calls = {} }
  local tracer = setmetatable({
    lane = lane, claim = claim, root = root, exact = {}, replaced = {}, scaled = {}, unmatched = {},
  }, Tracer)
  for _, name in ipairs(claim.scaled or {}) do
    assert(claim.replace[name], name .. " is scaled, but not replaced")
    tracer.scaled[name] = true
  end
  for _, text in ipairs(claim.exact or {}) do
    tracer.exact[text:gsub(" ", "")] = true
  end
  for text, replacement in pairs(claim.replace or {}) do
    tracer.replaced[text:gsub(" ", "")] = replacement
  end
  for _, keys in ipairs({ tracer.exact, tracer.replaced, claim.calls or {} }) do
    for key in pairs(keys) do
      tracer.unmatched[key] = true
    end
  end

  local parsed = parse(lane:source(claim.of))
  for _, parameter in ipairs(parsed.parameters) do
    root.values[parameter.name] = tracer:shaped(parameter.type, parameter.name, function(name)
      local is_real = REALS[parameter.type] or parameter.type:find("^rt_")
      return tracer:replacement(name)
        or { op = is_real and "free" or "opaque", label = name, is_float = true }
    end)
  end

  -- The caller may fuse a product that is returned.
  local result = tracer:run(root, parsed)
  root.values.result = tracer:shaped(parsed.type, "", function(name)
    local value = name == "" and result or result[name:sub(2)]
    return value and value.op and summand(value) or value
  end)
  if next(tracer.unmatched) then
    error(("rt_%s has no step %s"):format(claim.of, (next(tracer.unmatched))), 0)
  end
  return root
end

return trace
