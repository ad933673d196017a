-- C comments. All text that came from a user must pass through here: whatever it holds, it then
-- cannot end the comment, splice a line, form a trigraph or change the direction of the display.
local layout = require "layout"

local comment = {}

---@param bytes string
---@return string
local function escape(bytes)
  return (bytes:gsub(".", function(byte)
    return ("\\x%02x"):format(byte:byte())
  end))
end

---Whether `bytes` is one character that shows as itself.
---@param bytes string
---@return boolean
local function is_plain(bytes)
  if utf8.len(bytes) ~= 1 then
    return false
  end
  local code = utf8.codepoint(bytes)
  return not (code < 0xa0 or code == 0x61c or code == 0x200e or code == 0x200f
    or (code >= 0x2028 and code <= 0x202e) or (code >= 0x2066 and code <= 0x2069))
end

---Spells out control characters and bytes that are not UTF-8.
---@param text string
---@param spell fun(bytes: string): string
---@return string
local function spell_unprintable(text, spell)
  return (text:gsub("[^ -~][\x80-\xbf]*", function(bytes)
    return not is_plain(bytes) and spell(bytes)
  end))
end

---Puts `wedge` inside each pair of characters that means something to C within a comment.
---@param text string
---@param wedge string
---@return string
local function separate(text, wedge)
  return (text:gsub("()([*/?])", function(at, first)
    local pair = text:sub(at, at + 1)
    return (pair == "*/" or pair == "/*" or pair == "??") and first .. wedge
  end))
end

---Text as one safe line. No word of it ends in a backslash, so it may be broken at any space.
---@param text string
---@return string
function comment.safe(text)
  text = text:gsub("[ \t\r\n]+", " "):gsub("^ ", ""):gsub(" $", "")
  return separate(spell_unprintable(text, escape):gsub("\\%f[ \0]", escape), " ")
end

---A safe word that a shell reads as exactly `word`.
---@param word string
---@return string
function comment.shell_word(word)
  if word:find("^[%w_.,+=:/@-]+$") then
    return word
  end
  local quoted = spell_unprintable(word:gsub("'", "'\\''"), function(bytes)
    return "'$'" .. escape(bytes) .. "''"
  end)
  return "'" .. separate(quoted, "''") .. "'"
end

---Safe text in lines that fit a comment, with `label` before the first and spaces before the rest.
---@param text string
---@param label string?
---@return string
function comment.wrap(text, label)
  label = label or ""
  local room = layout.COLUMNS - #"/*  */" - #label
  local lines = {}
  for word in comment.safe(text):gmatch("[^ ]+") do
    if #lines > 0 and #lines[#lines] + 1 + #word <= room then
      lines[#lines] = lines[#lines] .. " " .. word
    else
      lines[#lines + 1] = word
    end
  end
  return label .. table.concat(lines, "\n" .. (" "):rep(#label))
end

---The comment that holds these paragraphs, which are safe already.
---@param paragraphs string[]
---@return string
function comment.block(paragraphs)
  local body = layout.paragraphs(paragraphs):gsub("\n", "\n * "):gsub(" %* \n", " *\n")
  return "/* " .. body .. " */"
end

---@param text string
---@return string
function comment.of(text)
  return comment.block { comment.wrap(text) }
end

return comment
