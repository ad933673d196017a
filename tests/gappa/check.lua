-- check.lua SCRATCH claims [FILE [CASE]]: has Gappa check every claim of claims/, for every lane.
-- check.lua SCRATCH controls [FILE]: makes sure that false claims fail.
-- FILE is a name in claims/, without its ending, and CASE a part of the claims' titles.
local here = debug.getinfo(1, "S").source:match("^@(.*)/")
package.path = here .. "/?.lua"
local scratch, mode, only_file, only_case = ...

local bounds = require("bounds")
local open_lane = require("lane")
local paste = dofile(here .. "/../../runtime/paste.lua")
local script = require("script")

local TYPES = { "float", "double" }
local INSTRUCTIONS = { "scalar", "avx2", "avx512", "neon" }

-- The bounds of runtime_bounds.c that no claim shows, with what they rest on instead.
local ASSUMED = {
  EXACT_SUM = "Knuth's theorem",
  SQRT = "IEEE 754, and the proof of the loop in docs/proof/runtime.md",
}

-- Gappa's warnings that a script says something twice.
local REPETITIONS = { "renaming identifier", "no need for the rewriting", "relation already known" }

---@param path string inside runtime/
---@return string
local function read(path)
  local file <close> = assert(io.open(here .. "/../../runtime/" .. path))
  return file:read("a")
end

---@param text string
---@return string
local function quoted(text)
  return "'" .. text:gsub("'", [['\'']]) .. "'"
end

---@return string[] the names in claims/
local function claim_files()
  local names = {}
  local listing <close> = assert(io.popen("ls " .. quoted(here .. "/claims")))
  for line in listing:lines() do
    names[#names + 1] = line:match("(.*)%.lua$")
  end
  return names
end

---Gappa only warns of a hint that is no identity, so anything else that it prints is a failure.
---@param title string
---@param text string a script
---@return string? what Gappa objects to
local function objection(title, text)
  local path = ("%s/%s.g"):format(scratch, title:gsub("[^%w.-]+", "_"))
  assert(assert(io.open(path, "w")):write(text)):close()
  local gappa = assert(io.popen("ulimit -t 120; gappa " .. quoted(path) .. " 2>&1"))
  local output = gappa:read("a"):gsub("\n  if [^\n]*\n  [^\n]*", "")
  for _, warning in ipairs(REPETITIONS) do
    output = output:gsub("Warning: " .. warning .. "[^\n]*\n", "")
  end
  if not gappa:close() or output ~= "" then
    return path .. "\n" .. output:gsub("%-?%d+b?%-?%d* {([^,}]*)[^}]*}", "%1")
  end
end

---@param file string
---@param type "double"|"float"
---@param instructions string
---@param control gappa.Control?
---@return gappa.Lane with the claims of that file
local function lane_with_claims(file, type, instructions, control)
  local lane = open_lane(paste.open(function(path)
    local text = read(path)
    if control and control.file == path then
      local from, to = text:find(control.from, 1, true)
      assert(from, path .. " no longer has " .. control.from)
      return text:sub(1, from - 1) .. control.to .. text:sub(to + 1)
    end
    return text
  end, instructions, type), type, control and control.tightening)
  dofile(("%s/claims/%s.lua"):format(here, file))(lane)
  return lane
end

---@param lane gappa.Lane
---@param instructions string
---@param claim gappa.Claim
---@return string
local function title_of(lane, instructions, claim)
  return ("%s %s %s%s"):format(instructions, lane.type, claim.of,
    claim.case and ", " .. claim.case or "")
end

local failures = 0

---@param title string
---@param failure string?
local function report(title, failure)
  failures = failures + (failure and 1 or 0)
  print(failure and ("FAILED: %s: %s"):format(title, failure) or "ok: " .. title)
  io.stdout:flush()
end

---@param title string
---@param seen table<string, boolean> the scripts so far; most are the same for several lanes
---@param text string
---@param absurd string
local function check_claim(title, seen, text, absurd)
  if not seen[text] then
    seen[text] = true
    local is_consistent = (objection(title .. " absurd", absurd) or ""):find("Error: ")
    report(title, objection(title, text) or not is_consistent and "its hypotheses conflict" or nil)
  end
end

---@param type "double"|"float"
---@param instructions string
---@param seen table<string, boolean>
local function check_lane(type, instructions, seen)
  local used = {}
  for _, file in ipairs(only_file and { only_file } or claim_files()) do
    local lane = lane_with_claims(file, type, instructions)
    for _, claim in ipairs(lane.claims) do
      local title = title_of(lane, instructions, claim)
      if title:find(only_case or "", 1, true) then
        check_claim(title, seen, script(lane, claim))
      end
    end
    for name in pairs(lane.used) do
      used[name] = true
    end
  end
  for name in pairs(only_file and {} or bounds[type].operations) do
    if not used[name] and not ASSUMED[name] then
      report(("%s %s OP_%s"):format(instructions, type, name), "no claim shows its bound")
    end
  end
end

local function check_claims()
  local seen = {}
  for _, type in ipairs(TYPES) do
    for _, instructions in ipairs(INSTRUCTIONS) do
      check_lane(type, instructions, seen)
    end
  end
  assert(next(seen), "there is no such claim")
end

---@param control gappa.Control
---@return string? why it is no good
local function run_control(control)
  local instructions = control.instructions or "scalar"
  local lane = lane_with_claims(control.claims, control.type or "float", instructions, control)
  for _, claim in ipairs(lane.claims) do
    local title = title_of(lane, instructions, claim)
    local said = title:find(control.case or "", 1, true)
      and objection(title, (script(lane, claim)))
    if said then
      return not said:find(control.says or "were not satisfied", 1, true) and said or nil
    end
  end
  return "Gappa accepts it"
end

if mode == "controls" then
  for _, control in ipairs(require("controls")) do
    if control.claims == (only_file or control.claims) then
      report(control.name, run_control(control))
    end
  end
else
  check_claims()
end
os.exit(failures == 0, true)
