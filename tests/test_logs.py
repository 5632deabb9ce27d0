"""Logged curves. The plate's whole face is heated, so a slab's Fourier series gives the truth."""

import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

from support import BARE, check, refusal, solve, solve_to_folder, table, warns, write

THICKNESS, CONDUCTIVITY, CAPACITY, FLUX = 0.004, 40, 4e6, 2e6
DEPTHS = {"near": 0.5, "far": 2.5}
SLAB = {
    "insert": dict(shape="S", inscribed_circle=10, thickness=4, nose_radius=0, material="slab"),
    "materials": {"slab": dict(conductivity=CONDUCTIVITY, density=1e4, specific_heat=400)},
    "cut": dict(depth=10, approach_angle=90, contact_length=10, flank_wear=0),
    "heat": dict(model="prescribed", q1=FLUX / 2),
    "cooling": dict(air=0, seat=1e9),
    "probes": {name: {"at": [5, 5, -depth]} for name, depth in DEPTHS.items()},
    "time": dict(duration=3, frames=0),
    "mesh": dict(refine=1.6),
}


def slab(depth, times):
    """Carslaw and Jaeger's slab, with a flux on one face and the other held at 20 C."""
    waves = (np.arange(200)[:, None] + 0.5) * np.pi / THICKNESS
    decay = np.exp(-CONDUCTIVITY / CAPACITY * waves**2 * np.maximum(times, 0))
    series = (2 / THICKNESS * np.cos(waves * depth / 1e3) / waves**2 * decay).sum(0)
    return 20 + np.where(times > 0, FLUX / CONDUCTIVITY * (THICKNESS - depth / 1e3 - series), 0)


def log(times, start=0.0, noise=0.0, stamp=str, header="time (s),near,far"):
    rng = np.random.default_rng(1)
    curves = [slab(d, times - start) + rng.normal(0, noise, len(times)) for d in DEPTHS.values()]
    rows = (f"{stamp(time)},{a:.2f},{b:.2f}" for time, a, b in zip(times, *curves))
    Path("log.csv").write_text("\n".join([header, *rows]))
    return {"measurements.file": str(Path("log.csv").resolve())}


def clock(time):
    """It passes midnight."""
    return (datetime.datetime(2026, 5, 3, 23, 59, 58) + datetime.timedelta(seconds=time)).strftime(
        "%d.%m.%Y %H:%M:%S.%f"
    )


def fitted(summary):
    return [entry["value"] for entry in summary["calibration.parameters"]]


@pytest.mark.smoke
def test_a_curve_is_compared_in_one_run():
    settings = log(np.linspace(0, 3, 31)) | {"heat.q1": FLUX}
    summary = solve_to_folder(write(SLAB), settings, "--", "-log_view", ":events.txt")
    assert [run["comparison.n"] for run in summary["runs"]] == [31, 31]
    assert max(run["comparison.rms_error"] for run in summary["runs"]) < 0.3
    rows = [row for row in table("out/curve.csv") if row["run"] == "2"]
    assert [float(row["predicted"]) for row in rows] == approx(
        slab(2.5, np.linspace(0, 3, 31)), abs=0.4
    )
    events = [line.split() for line in Path("events.txt").read_text().splitlines()]
    assert [line[1] for line in events if line[:1] == ["InsertContacts"]] == ["1"]
    assert warns(solve(write(SLAB), settings | {"heat.q1": 1e6}), "misses its log")


def test_flux_and_start_are_fitted_to_a_long_noisy_log_with_clock_times():
    settings = log(
        np.linspace(0, 5, 100_000), start=1.7, noise=1, stamp=clock, header="Time,near,far"
    )
    summary = solve_to_folder(
        write(SLAB), settings | {"calibrate.parameters": ["heat.q1", "time.start"]}
    )
    assert fitted(summary) == [approx(FLUX, rel=0.003), approx(1.7, abs=0.003)]
    assert summary["calibration.identifiable"] and warns(summary, "compared only to")
    assert not warns(summary, "give time.start")
    Path("out/calibrated.toml").rename("fitted.toml")
    assert solve("fitted.toml")["runs"][0]["comparison.rms_error"] < 0.3


def test_the_start_is_found_from_a_log_that_waits():
    settings = log(np.linspace(0, 7, 351), start=4, noise=0.1)
    summary = solve(write(SLAB), settings | {"calibrate.parameters": ["heat.q1"]})
    assert fitted(summary) == [approx(FLUX, rel=0.01)] and warns(summary, "start of the cut")
    assert summary["runs"][1]["comparison.start"] == approx(4, abs=0.021)


def test_errors_that_run_along_a_curve_do_not_average_away():
    def error(rows):
        settings = log(np.linspace(0, 3, rows)) | {"materials.slab.specific_heat": 500}
        settings["mesh.refine"] = 0.8
        summary = solve(write(SLAB), settings | {"calibrate.parameters": ["heat.q1"]})
        return summary["calibration.parameters"][0]["standard_error"]

    assert error(400) > 0.7 * error(25)


def steady():
    return write({key: value for key, value in SLAB.items() if key != "time"})


def test_without_time_a_log_gives_its_plateau_or_is_refused():
    times = np.linspace(0, 14, 1401)
    cycle = slab(0.5, times - 1) - slab(0.5, times - 10) + 20
    rows = (f"{time},{value:.1f}" for time, value in zip(times, cycle))
    Path("cycle.csv").write_text("\n".join(["time,near", *rows]))
    settings = {"measurements.file": str(Path("cycle.csv").resolve())}
    summary = solve(steady(), settings | {"calibrate.parameters": ["heat.q1"]})
    assert fitted(summary) == [approx(FLUX, rel=0.003)] and warns(summary, "plateau")
    assert "has no plateau" in refusal(steady(), settings=log(np.linspace(0, 0.8, 50)))


def test_a_log_that_does_not_suit_the_case():
    settings = log(np.linspace(0, 3, 31))
    assert warns(check(write(SLAB), settings | {"cooling.ambient": 30}), "before the cut")
    assert "set time.start" in refusal(write(SLAB), settings=settings | {"time.start": 50})
    assert 'no column "TC9"' in refusal(
        write(SLAB), settings=settings | {"probes.far.column": "TC9"}
    )


def test_times_of_day_beside_repeats_are_no_log():
    Path("r.csv").write_text(
        "time,speed,temperature\n10:05,150,640\n10:12,150,660\n10:31,150,680\n"
    )
    (run,) = check(BARE, {"measurements.file": str(Path("r.csv").resolve())})["runs"]
    assert (run["comparison.measured"], run["comparison.n"]) == (660, 3)


def test_a_slow_log_or_one_with_odd_times_is_never_pooled():
    slow = log(np.linspace(0, 0.8, 9), stamp=lambda time: f"10:{round(10 * time):02}")
    assert "has no plateau" in refusal(steady(), settings=slow)
    odd = log(np.linspace(0, 0.8, 9), stamp=lambda time: f"{time} s")
    assert 'log.csv:2: "0.0 s"' in refusal(steady(), settings=odd)


def test_a_log_with_no_times_is_not_taken_for_repeats():
    settings = log(np.linspace(0, 3, 40), header="Sample,near,far")
    assert "run on like a log" in refusal(steady(), settings=settings)


@pytest.mark.parametrize(
    "stamp",
    [
        lambda time: 46000.5 + time / 86400,
        lambda time: round(1.7e12 + 1000 * time),
        lambda time: f"{(59 + int(58 + time) // 60) % 60}:{(58 + time) % 60:04.1f}",
        lambda time: f"05-Mar-2024 02:00:{10 + time:06.3f} PM",
    ],
    ids=["days", "milliseconds", "minutes", "month"],
)
def test_other_clocks(stamp):
    settings = log(np.linspace(0, 6, 61), start=3, stamp=stamp, header="Time,near,far")
    assert warns(check(write(SLAB), settings), "rests until 3 s")


def test_spikes_dropouts_and_a_ceiling_are_left_out():
    times = np.linspace(0, 3, 151)
    values = np.minimum(slab(0.5, times), 150)
    values[[10, 20, 21, 25]] = 900, 0, 0, -127
    Path("log.csv").write_text(
        "time,near\n" + "".join(map("{},{:.2f}\n".format, times, values + 0.01 * (times == 0)))
    )
    settings = {"measurements.file": str(Path("log.csv").resolve())}
    summary = solve(write(SLAB), settings | {"calibrate.parameters": ["heat.q1"]})
    assert fitted(summary) == [approx(FLUX, rel=0.005)]
    assert warns(summary, "spikes or dropouts", ": 4, ") and warns(summary, "150 C", "top of")
    assert "shows no plateau" in refusal(steady(), settings=settings)


LABVIEW = """LabVIEW Measurement\t
Writer_Version\t2
Separator\tTab
Decimal_Separator\t,
Date\t2026/05/03
Time\t10:00:00,123
***End_of_Header***\t
\t
"""
SEGMENT = """Channels\t2\t\t
Samples\t1\t1\t
Y_Unit_Label\tDeg F\tVolts\t
Delta_X\t0,500000\t0,500000\t
***End_of_Header***\t\t\t
X_Value\tTC 1\tVoltage\tComment
"""


@pytest.mark.parametrize(
    "content",
    [
        LABVIEW
        + SEGMENT
        + "0,0\t1184,000\t2,500\n0,5\t1185,800\t2,500\tgo\n"
        + SEGMENT
        + "1,0\t1187,600\t2,500\n",
        LABVIEW + SEGMENT + "\t1184,0\t2,5\n\t1185,8\t2,5\n\t1187,6\t2,5\n",
        "LabVIEW Measurement,\nSeparator,Comma\n***End_of_Header***,\nChannels,2,\n"
        "***End_of_Header***,,\n"
        "X_Value,TC 1,X_Value,Other,Comment\n0,640,0,1\n0.5,641,0.5,2\n1,642,1,NaN\n",
        "[Connect DataFile][1.1]\nDate:;03.05.2026\nTime:;10:00:00,000\nUnit:;°C\n"
        "Values:;2\nTime;TC 1;TInt;\n"
        "000:00:00,000;640,0;25,0;\n000:00:00,500;641,0;25,0;\n000:00:01,000;642,0;25,1;\n"
        "---\nEnd of File\n",
        "[Connect DataFile][1.1]\nDate:,03/05/2026\nUnit:,C\nValues:,1\nTime,TC 1,\n"
        "00:00:00.000,640.0,\n"
        "00:00:00.500,641.0,\n00:00:01.000,642.0,\n---------\nEnd of File\n",
        '"","TC 1 Last (C)","TC 1 Min. (C)"\n"2026-05-03T10:00:00.0+02:00","640","1"\n'
        '"2026-05-03T10:00:00.5+02:00","641","1"\n"2026-05-03T10:00:01.0+02:00","642","1"\n',
        '"","TC 1 Ave. (C)"\n"0","640"\n"0.5","641"\n"1","642"\n',
        "Time\tTC 1\n( ms )\t( °C )\n\n0\t640\n500\t641\n1000\t642\n",
        "Model,GL240\nSampling,500\nCH,Name\nCH1,1\nNo.,Date&Time,TC 1\n1,2026/05/03 10:00:00,640\n"
        "2,2026/05/03 10:00:00,641\n3,2026/05/03 10:00:01,642\n",
        "Channel,Name,Function,Range,Gain,Offset\n101,tip,Temp,None,1,0\nScan,Time,TC 1 (C)\n"
        "1,5/3/2026 10:00:00:000,640\n2,5/3/2026 10:00:00:500,641\n3,5/3/2026 10:00:01:000,642\n",
        "workbook",
    ],
    ids=range(11),
)
def test_the_layouts_of_loggers(content):
    Path("log").write_bytes(content.replace("\n", "\r\n").encode("cp1252"))
    if content == "workbook":
        book = openpyxl.Workbook()
        book.active.append(["Time", "TC 1"])
        for i in range(3):
            book.active.append(
                [datetime.datetime(2026, 5, 3, 10, 0, i // 2, i % 2 * 500_000), 640 + i]
            )
        book.save("log")
    settings = {"measurements.file": str(Path("log").resolve()), "probes.pyrometer.column": "TC 1"}
    summary = check(BARE, settings)
    assert summary["runs"][0]["comparison.measured"] == approx(641)
    assert warns(summary, "plateau: 641 from 0 to 1 s")


def test_the_bottom_of_a_pyrometers_range_is_no_reading():
    times = np.linspace(0, 5, 251)
    rows = (f"{t},{max(value, 60):.1f}" for t, value in zip(times, slab(0.5, times - 2)))
    Path("log.csv").write_text("\n".join(["time,near", *rows]))
    summary = solve(
        write(SLAB),
        {
            "measurements.file": str(Path("log.csv").resolve()),
            "calibrate.parameters": ["heat.q1", "time.start"],
        },
    )
    assert fitted(summary) == approx([FLUX, 2], rel=0.004) and warns(summary, "bottom of")
