-- Lines of C: filling in patterns, indenting, and keeping within the margin.
local layout = {}

layout.COLUMNS = 100

local INDENT = "    "

---Replaces each $name in `pattern`. A line that holds only a $name takes a text of any number of
---lines at its indentation, and is dropped when that text is empty.
---@param pattern string
---@param values table<string, string|integer>
---@return string
function layout.fill(pattern, values)
  local lines = {}
  for line in (pattern:gsub("\n$", "") .. "\n"):gmatch("(.-)\n") do
    local indent, key = line:match("^( *)%$([%a_]+)$")
    if not key then
      lines[#lines + 1] = line:gsub("%$([%a_]+)", function(name)
        return assert(values[name], name)
      end)
    elseif assert(values[key], key) ~= "" then
      lines[#lines + 1] = indent .. values[key]:gsub("\n%f[^\n]", "\n" .. indent)
    end
  end
  return table.concat(lines, "\n")
end

---Joins the texts that are not empty.
---@param texts string[]
---@param joint string
---@return string
function layout.join(texts, joint)
  local kept = {}
  for _, text in ipairs(texts) do
    if text ~= "" then
      kept[#kept + 1] = text:gsub("\n$", "")
    end
  end
  return table.concat(kept, joint)
end

---@param texts string[]
---@return string
function layout.paragraphs(texts)
  return layout.join(texts, "\n\n")
end

---Lines of code, each with a comment beside it. The comments share a column, unless `gap` is given.
---@param lines { [1]: string, [2]: string }[] the code and the comment's text
---@param gap integer?
---@return string
function layout.annotated(lines, gap)
  local width, texts = 0, {}
  for _, line in ipairs(lines) do
    width = math.max(width, #line[1])
  end
  for i, line in ipairs(lines) do
    texts[i] = ("%s%s/* %s */"):format(line[1], (" "):rep(gap or width + 1 - #line[1]), line[2])
  end
  return table.concat(texts, "\n")
end

-- Where a line may break, best first.
local BREAKS = { ", ", " && ", " + ", " - ", " ? ", " : ", " * ", " / " }

---The best place to break a line within the margin: outside as many brackets as can be, and then
---as late as can be.
---@param line string
---@return integer? stop the last character that stays on the line
---@return integer? column of the bracket that is open there
local function best_break(line)
  local brackets, depth = {}, 0
  local best, best_cost, best_column
  for i = line:find("%S"), layout.COLUMNS do
    local character = line:sub(i, i)
    if character:find("[({]") then
      depth = depth + 1
      brackets[depth] = i
    elseif character:find("[)}]") then
      brackets[depth] = nil
      depth = depth - 1
    elseif line:sub(i + 1, i + 1) == " " then
      for order, mark in ipairs(BREAKS) do
        local cost = depth * #BREAKS + order
        if line:sub(i + 2 - #mark, i + 1) == mark and cost <= (best_cost or cost) then
          best, best_cost, best_column = i, cost, brackets[depth]
        end
      end
    end
  end
  return best, best_column
end

---@param line string with no comment
---@param is_continued boolean? it is the rest of a line, and indented as such already
---@return string
local function fold_statement(line, is_continued)
  if #line <= layout.COLUMNS then
    return line
  end
  local indent = line:match("^ *")
  local target, value = line:match("^([^(]- =) (.*)")
  if target and #indent + #INDENT + #value <= layout.COLUMNS then
    return target .. "\n" .. indent .. INDENT .. value
  end
  local stop, column = best_break(line)
  if not stop then
    -- Long names leave no such place, so it is after the "=", or else the first bracket.
    local head, tail = target, value
    if not head then
      head, tail = line:match("^(.-%()([^)].*)")
    end
    return head and #head <= layout.COLUMNS and #head > #indent + #INDENT
      and head .. "\n" .. fold_statement(indent .. INDENT .. tail, true) or line
  end
  local rest = line:sub(stop + 2)
  if not column or column + #rest > layout.COLUMNS then
    column = #indent + ((column or not is_continued) and 2 * #INDENT or 0)
  end
  return line:sub(1, stop) .. "\n" .. fold_statement((" "):rep(column) .. rest, true)
end

---Breaks the statements that pass the margin. A comment after one moves above it.
---@param code string
---@return string
function layout.fold(code)
  return (code:gsub("[^\n]+", function(line)
    if #line <= layout.COLUMNS or line:find("^ */?[*#]") then
      return line
    end
    local indent, statement, note = line:match("^( *)(.-) +(/%*.*)")
    if note then
      return indent .. note .. "\n" .. fold_statement(indent .. statement)
    end
    return fold_statement(line)
  end))
end

return layout
