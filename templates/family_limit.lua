-- What a family gives for arguments that are out of range: NaN, or its limit at an infinite input.
local limit = {}

---@class frobgen.Limit
---@field input string the infinite x, as C
---@field words string and for a comment
---@field value frobgen.Value

---@param family frobgen.Family
---@return frobgen.Limit[]
local function limits_of(family)
  local list = {}
  list[#list + 1] = family.low_limit
    and { input = "-rt_infinity()", words = "-infinity", value = family.low_limit }
  list[#list + 1] = family.high_limit
    and { input = "rt_infinity()", words = "infinity", value = family.high_limit }
  return list
end

---A scalar expression for an x that is outside the domain's finite values, or other arguments.
---@param family frobgen.Family
---@param x string
---@param takes string? the test of the parameters, unless they are known to pass
---@param zero_unless string? a condition without which each limit is 0
---@return string
function limit.outside(family, x, takes, zero_unless)
  local text = "rt_nan()"
  for _, own in ipairs(limits_of(family)) do
    local value = own.value.c
    if zero_unless then
      value = ("(%s ? %s : 0)"):format(zero_unless, value)
    end
    text = ("rt_equal(%s, %s)%s ? %s : %s"):format(x, own.input, takes and " && " .. takes or "",
      value, text)
  end
  return text
end

---The same for a vector, whose parameters are in range.
---@param family frobgen.Family
---@param x string
---@return string
function limit.vector(family, x)
  local text = "rt_nan()"
  for _, own in ipairs(limits_of(family)) do
    text = ("rt_select(rt_equal(%s, %s), rt_splat(%s), %s)"):format(x, own.input, own.value.c, text)
  end
  return text
end

---Whether any infinite input gives a limit.
---@param family frobgen.Family
---@return boolean
function limit.exists(family)
  return #limits_of(family) > 0
end

---The sentences for the header, each after a space.
---@param family frobgen.Family
---@return string
function limit.text(family)
  local text = ""
  for _, own in ipairs(limits_of(family)) do
    text = ("%s At %s it is %s."):format(text, own.words, own.value.decimal)
  end
  return text
end

return limit
