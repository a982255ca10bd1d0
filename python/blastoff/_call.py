"""Waiting for a stage: its messages, its progress, its requests to workers, and Ctrl-C."""

from __future__ import annotations

import contextlib
import json
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from . import _native
from ._errors import BlastoffError

# How often progress is shown and Ctrl-C is looked for.
POLL_S = 0.05
# A call that ends sooner shows no progress line.
QUIET_S = 1.0
# Most stages end within this of a stop. One that does not is left to end by itself.
GRACE_S = 1.0


class Answer(NamedTuple):
    """What a stage ends with."""

    json: Any
    text: str
    ok: bool
    files: dict[str, bytes]
    notes: list[str]
    was_interrupted: bool


class ProgressLine:
    """One line on standard error that rewrites itself, and is cleared at the end."""

    def __init__(self, stage: str) -> None:
        self.step = stage
        self._began = time.monotonic()
        self._shown = ""

    def show(self, call: _native.Call) -> None:
        seconds = time.monotonic() - self._began
        if seconds < QUIET_S:
            return
        parts = [self.step]
        if progress := call.progress():
            task, share, standing = progress
            parts.append(f"{task} {share:.0%}")
            if standing:
                parts.append(f"best {standing[0]:.3f}, gap {standing[1]:.3%}")
        self._write(f"{': '.join(parts)} ({seconds:.0f} s)")

    def clear(self) -> None:
        self._write("")

    def _write(self, text: str) -> None:
        if text != self._shown:
            sys.stderr.write(f"\r{text.ljust(len(self._shown))}" + ("" if text else "\r"))
            sys.stderr.flush()
            self._shown = text


def has_audience() -> bool:
    """Whether a person is likely to be watching standard error."""
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


def _let_end(call: _native.Call) -> None:
    """Gives a stopped call a moment to end, so that the program does not exit under it."""
    deadline = time.monotonic() + GRACE_S
    with contextlib.suppress(BlastoffError):
        while time.monotonic() < deadline:
            event = call.wait(POLL_S)
            if event and event[0] == "ended":
                return


def wait(
    call: _native.Call,
    warn: Callable[[str], None] | None = None,
    line: ProgressLine | None = None,
    workers: Mapping[str, Callable[..., bytes]] | None = None,
) -> Answer:
    """Waits for the end of a call. Ctrl-C stops it, but a search first gives its best so far."""
    notes: list[str] = []
    was_interrupted = False
    try:
        while True:
            try:
                event = call.wait(POLL_S)
                if line:
                    line.show(call)
                if event is None:
                    continue
                kind, said, files = event[0], json.loads(event[1]), event[2]
                if kind == "ended":
                    return Answer(**said, files=files, notes=notes, was_interrupted=was_interrupted)
                if kind == "note":
                    notes.append(said)
                elif kind == "warning" and warn:
                    warn(said)
                elif kind == "step" and line:
                    line.step = said
                elif workers and kind in workers and not was_interrupted:
                    call.reply(workers[kind](**said))
            except KeyboardInterrupt:
                if was_interrupted:
                    raise
                if not call.stop():
                    _let_end(call)
                    raise
                was_interrupted = True
    except Exception as error:
        # A search that had no answer yet has failed only because it was stopped.
        if was_interrupted:
            raise KeyboardInterrupt from error
        raise
    finally:
        call.stop()
        if line:
            line.clear()
