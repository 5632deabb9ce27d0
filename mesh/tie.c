/* Joins the bodies of a user's file. Each has its own cells, so a joint is the overlap of two
 * facets, seen along the normal of the first. */
#include <string.h>

#include "base/sets.h"
#include "mesh/build.h"
#include "mesh/shadow.h"

#define FACING 0.996 /* the cosine of 5 degrees; a flank's clearance is at least that */
#define FACING_CURVED                                                                              \
    0.8 /* for parts of one body, which may meet on a curved face with few cells */
#define CRACK (0.1 * MICRON) /* a wider slit within one body is meant */

typedef struct {
    double at[2][2]; /* on each facet */
    double gap;      /* m */
} OverlapVertex;

enum { MOST_VERTICES = 2 * JOINT_CORNERS };

/* Positive inside one side of the first facet. */
static double inside(const OverlapVertex *vertex, int side) {
    return side < 2 ? vertex->at[0][side] : 1 - vertex->at[0][0] - vertex->at[0][1];
}

static int clip(OverlapVertex polygon[MOST_VERTICES], int count, int side) {
    const double rounding = 1e-9;
    OverlapVertex kept[MOST_VERTICES];
    int size = 0;
    for (int i = 0; i < count && size < MOST_VERTICES - 1; i++) {
        const OverlapVertex *from = &polygon[i], *to = &polygon[(i + 1) % count];
        double here = inside(from, side), there = inside(to, side);
        if (here > -rounding) kept[size++] = *from;
        if (MIN(here, there) > -rounding || MAX(here, there) < rounding) continue;
        double share = here / (here - there);
        OverlapVertex *cut = &kept[size++];
        cut->gap = from->gap + share * (to->gap - from->gap);
        for (int k = 0; k < 4; k++)
            cut->at[k / 2][k % 2] =
                from->at[k / 2][k % 2] + share * (to->at[k / 2][k % 2] - from->at[k / 2][k % 2]);
    }
    memcpy(polygon, kept, (size_t)size * sizeof *kept);
    return size;
}

/* Returns the joint's area, or 0 if there is none. */
static double overlap(const Flat *first, const Flat *second, double widest_gap, Joint *joint) {
    OverlapVertex polygon[MOST_VERTICES];
    for (int i = 0; i < 3; i++) {
        polygon[i].gap = flat_shadow(first, second->corner[i], first->normal, polygon[i].at[0]);
        memcpy(polygon[i].at[1], triangle_nodes[i], sizeof polygon[i].at[1]);
    }
    int count = 3;
    for (int side = 0; side < 3; side++) count = clip(polygon, count, side);
    *joint = (Joint){{first->facet, second->facet}, MIN(count, JOINT_CORNERS), {{{0}}}};
    double share = 0, gap = 0;
    for (int i = 0; i < joint->count; i++) {
        for (int side = 0; side < 2; side++)
            memcpy(joint->at[side][i], polygon[i].at[side], sizeof polygon[i].at[side]);
        share += cross2(polygon[i].at[0], polygon[(i + 1) % joint->count].at[0]);
        gap += polygon[i].gap / joint->count;
    }
    double area = fabs(share) * first->area;
    return fabs(gap) <= widest_gap && area > 1e-7 * MIN(first->area, second->area) ? area : 0;
}

/* How far (m) a flat facet may lie from the curved face that it stands for. */
static double sagging(const Flat *flat) {
    return 0.15 * sqrt(2 * flat->area);
}

/* The free facets, but for those that the file itself calls rake or flank. */
static GArray *list_candidates(const Mesh *mesh, const RawMesh *raw, const int *source) {
    GArray *flats = g_array_new(FALSE, FALSE, sizeof(Flat));
    for (int f = 0; f < mesh->facet_count; f++) {
        unsigned named =
            source[f] < 0 ? 0 : g_array_index(raw->triangles, RawTriangle, source[f]).face;
        Flat flat = flat_of(mesh, f);
        if (mesh->facets[f].touches < 0 && !(named & (FACE_RAKE | FACE_FLANK)) && flat.area > 0)
            g_array_append_val(flats, flat);
    }
    return flats;
}

void mesh_tie(Mesh *mesh, const RawMesh *raw, const int *source, GArray *joints) {
    g_autofree int *lumps = sets_create(mesh->node_count);
    for (const Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++)
        for (int i = 1; i < 4; i++) sets_unite(lumps, tet->node[i], tet->node[0]);
    g_autoptr(GArray) list = list_candidates(mesh, raw, source);
    const Flat *flats = (const Flat *)(void *)list->data;
    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(Box));
    for (guint i = 0; i < list->len; i++)
        g_array_append_vals(boxes, (Box[]){flat_box(&flats[i], sagging(&flats[i]))}, 1);
    g_autoptr(BoxTree) tree = box_tree_create(boxes);

    g_autofree double *covered = g_new0(double, list->len + 1);
    for (guint i = 0; i < list->len; i++) {
        Box box = flat_box(&flats[i], MAX(TOUCHING, sagging(&flats[i])));
        const GArray *near = box_tree_find(tree, &box);
        for (guint n = 0; n < near->len; n++) {
            guint pair[2] = {i, (guint)g_array_index(near, int, n)};
            if (pair[1] <= i) continue;
            Facet *facet[2] = {&mesh->facets[flats[i].facet], &mesh->facets[flats[pair[1]].facet]};
            bool apart = sets_root(lumps, facet[0]->node[0]) != sets_root(lumps, facet[1]->node[0]);
            Joint joint;
            bool welded = apart && facet[0]->body == facet[1]->body;
            double gap = welded  ? TOUCHING + MAX(sagging(&flats[i]), sagging(&flats[pair[1]]))
                         : apart ? TOUCHING
                                 : CRACK;
            if (dot3(flats[i].normal, flats[pair[1]].normal) > -(welded ? FACING_CURVED : FACING))
                continue;
            double area = overlap(&flats[i], &flats[pair[1]], gap, &joint);
            if (area == 0) continue;
            g_array_append_val(joints, joint);
            for (int side = 0; side < 2; side++)
                if ((covered[pair[side]] += area) > flats[pair[side]].area / 2)
                    facet[side]->touches = facet[!side]->body;
        }
    }
}
