-- STEM.c: the checks, the scalar code, each vector path, and the batch functions that pick one.
local banner = require "banner"
local checks = require "checks"
local family_batch = require "family_batch"
local family_patch_batch = require "family_patch_batch"
local family_scalar = require "family_scalar"
local fixed = require "fixed"
local interface = require "interface"
local layout = require "layout"
local parts = require "parts"
local all_paths = require "paths"
local rounded = require "rounded"
local scalar = require "scalar"
local vector = require "vector"

local INCLUDES = [[
#include <float.h>
#include <stdint.h>
#ifdef __cplusplus
#include <string.h>
#endif
]]

local VERSION_CHECK = [[
/* Emitted files in one translation unit share their helpers, so they must be of one version. */
#if defined(FROBGEN_HELPERS) && !defined(FROBGEN_HELPERS_$version)
#error "another version of frobgen wrote an earlier file of this unit: generate them all again"
#endif
#define FROBGEN_HELPERS
#define FROBGEN_HELPERS_$version
]]

local DIALECT_CHECK = [[
/* Constants are in hexadecimal, which standard C++ has had only since 2017. */
#if defined(_MSVC_LANG) && _MSVC_LANG < 201703L
#error "this code needs C++17 or later: add /std:c++17, or compile it as C"
#elif defined(__cplusplus) && __cplusplus < 201703 && defined(__STRICT_ANSI__) && !defined __clang__
#error "this code needs C++17 or later: add -std=c++17, or compile it as C"
#else

$code

#endif /* C, or C++17 */
]]

local APART = [[
/* Inlined, a function could have a caller's product fused into it, unrounded. */
#ifndef FROBGEN_APART
#ifdef __GNUC__
#define FROBGEN_APART __attribute__((__noinline__))
#else
#define FROBGEN_APART
#endif
#endif
]]

local BATCH = [[
$comment
$signature {
    $setup
$choices
    $plain
}
]]

local CHOICE = [[
#if $compiled
    if ($supported) {
        $call
        return;
    }
#endif
]]

local CERTAIN_CHOICE = [[
#if $compiled
    $call
    return;
#endif
]]

---@param title string
---@return string
local function heading(title)
  return ("/* %s %s */"):format(title, ("-"):rep(layout.COLUMNS - #title - #"/*  */" - 1))
end

---Those of "double" and "float" that the spec uses, and whether it has a table.
---@param spec frobgen.Spec
---@return string[] types
---@return boolean has_table
local function survey(spec)
  local used, has_table = {}, false
  for _, solution in ipairs(spec.solutions) do
    used[solution.type] = solution.type
    for _, stage in ipairs(solution.rounded and solution.rounded.stages or { solution }) do
      used[stage.type] = stage.type
      for _, evaluator in ipairs(stage.evaluators) do
        for _, region in ipairs(evaluator.regions) do
          has_table = has_table or region.table ~= nil
        end
      end
    end
  end
  local types = { used.double }
  types[#types + 1] = used.float
  return types, has_table
end

---The code of every solution for one instruction set, after the runtime pieces that it uses.
---@param spec frobgen.Spec
---@param runtime frobgen.Runtime
---@param instructions string
---@param code_of fun(lane: runtime.Lane, solution: frobgen.Solution, wide: runtime.Lane?): string
---@return string
local function section(spec, runtime, instructions, code_of)
  local types = survey(spec)
  local lanes, pieces, texts = {}, {}, {}
  for _, type in ipairs(types) do
    lanes[type] = runtime.open(runtime.read, instructions, type)
  end
  for i, solution in ipairs(spec.solutions) do
    texts[i] = code_of(lanes[solution.type], solution, lanes.double)
  end
  for i, type in ipairs(types) do
    pieces[i] = lanes[type]:definitions()
  end
  return layout.paragraphs { layout.paragraphs(pieces), layout.paragraphs(texts) }
end

---@param solution frobgen.Solution
---@param paths frobgen.Paths
---@param choices string[] the statements that try each path, fastest first
---@param frame frobgen.Frame?
---@param declared frobgen.Declaration? by default that of f_batch
---@return string
local function batch(solution, paths, choices, frame, declared)
  declared = declared or interface(solution).batch
  local detection = #choices > 0 and paths.detection
    and ("#if %s\n    %s\n#endif\n"):format(paths.any_compiled, paths.detection)
  return layout.fill(BATCH, {
    comment = declared.comment,
    signature = declared.signature,
    choices = (detection or "") .. table.concat(choices, "\n"),
    setup = frame and frame.setup or "",
    plain = frame and frame.plain or parts.name(solution, "plain") .. "(n, x, y);",
  })
end

---Puts the statement that runs a vector path before those of the slower paths.
---@param choices table<table, string[]>
---@param key table
---@param path frobgen.Path
---@param call string
local function add_choice(choices, key, path, call)
  choices[key] = choices[key] or {}
  table.insert(choices[key], 1, layout.fill(path.supported == "1" and CERTAIN_CHOICE or CHOICE, {
    compiled = path.compiled,
    supported = path.supported,
    call = call,
  }))
end

---Marks the definition of each public function.
---@param code string
---@return string
local function kept_apart(code)
  return (code:gsub("\n%l+ [%w_]+%b() {\n", "\nFROBGEN_APART%0"))
end

---@param spec frobgen.Spec with floating-point solutions alone
---@param runtime frobgen.Runtime
---@param paths frobgen.Paths
---@return string
local function floating_code(spec, runtime, paths)
  local types, has_table = survey(spec)
  local frames, patch_frames = {}, {}
  local texts = {
    INCLUDES,
    checks(types),
    APART,
    paths.choice,
    has_table and paths.alignment or "",
    section(spec, runtime, "scalar", function(lane, solution, wide)
      if not solution.family then
        local code = solution.rounded and rounded.scalar(lane, solution, wide)
          or scalar(lane, solution)
        return layout.paragraphs { heading(solution.name), code }
      end
      frames[solution] = family_batch.frame(lane, solution)
      local code = family_scalar.code(lane, solution)
      -- A user's own templates may lack the table that this batch reads.
      if family_scalar.has_patches and family_scalar.has_patches(solution.family) then
        patch_frames[solution] = family_patch_batch.frame(lane, solution, paths)
      end
      return layout.paragraphs {
        heading(solution.name), code, frames[solution].code,
        patch_frames[solution] and patch_frames[solution].code,
      }
    end),
  }
  local choices = {}
  for _, path in ipairs(paths.list) do
    local its_code = section(spec, runtime, path.name, function(lane, solution, wide)
      local writer = solution.family and family_batch.vector or solution.rounded and rounded.vector
      local code, call = (writer or vector)(solution.rounded and wide or lane, solution, path)
      if code ~= "" then
        add_choice(choices, solution, path, call)
      end
      if not patch_frames[solution] then
        return code
      end
      local by_rows, row_call = family_patch_batch.vector(lane, solution, path)
      add_choice(choices, patch_frames[solution], path, row_call)
      return layout.paragraphs { code, by_rows }
    end)
    texts[#texts + 1] = its_code ~= "" and layout.paragraphs {
      heading(path.title), "#if " .. path.compiled, its_code,
      ("#endif /* %s */"):format(path.title),
    } or ""
  end
  texts[#texts + 1] = heading("The batch functions")
  for _, solution in ipairs(spec.solutions) do
    local patched = patch_frames[solution]
    texts[#texts + 1] =
      batch(solution, paths, choices[solution] or {}, frames[solution], patched and patched.summed)
    if patched then
      texts[#texts + 1] = patched.last
      texts[#texts + 1] = batch(solution, paths, choices[patched] or {}, patched)
    end
  end
  return kept_apart(layout.paragraphs(texts))
end

---@param spec frobgen.Spec
---@param runtime frobgen.Runtime
---@return string
return function(spec, runtime)
  local floating, fixed_texts = { solutions = {} }, {}
  for _, solution in ipairs(spec.solutions) do
    if solution.fixed then
      fixed_texts[#fixed_texts + 1] = heading(solution.name) .. "\n\n" .. fixed.code(solution)
    else
      table.insert(floating.solutions, solution)
    end
  end
  local paths = spec.simd and all_paths.only(spec.simd) or all_paths
  local code = layout.paragraphs {
    #floating.solutions > 0 and floating_code(floating, runtime, paths) or "",
    #fixed_texts > 0 and fixed.preamble(spec) or "",
    layout.paragraphs(fixed_texts),
  }
  code = runtime.with_storage_first(code, runtime.read)
  return layout.fold(layout.paragraphs {
    ('%s\n#include "%s.h"'):format(banner(spec), spec.stem),
    layout.fill(VERSION_CHECK, { version = spec.version:gsub("%W", "_") }),
    #floating.solutions > 0 and layout.fill(DIALECT_CHECK, { code = code }) or code,
  }) .. "\n"
end
