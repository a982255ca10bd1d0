"""Times the Python package in a process of its own, and prints JSON."""

import concurrent.futures
import json
import sys
import time
from collections.abc import Callable
from typing import Any

import blastoff
import pandas


def timed(call: Callable[[], Any], repeats: int) -> dict[str, Any]:
    """The run of median wall time."""
    runs = []
    for _ in range(repeats):
        began, cpu_before = time.perf_counter(), time.process_time()
        result = call()
        wall_s, cpu_s = time.perf_counter() - began, time.process_time() - cpu_before
        runs.append({"wall_s": wall_s, "cpu_s": cpu_s, "result": result.to_dict()})
    return sorted(runs, key=lambda run: run["wall_s"])[repeats // 2]


def main() -> None:
    stage, inputs, arguments, repeats, workers = json.loads(sys.argv[1])
    if "targets" in inputs:
        inputs["targets"] = pandas.read_csv(inputs["targets"])
    # A new study each time, so that nothing is reused and reading the inputs counts.
    with concurrent.futures.ProcessPoolExecutor(max(workers, 1)) as pool:
        if workers:
            arguments |= {"executor": pool, "parts": workers}
        run = timed(lambda: getattr(blastoff.Study(**inputs), stage)(**arguments), repeats)
    print(json.dumps(run))


if __name__ == "__main__":
    main()
