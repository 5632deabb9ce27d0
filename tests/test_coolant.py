"""Coolants: the measured fall under flood, the jets, and a film that the case gives."""

import math
import statistics

import pytest
from pytest import approx

import level
from support import BARE, LAWS, PLATE, check, numbers, solve, solve_example, variants, warns, write
from test_friction import JOB, coarse

MEAN, LENGTH, FORCE = "zones.rake_contact.mean", "heat.contact_length", "heat.cutting_force"
JET = {"cooling.preset": "high-pressure"}


def test_the_fall_under_flood():
    """The lubrication is fitted to these, so this only guards the fit."""
    read, found = zip(*level.falls(coarse, {"cooling.preset": "flood"}))
    assert statistics.fmean(read) == 44 == approx(statistics.fmean(found), abs=15)
    assert list(found) == sorted(found, reverse=True)


def test_the_example_ranks_the_coolants_and_says_what_is_untested():
    runs = {run["variant"]: run for run in solve_example("coolants")["runs"]}
    assert runs["dry"][MEAN] > runs["flood"][MEAN] and not warns(runs["flood"], "no measurement")
    for name in "high-pressure", "co2", "ln2":
        assert runs[name][MEAN] < runs["flood"][MEAN]
        assert runs[name][LENGTH] < runs["dry"][LENGTH] and runs[name][FORCE] < runs["dry"][FORCE]
        assert warns(runs[name], "no measurement has tested", name)
    assert -196 < runs["ln2"]["zones.insert.min"] < -78.5 < runs["co2"]["zones.insert.min"] < 20


def test_a_jets_film_is_martins():
    """A block that conducts very well has one temperature, and a quarter of the jet on its face."""
    reynolds = 998 * math.sqrt(2 * 30e5 / 998) * 1e-3 / 1e-3
    flow = 2 * reynolds**0.5 * (1 + 0.005 * reynolds**0.55) ** 0.5
    film = (1 - 1.1 / 7.5) / 7.5 * flow * 7**0.42 * 0.6 / 1e-3
    block = {
        "insert": {"code": "SNMN120400", "material": "block"},
        "materials.block.conductivity": 1e5,
        "cut": {"depth": 0.1, "approach_angle": 90, "contact_length": 0.1, "flank_wear": 0},
        "heat": {"model": "prescribed", "q1": 1e8},
        "cooling": {"air": 0, "seat": 0, "faces": {"rake": {"preset": "high-pressure"}}},
        "cooling.pressure": 30,
    }
    result = solve(write({}), block)
    beside_jet = 2000 * 12.7e-3**2 + 2e4 * 12.7e-3 * 1.5e-3 * math.sqrt(math.pi) / 2
    conductance = film * math.pi * 7.5e-3**2 / 4 + beside_jet
    assert result["zones.rake.mean"] - 20 == approx(1 / conductance, 0.1)


@pytest.mark.parametrize("mechanics", [{}, LAWS])
def test_only_a_jet_on_the_rake_face_shortens_the_contact_and_lowers_the_forces(mechanics):
    case = write(JOB)
    flood, flank, weak, strong, on_face = (
        check(case, mechanics | cooling)
        for cooling in [
            {"cooling.preset": "flood"},
            JET | {"cooling.aim": "flank"},
            JET | {"cooling.aim": "rake", "cooling.pressure": 20},
            JET | {"cooling.pressure": "2175.6 psi"},
            {"cooling.faces.rake": {"preset": "high-pressure", "pressure": 150}},
        ]
    )
    for name in LENGTH, FORCE, "heat.thrust_force":
        assert flood[name] == flank[name] > weak[name] > strong[name] == approx(on_face[name], 1e-4)


def test_a_film_is_all_that_a_coolant_then_does():
    film = {"cooling.film": 3000}
    plain, named = (coarse(write(JOB), film | own) for own in ({}, {"cooling.preset": "flood"}))
    assert numbers(plain) == numbers(named)
    assert check(BARE, film | {"cooling.preset": "flood"})["heat.mechanics"] == "laws"
    cold = film | {"cooling.temperature": -196}
    liquid, stated = (solve(PLATE, own) for own in (film | {"cooling.preset": "ln2"}, cold))
    assert numbers(liquid["zones"]) == numbers(stated["zones"])


def test_the_laws_are_for_dry_cuts():
    wet = check(BARE, {"cooling.faces.flank.preset": "flood"})
    assert wet["heat.mechanics"] == "predicted" and warns(wet, "the laws were measured dry")
    dry, flood = variants(BARE, {"dry": {}, "flood": {"cooling.preset": "flood"}}).values()
    assert dry["heat.mechanics"] == "predicted" and flood["change.zones.insert.max"] < 0
    assert warns(check(BARE, JET | LAWS), "overstate the peak")


@pytest.mark.parametrize(
    "settings, words",
    [
        ({"cooling.pressure": 80}, "cooling.pressure is not used"),
        ({"cooling.preset": "flood", "cooling.aim": "rake"}, "cooling.aim is not used"),
        ({"cooling.faces.rake.pressure": 80}, "cooling.faces.rake.pressure is not used"),
        ({"cooling.faces.seat.preset": "ln2"}, "a jet strikes only"),
    ],
)
def test_an_idle_key_of_a_jet_is_named(settings, words):
    assert warns(check(BARE, settings), words)
    assert not warns(check(BARE, JET | {"cooling.pressure": 80, "cooling.aim": "rake"}), "not used")
