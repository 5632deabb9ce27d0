"""Bad input is refused with its cause, and good input is read however it was saved."""

import os
import resource
import subprocess
from pathlib import Path

import pytest

from support import BARE, CASES, ZONAL, check, layer, numbers, refusal, run, solve, warns

TEXT = ZONAL.read_text()


def edited(old, new):
    """The example with one edit, and the line that holds it."""
    assert old in TEXT
    text = TEXT.replace(old, new, 1)
    Path("case.toml").write_text(text)
    return TEXT[: TEXT.index(old)].count("\n") + 1


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("speed = 180", "sped = 180", "the nearest is cut.speed"),
        ("[cooling]", "[coolling]", "the nearest is cooling"),
        ("flank_wear = 0.15", "emissivity = 0.5", "the nearest is cooling.emissivity"),
        ('"TiN"', '"TiNN"', "the nearest is TiN"),
        ('"CNMG120408"', '"CNMG990408"', "unknown size"),
        ("speed = 180", 'speed = "180 mm"', "unit of a length"),
        ("speed = 180", "speed = 3 m/s", "needs quotes"),
        ("speed = 180", "speed = 0.8", 'write "0.8 m/s"'),
        ("speed = 180", "speed = nan", "finite"),
        ("speed = 180", 'speed = "inf m/s"', "not a number"),
        ("speed = 180", "speed = true", "must be a number"),
        ("feed = 0.2", "feed = 0,2", "decimal comma"),
        ('"steel-45"', "“steel-45”", "curly quotes"),
        ("thickness = 6", "thickness = 0.006", 'write "0.006 mm"'),
        ("thickness = 6", "thickness = 6e-6", 'write "6e-06 m"'),
        ("depth = 1 ", "depth = 14 ", "longer than the edge"),
        ("approach_angle = 93", "approach_angle = 105", "minor edge would rub"),
        ("radius = 3", "radius = 0.3", "touches nothing"),
        ('on = "nose"', 'on = "noze"', "the nearest zone is nose"),
        ('"coupled"  ', '"couple"  ', "one of coupled, wedge"),
        ('at = "contact-end"', "at = [1, 1, 5]", "outside the tool"),
        ("radius = 3", "polygon = [[0, 0], [2, 2], [2, 0], [0, 2]]", "cross"),
        ("[mesh]", "materials.TiC.conductivity = 1", "unknown key"),
    ],
)
def test_one_sentence_with_file_line_and_cause(old, new, cause):
    line = edited(old, new)
    message = refusal("case.toml")
    assert f"case.toml:{line}: " in message and cause in message
    assert not Path("case.out").exists()


@pytest.mark.parametrize(
    "table, cause",
    [
        ("[]", "0 rows"),
        ("[[20, 30], [500]]", "row 2"),
        ("[[500, 30], [20, 40]]", "out of order"),
        ("[[20, -3]]", "outside its range"),
        ("[[20, inf]]", "finite"),
    ],
)
def test_bad_tables(table, cause):
    Path("case.toml").write_text(f"{TEXT}[materials.TiC]\nconductivity = {table}\n")
    message = refusal("check", "case.toml")
    assert f"case.toml:{TEXT.count(chr(10)) + 2}: " in message and cause in message


@pytest.mark.parametrize(
    "settings, cause",
    [
        ({"cooling.air": 0, "cooling.seat": 0}, "no way to leave"),
        ({"zones.far.polygon": [[30, 30], [40, 30], [40, 40]]}, "far touches nothing"),
        ({"coating": {"material": "TiN"}}, "[[coating]]"),
        ({"coating.3.thickness": 2}, "coating has 2"),
        ({"coating": [{"material": "TiN"}]}, "thickness is missing"),
        ({"heat.model": "prescribed"}, "needs heat.q1"),
        ({"materials.mine.density": 3000, "insert.material": "mine"}, "needs a conductivity"),
        ({"zones.insert.radius": 3}, "taken"),
        ({"holder.code": "PCLNR25"}, "ISO 5608"),
        ({"cooling.faces.flnk.film": 10}, "names no face"),
    ],
)
def test_refusals_of_settings(settings, cause):
    assert cause in refusal(ZONAL, settings=settings)


def test_command_line():
    assert "the nearest is --json" in refusal(ZONAL, "--jsn")
    assert "cannot read" in refusal("absent.toml")
    assert "KEY=VALUE" in refusal(ZONAL, "--set", "speed")
    assert "the nearest is" in refusal("init", "holdr") and "nearest" in refusal("materials", "TiM")
    assert run("init").stdout == TEXT and "holder" in run("init", "list").stdout
    assert "Waldl" in run("materials", "tialn").stdout and "estimate" in run("materials").stdout
    assert "life-T15K6" in run("materials", "laws").stdout
    assert check(ZONAL, {"cut.speed": "3.5 m/s"})["case.cut.speed"] == 210
    Path("resolved.toml").write_text(run("check", ZONAL).stdout)
    assert check("resolved.toml") == check(ZONAL)


def test_help_and_version_do_not_start_mpi():
    broken = os.environ | {"OMPI_MCA_pml": "no-such-component", "UCX_TLS": "no-such-transport"}
    assert "Exit status" in run("--help", env=broken).stdout
    assert run("--version", env=broken).stdout.startswith("insert-fem 1.")
    assert (
        subprocess.run(
            run("--version").args[:1] + [ZONAL], env=broken, capture_output=True
        ).returncode
        != 0
    )


def test_a_slow_speed_is_questioned():
    assert warns(check(BARE, {"cut.speed": 3}), '"3 m/s"')


@pytest.mark.parametrize(
    "encoding, comment, newline",
    [
        ("utf-8-sig", "µm", "\n"),
        ("utf-16", "сталь", "\r\n"),
        ("utf-16-be", "", "\n"),
        ("cp1251", "режим резания", "\r\n"),
        ("cp1252", "5 µm, 20 °C, Fräse", "\r"),
    ],
)
def test_files_as_people_save_them(encoding, comment, newline):
    folder = Path("мои расчёты 1")
    folder.mkdir()
    (folder / "кейс.toml").write_bytes(
        f"# {comment}\n{TEXT}".replace("\n", newline).encode(encoding)
    )
    assert check(folder / "кейс.toml") == check(ZONAL)


def test_a_stray_byte_leaves_utf8_as_it_is():
    Path("case.toml").write_bytes(b"# 5 \xb5m\n" + TEXT.replace("TiC, with", "Резец").encode())
    assert check("case.toml")["title"].startswith("Резец")


def test_a_folder_with_spaces_and_cyrillic_under_a_comma_locale(tmp_path):
    subprocess.run(
        ["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"], check=True
    )
    german = os.environ | {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"}
    assert subprocess.check_output(["/usr/bin/printf", "%.1f", "1"], env=german) == b"1,0"
    run(ZONAL, "-o", "итог 1", env=german)
    assert Path("итог 1/summary.json").read_text() == run(ZONAL, "--json").stdout
    assert run("check", ZONAL, env=german).stdout == run("check", ZONAL).stdout


@pytest.mark.parametrize(
    "key, name",
    [
        ("insert.material", "Т15К6"),
        ("insert.material", "t15k6"),
        ("cut.workpiece", "Сталь 45"),
        ("cut.workpiece", "AISI 1045"),
        ("cut.workpiece", "c45"),
        ("cut.workpiece", 1045),
        ("insert.shape", "Rhombic"),
        ("coating.2.material", "tin"),
        ("heat.model", "Coupled"),
        ("coating.1.thickness", "6 µm"),
        ("cut.depth", "1000 um"),
        ("cooling.ambient", "293.15 K"),
    ],
)
def test_aliases_and_units(key, name):
    assert numbers(check(ZONAL, {key: name})) == numbers(check(ZONAL))


def test_prescribed_needs_no_workpiece():
    result = solve(
        BARE,
        {
            "cut": {"depth": 1, "approach_angle": 93, "contact_length": 0.8},
            "heat": {"model": "prescribed", "q1": "24 MW/m2"},
        },
    )
    assert result["heat.q1"] == pytest.approx(24e6) and "life_missing" in result["process"]


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (2, 2))


def many(count, line):
    return "".join(line.replace("NUMBER", str(i)) for i in range(count))


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    "addition",
    [
        "# " + "x" * (1 << 20),
        "a = " + "[" * 5000,
        "[" + "a." * 100000 + "a]",
        many(201, '[[coating]]\nmaterial = "TiN"\nthickness = 1\n'),
        many(65, "[zones.zNUMBER]\nradius = 2\n"),
        many(20000, "[probes.pNUMBER]\nat = [1, 1, 0]\n"),
        "[zones.p]\npolygon = [" + many(1001, "[NUMBER, 1],") + "]",
        "[sweep]\n"
        + "".join(
            f"cut.{key} = {{ from = 1, to = 2, count = 100000 }}\n"
            for key in ("speed", "feed", "depth")
        ),
        "[mesh]\nrefine = 20",
        "[time]\nduration = 1e5\nin_cut = 0.01\nout_of_cut = 0.01",
    ],
    ids="size brackets dots layers zones probes polygon sweep unknowns cycles".split(),
)
def test_limits_refuse_under_a_cap_on_memory_and_time(addition):
    Path("case.toml").write_text((CASES / "rhombic-tin.toml").read_text() + addition)
    message = refusal(
        "case.toml", preexec_fn=capped, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    )
    assert "limit" in message or "nested value depth" in message


def test_many_layers_are_within_the_limits():
    result = solve(BARE, {"coating": [layer("TiN", 0.2, "rake")] * 30, "mesh.refine": 0.5})
    one = solve(BARE, {"coating": [layer("TiN", 6, "rake")], "mesh.refine": 0.5})
    assert result["zones.insert.max"] == pytest.approx(one["zones.insert.max"], rel=1e-4)
