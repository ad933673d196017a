# The toolchain: arm-none-eabi-gcc, and QEMU's model of a board with the chosen CPU.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY) # a program would need a board
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES CPU)

set(CPU cortex-m4 CACHE STRING "cortex-m4, with its FPU, or cortex-m0")
if(CPU STREQUAL "cortex-m4")
  set(CMAKE_C_FLAGS_INIT "-mthumb -mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard")
  set(board mps2-an386)
elseif(CPU STREQUAL "cortex-m0")
  set(CMAKE_C_FLAGS_INIT "-mthumb -mcpu=cortex-m0")
  set(board microbit)
else()
  message(FATAL_ERROR "CPU is \"${CPU}\". Choose cortex-m4 or cortex-m0.")
endif()

set(CMAKE_CROSSCOMPILING_EMULATOR
  qemu-system-arm -M ${board} -nographic -monitor none -serial none -nic none -semihosting -kernel)

set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
