"""The peers, each run in a process of its own and timed over its search or solve alone.

Usage: peers.py NAME ARGUMENT...; prints one JSON object.
"""

import csv
import json
import math
import random
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

DAY_MIN = 1436.07
REPEAT_MIN = DAY_MIN / 15


def aura_and_fires(elements: str, fires: str) -> tuple[str, str, list[tuple[float, float]]]:
    lines = [line.strip() for line in Path(elements).read_text().splitlines()]
    at = lines.index("AURA")
    rows = csv.DictReader(Path(fires).read_text().splitlines())
    sites = [(float(row["latitude_deg"]), float(row["longitude_deg"])) for row in rows]
    return lines[at + 1], lines[at + 2], sites


def skyfield(elements: str, fires: str) -> dict[str, float]:
    from skyfield.api import EarthSatellite, load, wgs84

    first, second, sites = aura_and_fires(elements, fires)
    scale = load.timescale()
    aura, span = (
        EarthSatellite(first, second, ts=scale),
        (scale.utc(2016, 4, 19), scale.utc(2016, 4, 26)),
    )
    began, windows = time.process_time(), 0
    for site in sites:
        _, events = aura.find_events(wgs84.latlon(*site), *span, altitude_degrees=20)
        windows += int((events == 0).sum())
    return {"cpu_s": time.process_time() - began, "windows": windows}


def brahe(elements: str, fires: str) -> dict[str, float]:
    import brahe as bh

    first, second, sites = aura_and_fires(elements, fires)
    bh.set_global_eop_provider(bh.StaticEOPProvider.from_zero())
    aura, start = bh.SGPPropagator.from_tle(first, second), bh.Epoch(2016, 4, 19, 0, 0, 0.0)
    places = [bh.PointLocation(east, north, 0.0) for north, east in sites]
    began = time.process_time()
    found = bh.location_accesses(
        places, aura, start, start + 7 * 86400.0, bh.ElevationConstraint(20.0)
    )
    return {"cpu_s": time.process_time() - began, "windows": len(found)}


def tatc(points: str) -> dict[str, float]:
    """Revisit of Walker 24/3/1 at 550 km and 53°, with a 400 km swath, for a week."""
    from datetime import UTC, datetime, timedelta

    from tatc import analysis, schemas, utils

    rows = csv.DictReader(Path(points).read_text().splitlines())
    sites = [
        schemas.Point(id=k, latitude=float(r["latitude_deg"]), longitude=float(r["longitude_deg"]))
        for k, r in enumerate(rows)
    ]
    start = datetime(2026, 7, 10, tzinfo=UTC)
    began = time.process_time()
    sensor = schemas.Instrument(field_of_regard=utils.swath_width_to_field_of_regard(550e3, 400e3))
    fleet = schemas.WalkerConstellation(
        name="fleet",
        orbit=schemas.CircularOrbit(mean_altitude=550e3, inclination=53, epoch=start),
        number_satellites=24,
        number_planes=3,
        relative_spacing=1,
        instruments=[sensor],
    )
    looks = analysis.collect_observations(
        sites, fleet.generate_members(), start, start + timedelta(days=7)
    )
    revisits = analysis.aggregate_observations(looks)["revisit"].dropna()
    return {
        "cpu_s": time.process_time() - began,
        "process_cpu_s": time.process_time(),
        "looks": len(looks),
        "revisit_min": revisits.mean().total_seconds() / 60,
    }


def quiet_highs() -> Any:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    return solver


def extensive(mps: str) -> dict[str, float]:
    solver = quiet_highs()
    solver.readModel(mps)
    began = time.perf_counter()
    solver.run()
    return {"wall_s": time.perf_counter() - began, "objective": solver.getObjectiveValue()}


class BurnProgram:
    """One satellite's LP in offsets from the repeat period, kept so that HiGHS starts warm."""

    def __init__(self, revolutions: int, days: int, two_passes: bool) -> None:
        self.solver, self.revolutions = quiet_highs(), revolutions
        count = revolutions + 1 + 15 * days
        # Revolution j has the columns 3j (its period) and 3j + 1, 3j + 2 (its burn, up and down).
        for j in range(count):
            most = 0 if j >= revolutions and (j - revolutions) % 15 == 0 else 0.25
            self.solver.addCol(0, 91.5381 - REPEAT_MIN, 105.1186 - REPEAT_MIN, 0, [], [])
            self.solver.addCol(1, 0, most, 0, [], [])
            self.solver.addCol(1, 0, most, 0, [], [])
            before = {3 * j - 3: -1.0, 3 * j - 2: -1.0, 3 * j - 1: 1.0} if j else {}
            self.add_row({3 * j: 1, 3 * j + 1: -1, 3 * j + 2: 1, **before})
        self.arrival = self.add_timing(-1, revolutions)
        firsts = range(revolutions, count - 1, 15)
        for first in firsts:
            self.add_timing(first, first + 15)
        self.seconds = [(self.add_timing(j, j + 7), j + 7) for j in firsts if two_passes]

    def add_row(self, terms: dict[int, float]) -> int:
        self.solver.addRow(0, 0, len(terms), list(terms), list(terms.values()))
        return int(self.solver.getNumRow()) - 1

    def add_timing(self, start: int, end: int) -> int:
        terms = {3 * j: 0.5 for j in (start, end) if j >= 0}
        for j in range(start + 1, end):
            terms |= {3 * j: 1, 3 * j + 1: 0.5, 3 * j + 2: -0.5}
        for sign in (1, -1):
            terms[self.solver.getNumCol()] = sign
            self.solver.addCol(1000, 0, math.inf, 0, [], [])
        return self.add_row(terms)

    def aim_second_pass(self, latitude: float, inclination: float) -> None:
        u = math.asin(math.sin(latitude) / math.sin(inclination))
        turn = 0.5 - math.atan2(math.cos(inclination) * math.sin(u), math.cos(u)) / math.pi
        share = 0.5 - u / math.pi
        offset = turn * DAY_MIN - (7 + share) * REPEAT_MIN
        for row, j in self.seconds:
            for column, value in enumerate((0.5 + share, share, -share), 3 * j):
                self.solver.changeCoeff(row, column, value)
            self.solver.changeRowBounds(row, offset, offset)

    def solve(self, arrival_min: float) -> tuple[float, float]:
        """The cost, and the seconds inside HiGHS."""
        offset = arrival_min - (self.revolutions + 0.5) * REPEAT_MIN
        self.solver.changeRowBounds(self.arrival, offset, offset)
        began = time.perf_counter()
        self.solver.run()
        if self.solver.getModelStatus().name != "kOptimal":
            self.solver.clearSolver()
            self.solver.run()
        return self.solver.getObjectiveValue(), time.perf_counter() - began


def sweep(
    cases: list[tuple[float, float, float]], days: int, inclination: float
) -> tuple[float, float]:
    """The total cost and time of (undelayed arrival, delay, latitude or 0), in that order."""
    programs: dict[int, BurnProgram] = {}
    total, seconds = 0.0, 0.0
    for arrival, delay, latitude in cases:
        revolutions = math.floor(arrival / REPEAT_MIN)
        if revolutions not in programs:
            programs[revolutions] = BurnProgram(revolutions, days, latitude != 0)
        if latitude:
            programs[revolutions].aim_second_pass(math.radians(latitude), math.radians(inclination))
        cost, taken = programs[revolutions].solve(arrival - delay)
        total, seconds = total + cost, seconds + taken
    return total, seconds


def arrival_min(fire_deg: float, anomaly_deg: float) -> float:
    return 2872 + fire_deg * DAY_MIN / 360 - anomaly_deg / 360 * REPEAT_MIN


def one_pass(*delays: str) -> dict[str, float]:
    grid = [(fire, anomaly) for fire in range(0, 360, 5) for anomaly in range(0, 360, 5)]
    cases = [
        (arrival_min(fire + 72 * k, anomaly), float(delay), 0.0)
        for k, delay in enumerate(delays)
        for fire, anomaly in grid
    ]
    total, seconds = sweep(cases, 30, 90)
    return {"wall_s": seconds, "cost": total / len(grid)}


def two_pass(inclination: str, count: str) -> dict[str, float]:
    draw = random.Random(1).uniform
    cases = [
        (arrival_min(draw(0, 360) + 90 * (k % 2), draw(0, 360)), 0.0, draw(19.311, 68.175))
        for k in range(int(count))
    ]
    total, seconds = sweep(cases, 2, float(inclination))
    return {"each_s": seconds / len(cases), "cost": 2 * total / len(cases)}


if __name__ == "__main__":
    peers: list[Callable[..., dict[str, float]]] = [
        skyfield,
        brahe,
        tatc,
        extensive,
        one_pass,
        two_pass,
    ]
    print(json.dumps({peer.__name__: peer for peer in peers}[sys.argv[1]](*sys.argv[2:])))
