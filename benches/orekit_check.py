"""Flies 14-day plans in Orekit, and prints their misses. Exits 1 if any is more than 2 km.

It also has Orekit read one of our OEMs.
"""

import argparse
import math
import tempfile
from pathlib import Path
from typing import Any

from measure import Bench
from orekit_peer import Conditions, Flight, date, read_oem

LIMIT_KM = 2.0
QUIET, USUAL, ACTIVE = Conditions(70, 4), Conditions(150, 15), Conditions(250, 50)
# A height, an inclination, a fire, its start and the Sun's activity.
CASES = [
    (450, 97, "44.6,-110.5", "2024-01-10", ACTIVE),
    (450, 52, "-33.9,151.2", "2019-10-01", QUIET),
    (450, 60, "-5,100", "2014-03-01", ACTIVE),
    (550, 88, "60,20", "2016-07-01", USUAL),
    (700, 98, "-20,30", "2022-03-20", ACTIVE),
    (700, 70, "34,-118", "2020-08-16", QUIET),
]


def misses_km(planned: Any, conditions: Conditions) -> list[float]:
    """At each overflight, when the plan's burns are made at their printed times."""
    (plan,) = planned["satellites"]
    flight = Flight(planned["at"], plan["position_km"] + plan["velocity_km_s"], conditions)
    events = plan["burns"] + plan["overflights"]
    misses = []
    for event in sorted(events, key=lambda one: date(one["time"]).durationFrom(flight.start)):
        flight.coast_to(date(event["time"]))
        if "delta_v_m_s" in event:
            flight.burn(event["delta_v_m_s"])
        else:
            misses.append(
                flight.miss_km(planned["fire_latitude_deg"], planned["fire_longitude_deg"])
            )
    return misses


def check_oem(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as folder:
        planned = bench.run("plan", "--size", 1, "--collect-days", 2, out=Path(folder)).result
        version, position_km = read_oem(Path(folder) / "plan-1.oem")
    off_m = 1e3 * math.dist(position_km, planned["satellites"][0]["position_km"])
    figure = f"version {version}, and its first state is {off_m:.1f} m from ours"
    bench.row("Our OEM, read by Orekit", figure, "5 m", version == 1.0 and off_m < 5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("blastoff", help="the binary")
    bench = Bench(parser.parse_args().blastoff, Path())
    print("| Plan | Worst miss in Orekit | Target |\n|---|---|---|")
    check_oem(bench)
    for altitude_km, inclination_deg, fire, start, conditions in CASES:
        plan = ["plan", "--fire", fire, "--start", start, "--collect-days", 14]
        plan += ["--orbit", f"altitude_km={altitude_km},inclination_deg={inclination_deg}"]
        plan += ["--solar-flux", conditions.solar_flux, "--ap", conditions.ap]
        worst_km, under_j2_km = (
            max(misses_km(bench.run(*plan, "--dynamics", forces).result, conditions))
            for forces in ("full", "j2")
        )
        what = (
            f"{altitude_km} km, {inclination_deg}°, fire at {fire}, F10.7 {conditions.solar_flux}"
        )
        figure = f"{worst_km:.2f} km; {under_j2_km:.0f} km if planned under J2"
        bench.row(what, figure, f"{LIMIT_KM:g} km", worst_km <= LIMIT_KM)
    if bench.missed:
        raise SystemExit("Missed: " + "; ".join(bench.missed))


if __name__ == "__main__":
    main()
