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

/* An argument may be a product. These keep it from being fused, unrounded, into an inlined call. */
#if defined(__CUDA_ARCH__)
#define FROBGEN_ROUND(type, a) a = (type)__builtin_copysign(a + 0, a)
#elif defined(__GNUC__) && defined(__x86_64__)
#define FROBGEN_ROUND(type, a) __asm__("" : "+x"(a))
#else
#define FROBGEN_ROUND(type, a) do { const volatile type rounded_ = a; a = rounded_; } while (0)
#endif
#if defined(__GNUC__) && !defined(__CUDA_ARCH__)
#define FROBGEN_STORED(p) __asm__ __volatile__("" : : "r"(p) : "memory")
#else
#define FROBGEN_STORED(p) do { const void *volatile stored_ = p; (void)stored_; } while (0)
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

---Makes each public function round its floating-point arguments first.
---@param code string as `marked` gives it
---@return string
local function rounding(code)
  return (code:gsub("FROBGEN_ANYWHERE static inline\n[^\n(]*%b() {\n", function(opening)
    for type, name in opening:match("%b()"):gmatch("(%l+) ([%w_]+)[,)]") do
      if type == "double" or type == "float" then
        opening = ("%s    FROBGEN_ROUND(%s, %s);\n"):format(opening, type, name)
      end
    end
    return opening .. (opening:find("const %l+ %*x,") and "    FROBGEN_STORED(x);\n" or "")
  end))
end

---@param spec frobgen.Spec
---@param texts frobgen.Texts
---@return string
return function(spec, texts)
  local opening = banner(spec)
  local own_header = ('#include "%s.h"\n'):format(spec.stem):gsub("%p", "%%%0")
  -- CUDA's headers make a macro of __noinline__.
  local source = texts.source:gsub(own_header, ""):gsub("%(__noinline__%)", "(noinline)")
  source = source:gsub("\n/%* Inlined, a function.-#endif\n#endif\n", "")
  source = source:gsub("\nFROBGEN_APART\n", "\n")
  return layout.fill(FILE, {
    banner = opening,
    first = spec.solutions[1].name,
    declarations = marked(texts.header, opening),
    definitions = rounding(marked(source, opening)),
  }) .. "\n"
end
