-- The catalog function that `-D case=NAME` names, on its whole domain.
local catalog = frobgen.catalog
local line, right, left = { -math.huge, math.huge }, { 0, math.huge }, { -math.huge, 1 }

local cases = {
  j0 = { from = catalog.bessel_j(0), domain = line },
  y_third = { from = catalog.bessel_y "1/3", domain = right },
  k1 = { from = catalog.bessel_k(1), domain = right },
  ai = { from = catalog.airy_ai(), domain = { -1e6, math.huge } },
  struve = { from = catalog.struve_h "1/3", domain = right },
  erfc = { from = catalog.erfc(), domain = line },
  ci = { from = catalog.ci(), domain = right },
  fresnel = { from = catalog.fresnel_s(), domain = line },
  dilog = { from = catalog.dilog(), domain = left },
  kummer = { from = catalog.hyp1f1(0.3, 1.7), domain = line },
  coulomb = { from = catalog.coulomb_g(0, 2), domain = right },
}

solution "f" (cases[defines.case])
