#include "mesh/gmsh/cad.h"

#include <locale.h>
#include <string.h>

#include "base/vector.h"

void shapes_clear(Shapes *shapes) {
    gmshFree(shapes->item);
}

void tags_clear(Tags *tags) {
    gmshFree(tags->item);
}

void reals_clear(Reals *reals) {
    gmshFree(reals->item);
}

void pieces_clear(Pieces *pieces) {
    shapes_clear(&pieces->all);
    for (size_t i = 0; i < pieces->inputs; i++) gmshFree(pieces->piece[i]);
    gmshFree(pieces->piece);
    gmshFree(pieces->piece_size);
}

int *cad_status(Cad *cad) {
    cad->failed |= cad->status != 0;
    return &cad->status;
}

void cad_option(Cad *cad, const char *name, double value) {
    gmshOptionSetNumber(name, value, cad_status(cad));
}

void cad_start(void) {
    Cad cad = {0};
    any_gmsh_initialize(cad_status(&cad));
    setlocale(LC_ALL, "C");
    cad_option(&cad, "General.Terminal", 0);
    cad_option(&cad, "General.Verbosity", 1);
    /* In the default mode, one failed mesh leaves Gmsh locked for the rest of the process. */
    cad_option(&cad, "General.AbortOnError", 1);
    cad_option(&cad, "General.NumThreads", 1);
    cad_option(&cad, "Mesh.Renumber", 0); /* tags must last through a change of order */
}

/* The last model is cleared only now, so that nobody waits for that after the last of all. */
Cad cad_open(void) {
    static bool used;
    Cad cad = {.flip = 1};
    if (used) gmshClear(cad_status(&cad));
    used = true;
    gmshLoggerStart(cad_status(&cad));
    return cad;
}

void cad_close(Cad *cad) {
    gmshModelMeshRemoveSizeCallback(cad_status(cad));
    gmshLoggerStop(cad_status(cad));
}

bool cad_check(Cad *cad, const char *task, Error *error) {
    char **log = NULL;
    size_t count = 0;
    gmshLoggerGet(&log, &count, cad_status(cad));
    g_autofree char *complaint = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!complaint && g_str_has_prefix(log[i], "Error: "))
            complaint = g_strdup(log[i] + strlen("Error: "));
        gmshFree(log[i]);
    }
    gmshFree(log);
    if (!complaint && !cad->failed) return true;
    return error_fail(error, "Gmsh could not %s: %s", task,
                      complaint ? g_strdelimit(complaint, "\n", ' ') : "it gave no cause");
}

int cad_point(Cad *cad, const double point[2], double z) {
    return gmshModelOccAddPoint(point[0] / MM, cad->flip * point[1] / MM, z / MM, 0, -1,
                                cad_status(cad));
}

static bool apart(const double a[2], const double b[2]) {
    return hypot(a[0] - b[0], a[1] - b[1]) > 1e-9;
}

int cad_outline(Cad *cad, const Outline *outline, double z) {
    int curves[2 * OUTLINE_CORNERS], count = 0;
    Rounding arc = outline_rounding(outline, 0), first_arc = arc;
    int first = cad_point(cad, arc.start, z), last = first;
    for (int i = 0; i < outline->count; i++) {
        bool closing = i + 1 == outline->count;
        Rounding next = closing ? first_arc : outline_rounding(outline, i + 1);
        bool straight = apart(arc.end, next.start);
        if (outline->radius[i] > 0) {
            int centre[2] = {0, cad_point(cad, arc.centre, z)};
            int end = closing && !straight ? first : cad_point(cad, arc.end, z);
            curves[count++] = any_gmsh_arc(last, centre[1], end, cad_status(cad));
            gmshModelOccRemove(centre, 2, 0, cad_status(cad));
            last = end;
        }
        if (straight) {
            int end = closing ? first : cad_point(cad, next.start, z);
            curves[count++] = gmshModelOccAddLine(last, end, -1, cad_status(cad));
            last = end;
        }
        arc = next;
    }
    return gmshModelOccAddCurveLoop(curves, (size_t)count, -1, cad_status(cad));
}

int cad_polygon(Cad *cad, double (*points)[2], int count, double z) {
    g_autofree int *tags = g_new(int, count), *lines = g_new(int, count);
    for (int i = 0; i < count; i++) tags[i] = cad_point(cad, points[i], z);
    for (int i = 0; i < count; i++)
        lines[i] = gmshModelOccAddLine(tags[i], tags[(i + 1) % count], -1, cad_status(cad));
    return gmshModelOccAddCurveLoop(lines, (size_t)count, -1, cad_status(cad));
}

static int first_solid(Cad *cad, const Shapes *shapes) {
    for (size_t i = 0; i < shapes->size; i += 2)
        if (shapes->item[i] == 3) return shapes->item[i + 1];
    cad->failed = true;
    return 0;
}

int cad_prism(Cad *cad, int *wires, int count, double height) {
    int base[2] = {2, gmshModelOccAddPlaneSurface(wires, (size_t)count, -1, cad_status(cad))};
    g_auto(Shapes) made = {0};
    gmshModelOccExtrude(base, 2, 0, 0, height / MM, &made.item, &made.size, NULL, 0, NULL, 0, 0,
                        cad_status(cad));
    return first_solid(cad, &made);
}

int cad_loft(Cad *cad, int *wires, int count) {
    g_auto(Shapes) made = {0};
    any_gmsh_loft(wires, (size_t)count, true, &made.item, &made.size, cad_status(cad));
    return first_solid(cad, &made);
}

int cad_cylinder(Cad *cad, const double centre[2], double radius, double bottom, double top) {
    int solid[2] = {3, gmshModelOccAddCylinder(0, 0, bottom / MM, 0, 0, (top - bottom) / MM,
                                               radius / MM, -1, 2 * G_PI, cad_status(cad))};
    /* The seam starts along +x, where it would touch the main edge. */
    gmshModelOccRotate(solid, 2, 0, 0, 0, 0, 0, 1, 1.25 * G_PI * cad->flip, cad_status(cad));
    gmshModelOccTranslate(solid, 2, centre[0] / MM, cad->flip * centre[1] / MM, 0, cad_status(cad));
    return solid[1];
}

int cad_subtract(Cad *cad, int solid, int tool) {
    g_auto(Pieces) left = {0};
    gmshModelOccCut((int[]){3, solid}, 2, (int[]){3, tool}, 2, &left.all.item, &left.all.size,
                    &left.piece, &left.piece_size, &left.inputs, -1, 1, 1, cad_status(cad));
    return first_solid(cad, &left.all);
}

void cad_heights(Cad *cad, const int shape[2], double heights[2]) {
    double box[6] = {0};
    gmshModelOccGetBoundingBox(shape[0], shape[1], box, box + 1, box + 2, box + 3, box + 4, box + 5,
                               cad_status(cad));
    heights[0] = box[2] * MM;
    heights[1] = box[5] * MM;
}

Reals cad_curve_points(Cad *cad, int curve, int steps) {
    Reals points = {0};
    g_auto(Reals) low = {0}, high = {0};
    gmshModelGetParametrizationBounds(1, curve, &low.item, &low.size, &high.item, &high.size,
                                      cad_status(cad));
    if (!low.size || !high.size) return points;
    g_autofree double *at = g_new(double, steps + 1);
    for (int j = 0; j <= steps; j++) at[j] = *low.item + (*high.item - *low.item) * j / steps;
    gmshModelGetValue(1, curve, at, (size_t)steps + 1, &points.item, &points.size, cad_status(cad));
    for (size_t i = 0; i < points.size; i++) points.item[i] *= MM;
    return points;
}
