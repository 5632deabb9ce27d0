"""An edge that evolves. tests/edge.c has its closed forms."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import edge_life
import insert_fem
import shop_rules
from edge_life import flank_at, stack
from support import (
    BARE,
    CASES,
    PLATE,
    PROGRAM,
    ROOT,
    example,
    layer,
    numbers,
    parse,
    refusal,
    run,
    solve,
    solve_to_folder,
    table,
    variants,
    warns,
)

STEEL = {
    "mesh.refine": 0.5,
    "insert.material": "P20",
    "cut.workpiece": "4140",
    "cut.speed": 220,
    "cut.rake_angle": 6,
    "wear": {},
}
PVD, CVD = {"coating": stack(TiAlN=4)}, {"coating": stack(TiCN=8, Al2O3=6)}
CUT = {"speed": 220, "feed": 0.2, "depth": 1}


def answer(settings, case=BARE):
    """The sentences under the heading."""
    return run(case, "-o", "out", settings=settings).stdout.split("\n\n")[1]


def test_with_no_test_the_minutes_have_a_name_of_their_own():
    result = solve(BARE, STEEL | PVD)
    wear = result["wear"]
    assert "life" not in wear and "time" not in wear["layer_1"]
    assert 2 * wear["estimated_life_low"] < wear["estimated_life"] < wear["estimated_life_high"] / 2
    assert result["process"].get("life_law") != "wear.life" and warns(result, "no test has set")
    assert answer(STEEL | PVD).startswith("With no test, the library estimates")


def test_the_history_runs_from_a_new_edge_to_its_limit_and_passes_the_cases_own_solve():
    result = solve(BARE, STEEL | CVD)
    history = {name: np.array(column) for name, column in result["wear_history"].items()}
    assert (history["time"][0], history["flank_wear"][0], history["crater_depth"][0]) == (0, 0, 0)
    assert history["time"][-1] == approx(result["wear.estimated_life"])
    assert result["wear.ended_by"] == "flank" and history["flank_wear"][-1] == approx(0.3, 1e-4)
    for name in "flank_wear", "crater_depth", "thrust_force", "flank_temperature", "roughness":
        assert np.all(np.diff(history[name]) >= 0) and history[name][-1] > history[name][0], name
    assert 0.05 < flank_at(result, 2) < 0.12
    for name, own in ("cutting_force", "heat.cutting_force"), (
        "flank_temperature",
        "zones.flank_contact.mean",
    ):
        assert np.interp(0.15, history["flank_wear"], history[name]) == approx(result[own], 0.02)


def test_layers_of_one_heat_and_friction_wear_through_in_the_ratio_of_their_resistances():
    def like(resistance):
        alike = {"like": "P20", "conductivity": 1000, "friction_factor": 1}
        return alike | {"abrasion_resistance": resistance, "chemical_resistance": resistance}

    materials = {"materials": {"inner": like(2), "outer": like(5)}, "wear.flank_limit": 1}
    coating = {"coating": [layer("inner", 0.3), layer("outer", 0.2)], "wear.crater_limit": 1}
    wear = solve(BARE, STEEL | materials | coating | {"wear.running_in": 0.1})["wear"]
    outer = wear["layer_2.estimated_time"]
    assert wear["layer_1.estimated_time"] / outer == approx(1 + 0.3 * 2 / (0.2 * 5), 0.01)
    assert wear["estimated_life"] / outer == approx(1 + (0.3 * 2 + 0.5) / (0.2 * 5), 0.02)
    assert wear["ended_by"] == "crater" and 0.1 < wear["layer_2.y"] < 0.7


def test_a_layer_that_wears_through_loses_its_friction_and_its_shielding():
    slick = {"materials.TiAlN.friction_factor": 0.25, "materials.TiAlN.chemical_resistance": 1}
    history = solve(BARE, STEEL | PVD | slick | {"wear.running_in": 0.2})["wear_history"]
    bare = solve(BARE, STEEL | {"wear.running_in": 0.2})["wear_history"]
    assert history["layer_1.thickness"][0] == 4 and history["layer_1.thickness"][-1] == 0
    assert history["rake_temperature"][0] < bare["rake_temperature"][0] - 50
    assert history["rake_temperature"][-1] > history["rake_temperature"][0] + 30

    fragile = {"materials.Al2O3.chemical_resistance": 2, "coating": stack(Al2O3=10)}
    history = solve(BARE, STEEL | fragile)["wear_history"]
    beneath, unshielded = history["substrate_temperature"], bare["substrate_temperature"][-1]
    assert beneath[0] < unshielded - 60 and beneath[-1] == approx(unshielded, abs=25)


@pytest.mark.parametrize("tool", [PVD, {"insert.material": "K20", "cooling.preset": "flood"}])
def test_finer_steps_and_cells_move_a_life_little(tool):
    finer = {"usual": {}, "steps": {"wear.steps": 8}, "cells": {"mesh.refine": 2}}
    rows = variants(BARE, finer, STEEL | tool | {"mesh.refine": 1})
    assert rows["steps"]["wear.life_ratio"] == approx(1, 0.02)
    assert rows["cells"]["wear.life_ratio"] == approx(1, 0.1)


def test_a_zone_buys_life_as_far_as_it_covers_the_edge():
    def nose(radius, face="both"):
        return {
            "zones.nose": {"radius": radius, "face": face},
            "coating": [layer("TiN", 4, "nose")],
        }

    tools = {"bare": {}, "half": nose(0.8), "whole": nose(2.5), "rake": nose(2.5, "rake")}
    rows = variants(BARE, tools | {"all": {"coating": stack(TiN=4)}}, STEEL | {"cut.speed": 150})
    ratio = {name: row["wear.life_ratio"] for name, row in rows.items()}
    assert 1.05 < ratio["half"] < ratio["whole"] / 1.05 and ratio["rake"] < ratio["half"]
    assert ratio["whole"] == approx(ratio["all"], 0.02)
    half = rows["half"]["wear_history"]
    assert half["nose_wear"][-1] < 0.7 * half["highest_flank_wear"][-1]


@pytest.mark.parametrize("family", shop_rules.JOBS)
def test_an_ordinary_cut_follows_the_shops_rules(family):
    Path("shop.toml").write_text(shop_rules.study(6, family))
    assert not list(shop_rules.faults(family, solve("shop.toml", {"mesh.refine": 0.5})))


@pytest.mark.parametrize("source, most", [(edge_life.at_35_hrc, 1.35), (edge_life.delozier, 1.7)])
def test_one_scale_meets_the_measured_lives(source, most):
    def coarsely(case, settings):
        return solve(case, settings | {"mesh.refine": 0.6})

    assert edge_life.life_scores(source(), coarsely)["one scale"] <= most


def test_one_test_sets_the_scale_and_leaves_the_ratios():
    tools = {"PVD": PVD, "CVD": CVD}
    plain = variants(BARE, tools, STEEL)
    for life in 5, 40:
        rows = variants(BARE, tools, STEEL | {"wear.tests": [CUT | {"life": life}]})
        assert rows["PVD"]["wear.life"] == rows["PVD"]["process.life"] == approx(life, 0.02)
        assert rows["CVD"]["wear.life_ratio"] == approx(plain["CVD"]["wear.life_ratio"], 0.02)
    own, other = rows["PVD"]["wear"], rows["CVD"]["wear"]
    assert 1.3 < own["life_high"] / own["life"] < other["life_high"] / other["life"]
    result = solve(BARE, STEEL | PVD | {"wear.tests": [CUT | {"flank_wear": 0.2, "time": 7}]})
    assert flank_at(result, 7) == approx(0.2, 0.005)
    assert warns(result, "could not determine the balance", "running-in", "the crater")


def test_a_curve_sets_the_running_in():
    """The published curve of a CVD insert."""
    source, curve = edge_life.cvd(), ROOT / "validation/data/cvd-wear.csv"
    points = [row for row in table(curve) if row["hardness (HRC)"] == "35"]
    cut = {"cut.speed": 200, "cut.depth": 0.8, "cut.hardness": "35 HRC", "wear.flank_limit": 0.25}
    settings = STEEL | source.settings | cut | {"insert.edge_radius": 0}
    result = solve(BARE, settings | {"wear.tests": [{"file": str(curve)}]})
    misses = [
        math.log(flank_at(result, float(p["time (min)"])) / float(p["VB (mm)"])) for p in points
    ]
    assert edge_life.as_factor(misses) < 1.1 and result["wear.factors.running_in"] > 1.1
    assert not warns(result, "running-in") and len(result["wear_tests.time"]) == 28


def test_several_speeds_set_the_balance_of_the_two_kinds():
    def lives(slow, fast):
        tests = [CUT | {"speed": 120, "life": slow}, CUT | {"speed": 180, "life": fast}]
        return solve(BARE, STEEL | {"cut.speed": 150, "wear.tests": tests})

    flat, steep = lives(30, 17), lives(60, 8)
    assert flat["wear.chemical_share"] < 0.4 < 0.7 < steep["wear.chemical_share"]
    assert flat["wear.taylor_exponent"] > 1.5 * steep["wear.taylor_exponent"]
    assert steep["wear.life"] == approx(math.sqrt(60 * 8), 0.15) and not warns(flat, "the balance")


def test_tests_of_two_coatings_set_their_resistances_and_can_reverse_the_library():
    tests = [CUT | {"life": 8, "variant": "TiAlN"}, CUT | {"life": 24, "variant": "CrN"}]
    tools = {name: {"coating": stack(**{name: 4})} for name in ("TiAlN", "CrN")}
    tools["thinner"] = {"coating": stack(CrN=1)}
    summary = solve(BARE, STEEL | {"wear.tests": tests, "variants": tools})
    first, second, thinner = (row["wear"] for row in summary["runs"])
    assert (first["life"], second["life"]) == approx((8, 24), 0.03)
    assert (
        second["factors.CrN.chemical_resistance"] > 1.5 > first["factors.TiAlN.chemical_resistance"]
    )
    assert thinner["life"] < 0.9 * second["life"] and summary["ranking.leaders"] == ["CrN"]
    assert 1 < second["life_ratio_low"] < 3 < second["life_ratio_high"]


def test_a_crater_within_the_top_layer_says_nothing_of_what_lies_below():
    settings = STEEL | CVD | {"wear.tests": [CUT | {"crater_depth": 4, "time": 10}]}
    result, plain = solve(BARE, settings), solve(BARE, STEEL | CVD)
    assert result["wear.layer_2.time"] == approx(15, 0.05) and result["wear.crater.life"] < 30
    assert result["wear.life"] < plain["wear.estimated_life"] * 1.2
    assert result["wear.factors.crater_in_substrate"] == approx(1, 0.01)
    assert warns(result, "never left the top layer, Al2O3") and warns(result, "only a crater")


def test_a_crater_that_goes_through_the_coating_sets_its_rate_in_the_substrate():
    depths = {3: 2, 6: 4, 12: 30, 18: 55}
    tests = [CUT | {"time": time, "crater_depth": depth} for time, depth in depths.items()]
    lasting = [CUT | {"time": 18, "flank_wear": 0.25}]
    result = solve(BARE, STEEL | PVD | {"wear.tests": tests + lasting})
    history = result["wear_history"]
    assert np.interp(18, history["time"], history["crater_depth"]) == approx(55, 0.3)
    assert result["wear.layer_1.time"] == approx(6, 0.3)


def test_an_edge_that_was_seen_to_last_does_not_deform_first():
    harsh = STEEL | {"cut.speed": 400, "cut.feed": 0.4, "coating": stack(TiCN=10, Al2O3=2)}
    assert solve(BARE, harsh)["wear.ended_by"] == "deformation"
    tested = solve(BARE, harsh | {"wear.tests": [CUT | {"speed": 400, "feed": 0.4, "life": 6}]})
    assert tested["wear.life"] == approx(6, 0.01) and tested["wear.factors.deformation"] > 1


def test_an_edge_whose_flank_was_measured_had_not_failed_by_its_crater():
    fast = STEEL | PVD | {"cut.speed": 250}
    plain = solve(BARE, fast)["wear"]
    assert plain["ended_by"] == "crater" and plain["flank_wear"] < 0.25
    seen = CUT | {"speed": 250, "flank_wear": 0.3, "time": 12}
    wear = solve(BARE, fast | {"wear.tests": [seen]})["wear"]
    assert wear["ended_by"] == "flank" and wear["life"] == approx(12, 0.02)
    assert wear["life_low"] > 12 / 2


def test_late_points_at_several_speeds_are_met_without_a_large_running_in():
    lives = {180: 40, 220: 19, 270: 9}
    tests = [CUT | {"speed": v, "flank_wear": 0.3, "time": life} for v, life in lives.items()]
    result = solve(BARE, STEEL | CVD | {"wear.tests": tests})
    assert result["wear.life"] == approx(19, 0.1) and result["wear.ended_by"] == "flank"
    assert result["wear.factors.running_in"] == approx(1, 0.01) and not warns(result, "misses")


def test_tests_that_the_law_cannot_meet_are_named():
    swapped = [CUT | {"speed": 160, "life": 12}, CUT | {"life": 30}]
    assert warns(solve(BARE, STEEL | {"wear.tests": swapped}), "misses one of its tests")


def test_a_life_far_from_the_tested_speed_has_a_wider_band_and_a_warning():
    tested = STEEL | {"wear.tests": [CUT | {"speed": 120, "life": 30}]}
    near, far = (solve(BARE, tested | {"cut.speed": speed}) for speed in (130, 220))
    assert warns(far, "220 m/min is far") and not warns(near, "is far")
    spans = [math.log(one["wear.life_high"] / one["wear.life_low"]) for one in (near, far)]
    assert spans[1] > 1.5 * spans[0]


def test_a_run_says_what_its_life_leaves_out():
    forces = {"wear": {}, "mesh.refine": 0.5, "cut.cutting_force": 450, "cut.thrust_force": 250}
    assert warns(solve(BARE, forces), "the life does not use what was measured")
    assert warns(solve(BARE, STEEL | PVD | {"cut.workpiece": "316L"}), "notch")
    by_handbook = solve(BARE, STEEL | CVD | {"cut.workpiece": "steel-45", "cut.speed": 280})
    assert by_handbook["wear.estimated_life"] > 1.5 * by_handbook["process.life"]
    assert warns(by_handbook, "but process.life is")


def test_a_limit_that_is_set_after_a_life_was_tested_warns():
    tested = "\n[[wear.tests]]\nspeed = 180\nfeed = 0.2\ndepth = 1\nlife = 10"
    Path("tested.toml").write_text(BARE.read_text() + tested)
    result = solve("tested.toml", {"mesh.refine": 0.5, "wear.flank_limit": 0.2})
    assert warns(result, "taken as made with wear.flank_limit")


def test_a_table_of_wear_is_read_as_a_lab_writes_it():
    Path("wear.csv").write_text(
        "Run;Schnittgeschwindigkeit (m/min);Zeit (s);VB (µm);Ra (µm)\n"
        "1;220;0;0;1,1\n2;220;120;95;1,2\n3;220;300;;1,2\n4;220;600;240;1,6\n"
    )
    typed = [CUT | {"time": 2, "flank_wear": 0.095}, CUT | {"time": 10, "flank_wear": 0.24}]
    result = solve(
        BARE,
        STEEL
        | PVD
        | {"wear.tests": [{"file": str(Path("wear.csv").resolve()), "feed": 0.2, "depth": 1}]},
    )
    assert result["wear.life"] == approx(
        solve(BARE, STEEL | PVD | {"wear.tests": typed})["wear.life"]
    )
    assert warns(result, "Ra", "not used") and warns(result, "wear.csv:4", "lacks")

    Path("plain.csv").write_text("time (min),VB (mm)\n2,0.095\n10,0.24\n")
    Path("lab.toml").write_text(
        BARE.read_text().replace("180", "220") + '[measurements]\nfile = "plain.csv"'
    )
    settings = {key: value for key, value in STEEL.items() if key != "cut.speed"}
    assert solve("lab.toml", settings | PVD)["wear.life"] == approx(result["wear.life"])
    assert "add [wear]" in refusal("lab.toml", settings={"probes": {}})


@pytest.mark.parametrize(
    "text, words",
    [
        ("time (min),VB (mm),coating\n2,0.1,TiN\n4,0.2,TiC", '"coating" changes from row to row'),
        ("time (min),VB (mm),VBmax (mm)\n2,0.1,0.2", "list one under ignore"),
        ("time (min),VB\n2,95", "wear.csv:2"),
        ("time (min),force (N)\n2,500", "no row has a life"),
        ("time (min),VB (mm),variant\n2,0.1,TiN", 'no variant "TiN"'),
    ],
)
def test_a_bad_table_of_wear_is_refused(text, words):
    Path("wear.csv").write_text(text)
    assert words in refusal(
        BARE, settings=STEEL | {"wear.tests": [CUT | {"file": str(Path("wear.csv").resolve())}]}
    )


def test_the_example_of_three_stacks_leads_with_life_and_draws_it():
    said = example("three-stacks").split("\n\n")[1]
    summary = parse(Path("out/summary.json").read_text())
    assert summary["ranking.by"] == "wear.life" and summary["ranking.leaders"] == ["thick CVD"]
    assert said.startswith("thick CVD lasts longest") and "times as long as bare (90% band" in said
    assert "its Al2O3 gives" in said or "its TiCN gives" in said
    lives = [row["wear.life"] for row in summary["runs"]]
    assert lives == sorted(lives)
    drawn = table("out/figures/flank-wear.csv")
    assert [list(row.values())[1:] for row in drawn if "measured" in row["series"]] == [
        ["15", "0.24"]
    ]
    for name in "crater-wear", "taylor", "wear-stack-1":
        assert Path(f"out/figures/{name}.svg").exists()
    assert len(insert_fem.load("out").to_pandas("wear_history")) == len(
        table("out/wear_history.csv")
    )


def test_coatings_that_the_library_cannot_tell_apart_tie_until_their_figures_are_given():
    tools = {"variants": {"TiAlN": PVD, "AlCrN": {"coating": stack(AlCrN=4)}}}
    assert answer(STEEL | tools).startswith("It is a tie between TiAlN and AlCrN")
    for name, value in ("TiAlN", 4), ("AlCrN", 12):
        figures = {"abrasion_resistance": value, "chemical_resistance": 5 * value}
        tools[f"materials.{name}"] = figures | {"friction_factor": 0.9}
    assert answer(STEEL | tools).startswith("AlCrN lasts longest, by the library's estimates")


def test_taylors_line_is_near_the_lives_that_are_solved_at_its_speeds():
    line = solve(BARE, STEEL | PVD)["wear_taylor"]
    rows = solve(BARE, STEEL | PVD | {"sweep": {"cut.speed": line["speed"][::6]}})["runs"]
    assert line["estimated_life"][::6] == approx([row["wear.estimated_life"] for row in rows], 0.15)


def test_a_stated_range_widens_the_band_as_whole_runs_do():
    sure = {"library": False, "model_error": False, "coating.1.thickness": {"factor": 1.5}}
    tested = STEEL | PVD | {"wear.factors": [{"name": "scale", "value": 1}]}
    band = solve(BARE, tested | {"uncertainty": sure})["uncertainty.wear.life"]
    ends = solve(BARE, tested | {"sweep": {"coating.1.thickness": [4 / 1.5, 6]}})["runs"]
    assert [band["low"], band["high"]] == approx([row["wear.life"] for row in ends], 0.05)


def test_an_interrupted_cut_names_no_winner_by_life():
    cycle = {"duration": 0.03, "in_cut": 0.02, "out_of_cut": 0.01, "tolerance": 0.05, "frames": 0}
    settings = STEEL | {"time": cycle, "variants": {"bare": {}, "CVD": CVD}, "mesh.refine": 0.35}
    for chosen in {}, {"output.rank_by": "wear.estimated_life"}:
        said = answer(settings | chosen)
        assert "Cracking" in said and "lasts longest" not in said and "longest" not in said
    assert parse(Path("out/summary.json").read_text())["ranking.tie"]


@pytest.mark.parametrize(
    "settings, end, words",
    [
        (
            {"cut.workpiece": "Al-6061", "cut.speed": 20, "insert.material": "PCD"},
            "nothing",
            "does not wear out within",
        ),
        ({"cut.workpiece": "Inconel-718", "cut.speed": 600}, "crater", "fails at once"),
    ],
)
def test_a_life_that_never_ends_or_ends_at_once_gets_a_sentence(settings, end, words):
    assert words in answer(STEEL | settings)
    result = parse(Path("out/summary.json").read_text())
    assert result["wear.ended_by"] == end and warns(result, words)


def test_paraview_and_python_get_the_worn_depth_and_what_is_bare():
    wear = solve_to_folder(BARE, STEEL | PVD)["wear"]
    frames = json.loads(Path("out/wear.hdf.series").read_text())["files"]
    times = [frame["time"] for frame in frames]
    assert times == sorted(times) and times[0] == 0
    assert times[-1] == approx(wear["estimated_life"], 0.1)
    assert all(Path("out", frame["name"]).exists() for frame in frames)
    field = insert_fem.load("out").field
    deepest = field.worn_depth.argmax()
    assert field.worn_depth[deepest] == approx(wear["crater_depth"], 0.2)
    assert field.material_names[field.bare_material[deepest]] == "P20"
    far = np.hypot(*field.points[:, :2].T) > 3
    on_top = far & (field.points[:, 2] > 0)
    assert not field.worn_depth[far].any()
    assert {field.material_names[index] for index in field.bare_material[on_top]} == {"TiAlN"}


def test_ranks_the_worker_and_the_resolved_case_give_the_same_life():
    settings = STEEL | PVD | {"wear.tests": [CUT | {"speed": 180, "flank_wear": 0.2, "time": 15}]}
    result = solve_to_folder(BARE, settings)
    Path("out/case.toml").rename("resolved.toml")
    assert "factors" not in Path("resolved.toml").read_text()
    assert numbers(solve("resolved.toml")) == approx(numbers(result))
    assert solve(BARE, settings, ranks=2)["wear.life"] == approx(result["wear.life"], 0.01)
    with insert_fem.Solver(PROGRAM) as fem:
        assert fem.run(BARE, settings)["wear.life"] == approx(result["wear.life"], 0.05)


def test_a_search_finds_the_speed_of_a_life_and_a_contour_its_share():
    tested = STEEL | {"wear.tests": [CUT | {"speed": 150, "life": 12}]}
    search = {"vary": {"cut.speed": [100, 250]}, "limits": {"process.life": {"min": 12}}}
    assert solve(BARE, tested | {"optimize": search})["optimum.values"]["cut.speed"] == approx(
        150, 0.01
    )
    arc = {"shape": "convex", "radius": 30, "from": 0, "to": 0.01, "stations": 2}
    turned = solve(BARE, tested | {"cut.speed": 150, "contour": arc})
    assert turned["contour.life_used"] == approx(turned["contour.time"] / 12, 0.05)


def test_the_example_of_a_zone_covers_the_edge_and_no_more():
    best = solve(CASES / "design-for-life.toml", {"mesh.refine": 0.4, "wear.steps": 2})
    assert best["zones.coating.volume"] == approx(0.04, 0.02)
    assert 1.4 < best["optimum.values"]["zones.nose.radius"] < 2


def test_every_tool_material_of_the_library_has_its_resistances():
    listed = [line.split() for line in run("materials").stdout.splitlines()[1:]]
    names = [words[0] for words in listed if words[1] in ("substrate", "coating")]
    text = (ROOT / "materials/wear.toml").read_text()
    assert len(names) > 35 and not [name for name in names if f" {name} = " not in text]
    assert "titanium 0.05" in run("materials", "alumina").stdout
    own = {"materials.ours.conductivity": 10, "coating": stack(ours=3)}
    assert warns(solve(BARE, STEEL | own), "ours is taken to resist wear as TiN")


def test_the_model_follows_what_a_case_gives():
    assert solve(BARE, STEEL | {"wear.activation": 9000})["wear.model"] == "fresh"
    tools = {"bare": {}, "given": {"coating": [layer("TiN", 4) | {"wear_constant": 1e-3}]}}
    assert {row["wear.model"] for row in variants(BARE, tools, STEEL).values()} == {"fresh"}
    assert "the flux is prescribed" in refusal(PLATE, settings={"wear.model": "evolving"})
    worn = {"wear.model": "fresh", "wear.tests": [CUT | {"flank_wear": 0.2, "time": 5}]}
    assert "needs wear.model" in refusal(BARE, settings=worn)
