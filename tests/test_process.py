"""Roughness, life, contours, the best regime, fitting and grinding, against published numbers."""

import math
from pathlib import Path

import pytest
from pytest import approx

from support import (
    BARE,
    CASES,
    DATA,
    check,
    layer,
    near,
    parse,
    refusal,
    run,
    solve,
    solve_example,
    solve_to_folder,
    table,
    warns,
)

COATINGS = {
    "bare": {"coating": []},
    "TiC": {"coating": [layer("TiC", 6)]},
    "TiN": {"coating": [layer("TiN", 6)]},
}


def process(settings):
    return check(BARE, settings)["process"]


@pytest.mark.parametrize(
    "feed, nose, roughness",
    [
        (0.1, 3, 0.211),
        (0.4, 3, 1.49),
        (0.1, 1, 0.392),
        (0.2, 1, 1.169),
        (0.3, 1, 2.457),
        (0.4, 1, 4.268),
        (0.1, 0.5, 0.665),
        (0.4, 0.5, 8.684),
    ],
)
def test_geometric_roughness(feed, nose, roughness):
    found = process(
        {
            "cut.feed": feed,
            "insert.nose_radius": nose,
            "cut.rake_angle": -7,
            "cut.approach_angle": 50,
        }
    )
    assert (
        found["roughness"] == approx(roughness, rel=2e-3) and found["roughness_law"] == "geometric"
    )


def test_other_roughness_laws():
    brittle = {
        "process.roughness_law": "brittle",
        "cut.approach_angle": 60,
        "cut.cutting_force": 400,
    }
    assert process(brittle | {"process.stiffness": 50})["roughness"] == approx(
        0.2 * (125 * 0.04 / 0.8 + 400 / 50 + 0.6)
    )
    shank = 0.004 * 2.1e5 * 25**4 / 12 / (25 * 40**2)
    assert process(brittle | {"holder": {"code": "PCLNR2525M12", "overhang": 40}})[
        "roughness"
    ] == approx(0.2 * (6.25 + 400 / shank + 0.6))
    for coating, (constant, power) in zip(COATINGS.values(), [(72, 1.9), (37, 1.6), (19, 1.3)]):
        assert process(coating | {"process.roughness_law": "power"})["roughness"] == approx(
            constant * 0.2**power
        )
    assert process({"cut.workpiece": "VT6S", "cut.speed": 50, "process.roughness_law": "power"})[
        "roughness"
    ] == approx(18.85 * 0.2**1.076 * 50**-0.15)
    assert process(
        {
            "process.roughness_law": "roughness-high-speed",
            "cut.speed": 1601,
            "cut.feed": 0.04,
            "cut.depth": 0.5,
        }
    )["roughness"] == approx(0.65, abs=0.005)
    worn = {
        "process.roughness_law": "wear",
        "cut.speed": "4.2 m/s",
        "cut.feed": 0.4,
        "cut.depth": 3,
    }
    low, high = 7.2 + 1.9 + 0.9 + 1.04 * (1.1 + 0.9), 8.3 + 2.1 - 0.2 + 0.8 + 1.04 * 2.1
    assert process(worn | {"cut.flank_wear": 0.5})["roughness"] == approx(low)
    assert process(worn | {"cut.flank_wear": 0.65})["roughness"] == approx((low + high) / 2)


def test_life_power_and_no_silent_default():
    found = process({})
    assert found["life"] == approx((2.73 / (3 * 0.2**0.61)) ** (1 / 0.22))
    assert (found["life_law"], found["removal_rate"]) == ("life-T15K6", approx(36))
    assert found["power"] == approx(452.8 * 3, rel=1e-3)
    assert process({"insert.material": "P20"})["life"] == approx((420 / (180 * 0.2**0.2)) ** 5)
    missing = process({"cut.workpiece": "304", "process.roughness_law": "power"})
    assert "life" not in missing and "roughness" not in missing and "304" in missing["life_missing"]
    own = {"result": "life", "form": "taylor", "constant": 360, "life_exponent": 0.25}
    assert process({"laws.mine": own})["life"] == approx(16)


@pytest.mark.parametrize(
    "code, speed, feed, depth, angle, life",
    [("WNMG080404", 39, 0.2, 1, 75, 60.0), ("CNMG 432", 38, 0.17, 4, 95, 61.3)],
)
def test_titanium_polynomials(code, speed, feed, depth, angle, life):
    assert process(
        {
            "insert": {"code": code, "material": "VK6M"},
            "cut.workpiece": "VT6S",
            "cut.speed": speed,
            "cut.feed": feed,
            "cut.depth": depth,
            "cut.approach_angle": angle,
        }
    )["life"] == approx(life, abs=0.06)


def optimum(settings, goal, limits, edge_cost):
    """The best of each variant by the laws alone, on a coarse mesh."""
    runs = solve(
        BARE,
        {
            "variants": {"only": {}},
            "mesh.refine": 0.3,
            "output.report": False,
            "process.roughness_law": "power",
            **settings,
            "optimize": {
                "goal": goal,
                "edge_cost": edge_cost,
                "change_time": 5,
                "vary": {"cut.speed": [30, 900], "cut.feed": [0.12, 0.5]},
                "limits": {"process.roughness": {"max": 2.5}, **limits},
            },
        },
    )["runs"]
    return runs, [run["optimum.values"] for run in runs]


@pytest.mark.parametrize(
    "goal, limits, speeds",
    [
        ("productivity", {"process.life": {"min": 15}}, [4.426, 5.226, 6.957]),
        ("cost", {}, [3.350, 3.963, 5.916]),
        ("combined", {}, [4.197, 5.127, 12.11]),
        # TiN's law has equal powers of speed and feed, so the feed must be pinned to break the tie.
        (
            "productivity",
            {"process.temperature": {"max": 800}, "process.roughness.min": 2.4995},
            [3.661, 5.235, 7.145],
        ),
    ],
)
def test_optimum_against_its_closed_forms(goal, limits, speeds):
    runs, best = optimum(
        # The closed forms know nothing of melting, which TiN's best combined speed would pass.
        {"variants": COATINGS, "materials.steel-45.melting_point": 4000},
        goal,
        limits,
        10,
    )
    assert [values["cut.speed"] / 60 for values in best] == approx(speeds, rel=1e-3)
    assert [values["cut.feed"] for values in best] == approx([0.171, 0.186, 0.210], abs=6e-4)
    assert len(runs[0]["optimum.binding"]) == 1 + len(limits)
    assert warns(runs[2], "speed", "outside the measured range of the law life")
    assert runs[2]["optimum.productivity_gain"] == approx(
        speeds[2] * 0.2101 / (speeds[0] * 0.1706), rel=3e-3
    )


@pytest.mark.parametrize(
    "work, goal, limits, speed",
    [
        ("steel-45", "productivity", {"process.life": {"min": 20}}, 293.1),
        ("steel-45", "cost", {}, 212.4),
        ("steel-45", "combined", {}, 258.5),
        ("95Kh18", "productivity", {"process.temperature": {"max": 800}}, 57.86),
    ],
)
def test_handbook_optima(work, goal, limits, speed):
    law = {"result": "roughness", "constant": 17.352, "exponents": {"feed": 1.618}}
    _, [best] = optimum(
        {"cut.workpiece": work, "insert.material": "P20", "laws.ra": law}, goal, limits, 20
    )
    assert (best["cut.speed"], best["cut.feed"]) == approx((speed, 0.302), rel=1e-3)


REGIME = {
    "vary": {"cut.speed": [100, 300], "cut.feed": [0.15, 0.4]},
    "limits": {"zones.rake_contact.mean": {"max": 800}, "process.life": {"min": 100}},
}


def test_optimum_against_a_dense_sweep():
    best = solve(BARE, {"optimize": REGIME})
    grid = {
        key: {"from": low, "to": high, "count": 21} for key, (low, high) in REGIME["vary"].items()
    }
    feasible = [
        run["process.removal_rate"]
        for run in solve(BARE, {"sweep": grid})["runs"]
        if run["zones.rake_contact.mean"] <= 800 and run["process.life"] >= 100
    ]
    assert max(feasible) * 0.999 <= best["optimum.productivity"] < max(feasible) * 1.08
    assert best["zones.rake_contact.mean"] <= 800 and best["process.life"] >= 100


def test_conflicts_and_missing_laws_are_named():
    message = run(
        BARE,
        status=1,
        settings={
            "optimize": REGIME
            | {
                "limits": {
                    "process.removal_rate": {"min": 60},
                    "process.life": {"min": 200},
                    "process.power": {"max": 9000},
                }
            }
        },
    ).stderr
    assert "removal_rate >= 60, process.life >= 200" in message and "power" not in message
    assert "no life law" in refusal(BARE, settings={"optimize": REGIME, "cut.workpiece": "304"})


def test_a_variant_replaces_a_limit():
    limits = {"vary": {"cut.speed": [100, 400]}, "limits": {"process.life": {"min": 100}}}
    runs = solve(
        BARE,
        {
            "optimize": limits,
            "mesh.refine": 0.3,
            "variants": {"long": {}, "short": {"optimize.limits.process.life.min": 10}},
        },
    )["runs"]
    assert [run["process.life"] for run in runs] == approx([100, 10], rel=1e-4)


@pytest.mark.parametrize("shape, sign", [("convex", 1), ("concave", -1)])
def test_arc(shape, sign):
    cut = {"insert.code": "DNMG150408", "cut.approach_angle": 90, "cut.diameter": 80}
    result = solve_to_folder(
        BARE,
        cut
        | {
            "contour": {
                "shape": shape,
                "radius": 20,
                "from": -0.8,
                "to": 0.8,
                "stations": 9,
                "speed": "spindle",
                "feed": "axial",
            }
        },
    )
    [stretch] = result["contour.unreachable"]
    assert sorted(abs(end) / 20 for end in stretch) == approx([0.574, 0.8], abs=5e-4)
    assert 1 - math.cos(math.asin(min(map(abs, stretch)) / 20)) == approx(0.181, abs=5e-4)
    rows = table("out/stations.csv")
    assert [row["status"] for row in rows][::sign] == ["unreachable"] * 2 + ["ok"] * 7
    row, slope = rows[4 + 2 * sign], math.asin(0.4)
    diameter = 80 - sign * 40 * (1 - math.cos(slope))
    local = {
        "cut.approach_angle": 90 - math.degrees(slope),
        "cut.feed": 0.2 / math.cos(slope),
        "cut.speed": 180 * diameter / 80,
        "cut.diameter": diameter,
    }
    assert {key: float(row[key[4:]]) for key in local} == approx(local)
    alone = solve(BARE, cut | local)
    assert float(row["zones.insert.max"]) == near(alone["zones.insert.max"], 0.005)
    assert float(row["process.life"]) == approx(alone["process.life"])
    assert result["zones.insert.max"] == approx(
        max(filter(None, result["stations.zones.insert.max"]))
    )


def test_schedule_along_a_profile():
    Path("cone.csv").write_text("Z (in);Diameter, mm\n0;50\n-1;50\n-2;70\n")
    result = solve_to_folder(
        BARE,
        {
            "contour": {"file": str(Path("cone.csv").resolve()), "stations": 6},
            "mesh.refine": 0.5,
            "optimize": REGIME,
        },
    )
    assert result["stations.slope"][-1] == approx(math.degrees(math.atan(10 / 25.4)))
    rows = table("out/schedule.csv")
    minutes = sum(
        float(row["path"]) / float(row["feed"]) / float(row["spindle_speed"]) for row in rows
    )
    assert result["optimum.time_saved"] == approx(result["contour.time"] - minutes)
    assert result["optimum.time_saved"] > 0
    assert all(float(row["zones.rake_contact.mean"]) <= 800 for row in rows)
    Path("cone.csv").write_text("position,diameter\n0,50\n10,50\n5,70\n")
    assert "cone.csv:4: the position turns back" in refusal(
        "check", BARE, settings={"contour.file": str(Path("cone.csv").resolve())}
    )


def test_the_designed_coating_just_meets_its_limit():
    best = solve_example("design-coating")
    assert 797 < max(best["stations.zones.substrate.max"]) <= 800
    text = (CASES / "design-coating.toml").read_text()
    Path("smaller.toml").write_text(text[: text.index("[optimize]")])
    values = dict(best["optimum.values"])
    smaller = solve(
        "smaller.toml", values | {"zones.nose.radius": 0.95 * values["zones.nose.radius"]}
    )
    assert smaller["zones.substrate.max"] > 800


def fit(*arguments):
    return parse(run("fit", *arguments, "--json").stdout)


def test_fits_of_the_published_data():
    power = fit(DATA / "worksheet-temperatures.csv")
    assert [power["constant"], *(term["coefficient"] for term in power["terms"][1:])] == approx(
        [54.45, 0.561, 0.390], rel=1e-3
    )
    plan = fit(DATA / "tool-life-factorial.csv", "--model", "interactions")
    assert [term["significant"] for term in plan["terms"]] == [True] * 4 + [False] * 3
    assert plan["pure_error_variance"] == approx(7.0e-4, abs=5e-6) and plan["lack_of_fit.p"] > 0.05
    Path("corners.csv").write_text(
        "".join((DATA / "tool-life-factorial.csv").read_text().splitlines(True)[:-4])
    )
    assert [term["coefficient"] for term in fit("corners.csv")["terms"]] == approx(
        [2.671, -0.473, -0.293, -0.337], abs=6e-4
    )
    [repeats] = fit(DATA / "pyrometer-repeats.csv")["repeats"]
    assert [repeats[key] for key in ("mean", "s", "skewness", "excess")] == approx(
        [860.12, 0.457, -0.280, -1.565], abs=6e-4
    )
    assert "only 8 different conditions" in refusal("fit", "corners.csv", "--model", "quadratic")
    assert "--where variant=TiC" in refusal("fit", DATA / "pyrometer.csv")
    assert fit(DATA / "pyrometer.csv", "--where", "variant=TiN")["lack_of_fit.p"] < 0.05


@pytest.mark.parametrize("model", ["power", "quadratic"])
def test_a_law_fitted_to_our_runs_can_be_pasted_into_a_case(model):
    solve_to_folder(
        BARE,
        {"mesh.refine": 0.3, "sweep": {"cut.speed": [130, 170, 240], "cut.feed": [0.15, 0.3, 0.4]}},
    )
    law = run("fit", "out/runs.csv", "--response", "process.life", "--model", model).stdout
    Path("case.toml").write_text(BARE.read_text() + law)
    found = check("case.toml")["process"]
    assert (found["life_law"], found["life"]) == (
        "fitted-life",
        approx(process({})["life"], rel=1e-5),
    )


def test_fit_drops_no_column_silently():
    Path("data.csv").write_text("life,speed,feed\n40,100,0.2\n10,200,0.2\n20,100,0.4\n")
    assert [term["coefficient"] for term in fit("data.csv")["terms"][1:]] == approx([-2, -1])
    Path("data.csv").write_text("speed,feed,life\n100,0.2 mm,40\n200,0.2 mm,10\n100,0.4 mm,20\n")
    assert "data.csv:2: " in refusal("fit", "data.csv")


def test_grinding_cycle():
    def grind(**keys):
        return parse(
            run(
                "grind",
                CASES / "grinding-cycle.toml",
                "--json",
                settings={f"grinding.{key}": value for key, value in keys.items()},
            ).stdout
        )

    constant = math.pi * 0.02 * 0.04 * (math.pi * 3**0.5 * 15e9 / 0.4) / (8e6 * 30)
    dull, sharp = grind(), grind(spark_out_ratio=1, split=0.2)
    assert (dull["time_constant"], dull["best.split"]) == approx((constant, 0.5))
    assert (sharp["best.time"], dull["best.time"]) == approx(
        (5.605 * constant, 9.824 * constant), 1e-4
    )
    assert sharp["given.time"] / sharp["best.time"] == approx(1.43, abs=0.005)
    assert sharp["preloaded_time"] == approx(constant * math.log(100))
    assert "less than the stock" in refusal(
        "grind", CASES / "grinding-cycle.toml", settings={"grinding.tolerance": 1}
    )
