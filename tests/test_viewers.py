"""The results in ParaView and in a browser."""

import html
import json
import os
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest
from pytest import approx

from support import BARE, VALIDATION, example, run, solve_example, solve_to_folder, table

INSPECT = """
import json, sys
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy as array
reader = simple.OpenDataFile(sys.argv[1])
data = servermanager.Fetch(simple.CellSize(Input=reader))
volume, layer = (array(data.GetCellData().GetArray(name)) for name in ("Volume", "layer"))
tops = [max(data.GetCell(int(i)).GetBounds()[5] for i in (layer == n).nonzero()[0])
        for n in range(layer.max() + 1)]
peaks = []
for time in list(reader.TimestepValues) or [0]:
    reader.UpdatePipeline(time)
    peaks.append([time, reader.PointData["temperature"].GetRange()[1]])
print(json.dumps({"least": volume.min(), "tops": tops, "peaks": peaks,
                  "volumes": [volume[layer == n].sum() for n in range(layer.max() + 1)]}))
"""


# Without -noreset the server restarts whenever ParaView closes a connection.
XVFB = [
    "xvfb-run",
    "-a",
    "-n",
    str(100 + os.getpid() % 20000),
    "-s",
    "-screen 0 1280x960x24 -noreset",
]


def paraview(*arguments, program="pvbatch"):
    done = subprocess.run(
        [*XVFB, program, *arguments],
        capture_output=True,
        text=True,
        env=os.environ | {"PATH": "/usr/bin:/bin"},
        timeout=300,
    )
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
    return done.stdout


def inspect(path):
    Path("look.py").write_text(INSPECT)
    return json.loads(paraview("look.py", path).splitlines()[-1])


def test_paraview_opens_a_moved_result():
    result = solve_example("zonal-coating")
    Path("out").rename("moved here")
    seen = inspect("moved here/result.hdf")
    assert seen["peaks"][0][1] == approx(result["zones.insert.max"], rel=1e-12)
    assert seen["least"] > 0 and seen["tops"] == approx([0, 0.006, 0.010], abs=1e-5)
    assert seen["volumes"] == approx(
        [result[f"zones.{name}.volume"] for name in ("substrate", "layer_1", "layer_2")], rel=0.01
    )
    paraview("moved here/view.py")
    picture = Path("moved here/view.png").read_bytes()
    assert picture.startswith(b"\x89PNG") and len(picture) > 50_000  # a blank view is under 10 kB


def test_the_window_opens_a_moved_result_with_its_parts():
    example("zonal-coating")
    Path("out").rename("moved")
    with open("moved/view.py", "a") as script:
        script.write(
            "Path('seen').write_text(repr([name for name, _ in simple.GetSources()]))\n"
            "__import__('os')._exit(0)\n"
        )
    paraview("--disable-registry", "--script=moved/view.py", program="paraview")
    assert all(name in Path("seen").read_text() for name in ("tool", "section", "layer 2"))


def test_paraview_plays_a_series():
    result = solve_to_folder(
        BARE,
        {
            "mesh.refine": 0.5,
            "time": {"duration": 3, "in_cut": 1.5, "out_of_cut": 1.5, "frames": 3},
        },
    )
    times, peaks = zip(*inspect("out/frames.hdf.series")["peaks"])
    assert times == approx((1, 2, 3)) and peaks[0] > 900 > peaks[1] > peaks[2]
    assert peaks[2] == approx(result["zones.insert.max"])
    paraview("out/view.py", "picture.png")
    assert Path("picture.png").stat().st_size > 30_000


MEASURE = """<iframe style="border:0;width:%dpx;height:900px" src="out/report.html"></iframe>
<pre></pre><script>onload = () => { const page = frames[0].document;
document.querySelector("pre").textContent = JSON.stringify({
  width: page.documentElement.scrollWidth, title: page.querySelector("h1").textContent,
  active: page.querySelectorAll("script, img, link, a, iframe").length, text: page.body.innerText,
  figures: Object.fromEntries([...page.querySelectorAll("figure")].map(
    figure => [figure.id, figure.querySelector("svg").getBoundingClientRect().width]))});
}</script>"""


def chromium(*arguments):
    return subprocess.run(
        [
            "chromium",
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--allow-file-access-from-files",
            f"--user-data-dir={Path('profile').resolve()}",
            *["--no-sandbox"] * (os.geteuid() == 0),
            *arguments,
        ],
        capture_output=True,
        text=True,
        check=True,
        timeout=120,
    ).stdout


def in_browser(width):
    Path("frame.html").write_text(MEASURE % width)
    page = chromium("--dump-dom", Path("frame.html").resolve().as_uri())
    return json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", page, re.S)[1]))


@pytest.mark.parametrize("width", [360, 1280])
def test_report_fits_the_screen(width):
    example("coolant")
    page = in_browser(width)
    assert page["width"] <= width and min(page["figures"].values()) > 300
    assert " ".join(page["figures"]) == (
        "tool corner stack rake flank section coating-rake edge chip-flow layers flux-profile "
        "temperature-profile stress-profile heat-shares heat-paths"
    )
    assert all(text in page["text"] for text in ("Estimates", "rake contact", "W out", "[cooling]"))
    chromium("--print-to-pdf=page.pdf", Path("out/report.html").resolve().as_uri())
    assert 1 <= len(re.findall(rb"/Type /Page\b", Path("page.pdf").read_bytes())) <= 4


FIGURES = {
    "coating-study": ["rake-1", "rake-4"],
    "regime-sweep": ["sweep-map-1", "sweep-peak-2"],
    "pyrometer": ["parity"],
    "contour": ["contour-temperature", "contour-life"],
    "best-regime": ["feasible-3"],
    "warm-up": ["history"],
}


@pytest.mark.parametrize("case", FIGURES)
def test_figures_of_studies(case):
    if case == "pyrometer":
        run(VALIDATION / "pyrometer.toml", "-o", "out", settings={"mesh.refine": 0.4})
    else:
        example(case)
    report = Path("out/report.html").read_text()
    text = re.sub(r'xlink:href="data:image/png;base64,[\w+/=]+"', "", report)
    assert not re.search(r"\b(nan|inf)\b|src=|href=", text)
    for name in FIGURES[case]:
        assert ElementTree.parse(f"out/figures/{name}.svg").getroot().tag.endswith("svg")
        assert Path(f"out/figures/{name}.svg").read_text() in report


def test_names_from_the_user_stay_text():
    title, variant = '<script>alert(1)</script> & "so" on', "=SUM(1,2)<img src=x>"
    run(
        BARE,
        "-o",
        "out",
        settings={
            "title": title,
            "variants": {variant: {}, "@b": {}},
            "zones": {"<a>": {"radius": 2}},
            "probes": {"<b>&": {"at": [1, 1, 0]}},
        },
    )
    page = in_browser(1280)
    assert page["title"] == title and page["active"] == 0 and variant in page["text"]
    labels = "".join(ElementTree.parse("out/figures/rake-1.svg").getroot().itertext())
    assert variant in labels and "<b>&" in labels and "<a>" in labels
    assert [row["variant"] for row in table("out/runs.csv")] == [f"'{variant}", "'@b"]
