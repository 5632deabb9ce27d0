"""Conduction against closed forms and the NAFEMS benchmarks."""

import functools
import random

import pytest
from pytest import approx

import shapes
from series import Plate, flank_source, rake_source
from support import BARE, LAWS, PLATE, layer, near, solve, variants, warns, write

MM = 1e-3
FULL_FACE = {"coating": [], "cut.depth": 12.7, "cut.contact_length": 12.7}


def stack(layers):
    return {
        "coating": [layer(f"m{i}", thickness, "rake") for i, (thickness, _) in enumerate(layers)],
        "materials": {f"m{i}": {"conductivity": k} for i, (_, k) in enumerate(layers)},
    }


@functools.cache
def series(*layers):
    return rake_source(Plate(), [(d * 1e-6, k) for d, k in layers], 1 * MM, 1.3 * MM)


def exact(layers):
    return series(*layers)


def test_series_gives_its_published_values():
    assert exact([]) == approx((28.384, 33.989), abs=2e-3)
    assert exact([(5, 20), (3, 1.4)]) == approx((30.113, 35.722), abs=2e-3)


def random_stack(seed):
    rng = random.Random(seed)
    layers = [(0.1 * 500 ** rng.random(), 3 * 300 ** rng.random()) for _ in range(rng.randrange(3))]
    layers.insert(rng.randint(0, len(layers)), [(0.1, 29), (20, 3), (10, 1000)][seed % 3])
    return layers


@pytest.mark.parametrize(
    "layers",
    [
        [],
        [(5, 20), (3, 1.4)],
        [(20, 3)],
        [(10, 1000)],
        [(50, 1.4)],
        [(20, 3), (10, 1000), (0.1, 5)],
        *map(random_stack, range(9)),
    ],
)
def test_layered_plate(layers):
    result = solve(PLATE, stack(layers))
    found = result["zones.rake_contact.mean"], result["zones.insert.max"]
    assert found == approx(exact(layers), rel=0.003)
    assert result["balance.out"] == approx(1, rel=1e-6)


@pytest.mark.parametrize("layers", [[], [(5, 20), (3, 1.4)], [(10, 1000)]])
@pytest.mark.parametrize("tolerance", [0.003, 0.001])
def test_error_control(layers, tolerance):
    result = solve(PLATE, stack(layers) | {"mesh.tolerance": tolerance})
    mean, peak = exact(layers)
    error = (
        max(abs(result["zones.rake_contact.mean"] - mean), abs(result["zones.insert.max"] - peak))
        / peak
    )
    assert error < tolerance
    assert error <= result["mesh.estimated_error"] <= min(tolerance, 10 * error)


def test_error_control_says_when_size_stops_it():
    result = solve(PLATE, {"mesh.tolerance": 1e-6, "mesh.max_unknowns": 20000})
    assert result["mesh.unknowns"] <= 20000 and result["mesh.estimated_error"] > 1e-6
    assert warns(result, "not reached", "max_unknowns")


def test_flank_source():
    result = solve(
        PLATE,
        {"coating": [], "cut.flank_wear": 0.3, "heat.q1": 0, "heat.q2": 1 / (1 * MM * 0.3 * MM)},
    )
    assert result["zones.flank_contact.mean"] == approx(flank_source(Plate(), MM, 0.3 * MM), 0.005)


def test_resistance_is_reciprocal_and_matches_the_reference():
    nominal = 1.2748 * MM
    rows = variants(
        BARE,
        {
            "rake": {"heat.q1": 1 / (nominal * 0.803 * MM)},
            "flank": {"heat.q1": 0, "heat.q2": 1 / (nominal * 0.15 * MM)},
        },
        {"heat.model": "prescribed", "cooling.ambient": 0},
    )
    matrix = [
        row[f"zones.{patch}_contact.mean"] / row["balance.in"]
        for row in rows.values()
        for patch in rows
    ]
    assert matrix[1] == approx(matrix[2], rel=1e-6)
    assert matrix == approx([32.9, 34.3, 34.3, 60.7], rel=0.01)


@pytest.mark.parametrize(
    "cooling",
    [
        {},
        {"preset": "flood", "temperature": 5},
        {"film": 1e6},
        {"emissivity": 0.9, "air": 0, "seat": 0},
    ],
)
def test_both_sides_of_each_contact_agree(cooling):
    result = solve(BARE, {"cooling": cooling, "insert.material": "T15K6"} | LAWS)
    for patch in "rake", "flank":
        metal = (
            result[f"heat.{patch}_free_rise"]
            - result[f"heat.{patch}_impedance"] * result[f"heat.{patch}_power"]
        )
        assert result[f"zones.{patch}_contact.mean"] - 20 == approx(metal, rel=1e-7)
    assert result["balance.in"] == approx(result["balance.out"], rel=1e-6)


def test_coolant_never_acts_under_the_contact():
    result = solve(PLATE, FULL_FACE | {"heat.q1": 1e6, "cooling.faces.rake.film": 3000})
    assert result["zones.rake_contact.mean"] == approx(1e6 * (1e-4 + 4.76e-3 / 27.2), rel=1e-6)


@pytest.mark.parametrize("ranks", [1, 2])
def test_kirchhoff_transform(ranks):
    """With k = k0 + slope T, the integral of k over T falls by q times each thickness."""

    def climb(bottom, k0, slope, thickness, flux=4e6):
        integral = k0 * bottom + slope * bottom**2 / 2 + flux * thickness
        return (-k0 + (k0**2 + 2 * slope * integral) ** 0.5) / slope

    result = solve(
        PLATE,
        FULL_FACE
        | {
            "heat.q1": 4e6,
            "coating": [layer("outer", 50, "rake")],
            "mesh.refine": 1.5,
            "materials.outer.conductivity": [[0, 2], [1500, 5]],
            "materials.T15K6.conductivity": [[0, 80], [1500, 20]],
        },
        ranks=ranks,
    )
    interface = climb(4e6 / 1e4, 80, -0.04, 4.76e-3)
    assert result["zones.substrate.max"] == approx(interface, rel=1e-4)
    assert result["zones.rake.mean"] == approx(climb(interface, 2, 0.002, 50e-6), rel=1e-4)


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_jump_at_a_joint(ranks):
    shapes.stacked_blocks("blocks.msh")
    case = write(
        {
            "insert": {"file": "blocks.msh"},
            "heat": {"model": "prescribed", "q1": 2e5},
            "holder": {"insert_joint": 4000, "machine_temperature": 30},
            "cooling": {"air": 0},
            "cut": {"depth": 10, "approach_angle": 90, "contact_length": 10, "flank_wear": 0},
            "probes": {"inside": {"at": [5, 5, -7]}},
        }
    )
    result = solve(case, ranks=ranks)
    assert result["zones.seat.mean"] - result["zones.holder.max"] == approx(2e5 / 4000, rel=1e-6)
    assert result["probes.inside.temperature"] == approx(30 + 2e5 * 0.003 / 42.6, rel=1e-4)


def test_nafems_t2():
    result = solve(
        PLATE,
        {
            "coating": [],
            "insert.thickness": 100,
            "materials.T15K6.conductivity": 55.6,
            "heat.q1": 0,
            "cut.depth": 0.05,
            "cut.contact_length": 0.05,
            "cooling.ambient": "300 K",
            "cooling.faces": {
                "seat": {"film": 1e9, "temperature": "1000 K"},
                "rake": {"emissivity": 0.98},
            },
        },
    )
    assert result["zones.rake.mean"] + 273.15 == approx(927.0, abs=0.05)


def test_nafems_t4():
    shapes.t4_plate("plate.msh")
    case = write(
        {
            "insert": {"file": "plate.msh", "file_unit": "m"},
            "materials": {"T15K6": {"conductivity": 52}},
            "heat": {"model": "prescribed", "q1": 0},
            "cut": {"depth": 1, "approach_angle": 90, "contact_length": 1, "flank_wear": 0},
            "cooling": {
                "ambient": 0,
                "air": 0,
                "seat": 0,
                "faces": {"held": {"film": 1e9, "temperature": 100}, "cooled": {"film": 750}},
            },
            "probes": {"e": {"at": [600, 200, -10]}},
        }
    )
    assert solve(case)["probes.e.temperature"] == approx(18.25, abs=0.01)


def test_lumped_warm_up():
    """A plate that conducts very well follows 1 - exp(-t / tau), and reaches 95% at 3.0 tau."""
    tau = 11400 * 239 * 4.76e-3 / 1e3
    result = solve(
        PLATE,
        FULL_FACE
        | {
            "heat.q1": 1e5,
            "cooling.seat": 1e3,
            "materials.T15K6.conductivity": 1e5,
            "time": {"duration": 4 * tau, "tolerance": 1e-5, "frames": 0},
        },
    )
    assert result["zones.insert.mean"] == approx(100 * (1 - 2.718281828**-4), rel=1e-3)
    assert result["time.to_95_percent.zones.insert.mean"] == approx(2.9957 * tau, rel=0.005)


def test_interrupted_cut_against_its_closed_form():
    tau, rise = 11400 * 239 * 4.76e-3 / 1e3, 0
    for _ in range(2):
        rise = (100 + (rise - 100) * 2.718281828 ** (-6 / tau)) * 2.718281828 ** (-4 / tau)
    result = solve(
        PLATE,
        FULL_FACE
        | {
            "heat.q1": 1e5,
            "cooling.seat": 1e3,
            "materials.T15K6.conductivity": 1e5,
            "time": {"duration": 20, "in_cut": 6, "out_of_cut": 4, "tolerance": 1e-5, "frames": 0},
        },
    )
    assert result["zones.insert.mean"] == approx(rise, rel=1e-3)
    assert result["heat.rake_power"] == 0


@pytest.mark.parametrize("settings, ranks", [({}, 2), ({"insert.material": "K20"}, 1)])
def test_long_transient_ends_at_the_steady_answer(settings, ranks):
    settings = settings | {"mesh.refine": 0.6}
    steady = solve(BARE, settings)
    result = solve(BARE, settings | {"time": {"duration": 200, "frames": 0}}, ranks=ranks)
    for name in "zones.insert.max", "zones.seat.mean", "probes.pyrometer.temperature":
        assert result[name] == near(steady[name], 1e-4)
    assert result["history.balance.in"][1] > 5 * steady["balance.in"]  # a cold tool takes more
