"""The report's exports, read by Cesium and by GDAL."""

import json
import shutil
import subprocess

import blastoff
import geopandas
import pandas
import pytest

FLEET = "walker=6/3/1,altitude_km=600,inclination_deg=70,dynamics=j2"


@pytest.fixture
def study():
    study = blastoff.Study(orbits=FLEET, region="Fiji", grid_km=20, swath_km=1500, days=1)
    study.coverage()
    study.report().save("out")
    return study


def test_cesium_finds_the_satellites_and_contacts_where_the_tables_have_them(study, root, lacks):
    if not shutil.which("node") or not (root / "node_modules").exists():
        lacks("Cesium is not installed")
    states = study.propagate(step_s=10).to_pandas()
    windows = study.access().to_pandas().query("kind == 'station'")
    times = states.time.drop_duplicates().iloc[7::431]
    reader = ["node", root / "python/tests/read_czml.js", "out/playback.czml"]
    done = subprocess.run(reader + [time.isoformat() for time in times], capture_output=True)
    assert done.returncode == 0, done.stderr
    found = pandas.DataFrame(json.loads(done.stdout))
    found["time"] = pandas.to_datetime(found.time)

    satellites = found[found.id.str.startswith("satellite")].rename(columns={"name": "satellite"})
    both = satellites.merge(states, on=["satellite", "time"], suffixes=("", "_true"))
    assert len(both) == 6 * len(times)
    assert (both.latitude_deg - both.latitude_deg_true).abs().max() < 1e-3
    assert ((both.longitude_deg - both.longitude_deg_true + 180) % 360 - 180).abs().max() < 1e-3
    assert (both.height_m - 1000 * both.altitude_km).abs().max() < 100
    assert set(both.radius_m) == {750_000}

    links = found[found.id.str.startswith("contact")]
    in_view = {
        (time, f"{window.satellite} to {window.site}")
        for time in times
        for window in windows[(windows.start <= time) & (time <= windows.end)].itertuples()
    }
    assert len(in_view) > 10 and set(zip(links.time, links.name, strict=True)) == in_view
    assert set(links.ends) == {2}


def test_gdal_reads_each_cell_with_its_figures(study):
    cells = geopandas.read_file("out/coverage.geojson").set_index("target")
    table = study.coverage().to_pandas().set_index("target")
    assert list(cells.index) == list(table.index) and cells.is_valid.all()
    for column in ["looks", "alert_mean_min", "revisit_max_min", "alerted_within_share"]:
        assert list(cells[column]) == pytest.approx(list(table[column]), abs=1e-6)
    middles = geopandas.points_from_xy(table.longitude_deg, table.latitude_deg, crs=cells.crs)
    assert cells.geometry.values.contains(middles).all()
    # Fiji lies on both sides of the date line, and no cell may streak across the map.
    assert list(cells.to_crs(6933).area / 1e6) == pytest.approx([400] * len(cells), rel=1e-3)
