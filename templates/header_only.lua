-- STEM.h with --header-only: the header and the source in one file, with every function static.
local banner = require "banner"
local layout = require "layout"

local FILE = [[
$banner
#ifndef FROBGEN_DEFINED_$first
#define FROBGEN_DEFINED_$first

/* In CUDA each function serves the host and the device, and each of those has its own tables. */
#ifndef FROBGEN_ANYWHERE
#ifdef __CUDACC__
#define FROBGEN_ANYWHERE __host__ __device__
#undef FROBGEN_SIMD
#define FROBGEN_SIMD 0
#else
#define FROBGEN_ANYWHERE
#endif
#ifdef __CUDA_ARCH__
#define FROBGEN_LOCAL __device__
#else
#define FROBGEN_LOCAL
#endif
#endif

$declarations

$definitions

#endif
]]

---What goes on the line before one that starts in column 0, if that opens a function or a table.
---@param line string
---@return string?
local function prefix_of(line)
  local name = line:match("^%l[%w_ *]* %**([%w_]+)%(")
  if not name or line:find("^typedef ") then
    return line:find("^static const ") and "FROBGEN_LOCAL" or nil
  elseif line:find("^static ") then
    return "FROBGEN_ANYWHERE"
  end
  return not name:find("^frobgen_") and "FROBGEN_ANYWHERE static inline" or nil
end

---@param code string
---@param opening string the banner, which is left out
---@return string
local function marked(code, opening)
  local _, last = code:find(opening, 1, true)
  return (code:sub((last or 0) + 1):gsub("\n(%l[^\n]*)", function(line)
    local prefix = prefix_of(line)
    return prefix and ("\n%s\n%s"):format(prefix, line)
  end):gsub("^\n+", ""))
end

---@param spec frobgen.Spec
---@param texts frobgen.Texts
---@return string
return function(spec, texts)
  local opening = banner(spec)
  local own_header = ('#include "%s.h"\n'):format(spec.stem):gsub("%p", "%%%0")
  -- CUDA's headers make a macro of __noinline__.
  local source = texts.source:gsub(own_header, ""):gsub("%(__noinline__%)", "(noinline)")
  return layout.fill(FILE, {
    banner = opening,
    first = spec.solutions[1].name,
    declarations = marked(texts.header, opening),
    definitions = marked(source, opening),
  }) .. "\n"
end
