"""The report's pictures of the tool as it is made."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from drawings import SVG, Drawing, figure_names
from support import BARE, ZONAL, example, layer, solve_to_folder

COARSE = {"mesh.refine": 0.4}


def points_of(path):
    return np.array(path.get("d").strip("MZ").split(), float).reshape(-1, 2)


def test_the_maps_name_each_stack_and_its_thickness():
    example("zonal-coating")
    rake, flank = Drawing("coating-rake"), Drawing("coating-flank")
    assert {label[3:] for label in rake.labels if ": " in label} == {"TiC 6 + TiN 4 µm", "TiC 6 µm"}
    assert [label for label in flank.labels if ": " in label] == ["A: TiC 6 µm"]


def test_the_section_is_to_scale():
    result = solve_to_folder(ZONAL, COARSE | {"coating.1.thickness": 30})
    drawing = Drawing("edge")
    assert {"TiC", "TiN", "T15K6", "chip's contact", "wear land"} <= set(drawing.labels)
    contact, land, *areas = map(points_of, drawing.root.find(SVG + "g").iter(SVG + "path"))
    per_mm = np.ptp(land[:, 1]) / 0.15
    assert np.ptp(contact[:, 0]) / per_mm == approx(result["heat.contact_length"], 0.01)
    tops = [area[:, 1].min() / per_mm * 1000 for area in areas]
    assert np.diff(tops) == approx([4, 30], abs=0.1)


def test_a_bare_insert_has_a_section_and_no_map():
    solve_to_folder(BARE, COARSE | {"insert.tip.material": "PCBN"})
    assert "coating-rake" not in figure_names()
    assert "joint with T15K6" in Drawing("edge").labels


@pytest.mark.parametrize(
    "study, winner",
    [
        ({"variants": {str(h): {"coating.1.thickness": h} for h in (2, 12, 5)}}, "12"),
        ({"sweep": {"coating.1.thickness": [2, 12, 5]}}, "layer 1 thickness 12 µm"),
        (
            {"sweep": {"coating.1.thickness": [2, 12, 5]}, "time": {"duration": 0.05}},
            "layer 1 thickness 12 µm",
        ),
    ],
)
def test_a_study_shows_its_winner_in_detail(study, winner):
    solve_to_folder(BARE, COARSE | {"coating": [layer("TiAlN", 1)]} | study)
    assert Drawing("edge").title.endswith(": " + winner)
    assert "A: TiAlN 12 µm" in Drawing("coating-rake").labels
    assert "The first in the ranking" in Path("out/report.html").read_text()
