-- Parses a function of runtime/: declarations of constants, and a return. Any other statement is
-- an error, so no step can be passed over.

---@class gappa.Expression
---@field kind "number"|"name"|"unary"|"binary"|"cast"|"choice"|"call"|"index"|"field"|"list"
---@field word string? the number, name, operator, callee or field
---@field text string its tokens, with no space between them
---@field [integer] gappa.Expression the operands

---@class gappa.Declaration
---@field type string
---@field name string
---@field value gappa.Expression? which a parameter lacks

---@class gappa.Function
---@field type string of the result
---@field parameters gappa.Declaration[]
---@field body gappa.Declaration[] the last has the name "result"

local LEVELS = {
  "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %",
}
local PRECEDENCE = {}
for level, operators in ipairs(LEVELS) do
  for operator in operators:gmatch("%S+") do
    PRECEDENCE[operator] = level
  end
end

local CASTS = { REAL = true, SCALAR = true, WORD = true, SIGNED_WORD = true, int = true }
local QUALIFIERS = { TARGET = true, static = true, inline = true, const = true, ["*"] = true }

---@param source string
---@return string[]
local function tokens_of(source)
  -- The macros of storage.h change no value.
  local plain = source:gsub("FROBGEN_TABLE", ""):gsub("FROBGEN_READ%(([^;]*), %w+%);", "%1;")
  local code, tokens, at = plain:gsub("/%*.-%*/", " "):gsub("__attribute__%b()", ""), {}, 1
  while code:find("%S", at) do
    at = code:find("%S", at)
    local two = code:sub(at, at + 1)
    local token = code:match("^0x[%x.]+p[-+]?%d+f?", at) or code:match("^%d[%w.]*", at)
      or code:match("^[%w_]+", at) or PRECEDENCE[two] and two or code:sub(at, at)
    tokens[#tokens + 1] = token
    at = at + #token
  end
  return tokens
end

---@class gappa.Parser
---@field tokens string[]
---@field at integer
local Parser = {}
Parser.__index = Parser

---@return string
function Parser:take()
  self.at = self.at + 1
  return self.tokens[self.at - 1] or error("the function ends too soon")
end

---@param token string
---@return boolean
function Parser:accept(token)
  return self.tokens[self.at] == token and self:take() == token
end

---@param token string
function Parser:expect(token)
  if not self:accept(token) then
    error(("expected %s after: %s"):format(token, table.concat(self.tokens, " ", 1, self.at - 1)))
  end
end

---Gives an expression the text from the token `first` to the last one taken.
---@param first integer
---@param expression table
---@return gappa.Expression
function Parser:close(first, expression)
  expression.text = table.concat(self.tokens, "", first, self.at - 1)
  return expression
end

---@param expression table which gains the operands
---@param closing string
---@return table
function Parser:operands(expression, closing)
  while not self:accept(closing) do
    expression[#expression + 1] = self:expression()
    self:accept(",")
  end
  return expression
end

---@return gappa.Expression
function Parser:primary()
  local first, token = self.at, self:take()
  if token == "(" and CASTS[self.tokens[self.at]] then
    local word = self:take()
    self:expect(")")
    return self:close(first, { kind = "cast", word = word, self:operand() })
  elseif token == "(" then
    local inner = self:expression()
    self:expect(")")
    return inner
  elseif token == "{" then
    return self:close(first, self:operands({ kind = "list" }, "}"))
  elseif token:find("^[-~!]$") then
    return self:close(first, { kind = "unary", word = token, self:operand() })
  elseif token:find("^rt_") and self:accept("(") then
    return self:close(first, self:operands({ kind = "call", word = token:sub(4) }, ")"))
  end
  assert(token:find("^[%w_]"), "unexpected " .. token)
  return self:close(first, { kind = token:find("^%d") and "number" or "name", word = token })
end

---@return gappa.Expression
function Parser:operand()
  local first, left = self.at, self:primary()
  while true do
    if self:accept(".") then
      left = self:close(first, { kind = "field", word = self:take(), left })
    elseif self:accept("[") then
      left = self:close(first, self:operands({ kind = "index", left }, "]"))
    else
      return left
    end
  end
end

---@param above integer? only operators of a higher precedence are taken
---@return gappa.Expression
function Parser:expression(above)
  local first, left = self.at, self:operand()
  while (PRECEDENCE[self.tokens[self.at]] or 0) > (above or 0) do
    local word = self:take()
    local right = self:expression(PRECEDENCE[word])
    left = self:close(first, { kind = "binary", word = word, left, right })
  end
  if not above and self:accept("?") then
    local chosen = self:expression()
    self:expect(":")
    left = self:close(first, { kind = "choice", left, chosen, self:expression() })
  end
  return left
end

---@return string the next token that is no qualifier
function Parser:word()
  local token = self:take()
  return QUALIFIERS[token] and self:word() or token
end

---@param body gappa.Declaration[] which gains what one statement declares
function Parser:declaration(body)
  self:accept("static")
  self:expect("const")
  local type = self:word()
  repeat
    local name = self:word()
    while self:accept("[") do
      self:operands({}, "]")
    end
    self:expect("=")
    body[#body + 1] = { type = type, name = name, value = self:expression() }
  until not self:accept(",")
  self:expect(";")
end

---@param source string a definition, as paste.lua holds it
---@param head_only boolean? leaves the body empty
---@return gappa.Function
local function parse(source, head_only)
  local parser = setmetatable({ tokens = tokens_of(source), at = 1 }, Parser)
  local parsed = { type = parser:word(), parameters = {}, body = {} }
  parser:word()
  parser:expect("(")
  parser:accept("void")
  while not parser:accept(")") do
    table.insert(parsed.parameters, { type = parser:word(), name = parser:word() })
    parser:accept(",")
  end
  if head_only then
    return parsed
  end
  parser:expect("{")
  while not parser:accept("return") do
    parser:declaration(parsed.body)
  end
  table.insert(parsed.body, { type = parsed.type, name = "result", value = parser:expression() })
  parser:expect(";")
  parser:expect("}")
  return parsed
end

return parse
