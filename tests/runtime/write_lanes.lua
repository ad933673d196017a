-- write_lanes.lua RUNTIME_DIR OUTPUT_DIR: pastes the runtime as the templates do.
-- lanes.c holds every lane behind the interface of lanes.h; alone_NAME.c holds one scalar call.
local runtime_dir, output_dir = ...
local paste = dofile(runtime_dir .. "/paste.lua")

local INCLUDES = [[
#include <stddef.h>
#include <stdint.h>
#ifdef __cplusplus
#include <string.h>
#endif
]]

local APPLY = [[
TARGET static rt_pair call_@(lane_call call, rt_pair a, rt_pair b, rt_pair c) {
    const REAL zero = rt_splat(0);
    const MASK inside = rt_within(a.hi, b.hi, c.hi);
    switch (call) {
    case CALL_EXACT_SUM: return rt_exact_sum(a.hi, b.hi);
    case CALL_EXACT_PRODUCT: return rt_exact_product(a.hi, b.hi);
    case CALL_PAIR_ADD: return rt_pair_add(a, b);
    case CALL_PAIR_MUL: return rt_pair_mul(a, b);
    case CALL_RECIPROCAL: return rt_reciprocal(a.hi);
    case CALL_LOG: return rt_log(a);
    case CALL_POWER: return rt_pair_of(rt_power(a, b, c), zero);
    case CALL_SQRT: return rt_pair_of(rt_sqrt(a.hi), zero);
    case CALL_PAIR_SQRT: return rt_pair_sqrt(a);
    case CALL_SQRT_REST: return rt_sqrt_rest(a.hi, b.hi);
    case CALL_EXP: return rt_pair_of(rt_times_exp(a, b), zero);
    case CALL_FULL_EXP: return rt_pair_of(rt_full_times_exp(a, b), zero);
    case CALL_WRAP: return rt_pair_of(rt_wrap(a.hi), zero);
    case CALL_SIN_PI: return rt_sin_pi(a);
    case CALL_PAIR_SIN_PI: return rt_pair_sin_pi(a);
    case CALL_PAIR_EXP: return rt_pair_exp(a);
    case CALL_PAIR_LOG: return rt_pair_log(a);
    case CALL_COS: return rt_pair_of(rt_cos(a), zero);
    case CALL_SIN: return rt_pair_of(rt_sin(a), zero);
    case CALL_SIGNS: return rt_pair_of(rt_abs(a.hi), rt_flip(a.hi, b.hi));
    case CALL_ORDER:
        return rt_pair_of(rt_select(rt_less(a.hi, b.hi), a.hi, c.hi),
                          rt_select(rt_equal(a.hi, b.hi), rt_infinity(), rt_nan()));
    case CALL_WITHIN: return rt_pair_of(rt_select(inside, rt_splat(1), zero), zero);
    default: return rt_pair_of(rt_muladd(a.hi, b.hi, c.hi), zero);
    }
}

TARGET static void apply_@(lane_call call, size_t n, const void *in, void *out) {
    for (size_t i = 0; i < n; i += WIDTH) {
        const size_t left = n - i;
        REAL x[LANE_OPERANDS];
        for (size_t row = 0; row < LANE_OPERANDS; row++) {
            const SCALAR *from = (const SCALAR *)in + row * n + i;
            x[row] = left > WIDTH ? rt_load(from) : rt_load_first(from, left);
        }
        const rt_pair y = call_@(call, rt_pair_of(x[0], x[1]), rt_pair_of(x[2], x[3]),
                                 rt_pair_of(x[4], x[5]));
        SCALAR *to = (SCALAR *)out + i;
        if (left > WIDTH) {
            rt_store(to, y.hi);
            rt_store(to + n, y.lo);
        } else {
            rt_store_first(to, left, y.hi);
            rt_store_first(to + n, left, y.lo);
        }
    }
}
]]

-- A flip, a wrap and a root need the casts of bits only on some targets.
-- Every emitted file uses those.
local ALONE = {
  abs = "rt_abs(a - b)",
  flip = "rt_from_bits(rt_to_bits(rt_flip(a, b)))",
  exact_sum = "rt_exact_sum(a, b).lo",
  exact_product = "rt_exact_product(a, b).lo",
  pair_add = "rt_pair_add(rt_pair_of(a, b), rt_pair_of(b, a)).lo",
  pair_mul = "rt_pair_mul(rt_pair_of(a, b), rt_pair_of(b, a)).lo",
  reciprocal = "rt_reciprocal(a + b).lo",
  log = "rt_log(rt_pair_of(a, b)).lo",
  power = "rt_power(rt_pair_of(a, b), rt_pair_of(b, a), rt_pair_of(a, a))",
  sqrt = "rt_from_bits(rt_to_bits(rt_sqrt(a + b)))",
  pair_sqrt = "rt_pair_sqrt(rt_pair_of(a, b)).lo",
  sqrt_rest = "rt_sqrt_rest(a, b).lo",
  times_exp = "rt_times_exp(rt_pair_of(a, b), rt_pair_of(b, a))",
  full_times_exp = "rt_full_times_exp(rt_pair_of(a, b), rt_pair_of(b, a))",
  wrap = "rt_from_bits(rt_to_bits(rt_wrap(a + b)))",
  sin_pi = "rt_sin_pi(rt_pair_of(a, b)).lo",
  pair_sin_pi = "rt_pair_sin_pi(rt_pair_of(a, b)).lo",
  pair_exp = "rt_pair_exp(rt_pair_of(a, b)).lo",
  pair_log = "rt_pair_log(rt_pair_of(a, b)).lo",
  cos = "rt_cos(rt_pair_of(a, b))",
  sin = "rt_sin(rt_pair_of(a, b))",
}

local function read(path)
  local file <close> = assert(io.open(runtime_dir .. "/" .. path, "rb"))
  return file:read("a")
end

local function write(name, ...)
  local file <close> = assert(io.open(output_dir .. "/" .. name, "wb"))
  assert(file:write(INCLUDES, ...))
end

-- The code of both types, and their rows in the table of lanes.
local function both_types(instructions)
  local code, rows = "", ""
  for _, type_name in ipairs({ "double", "float" }) do
    local lane = paste.open(read, instructions, type_name)
    local suffix = lane.placeholders.SUFFIX
    local apply = lane:expand((APPLY:gsub("@", suffix)))
    code = code .. "\n" .. lane:definitions() .. "\n" .. apply
    local row = ('    {"%s", sizeof(SCALAR), WIDTH, apply_%s},\n'):format(instructions, suffix)
    rows = rows .. lane:expand(row)
  end
  return code, rows
end

local scalar, scalar_rows = both_types("scalar")
local neon, neon_rows = both_types("neon")
local avx2, avx2_rows = both_types("avx2")
local avx512, avx512_rows = both_types("avx512")
write("lanes.c", '\n#include "lanes.h"\n', scalar,
  "\n#ifdef __AARCH64EL__\n#include <arm_neon.h>\n", neon, "#endif\n",
  "\n#ifdef __x86_64__\n#include <immintrin.h>\n", avx2, avx512, "#endif\n",
  "\nconst compiled_lane LANES[LANE_COUNT] = {\n", scalar_rows,
  "#ifdef __AARCH64EL__\n", neon_rows, "#endif\n",
  "#ifdef __x86_64__\n", avx2_rows, avx512_rows, "#endif\n};\n")

for name, call in pairs(ALONE) do
  local lane = paste.open(read, "scalar", "float")
  local user = lane:expand(("REAL f(REAL a, REAL b) {\n    return %s;\n}\n"):format(call))
  write("alone_" .. name .. ".c", lane:definitions(), user)
end
