"""Each method gives what its command gives."""

import datetime
import http.server
import inspect
import os
import pickle
import re
import subprocess
import sys
import threading
import typing
from pathlib import Path

import blastoff
import numpy
import oem
import pandas
import pytest
from blastoff import _native, _settings

SMALL = {"design": {"grid_step_deg": 90, "samples": [27, 2, 54]}}
SMALL_FILE = "[design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n"
TRADE = {"field_of_view_deg": 110, "share": 0.1, "max_satellites": 4, "survive": "satellite"}
TRADE_FLAGS = "--field-of-view-deg 110 --share 0.1 --max-satellites 4 --survive satellite"


def test_the_parks_fires_from_a_data_frame_give_the_reference_value(shared):
    study = blastoff.Study(targets=pandas.read_csv(shared("data/fires/nps_395.csv")))
    answer = study.site(count=2, buffer=500)
    assert answer.objective == pytest.approx(4598.013, abs=5e-4)
    assert (answer.stations, answer.gap) == (["Poker Flat", "Arecibo"], 0)


@pytest.mark.parametrize(
    ("stage", "arguments", "flags"),
    [
        ("propagate", {"step_s": 600}, "--step 600"),
        ("access", {"target_elevation_deg": 30}, "--target-elevation 30"),
        ("segment", {"phases": numpy.int64(2)}, "--phases 2"),
        ("coverage", {"network": "Eglin", "within_min": 300}, "--network Eglin --within 300"),
        (
            "coverage",
            {"cloud": numpy.float32(0.5), "sensor": "modis", "starts": "afternoon", "seed": 3},
            "--cloud 0.5 --sensor modis --starts afternoon --seed 3",
        ),
        (
            "system",
            {"scenarios": 3, "inclination_deg": 88, "passes": 1, "max_miss_km": 100},
            "--scenarios 3 --inclination 88 --passes 1 --max-miss 100",
        ),
        ("site", {"count": 1, "objective": "timely"}, "--count 1 --objective timely"),
        ("site", {"objective": "alert", "forbid": ("Eglin",)}, "--objective alert --forbid Eglin"),
        (
            "trade",
            {"swath_km": 2000, "within_min": 400, "max_satellites": 4, "inclinations_deg": "sso"},
            "--swath-km 2000 --within 400 --max-satellites 4 --inclinations sso",
        ),
        (
            "trade",
            TRADE | {"node_times": [datetime.time(6), "13:30"], "sensors": (1, 4), "cloud": 0.1},
            f"{TRADE_FLAGS} --node-times 06:00,13:30 --sensors 1,4 --cloud 0.1",
        ),
        ("design", {"planes_deg": numpy.array([0, 120])}, "--planes 0,120"),
        (
            "plan",
            {"fire": (-33.9, 151.2), "collect_days": 2, "at": datetime.datetime(2016, 7, 2, 3)},
            "--fire -33.9,151.2 --collect-days 2 --at 2016-07-02T03:00Z",
        ),
        ("compare", {"ranges_km": 750}, "--ranges 750"),
        ("validate", {}, ""),
    ],
)
def test_a_method_gives_its_commands_answer_and_tables(stage, arguments, flags, fires, command):
    result = getattr(blastoff.Study(targets=fires, days=2, **SMALL), stage)(**arguments)
    assert os.listdir() == []

    fires.to_csv("fires.csv", index=False)
    Path("small.toml").write_text(SMALL_FILE)
    expected = command(f"{stage} --config small.toml --targets fires.csv --days 2 {flags}")
    assert result.to_dict() == expected and result.ok
    for key, value in expected.items():
        assert getattr(result, key) == value == result[key]
    assert bool(result.table_names) == (stage not in ("design", "compare", "validate"))
    for name in result.table_names:
        assert result.to_pandas(name).equals(pandas.read_parquet(f"out/{name}.parquet"))


def test_a_hindcast_takes_data_frames_for_its_fires_its_record_and_its_cloud(fires, command):
    fires = fires.assign(discovered=pandas.Timestamp("2016-07-02T20:00Z"), acres=[50, 500, 5000])
    record = fires[:2].assign(acq_date="2016-07-03", acq_time=930, satellite="polar-600")
    tables = {"targets": fires, "detections": record, "cloud": fires.iloc[:, 1:3].assign(JJA=30)}
    study = blastoff.Study(swath_km=3000, least_power_mw=2, detection_model={"rise_hours": 5})
    with pytest.warns(blastoff.BlastoffWarning, match="no fire instrument is known"):
        result = study.hindcast(fit=True, **tables)
    assert result.real.within_48h == pytest.approx(2 / 3) and len(result.to_pandas()) == 3
    assert "really detected" in result._repr_html_()

    for name, table in tables.items():
        table.to_csv(f"{name}.csv", index=False)
    Path("model.toml").write_text("[inputs.detection_model]\nrise_hours = 5\n")
    flags = " ".join(f"--{name} {name}.csv" for name in tables)
    flags += " --config model.toml --swath-km 3000 --least-power-mw 2 --fit"
    assert result.to_dict() == command(f"hindcast {flags}")


def test_a_whole_run_opens_no_file_for_writing(tmp_path):
    # With no room for a byte, any write to any file fails, whoever makes it and wherever.
    program = f"""
import resource, blastoff
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
study = blastoff.Study(targets={{"lat": [44.6], "lon": [-110.5]}}, days=2, **{SMALL})
result = study.run(counts=1, constellation={{"collect_days": 2}})
print(result.ok, result.site.gap, len(result.to_arrow("access")), "<img" in result._repr_html_())
"""
    done = subprocess.run([sys.executable, "-B", "-c", program], capture_output=True, text=True)
    assert re.fullmatch(r"True 0.0 \d{3} True\n", done.stdout), done.stderr
    assert os.listdir(tmp_path) == []


def test_a_calls_own_inputs_change_neither_the_study_nor_earlier_results(fires):
    study = blastoff.Study(targets=fires, days=2)
    before = study.access()
    assert study.access(days=1).windows < before.windows == len(before.to_arrow())
    assert study.validate().ok and study.access().windows == before.windows


def test_an_output_folder_is_shared_with_the_command(fires, command):
    answer = blastoff.Study(targets=fires, days=2, out="work", format="csv").site()
    assert Path("work/schedule.csv").exists()
    stored = Path("work/site.json").stat().st_mtime_ns
    assert command("site --out work") == answer.to_dict()
    assert blastoff.Study(out="work").site().to_dict() == answer.to_dict()
    assert Path("work/site.json").stat().st_mtime_ns == stored
    assert "395 synthetic fires" in repr(blastoff.Study(out="work", fresh=True))
    assert blastoff.Study().site(tables="work").objective == answer.objective


def test_a_study_file_lies_under_the_arguments(fires):
    Path("study").mkdir()
    fires.to_csv("study/fires.csv", index=False)
    Path("study/s.toml").write_text("[inputs]\ntargets=['fires.csv']\ndays=3\n[site]\ncount=1\n")
    study = blastoff.Study("study/s.toml", days=2, site={"objective": "timely"})
    assert "3 fires, 25 stations, 2 days" in repr(study)
    assert [len(study.site(count=count).stations) for count in (None, 2)] == [1, 2]


def test_a_pickled_study_and_its_results_need_none_of_their_files(fires, root):
    Path("sat.tle").write_bytes((root / "examples/nominal.tle").read_bytes())
    study = blastoff.Study(elements=Path("sat.tle"), targets=fires, days=2)
    answer = study.site()
    Path("both.pickle").write_bytes(pickle.dumps((study, answer)))
    Path("sat.tle").unlink()
    program = """
import pickle
study, answer = pickle.load(open("both.pickle", "rb"))
assert study.report().decisions[0].question == "Which ground stations?"
assert "<img" in answer._repr_html_()
print(answer.objective, len(answer.to_arrow()), study.access(days=1).windows)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    expected = [answer.objective, len(answer.to_arrow()), study.access(days=1).windows]
    assert done.stdout.split() == list(map(str, expected)), done.stderr


def test_saving_overwrites_nothing_unless_told(fires):
    study = blastoff.Study(targets=fires, days=1)
    study.access().save("kept")
    before = Path("kept/access.parquet").read_bytes()
    with pytest.raises(blastoff.FileError, match="already exists"):
        study.access(days=2).save("kept")
    assert Path("kept/access.parquet").read_bytes() == before
    study.access(days=2).save("kept", overwrite=True)
    assert Path("kept/access.parquet").read_bytes() != before
    assert "kept/figures/map.svg" in study.report().save("kept")


@pytest.mark.filterwarnings("ignore::erfa.ErfaWarning")
def test_another_library_reads_a_plans_oem():
    plan = blastoff.Study(**SMALL).plan(size=1, inclination_deg=80, collect_days=1)
    plan.save("plan")
    message = oem.OrbitEphemerisMessage.open("plan/plan-1.oem")
    assert message.version == "1.0" and len(message.segments) == len(plan.to_arrow()) + 1
    last = plan.to_pandas("plan-ephemeris").iloc[-1]
    radius_km = numpy.linalg.norm([last.x_km, last.y_km, last.z_km])
    assert numpy.linalg.norm(message.states[-1].position) == pytest.approx(radius_km, abs=1e-3)


def test_elements_are_downloaded_only_into_a_file_that_is_named(root):
    sets = (root / "examples/nominal.tle").read_bytes()

    class Catalogue(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(sets)

    with http.server.HTTPServer(("127.0.0.1", 0), Catalogue) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        asked = {"group": "nominal", "url": f"http://127.0.0.1:{server.server_port}/gp.php"}
        with pytest.raises(blastoff.InputError, match="output"):
            blastoff.Study().update_elements(**asked)
        with pytest.warns(blastoff.BlastoffWarning, match="six-digit"):
            result = blastoff.Study().update_elements(output=Path("new.tle"), **asked)
        server.shutdown()
    assert result.updated and blastoff.Study(elements="new.tle", days=1).access().windows > 0


@pytest.mark.parametrize("stage", ["coverage", "site", "trade", "design", "plan", "system", "run"])
def test_every_setting_has_a_type_and_is_in_the_docstring(stage):
    typed = set(typing.get_type_hints(getattr(_settings, stage.title())))
    sections = set(_settings.Sections.__annotations__) - set(_settings.Inputs.__annotations__)
    keys = [key for key, *_ in _native.keywords(stage)]
    assert typed - sections - {"region"} == set(keys)
    documented = getattr(blastoff.Study, stage).__doc__ + blastoff.Study.__init__.__doc__
    assert all(f"    {key}: " in documented for key in keys)


def test_the_installed_command_has_the_usual_exit_statuses(script):
    def run(*arguments):
        return subprocess.run([script, *arguments], capture_output=True, text=True)

    assert run("--version").stdout == f"blastoff {blastoff.__version__}\n"
    assert run("access", "--elements", "none.tle").returncode == 2
    assert run("plan", "--inclination", "20").returncode == 1


def test_the_released_names_are_still_there():
    exported = "BlastoffError BlastoffWarning FileError InfeasibleError InputError Interrupted"
    for name in [*exported.split(), "Record", "Result", "SolverError", "Study", "__version__"]:
        assert name in blastoff.__all__
    arguments = {
        "__init__": "config out fresh format threads progress",
        "coverage": "executor parts",
        "trade": "executor parts",
        "site": "tables mps",
        "validate": "against detections site tolerance",
        "run": "sweep_tables",
    }
    plain = "propagate access segment design plan compare report update_elements"
    for method, names in (dict.fromkeys(plain.split(), "") | arguments).items():
        taken = inspect.signature(getattr(blastoff.Study, method)).parameters
        assert {*names.split(), "settings"} <= taken.keys()
    of_results = "ok notes table_names to_dict to_arrow to_pandas to_polars save"
    for name in of_results.split():
        assert hasattr(blastoff.Result, name)


def test_a_choice_with_bookings_gives_its_contacts(fires):
    answer = blastoff.Study(targets=fires, days=1).site(min_booking_s=180, price_per_contact=25)
    contacts = answer.to_pandas()
    assert (contacts.end - contacts.start).min() >= pandas.Timedelta(seconds=180)
    assert 25 * len(contacts) / len(fires) == pytest.approx(answer.expected_contact_price)
