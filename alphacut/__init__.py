"""Alphacut's Python interface. It offers the same names as `engine`."""

from typing import TYPE_CHECKING

import engine

if TYPE_CHECKING:
    from engine import *  # noqa: F403
else:
    __all__ = engine.__all__

    def __getattr__(name: str) -> object:
        if name in __all__:
            return getattr(engine, name)
        raise AttributeError(f"module 'alphacut' has no attribute {name!r}")
