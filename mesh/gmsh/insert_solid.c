#include "mesh/gmsh/insert_solid.h"

#include "base/vector.h"

int plate_build(Cad *cad, const Outline *outline, double top, double thickness) {
    int wires[2] = {cad_outline(cad, outline, top), 0};
    if (outline->hole > 0) {
        int circle = any_gmsh_circle(outline->centre[0] / MM, cad->flip * outline->centre[1] / MM,
                                     top / MM, outline->hole / 2 / MM, cad_status(cad));
        wires[1] = gmshModelOccAddCurveLoop(&circle, 1, -1, cad_status(cad));
    }
    return cad_prism(cad, wires, outline->hole > 0 ? 2 : 1, -thickness);
}

static int hone(Cad *cad, int solid, double edge_height, double radius) {
    g_auto(Shapes) curves = {0}, honed = {0};
    gmshModelOccGetEntities(&curves.item, &curves.size, 1, cad_status(cad));
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(int));
    for (size_t i = 0; i < curves.size; i += 2) {
        double heights[2];
        cad_heights(cad, curves.item + i, heights);
        if (fabs(heights[0] - edge_height) + fabs(heights[1] - edge_height) < 0.1 * MICRON)
            g_array_append_val(edges, curves.item[i + 1]);
    }
    gmshModelOccFillet(&solid, 1, (int *)(void *)edges->data, edges->len, (double[]){radius / MM},
                       1, &honed.item, &honed.size, 1, cad_status(cad));
    cad->failed |= honed.size != 2;
    return honed.size ? honed.item[1] : solid;
}

int insert_build(Cad *cad, const Geometry *geometry) {
    const Outline *outline = &geometry->outline;
    bool prismatic = geometry->clearance == 0 && geometry->chamfer_width == 0;
    if (prismatic && geometry->edge_radius == 0)
        return plate_build(cad, outline, 0, geometry->thickness);

    double drop = geometry->chamfer_width * tan(geometry->chamfer_angle);
    Outline top, edge = insert_section(geometry, drop),
                 seat = insert_section(geometry, geometry->thickness);
    int wires[3], count = 0;
    if (geometry->chamfer_width > 0 && insert_top(geometry, &top))
        wires[count++] = cad_outline(cad, &top, 0);
    wires[count++] = cad_outline(cad, &edge, -drop);
    if (!prismatic) wires[count++] = cad_outline(cad, &seat, -geometry->thickness);
    int solid =
        prismatic ? cad_prism(cad, wires, 1, -geometry->thickness) : cad_loft(cad, wires, count);
    if (geometry->edge_radius > 0) solid = hone(cad, solid, -drop, geometry->edge_radius);
    if (outline->hole == 0) return solid;
    return cad_subtract(
        cad, solid,
        cad_cylinder(cad, outline->centre, outline->hole / 2, -geometry->thickness - MM, MM));
}
