"""Runs Blastoff beside its peers, and prints a Markdown table. Exits 1 if a target is missed."""

import argparse
import csv
import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from measure import Bench

HERE = Path(__file__).resolve().parent
AURA_FILE = "elements/celestrak_resource_2016-04-18.txt"
FIRES_FILE = "fires/nps_395.csv"
ACTIVE_FILE = "elements/celestrak_omm_active_2026-07.csv"
ALL_FIRES_FILE = "fires/fpa_fod_1992_2015_gt500acres.csv"


def peer(*arguments: Any, script: str = "peers.py") -> Any:
    line = [sys.executable, str(HERE / script), *map(str, arguments)]
    return json.loads(subprocess.run(line, stdout=subprocess.PIPE, check=True).stdout)


def head(source: Path, lines: int, destination: Path) -> Path:
    destination.write_text("".join(source.read_text().splitlines(keepends=True)[:lines]))
    return destination


def agree(what: str, ours: float, theirs: float, tolerance: float) -> None:
    if abs(ours - theirs) > tolerance:
        raise SystemExit(f"{what}: we give {ours} and the peer {theirs}, so the race is void")


def access(bench: Bench, scratch: Path) -> None:
    elements, fires = bench.data / AURA_FILE, bench.data / FIRES_FILE
    aura = ["access", "--elements", elements, "--satellite", "AURA", "--start", "2016-04-19"]
    ours = bench.run(*aura, "--targets", fires, repeats=31)
    figure = f"{1e3 * ours.cpu_s:.1f} ms CPU, {1e3 * ours.wall_s:.1f} ms wall"
    bench.row("`access`: Aura over 395 fires and 25 stations, 7 days", figure)
    theirs = peer("skyfield", elements, fires)
    what = f"Skyfield `find_events`, fires only, CPU ({theirs['windows']:,} rises)"
    bench.ratio(what, theirs["cpu_s"], ours.cpu_s, 100)
    theirs = peer("brahe", elements, fires)
    what = f"brahe at its defaults, fires only, CPU ({theirs['windows']:,} of the 7,579 windows)"
    bench.row(what, f"{theirs['cpu_s']:.2f} s, {theirs['cpu_s'] / ours.cpu_s:,.0f} times ours")

    def seconds(sites: int, days: int) -> float:
        targets = head(bench.data / ALL_FIRES_FILE, sites + 1, scratch / "sites.csv")
        return bench.run(*aura, "--targets", targets, "--days", days, repeats=5).cpu_s

    base = seconds(1700, 14)
    for what, larger in (("sites", seconds(17_000, 14)), ("days", seconds(1700, 140))):
        figure = f"{larger / base:.1f} times the CPU"
        bench.row(
            f"Ten times the {what}, from 1,700 fires and 14 days", figure, "12", larger <= 12 * base
        )

    starlink = head(
        bench.data / "elements/celestrak_starlink_2026-05.tle", 3000, scratch / "fleet.tle"
    )
    one = head(fires, 2, scratch / "one.csv")
    ours = bench.run(
        "access", "--elements", starlink, "--stations", "builtin:world", "--targets", one
    )
    what = f"1,000 Starlink satellites by 117 stations, 7 days ({ours.result['windows']:,} windows)"
    bench.row(what, f"{ours.wall_s:.1f} s, {ours.memory_mb:.0f} MB", "500 MB", ours.memory_mb < 500)


def siting(bench: Bench, scratch: Path) -> None:
    fires = bench.data / FIRES_FILE
    few = ["site", "--targets", head(fires, 21, scratch / "few.csv")]
    ours = bench.run(*few, repeats=11)
    bench.row(
        "`site`: 20 fires, 2 of 25 stations, from the raw files", f"{1e3 * ours.wall_s:.0f} ms"
    )
    bench.run(*few, "--mps", scratch / "few.mps")
    theirs = peer("extensive", scratch / "few.mps")
    agree("siting", ours.result["objective"], theirs["objective"], 1e-4 * theirs["objective"])
    bench.ratio("HiGHS on that extensive form", theirs["wall_s"], ours.wall_s, 1000)

    cases = [("--count", n, "--buffer", size) for n in (1, 2, 3, 4) for size in (500, 600, 1000)]
    total = sum(
        bench.run("site", "--targets", fires, *case, out=scratch / "twelve").wall_s
        for case in cases
    )
    bench.row("The twelve cases of Table 5.2 on 395 fires", f"{total:.1f} s", "5 s", total <= 5)

    large = ["site", "--targets", bench.data / ALL_FIRES_FILE, "--where", "FIRE_SIZE_CLASS=G"]
    world = ["--stations", "builtin:world", "--count", 4, "--objective", "timely"]
    ours = bench.run(*large, *world, "--time-limit", 55)
    gap = ours.result["gap"]
    figure = f"gap {100 * gap:g}%, {ours.wall_s:.1f} s, {ours.memory_mb:.0f} MB"
    met = gap <= 1e-3 and ours.wall_s <= 60 and ours.memory_mb <= 2000
    bench.row("3,773 fires, 4 of 117 stations, timely", figure, "0.1%, 60 s, 2 GB", met)


def fleet(bench: Bench, name: str) -> list[Any]:
    elements = ["--elements", bench.data / ACTIVE_FILE, "--satellite", f"{name}*"]
    return [*elements, "--start", "2026-07-10", "--stations", "builtin:world"]


def fleets(bench: Bench, _: Path) -> None:
    booked = ["--setup-s", 60, "--min-booking-s", 180]
    for name, antennas, objective, rules, wanted, limit_s in (
        ("CAPELLA", 1, "volume", [], 1e-3, 10),
        ("CAPELLA", 1, "timely", [], 1e-3, 10),
        ("ICEYE", 1, "volume", [], 0.01, 60),
        ("FLOCK", "unlimited", "volume", [], 1e-3, 60),
        ("FLOCK", "unlimited", "timely", [], 1e-3, 60),
        ("FLOCK", 1, "volume", [], 0.0025, 10),
        ("FLOCK", 1, "timely", [], 0.05, 60),
        ("FLOCK", 1, "timely", [], 0, 60),
        ("CAPELLA", 1, "timely", booked, 0.03, 20),
        ("ICEYE", 1, "volume", booked, 0.05, 60),
    ):
        study = [*fleet(bench, name), "--targets", bench.data / FIRES_FILE, "--antennas", antennas]
        question = ["--count", 3, "--objective", objective, "--gap", wanted, *rules]
        ours = bench.run("site", *study, *question, "--time-limit", limit_s)
        gap = ours.result["gap"]
        # With no gap to reach, the row checks that the time limit holds.
        met = gap <= wanted and ours.wall_s <= limit_s if wanted else ours.wall_s <= limit_s + 2
        terms = f"antennas {antennas}" + (", 60 s set-up, 180 s least booking" if rules else "")
        bench.row(
            f"`site`: {name}, 395 fires, 3 of 117 stations, {objective}, {terms}",
            f"gap {100 * gap:.3f}%, {ours.wall_s:.1f} s, {ours.memory_mb:.0f} MB",
            f"{100 * wanted:g}%, {limit_s} s, 2 GB" if wanted else f"{limit_s + 2} s, 2 GB",
            met and ours.memory_mb < 2000,
        )


def fleet_lps(bench: Bench, scratch: Path) -> None:
    stations = ["Goldstone", "North Pole", "Clewiston Satellite Station"]
    fires = head(bench.data / FIRES_FILE, 4, scratch / "three.csv")
    for rate, antennas, objective in (
        (1, "unlimited", "volume"),
        (1, "unlimited", "timely"),
        (1, 2, "volume"),
        (1, 1, "volume"),
        (1, 1, "timely"),
        (4, 1, "volume"),
        (4, 1, "timely"),
    ):
        study = [*fleet(bench, "FLOCK"), "--targets", fires, "--days", 2, "--download-rate", rate]
        bench.run("segment", *study, "--format", "csv", out=scratch)
        question = ["--antennas", antennas, "--objective", objective, "--gap", 0.01]
        network = [f"--network={station}" for station in stations]
        ours = bench.run("site", "--tables", scratch, *question, *network, repeats=3)
        holding_cost = 1 / 21_600 if objective == "timely" else 0
        arguments = [scratch / "access.csv", rate, antennas, holding_cost, *stations]
        theirs = peer(*arguments, script="fleet_lp.py")
        agree("a fleet", ours.result["objective"], theirs["objective"], 0.01 * theirs["objective"])
        what = f"HiGHS on FLOCK's LPs: {objective}, download rate {rate}, antennas {antennas}"
        bench.ratio(what, theirs["wall_s"], ours.wall_s, 10)


def fleet_runs(bench: Bench, _: Path) -> None:
    recent = bench.data / "elements/celestrak_resource_2026-05.tle"
    four = [f"--satellite={name}" for name in ("TERRA", "AQUA", "SENTINEL-3*")]
    for what, arguments, limit_s in (
        ("Terra, Aqua and both Sentinel-3s", [recent, *four], 90),
        ("CelesTrak's resource list of 2016", [bench.data / AURA_FILE], 180),
        ("CelesTrak's resource list of 2026", [recent], 180),
    ):
        ours = bench.run("run", "--elements", *arguments)
        gap = ours.result["site"]["gap"]
        figure = f"{ours.wall_s:.0f} s, {ours.memory_mb:.0f} MB, `site`'s gap {100 * gap:.2f}%"
        bench.row(f"`run`: {what}", figure, f"{limit_s} s", ours.wall_s <= limit_s)
        if bench.release is not None and len(arguments) == 1:
            theirs = Bench(bench.release, bench.data).run("run", "--elements", *arguments)
            share, their_gap = ours.wall_s / theirs.wall_s, theirs.result["site"]["gap"]
            figure = f"{share:.2f} of its {theirs.wall_s:.0f} s, with gap {100 * their_gap:.2f}%"
            met = share <= 0.5 and gap <= their_gap
            bench.row("The same against release ff2e74b", figure, "0.5, no wider gap", met)


def coverage(bench: Bench, scratch: Path) -> None:
    walker = "walker=24/3/1,altitude_km=550,inclination_deg=53,dynamics=j2"
    study = ["coverage", "--orbit", walker, "--swath-km", 400, "--start", "2026-07-10"]
    study += ["--region", "globe"]
    bench.run(*study, "--grid-km", 1350, "--format", "csv", out=scratch)
    theirs = peer("tatc", scratch / "coverage.csv")
    ours = bench.run(*study, "--grid-km", 1350, repeats=31)
    looks, revisit_min = ours.result["looks"], ours.result["revisit_min"]["mean"]
    agree("looks", looks, theirs["looks"], 0.01 * looks)
    agree("revisit", revisit_min, theirs["revisit_min"], 0.02 * revisit_min)
    what = f"`coverage`: Walker 24/3/1, {ours.result['targets']} points, 25 stations, 7 days"
    bench.row(f"{what} ({looks:,} looks)", f"{1e3 * ours.cpu_s:.1f} ms CPU")
    what = f"TAT-C on revisit alone, whole process, CPU ({theirs['looks']:,} looks)"
    bench.ratio(what, theirs["process_cpu_s"], ours.cpu_s, 100)
    ours = bench.run(*study, "--grid-km", 1350, "--network", "Eglin", repeats=31)
    times = theirs["process_cpu_s"] / ours.cpu_s
    figure = f"{1e3 * ours.cpu_s:.1f} ms CPU, {times:,.0f} times less than TAT-C"
    bench.row("The same `coverage` with one station", figure)

    small, large = (bench.run(*study, "--grid-km", km, repeats=3) for km in (250, 79.05))
    growth = large.cpu_s / small.cpu_s
    what = f"Ten times the points: {large.result['targets']:,}, from {small.result['targets']:,}"
    bench.row(what, f"{growth:.1f} times the CPU", "12", growth <= 12)

    walker = "walker=50/5/1,altitude_km=600,inclination_deg=70,dynamics=j2"
    fleets: dict[str, list[Any]] = {"Walker 50/5/1": ["--orbit", walker]}
    if bench.data.is_dir():
        fleets["ICEYE's 50 satellites"] = fleet(bench, "ICEYE")
    for name, satellites in fleets.items():
        land = ["--swath-km", 1500, "--region", "land", "--grid-km", 100]
        ours = bench.run("coverage", *satellites, *land)
        what = f"`coverage`: {name}, all land at 100 km, 7 days ({ours.result['looks']:,} looks)"
        figure = f"{ours.wall_s:.1f} s, {ours.memory_mb:.0f} MB"
        bench.row(what, figure, "20 s, 1 GB", ours.wall_s <= 20 and ours.memory_mb < 1000)


def alerts(bench: Bench, _: Path) -> None:
    study = [*fleet(bench, "FLOCK"), "--targets", bench.data / FIRES_FILE, "--swath-km", 400]
    for objective in ("alert", "alert-share"):
        question = ["--station-elevation", 10, "--count", 4, "--objective", objective]
        ours = bench.run("site", *study, *question, repeats=3)
        gap = ours.result["gap"]
        bench.row(
            f"`site`: FLOCK, 395 fires, 4 of 117 stations, {objective}",
            f"gap {100 * gap:g}%, {ours.wall_s:.1f} s, {ours.memory_mb:.0f} MB",
            "0%, 5 s",
            gap == 0 and ours.wall_s <= 5,
        )


def realistic(bench: Bench) -> list[Any]:
    cloud = bench.data / "detection/modis_cloud_percent_seasonal_2deg.csv"
    return ["--cloud", cloud, "--least-power-mw", 1, "--starts", "afternoon"]


def detection(bench: Bench, _: Path) -> None:
    flock = [*fleet(bench, "FLOCK"), "--targets", bench.data / FIRES_FILE, "--swath-km", 400]
    land = ["--swath-km", 1500, "--region", "land", "--grid-km", 100]
    walker = "walker=50/5/1,altitude_km=600,inclination_deg=70,dynamics=j2"
    for name, study, repeats in (
        ("FLOCK, 395 fires", flock, 3),
        ("Walker 50/5/1, all land", ["--orbit", walker, *land], 1),
        ("ICEYE, all land", [*fleet(bench, "ICEYE"), *land], 1),
    ):
        plain = bench.run("coverage", *study, repeats=repeats)
        ours = bench.run("coverage", *study, *realistic(bench), repeats=repeats)
        times, error = ours.wall_s / plain.wall_s, ours.result["standard_error"]
        bench.row(
            f"`coverage` under detection: {name}",
            f"{ours.wall_s:.1f} s, {times:.2f} times as long as without, {ours.memory_mb:.0f} MB, "
            f"standard error {error:.4f}",
            "3 times, 1 GB, 0.002",
            times <= 3 and ours.memory_mb < 1000 and error <= 0.002,
        )
    for objective in ("alert", "alert-share"):
        question = ["--station-elevation", 10, "--count", 4, "--objective", objective]
        ours = bench.run("site", *flock, *realistic(bench), *question, repeats=3)
        gap, error = ours.result["gap"], ours.result["standard_error"]
        bench.row(
            f"`site` under detection: FLOCK, 395 fires, 4 of 117 stations, {objective}",
            f"gap {100 * gap:g}%, {ours.wall_s:.1f} s, {ours.memory_mb:.0f} MB",
            "0%, 15 s, 1 GB",
            gap == 0 and ours.wall_s <= 15 and ours.memory_mb < 1000 and error <= 0.002,
        )
    goes = ["--elements", bench.data / ACTIVE_FILE, "--satellite=51850", "--satellite=60133"]
    goes += ["--targets", bench.data / "detection/wfigs_2026-06-01_07-19.csv"]
    goes += ["--detections", bench.data / "detection/goes_2026.csv.gz"]
    ours = bench.run("hindcast", *goes, *realistic(bench)[:2], "--fit", repeats=3)
    what = "`hindcast --fit`: GOES 18 and 19, 846 fires, 51 days"
    bench.row(what, f"{ours.wall_s:.1f} s, {ours.memory_mb:.0f} MB", "10 s", ours.wall_s < 10)


def trade(bench: Bench, _: Path) -> None:
    study = ["--targets", bench.data / FIRES_FILE, "--swath-km", 1500]
    study += ["--start", "2026-07-10", "--stations", "builtin:world"]
    family = ["--altitudes", 600, "--inclinations", "70,sso", "--max-satellites", 60]
    designs = [
        f"walker={size}/{planes}/{phasing},altitude_km=600,inclination_deg={inclination},dynamics=j2"
        for size in range(1, 61)
        for planes in range(1, size + 1)
        if size % planes == 0
        for phasing in range(planes)
        for inclination in (70, 97.7927)
    ]
    sample = random.Random(1).sample(designs, 60)
    detected = [*realistic(bench), "--within", 180]
    for kind, terms, target, limit_s in (
        ("", ["--within", 60], ["--share", 0.95], 120),
        (" under detection", detected, ["--share", 0.55, "--node-times", "16:00"], 90),
        (" under detection", detected, ["--share", 0.55], 90),
    ):
        ours = bench.run("trade", *study, *terms, *family, "--count", 4, *target)
        count = ours.result["designs"]
        what = f"`trade`{kind}: {count:,} designs, 395 fires, 4 of 117 stations"
        figure = f"{ours.result['best']['walker']} proved, {ours.wall_s:.1f} s"
        met = ours.result["proved"] and ours.wall_s <= limit_s and ours.memory_mb < 1000
        bench.row(what, f"{figure}, {ours.memory_mb:.0f} MB", f"{limit_s} s, 1 GB", met)
        if count == len(designs):
            runs = [bench.run("coverage", *study, *terms, "--orbit", one) for one in sample]
            what = "Our `coverage` on each design in turn, scaled from 60"
            bench.ratio(what, count * sum(run.wall_s for run in runs) / 60, ours.wall_s, 20)


def system(bench: Bench, _: Path) -> None:
    study = ["system", "--targets", bench.data / FIRES_FILE, "--stations", "builtin:world"]
    ours = bench.run(*study, "--scenarios", 128)
    responses = ours.result["responses"]
    gap = max(response["gap"] for response in responses)
    bench.row(
        f"`system`: two satellites, 128 scenarios, {len(responses)} responses, 2 of 117 stations",
        f"gap at most {100 * gap:.4f}%, {ours.wall_s:.0f} s, {ours.memory_mb:.0f} MB",
        "60 s, 1 GB",
        ours.wall_s <= 60 and ours.memory_mb < 1000 and not ours.result["stopped_early"],
    )
    larger = bench.run(*study, "--scenarios", 1280)
    times = larger.cpu_s / ours.cpu_s
    figure = f"{times:.1f} times the CPU, {larger.memory_mb:.0f} MB"
    met = times <= 12 and not larger.result["stopped_early"]
    bench.row("Ten times the scenarios", figure, "12", met)


def design(bench: Bench, _: Path) -> None:
    ours = bench.run("design", "--size", 5, repeats=5)
    figure = f"{ours.wall_s:.2f} s, {ours.memory_mb:.0f} MB"
    bench.row("`design`: the five-satellite base case", figure, "1 GB", ours.memory_mb < 1000)
    theirs = peer("one_pass", *ours.result["delays_min"])
    agree("one pass", ours.result["expected_cost_min"], theirs["cost"], 1e-4)
    bench.ratio("One warm HiGHS sweep of its 25,920 LPs", theirs["wall_s"], ours.wall_s, 10)

    ours = bench.run("design", "--passes", 2, "--planes", "0,90")
    count, figure = ours.result["subproblems"], f"{ours.wall_s:.1f} s, {ours.memory_mb:.0f} MB"
    met = ours.wall_s <= 120 and ours.memory_mb < 1000
    bench.row("`design`: two passes, two satellites, full samples", figure, "120 s, 1 GB", met)
    theirs = peer("two_pass", ours.result["inclination_deg"], 20_000)
    agree("two passes", ours.result["expected_cost_min"], theirs["cost"], 0.1)
    what = f"Warm HiGHS on each of its {count:,} LPs, scaled from 20,000"
    bench.ratio(what, theirs["each_s"] * count, ours.wall_s, 20)


def enhancements(bench: Bench, _: Path) -> None:
    small = [
        "design",
        "--size",
        3,
        "--collect-days",
        7,
        "--grid-step",
        30,
        "--revolution-bias",
        0.5,
    ]
    small += ["--transition", 2100]  # Short enough for the bounds on the period to bind.
    whole = bench.run(*small, repeats=3)
    for lacks in (
        [],
        ["basis-reuse"],
        ["basis-reuse", "satellite-split"],
        ["basis-reuse", "period-bounds"],
        ["basis-reuse", "period-bounds", "penalty"],
    ):
        ours = bench.run(*small, *(f"--without={name}" for name in lacks), repeats=3)
        agree(str(lacks), whole.result["bound"], ours.result["bound"], 1e-4)
        what = "without " + ", ".join(lacks) if lacks else "3 satellites, 7 days, 144 scenarios"
        bench.row(
            f"Enhancements: {what}", f"{ours.wall_s:.2f} s, {ours.result['iterations']} rounds"
        )
    ours = bench.run(*small, "--method", "extensive")
    agree("the extensive form", whole.result["bound"], ours.result["bound"], 1e-4)
    bench.row("Enhancements: the extensive form instead", f"{ours.wall_s:.2f} s")


def plan(bench: Bench, _: Path) -> None:
    ours = bench.run("plan", "--size", 5, repeats=3)
    what = "`plan`: five satellites, 30 days, J2, with design, flight and files"
    bench.row(what, f"{ours.wall_s:.2f} s", "2 s", ours.wall_s <= 2)
    ours = bench.run("run", repeats=3)
    figure = f"{ours.wall_s:.0f} s, {ours.memory_mb:.0f} MB"
    bench.row("`run`: the built-in study", figure, "60 s", ours.wall_s <= 60)
    if bench.release is not None:
        theirs = Bench(bench.release, bench.data).run("run", repeats=3)
        share = ours.cpu_s / theirs.cpu_s
        figure = f"{ours.cpu_s:.1f} s, {share:.2f} of its {theirs.cpu_s:.1f} s"
        bench.row("The same against release ff2e74b, CPU", figure, "1", share <= 1)


def forces(bench: Bench, scratch: Path) -> None:
    week = ["propagate", "--orbit", "altitude_km=550,inclination_deg=88,dynamics=full"]
    ours = bench.run(*week, repeats=5)
    bench.row("`propagate`: a week under all forces, with its table", f"{ours.wall_s:.2f} s")
    bench.run(*week, "--format", "csv", out=scratch)
    first, *_, last = csv.DictReader((scratch / "ephemeris.csv").read_text().splitlines())
    position = [f"{axis}_km" for axis in "xyz"]
    state = [first[name] for name in (*position, *(f"v{axis}_km_s" for axis in "xyz"))]
    theirs = peer(first["time"], *state, script="orekit_peer.py")
    apart_km = math.dist([float(last[name]) for name in position], theirs["position_km"])
    agree("the end of the week, in km from the peer's", apart_km, 0, 1)
    what = f"Orekit, warm, integration alone (it ends {apart_km:.2f} km from ours)"
    bench.ratio(what, theirs["wall_s"], ours.wall_s, 5)
    ours = bench.run("plan", "--dynamics", "full", "--collect-days", 14, repeats=3)
    what = "`plan`: two satellites, 14 days, all forces, with its drag figures"
    bench.row(what, f"{ours.wall_s:.1f} s", "about 10 s", ours.wall_s <= 12)


def report(bench: Bench, scratch: Path) -> None:
    fleet = "walker=100/10/1,altitude_km=600,inclination_deg=70,dynamics=j2"
    land = ["--region", "land", "--grid-km", 98, "--stations", "builtin:world", "--days", 1]
    cells = bench.run("coverage", "--orbit", fleet, "--swath-km", 1500, *land, out=scratch).result
    written = bench.run("report", out=scratch)
    page = scratch / "report.html"
    size_mb, open_s = page.stat().st_size / 1e6, peer(page, script="open_page.py")["wall_s"]
    what = f"`report`: 100 satellites, {cells['targets']:,} cells, 117 stations"
    figure = f"written in {written.wall_s:.1f} s; {size_mb:.1f} MB, drawn in {open_s:.1f} s"
    bench.row(what, figure, "5 MB, 2 s", size_mb < 5 and open_s < 2)


def python(bench: Bench, _: Path) -> None:
    def call(stage: str, inputs: Any, arguments: Any, repeats: int = 1, workers: int = 0) -> Any:
        job = json.dumps([stage, inputs, arguments, repeats, workers])
        return peer(job, script="python_calls.py")

    fires = str(bench.data / FIRES_FILE)
    arguments: dict[str, Any]
    for stage, arguments, flags, repeats in (
        ("access", {}, [], 31),
        ("site", {"count": 2, "buffer": 500}, ["--count", 2, "--buffer", 500], 15),
        ("design", {"size": 5}, ["--size", 5], 9),
    ):
        command = bench.run(stage, "--targets", fires, *flags, repeats=repeats)
        ours = call(stage, {"targets": fires}, arguments, repeats)
        agree(stage, ours["result"] == command.result, True, 0)
        share = ours["wall_s"] / command.wall_s
        figure = f"{1e3 * ours['wall_s']:.0f} ms, {share:.2f} of the command's time"
        what = f"Python: a new study from a DataFrame of 395 fires, and its `{stage}`"
        bench.row(what, figure, "1.1", share <= 1.1)

    ground = {"swath_km": 1500, "start": "2026-07-10", "stations": "builtin:world", "threads": 1}
    family = {"inclinations_deg": [70, "sso"], "max_satellites": 60, "count": 4}
    iceye = {"elements": str(bench.data / ACTIVE_FILE), "satellites": "ICEYE*"}
    for stage, inputs, arguments in (
        ("trade", ground | {"targets": fires}, family),
        ("coverage", ground | iceye | {"region": "land", "grid_km": 100}, {}),
    ):
        alone, shared = (call(stage, inputs, arguments, workers=count) for count in (0, 2))
        agree(stage, alone["result"] == shared["result"], True, 0)
        figure = f"{shared['wall_s']:.1f} s, from {alone['wall_s']:.1f} s on one thread"
        figure += f"; the caller keeps {shared['cpu_s'] / alone['cpu_s']:.0%} of the CPU time"
        bench.row(f"Python: the large `{stage}` above, on two workers of one thread", figure)


def main() -> None:
    on_real_files = [access, siting, fleets, fleet_lps, fleet_runs]
    on_real_files += [alerts, detection, trade, system, python]
    others = (coverage, design, enhancements, plan, forces, report)
    groups = {group.__name__: group for group in (*on_real_files, *others)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("blastoff", help="the binary")
    parser.add_argument("--data", type=Path, default=HERE / "../../shared/data", help="real files")
    parser.add_argument("--only", choices=groups, action="append")
    parser.add_argument("--release", help="a binary of release ff2e74b, to compare `run` with")
    arguments = parser.parse_args()
    bench = Bench(arguments.blastoff, arguments.data.resolve(), arguments.release)
    print("| Benchmark | Result | Target |\n|---|---|---|")
    for name in arguments.only or groups:
        if groups[name] in on_real_files and not bench.data.is_dir():
            bench.row(name, "skipped: the reference data is absent; see docs/benchmarks.md")
            continue
        with tempfile.TemporaryDirectory() as scratch:
            groups[name](bench, Path(scratch))
    if bench.missed:
        raise SystemExit("Missed: " + "; ".join(bench.missed))


if __name__ == "__main__":
    main()
