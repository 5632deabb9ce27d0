"""Uneven, graded, laminated and anisotropic layers, interfaces and skins."""

import math

import h5py
import numpy as np
import pytest
from pytest import approx

from series import Plate, rake_source
from support import (
    BARE,
    CASES,
    PLATE,
    PREDICTED,
    layer,
    near,
    refusal,
    run,
    solve,
    solve_to_folder,
    variants,
    warns,
)

MM, UM = 1e-3, 1e-6
PAIR = {"materials": {"low": {"conductivity": 2}, "high": {"conductivity": 20}}}
FLUX = 1e7
# Heat flows straight down through a thin plate, but for a rim about as wide as that is thick.
SHEET = PAIR | {
    "insert.thickness": 1,
    "cut.depth": 12.7,
    "cut.contact_length": 12.7,
    "heat.q1": FLUX,
    "cooling.seat": 1e6,
    "probes.middle.at": [6.35, 6.35, 0],
    "coating": [],
}
BARE_SHEET = 1 / 1e6 + 1 * MM / 27.2
STEEL = PREDICTED | {"cut.workpiece": "4140", "insert.material": "P20", "mesh.refine": 0.5}


def on_plate(layers, settings=PAIR):
    result = solve(PLATE, settings | {"coating": [own | {"on": "rake"} for own in layers]})
    assert result["balance.out"] == approx(1, rel=1e-5)
    return result["zones.rake_contact.mean"], result["zones.insert.max"]


def series(layers):
    return approx(rake_source(Plate(), layers, 1 * MM, 1.3 * MM, 700), rel=0.005)


@pytest.mark.parametrize("bottom, top", [("high", "low"), ("low", "high")])
def test_a_graded_layer_is_the_series_of_many_thin_ones(bottom, top):
    ends = [PAIR["materials"][name]["conductivity"] for name in (bottom, top)]
    thin = [(40 * UM / 60, np.interp((i + 0.5) / 60, [0, 1], ends)) for i in range(60)]
    assert on_plate([layer(bottom, 40) | {"graded_to": top}]) == series(thin)


def test_the_mean_of_a_graded_layer_follows_its_logarithmic_profile():
    graded = layer("low", 50, "rake") | {"graded_to": "high"}
    result = solve(PLATE, SHEET | {"coating": [graded]})
    fall = FLUX * 50 * UM * math.log(10) / 18
    assert result["zones.rake.mean"] == approx(FLUX * BARE_SHEET + fall, rel=1e-4)
    share = 10 / 9 - 1 / math.log(10)
    assert result["zones.layer_1.mean"] == approx(FLUX * BARE_SHEET + share * fall, abs=fall / 100)


@pytest.mark.parametrize("across, along", [(2, 200), (200, 2), (5, 1000)])
def test_an_anisotropic_layer_is_a_stretched_isotropic_one(across, along):
    film = {"materials.film": {"conductivity": across, "in_plane_conductivity": along}}
    stretched = (30 * UM * math.sqrt(along / across), math.sqrt(along * across))
    assert on_plate([layer("film", 30)], film) == series([stretched])


def test_a_table_of_in_plane_conductivity_is_followed():
    """It is factorised at its value for 600 C, and the plate is at 0 to 40 C."""
    along = [[-10, 1000], [100, 1000], [600, 5]]
    film = {"materials.film": {"conductivity": 5, "in_plane_conductivity": along}}
    assert on_plate([layer("film", 30)], film) == series([(30 * UM * 200**0.5, 5000**0.5)])


@pytest.mark.parametrize("under", [0, 1])
def test_an_interface_adds_its_resistance(under):
    layers, exact = [layer("high", 5), layer("low", 0.1)], [(5 * UM, 20), (0.1 * UM, 2)]
    layers[under]["resistance"] = "5 mm2 K/W"
    exact.insert(under, (1e-12, 1e-12 / 5e-6))
    assert on_plate(layers) == series(exact)


def test_a_laminate_is_its_layers_written_out():
    laminate = layer("low", 2) | {"laminated_with": "high", "period": 200}
    written = [layer(name, 0.1) for name in ["low", "high"] * 10]
    coarse = PAIR | {"mesh.refine": 0.5}
    bare = np.array(on_plate([], coarse))
    gain = np.array(on_plate([laminate], coarse)) - bare
    assert gain == approx(np.array(on_plate(written, coarse)) - bare, rel=0.005)


def test_a_fine_laminate_with_boundaries_is_the_series():
    laminate = layer("low", 10) | {
        "laminated_with": "high",
        "period": 2,
        "fraction": 0.75,
        "boundary_resistance": 1e-9,
    }
    across, along = 1 / (0.25 / 2 + 0.75 / 20 + 1), 0.25 * 2 + 0.75 * 20
    stretched = (10 * UM * math.sqrt(along / across), math.sqrt(along * across))
    assert on_plate([laminate]) == series([stretched])


def test_a_skin_replaces_the_substrate_within_its_outline():
    result = solve(PLATE, SHEET | {"insert.skin": {"material": "low", "thickness": 80}})
    skin = 80 * UM * math.log(27.2 / 2) / 25.2 - 80 * UM / 27.2
    assert result["probes.middle.temperature"] == approx(FLUX * (BARE_SHEET + skin), rel=0.005)
    assert result["zones.substrate.volume"] == approx(12.7**2, rel=1e-4)
    assert "coating" not in result["zones"]


@pytest.mark.parametrize(
    "insert",
    [
        {"insert.edge_radius": 20, "insert.land_width": 0.2, "insert.groove_angle": 15},
        {"insert.code": "VBMT160404", "cut.approach_angle": 93, "insert.chamfer_width": 0.1},
        {"insert.code": "RCMT1204M0", "cut.approach_angle": 45},
        {"insert.file": str(CASES / "grooved.step"), "probes.deep.at": [1, 0.5, -0.3]},
    ],
)
def test_a_skin_of_the_substrate_itself_changes_nothing(insert):
    skin = {"insert.skin": {"material": "T15K6", "thickness": 40}}
    settings = insert | {"coating": [layer("TiC", 5)], "mesh.refine": 0.6}
    rows = variants(BARE, {"plain": {}, "skin": skin}, settings)
    for name in "zones.rake_contact.mean", "zones.substrate.max", "zones.seat.mean":
        assert rows["skin"][name] == near(rows["plain"][name], 0.01)
    for name, probe in rows["plain"]["probes"].items():
        assert rows["skin"]["probes"][name]["temperature"] == near(probe["temperature"], 0.01)
    volume = "zones.substrate.volume"
    assert rows["skin"][volume] == approx(
        rows["plain"][volume], rel=0.005
    )  # a round one's bore shrinks


@pytest.mark.parametrize(
    "profile, factors",
    [
        ({"corner_factor": 2, "corner_reach": 12}, [2 - 29**0.5 / 12, 2 - 73**0.5 / 12]),
        ({"edge_factor": [[0, 0.2], [8, 1.8]]}, [0.6, 0.8]),
        ({"on": "disc", "taper": 9}, [(12 - 29**0.5) / 9, (12 - 73**0.5) / 9]),
    ],
)
def test_the_fall_across_an_uneven_layer_follows_its_thickness(profile, factors):
    probes = {"probes": {"a": {"at": [2, 5, 0]}, "b": {"at": [8, 3, 0]}}, "mesh.refine": 2}
    coating = {"coating": [layer("low", 20, "rake") | profile], "zones.disc.radius": 12}
    result = solve(PLATE, SHEET | probes | coating)
    found = [result[f"probes.{name}.temperature"] for name in "ab"]
    assert found == approx([FLUX * (BARE_SHEET + 10 * UM * own) for own in factors], rel=0.005)


def test_a_layer_has_the_volume_of_its_profile():
    stack = [layer("low", 2) | {"flank_thickness": 6}, layer("low", 10, "disc") | {"taper": 1}]
    result = solve(PLATE, PAIR | {"coating": stack, "zones.disc.radius": 2})
    assert result["zones.layer_1.volume"] == approx(12.7 * (12.7 * 2 + 4 * 4.76 * 6) / 1e3, 0.005)
    assert result["zones.layer_2.volume"] == approx(math.pi / 12 * (4 + 2 + 1) / 100, 0.03)


def test_a_change_of_profile_needs_no_new_mesh():
    sweep = {"coating.1.edge_factor": [0.5, 2], "insert.skin.thickness": [10, 30]}
    settings = STEEL | {"coating": [layer("TiAlN", 4)], "sweep": sweep}
    log = run(BARE, "-o", "out", "--", "-log_view", settings=settings).stdout
    assert [line.split()[1] for line in log.splitlines() if line.startswith("InsertMesh")] == ["1"]


def test_the_exported_field_names_each_part():
    settings = PAIR | {
        "coating": [layer("low", 5) | {"graded_to": "high"}],
        "insert.skin": {"thickness": 20},
        "output.mesh": True,
        "mesh.refine": 0.4,
    }
    solve_to_folder(PLATE, settings)
    with h5py.File("out/result.hdf") as file:
        cells = file["VTKHDF/CellData"]
        assert set(cells["layer"][:]) == {0, 1} and len(set(cells["material"][:])) == 3
    assert '"layer_0"' in open("out/mesh.msh").read()


def lives(designs, settings=None):
    rows = variants(BARE, designs, STEEL | {"wear": {}} | (settings or {}))
    return {name: row["wear"] for name, row in rows.items()}


def test_a_mixture_wears_between_its_materials():
    stacks = {
        "soft": layer("TiN", 6),
        "graded": layer("TiN", 6) | {"graded_to": "TiAlN"},
        "laminate": layer("TiN", 6) | {"laminated_with": "TiAlN", "period": 300},
        "hard": layer("TiAlN", 6),
        "same": layer("TiN", 6) | {"graded_to": "TiN"},
    }
    wear = lives({name: {"coating": [own]} for name, own in stacks.items()})
    life = {name: own["estimated_life"] for name, own in wear.items()}
    assert life["soft"] < life["graded"] < life["hard"]
    assert life["laminate"] == approx(life["graded"], 0.1)
    assert life["same"] == approx(life["soft"], 0.01)
    assert wear["graded"]["layer_1.material"] == "TiN to TiAlN"
    through = "layer_1.flank.estimated_time"
    assert wear["same"][through] == approx(wear["soft"][through], 0.01)


def test_wear_meets_the_thickness_where_it_acts():
    wear = lives(
        {
            "thin": {"coating": [layer("TiAlN", 2)]},
            "thick": {"coating": [layer("TiAlN", 6)]},
            "at the corner": {"coating": [layer("TiAlN", 2) | {"corner_factor": [[4, 3], [6, 1]]}]},
            "on the flank": {"coating": [layer("TiAlN", 2) | {"flank_thickness": 6}]},
            "skin": {"coating": [layer("TiAlN", 2)], "insert.skin.thickness": 30},
        }
    )
    life = {name: own["estimated_life"] for name, own in wear.items()}
    assert life["at the corner"] == approx(life["thick"], 0.02)
    assert life["skin"] < life["thin"] < life["on the flank"]


def test_a_mixture_of_two_stresses_is_the_formula_at_each_face():
    def film(expansion):
        return dict(like="TiC", modulus=400, poisson_ratio=0.25, expansion=expansion)

    settings = {
        "stress": {},
        "mesh.refine": 0.4,
        "heat.q1": 0,
        "cooling.ambient": 520,
        "materials": {"a": film(7), "b": film(10)},
        "coating": [
            layer("a", 1, "rake") | {"graded_to": "b", "resistance": 1e-7},
            layer("a", 1, "rake") | {"laminated_with": "b", "period": 200, "fraction": 1 / 3},
        ],
    }
    stress = solve(PLATE, settings)["stress"]
    per_unit = -400e3 / 0.75 * 500e-6  # the substrate's expansion is 6
    assert stress["layer_1.in_plane_mean"] == approx(2.5 * per_unit, 0.015)
    assert stress["layer_1.in_plane_min"] == approx(4 * per_unit, 0.015)
    assert stress["layer_2.in_plane_mean"] == approx(2 * per_unit, 0.015)


def test_a_fine_period_says_that_it_does_nothing_by_itself():
    laminate = layer("low", 2) | {"laminated_with": "high", "period": 5}
    assert warns(solve(PLATE, PAIR | {"coating": [laminate]}), "coating.1.boundary_resistance")


@pytest.mark.parametrize(
    "keys, words",
    [
        ({"taper": 0.5}, "taper lies at its zone's rim"),
        ({"on": "disc", "taper": 3}, "wider than the zone disc"),
        ({"on": "rake", "flank_thickness": 3}, "no flank_thickness"),
        ({"edge_reach": 1}, "edge_reach needs its edge_factor"),
        ({"edge_factor": [[0, 2], [1, 1]], "edge_reach": 1}, "remove edge_reach"),
        ({"edge_factor": [[0, 0], [1, 0]]}, "0 everywhere"),
        ({"edge_factor": 9, "corner_factor": 9}, "past the limit of 100 um"),
        ({"laminated_with": "TiC"}, "needs its period"),
        ({"laminated_with": "TiC", "period": 0.2}, 'write "0.2 um"'),
        ({"laminated_with": "TiC", "period": 5000}, "more than the layer's thickness"),
        ({"laminated_with": "TiC", "period": 50, "graded_to": "TiC"}, "not both"),
        ({"graded_to": "TiAIN"}, "the nearest is TiAlN"),
    ],
)
def test_a_layer_that_cannot_be_built_is_refused(keys, words):
    settings = {"coating": [layer("TiN", 4) | keys], "zones.disc.radius": 2}
    assert words in refusal("check", BARE, settings=settings)
