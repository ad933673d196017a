-- Single precision at singular ends, with a log, a power and a pole, and with a run-time parameter.
local function small(name, from)
  solution(name) { from = from, domain = { 0, 3 }, type = "float", optimize = "size" }
end

small("with_log", frobgen.catalog.bessel_y(0))
small("with_power", frobgen.catalog.bessel_j("1/3"))
small("with_pole", frobgen.catalog.bessel_y(1))

solution "with_parameter" {
  equation = "y' = a*y", initial = { 1 }, domain = { 0, 1 }, parameters = { { "a", -1, 1 } },
  type = "float",
}
