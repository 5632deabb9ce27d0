/* In plan, each point moves a fixed share of the way to the nearest point of a polygon that lies
 * within the outline. That map is one to one, and moves the whole outline equally far if the
 * polygon's corner is the nose's centre. In height, the insert is squeezed evenly. */
#include "mesh/core.h"

#include <string.h>

#include "base/vector.h"
#include "mesh/rake_face.h"

#define LEAST_INSET 8 /* depths of the skin; a sharper nose gets a thicker skin */

typedef struct {
    const Geometry *geometry;
    double depth; /* m */
    double inset; /* m, of the polygon within the flanks; 0 if it is only the centre */
} Shrinkage;

static void nearest_within(const Outline *polygon, const double point[2], double nearest[2]) {
    double least = INFINITY;
    bool inside = true;
    for (int i = 0; i < polygon->count; i++) {
        const double *corner = polygon->corner[i];
        double side[2], length = outline_side(polygon, i, side),
                        offset[2] = {point[0] - corner[0], point[1] - corner[1]};
        double along = CLAMP(dot2(offset, side), 0, length),
               distance = hypot(offset[0] - along * side[0], offset[1] - along * side[1]);
        inside &= cross2(side, offset) >= 0;
        if (distance >= least) continue;
        least = distance;
        for (int axis = 0; axis < 2; axis++) nearest[axis] = corner[axis] + along * side[axis];
    }
    if (inside) memcpy(nearest, point, 2 * sizeof *point);
}

static void find_shift(const Shrinkage *shrinkage, const double x[3], double shift[3]) {
    const Geometry *geometry = shrinkage->geometry;
    const Outline *outline = &geometry->outline;
    double below = CLAMP(-x[2], 0, geometry->thickness), flank = below * tan(geometry->clearance);
    double target[2] = {outline->centre[0], outline->centre[1]},
           reach = outline_depth(outline, outline->centre) - flank;
    if (shrinkage->inset > 0) {
        Outline polygon;
        reach = shrinkage->inset;
        outline_inset(outline, flank + reach, INFINITY, &polygon);
        nearest_within(&polygon, x, target);
    }
    double moved[2];
    for (int axis = 0; axis < 2; axis++) {
        shift[axis] = shrinkage->depth * (target[axis] - x[axis]) / reach;
        moved[axis] = x[axis] + shift[axis];
    }
    double slope_of_face = rake_face_height(geometry, moved) - rake_face_height(geometry, x);
    shift[2] = (slope_of_face - shrinkage->depth) * (1 - below / geometry->thickness);
}

/* Mid-side nodes follow their ends, so that straight cells stay straight. */
static void move_cell(const Mesh *mesh, const Tet *tet, double (*shift)[3], double (*x)[3]) {
    for (int i = 0; i < TET_NODES; i++) {
        const int *ends = i < 4 ? (int[]){i, i} : element_edges[i - 4];
        int node = tet->node[i];
        for (int axis = 0; axis < 3; axis++)
            x[node][axis] = mesh->x[node][axis] +
                            (shift[tet->node[ends[0]]][axis] + shift[tet->node[ends[1]]][axis]) / 2;
    }
}

static bool is_folded(const Mesh *mesh, const Tet *tet, double (*x)[3]) {
    const Rule *rule = element_rule(tet->curved ? RULE_TET_NODES : RULE_TET_CENTRE);
    double before[TET_NODES][3], after[TET_NODES][3];
    mesh_gather(mesh, tet->node, TET_NODES, before);
    for (int i = 0; i < TET_NODES; i++) memcpy(after[i], x[tet->node[i]], sizeof *after);
    for (int point = 0; point < rule->count; point++)
        if (element_metric(rule, point, after).determinant <
            0.2 * element_metric(rule, point, before).determinant)
            return true;
    return false;
}

static void move_as_one(const Tet *tet, double (*shift)[3]) {
    double mean[3] = {0};
    for (int i = 0; i < 4; i++) add_scaled3(mean, 0.25, shift[tet->node[i]]);
    for (int i = 0; i < 4; i++) memcpy(shift[tet->node[i]], mean, sizeof mean);
}

bool core_shrink(const Mesh *mesh, const Geometry *geometry, double depth, double (*x)[3],
                 Error *error) {
    enum { MOST_PASSES = 50 };
    const Outline *outline = &geometry->outline;
    Shrinkage shrinkage = {geometry, depth, fmax(outline->radius[0], LEAST_INSET * depth)};
    double deepest = shrinkage.inset + geometry->thickness * tan(geometry->clearance);
    if (outline->round || !outline_inset(outline, deepest, INFINITY, &(Outline){0}))
        shrinkage.inset = 0;

    const Tet *tets = mesh->tets, *end = tets + mesh->tet_count;
    g_autofree void *memory = g_malloc0_n((size_t)mesh->node_count, sizeof *x);
    g_autofree bool *found = g_new0(bool, mesh->node_count);
    double(*shift)[3] = memory;
    for (const Tet *tet = tets; tet < end; tet++)
        for (const int *node = tet->node; tet->body == BODY_INSERT && node < tet->node + 4;
             node++) {
            if (!found[*node]) find_shift(&shrinkage, mesh->x[*node], shift[*node]);
            found[*node] = true;
        }
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        for (const Tet *tet = tets; tet < end; tet++) move_cell(mesh, tet, shift, x);
        bool sound = true;
        for (const Tet *tet = tets; tet < end; tet++) {
            if (tet->body != BODY_INSERT || !is_folded(mesh, tet, x)) continue;
            move_as_one(tet, shift);
            sound = false;
        }
        if (sound) return true;
    }
    return error_key(error, "insert.skin.thickness",
                     "a skin of %g um does not fit within this insert's finest features",
                     depth / MICRON);
}
