-- As many solutions as `-D count=N` asks for: four kinds, in turn.
local catalog = frobgen.catalog
local kinds = {
  function(k) return { from = catalog.bessel_j(k % 5), domain = { 0, 4 } } end,
  function(k) return { from = catalog.bessel_y(k % 5), domain = { 0, 2 }, type = "float" } end,
  function(k) return { from = catalog.airy_ai(), domain = { -1 - k % 5, 2 }, type = "float" } end,
  function(k) return { from = catalog.erf(), domain = { -1, 1 + k % 5 / 4 } } end,
}
for k = 1, tonumber(defines.count) do
  solution("f" .. k)(kinds[k % #kinds + 1](k))
end
