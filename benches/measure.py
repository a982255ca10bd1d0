"""Timing whole Blastoff processes, and printing results beside their targets."""

import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass
class Usage:
    wall_s: float
    cpu_s: float
    memory_mb: float
    result: Any


@dataclass
class Bench:
    binary: str
    data: Path
    release: str | None = None
    missed: list[str] = field(default_factory=list)

    def run(self, *arguments: Any, repeats: int = 1, out: Path | None = None) -> Usage:
        """The run of median CPU time, each in a cold output folder unless one is given."""
        runs = sorted((self.once(arguments, out) for _ in range(repeats)), key=lambda r: r.cpu_s)
        return runs[repeats // 2]

    def once(self, arguments: tuple[Any, ...], out: Path | None) -> Usage:
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile("w+") as errors:
            line = [self.binary, *map(str, arguments), "--json", "--out", str(out or scratch)]
            began = time.perf_counter()
            child = subprocess.Popen(line, stdout=subprocess.PIPE, stderr=errors)
            assert child.stdout is not None
            output = child.stdout.read()
            _, status, usage = os.wait4(child.pid, 0)
            wall_s = time.perf_counter() - began
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode != 0:
                errors.seek(0)
                raise SystemExit(errors.read())
        return Usage(
            wall_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, json.loads(output)
        )

    def row(self, what: str, figure: str, target: str = "", met: bool = True) -> None:
        verdict = f"{target}: {'met' if met else 'MISSED'}" if target else ""
        print(f"| {what} | {figure} | {verdict} |", flush=True)
        if not met:
            self.missed.append(what)

    def ratio(self, what: str, peer_s: float, ours_s: float, least: float) -> None:
        times = peer_s / ours_s
        self.row(
            what, f"{peer_s:,.2f} s, {times:,.0f} times ours", f"{least:,} times", times >= least
        )
