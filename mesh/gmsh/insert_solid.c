#include "mesh/gmsh/insert_solid.h"

#include "base/vector.h"
#include "mesh/gmsh/ruled_solid.h"

int plate_build(Cad *cad, const Outline *outline, double top, double thickness) {
    int wires[2] = {cad_outline(cad, outline, top), 0};
    if (outline->hole > 0) {
        int circle = any_gmsh_circle(outline->centre[0] / MM, cad->flip * outline->centre[1] / MM,
                                     top / MM, outline->hole / 2 / MM, cad_status(cad));
        wires[1] = gmshModelOccAddCurveLoop(&circle, 1, -1, cad_status(cad));
    }
    return cad_prism(cad, wires, outline->hole > 0 ? 2 : 1, -thickness);
}

/* A level land has other curves at the height of the edge. */
static bool lies_on(Cad *cad, int curve, const Outline *edge, double height) {
    double heights[2];
    cad_heights(cad, (int[]){1, curve}, heights);
    if (fabs(heights[0] - height) + fabs(heights[1] - height) >= 0.1 * MICRON) return false;
    g_auto(Reals) points = cad_curve_points(cad, curve, 2);
    return points.size == 9 && outline_depth(edge, points.item + 3) < MICRON;
}

static int hone(Cad *cad, int solid, const Outline *edge, double edge_height, double radius) {
    g_auto(Shapes) curves = {0}, honed = {0};
    gmshModelOccSynchronize(cad_status(cad));
    gmshModelOccGetEntities(&curves.item, &curves.size, 1, cad_status(cad));
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(int));
    for (size_t i = 1; i < curves.size; i += 2)
        if (lies_on(cad, curves.item[i], edge, edge_height))
            g_array_append_val(edges, curves.item[i]);
    gmshModelOccFillet(&solid, 1, (int *)(void *)edges->data, edges->len, (double[]){radius / MM},
                       1, &honed.item, &honed.size, 1, cad_status(cad));
    cad->failed |= honed.size != 2;
    return honed.size ? honed.item[1] : solid;
}

static LevelOutline contour_at(const Geometry *geometry, const RakeProfile *profile,
                               double inward) {
    LevelOutline contour = {.z = rake_profile_height(profile, inward)};
    insert_contour(geometry, inward, &contour.outline);
    return contour;
}

/* From the innermost to the last before the edge. Returns their number. A face that runs on past
 * the nose's reach is divided there, so that it keeps its angle round the nose. */
static int add_contours(const Geometry *geometry, const RakeProfile *profile,
                        LevelOutline contours[RAKE_POINTS]) {
    const double narrowest = 0.1 * MM;
    double reach = insert_nose_reach(geometry);
    int count = 0;
    for (int i = profile->count - 1; i > 0; i--) {
        double outer = profile->point[i - 1][0], inner = profile->point[i][0];
        contours[count++] = contour_at(geometry, profile, inner);
        bool divided = reach > outer + narrowest + 2 * geometry->edge_radius &&
                       reach < inner - narrowest && rake_profile_fall(profile, i - 1) > 0;
        if (divided && !geometry->outline.round)
            contours[count++] = contour_at(geometry, profile, reach);
    }
    return count;
}

/* A plain or chamfered insert is lofted, since other faces would change its mesh and its numbers.
 */
static int solid_through(Cad *cad, const Geometry *geometry, const LevelOutline *contours,
                         int count) {
    bool shaped = rake_shape_is_moulded(&geometry->rake), rounded_alike = true;
    for (int i = 0; i < count; i++)
        rounded_alike &= (contours[i].outline.radius[0] > 0) == (geometry->outline.radius[0] > 0);
    if (shaped && rounded_alike) return ruled_solid(cad, contours, count);
    int wires[RAKE_POINTS];
    for (int i = 0; i < count; i++)
        wires[i] = cad_outline(cad, &contours[i].outline, contours[i].z);
    return count == 1 ? cad_prism(cad, wires, 1, -geometry->thickness)
                      : cad_loft(cad, wires, count);
}

int insert_build(Cad *cad, const Geometry *geometry) {
    const Outline *outline = &geometry->outline;
    RakeProfile profile = rake_profile_of_shape(&geometry->rake);
    bool prismatic = geometry->clearance == 0 && profile.count == 1;
    if (prismatic && geometry->edge_radius == 0)
        return plate_build(cad, outline, 0, geometry->thickness);

    double drop = -profile.point[0][1];
    Outline edge = insert_section(geometry, drop),
            seat = insert_section(geometry, geometry->thickness);
    LevelOutline contours[RAKE_POINTS];
    int count = add_contours(geometry, &profile, contours);
    contours[count++] = (LevelOutline){edge, -drop};
    if (!prismatic) contours[count++] = (LevelOutline){seat, -geometry->thickness};
    int solid = solid_through(cad, geometry, contours, count);
    if (geometry->edge_radius > 0) solid = hone(cad, solid, &edge, -drop, geometry->edge_radius);
    if (outline->hole == 0) return solid;
    return cad_subtract(
        cad, solid,
        cad_cylinder(cad, outline->centre, outline->hole / 2, -geometry->thickness - MM, MM));
}
