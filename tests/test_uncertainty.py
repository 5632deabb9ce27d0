"""[uncertainty]: bands against closed forms and against whole solves; verdicts; calibrations."""

import math
import statistics
from pathlib import Path

import h5py
import numpy as np
import pytest
from pytest import approx
from scipy.stats import qmc

import bands
import insert_fem
from random_cases import toml
from support import (
    BARE,
    LAWS,
    PLATE,
    PREDICTED,
    PROGRAM,
    VALIDATION,
    ZONAL,
    example,
    layer,
    numbers,
    refusal,
    release_1_1,
    run,
    solve,
    solve_to_folder,
    table,
    variants,
    warns,
)

Z = statistics.NormalDist().inv_cdf(0.95)
COARSE, BANDS = {"mesh.refine": 0.5}, {"mesh.refine": 0.5, "uncertainty": {}}
PEAK, PROBE = "zones.insert.max", "probes.pyrometer.temperature"
# Every figure is its own, and its ambient is 0, so each temperature is in proportion to the flux.
LINEAR = COARSE | {"materials.T15K6.conductivity": 30, "heat.q1": 2e7}
ALONE = {"library": False, "model_error": False}


def ends(result, name, part=""):
    band = result[f"uncertainty.{name}{part}"]
    return band["low"], band["high"]


def width(result, name, part=""):
    return np.ptp(ends(result, name, part))


@pytest.mark.parametrize(
    "doubt, low, high",
    [
        ({"sd": 2e6}, 1 - 0.1 * Z, 1 + 0.1 * Z),
        ("10%", 1 - 0.1 * Z, 1 + 0.1 * Z),
        ({"sd": "10%"}, 1 - 0.1 * Z, 1 + 0.1 * Z),
        ({"sd": "8 MW/m2"}, 1 - 0.4 * Z, 1 + 0.4 * Z),
        ({"factor": 1.5}, 1 / 1.5, 1.5),
        ([1e7, 4e7], 0.575, 1.925),
        ({"from": 2e7, "to": 3e7}, 1.025, 1.475),
        ({"max": 3e7, "min": 1e7}, 0.55, 1.45),
    ],
)
def test_a_linear_case_has_the_band_of_its_flux(doubt, low, high):
    result = solve(PLATE, LINEAR | {"uncertainty": {"heat.q1": doubt}})
    for name in PEAK, "zones.seat.mean", "zones.layer_2.min":
        assert ends(result, name) == approx((low * result[name], high * result[name]), 1e-3)
    assert result["uncertainty.drivers"] == ["heat.q1"] and result["uncertainty.model_share"] == 0


def test_independent_causes_add_as_their_variances():
    doubts = {"heat.q1": {"sd": 6e5}, "cooling.ambient": {"sd": "36 F"}, "samples": 40000}
    result = solve(PLATE, LINEAR | {"uncertainty": doubts})
    flux = 0.03 * result[PEAK]
    spread = Z * math.hypot(flux, 20)
    assert ends(result, PEAK) == approx((result[PEAK] - spread, result[PEAK] + spread), abs=1.5)
    share = result["uncertainty.shares"]["heat.q1"]
    assert share == approx(flux**2 / (flux**2 + 400), abs=0.005)


def test_factors_multiply():
    """On a seat that is held, a bare plate's rise is the flux over the conductivity."""
    doubts = {"heat.q1": {"factor": 1.3}, "materials.T15K6.conductivity": {"factor": 1.6}}
    settings = {"coating": [], "cooling.seat": 1e10, "uncertainty": doubts | {"samples": 40000}}
    result = solve(PLATE, LINEAR | settings)
    factor = math.exp(math.hypot(math.log(1.3), math.log(1.6)))
    assert ends(result, PEAK) == approx((result[PEAK] / factor, result[PEAK] * factor), 0.01)
    assert result["uncertainty.drivers"] == list(doubts)[::-1]


def test_a_library_figure_has_the_range_that_is_listed_for_it():
    assert "within -14% and +14%" in run("materials", "VK8").stdout
    settings = {"coating": [], "cooling.seat": 1e10, "insert.material": "VK8"}
    result = solve(PLATE, BANDS | settings)
    assert ends(result, PEAK) == approx((result[PEAK] / 1.14, result[PEAK] / 0.86), 1e-3)
    assert result["uncertainty.bases"] == ["read"]
    pinned = {"uncertainty": {"materials.VK8.conductivity": {"sd": 0}}}
    assert width(solve(PLATE, BANDS | settings | pinned), PEAK) == 0


# With the library's present steel, the substrate's mean misses the aim; the manual says so.
@pytest.mark.parametrize("mechanics", [LAWS, PREDICTED | release_1_1("steel-45")])
def test_the_band_is_that_of_whole_solves(mechanics):
    """Five wide ranges at once, against whole solves at the points of a Sobol sequence."""
    ranges = {
        "cut.speed": [140, 220],
        "cut.feed": [0.16, 0.26],
        "cut.flank_wear": [0.08, 0.25],
        "cut.rake_angle": [8, 18],
        "cut.force_factor": [0.85, 1.15],
    }
    result = solve(ZONAL, mechanics | {"uncertainty": ALONE | ranges | {"samples": 100000}})
    points = qmc.scale(qmc.Sobol(len(ranges), seed=1).random(512), *zip(*ranges.values()))
    cuts = [toml(dict(zip(ranges, map(float, point)))) for point in points]
    lines = "".join(f"r{number} = {cut}\n" for number, cut in enumerate(cuts))
    Path("whole.toml").write_text(f"{ZONAL.read_text()}[variants]\n{lines}")
    run("whole.toml", "-o", "out", settings=COARSE | mechanics | {"output.report": False})
    for name in PEAK, PROBE, "zones.substrate.mean", "heat.cutting_force", "heat.thrust_force":
        whole = np.percentile([float(row[name]) for row in table("out/runs.csv")], [5, 95])
        print(f"{name}: {np.abs(ends(result, name) - whole).max() / np.ptp(whole):.1%}")
        # The thrust misses the aim of 5%, and is held to the figure in the manual.
        share = 0.06 if name == "heat.thrust_force" else 0.05
        assert ends(result, name) == approx(tuple(whole), abs=share * np.ptp(whole))


@pytest.mark.parametrize("mechanics", [LAWS, PREDICTED])
def test_an_empty_table_gives_bands_and_changes_no_number(mechanics):
    plain, result = solve(BARE, COARSE | mechanics), solve_to_folder(BARE, BANDS | mechanics)
    assert numbers(plain).items() <= numbers(result).items()
    for name in PEAK, PROBE, "zones.substrate.mean", "heat.cutting_force", "heat.thrust_force":
        low, high = ends(result, name)
        assert low < result[name] < high
        parts = [width(result, name, part) for part in (".inputs", ".model")]
        assert high - low == approx(math.hypot(*parts), 0.08) and min(parts) > 0
    shares = [result["uncertainty.shares"][name] for name in result["uncertainty.drivers"]]
    assert shares == sorted(shares, reverse=True)
    assert sum(shares) + result["uncertainty.model_share"] == approx(1, abs=0.01)
    with h5py.File("out/result.hdf") as file:
        assert file["uncertainty/zones/insert/max/low"].attrs["units"] == "C"
        assert file["uncertainty/heat/thrust_force/model/high"].attrs["units"] == "N"


def test_what_is_assumed_widens_a_band_until_it_is_given():
    cut = {"workpiece": "4140", "speed": 150, "feed": 0.2, "depth": 1, "rake_angle": 6}
    case = Path("own.toml")
    case.write_text('insert.code = "CNMG120408"\nholder.code = "PCLNR2525M12"\n')
    settings = BANDS | {"cut": cut, "cooling.preset": "flood", "mesh.refine": 0.4}
    given = {"cut.flank_wear": 0.15, "holder.insert_joint": 1e4, "insert.edge_radius": 25}
    given |= {"cooling.film": 2000, "cut.hardness": 290}
    drivers = []
    for focus in "zones.substrate.mean", "zones.rake_contact.mean", "heat.thrust_force":
        drivers += solve_to_folder(case, settings | {"uncertainty.focus": focus})[
            "uncertainty.drivers"
        ]
    assert set(given) - {"cooling.film"} | {"cooling.preset"} <= set(drivers)
    Path("out/case.toml").rename("resolved.toml")
    assert numbers(solve("resolved.toml")) == numbers(
        solve(case, settings | {"uncertainty.focus": focus})
    )
    known = solve(case, settings | given | {"uncertainty.focus": "zones.substrate.mean"})
    assert not (set(given) | {"cooling.preset"}) & set(known["uncertainty.drivers"])


def test_measured_forces_have_no_band_and_settle_the_strength():
    settings = BANDS | PREDICTED | {"cut.flank_wear": 0.15, "insert.edge_radius": 25}
    free = solve(BARE, settings)
    forces = {f"cut.{name}": free["heat"][name] for name in ("cutting_force", "thrust_force")}
    held = solve(BARE, settings | forces)
    assert width(held, "heat.cutting_force") < 0.001 * width(free, "heat.cutting_force")
    strength = "materials.steel-45.strength_factor"
    assert strength in free["uncertainty.drivers"] and strength not in held["uncertainty.drivers"]


@pytest.mark.smoke
def test_a_seed_gives_the_same_bands_on_any_ranks_and_from_python():
    first, shared = solve(ZONAL, BANDS), solve(ZONAL, BANDS, ranks=2)
    assert numbers(shared["uncertainty"]) == approx(numbers(first["uncertainty"]), 1e-5)
    with insert_fem.Solver(PROGRAM) as fem:
        assert fem.run(ZONAL, BANDS)[f"uncertainty.{PEAK}.low"] == approx(ends(first, PEAK)[0])
    other = ends(solve(ZONAL, BANDS | {"uncertainty.seed": 2}), PEAK)
    assert other != ends(first, PEAK) and other == approx(ends(first, PEAK), 0.02)


def test_time_contours_and_error_control_have_bands():
    doubt = {"mesh.refine": 0.35, "uncertainty": ALONE | {"cut.force_factor": {"factor": 1.2}}}
    arc = {"shape": "convex", "radius": 30, "from": 0, "to": 0.4, "stations": 2}
    for name, mode in [
        ("time.highest_peak", {"time": {"duration": 0.01, "frames": 1, "tolerance": 0.02}}),
        (PEAK, {"contour": arc}),
        (PEAK, {"mesh.tolerance": 0.05, "stress": {}, "wear": {}}),
    ]:
        result = solve(BARE, doubt | mode)
        low, high = ends(result, name)
        assert 1.1 < high / result[name] < 1.3 and 1.1 < result[name] / low < 1.3


def test_a_search_can_hold_the_top_of_a_band():
    top = f"uncertainty.{PEAK}.high"
    search = {"vary": {"cut.speed": [80, 250]}, "limits": {top: {"max": 1000}}}
    doubt = ALONE | {"cut.feed": {"sd": 0.02}}
    best = solve(BARE, {"mesh.refine": 0.35, "uncertainty": doubt, "optimize": search})
    assert best[top] == approx(1000, abs=0.5) and best[PEAK] < 980


def test_a_verdict_on_a_linear_case():
    """The flux is shared, so it cannot change the order; each own layer can."""
    tools = {
        "one": {},
        "twin": {},
        "less": {"heat.q1": 1.8e7},
        "unsure": {"heat.q1": 1.9e7, "uncertainty": {"cooling.ambient": {"sd": 30}}},
    }
    rows = variants(PLATE, tools, LINEAR | {"uncertainty": {"heat.q1": {"sd": "2%"}}})
    peak, less = rows["one"][PEAK], rows["less"]["verdict"]
    assert "verdict" not in rows["one"] and less[f"{PEAK}.change"] == approx(-0.1 * peak)
    assert (less[f"{PEAK}.low"], less[f"{PEAK}.high"]) == approx(
        (-0.1 * peak * (1 + 0.02 * Z), -0.1 * peak * (1 - 0.02 * Z)), 1e-3
    )
    assert less[f"{PEAK}.chance"] == 1 and less["sentence"].startswith("less runs cooler than one")
    chance = statistics.NormalDist().cdf(0.05 * peak / 30)
    assert rows["unsure"][f"verdict.{PEAK}.chance"] == approx(chance, abs=0.01)
    twin = rows["twin"]["verdict"]
    assert twin[f"{PEAK}.chance"] == 0.5 and not twin["distinct"]
    assert twin["sentence"].startswith("twin and one cannot be told apart")


@pytest.mark.parametrize("mechanics", [LAWS, PREDICTED])
def test_conduction_is_what_a_coating_does_at_the_baselines_friction(mechanics):
    """A material of the user's has the friction of bare carbide, by either kind of mechanics."""
    tools = {
        "bare": {},
        "TiN": {"coating": [layer("TiN", 8)]},
        "neutral": {"coating": [layer("neutral", 8)]},
    }
    rows = variants(BARE, tools, BANDS | mechanics | {"materials.neutral.conductivity": 29})
    coated, neutral = (rows[name]["verdict.zones.substrate.max"] for name in ("TiN", "neutral"))
    assert coated["conduction"] == approx(neutral["change"], abs=0.1) and neutral["change"] < -3
    assert coated["friction"] < -100 and neutral["friction"] == approx(0, abs=0.1)
    assumed = [rows[name]["verdict.friction_assumed"] for name in ("TiN", "neutral")]
    assert assumed == [False, True]


def test_shared_samples_make_a_change_surer_than_either_temperature():
    printed = example("error-bars")
    rows = {row["variant"]: row for row in table("out/runs.csv")}
    coated = {name: float(rows["TiAlN"][f"verdict.{PEAK}.{name}"]) for name in ("low", "high")}
    whole = [float(rows["TiAlN"][f"uncertainty.{PEAK}.{end}"]) for end in ("low", "high")]
    assert coated["high"] - coated["low"] < 0.3 * np.ptp(whole)
    for text in printed, Path("out/report.html").read_text():
        assert "TiAlN runs cooler than bare: the substrate" in text
    assert "_surface" not in Path("out/summary.json").read_text()


def test_a_sweep_has_a_verdict_at_each_point_on_any_ranks():
    tools = {"bare": {}, "TiC": {"coating": [layer("TiC", 6)]}}
    settings = BANDS | {"variants": tools, "sweep": {"cut.speed": [150, 220]}}
    alone, shared = (solve(BARE, settings, ranks=ranks)["runs"] for ranks in (1, 2))
    for index in 2, 3:
        assert numbers(shared[index]) == approx(numbers(alone[index]), 1e-6, 1e-4)
        change = alone[index][PEAK] - alone[index - 2][PEAK]
        assert alone[index][f"verdict.{PEAK}.change"] == approx(change)


def test_calibrated_values_bring_their_covariance():
    """Two fluxes and three probes make a linear regression, whose prediction has a closed form."""
    places = {"a": [0.5, 0.5, 0], "b": [0.5, 0, -0.5], "c": [1.5, 1.5, 0], "d": [0.5, 0, -2]}
    plate = LINEAR | {"cut.flank_wear": 0.6, "heat.q2": 1e7}
    plate |= {"probes": {name: {"at": at} for name, at in places.items()}}
    fluxes = {"rake": {"heat.q2": 0}, "flank": {"heat.q1": 0}}
    parts = variants(PLATE, fluxes, plate).values()
    design = np.array([[part[f"probes.{name}.temperature"] for part in parts] for name in places])
    readings = design.sum(axis=1) + [4, -5, -6, 5]
    plate |= {f"probes.{name}.measured": float(value) for name, value in zip(places, readings)}
    solve_to_folder(PLATE, plate | {"calibrate.parameters": ["heat.q1", "heat.q2"]})
    text = Path("out/calibrated.toml").read_text()
    Path("known.toml").write_text(text)
    result = solve("known.toml", {"uncertainty.samples": 40000})
    variance = np.linalg.lstsq(design, readings, rcond=None)[1][0] / 2
    covariance = variance * np.linalg.inv(design.T @ design)
    assert covariance[0, 1] < -0.5 * math.sqrt(covariance[0, 0] * covariance[1, 1])
    for name, row in zip(places, design):
        exact = 2 * Z * math.sqrt(row @ covariance @ row)
        assert width(result, f"probes.{name}.temperature") == approx(exact, 0.03)
    assert set(result["uncertainty.bases"]) == {"calibrated"}
    moved = solve("known.toml", {"uncertainty": {}, "heat.q1": 3e7})
    assert warns(moved, "heat.q1 is not the value that was fitted")


@pytest.mark.parametrize("mechanics", [LAWS, PREDICTED])
def test_one_reading_narrows_the_band_most_at_its_own_cut(mechanics):
    before = solve(BARE, BANDS | mechanics)
    fit = {
        "probes.pyrometer.measured": before[PROBE] - 20,
        "calibrate.parameters": ["cut.force_factor"],
    }
    [row] = solve_to_folder(BARE, BANDS | mechanics | fit)["runs"]
    Path("out/calibrated.toml").rename("known.toml")
    near, far = (solve("known.toml", {"cut.speed": speed}) for speed in (180, 90))
    assert width(near, PROBE) == approx(width(row, PROBE), 0.01)
    shares = [width(result, PROBE) / (result[PROBE] - 20) for result in (near, far, before)]
    print(shares)
    assert 2 * Z * 0.018 < shares[0] < 0.3 * shares[2] and shares[1] > 1.4 * shares[0]


def test_a_calibration_for_each_coating_sharpens_the_verdict():
    before = solve(VALIDATION / "pyrometer.toml", BANDS)["runs"]
    after = solve(VALIDATION / "pyrometer-calibrated.toml", BANDS)["runs"]
    first, second = (rows[4][f"verdict.{PROBE}"] for rows in (before, after))
    assert before[4]["variant"] == "TiC" and first["chance"] < 0.9 and second["chance"] > 0.99
    assert second["high"] - second["low"] < 0.4 * (first["high"] - first["low"])


def test_a_fit_on_the_bare_tool_leaves_an_unmeasured_coating_in_doubt():
    fit = {"probes.pyrometer.measured": 800, "calibrate.parameters": ["cut.force_factor"]}
    solve_to_folder(BARE, COARSE | LAWS | fit)
    Path("out/calibrated.toml").rename("known.toml")
    tools = {"bare": {}, "TiAlN": {"coating": [layer("TiAlN", 3)]}}
    rows = variants("known.toml", tools, BANDS)
    assert rows["TiAlN"]["verdict.friction_assumed"] and not rows["TiAlN"]["verdict.distinct"]
    assert rows["TiAlN"][f"verdict.{PEAK}.high"] > 50
    assert rows["TiAlN"]["uncertainty.drivers"][0] == "forces with TiAlN"
    alone = variants("known.toml", tools, {"uncertainty": ALONE})
    assert alone["TiAlN"]["verdict.friction_assumed"]
    assert width(alone["bare"], PROBE) == approx(2 * Z * 0.02 * 780, 0.05)


def test_another_workpiece_is_neither_conduction_nor_friction():
    tools = {"one": {}, "other": {"materials.steel-45.conductivity": 25}}
    verdict = variants(BARE, tools, COARSE | {"uncertainty": ALONE})["other"][f"verdict.{PEAK}"]
    assert verdict["change"] > 50 and "friction" not in verdict


def test_the_models_error_covers_the_validation_residuals():
    misses = bands.temperatures(solve, "laws") + bands.pyrometer(solve, "laws")
    result = solve(BARE, BANDS | LAWS)
    low, high = ends(result, PEAK, ".model")
    deviation = math.log((high - 20) / (low - 20)) / (2 * Z)
    assert 0.96 * math.hypot(*bands.model_error(misses)) <= deviation <= 0.12


@pytest.mark.parametrize(
    "doubts, words",
    [
        ({"cut.fed": {"sd": 0.01}}, "the nearest is cut.feed"),
        ({"cut.feed": 0.01}, "needs { sd = ... }"),
        ({"cut.feed": {"sigma": 0.01}}, "case keys with sd, factor or a range"),
        ({"cut.feed": {"sd": -1}}, "must be 0 or more"),
        ({"cut.feed": {"sd": 0.01, "factor": 2}}, "only one of"),
        ({"cut.feed": {"factor": 0.1}}, "from 1 to 1000"),
        ({"cut.feed": {"from": 0.1}}, "or [low, high]"),
        ({"cut.depth": [1, 500]}, "within its uncertainty"),
        ({"cut.workpiece": {"sd": 1}}, "no physical number"),
        ({"cut.cutting_force": {"sd": 20}}, "but no value"),
        ({"focus": "zones.insrt.max"}, "uncertainty.focus must be"),
        ({"samples": 5}, "uncertainty.samples"),
    ],
)
def test_bad_input_names_its_cause(doubts, words):
    assert words in refusal(BARE, settings={"mesh.refine": 0.3, "uncertainty": doubts})


def test_a_doubt_that_cannot_act_is_said():
    doubts = ALONE | {"coating.1.thickness": {"sd": 1}, "cut.speed": [200, 220]}
    doubts |= {"holder.insert_joint": {"factor": 2}}
    result = solve(BARE, COARSE | {"uncertainty": doubts})
    assert warns(result, "coating.1.thickness is not used") and warns(result, "outside its range")


def test_a_deviation_is_cut_off_where_its_key_ends():
    result = solve(BARE, COARSE | {"uncertainty": ALONE | {"cut.flank_wear": {"sd": 0.1}}})
    sharp = solve(BARE, COARSE | {"cut.flank_wear": 0})
    assert warns(result, "cut.flank_wear reaches past 0")
    assert ends(result, PEAK)[1] == approx(sharp[PEAK], 0.005)


def test_a_predicted_band_stops_at_melting():
    cut = {"cut.workpiece": "Al-7075", "cut.speed": 900, "cut.feed": 0.3, "cut.depth": 3}
    result = solve(BARE, BANDS | PREDICTED | cut)
    assert result[PEAK] < ends(result, PEAK)[1] == result["heat.melting_point"]


def test_conduction_moves_a_predicted_peak_as_whole_solves_do():
    settings = PREDICTED | {"coating": [layer("kappa-Al2O3", 6)], "cut.depth": 2, "cut.feed": 0.3}
    doubt = {"uncertainty": ALONE | {"coating.1.thickness": {"factor": 2}}}
    rows = solve(BARE, settings | {"sweep": {"coating.1.thickness": [3, 12]}})["runs"]
    whole = sorted(row[PEAK] for row in rows)
    # The sweep has another mesh, and two meshes differ by about 0.15% in this peak.
    assert ends(solve(BARE, settings | doubt), PEAK) == approx(tuple(whole), 0.0015)
    assert np.ptp(whole) > 3
