"""Exceptions, warnings, and what a notebook shows."""

import base64
import pickle
import re
import warnings
from xml.etree import ElementTree

import blastoff
import pytest


@pytest.mark.parametrize(
    ("inputs", "kind", "said"),
    [
        ({"elements": "none.tle"}, OSError, r"^/\S+/none.tle: No such file"),
        ({"targets": {"lat": [1, 200], "lon": [2, 3]}}, ValueError, r"^targets \(as CSV\), line 3"),
        ({"targets": {"lat": [1], "lon": [2, 3]}}, ValueError, "cannot be read as a table"),
        ({"targets": {"lat": [], "lon": []}}, ValueError, "targets"),
        ({"targets": 5}, ValueError, "neither a path nor a table"),
        ({"targets": []}, ValueError, "empty"),
        ({"target": "a.csv"}, ValueError, 'nearest is "targets"'),
        ({"count": 2}, ValueError, r"belongs to site\(\)"),
        ({"site": {"cont": 2}}, ValueError, 'nearest is "count"'),
        ({"orbit": "altitude_km=600"}, ValueError, "it is called orbits"),
        ({"orbits": "altitude_km=nan"}, ValueError, "altitude_km"),
        ({"orbits": "altitude_km=600,inclination_deg=nan"}, ValueError, "inclination_deg"),
        ({"days": float("nan")}, ValueError, "days cannot be nan"),
        ({"days": "long"}, ValueError, "days: .* expected a number"),
        ({"draws": -1}, ValueError, "draws: .* expected a whole number"),
        ({"region": "Califonia"}, ValueError, "California"),
        ({"region": "Spain", "regions": "Peru"}, ValueError, "twice"),
        ({"threads": 0}, ValueError, "threads"),
        ({"format": "csv"}, ValueError, "out folder"),
    ],
)
def test_bad_input_is_refused_with_its_cause(inputs, kind, said):
    with pytest.raises(kind, match=said) as caught:
        blastoff.Study(**inputs)
    assert isinstance(caught.value, blastoff.BlastoffError) and "<memory" not in str(caught.value)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_hint_names_the_argument_that_works():
    study, asked = blastoff.Study(), {"size": 1, "inclination_deg": 80, "collect_days": 1}
    with pytest.raises(blastoff.InfeasibleError, match="--deadline is deadline_hours") as caught:
        study.plan(deadline_hours=1, **asked)
    hours = float(re.search(r"a deadline of ([\d.]+) hours works", str(caught.value))[1])
    assert study.plan(deadline_hours=hours, **asked).ok


def test_a_warning_points_at_the_call_and_one_about_inputs_comes_once(fires):
    with pytest.warns(blastoff.BlastoffWarning, match="elevation_thing"):
        study = blastoff.Study(targets=fires.assign(elevation_thing=[1, 2, 3]), days=1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        study.site(horizon_hours=3)
    assert [(one.filename, "--horizon-hours" in str(one.message)) for one in caught] == [
        (__file__, True)
    ]


def test_a_missed_target_is_a_result_with_a_warning(fires):
    with pytest.warns(blastoff.BlastoffWarning, match="not ok"):
        trade = blastoff.Study(targets=fires, days=1).trade(max_satellites=2)
    assert not trade.ok and not trade.meets_target and trade.best.satellites == 2
    with pytest.raises(AttributeError, match="the keys are .*frontier"):
        _ = trade.fronteir
    with pytest.raises(blastoff.InputError, match="trade-coverage"):
        trade.to_arrow("access")


def test_a_notebook_gets_tables_and_figures_in_which_names_stay_text(fires):
    hostile = "<script>alert(1)</script>\x1b[2J"
    stations = {"name": [hostile], "lat": [65.0], "lon": [-147.0]}
    study = blastoff.Study(targets=fires, stations=stations, days=1)
    for result in (study.access(), study.coverage(), study.site()):
        html = result._repr_html_()
        assert "<table>" in html and "<script" not in html and "\x1b" not in repr(result)
        figures = re.findall(r"base64,([^\"]+)", html)
        assert figures
        for figure in figures:
            svg = ElementTree.fromstring(base64.b64decode(figure))
            assert not any("script" in element.tag for element in svg.iter())
    assert "&lt;script&gt;" in html and "Which ground stations?" in html
    assert "How soon" not in html
    assert "<script" not in study.report()._repr_html_()
