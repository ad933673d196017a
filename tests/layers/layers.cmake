# The folders of generator/, from the top down. Each uses only itself and those after it. A nested
# folder is a layer of its own if it is listed, and otherwise part of the folder that holds it.
set(layers
  cli verify spec emit lua plot explain plan/family plan program formula boundary enclose
  closed closed/kovacic closed/integrate closed/form frobenius ode syntax number base)

# Sets `out` to the index in that list of the layer that holds `path`, or to -1.
function(rank_of out path)
  set(rank -1)
  while(rank EQUAL -1 AND path MATCHES "^(.+)/[^/]*$")
    set(path "${CMAKE_MATCH_1}")
    list(FIND layers "${path}" rank)
  endwhile()
  set(${out} ${rank} PARENT_SCOPE)
endfunction()
