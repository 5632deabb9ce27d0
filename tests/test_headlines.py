"""The heading and the first sentence of a study say only what is true of all its runs."""

from support import CASES, layer, run, solve, warns, write

JOB = {
    "insert": {"code": "CNMG120408", "material": "P25"},
    "cut": {
        "workpiece": "4140",
        "speed": 250,
        "feed": 0.3,
        "depth": 2,
        "approach_angle": 95,
        "rake_angle": 6,
    },
    "zones": {"edge": {"face": "both", "width": 0.3}, "jet": {"face": "both", "radius": 5}},
    "mesh": {"refine": 0.3},
}


def heading(variants):
    return run(write(JOB | {"variants": variants})).stdout.splitlines()[0]


def test_a_tool_that_cannot_make_the_part_does_not_win():
    """The trigon is the cooler, but its minor edge meets the arc."""
    tools = {"rhombic": {}, "trigon": {"insert.code": "WNMG080408", "cut.speed": 120}}
    arc = {"contour.from": -0.4, "contour.stations": 4, "mesh.refine": 0.3, "variants": tools}
    text = " ".join(run(CASES / "contour.toml", settings=arc).stdout.split())
    assert "rhombic has the lowest substrate peak" in text and "trigon is left out" in text


def test_a_cooled_variant_is_not_called_dry():
    jet = {"cooling.faces.jet": {"film": 30000, "temperature": -196}}
    assert "dry" not in heading({"flood": {"cooling.preset": "flood"}, "LN2": jet})
    assert "flood or dry" in heading({"flood": {"cooling.preset": "flood"}, "air": {}})


def test_two_stacks_of_as_many_layers_are_two_coatings():
    pair = [layer("TiN", 0.5), layer("TiAlN", 0.5)]
    stacks = {"A": {"coating": pair * 4}, "B": {"coating": pair[::-1] * 4}}
    assert "2 choices of coating" in heading(stacks)


def test_friction_ranks_only_coatings_with_different_tops():
    thin = [layer("TiAlN", 3)]
    for top, differs in ("TiAlN", False), ("Al2O3", True):
        tools = {"thin": {"coating": thin}, "thick": {"coating": [*thin, layer(top, 2, "edge")]}}
        assert warns(solve(write(JOB | {"variants": tools})), "rests on an estimate") == differs


def test_a_search_does_not_cool_the_tool_by_cutting_less_of_the_contour():
    """The peak falls as the approach angle grows, but the minor edge then meets the arc."""
    search = {"minimize": "zones.insert.max", "vary": {"cut.approach_angle": [70, 110]}}
    arc = {"contour.from": -0.6, "contour.to": 0, "contour.stations": 3, "mesh.refine": 0.3}
    assert solve(CASES / "contour.toml", arc | {"optimize": search})["contour.uncut"] < 0.01
