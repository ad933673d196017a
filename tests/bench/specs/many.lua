-- As many solutions as `-D count=N` asks for, each about as costly to generate as the others.
for n = 1, tonumber(defines.count) do
  solution("f" .. n) {
    equation = "x*y'' + y' + k*x*y = 0",
    constants = { k = ("1 + %d/1000"):format(n) },
    leading = "1",
    domain = { 0, 5 },
  }
end
