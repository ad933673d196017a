#!/bin/sh
# The limits on a spec as a Lua program, and on its fields.
# shellcheck source=tests/limits/common.sh
. "$(dirname "$0")/common.sh"

head -c 4200000 /dev/zero | tr '\0' ' ' >large.lua
refuses SOURCE_MEGABYTE_LIMIT 'limit of 4 MB' generate large.lua
refuses_lua SOURCE_MEGABYTE_LIMIT '^spec.lua:1: .*limit of 4 MB' 'require "large"'

refuses_lua SPEC_MEGABYTE_LIMIT 'limit of 64 MB' 'pcall(string.rep, "x", 1 << 40)'
for lua in 'local t = {} for i = 1, 1e9 do t[i] = ("x"):rep(900) .. i end' \
    'pcall(string.pack, "c1000000000", "")' \
    'local t, s = {}, ("x"):rep(1e6) for i = 1, 1e3 do t[i] = s end pcall(table.concat, t)'; do
    costly refuses_lua SPEC_MEGABYTE_LIMIT 'limit of 64 MB' "$lua"
done

for lua in 'while true do end' \
    'pcall(string.rep, "", 1 << 62)' \
    'for _ = 1, 60 do pcall(frobgen.series, "y^(1001) = y") end' \
    'pcall(string.match, ("a"):rep(500), ".-.-.-.-.-.-b")' \
    'local t, s = {}, ("x"):rep(1e6) for i = 1, 1e4 do t[i] = s end table.sort(t)'; do
    refuses_lua SPEC_STEP_LIMIT 'limit of 50000000 steps' "$lua"
done
for lua in 'while true do frobgen.catalog.bessel_y(1000) end' \
    'local t = {} for i = 1, 1e5 do t[i] = 1 end for i = 1, 1e5 do t[i] = nil end while true do next(t) end'; do
    costly refuses_lua SPEC_STEP_LIMIT 'limit of 50000000 steps' "$lua"
done

refuses_lua LUAI_MAXCCALLS 'limit of 200 levels' "return $(printf '%0300d' 0 | tr 0 '{')"
costly refuses_lua LUAI_MAXSTACK 'limit of 1000000 values' \
    'local function f() return 1 + f() end f()'
refuses_lua SPEC_SOLUTION_LIMIT 'limit of 4096 solutions' \
    'for i = 0, 4096 do solution("f" .. i) end'
refuses_lua NAME_LENGTH_LIMIT 'limit of 128 characters' 'solution(("f"):rep(129))'
refuses_lua FROM_DEPTH_LIMIT 'limit of 32' \
    'local t = {} for _ = 1, 33 do t = { from = t } end solution "f" (t)'
refuses_fields SPEC_DERIVATIVE_LIMIT 'limit of 16' 'derivatives = 17'
refuses_fields SPEC_PARAMETER_LIMIT 'limit of 12' 'parameters = { ("x"):rep(13):byte(1, -1) }'
refuses_fields ROUNDING_PRECISION_LIMIT 'limit of 16384 bits' \
    'domain = { 0, "1 + 2^(-53) + exp(-20000)" }'

solution ''
refuses EVALUATION_DIGIT_LIMIT 'at most 10000' eval spec.lua f 1 --digits 10001
refuses_lua SPEC_STEP_LIMIT 'limit of 50000000' \
    'while true do pcall(frobgen.eval, { equation = "y\39 = y", initial = { 1 } }, 0, 10000) end'
refuses PARALLEL_JOB_LIMIT 'at most 1024' generate spec.lua --jobs 1025

refuses SUMS_TERM_LIMIT 'at most 200' series "y' = y" --terms 201 --plot sums.svg
refuses VERIFY_SAMPLE_LIMIT 'at most 1073741824' verify spec.lua --samples 2000000000
solution 'domain = { 0, 0.01 }, method = "series"'
refuses SWEEP_DOUBLE_LIMIT '4194304' verify spec.lua --exhaustive

mkdir templates
echo 'while true do end' >templates/header.lua
costly refuses 'TEMPLATE_STEPS STEPS_A_SOLUTION STEPS_A_TABLE_BYTE' 'limit of 110000000 steps' \
    generate spec.lua --templates templates
echo 'return ("x"):rep(1 << 30)' >templates/header.lua
refuses 'TEMPLATE_MEGABYTES TABLE_BYTES_A_MEGABYTE' 'limit of 256 MB' \
    generate spec.lua --templates templates

# Memory that runs out below any limit of ours is a refusal too.
if [ "$(uname)" = Linux ] && [ "${3:-}" != sanitized ]; then
    megabytes=150
    costly refuses malloc 'out of memory' series "y' = 3^1000*y" --terms 5000
fi
