"""What a stage gives."""

from __future__ import annotations

import json
import os
import re
from typing import TYPE_CHECKING, Any

from . import _call, _native, _tables
from ._errors import BlastoffError, FileError, InputError
from ._job import Job, write_whole

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow

# Of a result's several tables, the one that is given when none is named.
MAIN_TABLES = {"trade": "trade", "plan": "burns", "site": "contacts"}


class Record(dict[str, Any]):
    """An object within a result's JSON: a dict whose keys are also attributes."""

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(f"there is no {key!r}; the keys are {', '.join(self)}")
        return self[key]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Result:
    """A stage's answer. Each key of the command's JSON is an attribute.

    `print(result)` gives what the command prints, and a notebook shows its tables and figures. It
    holds its own copy of its tables, which later calls do not change, and it can be pickled.
    """

    def __init__(self, stage: str, job: Job, answer: _call.Answer) -> None:
        self._stage = stage
        self._job = job
        self._answer = answer
        self._record: Record = json.loads(json.dumps(answer.json), object_hook=Record)

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        return self._record.__getattr__(key)

    def __getitem__(self, key: str) -> Any:
        return self._record[key]

    def __contains__(self, key: str) -> bool:
        return key in self._record

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._record]

    def __repr__(self) -> str:
        text = self._answer.text.strip()
        if self._answer.files and self._job.out is None:
            text += "\nIts files are in memory, and save(FOLDER) writes them."
        # Escape sequences in users' names must not reach a terminal.
        return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "\ufffd", text)

    @property
    def ok(self) -> bool:
        """False where the command's exit status is 1: a check failed, or a target was not met."""
        return self._answer.ok

    @property
    def notes(self) -> list[str]:
        """What the command would say on standard error, apart from its warnings."""
        return list(self._answer.notes)

    @property
    def table_names(self) -> list[str]:
        """The names of its tables."""
        files = self._answer.files
        return [name.removesuffix(".parquet") for name in files if name.endswith(".parquet")]

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(json.loads(json.dumps(self._answer.json)))

    def to_arrow(self, name: str | None = None) -> pyarrow.Table:
        """Its main table, or that of this name."""
        names = self.table_names
        name = name or (names[0] if len(names) == 1 else MAIN_TABLES.get(self._stage))
        if name not in names:
            choice = (
                f"name one of {', '.join(names)}" if names else "use its attributes or to_dict()"
            )
            which = f"no table {name!r}" if name else "no main table"
            raise InputError(f"the result of {self._stage} has {which}\n  hint: {choice}")
        return _tables.decode(self._answer.files[f"{name}.parquet"])

    def to_pandas(self, name: str | None = None) -> pandas.DataFrame:
        """As `to_arrow`, for pandas."""
        return self.to_arrow(name).to_pandas()

    def to_polars(self, name: str | None = None) -> polars.DataFrame:
        """As `to_arrow`, for Polars."""
        import polars

        return polars.DataFrame(self.to_arrow(name))

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """Its main table, for any library that reads Arrow, and for another study."""
        table: Any = self.to_arrow()
        return table.__arrow_c_stream__(requested_schema)

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> list[str]:
        """Writes its files into a folder, as the command would, and gives their paths.

        Unless told to overwrite, it writes nothing if one of them is there with other content.
        """
        files = {os.path.join(folder, name): data for name, data in self._answer.files.items()}
        if not overwrite:
            for path, content in files.items():
                _refuse_to_replace(path, content)
        for path, content in files.items():
            write_whole(path, content)
        return list(files)

    def _repr_html_(self) -> str:
        from . import _html

        table = self.to_arrow() if len(self.table_names) == 1 else None
        return _html.render(self._stage, repr(self), self._record, self._page(), table)

    def _page(self) -> Any:
        """What a report of this result alone would show. It is drawn only when it is looked at."""
        if self._stage == "report":
            return {"html": self._answer.files["report.html"].decode()}
        if not self._answer.files:
            return None
        try:
            memory = _native.Memory(self._answer.files)
            return _call.wait(self._job._replace(out=None).start("page", memory)).json
        except BlastoffError:
            # A study with an output folder reads its files each time, and they may have moved.
            return None


def _refuse_to_replace(path: str, content: bytes) -> None:
    """A file that has this content already is no obstacle."""
    if not os.path.exists(path):
        return
    with open(path, "rb") as file:
        if file.read() != content:
            raise FileError(
                f"{path}: it already exists\n  hint: choose another folder, or give overwrite=True"
            )
