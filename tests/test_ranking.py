"""A comparison leads with the substrate's peak, and names a winner only if that is sure."""

import re
from pathlib import Path

import pytest

from support import BARE, LAWS, layer, parse, refusal, run, warns, write
from test_friction import JOB

THIN, THICK = [layer("TiAlN", 2)], [layer("TiAlN", 8)]


def compare(stacks, **settings):
    """The first sentence, and the summary."""
    tools = {name: {"coating": stack} for name, stack in stacks.items()}
    study = {"variants": tools} if tools else {}
    return first_sentence(write(JOB | study), {"mesh.refine": 0.3} | settings)


def first_sentence(case, settings):
    printed = run(case, "-o", "out", settings=settings | {"output.report": False}).stdout
    return printed.split("\n\n")[1].splitlines()[0], parse(Path("out/summary.json").read_text())


def test_a_thicker_layer_of_one_material_wins_by_the_substrate_and_loses_by_the_surface():
    stacks = {"thin": THIN, "thick": THICK}
    sentence, summary = compare(stacks)
    substrate, surface = (summary["runs"][1][f"zones.{z}.max"] for z in ("substrate", "insert"))
    assert sentence.startswith(f"thick has the lowest substrate peak, {substrate:.0f} °C")
    assert f"{surface:.0f} °C at its surface" in sentence and "K below thin" in sentence
    assert summary["ranking"] == {"by": "zones.substrate.max", "leaders": ["thick"], "tie": False}
    assert "_effects" not in Path("out/summary.json").read_text()
    _, summary = compare(stacks, **{"output.rank_by": "zones.coating.volume"})
    assert summary["ranking.leaders"] == ["thin"]


@pytest.mark.parametrize("bands", [{}, {"uncertainty": {"samples": 500}}])
def test_a_difference_within_the_estimates_is_a_tie_until_the_figures_are_given(bands):
    stacks = {"A": [layer("TiAlN", 5)], "B": [layer("AlCrN", 5)]}
    sentence, summary = compare(stacks, **bands)
    assert sentence.startswith("It is a tie between A and B: the estimates")
    assert summary["ranking.tie"] and "lowest" not in sentence
    own = {"TiAlN": {"conductivity": 5.7}, "AlCrN": {"conductivity": 4.5}}
    known = {name: table | {"friction_factor": 0.9} for name, table in own.items()}
    assert compare(stacks, materials=known, **bands)[0].startswith("B has the lowest")


def test_a_difference_within_the_mesh_is_a_tie():
    sentence, _ = compare({"A": [layer("TiAlN", 3)], "B": [layer("TiAlN", 3.1)]})
    assert sentence.startswith("It is a tie between A and B: the mesh")


def test_the_friction_of_one_laboratory_beats_a_bare_tool_but_no_other_coating():
    tin = {"cut.workpiece": "steel-45", "coating": [layer("TiN", 4)], "mesh.refine": 0.3}
    grades = {name: {"insert.material": name} for name in ("T15K6", "P10")}
    _, summary = first_sentence(write(JOB), tin | {"variants": grades | {"bare": {"coating": []}}})
    assert summary["runs"][1]["change.zones.substrate.max"] > 50
    assert summary["ranking.leaders"] == ["T15K6", "P10"]


def test_a_winner_by_a_flow_of_heat_is_not_called_sure():
    sentence, _ = compare({"thin": THIN, "thick": THICK}, **{"output.rank_by": "heat.rake_power"})
    assert sentence.startswith("thick has the lowest") and "might undo that" in sentence


def test_ties_in_sweeps():
    speeds = {"cut.speed": [150, 250]}
    stacks = {"A": [layer("TiAlN", 3)], "B": [layer("AlCrN", 3)]}
    assert compare(stacks, sweep=speeds)[0].startswith("It is a tie at 2 of 2 settings")
    sentence, _ = compare({"thin": THIN, "thick": THICK}, sweep=speeds)
    assert sentence == "thick has the lowest substrate peak at 2 of 2 settings."
    sentence, _ = compare({}, coating=THIN, sweep={"coating.1.material": ["TiAlN", "AlCrN"]})
    assert sentence.startswith("It is a tie")
    sentence, _ = compare({}, coating=THIN, sweep={"coating.1.thickness": [2, 7.9, 8]})
    assert re.match(r"The substrate peak goes from .*8 µm\) to .*2 µm\)", sentence)


def test_searches_that_the_estimates_cannot_part_are_a_tie():
    search = {"vary": {"cut.speed": [80, 300]}, "limits": {"zones.substrate.max": {"max": 1100}}}
    stacks = {"A": [layer("TiAlN", 3)], "B": [layer("AlCrN", 3)]}
    assert compare(stacks, optimize=search)[0].startswith("It is a tie between A and B")
    assert compare({"thin": THIN, "thick": THICK}, optimize=search)[0].startswith("Best is thick")


def test_the_longest_life_wins():
    speeds = {"fast": {"cut.speed": 250}, "slow": {"cut.speed": 150}}
    settings = {"variants": speeds, "wear": {}, "output.rank_by": "wear.life_ratio"}
    sentence, summary = first_sentence(write(JOB), settings | {"mesh.refine": 0.3})
    assert sentence.startswith("slow lasts longest")
    slow = summary["runs"][1]["wear"]
    assert slow["life_ratio_high"] > 2 * slow["life_ratio"], "Taylor's exponent is in doubt"


def test_the_laws_even_flux_does_not_make_a_dry_cut_the_coolest():
    films = {"dry": {}, "cooled": {"cooling.film": 5e4}}
    sentence, summary = first_sentence(BARE, LAWS | {"variants": films})
    assert summary["runs"][1]["change.zones.substrate.max"] > 10 and "It is a tie" in sentence


def test_a_result_that_cannot_rank():
    assert "output.rank_by" in refusal("check", BARE, settings={"output.rank_by": "life"})
    sentence, summary = compare({"thin": THIN, "thick": THICK}, **{"output.rank_by": "wear.life"})
    assert warns(summary, "no run has a number wear.life") and "substrate peak" in sentence
