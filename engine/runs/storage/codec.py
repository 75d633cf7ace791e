"""Dataclasses to JSON and back. Reading follows the type hints, so a file can never name code to run."""

import base64
import dataclasses
import json
import zlib
from collections.abc import Mapping, Sequence
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")

TYPE = "$type"
COMPRESS_ABOVE = 4096
NUMERIC = "biuf"
# Names that files hold and the code no longer has: "OldClass" to "Class", and "Class.old_field" to "field".
RENAMED: Mapping[str, str] = {"Request": "JobRequest", "Outcome": "JobResult", "Papers": "WorkspaceContents"}


def pack(value: object) -> str | bytes:
    """JSON text, or its zlib compression where it is long."""
    text = json.dumps(_plain(value), separators=(",", ":"))
    return zlib.compress(text.encode(), 1) if len(text) > COMPRESS_ABOVE else text


def unpack(packed: str | bytes, kind: type[T]) -> T:
    """A field that the data lacks takes its default, and one that `kind` has dropped is skipped."""
    value: T = _typed(json.loads(packed if isinstance(packed, str) else zlib.decompress(packed)), kind)
    return value


def _plain(value: object) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, np.ndarray):
        return _plain_array(value)
    if dataclasses.is_dataclass(value):
        fields = {field.name: _plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
        return {TYPE: type(value).__name__, **fields}
    if isinstance(value, Mapping):
        if all(isinstance(key, str) for key in value):
            return {key: _plain(item) for key, item in value.items()}
        return [[_plain(key), _plain(item)] for key, item in value.items()]
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    raise TypeError(f"A {type(value).__name__} cannot be stored.")


def _plain_array(array: NDArray[Any]) -> dict[str, Any]:
    head = {TYPE: "ndarray", "dtype": array.dtype.str, "shape": array.shape}
    if array.dtype.kind in NUMERIC:
        return {**head, "bytes": base64.b64encode(array.tobytes()).decode()}
    return {**head, "items": [item if type(item) is str else _plain(item) for item in array.ravel().tolist()]}


def _array(data: dict[str, Any]) -> NDArray[Any]:
    dtype = np.dtype(data["dtype"])
    if dtype.kind in NUMERIC:
        return np.frombuffer(base64.b64decode(data["bytes"]), dtype).reshape(data["shape"]).copy()
    return np.array(data["items"], dtype).reshape(data["shape"])


@cache
def _fields(kind: Any) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind) if field.init}


def _typed(data: Any, hint: Any) -> Any:
    if hint is Any or hint is object or not isinstance(data, list | dict):
        return data
    origin, parts = _shape(hint)
    if origin in (Union, UnionType) and (fitting := [part for part in parts if _fits(data, part)]):
        return _typed(data, fitting[0])
    if origin is np.ndarray and isinstance(data, dict):
        return _array(data)
    if dataclasses.is_dataclass(origin) and isinstance(origin, type) and isinstance(data, dict):
        fields = _fields(origin)
        data = {RENAMED.get(f"{origin.__name__}.{name}", name): item for name, item in data.items()}
        return origin(**{name: _typed(data[name], fields[name]) for name in fields if name in data})
    if origin in (dict, Mapping):
        key_hint, item_hint = parts or (Any, Any)
        pairs = data.items() if isinstance(data, dict) else data
        return {_typed(key, key_hint): _typed(item, item_hint) for key, item in pairs}
    if origin is tuple and parts[-1] is not Ellipsis:
        return tuple(_typed(item, part) for item, part in zip(data, parts, strict=True))
    if origin in (tuple, list, Sequence):
        items = [_typed(item, parts[0]) for item in data]
        return items if origin is list else tuple(items)
    raise TypeError(f"The stored data is no {hint}.")


def _shape(hint: Any) -> tuple[Any, tuple[Any, ...]]:
    """A hint's class and arguments, seen through a `type` alias such as NumPy's NDArray."""
    origin = get_origin(hint) or hint
    if hasattr(origin, "__value__"):
        return _shape(origin.__value__)
    return origin, get_args(hint)


def _fits(data: list[Any] | dict[str, Any], hint: Any) -> bool:
    origin, _ = _shape(hint)
    if origin in (NoneType, Literal, str, int, float, bool):
        return False
    if origin is np.ndarray or dataclasses.is_dataclass(origin):
        stored = data.get(TYPE, "") if isinstance(data, dict) else ""
        return RENAMED.get(stored, stored) == getattr(origin, "__name__", None)
    return origin in (dict, Mapping) or isinstance(data, list)
