"""Tables as labs and papers have them: headings, totals, marks and workbooks."""

import datetime
import itertools
import math
import zipfile
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from support import BARE, PREDICTED, check, parse, refusal, run, solve, warns

PLAN = list(itertools.product([100, 150, 220], [0.1, 0.2, 0.3], [0.5, 1.5]))
EXPONENTS = {"speed": 0.4, "feed": 0.2, "depth": 0.1}


def heat(speed, feed, depth):
    return 120 * speed**0.4 * feed**0.2 * depth**0.1


def save(header, cells=lambda n, v, f, d: (v, f, d, heat(v, f, d)), footer="", name="data.csv"):
    rows = [";".join(map(str, cells(n + 1, *cut))) for n, cut in enumerate(PLAN)]
    Path(name).write_text("\n".join([header, *rows, footer]))
    return name


def fit(*arguments):
    return parse(run("fit", *arguments, "--json").stdout)


def measured(name, **settings):
    return check(BARE, {"measurements.file": str(Path(name).resolve()), **settings})


def is_the_law(found):
    exponents = {term["term"]: term["coefficient"] for term in found["terms"][1:]}
    assert exponents == approx(EXPONENTS, rel=1e-4) and found["constant"] == approx(120, rel=1e-4)
    assert "[laws.fitted-temperature]" in found["toml"]


def is_the_plan(summary):
    keys = "cut.speed", "cut.feed", "cut.depth"
    found = [
        (*(r["inputs"][key] for key in keys), r["comparison.measured"]) for r in summary["runs"]
    ]
    assert found == [approx((*cut, heat(*cut)), rel=1e-5) for cut in PLAN]


@pytest.mark.parametrize(
    "header",
    [
        "Vc (m/min);f (mm/rev);ap (mm);T (C)",
        "Cutting Speed (m/min);Feed Rate (mm/rev);Depth of Cut (mm);Temperature (°C)",
        "v_c;f_n;a_p;Temp",
        "cutting_speed_m_min;feed_mm_per_rev;depth_mm;TempC",
        "Speed (m/min) Vc;Feed (mm/rev) f;Depth (mm) ap;Temperature (C) measured",
        "Cutting parameters;;;Temperature\nVc;f;ap;",
        "Vc （m/min）;f （mm/rev）;ap （mm）;T （℃）",
        "V;S;t;θ",
        "CuttingSpeed;FeedRate;DOC;ToolTemperature",
        "Cutting speed, Vc [m·min⁻¹];Feed (f) (mm/rev);Depth of cut (d);Max. temp. (oC)",
        "A: Speed;B: Feed f;C: Depth of cut ap;Response 1: cutting temperature",
        "cutting_speed_m/min;feed_mm/rev;depth_of_cut_mm;temperature_C",
        "Скорость резания, м/мин;Подача, мм/об;Глубина, мм;Температура, °С",
        "Schnittgeschwindigkeit in m/min;Vorschub in mm;Schnitttiefe in mm;Temperatur in °C",
        "Inputs;;;Output\nVc;fn;d;T\n(m/min);(mm/rev);(mm);(°C)",
        "Vc;f;ap;T\n-;-;mm;-",
    ],
    ids=range(16),
)
def test_one_reader_of_headings_serves_both(header):
    is_the_law(fit(save(header)))
    is_the_plan(measured("data.csv"))


@pytest.mark.parametrize(
    "counter", ["Trial", "S. No.", "Exp. No", "Run Order", "#", "№", "", "Lfd"]
)
def test_counters_and_other_results_are_no_factors(counter):
    save(
        f"{counter};speed;feed;depth;Ra (um);MRR;temperature;Remarks",
        lambda n, v, f, d: (
            n,
            v,
            f,
            d,
            30 * f * f + n / 50,
            v * f * d,
            heat(v, f, d),
            "ok" * (n % 2),
        ),
    )
    found = fit("data.csv")
    is_the_law(found)
    assert warns(found, "Ra (um)", "MRR", "not as factors")
    summary = measured("data.csv")
    is_the_plan(summary)
    assert warns(summary, "not compared", "Ra (um)")
    assert "[laws.fitted-roughness]" in fit("data.csv", "--response", "roughness")["toml"]


def test_an_unknown_column_is_a_factor_only_if_it_was_set():
    save(
        "speed;feed;depth;Hum;Sparks;temperature",
        lambda n, v, f, d: (v, f, d, 40 + 20 * (n % 4 > 1), 7 * n % 19 + 0.5, heat(v, f, d)),
    )
    found = fit("data.csv")
    assert [term["term"] for term in found["terms"][1:]] == [*EXPONENTS, "Hum"]
    assert warns(found, "Sparks") and warns(found, "cannot have", "Hum")
    save(
        "Tool_ID;Group;Position;vc;f;ap;Temp",
        lambda n, *cut: (20 + n % 2, n % 3, n % 4, *cut, heat(*cut)),
    )
    is_the_law(fit("data.csv"))
    assert warns(fit("data.csv"), "left out", "Tool_ID")
    save(
        "speed;feed;depth;Coolant;temperature",
        lambda n, v, f, d: (v, f, d, ["dry", "wet"][n % 2], heat(v, f, d)),
    )
    assert warns(fit("data.csv"), "Coolant", "--where")


def test_a_spindle_speed_needs_a_diameter():
    def rpm(speed, diameter):
        return 1000 * speed / (math.pi * diameter)

    save(
        "N (rpm);D (mm);Feed (mm/min);ap;T",
        lambda n, v, f, d: (rpm(v, 60 - n), 60 - n, f * rpm(v, 60 - n), d, heat(v, f, d)),
    )
    is_the_law(fit("data.csv"))
    is_the_plan(measured("data.csv"))
    save("Spindle speed;feed;depth;T", lambda n, v, f, d: (rpm(v, 50.8), f, d, heat(v, f, d)))
    is_the_law(fit("data.csv", "--diameter", "2 in"))
    is_the_plan(measured("data.csv", **{"cut.diameter": 50.8}))
    assert warns(fit("data.csv"), "--diameter") and "toml" not in fit("data.csv")
    settings = {"measurements.file": str(Path("data.csv").resolve())}
    assert "cut.diameter" in refusal("check", BARE, settings=settings)


def test_a_units_row_with_a_strange_unit_is_named():
    assert 'data.csv:2: in the column "feed", "$"' in refusal(
        "fit", save("speed;feed;depth;life\n-;$;-;-")
    )


TOTAL = sum(heat(*cut) for cut in PLAN)


@pytest.mark.parametrize(
    "footer",
    [
        f"Mean;156.7;0.2;1;{TOTAL / 18}",
        f"Total;;;;{TOTAL}",
        f";;;Average:;{TOTAL / 18}",
        f"Итого;2820;3.6;18;{TOTAL}",
        f";2820;3.6;18;{TOTAL}",
        f";;;;{TOTAL / 18:.2f}",
        "CV (%);32;41;50;17\nNote: dry;no coolant",
        "Std. dev.;50;0.08;0.5;110\nMax;220;0.3;1.5;850\nMeasured on 3 May",
    ],
    ids=range(8),
)
def test_rows_of_totals_and_means_are_left_out(footer):
    save("run;speed;feed;depth;temperature", lambda n, *cut: (n, *cut, heat(*cut)), footer)
    found, summary = fit("data.csv"), measured("data.csv")
    is_the_law(found)
    is_the_plan(summary)
    assert found["rows"] == 18
    assert warns(found, "data.csv:20: ", "left out") and warns(summary, "data.csv:20: ", "left out")


@pytest.mark.parametrize(
    "header, shown",
    [
        ("Cut;;;Temperatures (K)\nVc;f;ap;Tmax", lambda t: [t + 273.15]),
        ("Vc;f;ap;TempF", lambda t: [1.8 * t + 32]),
        ("Vc;f;ap;Temperature rise (K)", lambda t: [t - 20]),
        ("Vc;f;ap;ΔT (°F)", lambda t: [1.8 * (t - 20)]),
        ("Vc;f;ap;T1 (C);T2 (C);Mean;SD (C)", lambda t: [t - 5, t + 5, t, 7.07]),
    ],
    ids=range(5),
)
def test_temperatures_in_other_forms(header, shown):
    save(header, lambda n, *cut: (*cut, *shown(heat(*cut))))
    is_the_law(fit("data.csv"))
    is_the_plan(measured("data.csv"))


def test_a_plans_coded_columns_are_no_factors():
    def level(value, index):
        return sorted({cut[index] for cut in PLAN}).index(value) + 1

    save("A;B;C;Vc;f;ap;T", lambda n, *cut: (*map(level, cut, range(3)), *cut, heat(*cut)))
    is_the_law(fit("data.csv"))
    save("Vc;f;ap;T", lambda n, *cut: (*map(level, cut, range(3)), heat(*cut)))
    assert warns(fit("data.csv"), "levels") and "toml" not in fit("data.csv")


def test_doubtful_tables_are_told_or_refused():
    assert warns(fit(save("v;f;d;T", lambda n, v, f, d: (v, f, d, 1e8 / v**3))), "--result life")
    assert warns(measured(save("Vc;f;ap;Chip temperature")), "Chip temperature", "taken as")
    assert 'data.csv:20: "MQL" stands alone' in refusal(
        "fit", save("Vc;f;ap;T", footer="MQL;;;\nVc;f;ap;T\n100;0.1;1;400")
    )
    settings = {"measurements.file": str(Path(save("Vc;f;Thermocouple depth;T")).resolve())}
    assert "Thermocouple depth" in refusal("check", BARE, settings=settings)


def test_merged_cells_in_a_workbook():
    book = openpyxl.Workbook()
    for row in [["Cutting parameters", None, None, "Temperature"], ["Vc", "f", "ap"]] + [
        [*cut, heat(*cut)] for cut in PLAN
    ]:
        book.active.append(row)
    for cells in "A1:C1", "D1:D2", "A3:A8", "A9:A14", "A15:A20":
        book.active.merge_cells(cells)
    book.save("data.xlsx")
    is_the_law(fit("data.xlsx"))


def test_a_centre_point_and_a_variant_called_max_are_data():
    Path("data.csv").write_text("speed,temperature\n100,500\n200,600\n300,700\n200,600\n")
    assert fit("data.csv")["rows"] == 4
    Path("data.csv").write_text("variant,temperature\nmin,500\nmax,600\n")
    assert len(measured("data.csv", variants={"min": {}, "max": {}})["runs"]) == 2


@pytest.mark.parametrize("mark", ["9.9E+37", "-9.9e37", "-9999", "9999.9", "-999", "+OVER", "#N/A"])
def test_overload_marks_are_left_out(mark):
    Path("data.csv").write_text(f"speed,temperature\n150,640\n150,642\n150,{mark}\n200,700\n")
    summary = measured("data.csv")
    assert [run["comparison.measured"] for run in summary["runs"]] == [641, 700]
    assert warns(summary, "data.csv:4: ", mark)
    assert fit("data.csv")["rows"] == 3 and warns(fit("data.csv"), "data.csv:4: ")


def test_a_workbook():
    book = openpyxl.Workbook()
    book.active["A1"] = "Read me: the cuts are on the next sheet"
    sheet = book.create_sheet("Опыты & cuts")
    sheet["B2"] = "Turning tests"
    for row in (
        [["Date", "Cutting speed\n(m/min)", "f", "ap", "T (°C)", "Remarks"]]
        + [[datetime.date(2026, 5, 3), *cut, heat(*cut)] for cut in PLAN]
        + [["Mean", None, None, None, TOTAL / 18]]
    ):
        sheet.append([None, *row])
    book.create_sheet("Old").append(["speed", "life"])
    book["Old"].append([100, 40])
    book["Old"].append([200, 10])
    book.save("data.xlsx")
    found = fit("data.xlsx")
    is_the_law(found)
    assert warns(found, "data.xlsx:22: ", "Mean") and warns(found, 'and not "Old"')
    is_the_plan(measured("data.xlsx", **{"measurements.sheet": "опыты & cuts"}))
    assert fit("data.xlsx", "--sheet", "old")["terms"][1]["coefficient"] == approx(-2)
    assert 'no sheet "New"' in refusal("fit", "data.xlsx", "--sheet", "New")

    Path("cut.xlsx").write_bytes(Path("data.xlsx").read_bytes()[:2000])
    assert "cut short" in refusal("fit", "cut.xlsx")
    Path("old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
    assert "save it as a plain .xlsx" in refusal("fit", "old.xls")
    with zipfile.ZipFile("data.ods", "w") as archive:
        archive.writestr("content.xml", "<a/>")
    assert ".ods" in refusal("fit", "data.ods")


def test_forces_and_chip_thickness_are_readings():
    material = "materials.steel-45."
    base = PREDICTED | {"mesh.refine": 0.4}
    truth = {material + "strength_factor": 1.25, material + "merchant_angle": 68}
    rows = ["f (mm/rev),Fc (N),Ff (N),Fp (N),Chip thickness (um)"]
    for feed in 0.1, 0.3:
        found = solve(BARE, base | truth | {"cut.feed": feed})["heat"]
        forces = found["cutting_force"], -found["feed_force"], found["passive_force"]
        rows.append(",".join(map(str, [feed, *forces, 1000 * found["chip_thickness"]])))
    Path("data.csv").write_text("\n".join(rows))
    summary = solve(
        BARE,
        base
        | {
            "measurements.file": str(Path("data.csv").resolve()),
            "calibrate.parameters": list(truth),
        },
    )
    names = ["heat.cutting_force", "heat.feed_force", "heat.passive_force", "heat.chip_thickness"]
    assert [run["comparison.name"] for run in summary["runs"]] == 2 * names
    values = [entry["value"] for entry in summary["calibration.parameters"]]
    assert values == approx(list(truth.values()), rel=0.005)


def test_a_force_under_its_keys_name_anchors_the_cut_if_there_is_another_reading():
    Path("data.csv").write_text("speed,Cutting force (N),temperature\n150,480,700\n")
    assert measured("data.csv")["runs"][0]["inputs"]["cut.cutting_force"] == 480
    Path("data.csv").write_text("speed,Cutting force (N)\n150,480\n")
    assert measured("data.csv")["runs"][0]["comparison.name"] == "heat.cutting_force"
