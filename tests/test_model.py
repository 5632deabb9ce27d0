"""The cutting-zone model against reference values from an independent model, and measurements."""

import math

import pytest
from pytest import approx

from support import (
    BARE,
    CASES,
    DATA,
    LAWS,
    PLATE,
    VALIDATION,
    ZONAL,
    check,
    layer,
    near,
    refusal,
    solve,
    solve_to_folder,
    table,
    variants,
    warns,
)


@pytest.mark.parametrize(
    "coating, expected",
    [
        ([], (45.1, -18.9, 855.8, 417.3, 837.3, 1023.0, 1023.0)),
        ([layer("TiC", 6)], (41.8, -16.9, 819.2, 411.8, 791.4, 970.2, 958.6)),
        ([layer("TiN", 6)], (32.4, -12.4, 660.8, 373.4, 632.6, 774.9, 768.4)),
        ([layer("TiC", 6), layer("TiN", 4)], (31.9, -12.0, 661.4, 372.6, 629.1, 772.6, 759.6)),
    ],
)
def test_reference_values(coating, expected):
    result = solve(BARE, {"coating": coating})
    assert (result["heat.rake_power"], result["heat.flank_power"]) == approx(
        expected[:2], rel=0.015
    )
    names = [
        "zones.rake_contact.mean",
        "zones.flank_contact.mean",
        "probes.pyrometer.temperature",
        "zones.insert.max",
        "zones.substrate.max",
    ]
    assert [result[name] for name in names] == [near(value, 0.005) for value in expected[2:]]


def test_worked_case():
    expected = {
        "contact_width": 1.2748,
        "uncut_thickness": 0.1569,
        "contact_length": 0.803,
        "chip_compression": 2.0815,
        "cutting_force": 452.8,
        "thrust_force": 269.1,
        "rake_friction": 479.7,
        "shear_power": 770.1,
        "flank_friction": 108.4,
        "shear_rise": 194.7 * 1.1019,
        "rake_free_rise": 890.8,
        "flank_free_rise": 360.3,
        "rake_impedance": 1.2205,
        "flank_impedance": 1.9572,
    }
    heat = check(BARE)["heat"]
    assert {name: heat[name] for name in expected} == approx(expected, rel=5e-4)


def test_wedge_uses_the_closed_form():
    a, b, c, d = 34.9 + 1.2205, 25.6, 35.1, 75.7 + 1.9572
    heat = check(BARE, {"heat.model": "wedge"})["heat"]
    assert heat["rake_power"] == approx((890.8 * d - b * 360.3) / (a * d - b * c), rel=0.003)
    assert heat["flank_power"] == approx((a * 360.3 - c * 890.8) / (a * d - b * c), rel=0.005)


def test_published_worksheet():
    rows = table(DATA / "worksheet-temperatures.csv")
    cuts = {
        str(i): {"cut.speed": float(row["speed (m/min)"]), "cut.feed": float(row["feed (mm)"])}
        for i, row in enumerate(rows)
    }
    runs = variants(
        BARE, cuts, {"heat.model": "published", "cut.approach_angle": 90, "cut.rake_angle": -7}
    ).values()
    assert len(runs) == 14
    assert [run["heat.cutting_temperature"] for run in runs] == approx(
        [float(row["temperature (C)"]) for row in rows], rel=5e-4
    )
    assert all(warns(run, "published") for run in runs)


def test_zone_over_the_whole_rake_face_equals_the_face():
    face = solve(BARE, {"coating": [layer("TiN", 8, "rake")]})
    zone = solve(BARE, {"coating": [layer("TiN", 8, "z")], "zones.z.radius": 50})
    assert zone["zones.layer_1.volume"] == approx(face["zones.layer_1.volume"], rel=1e-4)
    for name in "zones.insert.max", "zones.rake_contact.mean", "probes.pyrometer.temperature":
        assert zone[name] == near(face[name], 1e-6)


def test_small_insulating_zone_lies_between_none_and_all():
    rows = variants(
        PLATE,
        {
            "none": {"coating": []},
            "part": {"coating": [layer("outer", 8, "z")]},
            "all": {"coating": [layer("outer", 8, "rake")]},
        },
        {"zones.z.radius": 0.8},
    )
    none, part, whole = (row["zones.rake_contact.mean"] for row in rows.values())
    assert (part - none) / (whole - none) == approx(math.pi * 0.8**2 / 4 / 1.3, abs=0.03)


def test_forces_are_weighted_by_the_area_of_each_outermost_coating():
    square = {"insert.code": "SNMG120400", "cut.approach_angle": 90}
    bare, coated = (
        check(BARE, square | {"coating": coating})["heat.cutting_force"]
        for coating in ([], [layer("TiN", 3)])
    )
    half = check(
        BARE,
        square
        | {
            "coating": [layer("TiN", 3, "z")],
            "zones.z.polygon": [[0, 0], [0.5, 0], [0.5, 9], [0, 9]],
        },
    )
    assert half["heat.cutting_force"] == approx((bare + coated) / 2, rel=1e-4)


def test_overrides_wear_and_light_cuts():
    base = check(BARE)["heat"]
    measured = check(
        BARE,
        {
            "cut.cutting_force": 500,
            "cut.thrust_force": "0.3 kN",
            "cut.chip_compression": 2.5,
            "cut.contact_length": 1,
        },
    )["heat"]
    flank = 0.252 * 750 * 1.2748 * 0.15
    rake = (500 - flank) * math.sin(math.radians(15)) + (300 - flank) * math.cos(math.radians(15))
    assert (measured["rake_friction"], measured["contact_length"]) == approx(
        (rake * 3 / 2.5, 1), 1e-4
    )
    worn = check(BARE, {"cut.flank_wear": 0.3})["heat"]
    assert (worn["rake_friction"], worn["flank_friction"]) == approx(
        (base["rake_friction"], 2 * base["flank_friction"])
    )
    light, half = (check(BARE, {"cut.depth": depth}) for depth in (0.1, 0.5))
    assert light["heat.cutting_force"] == approx(half["heat.cutting_force"] / 5)
    assert warns(light, "depth", "outside the measured range") and not check(BARE)["warnings"]
    assert check(BARE, {"cut.force_factor": 1.2})["heat.thrust_force"] == approx(1.2 * 269.1, 1e-3)
    assert "shear power" in refusal("check", BARE, settings={"cut.thrust_force": 3000})


def test_estimates_are_announced():
    result = check(
        BARE, LAWS | {"cut.workpiece": "304", "cut.rake_angle": 6, "coating": [layer("TiCN", 3)]}
    )
    thickness = 0.2 / 1.2748
    assert result["heat.cutting_force"] == approx(2150 * 1.2748 * thickness**0.8, rel=1e-4)
    assert warns(result, "estimate", "304", "chip_compression") and warns(
        result, "estimate", "TiCN"
    )
    assert warns(result, "TiCN has no measured force law")
    assert warns(check(BARE, LAWS | {"insert.material": "P20"}), "P20 has no measured force law")
    assert warns(check(BARE, {"insert.code": "VNMG160402", "cut.feed": 0.6}), "clips")


def test_titanium_law_follows_measurements_that_it_was_not_fitted_to():
    rows = [r for r in table(DATA / "forces.csv") if (r["work"], r["use"]) == ("Ti-6Al-4V", "test")]
    assert {row["source"] for row in rows} == {"Ducobu", "Arrazola"}
    for row in rows:
        heat = check(
            BARE,
            {
                "cut.mechanics": "laws",
                "cut.workpiece": "Ti-6Al-4V",
                "insert.nose_radius": 0,
                "cut.rake_angle": float(row["rake"]),
                "cut.approach_angle": 90,
                "cut.speed": float(row["speed (m/min)"]),
                "cut.feed": float(row["uncut (mm)"]),
            },
        )["heat"]
        assert heat["cutting_force"] == approx(float(row["cutting (N/mm)"]), rel=0.08)


def test_tables_warn():
    assert not solve(ZONAL, LAWS)["warnings"]
    assert warns(
        solve(ZONAL, {"materials.TiC.conductivity": [[100, 21], [500, 25]]}),
        "layer_1",
        "outside the conductivity table",
    )


def test_matched_strips_converge():
    strips = {"variants": {"16": {}, "64": {"heat.strips": 64}}}
    summary = solve_to_folder(CASES / "matched-heat.toml", strips)
    rows = {row["variant"]: row for row in summary["runs"]}
    for name in "zones.insert.max", "zones.rake_contact.mean", "probes.pyrometer.temperature":
        assert rows["16"][name] == near(rows["64"][name], 0.005)
    profile = rows["16"]["profile"]
    watts = sum(q * dx for q, dx in zip(profile["flux"], profile["width"])) * 1.2748e-6
    assert watts == approx(rows["16"]["heat.rake_power"], rel=1e-4)
    assert len(table("out/profile.csv")) == 16 + 64


def test_matched_strips_on_an_insulating_tool():
    result = solve(BARE, {"heat.distribution": "matched", "materials.T15K6.conductivity": 0.01})
    assert result["zones.rake_contact.mean"] - 20 == approx(913.6, rel=0.001)


def test_table_of_flux():
    even, level, ramp = variants(
        PLATE,
        {
            "even": {"heat.q1": 1e6},
            "level": {"heat.q1": [[0, 1e6], [2, 1e6]]},
            "ramp": {"heat.q1": [[0, 2e6], [1.3, 0]]},
        },
    ).values()
    assert level["zones.insert.max"] == approx(even["zones.insert.max"], rel=1e-5)
    assert ramp["balance.out"] == approx(1.3, rel=1e-6)
    assert ramp["profile.flux"] == approx([2e6 * (1 - x / 1.3) for x in ramp["profile.distance"]])


def test_pyrometer_with_nothing_fitted():
    summary = solve(VALIDATION / "pyrometer.toml")
    reference = [760, 851, 982, 719, 804, 926, 574, 642, 740]
    assert [run["comparison.predicted"] for run in summary["runs"]] == [
        near(value, 0.005) for value in reference
    ]
    assert summary["comparison.mean_error_percent"] <= 5.4
    assert summary["comparison.worst_error_percent"] <= 13.5
