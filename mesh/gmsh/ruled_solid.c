#include "mesh/gmsh/ruled_solid.h"

#include "base/vector.h"

static int flat_side(Cad *cad, const LevelOutline pair[2], int corner) {
    int points[4], lines[4];
    for (int i = 0; i < 4; i++) {
        const LevelOutline *contour = &pair[i / 2];
        bool start = i == 0 || i == 3;
        Rounding arc =
            outline_rounding(&contour->outline, (corner + !start) % contour->outline.count);
        points[i] = cad_point(cad, start ? arc.end : arc.start, contour->z);
    }
    for (int i = 0; i < 4; i++)
        lines[i] = gmshModelOccAddLine(points[i], points[(i + 1) % 4], -1, cad_status(cad));
    int wire = gmshModelOccAddCurveLoop(lines, 4, -1, cad_status(cad));
    return gmshModelOccAddPlaneSurface(&wire, 1, -1, cad_status(cad));
}

static int rounded_side(Cad *cad, const LevelOutline pair[2], int corner) {
    int wires[2];
    for (int i = 0; i < 2; i++) {
        Rounding arc = outline_rounding(&pair[i].outline, corner);
        int start = cad_point(cad, arc.start, pair[i].z),
            centre = cad_point(cad, arc.centre, pair[i].z),
            curve =
                any_gmsh_arc(start, centre, cad_point(cad, arc.end, pair[i].z), cad_status(cad));
        wires[i] = gmshModelOccAddWire(&curve, 1, -1, 0, cad_status(cad));
    }
    g_auto(Shapes) made = {0};
    any_gmsh_loft(wires, 2, false, &made.item, &made.size, cad_status(cad));
    cad->failed |= made.size != 2;
    return made.size ? made.item[1] : 0;
}

/* Sewing makes faces of its own. */
static void remove_loose(Cad *cad) {
    for (int dimension = 2; dimension >= 0; dimension--) {
        g_auto(Shapes) all = {0};
        gmshModelOccGetEntities(&all.item, &all.size, dimension, cad_status(cad));
        gmshModelOccRemove(all.item, all.size, 0, cad_status(cad));
    }
}

int ruled_solid(Cad *cad, const LevelOutline *contours, int count) {
    g_autoptr(GArray) faces = g_array_new(FALSE, FALSE, sizeof(int));
    for (const LevelOutline *pair = contours; pair + 1 < contours + count; pair++)
        for (int corner = 0; corner < pair->outline.count; corner++) {
            if (pair->outline.radius[corner] > 0)
                g_array_append_vals(faces, &(int){rounded_side(cad, pair, corner)}, 1);
            if (!pair->outline.round)
                g_array_append_vals(faces, &(int){flat_side(cad, pair, corner)}, 1);
        }
    for (int end = 0; end < 2; end++) {
        const LevelOutline *contour = &contours[end ? count - 1 : 0];
        int wire = cad_outline(cad, &contour->outline, contour->z);
        g_array_append_vals(faces,
                            &(int){gmshModelOccAddPlaneSurface(&wire, 1, -1, cad_status(cad))}, 1);
    }
    int shell = gmshModelOccAddSurfaceLoop((int *)(void *)faces->data, faces->len, -1,
                                           /* sewing */ 1, cad_status(cad)),
        solid = gmshModelOccAddVolume(&shell, 1, -1, cad_status(cad));
    remove_loose(cad);
    return solid;
}
