"""Geometry files, made with Gmsh's Python interface and none of our code."""

import contextlib
import math
import re
from pathlib import Path

import gmsh

occ = gmsh.model.occ


@contextlib.contextmanager
def session():
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    try:
        yield
    finally:
        gmsh.finalize()


def name_group(dimension, name, holds):
    tags = [
        tag
        for _, tag in gmsh.model.getEntities(dimension)
        if holds(*occ.getCenterOfMass(dimension, tag))
    ]
    gmsh.model.setPhysicalName(dimension, gmsh.model.addPhysicalGroup(dimension, tags), name)


def write_mesh(path, size):
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    gmsh.model.mesh.generate(3)
    gmsh.write(path)


def stacked_blocks(path):
    with session():
        occ.fragment(
            [(3, occ.addBox(0, 0, -4, 10, 10, 4))], [(3, occ.addBox(0, 0, -10, 10, 10, 6))]
        )
        occ.synchronize()
        name_group(3, "substrate", lambda x, y, z: z > -4)
        name_group(3, "holder", lambda x, y, z: z < -4)
        name_group(2, "clamp", lambda x, y, z: z < -9.9)
        write_mesh(path, 2.5)


def t4_plate(path):
    with session():
        occ.addBox(0, 0, -0.02, 0.6, 1, 0.02)
        occ.synchronize()
        name_group(3, "plate", lambda x, y, z: True)
        name_group(2, "held", lambda x, y, z: y < 1e-6)
        name_group(2, "cooled", lambda x, y, z: x > 0.599 or y > 0.999)
        write_mesh(path, 0.02)


def rhombus(grooved=False):
    """A CNMG120408 with its working corner at the origin."""
    side, angle = 12.7 / math.sin(math.radians(80)), math.radians(80)
    dx, dy = side * math.cos(angle), side * math.sin(angle)
    corners = [occ.addPoint(x, y, 0) for x, y in [(0, 0), (side, 0), (side + dx, dy), (dx, dy)]]
    lines = [occ.addLine(corners[i - 1], corners[i]) for i in range(4)]
    occ.extrude([(2, occ.addPlaneSurface([occ.addCurveLoop(lines)]))], 0, 0, -4.76)
    upright = [
        tag for _, tag in occ.getEntities(1) if abs(occ.getCenterOfMass(1, tag)[2] + 2.38) < 1e-6
    ]
    tools = [(3, occ.addCylinder((side + dx) / 2, dy / 2, -6, 0, 0, 8, 2.58))]
    if grooved:
        tools.append((3, occ.addCylinder(1.2, 1.1, 0.9, 9, 0, 0, 1.2)))
    return occ.cut(occ.fillet([1], upright, [0.8]), tools)[0]


def positive_square():
    """An SPGN120300, likewise."""
    wires = []
    for inset, z in (0, 0), (3.18 * math.tan(math.radians(11)), -3.18):
        low, high = inset, 12.7 - inset
        points = [
            occ.addPoint(x, y, z) for x, y in [(low, low), (high, low), (high, high), (low, high)]
        ]
        wires.append(occ.addWire([occ.addLine(points[i - 1], points[i]) for i in range(4)]))
    occ.addThruSections(wires, makeRuled=True)


def box(*dimensions):
    return [(3, occ.addBox(*dimensions))]


def tool(gap=0.0):
    """A shank along x, a screw, a shim, and the square insert that stands out of their pocket."""
    occ.cut(box(0.5, 0.5, -25, 124.5, 24.5, 25), box(0, 0, -7.94 - 2 * gap, 13, 13, 9))
    occ.addCylinder(6.35, 6.35, -15, 0, 0, 14, 1.9)
    box(0.1, 0.1, -7.94 - gap, 12.5, 12.5, 3.18)
    occ.cut(
        box(0, 0, -4.76, 12.7, 12.7, 4.76), [(3, occ.addCylinder(6.35, 6.35, -6, 0, 0, 8, 2.5))]
    )


def save(path, build, axis=(1, 2, 3), turn=0.0, shift=(0, 0, 0), size=None, **options):
    """Builds, turns and moves a shape, and writes it; as a mesh, if given a size."""
    with session():
        build()
        solids = occ.getEntities(3)
        if turn:
            occ.rotate(solids, 0, 0, 0, *axis, turn)
        occ.translate(solids, *shift)
        occ.synchronize()
        for name, value in options.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        write_mesh(path, size) if size else gmsh.write(path)
    return Path(path)


def cnmg(path, grooved=False, turn=0.0):
    """A CNMG120408, turned about (1, 2, 3) and then, if turned, moved by (5, -7, 11)."""
    return save(path, lambda: rhombus(grooved), turn=turn, shift=(5, -7, 11) if turn else (0, 0, 0))


def in_unit(source, path, unit):
    """The same STEP solid with its lengths in metres or inches."""
    factor = {"metre": 1e-3, "inch": 1 / 25.4}[unit]
    text = re.sub(r"\s*\n\s+", "", Path(source).read_text())

    def scaled(match):
        return re.sub(
            r"(?<![#\d])-?\d+\.\d*(E[-+]?\d+)?",
            lambda number: f"{float(number[0]) * factor:.15E}",
            match[0],
        )

    text = re.sub(r"= (CARTESIAN_POINT|CIRCLE|CYLINDRICAL_SURFACE|VECTOR)\(.*?;", scaled, text)
    in_space = dict(re.findall(r"(#\d+) = (?:SURFACE|SEAM)_CURVE\('',(#\d+)", text))
    text = re.sub(r"(EDGE_CURVE\('',#\d+,#\d+,)(#\d+)", lambda m: m[1] + in_space[m[2]], text)
    millimetre = "( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );"
    assert millimetre in text
    inch = (
        "( CONVERSION_BASED_UNIT('INCH',#99991) LENGTH_UNIT() NAMED_UNIT(#99993) );\n"
        "#99991 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#99992);\n"
        f"#99992 = {millimetre}\n#99993 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);"
    )
    Path(path).write_text(
        text.replace(millimetre, inch if unit == "inch" else millimetre.replace(".MILLI.", "$"))
    )


def profiled_square(profile, hone=0):
    """An SNGN120408 whose face has these points, [inward, z] in mm, all round. The four sides and
    the four noses are swept from the section, as a CAD program would."""
    half, nose = 6.35, 0.8

    def section(x):
        corners = [*profile, (nose, profile[-1][1]), (nose, -4.76), (0, -4.76)]
        points = [occ.addPoint(x, inward, z) for inward, z in corners]
        lines = [occ.addLine(a, b) for a, b in zip(points, points[1:] + points[:1])]
        return [(2, occ.addPlaneSurface([occ.addCurveLoop(lines)]))]

    side = 2 * (half - nose)
    solids = [(3, occ.addBox(nose, nose, -4.76, side, side, 4.76 + profile[-1][1]))]
    for turn in range(4):
        made = occ.extrude(section(nose), side, 0, 0)
        made += occ.revolve(section(nose), nose, nose, 0, 0, 0, 1, -math.pi / 2)
        made = [shape for shape in made if shape[0] == 3]
        occ.rotate(made, half, half, 0, 0, 0, 1, turn * math.pi / 2)
        solids += made
    body = occ.fuse(solids[:1], solids[1:])[0]
    if not hone:
        return body
    occ.synchronize()
    edge = []
    for _, tag in gmsh.model.getEntities(1):
        box = gmsh.model.getBoundingBox(1, tag)
        level = abs(box[2] - profile[0][1]) + abs(box[5] - profile[0][1]) < 1e-4
        if level and (min(box[:2]) < 1e-3 or max(box[3:5]) > 2 * half - 1e-3):
            edge.append(tag)
    return occ.fillet([body[0][1]], edge, [hone])
