"""Python's many kinds of value as the few that keys take."""

import numbers
import operator
import os
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from . import _native

Keys: TypeAlias = dict[str, Any]
Path: TypeAlias = str | os.PathLike[str]

_DEEPEST = 64
_MOST_THREADS = 4096


class HoldsCode:
    """What stands for a code that is already built."""

    _code: _native.Code


def keys(table: Mapping[str, Any], depth: int = 0) -> Keys:
    """The table with only bool, int, float, str, list, dict and codes. A None is left out."""
    plain: Keys = {}
    for key, value in table.items():
        if not isinstance(key, str):
            raise TypeError(f"a key must be a str, not {key!r}")
        if key == "family" and isinstance(value, HoldsCode):
            plain[key] = value._code.built()
        elif key == "family" and not isinstance(value, str):
            raise TypeError(f"a family is a str or a Code, not {type(value).__name__}")
        elif value is not None:
            plain[key] = _value(key, value, depth + 1)
    return plain


def _value(key: str, value: object, depth: int) -> object:
    if depth > _DEEPEST:
        raise ValueError(f"`{key}` is nested too deeply")
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        value = np.asarray(value).tolist()
    if isinstance(value, HoldsCode):
        value = {"family": value}
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, str | Fraction):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        # The text of a float32 is 0.1 where its value is 0.10000000149.
        return float(str(value)) if isinstance(value, np.floating) else float(value)
    if isinstance(value, numbers.Complex):
        return _value(key, [value.real, value.imag], depth)
    if isinstance(value, Mapping):
        return keys(value, depth)
    if isinstance(value, Sequence) and not isinstance(value, bytes | bytearray):
        return [_value(key, item, depth + 1) for item in value]
    raise TypeError(
        f"`{key}` takes numbers, text, lists, dicts or a Code, not {type(value).__name__}"
    )


def thread_count(threads: int | None) -> int | None:
    """The argument `threads`, checked."""
    if threads is not None and not 1 <= operator.index(threads) <= _MOST_THREADS:
        raise ValueError(f"`threads` is from 1 to {_MOST_THREADS}, or None for one on each core")
    return threads
