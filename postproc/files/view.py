"""Shows the insert-fem result in this folder in ParaView.

    paraview --script=view.py       opens it, framed on the nose
    pvbatch view.py [PICTURE.png]   saves a picture; view.png in this folder by default

In the pipeline browser, the eyes switch the section and each layer on and off.
"""

import contextlib
import inspect
import sys
from pathlib import Path
from typing import Any

from paraview import servermanager, simple


def own_folder() -> Path:
    """ParaView's window runs a script without saying where it is, except on its command line."""
    named = [globals().get("__file__", ""), inspect.getfile(own_folder), *sys.argv]
    if Path("/proc/self/cmdline").exists():
        named += Path("/proc/self/cmdline").read_text().split("\0")
    for name in named:
        path = Path(name.removeprefix("--script="))
        if path.suffix == ".py" and (path.parent / "result.hdf").exists():
            return path.resolve().parent
    return Path.cwd()


def open_result(folder: Path) -> Any:
    """A run in time or a life has its frames, a study its kept fields, and others result.hdf."""
    files = sorted(folder.glob("*.hdf.series"))[:1] or sorted(folder.glob("fields/*.hdf"))
    names = [str(file) for file in files or [folder / "result.hdf"]]
    return simple.VTKHDFReader(registrationName="tool", FileName=names)


def colour(source: Any, view: Any, visible: bool) -> Any:
    display = simple.Show(source, view)
    simple.ColorBy(display, ("POINTS", "temperature"))
    display.NonlinearSubdivisionLevel = 2
    display.Ambient, display.Diffuse = 0.55, 0.45
    display.Visibility = visible
    return display


def hottest_point(tool: Any) -> tuple[float, float, float]:
    data = servermanager.Fetch(tool)
    temperature = data.GetPointData().GetArray("temperature")
    x, y, z = data.GetPoint(max(range(data.GetNumberOfPoints()), key=temperature.GetValue))
    return x, y, z


def add_parts(tool: Any, view: Any, hot: tuple[float, float, float]) -> None:
    section = simple.Clip(registrationName="section through the hot spot", Input=tool)
    section.ClipType.Origin, section.ClipType.Normal = hot, (0.75, -0.66, 0)
    colour(section, view, visible=False)
    for layer in range(int(tool.CellData["layer"].GetRange()[1]) + 1):
        name = f"layer {layer}" if layer else "without coating"
        part = simple.Threshold(registrationName=name, Input=tool, Scalars=("CELLS", "layer"))
        part.LowerThreshold = part.UpperThreshold = layer
        colour(part, view, visible=False)


def apply_inferno(scale: Any) -> None:
    """ParaView 6.1 shortened its name. With neither, the default colours will do."""
    for name in "Inferno (matplotlib)", "Inferno":
        with contextlib.suppress(Exception):
            if scale.ApplyPreset(name, True):
                return


def main() -> None:
    folder = own_folder()
    tool = open_result(folder)
    view = simple.GetActiveViewOrCreate("RenderView")
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    tool.UpdatePipeline()
    display = colour(tool, view, visible=True)
    hot = hottest_point(tool)
    add_parts(tool, view, hot)

    scale = simple.GetColorTransferFunction("temperature")
    apply_inferno(scale)
    scale.RescaleTransferFunction(*tool.PointData["temperature"].GetRange())
    display.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(scale, view)
    bar.Title, bar.ComponentTitle, bar.RangeLabelFormat = "temperature, °C", "", "%.0f"
    simple.SetActiveSource(tool)

    simple.Render(view)
    view.CameraFocalPoint = (hot[0] + 0.8, hot[1] + 0.5, -0.6)
    view.CameraPosition = (hot[0] - 3, hot[1] - 8.5, 7)
    view.CenterOfRotation = hot
    view.CameraViewUp = (0, 0, 1)
    simple.Render(view)
    if Path(sys.argv[0] if sys.argv else "").suffix == ".py":
        picture = sys.argv[1] if len(sys.argv) > 1 else str(folder / "view.png")
        view.ViewSize = (1200, 900)
        simple.SaveScreenshot(picture, view)


main()
