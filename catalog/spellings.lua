-- Other names for the entries: those of SciPy, SymPy, mpmath, MATLAB, Maple, Mathematica, Boost
-- and R, and the letters of textbooks. A name is taken only if it means the same function, with the
-- same arguments in the same order, wherever it is used.

---@class Spelling what a name means before a bracket
---@field name string? the entry
---@field first_argument string? which the name itself holds, as J_0 does
---@field advice string? for a name that is not taken

---@type table<string, string>
local SAME = {
  airy_ai = "Ai AiryAi airyai",
  airy_bi = "Bi AiryBi airybi",
  bessel_i = "BesselI besseli cyl_bessel_i iv",
  bessel_j = "BesselJ besselj cyl_bessel_j jv",
  bessel_k = "BesselK besselk cyl_bessel_k kv",
  bessel_y = "BesselY bessely cyl_neumann yv",
  beta_i = "ibeta",
  chebyshev_t = "ChebyshevT chebyshevT chebyshevt chebyt eval_chebyt",
  chebyshev_u = "ChebyshevU chebyshevU chebyshevu chebyu eval_chebyu",
  ci = "Ci CosIntegral cosint",
  coulomb_f = "CoulombF coulombf",
  coulomb_g = "CoulombG coulombg",
  dawson = "DawsonF dawsn",
  dilog = "Li2 Li_2",
  ei = "Ei ExpIntegralEi expi",
  elliptic_e = "ellipe ellipticE",
  elliptic_k = "ellipk ellipticK",
  erf = "Erf",
  erfc = "Erfc",
  expint_e = "ExpIntegralE expint expn",
  fresnel_c = "FresnelC fresnelc",
  fresnel_s = "FresnelS fresnels",
  gamma_q = "GammaRegularized gammaincc",
  hankel_1 = "HankelH1 cyl_hankel_1 hankel1",
  hankel_2 = "HankelH2 cyl_hankel_2 hankel2",
  hermite = "HermiteH eval_hermite hermiteH",
  hyp0f1 = "Hypergeometric0F1",
  hyp1f1 = "Hypergeometric1F1 KummerM",
  hyp2f1 = "Hypergeometric2F1",
  kelvin_bei = "KelvinBei",
  kelvin_ber = "KelvinBer",
  kelvin_kei = "KelvinKei",
  kelvin_ker = "KelvinKer",
  laguerre = "LaguerreL assoc_laguerre eval_genlaguerre eval_laguerre laguerreL",
  legendre_p = "LegendreP eval_legendre legendreP",
  normal_cdf = "Phi ncdf ndtr normcdf pnorm",
  normal_pdf = "dnorm normpdf npdf",
  normal_sf = "qfunc",
  parabolic_d = "CylinderD ParabolicCylinderD pcfd",
  si = "Si SinIntegral sinint",
  spherical_i = "spherical_in",
  spherical_j = "SphericalBesselJ sph_bessel spherical_jn",
  spherical_k = "spherical_kn",
  spherical_y = "SphericalBesselY sph_neumann spherical_yn",
  struve_h = "StruveH struve struveh",
  struve_l = "StruveL modstruve struvel",
  tricomi_u = "HypergeometricU KummerU hyperu kummerU",
  whittaker_m = "WhittakerM whitm whittakerM",
  whittaker_w = "WhittakerW whitw whittakerW",
}

local GAMMA = "write gamma_p(a, x) or gamma_q(a, x); both are divided by gamma(a)"
local BESSEL = "write bessel_%s(n, x), or spherical_%s(n, x) for the spherical function"
local ABSENT = "it is not built in; write it with the functions that `frobgen catalog` lists, or"
  .. " write a constant as a long decimal"

-- Names that differ between systems, or that are a formula in ours.
---@type table<string, string>
local ADVICE = {
  ["EllipticK ellipke"] = "write elliptic_k(m), where m is the square of the modulus",
  ["EllipticE"] = "write elliptic_e(m), where m is the square of the modulus",
  ["LegendreQ"] = "write legendre_q(n, x), which is the function that is real on (-1, 1)",
  ["legendre"] = "write legendre_p(n, x)",
  ["ber bei ker kei"] = "write kelvin_ber(nu, x), or kelvin_bei, kelvin_ker or kelvin_kei",
  ["airy"] = "write airy_ai(x) or airy_bi(x)",
  ["AiryAiPrime"] = "write airy_ai'(x)",
  ["AiryBiPrime"] = "write airy_bi'(x)",
  ["jn j_0 j_1 j_2 j_n"] = BESSEL:format("j", "j"),
  ["yn"] = BESSEL:format("y", "y"),
  ["besselI besselJ besselK besselY"] = "write bessel_i(nu, x), or bessel_j, bessel_k or bessel_y,"
    .. " with x last",
  ["kn"] = BESSEL:format("k", "k"),
  ["i0e i1e ive"] = "write exp(-x)*bessel_i(nu, x), which does not overflow",
  ["k0e k1e kve"] = "write exp(x)*bessel_k(nu, x), which does not underflow",
  ["gammainc igamma lowergamma uppergamma pgamma"] = GAMMA,
  ["betainc BetaRegularized pbeta"] = "write beta_i(a, b, x), with x last",
  ["log_ndtr"] = "write log(normal_cdf(x))",
  ["erfi Erfi"] = "write 2/sqrt(pi)*exp(x^2)*dawson(x)",
  ["spence"] = "write dilog(1 - x)",
  ["expm1"] = "write exp(x) - 1, which loses nothing",
  ["log1p"] = "write log(1 + x), which loses nothing",
  ["exp2"] = "write 2^x",
  ["exp10"] = "write 10^x",
  ["cbrt"] = "write x^(1/3)",
  ["sinc Sinc"] = "write sin(x)/x or sin(pi*x)/(pi*x), as systems differ",
  ["sinpi cospi tanpi sind cosd tand"] = "write sin, cos or tan of an angle in radians",
  ["gammaln"] = "write lgamma, which takes only a constant",
  ["erfinv erfcinv InverseErf ndtri norminv probit polygamma trigamma rgamma LambertW lambertw"
    .. " ProductLog polylog PolyLog li Shi Chi shi chi cis atan2 acoth asech acsch sign sgn Sign"
    .. " floor ceil round min max"] = ABSENT,
}

---@param lists table<string, string>
---@return table<string, string> owners for each word, the key of the list that holds it
local function by_word(lists)
  local owners = {}
  for key, list in pairs(lists) do
    for word in list:gmatch("%S+") do
      owners[word] = key
    end
  end
  return owners
end

local BESSEL_LETTERS = { J = "bessel_j", Y = "bessel_y", I = "bessel_i", K = "bessel_k" }
local ORDERS = { n = true, m = true, l = true, nu = true, mu = true, alpha = true }

---J_0, J0, J_nu and E_1; and the j0, k1 and exp1 of C and SciPy.
---@param spelling string
---@return Spelling?
local function subscripted(spelling)
  local letter, order = spelling:match("^([JYIK])_?(%d+)$")
  if not letter then
    letter, order = spelling:match("^([JYIK])_(%a+)$")
    letter = ORDERS[order] and letter or nil
  end
  if not letter then
    letter, order = spelling:match("^([jyik])([01])$")
  end
  if letter then
    return { name = BESSEL_LETTERS[letter:upper()], first_argument = order }
  elseif spelling == "E_1" or spelling == "E1" or spelling == "exp1" then
    return { name = "expint_e", first_argument = "1" }
  end
  return nil
end

---Whether `typed` is `name` with one slip inside it: a letter left out or doubled, or two swapped.
---Any other change may well name another function, as normal_ppf and erfinv do.
---@param typed string
---@param name string
---@return boolean
local function is_slip(typed, name)
  for i = 2, #name - 1 do
    local before, letter, after = name:sub(1, i - 1), name:sub(i, i), name:sub(i + 1)
    local swapped = before .. after:sub(1, 1) .. letter .. after:sub(2)
    if #name > 4 and letter:find("%a") and (typed == before .. after or typed == swapped
      or typed == before .. letter .. letter .. after) then
      return true
    end
  end
  return false
end

---@param name string
---@return string
local function letters_of(name)
  return (name:lower():gsub("_", ""))
end

---@param spelling string
---@param entries table<string, any> by name
---@return Spelling
local function look_up(spelling, entries)
  local name = entries[spelling] and spelling or by_word(SAME)[spelling]
  if name then
    return { name = name }
  end
  for list, advice in pairs(ADVICE) do
    if (" " .. list .. " "):find(" " .. spelling .. " ", 1, true) then
      return { advice = advice }
    end
  end
  local known = subscripted(spelling)
  for own in pairs(known and {} or entries) do
    local typed, meant = letters_of(spelling), letters_of(own)
    if typed == meant or is_slip(typed, meant) then
      return { advice = "did you mean " .. own .. "?" }
    end
  end
  return known or {}
end

return { look_up = look_up, same = SAME }
