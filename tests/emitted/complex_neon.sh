#!/usr/bin/env bash
# The NEON path of complex solutions, in both types, holds its bound under an emulator.
source "$(dirname "$0")/../cmake/common.sh"
need aarch64-linux-gnu-gcc qemu-aarch64
cd "$work"

cat >waves.lua <<'END'
for _, type in ipairs { "double", "float" } do
  solution("wave_" .. type) {
    equation = "y' = I*y", initial = { 1 }, domain = { -1, 1000 },
    type = "complex " .. type, optimize = "size",
  }
end
END
succeeds "$FROBGEN" verify waves.lua --samples 512 --cc aarch64-linux-gnu-gcc \
    --cflags "-O1 -static" --emulator qemu-aarch64
log_holds NEON
