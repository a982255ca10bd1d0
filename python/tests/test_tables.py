"""Tables in, in every form that an analyst has them."""

import decimal
import pathlib
import random
import warnings

import blastoff
import geopandas
import pandas
import polars
import pyarrow
import pytest


def windows(**inputs):
    return blastoff.Study(days=1, **inputs).access().to_arrow()


class Shapes:
    """As a GeoDataFrame gives itself."""

    def __init__(self, frame):
        self.frame = frame

    @property
    def __geo_interface__(self):
        point = lambda row: {"type": "Point", "coordinates": (row[2], row[1])}  # noqa: E731
        features = [
            {"type": "Feature", "properties": {"name": row[0]}, "geometry": point(row)}
            for row in self.frame.itertuples(index=False)
        ]
        return {"type": "FeatureCollection", "features": features}


FORMS = {
    "pandas": lambda frame: frame,
    "polars": polars.from_pandas,
    "arrow": pyarrow.table,
    "columns": lambda frame: frame.to_dict("list"),
    "rows": lambda frame: frame.to_dict("records"),
    "shapes": Shapes,
    "two tables": lambda frame: [frame[:1], polars.from_pandas(frame[1:])],
    "names as the index": lambda frame: frame.set_index("name"),
    "names as an index that has none": lambda frame: frame.set_index("name").rename_axis(None),
    "an index that means nothing": lambda frame: frame.set_axis([7, 3, 5]),
    "categories": lambda frame: frame.astype({"name": "category"}),
    "polars categories": lambda frame: polars.from_pandas(frame).cast({"name": polars.Categorical}),
    "nullable": lambda frame: frame.convert_dtypes(),
    "decimals": lambda frame: frame.assign(
        latitude_deg=[decimal.Decimal(str(x)) for x in frame.latitude_deg]
    ),
    "unused columns of any type": lambda frame: frame.assign(
        mixed=[1, "two", None],
        lists=[[1], [], [2, 3]],
        raw=[b"\xff", b"", b"\x00"],
        things=[object()] * 3,
        lasted=pandas.to_timedelta([1, 2, 3], unit="h"),
        nothing=None,
        spans=pandas.interval_range(0, 3),
        months=pandas.period_range("2020-01", periods=3, freq="M"),
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_table_gives_the_windows_of_its_file(form, fires):
    fires.to_csv("fires.csv", index=False)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert windows(targets=FORMS[form](fires)).equals(windows(targets="fires.csv"))


def test_numbers_and_names_cross_unchanged():
    draw = random.Random(16)
    names = ['a "b", c', "=1+1", "Peñíscola 火", "<b>", "007", "$x$"]
    places = {
        "name": names,
        "lat": [draw.uniform(-80, 80) for _ in names],
        "lon": [draw.uniform(-180, 180) for _ in names],
    }
    table = blastoff.Study(targets=places, days=1).coverage().to_polars()
    assert table["target"].to_list() == names
    assert table["latitude_deg"].to_list() == pytest.approx(places["lat"], abs=1e-12)


def test_a_storms_times_keep_their_zone():
    times = pandas.date_range("2016-07-01", periods=5, freq="6h", tz="UTC")
    track = pandas.DataFrame({"storm": "A", "lat": [20, 21, 22, 23, 24], "lon": -70})
    in_utc = blastoff.Study(targets=track.assign(time=times), days=2)
    in_tokyo = blastoff.Study(targets=track.assign(time=times.tz_convert("Asia/Tokyo")), days=2)
    assert "1 storm" in repr(in_utc) and "1 storm" in repr(
        blastoff.Study(targets=track.set_axis(times))
    )
    assert in_tokyo.access().to_arrow().equals(in_utc.access().to_arrow())


def test_results_go_back_in_as_tables(fires):
    study = blastoff.Study(targets=fires, days=1)
    states = study.propagate(step_s=30)
    for form in (states, states.to_pandas(), states.to_polars()):
        flown = blastoff.Study(ephemerides=form, targets=fires, days=1)
        assert flown.validate(against=study.access().to_pandas(), tolerance=0.01).ok
    with pytest.warns(blastoff.BlastoffWarning, match="not ok"):
        assert not study.validate(against=study.access(target_elevation_deg=5)).ok


def test_a_catalogue_number_may_be_a_number(root):
    study = blastoff.Study(
        elements=[root / "examples/nominal.tle", "builtin:reference"], satellites=99001
    )
    assert "satellite IMAGER (NOMINAL)," in repr(study)


def test_stations_and_regions_may_be_tables():
    square = {"type": "Polygon", "coordinates": [[[0, 40], [5, 40], [5, 45], [0, 45], [0, 40]]]}
    stations = {"name": ["Near", "Far"], "lat": [43, -43], "lon": [2, 2]}
    study = blastoff.Study(region=square, grid_km=200, stations=stations, days=1)
    assert study.site(objective="alert", count=1).stations == ["Near"]


def test_a_zipped_shapefile_is_kept_whole_in_memory(shared):
    path = shared("data/field/inpe-shp.zip")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        in_memory, on_disk = (blastoff.Study(targets=path, out=out) for out in (None, "out"))
    assert repr(in_memory) == repr(on_disk)


def test_a_storms_track_can_be_a_table():
    track = {
        "id": ["A", "A"],
        "time": ["2020-09-01", "2020-09-07"],
        "lat": [15, 22],
        "lon": [-50, -68],
    }
    plan = blastoff.Study().plan(track=track, size=1, inclination_deg=60)
    assert plan.storm == "A" and plan.at.startswith("2020-09-01")
    assert all(one.miss_km < 2 for one in plan.satellites[0].overflights)


@pytest.mark.parametrize("system", [3857, 3035, 4807, 4230])
def test_a_geodataframe_is_read_in_its_own_system(system):
    points = geopandas.points_from_xy([2.35, -8.24], [48.85, 39.95])
    frame = geopandas.GeoDataFrame({"name": ["Paris", "Cork"]}, geometry=points, crs=4326)
    found = blastoff.Study(days=1, targets=frame.to_crs(system)).coverage().to_arrow()
    assert found["latitude_deg"].to_pylist() == pytest.approx([48.85, 39.95], abs=1e-5)
    assert found["longitude_deg"].to_pylist() == pytest.approx([2.35, -8.24], abs=1e-5)


def test_several_files_of_detections_are_checked_together():
    folder = pathlib.Path(__file__).parents[2] / "tests/data/faults/second"
    files = [folder / "firms-archive.csv", pandas.read_csv(folder / "firms-nrt.csv")]
    assert blastoff.Study(elements=folder / "viirs.tle").validate(detections=files).matched == 5
