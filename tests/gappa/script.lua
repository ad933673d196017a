-- Writes a claim as a script for Gappa: the steps that its text depends on, with what Gappa has to
-- show of each, and the claim's own hypotheses, goals and hints. README.md describes the language.
local trace = require("trace")

---@class gappa.Claim
---@field of string the function, without rt_
---@field case string? tells it from the other claims of that function
---@field exact string[]? the steps that do not round
---@field calls table<string, gappa.Contract|"follow">? by the callee, or the result's name
---@field replace table<string, string>? values that are defined here, and not by the code
---@field ideal table<string, string>? values whose ideal twin is defined here
---@field with table<string, any>? what the Lua in ${...} may use, besides the lane's fields
---@field let string? definitions
---@field given string
---@field show string
---@field hints string?
---@field scaled string[]? replaced values that stand for themselves over `sigma`, a power of two
---@field relative boolean? Gappa is to follow relative errors through products that may be fused
---@field fused table<string, boolean>? uses of products; other claims must cover the other ways
---@field threshold number? the least relative gain on a bound that Gappa keeps
---@field step integer? for scaled values: the least positive one is 2 to this power
---@field step_at_most number? for scaled values: the least positive one is anything up to this

---@class gappa.Contract
---@field gives table<string, string> the definition of `result`, or of each of its fields
---@field with table<string, any>?
---@field let string?
---@field given string? which must be satisfiable whatever the operands are
---@field show string? what the call requires
---@field hints string?
---@field takes_products boolean? it adds no operand to anything, so nothing can be fused into it

---@class gappa.Writer
---@field lane gappa.Lane
---@field claim gappa.Claim
---@field root gappa.Scope
---@field names table<gappa.Node, string>
---@field twins table<gappa.Node, string>
---@field fused table<gappa.Node, boolean>
---@field taken table<string, boolean>
---@field opened table<gappa.Scope, boolean>
---@field pending { scope: gappa.Scope, terms: gappa.Claim|gappa.Contract }[] in the order opened
---@field ideal table<gappa.Node, string>
---@field step_exponent integer? none if the exponent has no limit
---@field lines string[] the definitions
---@field given string[]
---@field show string[]
---@field hints string[]
local Writer = {}
Writer.__index = Writer

local OPTIONS = [[
#@ -Eprecision=200
#@ -Edichotomy=14
#@ -Eno-auto-dichotomy
#@ -Echange-threshold=%g
]]

local KEYWORDS = {}
for word in ("in not rnd sqrt float fixed int ne na dn FIX FLT"):gmatch("%S+") do
  KEYWORDS[word] = true
end

---@param number number
---@return string
local function literal(number)
  local is_small_integer = number == math.floor(number) and math.abs(number) <= 4096
  return (is_small_integer and "%d" or "%a"):format(number)
end

---Fills in each ${...}, and drops the comments.
---@param scope gappa.Scope
---@param text string
---@return string
function Writer:filled(scope, text)
  local with = (scope.contract or self.claim).with or {}
  local names = setmetatable({}, { __index = function(_, name)
    if with[name] ~= nil then
      return with[name]
    end
    return name == "claim" and self.claim or self.lane[name]
      or error("${" .. name .. "} is not defined", 0)
  end })
  return (text:gsub("%$(%b{})", function(braced)
    local value = assert(load("return " .. braced:sub(2, -2), braced, "t", names))()
    return type(value) == "number" and literal(value) or self:filled(scope, value)
  end):gsub("#[^\n]*", ""))
end

---@param label string
---@return string an identifier that nothing else has
function Writer:fresh(label)
  local words = { ["+"] = "_plus_", ["-"] = "_minus_", ["*"] = "_times_", ["/"] = "_over_" }
  local name = label:gsub("[-+*/]", words):gsub("[^%w]+", "_"):gsub("^_", ""):sub(1, 40)
  name = (name:find("^%a") and "" or "v") .. name .. "_"
  while self.taken[name] do
    name = name .. "_"
  end
  self.taken[name] = true
  return name
end

---@param label string
---@param definition string
---@return string its name
function Writer:define(label, definition)
  local name = self:fresh(label)
  table.insert(self.lines, ("%s = %s;"):format(name, definition))
  return name
end

---Adds the hypotheses, goals and hints of a claim or a contract, once.
---@param scope gappa.Scope
---@param terms gappa.Claim|gappa.Contract
function Writer:open(scope, terms)
  if self.opened[scope] then
    return
  end
  assert(not scope.fault, scope.fault)
  self.opened[scope] = true
  for name, text in self:filled(scope, terms.let or ""):gmatch("([%w_]+)%s*=%s*([^;]*);") do
    assert(not scope.values[name], name .. " is already a name in the code")
    local alias = text:match("^`([^`]*)`$")
    scope.values[name] = { op = "text", label = scope.path .. name, text = text, scope = scope,
      alias = alias and alias:gsub("%s", "") }
  end
  table.insert(self.pending, { scope = scope, terms = terms })
end

---@param scope gappa.Scope
---@param reference string such as "top.hi", "top:hi" or "a.lo+b.lo"
---@return gappa.Node
function Writer:find(scope, reference)
  local product, use = reference:match("^(.*)@(%d)$")
  if product then
    return assert(self:find(scope, product).uses[tonumber(use)], "there is no use " .. reference)
  end
  local call, rest = reference:match("^([%w_]+):(.*)")
  if call then
    local inner = scope.calls[call] or error("there is no call " .. scope.path .. call, 0)
    if inner.contract then
      self:open(inner, inner.contract)
    end
    return self:find(inner, rest)
  end
  local struct, field = reference:match("^([%w_]+)%.([%w_]+)$")
  local node = scope.values[reference] or struct and (scope.values[struct] or {})[field]
  if not node and self.lane.placeholders[reference] then
    node = { op = "number", label = reference, number = self.lane:constant(reference) }
  elseif not node and reference:find("^[%w_]+$") then
    node = { op = "free", label = scope.path .. reference }
    scope.values[reference] = node
  end
  assert(node and node.op, "there is no step " .. scope.path .. reference)
  if node.alias then
    return self:find(scope, node.alias)
  end
  return node.uses and #node.uses == 1 and not node.is_shared and node.uses[1] or node
end

---Puts Gappa's names in the place of the code's.
---@param scope gappa.Scope
---@param text string
---@return string
function Writer:translate(scope, text)
  local parts, at = {}, 1
  text = self:filled(scope, text):gsub("%s+", " ")
  while at <= #text do
    local token = text:match("^`[^`]*`'?", at) or text:match("^[%a_][%w_.:]*'?", at)
    local part
    if token and not KEYWORDS[token] then
      local reference = token:gsub("[` ']", "")
      local node = self:find(scope, reference)
      part = token:find("'$") and self:twin(node) or self:name(node)
    end
    token = token or text:match("^%d[%w.]*", at) or text:sub(at, at)
    parts[#parts + 1] = part or token
    at = at + #token
  end
  return table.concat(parts)
end

---Dividing by a power of two commutes with rounding, so a scaled step rounds as any other does.
---@param node gappa.Node
---@param name_of fun(self: gappa.Writer, node: gappa.Node): string
---@return string its operation, with no rounding
function Writer:operation(node, name_of)
  local a, b = name_of(self, node[1]), node[2] and name_of(self, node[2])
  if node[1].is_scaled or node[2] and node[2].is_scaled or node[3] and node[3].is_scaled then
    local sigma = self:name(self:find(self.root, "sigma"))
    if node.op == "*" and node[1].is_scaled and node[2].is_scaled then
      return ("%s * (%s * %s)"):format(sigma, a, b)
    elseif node.op:find("^[-+]$") and not node.is_scaled then
      a = node[1].is_scaled and sigma .. " * " .. a or a
      b = node[2].is_scaled and sigma .. " * " .. b or b
    else
      local is_linear = node.op == "neg" or node.op == "/" and not node[2].is_scaled
      assert(is_linear or node.op:find("^[-+*]$"), node.label .. " cannot be scaled")
    end
  end
  if node.op == "fma" then
    return ("%s * %s + %s"):format(a, b, name_of(self, node[3]))
  end
  return b and ("%s %s %s"):format(a, node.op, b)
    or (node.op == "neg" and "-%s" or "sqrt(%s)"):format(a)
end

---The exact value plus any fraction of its rounding error, and plus an underflow if that is apart.
---@param label string
---@param exact string
---@return string
function Writer:loosely_rounded(label, exact)
  local share = self:fresh("share_" .. label)
  local rounding = ("(rnd(%s) - (%s))"):format(exact, exact)
  local error = share .. " * " .. rounding
  local relative = ("%s * (%s / (%s))"):format(share, rounding, exact)
  table.insert(self.given, share .. " in [0, 1]")
  if (self.claim.step_at_most or 0) > 0 then
    local underflow = self:fresh("underflow_" .. label)
    table.insert(self.given, ("|%s| <= %a"):format(underflow, self.claim.step_at_most / 2))
    error = error .. " + " .. underflow
    relative = ("%s + %s / (%s)"):format(relative, underflow, exact)
  end
  local name = self:define(label, ("(%s) + (%s)"):format(exact, error))

  -- The first rule holds whatever `exact` divides by, and a condition keeps Gappa from asking.
  local hints = "V ~ X; V - X -> E { 1 <> 0 };"
    .. (self.claim.relative and " (V - X) / X -> R { X <> 0 };" or "")
  table.insert(self.hints,
    (hints:gsub("%u", { V = name, X = "(" .. exact .. ")", E = error, R = relative })))
  return name
end

---@param node gappa.Node an operation
---@return string
function Writer:step(node)
  local origin = node.op == "use" and node[1] or node
  local exact = self:operation(origin, self.name)
  local divisor = origin.op == "/" and origin[2].number
  if divisor and divisor > 0 and divisor == 2.0 ^ math.floor(math.log(divisor, 2)) then
    -- Gappa counts the bits of a product, but not those of a quotient.
    table.insert(self.given, ("%s = %s * %a"):format(exact, self:name(origin[1]), 1 / divisor))
  end
  local may_underflow = (self.claim.step_at_most or 0) > 0 and not node.op:find("^[-+]$")
  local name
  if node.op == "neg" then
    return self:define(node.label, exact)
  elseif node.is_exact then
    name = self:define(node.label, exact)
    table.insert(self.show, ("rnd(%s) - %s in [0, 0]"):format(name, name))
    if may_underflow then
      table.insert(self.show, ("|%s| >= %a"):format(name, self.claim.step_at_most / self.lane.u))
    end
  elseif self.fused[node] ~= nil and not may_underflow then
    name = self:define(node.label, (self.fused[node] and "%s" or "rnd(%s)"):format(exact))
  elseif node.op == "use" or may_underflow then
    name = self:loosely_rounded(node.label, exact)
  else
    name = self:define(node.label, ("rnd(%s)"):format(exact))
  end
  if not self.claim.step and not self.claim.step_at_most then
    table.insert(self.show, ("|%s| <= %a"):format(name, self.lane.largest))
  end
  return name
end

---@param node gappa.Node
---@return string the name of its computed value, which is then defined
function Writer:name(node)
  if self.names[node] then
    return self.names[node]
  end
  local name
  if node.op == "opaque" then
    error(node.label .. " is beyond Gappa: replace it, or give its function a contract", 0)
  elseif node.op == "number" then
    name = (node.number < 0 and "(-%s)" or "%s"):format(literal(math.abs(node.number)))
  elseif node.op == "free" then
    name = self:fresh(node.label)
    if node.is_float then
      table.insert(self.given, ("@FLT(%s, %d)"):format(name, self.lane.p))
      local least = self.step_exponent
      self.given[#self.given + 1] = least and ("@FIX(%s, %d)"):format(name, least)
    end
  elseif node.op == "text" then
    self:open(node.scope, node.scope.contract)
    name = self:define(node.label, self:translate(node.scope, node.text))
  else
    name = self:step(node)
  end
  self.names[node] = name
  return name
end

---@param node gappa.Node
---@return string the name of what it would be if no step rounded
function Writer:twin(node)
  node = node.op == "use" and node[1] or node
  if not self.twins[node] then
    local text = self.ideal[node]
    self.twins[node] = not text and not node[1] and self:name(node) or self:define(
      "ideal_" .. node.label,
      text and self:translate(self.root, text) or self:operation(node, self.twin))
  end
  return self.twins[node]
end

---@param lane gappa.Lane
---@param claim gappa.Claim
---@return string script
---@return string absurd the same with a false goal, which follows only from a contradiction
local function script(lane, claim)
  local writer = setmetatable({
    lane = lane, claim = claim, root = trace(lane, claim), names = {}, twins = {}, ideal = {},
    fused = {}, taken = {}, opened = {}, pending = {},
    lines = {}, given = {}, show = {}, hints = {},
    step_exponent = not claim.step_at_most and (claim.step or lane.step_exponent) or nil,
  }, Writer)
  assert(claim.step_at_most or not claim.scaled, "scaled values need step_at_most")
  writer:open(writer.root, claim)
  for reference, text in pairs(claim.ideal or {}) do
    local node = writer:find(writer.root, (reference:gsub(" ", "")))
    writer.ideal[node.op == "use" and node[1] or node] = text
  end
  for reference, is_fused in pairs(claim.fused or {}) do
    local node = writer:find(writer.root, (reference:gsub(" ", "")))
    assert(node.op == "use", reference .. " is not one use of a product")
    writer.fused[node] = is_fused
  end
  local hints = {}
  for _, opened in ipairs(writer.pending) do
    for _, part in ipairs({ "given", "show", "hints" }) do
      if opened.terms[part] then
        local text = writer:translate(opened.scope, opened.terms[part])
        table.insert(part == "hints" and hints or writer[part],
          part == "hints" and text or "(" .. text .. ")")
      end
    end
  end
  local head = (OPTIONS .. "@rnd = float<%d, %sne>;\n%s\n{ %s\n->\n"):format(
    claim.threshold or 0.001, lane.p, writer.step_exponent and writer.step_exponent .. ", " or "",
    table.concat(writer.lines, "\n"), table.concat(writer.given, " /\\\n"))
  local tail = table.concat(writer.hints, "\n") .. "\n" .. table.concat(hints):gsub("; *", ";\n")
  return ("%s%s }\n%s\n"):format(head, table.concat(writer.show, " /\\\n"), tail),
    ("%s1 in [0, 0] }\n%s\n"):format(head, (tail:gsub("[^;]*%$[^;]*;", "")))
end

return script
