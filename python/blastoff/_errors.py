"""Exceptions and warnings. Their messages are the command's."""

from __future__ import annotations

import re
import sys
import warnings
from types import FrameType
from typing import Any

from . import _native


class BlastoffError(Exception):
    """Any failure of Blastoff's. The message gives the place, the cause and a hint."""


class InputError(BlastoffError, ValueError):
    """A file, a table or a setting is wrong."""


class FileError(BlastoffError, OSError):
    """A file could not be read, written or downloaded."""


class InfeasibleError(BlastoffError):
    """The input is sound, but what it asks for cannot be done."""


class SolverError(BlastoffError):
    """A numerical method failed."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` is the best answer so far, with its true gap."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"the best so far is in this exception's `result`\n{self.result}"


class BlastoffWarning(UserWarning):
    """Something that the user should know, though there is an answer."""


def _keys_by_flag() -> dict[str, str]:
    """Those whose names differ by more than their dashes."""
    stages = ("propagate", "site", "trade", "design", "plan", "compare", "update-elements")
    rows = [row for stage in stages for row in _native.keywords(stage)]
    return {flag: key for key, _, flag, _ in rows if key != flag.replace("-", "_")}


def for_python(message: str) -> str:
    """The message, and the names in Python of the flags that it speaks of."""
    flags = dict.fromkeys(re.findall(r"(?<![\w-])--([a-z][a-z-]*)", message))
    keys = _keys_by_flag() if flags else {}
    names = [f"--{flag} is {keys[flag]}" for flag in flags if flag in keys]
    return f"{message}\n  in Python: {', '.join(names)}" if names else message


def warn(message: str) -> None:
    """Warns at the line of the user's own code that made the call."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(for_python(message), BlastoffWarning, stacklevel=level)
