import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pytest

from engine.core.arrays import Columns, Floats
from engine.core.results import Cause
from engine.runs.storage.codec import pack, unpack


@dataclass(frozen=True)
class Leaf:
    name: str


@dataclass(frozen=True)
class Twig:
    name: str


@dataclass(frozen=True)
class Tree:
    parts: tuple[Leaf | Twig | None, ...] = ()
    by_level: Mapping[float, tuple[str, int]] = field(default_factory=dict)
    columns: Columns = field(default_factory=dict)
    grid: Floats | None = None
    size: float = 0.0


def again(value):
    return unpack(pack(value), type(value))


def test_unions_and_keys_keep_their_types():
    tree = Tree((Twig("a"), None, Leaf("a")), {0.5: ("x", 1)}, size=math.inf)
    assert again(tree) == tree


@pytest.mark.parametrize("replacement", [None, "no", (1.0, 2.0, 2.0, 3.0)])
def test_a_cause_keeps_its_replacement(replacement):
    cause = Cause("Budgets", "C4", "Raise it.", 3.0, ("Budgets", "budget", 2), replacement)
    assert again(cause) == cause


def test_arrays_come_back_exactly():
    columns = {
        "floats": np.array([0.1 + 0.2, np.nan, -np.inf, 1e300]),
        "whole": np.array([1, 2**60]),
        "flags": np.array([True, False]),
        "names": np.array(["007", "NA", "تهران"]),
        "objects": np.array(["1", "=A1", None], dtype=object),
        "empty": np.array([], dtype=object),
    }
    tree = again(Tree(columns=columns, grid=np.arange(6.0).reshape(2, 3).T))
    for name, column in columns.items():
        np.testing.assert_array_equal(tree.columns[name], column, strict=True)
    assert tree.grid.tolist() == [[0, 3], [1, 4], [2, 5]]


def test_fields_may_be_added_and_dropped_between_releases():
    assert unpack(json.dumps({"size": 2.0, "retired": [1]}), Tree) == Tree(size=2.0)


def test_only_long_values_are_compressed():
    long = Tree(tuple(Leaf("leaf") for _ in range(1000)))
    assert json.loads(pack(Leaf("a")))["name"] == "a"
    assert len(pack(long)) < 1000
    assert again(long) == long


def test_data_cannot_name_a_class_that_the_hints_do_not():
    with pytest.raises(TypeError):
        unpack(json.dumps({"parts": [{"$type": "Popen", "args": "ls"}]}), Tree)


def test_what_cannot_be_stored_is_refused():
    with pytest.raises(TypeError, match="set"):
        pack({"names": {"a"}})
