"""The land, the groove, the chamfer and the hone, in the mesh and as the chip meets them."""

import math

import pytest

import shapes
from support import BARE, LAWS, check, layer, refusal, run, solve, variants, write

CUT = dict(workpiece="4140", speed=200, feed=0.25, depth=2, approach_angle=75, seat_tilt=-6)
SQUARE = {"code": "SNGN120408", "material": "P25"}
GROOVE = {"insert.groove_angle": 15, "insert.groove_width": 1.5}
COARSE = {"mesh.refine": 0.5}


@pytest.fixture
def case():
    return write({"insert": SQUARE | {"edge_radius": 0}, "cut": CUT})


def says(result, words):
    return sum(words in warning for warning in result["warnings"])


def test_the_mesh_has_the_volume_of_the_profile(case):
    """By Pappus: the section that is missing, along the sides and round the noses."""
    shape = {"insert.nose_radius": 2.4, "insert.chamfer_width": 0.2, "insert.land_width": 0.3}
    shape |= {"insert.land_angle": 5, "insert.groove_angle": 20, "insert.groove_width": 0.9}
    heights = [-0.2 * math.tan(math.radians(20)), 0, -0.3 * math.tan(math.radians(5))]
    heights += [heights[2] - 0.6 * math.tan(math.radians(20)), 0]
    points, missing = list(zip([0, 0.2, 0.5, 1.1, 1.4], heights)), 0
    for (a, za), (b, zb) in zip(points, points[1:]):
        for weight, share in (1, 0), (4, 0.5), (1, 1):
            contour = 4 * (12.7 - 4.8) + 2 * math.pi * (2.4 - a - share * (b - a))
            missing -= weight / 6 * (b - a) * (za + share * (zb - za)) * contour
    whole = (12.7**2 - (4 - math.pi) * 2.4**2) * 4.76
    found = solve(case, shape | {"mesh.refine": 1.5})["zones.substrate.volume"]
    assert whole - found == pytest.approx(missing, rel=0.03)


def test_a_flat_sharp_face_meets_the_seats_tilt(case):
    given = write(
        {"insert": SQUARE | {"edge_radius": 0}, "cut": CUT | {"rake_angle": -6}}, "g.toml"
    )
    assert check(case)["heat.cutting_force"] == pytest.approx(check(given)["heat.cutting_force"])
    assert check(case)["lanes.rake_angle"] == pytest.approx([-6] * 9)


def test_a_land_longer_than_the_contact_changes_nothing(case):
    flat = solve(case)
    assert max(flat["lanes.contact_length"]) < 2
    grooved = solve(case, GROOVE | {"insert.land_width": 2})
    for name in "heat.cutting_force", "heat.thrust_force", "heat.contact_length":
        assert grooved[name] == pytest.approx(flat[name], rel=1e-3)
    assert grooved["zones.insert.max"] == pytest.approx(flat["zones.insert.max"], abs=3)


def test_forces_fall_as_the_land_shortens(case):
    widths = 0.9, 0.7, 0.5, 0.4, 0.3, 0.2, 0.1, 0
    runs = [check(case, GROOVE | {"insert.land_width": width}) for width in widths]
    for name in "heat.cutting_force", "heat.thrust_force":
        forces = [row[name] for row in runs]
        assert forces == sorted(forces, reverse=True) and forces[-1] < 0.9 * forces[0]
    assert runs[-1]["lanes.rake_angle"] == pytest.approx([9] * 9)


def test_a_thin_chip_meets_the_chamfer_and_a_thick_one_the_groove(case):
    shape = GROOVE | {"insert.chamfer_width": 0.1, "insert.chamfer_angle": 15}
    assert check(case, shape | {"cut.feed": 0.04})["lanes.rake_angle"] == pytest.approx([-21] * 9)
    lanes = check(case, shape | {"cut.feed": 0.5})["lanes"]
    # The chord over twice the uncut thickness: up the chamfer, and then down the front wall.
    height, chamfer = 2 * lanes["uncut_thickness"][-1], 0.1 / math.cos(math.radians(15))
    up, back = (chamfer * f(math.radians(21)) for f in (math.cos, math.sin))
    chord = math.atan(((height - up) * math.tan(math.radians(9)) - back) / height)
    assert lanes["rake_angle"][-1] == pytest.approx(math.degrees(chord))
    assert lanes["rake_angle"][0] < -5


def test_the_hone_and_its_coating_blunt_a_thin_chip(case):
    thin = {"cut.feed": 0.05, "insert.edge_radius": 20}
    bare = check(case, thin | {"insert.edge_radius": 35})
    coated = check(case, thin | {"coating": [layer("TiCN", 10), layer("Al2O3", 5)]})
    assert coated["heat.edge_radius"] == pytest.approx(35)
    assert coated["lanes.rake_angle"] == pytest.approx(bare["lanes.rake_angle"])
    assert bare["heat.rake_angle"] < check(case, thin)["heat.rake_angle"] < -8


def test_a_chip_that_bridges_the_groove_does_not_heat_its_floor(case):
    short = {"insert.land_width": 0.55, "insert.groove_angle": 30, "insert.groove_width": 1.2}
    grooved, flat = solve(case, short | COARSE), solve(case, COARSE)
    assert 0.55 < max(grooved["lanes.contact_length"]) < 0.62
    assert grooved["zones.rake_contact.area"] < 0.7 * flat["zones.rake_contact.area"]
    assert not says(grooved, "rub again")
    assert says(check(case, short | {"insert.groove_width": 0.15}), "rub again")


PROFILE = [(0, -0.0364), (0.1, 0), (0.25, 0), (0.55, -0.1092), (0.7, 0)]
SHAPE = {"chamfer_width": 0.1, "land_width": 0.15, "groove_angle": 20, "groove_width": 0.45}


@pytest.mark.parametrize("name, hone", [("a.step", 0.03), ("a.msh", 0)])
def test_a_file_and_a_built_in_insert_of_one_profile_agree(name, hone):
    size = {"size": 1.5, "MeshSizeFromCurvature": 24} if name == "a.msh" else {}
    shapes.save(name, lambda: shapes.profiled_square(PROFILE, hone), **size)
    cut, sharp = CUT | {"feed": 0.15}, {} if hone else {"edge_radius": 0}
    read = solve(write({"insert": {"file": name, "material": "P25"} | sharp, "cut": cut}))
    built = solve(write({"insert": SQUARE | SHAPE | {"edge_radius": 1000 * hone}, "cut": cut}))
    for result in "cutting_force", "thrust_force", "contact_length", "contact_peak", "rake_angle":
        assert read["heat"][result] == pytest.approx(built["heat"][result], rel=0.03)
    for key, value in (SHAPE | {"chamfer_angle": 20, "edge_radius": 1000 * hone}).items():
        assert read["lanes"][key][-1] == pytest.approx(value, rel=0.02), key
    assert says(read, "a land of 0.15 mm at 0 degrees, a groove of 0.45 mm at 20 degrees")


def test_a_files_groove_is_read_only_where_it_lies():
    """It begins 1.2 mm from the corner, and is an arc of 1.2 mm that is 0.3 mm deep."""
    insert = {"file": str(shapes.cnmg("a.step", grooved=True, turn=0.7))}
    lanes = check(write({"insert": insert, "cut": CUT | {"depth": 3}}))["lanes"]
    half = math.sqrt(1.2**2 - 0.9**2)
    assert lanes["land_width"][0] > 1
    assert lanes["groove_width"][-1] == pytest.approx(2 * half, rel=0.01)
    assert lanes["land_width"][-1] == pytest.approx(1.1 - half, rel=0.01)


@pytest.mark.parametrize(
    "code, holder, tilt", [("CNMG120408", "PCLNR2525M12", -6), ("CCMT09T308", "SCLCR2020K09", 0)]
)
def test_a_holders_seat_gives_the_tilt(code, holder, tilt):
    cut = dict(workpiece="steel-45", speed=180, feed=0.2, depth=1)
    tables = {"insert": {"code": code, "edge_radius": 0}, "holder": {"code": holder}, "cut": cut}
    result = check(write(tables))
    assert result["heat.mechanics"] == "predicted"
    assert result["heat.rake_angle"] == pytest.approx(tilt, abs=1e-9)
    del tables["holder"]
    message = refusal("check", write(tables), settings={"cut.approach_angle": 95})
    assert "cut.rake_angle is missing" in message and "holder" in message


def test_a_given_angle_overrides_the_profile_and_says_so(case):
    given = {"cut.rake_angle": 3}
    grooved, flat = check(case, given | GROOVE | {"insert.land_width": 0.4}), check(case, given)
    assert grooved["heat.cutting_force"] == flat["heat.cutting_force"]
    assert says(grooved, "overrides the insert's groove") and not says(flat, "overrides")


def test_the_laws_say_that_they_cannot_follow_a_profile():
    assert says(check(BARE, LAWS | GROOVE), "the laws cannot follow the insert's groove")


@pytest.mark.parametrize(
    "code, width, angle, radius",
    [
        ("CNGA120408S01020", 0.1, 20, 25),
        ("TNGA 160408 S01525", 0.15, 25, 25),
        ("SNGN120712T02020 650", 0.2, 20, 25),
        ("CNGA432T0420", 0.1016, 20, 25),
        ("CNGA120408S-01015-L1-B", 0.1, 15, 25),
        ("RNGN120700T01020", 0.1, 20, 25),
        ("CCGT09T304FN-ALU", 0, 0, 0),
        ("CNMG120408FN", 0, 0, 25),
        ("CNMG120408 T9215", 0, 0, 25),
    ],
)
def test_a_codes_edge_condition_is_read(code, width, angle, radius):
    result = check(write({"insert": {"code": code}, "cut": CUT | {"depth": 1}}))
    found = [result["lanes"][name][0] for name in ("chamfer_width", "chamfer_angle", "edge_radius")]
    assert found == pytest.approx([width, angle, radius])


def test_a_makers_suffix_is_said_to_be_unread_once(case):
    suffixed = {"insert.code": "SNMG120408-PM"}
    swept = solve(case, suffixed | COARSE | {"sweep": {"cut.speed": [150, 200]}})
    assert says(swept, "suffix") == 1
    assert not says(check(case, suffixed | GROOVE), "suffix")
    assert not says(check(case, {"insert.code": "SNGA120408S01020"}), "suffix")


@pytest.mark.parametrize(
    "shape, words",
    [
        ({"land_width": 7, "land_angle": 1}, "a land of 7 mm does not fit"),
        ({"groove_width": 7, "groove_angle": 3}, "a groove of 7 mm does not fit"),
        ({"groove_width": 3, "groove_angle": 40}, "mm deep"),
        ({"land_width": 0.2, "land_angle": 12, "groove_angle": 8}, "must fall more steeply"),
        ({"land_width": 0.03, "edge_radius": 40, "groove_angle": 15}, "take up the whole land"),
        ({"land_width": 0.0002, "groove_angle": 15}, "check its unit"),
    ],
)
def test_a_profile_that_cannot_be_built_is_refused_at_its_line(shape, words):
    message = refusal("check", write({"insert": SQUARE | shape, "cut": CUT}))
    assert words in message and "case.toml:" in message


def test_a_chamfer_raises_the_forces_and_the_heat_and_ends_no_contact(case):
    widths = {"flat": {}, "chamfered": {"insert.chamfer_width": 0.2}}
    flat, chamfered = variants(case, widths, COARSE).values()
    for name in "heat.cutting_force", "heat.thrust_force", "zones.insert.max":
        assert chamfered[name] > flat[name]
    assert chamfered["heat.contact_length"] > flat["heat.contact_length"]


def test_a_measured_contact_scales_one_that_the_groove_cuts_short(case):
    shape = GROOVE | {"insert.land_width": 0.2}
    own = check(case, shape)
    same = check(case, shape | {"cut.contact_length": own["heat.contact_length"]})
    assert same["heat.cutting_force"] == pytest.approx(own["heat.cutting_force"], rel=1e-4)
    longer = check(case, shape | {"cut.contact_length": 1.2})
    factor = {"materials.4140.contact_factor": longer["heat.factors.contact_factor"]}
    assert check(case, shape | factor)["heat.contact_length"] == pytest.approx(1.2, rel=1e-3)


def test_a_life_pays_for_the_clearance_that_the_seat_takes(case):
    worn = COARSE | {"wear": {}, "insert.clearance": 7, "cut.seat_tilt": 5}
    rows = variants(case, {"own": {}, "stated": {"wear.clearance_angle": 2}}, worn)
    lives = [row["wear.estimated_life"] for row in rows.values()]
    assert lives[0] == pytest.approx(lives[1], rel=1e-3)
    assert "of clearance" in refusal(case, settings={"wear": {}, "cut.seat_tilt": 6})


@pytest.mark.parametrize(
    "settings, words",
    [
        ({"insert.chamfer_angle": 15}, "there is no insert.chamfer_width"),
        ({"coating": [layer("TiN", 3) | {"process": "PVD"}]}, "not used without [stress]"),
        ({"holder.code": "SSBCR2020K12"}, "an insert with some clearance"),
    ],
)
def test_a_key_that_cannot_act_says_so(case, settings, words):
    assert says(check(case, settings), words) == 1
    assert not says(check(case), words)


def test_a_search_on_a_key_with_no_effect_names_no_best(case):
    search = {"minimize": "zones.insert.max", "vary": {"insert.chamfer_angle": [5, 40]}}
    assert "No choice is best" in run(case, settings=COARSE | {"optimize": search}).stdout
