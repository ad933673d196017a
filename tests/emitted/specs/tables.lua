-- A table of each layout, in both types. any_input.c calls them.
local sine = { equation = "y'' + y = 0", initial = { 0, 1 } }
local shapes = {
  uniform = { equation = "y' = y", initial = { 1 }, domain = { -1, 3 } },
  odd = { from = sine, domain = { -9, 2 } },
  -- Graded toward both ends, with a series and a limit at each.
  arc = { equation = "(1 - x^2)*y' + x*y = 0", initial = { 1 }, domain = { -1, 1 } },
  graded = { equation = "x*y' = 1", point = 1, initial = { 0 }, domain = { 1e-3, 1e6 } },
  falling = { equation = "x*y' + y = 0", point = -1, initial = { 1 }, domain = { -8, -1e-2 } },
}
for name, shape in pairs(shapes) do
  for _, type in ipairs { "double", "float" } do
    solution(name .. "_" .. type) {
      from = shape, type = type, method = "piecewise", tolerance = { rel = 1e-5, abs = 1e-5 },
    }
  end
end

-- Its row number is scaled by more than the type's range, and its inputs may be flushed to zero.
solution "tiny_float" {
  equation = "y' = 2^128*y", initial = { 1 }, domain = { 0, "2^-125" },
  type = "float", method = "piecewise", tolerance = { rel = 1e-4 },
}

solution "fixed_sine" { from = sine, domain = { 0, 3 }, type = "q16.16" }
