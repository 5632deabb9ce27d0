"""Shapes, edges, zones and holders."""

import math
import random
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from pytest import approx

import calculix
from random_cases import CORNERS, edge_length, random_case
from support import (
    BARE,
    CASES,
    ZONAL,
    check,
    layer,
    near,
    numbers,
    refusal,
    solve,
    solve_to_folder,
    variants,
    warns,
    write,
)


def face_area(shape, nose):
    angles = {"T": [60] * 3, "W": [80, 160] * 3}.get(
        shape, [CORNERS[shape], 180 - CORNERS[shape]] * 2
    )
    area = -math.pi * 2.58**2
    for angle in map(math.radians, angles):
        radius = 6.35 if shape == "R" else nose * (angle < 1.9)
        area += (6.35**2 - radius**2) / math.tan(angle / 2) + radius**2 * (
            math.pi - angle
        ) / 2
    return area


@pytest.mark.parametrize("shape", CORNERS)
@pytest.mark.smoke
def test_every_shape_meshes_and_solves(shape):
    steepest, edge = 180 - CORNERS[shape], edge_length(shape, 12.7)
    cuts = [
        (0, 45, 0.1),
        (0, steepest, 1),
        (0.4, steepest, 0.1),
        (0.8, 60, 0.4),
        (1.6, 45, 1),
        (1.6, steepest, 0.3),
    ]
    deepest = {
        angle: 3.175 if shape == "R" else edge / 2 * math.sin(math.radians(angle))
        for _, angle, _ in cuts
    }
    rows = variants(
        BARE,
        {
            f"{nose} {angle}": {
                "insert.nose_radius": nose,
                "cut.approach_angle": angle,
                "cut.depth": deepest[angle] if depth == 1 else depth,
            }
            for nose, angle, depth in cuts
        },
        {"insert.shape": shape},
    )
    for (nose, _, _), row in zip(cuts, rows.values()):
        assert row["zones.insert.volume"] == approx(face_area(shape, nose) * 4.76, rel=1e-3)
        assert row["balance.in"] == approx(row["balance.out"], rel=1e-6)
        assert row["zones.flank_contact.area"] >= 0.999 * 0.15 * row["heat.contact_width"]


def test_no_ordinary_finishing_cut_is_refused():
    sweep = {
        "insert.shape": list(CORNERS),
        "insert.nose_radius": [0, 0.4, 1.6],
        "cut.depth": [0.1, 0.5, 1],
        "cut.feed": [0.05, 0.3],
        "cut.speed": [100, 300],
        "cut.approach_angle": [45, 90],
        "cut.rake_angle": [-6, 15],
    }
    for coating in [], [layer("TiC", 5)], [layer("TiN", 5)]:
        runs = check(BARE, {"sweep": sweep, "coating": coating})["runs"]
        assert len(runs) == 1008 and min(run["heat.shear_power"] for run in runs) > 0


def test_zone_areas_and_layers_in_any_order():
    result = solve(
        BARE,
        {
            "insert.code": "SNMN120400",
            "cut.approach_angle": 75,
            "zones": {
                "disc": {"radius": 3},
                "band": {"width": 1},
                "skirt": {"face": "flank", "width": 2},
                "patch": {"polygon": [[0, 0], [4, 0], [4, 2], [0, 0]], "face": "both"},
            },
            "coating": [layer("TiN", 3, "disc"), layer("TiC", 5, "rake"), layer("TiN", 2, "skirt")],
        },
    )
    areas = {
        "disc": math.pi * 9 / 4,
        "band": 12.7**2 - 10.7**2,
        "skirt": 4 * 12.7 * 2,
        "patch": 4 + 4 * 4.76,
    }
    assert {name: result[f"zones.{name}.area"] for name in areas} == approx(areas, rel=1e-3)
    volumes = [result[f"zones.layer_{i}.volume"] for i in (1, 2, 3)]
    assert volumes == approx([areas["disc"] * 3e-3, 12.7**2 * 5e-3, areas["skirt"] * 2e-3], 1e-3)


@pytest.mark.parametrize("hone", [10, 80])
@pytest.mark.smoke
def test_layers_follow_a_hone(hone):
    result = solve_to_folder(BARE, {"insert.edge_radius": hone, "coating": [layer("TiN", 20)]})
    with h5py.File("out/result.hdf") as file:
        points = file["VTKHDF/Points"][()] * 1000
    corner = points[
        (abs(points[:, 0] - 1050) < 90) & (points[:, 1] < hone) & (points[:, 2] > -hone)
    ]
    radii = np.hypot(corner[:, 1] - hone, corner[:, 2] + hone)
    assert radii.max() == approx(hone + 20, rel=0.03) and len(corner) > 5
    assert result["zones.flank_contact.area"] == approx(
        0.15 * (0.8 * math.radians(93) + 0.158), 0.01
    )


@pytest.mark.parametrize(
    "name", ["round-honed-in-holder", "round-small-hone", "round-thick-diamond"]
)
def test_cases_that_once_failed(name):
    result = solve(Path(__file__).with_name("data") / "once-failed" / f"{name}.toml")
    assert result["balance.in"] == approx(result["balance.out"], rel=1e-6)


@pytest.mark.smoke
def test_chamfer_removes_its_wedge():
    result = solve(
        BARE,
        {
            "insert.code": "SNMN120400",
            "cut.approach_angle": 75,
            "insert.chamfer_width": 0.3,
            "insert.chamfer_angle": 30,
        },
    )
    lost = 4 * (12.7 - 2 * 0.3 / 3) * 0.3**2 * math.tan(math.radians(30)) / 2
    assert 12.7**2 * 4.76 - result["zones.insert.volume"] == approx(lost, rel=1e-6)


@pytest.mark.smoke
def test_holder():
    case = CASES / "holder.toml"
    base, poor, warm, bare = variants(
        case,
        {
            "base": {},
            "poor": {"holder.insert_joint": 1e3},
            "warm": {"holder.machine_temperature": 60},
            "no shim": {"holder.shim_thickness": 0, "probes.in-shim.at": [3, 2, -2]},
        },
    ).values()
    assert check(case)["case.cut.approach_angle"] == 95
    assert base["zones.shim.volume"] == approx(face_area("C", 0.8) * 3.18, rel=2e-3)
    assert base["zones.shim.max"] > base["probes.in-shim.temperature"] > base["zones.holder.max"]
    assert poor["zones.seat.mean"] > base["zones.seat.mean"] + 30
    assert warm["zones.holder.min"] > 55 and "shim" not in bare["zones"]
    assert warm["balance.in"] == approx(warm["balance.out"], rel=1e-6)
    assert "no way to leave the insert" in refusal(
        case, settings={"holder.insert_joint": 0, "cooling.air": 0}
    )


@pytest.mark.skipif(not shutil.which("ccx"), reason="Debian 13 has no CalculiX")
def test_calculix_agrees_on_a_rounded_insert_with_a_zonal_layer():
    settings = {
        "heat": {"model": "prescribed", "q1": 3e7},
        "cut.flank_wear": 0,
        "cooling.air": 0,
        "coating.2.material": "TiAlN",
        "output.mesh": True,
    }
    result = solve_to_folder(ZONAL, settings)
    theirs = calculix.solve_export(
        Path("out/mesh.msh"),
        [27.2, 21, 5.7],
        5000,
        result["balance.in"],
        calculix.nose_contact(result["heat.contact_length"]),
    )
    assert result["zones.rake_contact.mean"] - 20 == approx(theirs.contact_mean, rel=0.005)
    assert result["zones.insert.max"] - 20 == approx(theirs.peak, rel=0.005)


@pytest.mark.parametrize("seed", range(6))
def test_properties_of_random_cases(seed):
    tables = random_case(random.Random(seed))
    tables["mesh"] = {"refine": 0.6}
    case = write(tables)
    result = solve_to_folder(case)
    assert result["balance.in"] == approx(result["balance.out"], rel=1e-6)
    Path("out/case.toml").rename("resolved.toml")
    assert numbers(solve("resolved.toml")) == numbers(result)

    cut = tables["cut"]
    imperial = solve(
        case,
        {
            "cut.speed": f"{cut['speed'] / 0.3048!r} sfm",
            "cooling.ambient": "68 F",
            "cut.feed": f"{cut['feed'] / 25.4!r} in",
            "cut.flank_wear": f"{cut['flank_wear'] * 1000} um",
        },
    )
    assert imperial["zones.rake_contact.mean"] == near(result["zones.rake_contact.mean"], 1e-3)

    linear = {
        "materials.K20.conductivity": 60,
        "materials.Al2O3.conductivity": 9,
        "heat.model": "prescribed",
        "cooling.ambient": 0,
    }
    once, thrice = variants(
        case,
        {"1": {"heat.q1": 1e7, "heat.q2": -2e6}, "3": {"heat.q1": 3e7, "heat.q2": -6e6}},
        linear,
    ).values()
    for zone in once["zones"]:
        assert thrice["zones"][zone]["mean"] == approx(3 * once["zones"][zone]["mean"], rel=1e-6)
    assert not warns(once, "nan")
