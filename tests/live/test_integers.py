"""A reader's NumPy gives the same on the page as it does on this machine, in value and in type."""

import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.live, pytest.mark.xdist_group("integers")]

# Both machines run this.
PRELUDE = """
import collections, importlib, math, pickle, pydoc
import numpy as np
from lanchester import Game

def plain(value):
    if isinstance(value, list | tuple):
        return [*map(plain, value)]
    if isinstance(value, np.ndarray | np.generic):
        return type(value).__name__, str(value.dtype), value.tolist()
    return value

M = 10**6
a, rng = np.array([M, 3, 2 * M]), np.random.default_rng(1)
small = np.array([M, 3, 2 * M], dtype=np.int32)
np.random.seed(1)
"""
MAKING = """
np.prod(np.arange(1, 15))
(2 ** np.arange(40))[-1]
np.arange(1, 100001).sum()
(np.array([10, 10**6]) ** 2)[-1]
np.asarray(range(M, M + 2)) ** 2
np.full(2, M) * M
np.concatenate([[M], [M, 1]]) ** 2
np.stack(([M], [1])) ** 2
np.tile(M, 2) ** 2
np.diag([M, 2]) ** 2
np.where([True, False], 10**12, 0)
np.select([a > 5], [10**12])
np.pad([1], 1, constant_values=10**12)
np.meshgrid(range(2), [M])
np.matrix([[M]]) ** 2
np.vander([1000, 2], 5)
np.ma.masked_equal([M, 0], 0) ** 2
"""
ARITHMETIC = """
np.prod(range(1, 15))
np.power(10, 12)
np.linalg.matrix_power([[1, 1], [1, 0]], 60)[0, 0]
np.sum([i**3 for i in range(1001)])
np.cumprod((M, M, M)), np.prod(a=[M, M], dtype=None)
np.multiply(M, M), np.square([M]), np.left_shift(1, 40), np.lcm(M + 1, M)
np.multiply(a > 5, 10**12)
np.multiply.reduce(range(1, 21)), np.multiply.accumulate([M, M])
np.multiply.outer([M], (M, 2)), np.lcm.reduce(range(1, 40))
np.dot([M], [M]), np.dot(M, M), np.kron([M], [M]), np.einsum("i,i", [M], [M])
np.convolve([M, 1], [M, 1]), np.polyval([1, 0, 0], M), np.poly1d([1, 0, 0])(M)
np.vectorize(math.comb)(40, np.arange(0, 41, 20)), np.vectorize(lambda n: n**3)([1, M])
np.vectorize(int, otypes=[object])(a) ** 4, np.frompyfunc(int, 1, 1)(a) ** 4
np.vectorize(lambda n: math.comb(n, n // 2))([100, 60]) ** 2, np.vectorize(pyfunc=pow)([1, M], 2)
np.vectorize(lambda n: n**3, [object])([M]) ** 2, np.vectorize(otypes=[int])(pow)([M], 2)
np.polyval(p=[1, 0, 0], x=M), np.prod(collections.deque([M, M])), np.r_[10**12, 1]
np.ma.masked_array([M, 2]) ** 2, next(np.ndenumerate([M]))[1] ** 2
np.apply_along_axis(lambda row: int(row.prod()), 1, [[1, 1], [M, M]])
"""
TYPES = """
np.logspace(1, 12, 12).astype(int)[-1]
(np.ones(3, dtype=int) * 10**6).prod()
np.zeros(1, int) + 10**12, np.array([1e12], dtype="int"), np.array([1e12]).astype("int")
np.fromiter((10**i for i in (1, 12)), int), np.fromfunction(lambda i: M**i, (3,), dtype=int)
np.int_(M) ** 2, np.float64(1e12).astype(int), np.ones(1, np.uint)
np.iinfo(int).max, np.dtype(int).itemsize, a.dtype == int, np.issubdtype(a.dtype, int)
np.array([(10**12,)], dtype=[("n", int)])["n"], np.array([(1, 2)], [("r", int), ("b", int)])
np.array([(1, 2)], "i8,i8"), np.zeros(1, "int"), np.random.randint(0, 10, 3, "uint8")
a.dtype in (int, float), int == a.dtype, a.dtype == "int", small.dtype == int, a.dtype != a.dtype
"""
COUNTS = """
(np.ones(10**5) > 0).sum() ** 2
(Game().table(400, 400) > 0.5).sum() ** 2
np.count_nonzero(np.ones(10**5)) ** 2, np.sum(np.ones(10**5, bool)) ** 2
(a > 5).cumsum(), (a > 5).nonzero(), np.where(a > 5), np.flatnonzero(a)
np.arange(M).argmax() ** 2, a.argsort(), a.searchsorted(5), np.argmin(a)
np.unique(a, return_counts=True), np.unique_counts(a).counts, np.histogram(a, 2)[0]
np.triu_indices(2), np.indices((1, 2)), np.unravel_index(5, (2, 3)), np.ix_([0], [1])
np.r_[1:3, M] ** 2, np.c_[[M], [2]] ** 2, np.mgrid[M : M + 2] ** 2, np.ogrid[:2, :1]
"""
RANDOM = """
rng.integers(M, size=2) ** 2, rng.binomial(10**12, 0.5), rng.multinomial(9, [0.5, 0.5])
rng.choice(M, 2) ** 2, rng.choice([-M, M]) ** 2, rng.permutation(3), rng.spawn(1)[0].choice(9, 1)
np.random.randint(M, size=2) ** 2, np.random.randint(10**12), np.random.poisson(M, 1) ** 2
np.random.binomial(np.arange(3), 0.5), np.random.binomial(n=[9, 20], p=0.5)
np.random.RandomState(2).randint(M, size=1) ** 2, np.random.RandomState(2).permutation(3)
np.random.Generator(np.random.PCG64(2)).choice(M, 1), np.random.default_rng([1, 2]).choice(9, 1)
(cards := [1, 2, 3, 4], rng.shuffle(cards), np.random.shuffle(cards))
Game().simulate(3, 2, 100, rng=rng).win_probability
"""
AS_BEFORE = """
a[np.arange(2)], a[np.array([True, False, True])], a.take(np.arange(2)), np.take(a, [2])
np.repeat(a, np.arange(3)), a.repeat([0, 1, 2]), np.bincount(np.arange(3)), np.choose([1], [4, 5])
np.add.reduceat(a * M, np.array([0, 2])), np.multiply.reduceat([M, M, 1], indices=[0, 2])
(np.add.at(a, [0, 0], 1), a), np.sum(np.ones((2, 2)), (0, 1)), np.expand_dims(a, [0, 1])
isinstance(a, np.ndarray), type(a) is np.ndarray, isinstance(np.add, np.ufunc), np.add.nin
isinstance(rng, np.random.Generator), isinstance(a.dtype, np.dtype), repr(np.add), np.__name__
"Sum of array elements" in pydoc.render_doc(np.sum), "Add arguments" in pydoc.render_doc(np.add)
pickle.loads(pickle.dumps(a)), np.array([10**30, 1]) * 2, np.sqrt(4.0), np.ldexp(1.0, np.arange(2))
(np.putmask(small, [1, 0, 1], [1, 2, 3]), small), isinstance(np.vectorize(abs), np.vectorize)
small * small, np.add(small, 1), np.sort(small), np.array([small]), np.r_[small, small]
np.arange(2, dtype="i4"), np.ones(1, np.int32), a.astype(np.int32), np.int32(5) * 2
small.prod(), np.sum(small, dtype=np.int32), small.argsort(), np.ones(9, np.uint8).sum()
np.add(np.ones(1, np.int8), 1), np.multiply(np.ones(1, np.float32), 2), np.add(a, 1, out=a) is a
"""
IMPORTS = [
    "import numpy; power = numpy.power",
    "from numpy import power",
    "exec('from numpy import *', own := {'__builtins__': __builtins__}); power = own['power']",
    "import numpy.linalg as la; power = lambda x, n: la.matrix_power([[x]], n).item()",
    "from numpy.linalg import matrix_power as f; power = lambda x, n: f([[x]], n).item()",
    "from numpy import linalg; power = lambda x, n: linalg.matrix_power([[x]], n).item()",
    "import importlib; power = importlib.import_module('numpy').power",
    "power = __import__('numpy').power",
    "def power(x, n):\n    import numpy\n    return numpy.power(x, n)",
]


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize(
    "expression",
    [*filter(None, (MAKING + ARITHMETIC + TYPES + COUNTS + RANDOM + AS_BEFORE).splitlines())],
)
def test_the_page_answers_as_this_machine_does(cell, expression):
    exec(PRELUDE, here := {})
    expected = eval(f"plain(({expression}))", here)
    assert cell.run(f"{PRELUDE}\nprint(plain(({expression})))") == f"{expected}\n"
    expect(cell.notes).to_be_empty()


@pytest.mark.parametrize("line", IMPORTS)
def test_every_way_to_import(cell, line):
    assert cell.run(f"power = None\n{line}\nprint(power(10, 12))") == f"{10**12}\n"


def test_a_subclass_may_call_the_method_that_it_replaces(cell):
    code = "import numpy as np\nclass Mine(np.ndarray):\n"
    code += "    def sum(self): return int(super().sum())\nprint(np.arange(3).view(Mine).sum())"
    assert cell.run(code) == "3\n"


def test_libraries_see_numpy_as_it_is(cell):
    code = "import numpy, sympy, lanchester._inputs as ours\nx = sympy.Symbol('x')\n"
    code += "f = sympy.lambdify(x, sympy.sqrt(x), numpy)\n"
    code += "print(ours.np.arange(1).dtype, sympy.Matrix(numpy.arange(1, 3)).T, f(4))"
    assert cell.run(code) == "int32 Matrix([[1, 2]]) 2.0\n"


def test_the_routes_to_32_bits_are_those_in_the_manual(cell):
    code = "import numpy as np\nwins = np.ones(2) > 0\nprint((wins * 5).dtype, sum(wins).dtype, "
    code += "(wins.astype(int) * 5).dtype, wins.sum().dtype)"
    assert cell.run(code) == "int32 int32 int64 int64\n"
