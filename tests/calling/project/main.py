"""Holds each kind of binding against NumPy's own functions."""
import math

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal, assert_raises

import kinds

x = np.linspace(0, 0.5, 12).reshape(3, 4)
assert type(kinds.root(4)) is float and kinds.root(4) == 2 and math.isnan(kinds.root(5))
for given in x, x.T, x[::-1, ::2], x.astype(">f8"), x.tolist(), np.arange(4), np.empty((0, 2)):
    assert_allclose(kinds.root(given), np.sqrt(given), rtol=1e-15)
assert_raises(TypeError, kinds.root, x + 1j)
assert_allclose(kinds.root_derivatives([1, 4]), [[1, 2], [0.5, 0.25]], rtol=1e-15)
assert kinds.erf32(x).dtype == np.float32
assert_allclose(kinds.erf32(x), np.vectorize(math.erf)(x), rtol=1e-6)

assert type(kinds.turn(1)) is complex
assert_allclose([kinds.turn(0.5), *kinds.turn(x[0])], np.exp(1j * np.array([0.5, *x[0]])), rtol=1e-15)
assert_allclose(kinds.turn_derivatives(0), [1, 1j], atol=1e-15)

assert kinds.sine(16384) == 32767 and kinds.sine_OUTPUT_FRACTION_BITS == 15
assert_array_equal(kinds.sine([65536 + 16384, -16384]), kinds.sine([32767, -16384]))
assert_raises(TypeError, kinds.sine, 0.5)
assert abs(kinds.mode_EIGENVALUE - 4) < 1e-15

assert_allclose(kinds.size(x, lambda_=-1, X=3), 2 * np.exp(-x), rtol=1e-11)
assert_allclose(kinds.size(x, x[0], [[1], [2], [3]]), np.exp(x * x[0]) * [[1], [1], [2]], rtol=1e-11)
y, error = kinds.size_e(x, 1, 2)
assert y.shape == x.shape and np.all(abs(y - np.exp(x)) <= error + 1e-15) and np.all(error < 1e-9)
assert_allclose(kinds.size_e(0, 1, 3), [2, 0], atol=1e-9)
assert_allclose(kinds.size_derivatives(0, 0.5, 3), [2, 1], rtol=1e-11)
assert np.float64(5e-324) * 2 > 0, "loading the library made subnormals vanish"
print("all agree")
