"""Writes settings as TOML, with each of the top keys on a line."""

import json
import os
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .errors import InputError


def write_toml(path: Path, entries: Mapping[str, Any]) -> None:
    path.write_text(toml_text(entries), encoding="utf-8")


def toml_text(entries: Mapping[str, Any]) -> str:
    """A value of None is left out. numpy's numbers and arrays will do."""
    return "".join(f"{line}\n" for line in _entries(entries))


def _entries(entries: Mapping[str, Any]) -> list[str]:
    return [f"{_text(str(key))} = {_text(own)}" for key, own in entries.items() if own is not None]


def _text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, Real):
        return str(int(value)) if isinstance(value, Integral) else repr(float(value))
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Mapping):
        return f"{{{', '.join(_entries(value))}}}"
    if isinstance(value, Iterable) and not isinstance(value, pd.DataFrame):
        return f"[{', '.join(map(_text, value))}]"
    raise InputError(f"a {type(value).__name__} cannot be a setting's value")
