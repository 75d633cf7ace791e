"""A plain mixed-integer program on scipy, for answers that the engine had no hand in."""

import warnings
from itertools import product

import numpy as np
from scipy.optimize import LinearConstraint, milp

# Far above any quantity in the small cases, and unrelated to the bounds that the engine derives.
BIG = 5000


class Sum:
    """Coefficients by column; the constant is under None."""

    def __init__(self, terms):
        self.terms = terms

    def __add__(self, other):
        terms = dict(self.terms)
        for column, rate in (other.terms if isinstance(other, Sum) else {None: other}).items():
            terms[column] = terms.get(column, 0) + rate
        return Sum(terms)

    def __mul__(self, factor):
        return Sum({column: rate * factor for column, rate in self.terms.items()})

    def __sub__(self, other):
        return self + other * -1

    def __rsub__(self, other):
        return self * -1 + other

    __radd__, __rmul__ = __add__, __mul__


ZERO = Sum({})


class Linear:
    """`objectives` are in the model's order, and `signs` is -1 for those that are maximised."""

    def __init__(self, may_fall_short=False):
        self.columns, self.rows, self.objectives, self.signs = [], [], {}, {}
        self.may_fall_short, self.short = may_fall_short, {"demand": ZERO, "returns": ZERO}

    def amount(self, least=0, most=np.inf, whole=False):
        self.columns.append((least, most, whole))
        return Sum({len(self.columns) - 1: 1})

    def count(self, fixed=None):
        return self.amount(0, BIG, True) if fixed is None else fixed

    def missing(self, of, weight=1):
        """What is not served of one demand, or of one customer's returns: 0, but in an outage."""
        if not self.may_fall_short:
            return 0
        short = self.amount()
        self.short[of] += weight * short
        return short

    def switch(self, status=None):
        return self.amount(int(status == "open"), int(status != "closed"), True)

    def at_most(self, small, large):
        self.rows.append((ZERO + small - large, -np.inf))

    def equal(self, first, second):
        self.rows.append((ZERO + first - second, 0))

    def between(self, least, most):
        amount = self.amount()
        self.at_most(least, amount)
        self.at_most(amount, most)
        return amount

    def tariff(self, amount, tiers):
        """The money of an all-units tariff given as (from_quantity, rate), and the part in each tier."""
        starts, rates = zip(*sorted(tiers), strict=True)
        parts, chosen = [self.amount() for _ in starts], [self.switch() for _ in starts]
        self.equal(sum(chosen), 1)
        self.equal(sum(parts), amount)
        for part, tier, start, end in zip(parts, chosen, starts, [*starts[1:], BIG], strict=True):
            self.at_most(start * tier, part)
            self.at_most(part, end * tier)
        return sum(rate * part for rate, part in zip(rates, parts, strict=True))

    def aim(self, name, expression, sign=1):
        self.objectives[name], self.signs[name] = ZERO + expression, sign

    def loss(self, name):
        return self.objectives[name] * self.signs[name]

    @property
    def free_switches(self):
        return [place for place, column in enumerate(self.columns) if column == (0, 1, True)]

    def least(self, goal, limits=(), enumerate_switches=False):
        """The least `goal` with each (expression, most) of `limits` kept; None if there is no plan."""
        rows = [*self.rows, *((expression - most, -np.inf) for expression, most in limits)]
        matrix = np.array([self._dense(expression) for expression, _ in rows] or [self._dense(ZERO)])
        floor = np.array([lower for _, lower in rows] or [0])
        rules = LinearConstraint(matrix[:, :-1], floor - matrix[:, -1], -matrix[:, -1])
        *cost, constant = self._dense(ZERO + goal)
        lower, upper, whole = np.array([*self.columns, (0, 0, False)], dtype=float).T

        def solved(presolve, tolerance):
            options = {"mip_rel_gap": 0, "mip_feasibility_tolerance": tolerance, "presolve": presolve}
            with warnings.catch_warnings(action="ignore"):
                result = milp(
                    cost, constraints=rules, integrality=whole, bounds=(lower, upper), options=options
                )
            return [result.fun + constant] if result.status == 0 else []

        if not enumerate_switches:
            # The solver inside scipy now and then cuts off the best plan, but not in both of these ways.
            return min(solved(True, 1e-8) + solved(False, 1e-9), default=None)
        values, switches = [], self.free_switches
        for choice in product((0, 1), repeat=len(switches)):
            lower[switches] = upper[switches] = choice
            values += solved(True, 1e-8)
        return min(values, default=None)

    def _dense(self, expression):
        """One spare column keeps an empty program solvable; the constant comes last."""
        row = np.zeros(len(self.columns) + 2)
        for column, rate in expression.terms.items():
            row[-1 if column is None else column] = rate
        return row
