-- Single precision for size, in shapes that have no need of a division.
local function small(name, from, low, high, derivatives)
  solution(name) {
    from = from, domain = { low, high }, type = "float", optimize = "size",
    derivatives = derivatives,
  }
end

small("wave", frobgen.catalog.bessel_j(0), 0, 20)
small("airy", frobgen.catalog.airy_ai(), -3, 2, 1)
small("decay", { equation = "y' = -y", initial = { 1 } }, 0, 7)
small("sine", { equation = "y'' = -y", initial = { 0, 1 }, method = "series" }, -0.25, 0.25)
