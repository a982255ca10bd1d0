"""Parts of `coverage`, `trade` and `system`, on an executor of the user's."""

from __future__ import annotations

import contextlib
import json
import time
from collections.abc import Callable
from typing import Any, Protocol

from . import _call, _native
from ._errors import InputError
from ._job import Job

# Enough for a small cluster. Each part loads the study again, so more is not free.
DEFAULT_PARTS = 8


class Executor(Protocol):
    """A `concurrent.futures.Executor`, a Dask `Client`, or anything else that submits so."""

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Any:
        """Starts the call, and gives a future with `result` and `cancel`."""


def _run_part(
    version: str, job: Job, stage: str, options: dict[str, Any], deadline: float | None
) -> Any:
    """On a worker: the looks at some targets, the rows of some designs, or some flights."""
    if version != _native.__version__:
        raise InputError(
            f"a worker has Blastoff {_native.__version__}, and its client has {version}\n"
            "  hint: install the same wheel on both"
        )
    # By the clock, since a part may have waited in a queue.
    left_s = None if deadline is None else max(0.0, deadline - time.time())
    answer = _call.wait(job.start(stage, _native.Memory({}), seconds_left=left_s, **options))
    return answer.files.get(stage, answer.json)


class Workers:
    """Answers a stage's requests by submitting its parts."""

    def __init__(self, executor: Executor, job: Job, parts: int | None) -> None:
        if not callable(getattr(executor, "submit", None)):
            raise InputError(
                f"executor: a {type(executor).__name__} has no method submit\n"
                "  hint: give a concurrent.futures executor or a Dask client"
            )
        self.parts = DEFAULT_PARTS if parts is None else parts
        if not isinstance(self.parts, int) or not 1 <= self.parts <= 100_000:
            raise InputError(f"parts: {parts!r} is not a count of parts (1 to 100000)")
        self._executor = executor
        self._job = job.self_contained()
        self._futures: dict[int, Any] = {}

    def _submit(self, stage: str, part: int, batch: str = "", until: float | None = None) -> None:
        options = {"part": part, "parts": self.parts, "batch": batch}
        arguments = (_native.__version__, self._job, stage, options, until)
        self._futures[part] = self._executor.submit(_Task(stage, arguments))

    def _result(self, part: int) -> Any:
        result = self._futures[part].result()
        del self._futures[part]
        return result

    def looks(self, part: int, count: int) -> bytes:
        """One part's looks. Only so many parts are under way, so that memory stays bounded."""
        for later in range(part, min(count, part + self.parts)):
            if later not in self._futures:
                self._submit("looks", later)
        return bytes(self._result(part))

    def _all_parts(self, stage: str, batch: str, seconds_left: float | None) -> list[Any]:
        deadline = None if seconds_left is None else time.time() + seconds_left
        for part in range(self.parts):
            self._submit(stage, part, batch, deadline)
        return [self._result(part) for part in range(self.parts)]

    def designs(self, batch: str, seconds_left: float | None) -> bytes:
        """The rows of all parts of a batch, as JSON."""
        parts = self._all_parts("designs", batch, seconds_left)
        return json.dumps([row for rows in parts for row in rows]).encode()

    def flights(self, batch: str, seconds_left: float | None) -> bytes:
        """The flights of all parts of a batch."""
        return b"".join(self._all_parts("flights", batch, seconds_left))

    def cancel(self) -> None:
        """Withdraws the parts that are no longer wanted."""
        for future in self._futures.values():
            # The cluster may be gone, and that error has been raised already.
            with contextlib.suppress(Exception):
                future.cancel()


class _Task:
    """A call that an executor cannot look into. Dask would search its arguments for futures."""

    def __init__(self, stage: str, arguments: tuple[Any, ...]) -> None:
        self.__name__ = f"blastoff_{stage}"
        self._arguments = arguments

    def __call__(self) -> Any:
        return _run_part(*self._arguments)
