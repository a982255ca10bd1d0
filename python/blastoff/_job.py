"""A study's settings with the content of its files: all that a stage needs, on any machine."""

from __future__ import annotations

import datetime
import json
import math
import numbers
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from . import _call, _native, _tables
from ._errors import FileError, InputError

# The settings that name files, and so may be given tables.
FILE_KEYS = (
    "elements",
    "ephemerides",
    "targets",
    "risk_areas",
    "stations",
    "region",
    "regions",
    "existing_stations",
    "detections",
)
# A table's path begins so. It is absolute, so that it is the same from any working folder.
TABLES = os.path.abspath("/<tables>") + os.sep
# Those that a study file writes as "A,B".
PAIR_KEYS = ("fire", "latitudes")


class Job(NamedTuple):
    """Each call adds its tables to a copy of its own, so results and workers can share one."""

    # JSON, by section.
    settings: str
    # The inputs that the output folder remembered when the study was made, in the same form.
    recalled: str
    # By the paths that the settings give them.
    files: dict[str, bytes]
    out: str | None
    threads: int | None

    def with_arguments(self, stage: str, arguments: Mapping[str, Any]) -> Job:
        """With a stage's keyword arguments over its settings."""
        job = self._replace(files=dict(self.files))
        plain = {
            key: job._to_json(key, value) for key, value in arguments.items() if value is not None
        }
        settings = _native.read_keywords(stage, json.dumps(plain), self.settings)
        return job._replace(settings=settings)

    def with_study_file(self, config: str | None, fresh: bool, warn: Callable[[str], None]) -> Job:
        """With the study file under its settings, and what its output folder remembers."""
        # Without the files, so that their paths come back as they are.
        merging = self._replace(files={}).start(
            "settings", _native.Memory({}), config=config, fresh=fresh
        )
        merged = _call.wait(merging, warn).json
        return self._replace(
            settings=json.dumps(merged["settings"]), recalled=json.dumps(merged["recalled"])
        )

    def self_contained(self) -> Job:
        """With every file that it names read in, and with no output folder."""
        files = dict(self.files)
        for settings in (self.settings, self.recalled):
            files |= _native.read_inputs(settings, list(files))
        return self._replace(files=files, out=None)

    def start(self, stage: str, memory: _native.Memory, **options: Any) -> _native.Call:
        """Starts a stage. Unless there is an output folder, it stores its results in `memory`."""
        settings = {"settings": json.loads(self.settings), "recalled": json.loads(self.recalled)}
        job = {"stage": stage, "out": self.out, "threads": self.threads, **settings, **options}
        return _native.Call(json.dumps(job), self.files, memory)

    def path_of(self, key: str, value: Any) -> str:
        """The path for a file or a table. A table is added to the job's files."""
        if isinstance(value, str | os.PathLike):
            return os.path.expanduser(os.fsdecode(value))
        if not _tables.is_table(value):
            raise InputError(
                f"{key}: a value of type {type(value).__name__} is neither a path nor a table\n"
                "  hint: give a path, a DataFrame, an Arrow table or a dict of columns"
            )
        form, content = _tables.encode(value, key)
        if self.out is not None:
            return _keep(self.out, key, form, content)
        path, number = f"{TABLES}{key} (as {form})", 1
        while self.files.setdefault(path, content) != content:
            number += 1
            path = f"{TABLES}{key} {number} (as {form})"
        return path

    def paths_of(self, key: str, value: Any) -> str | list[str]:
        """The same, as a list for a key that takes several."""
        if key in FILE_KEYS:
            return [self.path_of(key, item) for item in _files_in(key, value)]
        return self.path_of(key, value)

    def _to_json(self, key: str, value: Any) -> Any:
        if key in FILE_KEYS or key == "track":
            return self.paths_of(key, value)
        if key == "cloud" and not isinstance(value, str | numbers.Real):
            return self.path_of(key, value)
        if key == "cloud" and isinstance(value, str):
            return os.path.expanduser(value)
        if key in PAIR_KEYS and not isinstance(value, str) and isinstance(value, Iterable):
            return ",".join(str(number) for number in value)
        if isinstance(value, Mapping):
            given = ((str(name), item) for name, item in value.items() if item is not None)
            # The keys of `columns` are roles, not settings.
            return {
                name: self._to_json("" if key == "columns" else name, item) for name, item in given
            }
        return self._value_to_json(key, value)

    def _value_to_json(self, key: str, value: Any) -> Any:
        if isinstance(value, datetime.date | datetime.time):
            return value.isoformat()
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"{key} cannot be {value}\n  hint: give a finite number")
        if key in ("satellites", "satellite") and isinstance(value, int):
            return str(value)
        if isinstance(value, str | int | float):
            return value
        if getattr(getattr(value, "dtype", None), "kind", "") == "M":
            return str(value)
        if hasattr(value, "tolist"):
            return self._to_json(key, value.tolist())
        if isinstance(value, Iterable):
            return [self._to_json(key, item) for item in value]
        raise InputError(f"{key}: it cannot be of type {type(value).__name__}")


def _files_in(key: str, value: Any) -> Sequence[Any]:
    """The paths and tables that are given for a key. A list of rows is one table."""
    if not isinstance(value, list | tuple):
        return [value]
    # A sweep may have no existing stations; any other empty list is a slip.
    if not value and key != "existing_stations":
        raise InputError(f"{key}: the list is empty\n  hint: leave it out, or name a file")
    if value and all(_is_row(item) for item in value):
        return [_columns_of(value)]
    return value


def _is_row(item: object) -> bool:
    return isinstance(item, Mapping) and not any(
        isinstance(cell, Iterable) and not isinstance(cell, str) for cell in item.values()
    )


def _columns_of(rows: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    """A list of rows, as a dict of columns."""
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def _keep(out: str, key: str, form: str, content: bytes) -> str:
    """Writes a table into the output folder, which must be able to remember it as a file."""
    import hashlib

    digest = hashlib.sha256(content).hexdigest()[:12]
    path = os.path.join(out, "inputs", f"{key}-{digest}.{form.lower()}")
    if not os.path.exists(path):
        write_whole(path, content)
    return path


def write_whole(path: str, content: bytes) -> None:
    """Writes a file that appears whole or not at all."""
    draft = f"{path}.{os.urandom(4).hex()}.partial"
    try:
        os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
        with open(draft, "wb") as file:
            file.write(content)
        os.replace(draft, path)
    except OSError as cause:
        raise FileError(
            f"{path}: cannot write: {cause.strerror}\n"
            "  hint: check that the folder is writable and has room"
        ) from cause
