#include "mesh/gmsh/solid_section.h"

#include <stdlib.h>

#include "base/vector.h"
#include "mesh/gmsh/import.h"

typedef struct {
    Cad *cad;
    GArray *solids;   /* the insert's, as pairs of dimension and tag */
    double thickness; /* m */
} InsertSolids;

static int section_face(const InsertSolids *insert, const SectionPlane *plane) {
    Cad *cad = insert->cad;
    int points[4], lines[4];
    for (int i = 0; i < 4; i++) {
        double inward = i == 0 || i == 3 ? -0.5 * MM : plane->length + 0.1 * MM,
               z = i < 2 ? -0.6 * insert->thickness : insert->thickness;
        points[i] =
            gmshModelOccAddPoint((plane->point[0] + inward * plane->inward[0]) / MM,
                                 cad->flip * (plane->point[1] + inward * plane->inward[1]) / MM,
                                 z / MM, 0, -1, cad_status(cad));
    }
    for (int i = 0; i < 4; i++)
        lines[i] = gmshModelOccAddLine(points[i], points[(i + 1) % 4], -1, cad_status(cad));
    int wire = gmshModelOccAddCurveLoop(lines, 4, -1, cad_status(cad));
    return gmshModelOccAddPlaneSurface(&wire, 1, -1, cad_status(cad));
}

static void add_curve(Cad *cad, int curve, const SectionPlane *plane, GArray *pieces) {
    enum { STEPS = 24 };
    g_auto(Reals) points = cad_curve_points(cad, curve, STEPS);
    SectionPiece piece = {{{0}}};
    for (size_t i = 0; i < points.size; i += 3) {
        const double *x = points.item + i;
        double offset[2] = {x[0] - plane->point[0], cad->flip * x[1] - plane->point[1]};
        piece = (SectionPiece){
            {{piece.end[1][0], piece.end[1][1]}, {dot2(offset, plane->inward), x[2]}}};
        if (i) g_array_append_val(pieces, piece);
    }
}

static void section_of_solids(void *context, const SectionPlane *plane, GArray *pieces) {
    const InsertSolids *insert = context;
    Cad *cad = insert->cad;
    g_auto(Pieces) inside = {0};
    gmshModelOccIntersect((int[]){2, section_face(insert, plane)}, 2,
                          (int *)(void *)insert->solids->data, insert->solids->len,
                          &inside.all.item, &inside.all.size, &inside.piece, &inside.piece_size,
                          &inside.inputs, -1, 0, 0, cad_status(cad));
    if (!inside.all.size) return;
    gmshModelOccSynchronize(cad_status(cad));
    g_auto(Shapes) curves = {0};
    gmshModelGetBoundary(inside.all.item, inside.all.size, &curves.item, &curves.size, 0, 0, 0,
                         cad_status(cad));
    for (size_t i = 0; i < curves.size; i += 2)
        if (curves.item[i] == 1) add_curve(cad, abs(curves.item[i + 1]), plane, pieces);
}

int solid_section_read_stations(Cad *cad, ImportedGeometry *imported, bool all) {
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(Part)),
                      solids = g_array_new(FALSE, FALSE, sizeof(int));
    import_place(cad, imported, NULL, parts);
    for (guint i = 0; i < parts->len; i++)
        if (g_array_index(parts, Part, i).body == BODY_INSERT)
            g_array_append_vals(solids, (int[]){3, g_array_index(parts, Part, i).tag}, 2);
    return section_read_stations(imported, all, section_of_solids,
                                 &(InsertSolids){cad, solids, imported->thickness});
}
