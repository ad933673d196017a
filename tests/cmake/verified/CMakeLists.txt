# VERIFY, among options that only reach it if they are evaluated and quoted as the build does.
cmake_minimum_required(VERSION 3.20)
project(verified ${LANGUAGE})
find_package(frobgen REQUIRED)
enable_testing()

add_compile_options(-Wall -Werror "$<$<COMPILE_LANGUAGE:Fortran>:--not-an-option>")
set(FROBGEN_VERIFY_OPTIONS --samples 64)
frobgen_add_library(special VERIFY SPECS "the specs/growth.lua" "the specs/wave.lua"
  DEFINES start=3 "note=a; b \"c\" 'e'")

file(CONFIGURE OUTPUT "needs flags.h" CONTENT [[
#if FROBGEN_SIMD != 0 || QUOTED != 'a' || !defined(FOR_RELEASE) || !defined(NDEBUG)
#error "a flag is missing"
#endif
]])
target_compile_definitions(special PRIVATE
  FROBGEN_SIMD=0 "QUOTED='a'" $<$<CONFIG:Release>:FOR_RELEASE>)
target_compile_options(special PRIVATE "SHELL:-include \"${PROJECT_BINARY_DIR}/needs flags.h\"")
target_link_options(special PRIVATE LINKER:-z,now)
