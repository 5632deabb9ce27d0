"""Files of readings, and calibration."""

import random
from pathlib import Path

import h5py
import pytest
from pytest import approx

from support import (
    BARE,
    PLATE,
    VALIDATION,
    check,
    layer,
    refusal,
    solve,
    solve_to_folder,
    table,
    warns,
)

CLEAN = (
    "variant,speed (m/min),temperature (C)\n"
    "bare,150,760.5\nbare,150,762.5\nTiN,150,600\nTiN,240,720.25\n"
)
VARIANTS = {"bare": {}, "TiN": {"coating": [layer("TiN", 6)]}}
LOCAL = CLEAN.replace(",", ";").replace(".", ",")


def reading(content, **settings):
    Path("readings.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return {"measurements.file": str(Path("readings.csv").resolve()), **settings}


def conditions(content):
    return [
        (run["variant"], *run["inputs"].values(), run["comparison.measured"], run["comparison.n"])
        for run in check(BARE, reading(content, variants=VARIANTS))["runs"]
    ]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        LOCAL,
        LOCAL.replace(";", "\t"),
        CLEAN.encode("utf-8-sig"),
        LOCAL.encode("utf-16"),
        f"Опыт 3, резец Т15К6\n\n{LOCAL}".encode("cp1251"),
        CLEAN.replace("(C)", "[°C]").encode("cp1252"),
        f"Readings, 2016\n{CLEAN}\n,,\n".replace("\n", "\r\n"),
        CLEAN.upper(),
        f"sep=;\n{LOCAL}",
        "variant,cut.speed,Temperature,notes\n,m/s,K,\n"
        'bare,2.5,1033.65,"a, b"\nbare,2.5,1035.65,\nTiN,2.5,873.15,\nTiN,4,993.4,\n',
        "speed;variant;temperature °F\n"
        "150;bare;1400,9\n150;bare;1404,5\n150;TiN;1112\n240;TiN;1328,45\n",
    ],
    ids=range(12),
)
def test_a_file_as_a_lab_saved_it(content):
    assert conditions(content) == [
        ("bare", 150, 761.5, 2),
        ("TiN", 150, 600, 1),
        ("TiN", 240, 720.25, 1),
    ]


@pytest.mark.parametrize(
    "content, line, cause",
    [
        (CLEAN.replace("speed", "sped"), 1, "the nearest is speed"),
        (CLEAN.replace("m/min", "mm"), 1, "unit of a length"),
        (CLEAN.replace("speed (m/min)", "thickness"), 1, "may mean"),
        (CLEAN.replace("600", "nan"), 4, "not a finite number"),
        (CLEAN.replace("600", ""), 4, "empty"),
        (CLEAN.replace("600", "600,5"), 4, "4 cells"),
        (CLEAN.replace("TiN,240", "TiM,240"), 5, "the nearest is TiN"),
        (CLEAN.replace("TiN,240", '"TiN,240'), 5, "never closed"),
        (LOCAL.replace("762,5", "762.5"), 3, "mixes decimal points"),
        ("variant;speed;temperature\nbare;150;1,130\n", 2, "decimals or thousands"),
        ("speed,temperature\n150,700\n", 1, "a column called variant"),
        ("", 1, "no rows"),
    ],
    ids=range(12),
)
def test_ambiguous_files(content, line, cause):
    message = refusal("check", BARE, settings=reading(content, variants=VARIANTS))
    assert f"readings.csv:{line}: " in message and cause in message


def test_comparison_in_every_format():
    summary = solve_to_folder(
        BARE,
        reading(CLEAN, variants=VARIANTS, **{"measurements.compare": "zones.rake_contact.mean"}),
    )
    errors = [
        100 * (run["zones.rake_contact.mean"] / run["comparison.measured"] - 1)
        for run in summary["runs"]
    ]
    assert [run["comparison.error_percent"] for run in summary["runs"]] == approx(errors)
    assert summary["runs"][0]["comparison.s"] == approx(2**0.5)
    mean = sum(map(abs, errors)) / 3
    assert summary["comparison"] == approx(
        {"mean_error_percent": mean, "worst_error_percent": max(map(abs, errors))}
    )
    assert float(table("out/runs.csv")[0]["comparison.mean_error_percent"]) == approx(mean)
    with h5py.File("out/result.hdf") as file:
        assert file["comparison/mean_error_percent"][()] == approx(mean)
        assert list(file["comparison/error_percent"]) == approx(errors)


def test_every_left_out_pyrometer_condition_is_within_7_percent():
    summary = solve_to_folder(VALIDATION / "pyrometer-calibrated.toml", ranks=2)
    calibration = summary["calibration"]
    assert (
        summary["comparison.worst_error_percent"] < calibration["cross_validated_worst_percent"] < 7
    )
    assert [entry["variant"] for entry in calibration["parameters"]] == ["bare", "TiC", "TiN"]
    Path("out/calibrated.toml").rename("fitted.toml")
    assert solve("fitted.toml")["comparison"] == approx(summary["comparison"], rel=1e-6)


THERMOCOUPLES = {
    "a": {"at": [1, 1, -1]},
    "b": {"at": [3, 2, -2]},
    "c": {"at": [6, 6, -4]},
    "d": {"at": [2, 5, -3]},
}


def test_known_flux_and_seat_are_recovered_from_noisy_thermocouples():
    truth = solve(PLATE, {"probes": THERMOCOUPLES, "heat.q1": 3e7, "cooling.seat": 4000})
    rng = random.Random(4)
    rows = [
        ",".join(
            f"{truth['probes'][name]['temperature'] + rng.gauss(0, 0.5):.2f}" for name in "abcd"
        )
        for _ in range(5)
    ]
    summary = solve(
        PLATE,
        reading(
            "\n".join(["a,b,c,d", *rows]),
            probes=THERMOCOUPLES,
            calibrate={"parameters": ["heat.q1", "cooling.seat"]},
        ),
    )
    for entry, true in zip(summary["calibration.parameters"], (3e7, 4000)):
        assert abs(entry["value"] - true) < 3 * entry["standard_error"] < 0.03 * true
    assert summary["calibration.identifiable"]


def test_a_linear_fit_has_its_textbook_value_and_error():
    unit = solve(PLATE, {"probes": THERMOCOUPLES, "heat.q1": 1})["probes"]
    slopes = [unit[name]["temperature"] for name in "abcd"]
    readings = [2e7 * slope + miss for slope, miss in zip(slopes, (1, -2, 1.5, 0.5))]
    probes = {
        name: THERMOCOUPLES[name] | {"measured": value} for name, value in zip("abcd", readings)
    }
    summary = solve(PLATE, {"probes": probes, "heat.q1": 0, "calibrate.parameters": ["heat.q1"]})

    def fit(pairs):
        return sum(x * y for x, y in pairs) / sum(x * x for x, _ in pairs)

    pairs = list(zip(slopes, readings))
    variance = sum((fit(pairs) * x - y) ** 2 for x, y in pairs) / 3
    entry = summary["calibration.parameters"][0]
    assert entry["value"] == approx(fit(pairs), rel=1e-5)
    assert entry["standard_error"] == approx(
        (variance / sum(x * x for x in slopes)) ** 0.5, rel=1e-3
    )
    left_out = [
        100 * abs(fit(pairs[:i] + pairs[i + 1 :]) * x / y - 1) for i, (x, y) in enumerate(pairs)
    ]
    assert summary["calibration.cross_validated_worst_percent"] == approx(max(left_out), rel=1e-3)


def test_parameters_that_cannot_be_told_apart_and_bounds():
    data = reading("speed,temperature\n150,700\n180,790\n220,880\n", **{"mesh.refine": 0.6})
    summary = solve(
        BARE,
        data
        | {
            "cut.cutting_force": 450,
            "cut.thrust_force": 270,
            "calibrate": {
                "parameters": ["cut.force_factor", "cut.cutting_force", "cut.thrust_force"]
            },
        },
    )
    assert not summary["calibration.identifiable"] and warns(summary, "cannot tell them apart")
    bounded = solve(
        BARE,
        data
        | {
            "calibrate": {
                "parameters": ["cut.force_factor"],
                "bounds": {"cut.force_factor": [0.98, 2]},
            }
        },
    )
    assert bounded["calibration.parameters"][0]["value"] == approx(0.98, abs=1e-3)
    assert warns(bounded, "at a bound")


def test_a_shared_parameter_stays_with_the_variants_that_have_it():
    summary = solve(
        BARE,
        reading(
            "variant,temperature\ndry,840\nwet,800\n",
            **{
                "mesh.refine": 0.6,
                "variants": {"dry": {}, "wet": {"cooling.film": 1000}},
                "calibrate.parameters": ["cooling.film"],
            },
        ),
    )
    dry, wet = (run["comparison.predicted"] for run in summary["runs"])
    assert dry == approx(solve(BARE, {"mesh.refine": 0.6})["probes.pyrometer.temperature"])
    assert wet == approx(800, abs=0.05)
