# A bare-metal image with generated functions in it. See docs/firmware.md.
#
#   cmake -S examples/firmware -B build-firmware -DCPU=cortex-m4
#   cmake --build build-firmware && ctest --test-dir build-firmware --verbose
cmake_minimum_required(VERSION 3.20)
set(CMAKE_TOOLCHAIN_FILE "${CMAKE_CURRENT_SOURCE_DIR}/cortex-m.cmake" CACHE FILEPATH "")
project(firmware C)

# An installed frobgen if there is one, or else this checkout, which is built for the host.
find_package(frobgen QUIET NO_CMAKE_FIND_ROOT_PATH)
if(NOT frobgen_FOUND)
  add_subdirectory(../.. frobgen)
endif()

add_compile_options(-Os -ffreestanding -ffunction-sections -fdata-sections
  -Wall -Wextra -Wconversion -Wdouble-promotion -Werror)
frobgen_add_library(filters SPECS filters.lua)

# There is no C library and no libm: only the compiler's own arithmetic, where the CPU lacks it.
add_executable(image main.c board.c)
target_link_libraries(image PRIVATE filters gcc)
target_link_options(image PRIVATE
  -nostdlib -Wl,--gc-sections -T "${PROJECT_SOURCE_DIR}/board.ld")
set_target_properties(image PROPERTIES SUFFIX .elf LINK_DEPENDS "${PROJECT_SOURCE_DIR}/board.ld")

enable_testing()
add_test(NAME image COMMAND image)
