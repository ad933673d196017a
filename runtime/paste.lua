-- Turns the pieces of runtime/ into C text for one lane: only the definitions that are used, with
-- the placeholders filled in. README.md gives the convention that the pieces follow.

local IDENTIFIER = "[%a_][%w_]*"

---@class runtime.Lane
---@field placeholders table<string, string> as the pieces define them
---@field order string[] the names, without rt_, each after those that it uses
---@field sources table<string, string> each name's definition, with its comment
---@field used table<string, boolean>
---@field storage string the macros of storage.h
---@field has_table boolean? whether any text has used them
local Lane = {}
Lane.__index = Lane

---The name that a paragraph defines; nil for a file's opening, includes and placeholders.
---@param paragraph string
---@return string?
local function defined_name(paragraph)
  local code = paragraph:gsub("/%*.-%*/%s*", "")
  if code:find("^typedef") then
    return code:match(".*rt_([%w_]+)")
  end
  return not code:find("^#") and code:match("rt_([%w_]+)%(") or nil
end

---Puts each list of arguments or parameters on one line. Pasting changes the length of names, so
---the lines that they were broken into would no longer line up.
---@param definition string
---@return string
local function unfolded(definition)
  local parts = {}
  for code, comment in (definition .. "/**/"):gmatch("(.-)(/%*.-%*/)") do
    parts[#parts + 1] = code:gsub("%b()", function(list)
      return (list:gsub("%(\n +", "("):gsub("\n +", " "))
    end) .. comment
  end
  return table.concat(parts):sub(1, -#"/**/" - 1)
end

---@class runtime.Paragraph
---@field text string
---@field name string? that it defines
---@field defines table<string, string>
---@field includes string[]

---@type table<string, runtime.Paragraph[]> by a file's text, since the lanes share most files
local parsed = {}

---@param file string its text
---@return runtime.Paragraph[]
local function paragraphs_of(file)
  if parsed[file] then
    return parsed[file]
  end
  local paragraphs = {}
  local marked = file:gsub("#ifndef SCALAR\n.-#endif\n", ""):gsub("\n\n(%S)", "\0%1")
  for text in marked:gmatch("[^\0]+") do
    local paragraph = { text = text, name = defined_name(text), defines = {}, includes = {} }
    for key, value in text:gmatch("#define ([%w_]+) ?([^\n]*)") do
      paragraph.defines[key] = value
    end
    for operand in text:gmatch("#include ([^<\n]+)") do
      paragraph.includes[#paragraph.includes + 1] = operand
    end
    paragraphs[#paragraphs + 1] = paragraph
  end
  parsed[file] = paragraphs
  return paragraphs
end

---Reads a file and, where they stand, the files that it includes.
---@param lane runtime.Lane
---@param read fun(path: string): string
---@param path string
---@param seen table<string, boolean>
local function load_file(lane, read, path, seen)
  if seen[path] then
    return
  end
  seen[path] = true
  for _, paragraph in ipairs(paragraphs_of(read(path))) do
    if paragraph.name then
      lane.order[#lane.order + 1] = paragraph.name
      lane.sources[paragraph.name] = paragraph.text
    end
    for key, value in pairs(paragraph.defines) do
      lane.placeholders[key] = value
    end
    for _, operand in ipairs(paragraph.includes) do
      local target = lane.placeholders[operand] and lane.placeholders[operand]:match('"(.*)"')
        or (path:match(".*/") or "") .. operand:match('"(.*)"')
      load_file(lane, read, (target:gsub("[^/]+/%.%./", "")), seen)
    end
  end
end

---The C identifier of rt_NAME in this lane. Its definition will be among those pasted.
---@param name string
---@return string
function Lane:use(name)
  local source = self.sources[name] or error("runtime/ does not define rt_" .. name, 2)
  if not self.used[name] then
    self.used[name] = true
    self:expand(source)
  end
  return ("frobgen_%s_%s"):format(name, self.placeholders.SUFFIX)
end

---Fills in the placeholders of C text, and uses each rt_ name in it. Not for users' text.
---@param text string
---@return string
function Lane:expand(text)
  local target = self.placeholders.TARGET
  text = text:gsub("%f[%w_]TARGET ", target == "" and "" or target .. "\n")
  text = text:gsub("(__attribute__%b()) static", "%1\nstatic")
  if self.placeholders.WIDTH == "1" then
    text = text:gsub("rt_splat%(([%w_]+)%)", "%1")
  end
  return (text:gsub("%f[%w_]" .. IDENTIFIER, function(word)
    self.has_table = self.has_table or word == "FROBGEN_TABLE" or word == "FROBGEN_READ"
    if self.placeholders[word] then
      return self:expand(self.placeholders[word])
    end
    return word:find("^rt_") and self:use(word:sub(4))
  end))
end

---The text, with each pointer that matches `pattern` read as `count` elements of a table that is
---declared with FROBGEN_TABLE.
---@param text string
---@param pattern string
---@param count integer
---@return string
function Lane:reading(text, pattern, count)
  local result, found = text:gsub(pattern, "FROBGEN_READ(%0, " .. count .. ")")
  self.has_table = self.has_table or found > 0
  return result
end

---The definitions of everything used so far, a blank line apart; empty when nothing is. Each has a
---guard, so that emitted files can share a translation unit.
---@return string
function Lane:definitions()
  local texts = { self.has_table and self.storage or nil }
  for _, name in ipairs(self.order) do
    if self.used[name] then
      local guard = self:use(name):upper()
      texts[#texts + 1] = ("#ifndef %s\n#define %s\n%s\n#endif\n"):format(
        guard, guard, self:expand(unfolded((self.sources[name]:gsub("%s+$", "")))))
    end
  end
  return table.concat(texts, "\n")
end

---@param read fun(path: string): string
---@return string
local function storage(read)
  return read("storage.h"):match("#ifndef.*")
end

---Each lane that has a table brings the macros for it. This leaves one copy, at the start.
---@param code string
---@param read fun(path: string): string
---@return string
local function with_storage_first(code, read)
  local macros = storage(read)
  local rest, copies = code:gsub(macros:gsub("%p", "%%%0") .. "\n?", "")
  return copies > 0 and macros .. "\n" .. rest or code
end

---@param read fun(path: string): string gives the text of a file, by its path inside runtime/
---@param instructions "scalar"|"neon"|"avx2"|"avx512"
---@param type_name "double"|"float"|"int32_t" the last is for fixed point, which is scalar
---@return runtime.Lane
local function open(read, instructions, type_name)
  local lane = setmetatable({ placeholders = {}, order = {}, sources = {}, used = {} }, Lane)
  local seen = { ["lane.h"] = true, ["storage.h"] = true }
  lane.storage = storage(read)
  if type_name == "int32_t" then
    lane.placeholders = { SUFFIX = "i32", TARGET = "" }
    load_file(lane, read, "fixed.h", seen)
    return lane
  end
  load_file(lane, read, ("lanes/%s_%s.h"):format(instructions, type_name), seen)
  load_file(lane, read, "runtime.h", seen)
  return lane
end

return { open = open, with_storage_first = with_storage_first }
