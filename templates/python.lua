-- STEM.py: a Python module that calls the functions of STEM.c on numbers and NumPy arrays.
local banner = require "banner"
local binding = require "binding"
local layout = require "layout"

-- A solution may hide any name that does not start with an underscore, built-in ones too. The first
-- two lines hold none of the user's text, since Python would read an encoding from them.
local MODULE = [=[
"""Functions with proved error bounds, for numbers and NumPy arrays.
They are in the shared library of this module's name, which must be beside it."""

$banner

from __future__ import annotations

import builtins as _builtins
import ctypes as _ctypes
import pathlib as _pathlib
import typing as _typing

import numpy as _np
import numpy.typing as _npt

__all__ = [
    $names
]

_Array = _npt.NDArray[_typing.Any]
_Real = _typing.Union[float, _npt.NDArray[_np.floating[_typing.Any]]]
_Complex = _typing.Union[complex, _npt.NDArray[_np.complexfloating[_typing.Any, _typing.Any]]]
_Whole = _typing.Union[int, _npt.NDArray[_np.signedinteger[_typing.Any]]]


def _load() -> _ctypes.CDLL:
    folder = _pathlib.Path(__file__).resolve().parent
    for ending in ".so", ".dylib", ".dll":
        for name in "lib$stem", "$stem":
            if (folder / (name + ending)).exists():
                return _ctypes.CDLL(str(folder / (name + ending)))
    raise ImportError(f"there is no lib$stem.so in {folder}; make it there with "
                      "cc -O2 -fPIC -shared $stem.c -o lib$stem.so")


_library = _load()


class _Solution:
    """The C functions of one solution."""

    def __init__(self, name: _builtins.str, x: _npt.DTypeLike, y: _npt.DTypeLike) -> None:
        self.name = name
        self.x: _np.dtype[_typing.Any] = _np.dtype(x)
        self.y: _np.dtype[_typing.Any] = _np.dtype(y)
        self.argument = _np.ctypeslib.as_ctypes_type(self.x)
        self.batch = self.function("_batch", None)
        self.single = self.function(
            "", None if self.y.kind == "c" else _np.ctypeslib.as_ctypes_type(self.y))

    def function(self, ending: _builtins.str, result: _typing.Any) -> _typing.Any:
        function = _library[self.name + ending]
        function.restype = result
        return function

    def converted(self, given: _npt.ArrayLike) -> _Array:
        """Rounds or saturates to the type of x. A complex number is a TypeError, and so is a
        float in fixed point."""
        array = _np.asarray(given)
        if self.x.kind == "i" and array.dtype.kind in "iu":
            limits = _np.iinfo(self.x)
            array = _np.clip(array.astype(_np.float64), limits.min, limits.max).astype(self.x)
        with _np.errstate(over="ignore"):
            return array.astype(self.x, order="C", casting="same_kind", copy=False)

    def values(self, given: _npt.ArrayLike, *more: _npt.ArrayLike) -> _typing.Any:
        x = _np.require(self.converted(given), requirements="A")
        parameters = [self.converted(parameter) for parameter in more]
        if self.y.kind != "c" and (x.ndim == 0 or _np.any([p.ndim for p in parameters])):
            each = _np.broadcast(x, *parameters)
            results = [self.single(*[self.argument(a) for a in row]) for row in each]
            return _np.reshape(results, each.shape).astype(self.y) if each.ndim else results[0]
        y = _np.empty(x.shape, self.y)
        self.batch(_ctypes.c_size_t(x.size), x.ctypes, y.ctypes,
                   *[self.argument(p.item()) for p in parameters])
        return y if y.ndim else y.item()

    def bounded(self, *given: _npt.ArrayLike) -> _typing.Any:
        function = self.function("_e", self.argument)
        each = _np.broadcast(*[self.converted(a) for a in given])
        y, error = _np.empty(each.size, self.y), _np.empty(each.size, self.y)
        for i, row in _builtins.enumerate(each):
            y[i] = function(*[self.argument(a) for a in row], error[i:].ctypes)
        if each.ndim == 0:
            return y.item(), error.item()
        return y.reshape(each.shape), error.reshape(each.shape)

    def derivatives(self, order: int, *given: _npt.ArrayLike) -> _Array:
        function = self.function("_derivatives", None)
        each = _np.broadcast(*[self.converted(a) for a in given])
        out = _np.empty((each.size, order + 1), self.y)
        for i, row in _builtins.enumerate(each):
            function(*[self.argument(a) for a in row], out[i].ctypes)
        return out.T.reshape((order + 1, *each.shape))


$solutions
]=]

local VALUE = [[
$own = _Solution("$name", _np.$input, _np.$output)
$constants


def $name(x: _npt.ArrayLike$declared) -> $result:
    """$contract"""
    return _typing.cast($result, $own.values(x$passed))
]]

local BOUNDED = [[
def $full(x: _npt.ArrayLike$declared) -> _typing.Tuple[_Real, _Real]:
    """The same as $name, and a proved bound on the absolute error of each value."""
    y, error = $own.bounded(x$passed)
    return y, error
]]

local DERIVATIVES = [[
def $full(x: _npt.ArrayLike$declared) -> _Array:
    """Entry k is derivative k of $name, for k <= $order."""
    return $own.derivatives($order, x$passed)
]]

local DTYPES = { double = "float64", float = "float32", int32_t = "int32", int16_t = "int16" }
local COMPLEX_DTYPES = { double = "complex128", float = "complex64" }

-- Those that C allows as names.
local KEYWORDS = " False None True and as assert async await class def del elif except finally "
  .. "from global import in is lambda nonlocal not or pass raise try with yield "

---@param name string
---@return string?
local function allowed(name)
  if name:find("^_") then
    return nil
  end
  return KEYWORDS:find(" " .. name .. " ", 1, true) and name .. "_" or name
end

---@param solution frobgen.Solution
---@param names string[] gets the public ones
---@return string
local function definitions_of(solution, names)
  local declared, passed, constants = {}, {}, {}
  for i, name in ipairs(binding.parameters(solution, allowed)) do
    declared[i], passed[i] = (", %s: _npt.ArrayLike"):format(name), ", " .. name
  end
  names[#names + 1] = solution.name
  for i, constant in ipairs(binding.constants(solution)) do
    constants[i] = ("%s: _typing.Final = %s"):format(constant.name, constant.value)
    names[#names + 1] = constant.name
  end
  local values = {
    name = solution.name,
    own = "_solution_" .. solution.name,
    input = DTYPES[solution.type],
    output = (solution.is_complex and COMPLEX_DTYPES or DTYPES)[solution.result_type],
    result = solution.is_complex and "_Complex" or solution.fixed and "_Whole" or "_Real",
    declared = table.concat(declared),
    passed = table.concat(passed),
    constants = table.concat(constants, "\n"),
    contract = binding.contract(solution):gsub('[\\"]', "\\%0"):gsub("\n", "\n    "),
    order = binding.derivatives(solution),
  }
  local texts = { layout.fill(VALUE, values) }
  for _, other in ipairs {
    { "_e", BOUNDED, solution.family },
    { "_derivatives", DERIVATIVES, values.order > 0 },
  } do
    local ending, pattern, exists = table.unpack(other, 1, 3)
    if exists then
      values.full = solution.name .. ending
      names[#names + 1] = values.full
      texts[#texts + 1] = layout.fill(pattern, values)
    end
  end
  return table.concat(texts, "\n\n\n")
end

---@param spec frobgen.Spec
---@return string
return function(spec)
  local texts, names = {}, {}
  for i, solution in ipairs(spec.solutions) do
    texts[i] = definitions_of(solution, names)
  end
  return layout.fill(MODULE, {
    banner = binding.recommented(banner(spec), "# "),
    names = '"' .. table.concat(names, '",\n"') .. '",',
    stem = spec.stem,
    solutions = table.concat(texts, "\n\n\n"),
  }) .. "\n"
end
