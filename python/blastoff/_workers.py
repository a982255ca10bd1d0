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


def _run_part(version: str, job: Job, stage: str, options: dict[str, Any]) -> _call.Answer:
    if version != _native.__version__:
        raise InputError(
            f"a worker has Blastoff {_native.__version__}, and its client has {version}\n"
            "  hint: install the same wheel on both"
        )
    return _call.wait(job.start(stage, _native.Memory({}), **options))


def search_looks(version: str, job: Job, part: int, parts: int) -> bytes:
    """On a worker: the looks at some of the targets."""
    return _run_part(version, job, "looks", {"part": part, "parts": parts}).files["looks"]


def evaluate_designs(
    version: str, job: Job, part: int, parts: int, batch: str, deadline: float | None
) -> Any:
    """On a worker: the rows of some of the designs."""
    options = {"part": part, "parts": parts, "batch": batch, "seconds_left": _left(deadline)}
    return _run_part(version, job, "designs", options).json


def fly_scenarios(
    version: str, job: Job, part: int, parts: int, batch: str, deadline: float | None
) -> bytes:
    """On a worker: the flights and windows of some of the scenarios."""
    options = {"part": part, "parts": parts, "batch": batch, "seconds_left": _left(deadline)}
    return _run_part(version, job, "flights", options).files["flights"]


def _left(deadline: float | None) -> float | None:
    """By the clock, since a part may have waited in a queue."""
    return None if deadline is None else max(0.0, deadline - time.time())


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

    def _submit(self, function: Callable[..., Any], part: int, *more: Any) -> None:
        arguments = (_native.__version__, self._job, part, self.parts, *more)
        self._futures[part] = self._executor.submit(_Task(function, arguments))

    def _result(self, part: int) -> Any:
        result = self._futures[part].result()
        del self._futures[part]
        return result

    def looks(self, part: int, count: int) -> bytes:
        """One part's looks. Only so many parts are under way, so that memory stays bounded."""
        for later in range(part, min(count, part + self.parts)):
            if later not in self._futures:
                self._submit(search_looks, later)
        return bytes(self._result(part))

    def _all_parts(
        self, function: Callable[..., Any], work: str, seconds_left: float | None
    ) -> list[Any]:
        deadline = None if seconds_left is None else time.time() + seconds_left
        for part in range(self.parts):
            self._submit(function, part, work, deadline)
        return [self._result(part) for part in range(self.parts)]

    def designs(self, batch: str, seconds_left: float | None) -> bytes:
        """The rows of all parts of a batch, as JSON."""
        parts = self._all_parts(evaluate_designs, batch, seconds_left)
        return json.dumps([row for rows in parts for row in rows]).encode()

    def flights(self, batch: str, seconds_left: float | None) -> bytes:
        """The flights of all parts of a batch."""
        return b"".join(self._all_parts(fly_scenarios, batch, seconds_left))

    def cancel(self) -> None:
        """Withdraws the parts that are no longer wanted."""
        for future in self._futures.values():
            # The cluster may be gone, and that error has been raised already.
            with contextlib.suppress(Exception):
                future.cancel()


class _Task:
    """A call that an executor cannot look into. Dask would search its arguments for futures."""

    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self.__name__ = f"blastoff_{function.__name__}"
        self._function, self._arguments = function, arguments

    def __call__(self) -> Any:
        return self._function(*self._arguments)
