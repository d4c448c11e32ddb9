"""A mixed-integer program as arrays, and a way to write one down term by term."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Terms = list[tuple[int, float]]
"""Variables and their coefficients."""


class Program(NamedTuple):
    """Minimise `cost` · x, with `lower` ≤ x ≤ `upper` and `least` ≤ `matrix` x ≤ `most`."""

    cost: Floats
    lower: Floats
    upper: Floats
    integer: NDArray[np.bool_]
    matrix: sparse.csc_array
    least: Floats
    most: Floats

    def with_binaries(self, cost: Floats, matrix: sparse.csc_array) -> "Program":
        """The program with more variables after its own, in the same constraints."""
        return self._replace(
            cost=np.concatenate([self.cost, cost]),
            lower=np.concatenate([self.lower, np.zeros(len(cost))]),
            upper=np.concatenate([self.upper, np.ones(len(cost))]),
            integer=np.concatenate([self.integer, np.ones(len(cost), np.bool_)]),
            matrix=sparse.hstack([self.matrix, matrix], format="csc"),
        )

    def only(self, variables: Integers) -> "Program":
        """The program with all other variables at zero."""
        return self._replace(
            cost=self.cost[variables],
            lower=self.lower[variables],
            upper=self.upper[variables],
            integer=self.integer[variables],
            matrix=self.matrix[:, variables],
        )

    def relaxed(self) -> "Program":
        return self._replace(integer=np.zeros_like(self.integer))

    def arrays(self) -> dict[str, Any]:
        """The arguments of `worker.load`, which needs no SciPy."""
        arrays, matrix = self._asdict(), self.matrix
        return arrays | {"matrix": (matrix.indptr, matrix.indices, matrix.data)}


class ProgramBuilder:
    """Variables and constraints are numbered from 0, as they are added."""

    def __init__(self) -> None:
        self.variable_names: list[str] = []
        self.constraint_names: list[str] = []
        self._variables: list[tuple[float, float, float, bool]] = []
        self._limits: list[tuple[float, float]] = []
        self._terms: Terms = []
        self._ends = [0]

    def variable(
        self, name: str, cost: float = 0, lower: float = 0, upper: float = 1, integer: bool = True
    ) -> int:
        self.variable_names.append(name)
        self._variables.append((cost, lower, upper, integer))
        return len(self._variables) - 1

    def at_most(self, name: str, terms: Terms, most: float) -> int:
        return self._constraint(name, terms, -math.inf, most)

    def at_least(self, name: str, terms: Terms, least: float) -> int:
        return self._constraint(name, terms, least, math.inf)

    def equal(self, name: str, terms: Terms, value: float) -> int:
        return self._constraint(name, terms, value, value)

    def program(self) -> Program:
        cost, lower, upper, integer = np.array(self._variables, np.float64).T.copy()
        least, most = np.array(self._limits, np.float64).T.copy()
        variables, coefficients = np.array(self._terms, np.float64).T
        by_rows = sparse.csr_array(
            (coefficients, variables.astype(np.int32), self._ends), shape=(len(least), len(cost))
        )
        matrix = by_rows.tocsc()
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        return Program(cost, lower, upper, integer.astype(np.bool_), matrix, least, most)

    def _constraint(self, name: str, terms: Terms, least: float, most: float) -> int:
        self.constraint_names.append(name)
        self._limits.append((least, most))
        self._terms += terms
        self._ends.append(len(self._terms))
        return len(self._limits) - 1


def total(variables: Iterable[int], coefficient: float = 1) -> Terms:
    return [(variable, coefficient) for variable in variables]
