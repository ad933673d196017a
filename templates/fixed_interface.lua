-- The public functions and conversion macros of a fixed-point solution.
local comment = require "comment"
local layout = require "layout"

local MACROS = [[
$narrow
$comment
#define $in_bits $input
#define $out_bits $output
#define $from_real(x) $saturated((double)(x) * $input_scale.0)
#define $to_double(y) ((double)(y) / $output_scale.0)
#define $to_float(y) ((float)(y) / $output_scale.0f)
]]

local NARROW = [[
#ifndef FROBGEN_SATURATED_16
#define FROBGEN_SATURATED_16(v) \
    ((int16_t)((v) >= 32767.0 ? INT16_MAX : (v) <= -32768.0 ? INT16_MIN : FROBGEN_SATURATED(v)))
#endif
]]

local interface = {}

-- The tests keep the sum with 1/2 within int32_t, where it is cut toward 0. Only for |v| < 1/2
-- could rounding carry that sum up to a whole number.
interface.preamble = [[
/* Fixed-point results are the same on every machine, and an ulp is one step of the result. */
#ifndef FROBGEN_SATURATED
#define FROBGEN_SATURATED(v) \
    ((v) >= 2147483647.0 ? INT32_MAX \
     : (v) <= -2147483648.0 ? INT32_MIN \
     : (v) > -0.5 && (v) < 0.5 ? 0 \
     : (int32_t)((v) < 0 ? (v) - 0.5 : (v) + 0.5))
#endif
]]

---@param solution frobgen.Solution
---@return string
function interface.macros(solution)
  local name = solution.name
  local input, output = solution.fixed.input.fraction, solution.fixed.output.fraction
  local is_narrow = solution.fixed.input.bits == 16
  return layout.fill(MACROS, {
    narrow = is_narrow and NARROW or "",
    saturated = is_narrow and "FROBGEN_SATURATED_16" or "FROBGEN_SATURATED",
    comment = comment.of(("Conversions for %s. FROM_REAL rounds to the nearest input and "
      .. "saturates; it reads x, which is not NaN, several times. On a constant, the compiler "
      .. "leaves no floating-point arithmetic."):format(name)),
    in_bits = name .. "_INPUT_FRACTION_BITS",
    out_bits = name .. "_OUTPUT_FRACTION_BITS",
    from_real = name .. "_FROM_REAL",
    to_double = name .. "_TO_DOUBLE",
    to_float = name .. "_TO_FLOAT",
    input = input,
    output = output,
    input_scale = 1 << input,
    output_scale = 1 << output,
  })
end

---What the comment on a function says of its inputs and results.
---@param solution frobgen.Solution
---@return string
function interface.domain(solution)
  local formats = solution.fixed
  local text = ("%s, in integers alone. x is in %s and y in %s. Any other x is clamped to that "
    .. "domain."):format(solution.domain.text, formats.input.name, formats.output.name)
  if formats.saturates then
    text = ("%s With saturation, y is the solution clamped to the limits of %s, and errors are "
      .. "measured from that."):format(text, formats.output.name)
  end
  for _, stand_in in ipairs(formats.stand_ins) do
    text = ("%s The end %s stands for the singular point %s, and gives the limit there.")
      :format(text, stand_in.input, stand_in.point)
  end
  return text
end

return interface
