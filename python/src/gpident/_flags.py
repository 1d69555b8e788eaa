"""Spells keyword arguments as the command's flags."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import InputError

# These take a list as one value. The others are repeated for each item.
JOINED = ("axes", "columns")


def spell(flags: Mapping[str, Any], scratch: Path) -> list[str]:
    """The words for some flags. A configuration that is given as a dict is written into the scratch folder."""
    return [word for name, value in flags.items() for word in _words(name, value, scratch)]


def _words(name: str, value: Any, scratch: Path) -> Iterator[str]:
    flag = "--" + name.replace("_", "-")
    if value is None or isinstance(value, bool | np.bool_):
        yield from [flag] if value else []
    elif name == "config" and isinstance(value, Mapping):
        file = scratch / "config.json"
        file.write_text(_json(value), encoding="utf-8")
        yield f"{flag}={file}"
    elif isinstance(value, Mapping):
        yield from (f"{flag}={key}={_entry(name, item)}" for key, item in value.items())
    elif _is_list(value) and name not in JOINED:
        yield from (f"{flag}={_text(item)}" for item in value)
    elif text := _text(value):
        yield f"{flag}={text}"
    else:
        raise InputError(f"{name} is empty. Give it a value, or leave it out.")


def _entry(name: str, value: Any) -> str:
    if name == "set" and not isinstance(value, str):
        return _json(value)
    if name == "crop" and (_is_list(value) or isinstance(value, slice)):
        ends = (value.start, value.stop) if isinstance(value, slice) else value
        return ":".join("" if end is None else _text(end) for end in ends)
    return _text(value)


def _text(value: Any) -> str:
    if _is_list(value):
        return ",".join(_text(item) for item in (np.asarray(value) if hasattr(value, "__array__") else value))
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    return str(value.isoformat()) if hasattr(value, "isoformat") else str(np.asarray(value)[()])


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0


def _json(value: Any) -> str:
    def plain(item: Any) -> Any:
        if not hasattr(item, "tolist"):
            raise InputError(f"A configuration holds numbers, texts, lists and dicts, but not {item!r}.")
        return item.tolist()

    return json.dumps(value, default=plain, ensure_ascii=False)
