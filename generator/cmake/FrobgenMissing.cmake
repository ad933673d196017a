# The one message for a machine that lacks something that frobgen is built with.
include_guard(GLOBAL)

# `what` names it, and `remedy` says how to point at a copy that is installed already.
function(_frobgen_stop_for_missing what remedy)
  set(FROBGEN_MISSING "${what}" CACHE INTERNAL "For FrobgenHost.cmake, which runs this build")
  message(FATAL_ERROR "frobgen cannot find ${what}. It needs a C compiler for this machine, "
    "Lua 5.4, and either FLINT 3 or FLINT 2.9 with Arb and Calcium. The packages are:\n"
    "  Debian 13, Ubuntu 24.04 and later: gcc libc6-dev libflint-dev liblua5.4-dev\n"
    "  Debian 12: the same, and libflint-arb-dev libcalcium-dev\n"
    "  Fedora: gcc flint-devel lua-devel\n"
    "  Homebrew: flint lua@5.4\n"
    "${remedy}")
endfunction()
