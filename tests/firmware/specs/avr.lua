-- What digest.c calls: each width of fixed point, saturation, and each kind of table in float.
local catalog = frobgen.catalog
local wave = {
  equation = "y'' = -pi^2*y", initial = { 0, "pi" }, domain = { -1, 1 }, saturate = true,
}

local function small(name, fields)
  fields.optimize = "size"
  solution(name)(fields)
end

small("sine", { from = wave, type = "q15", tolerance = { ulp = 1 } })
small("sine_q31", { from = wave, type = "q31" })
small("widening", { from = wave, type = { input = "q15", output = "q31" } })
small("narrowing", { from = wave, type = { input = "q31", output = "q15" }, derivatives = 1 })
small("inverse", {
  equation = "x*y' = -y", leading = "1/x", domain = { 0, 128 }, type = "q8.8", saturate = true,
})
small("odd", { from = catalog.erf(), domain = { -3, 3 }, type = "q4.12", tolerance = { ulp = 9 } })
small("root", { equation = "2*x*y' = y", leading = "sqrt(x)", domain = { 0, 9 }, type = "q8.24" })

small("wave_float", {
  from = catalog.bessel_j(0), domain = { 0, "infinity" }, type = "float", tolerance = { ulp = 1 },
})
small("power_float", { from = catalog.bessel_j("1/3"), domain = { 0, 3 }, type = "float" })
small("log_float", { from = catalog.bessel_y(0), domain = { 0, 3 }, type = "float" })

-- It has a table of patches, and no path.
solution "family" {
  equation = "y' = k*y", initial = { "exp(k)" }, parameters = { { "k", 0.5, 1 } },
  domain = { 0, 6 }, type = "float", tolerance = { rel = 1e-4 },
}
