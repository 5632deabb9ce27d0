/* The free facets that the plane cuts are put in order by their angle about a point deep within the
 * insert. Each area is all that lies within its outer face, so the next one is drawn over it. */
#include "base/vector.h"
#include "mesh/rake_face.h"
#include "postproc/draw/design.h"
#include "postproc/draw/loops.h"

enum { COLUMNS = 1000, ROWS = 560 };

#define LEFT_OF_EDGE 0.12 /* of the width */
#define ABOVE_EDGE 0.08

/* Where the plane crosses one tile of a facet. */
typedef struct {
    int facet, first, end;           /* with its prisms */
    double shape[2][TRIANGLE_NODES]; /* at its ends */
    double x[2][3];                  /* steps */
    double angle[2];                 /* rising from the flank's foot to the rake face */
} Crossing;

static double angle_of(const double x[3]) {
    return atan2(1.2 * ROWS - x[1], 0.7 * COLUMNS - x[0]);
}

static void cross_tile(const Tiling *tiling, const int tile[3], double (*points)[3],
                       Crossing crossing, GArray *crossings) {
    int found = 0;
    for (int i = 0; i < 3; i++) {
        int a = tile[i], b = tile[(i + 1) % 3];
        if ((points[a][2] > 0) == (points[b][2] > 0)) continue;
        double share = points[a][2] / (points[a][2] - points[b][2]);
        for (int axis = 0; axis < 3; axis++)
            crossing.x[found][axis] = points[a][axis] + share * (points[b][axis] - points[a][axis]);
        for (int n = 0; n < TRIANGLE_NODES; n++)
            crossing.shape[found][n] =
                (1 - share) * tiling->shape[a][n] + share * tiling->shape[b][n];
        crossing.angle[found] = angle_of(crossing.x[found]);
        found++;
    }
    if (found == 2 && fmin(crossing.x[0][0], crossing.x[1][0]) < 1.05 * COLUMNS &&
        fmin(crossing.x[0][1], crossing.x[1][1]) < 1.05 * ROWS)
        g_array_append_val(crossings, crossing);
}

static int by_angle(const void *first, const void *second) {
    const Crossing *a = first, *b = second;
    double difference = a->angle[0] + a->angle[1] - b->angle[0] - b->angle[1];
    return (difference > 0) - (difference < 0);
}

/* Those of the insert's free surface, or else of its tip's joint. */
static GArray *list_crossings(const Coated *coated, const View *view, bool of_joint) {
    const Mesh *mesh = coated->mesh;
    const Tiling tiling = tiling_create(4);
    GArray *crossings = g_array_new(FALSE, FALSE, sizeof(Crossing));
    for (int f = 0, first = 0, end = 0; f < mesh->facet_count; f++, first = end) {
        const Facet *facet = &mesh->facets[f];
        while (end < coated->prism_count && coated->prisms[end].facet == f) end++;
        bool joint = facet->behind_tip && facet->touches == BODY_INSERT;
        if (of_joint ? !joint : !(facet->face & (FACE_RAKE | FACE_FLANK))) continue;
        double x[TRIANGLE_NODES][3], points[TILE_POINTS][3];
        view_project_facet(view, mesh, f, x);
        int behind = 0;
        for (int i = 0; i < TRIANGLE_NODES; i++) behind += x[i][2] > 0;
        if (behind == 0 || behind == TRIANGLE_NODES) continue;
        tiling_place(&tiling, x, points);
        for (int t = 0; t < tiling.tile_count; t++)
            cross_tile(&tiling, tiling.tiles[t], points, (Crossing){f, first, .end = end},
                       crossings);
    }
    g_array_sort(crossings, by_angle);
    return crossings;
}

/* The outer face of a layer, of the SKIN, or of the core if `layer` is less than that. */
static void find_top(const Coated *coated, const Crossing *crossing, int end, int layer,
                     double point[3]) {
    const Prism *top = NULL;
    for (int p = crossing->first; p < crossing->end && coated->prisms[p].layer <= layer; p++)
        top = &coated->prisms[p];
    for (int n = 0; n < TRIANGLE_NODES; n++) {
        double share = crossing->shape[end][n];
        add_scaled3(point, share,
                    top ? top->bottom[n]
                        : coated->core[coated->mesh->facets[crossing->facet].node[n]]);
        if (top) add_scaled3(point, share, top->height[n]);
    }
}

static void add_area(EdgeSection *section, const char *name, const Coated *coated, const View *view,
                     const GArray *crossings, int layer) {
    g_autoptr(GArray) segments = loops_create();
    for (guint i = 0; i < 2 * crossings->len; i++) {
        const Crossing *crossing = &g_array_index(crossings, Crossing, i / 2);
        double point[3] = {0}, x[3];
        find_top(coated, crossing, (int)(i % 2) != (crossing->angle[0] > crossing->angle[1]), layer,
                 point);
        view_project(view, point, x);
        const Segment *last = i ? &g_array_index(segments, Segment, segments->len - 1) : NULL;
        if (last && hypot(last->x - x[0], last->y - x[1]) < 0.05) continue;
        g_array_append_vals(segments, &(Segment){segments->len, segments->len + 1, x[0], x[1]}, 1);
    }
    Segment first = g_array_index(segments, Segment, 0),
            last = g_array_index(segments, Segment, segments->len - 1);
    g_array_append_vals(segments, &(Segment){last.to, 0, last.x, first.y}, 1);
    g_autofree char *path = loops_path(segments);
    canvas_add_path(&section->areas, name, path);
}

/* The crossings on some faces, as far as a column and a row. */
static void add_line(EdgeSection *section, const char *name, const Mesh *mesh,
                     const GArray *crossings, unsigned faces, const double limits[2]) {
    g_autoptr(GString) path = g_string_new(NULL);
    const double *last = NULL;
    for (guint i = 0; i < crossings->len; i++) {
        const Crossing *crossing = &g_array_index(crossings, Crossing, i);
        int first = crossing->angle[0] > crossing->angle[1];
        const double *a = crossing->x[first], *b = crossing->x[!first];
        if (!(mesh->facets[crossing->facet].face & faces) || fmin(a[0], b[0]) > limits[0] ||
            fmin(a[1], b[1]) > limits[1])
            continue;
        if (!last || distance3(last, a) > 0.5)
            loops_append_point(path, 'M', fmin(a[0], limits[0]), fmin(a[1], limits[1]));
        loops_append_point(path, ' ', fmin(b[0], limits[0]), fmin(b[1], limits[1]));
        last = b;
    }
    canvas_add_path(&section->lines, name, path->str);
}

static View view_of(const Geometry *geometry, const SliceLine *line, double land) {
    const RakeProfile profile = rake_face_station(geometry, line->edge).profile;
    double width = fmax(1.8 * line->contact_end, fmax(3 * land, 0.4 * MM));
    if (profile.count > 1)
        width = fmax(width, 1.3 * fmin(profile.point[profile.count - 1][0], 3 * MM));
    if (geometry_is_tipped(geometry)) width = fmax(width, 2.6 * fmax(geometry->tip.thickness, MM));
    width = fmin(width, fmin(geometry->outline.centre[1], 1.8 * geometry->thickness));
    double left = LEFT_OF_EDGE * width;
    return (View){{line->edge[0] - left * line->inward[0], line->edge[1] - left * line->inward[1],
                   ABOVE_EDGE * width},
                  {line->inward[0], line->inward[1], 0},
                  {0, 0, -1},
                  width / COLUMNS};
}

static bool has_layer(const Coated *coated, const GArray *crossings, int layer) {
    for (guint i = 0; i < crossings->len; i++) {
        const Crossing *crossing = &g_array_index(crossings, Crossing, i);
        for (int p = crossing->first; p < crossing->end; p++)
            if (coated->prisms[p].layer == layer) return true;
    }
    return false;
}

/* In m, of all the prisms on any of the facets. */
static double thickest_stack(const Coated *coated, const GArray *crossings) {
    double thickest = 0;
    for (guint i = 0; i < crossings->len; i++) {
        const Crossing *crossing = &g_array_index(crossings, Crossing, i);
        double sum = 0;
        for (int p = crossing->first; p < crossing->end; p++) sum += coated->prisms[p].thickness[0];
        thickest = fmax(thickest, sum);
    }
    return thickest;
}

EdgeSection *edge_section_create(const Field *field, const Geometry *geometry,
                                 const SliceLine *line, double land) {
    const Coated *coated = field->coated;
    View view = view_of(geometry, line, land);
    g_autoptr(GArray) surface = list_crossings(coated, &view, false),
                      joint = list_crossings(coated, &view, true);
    if (surface->len < 2) return NULL;
    EdgeSection *section = g_new(EdgeSection, 1);
    *section = (EdgeSection){
        canvas_create(COLUMNS, ROWS, view.step / MM), canvas_create(COLUMNS, ROWS, view.step / MM),
        fmax(4 * geometry->edge_radius + 5 * thickest_stack(coated, surface), 40 * MICRON) /
            view.step};
    for (int layer = coated->layer_count - 1; layer >= SKIN; layer--) {
        const char *name = layer == SKIN ? "skin" : field->materials[FIRST_LAYER + layer];
        if (has_layer(coated, surface, layer))
            add_area(section, name, coated, &view, surface, layer);
    }
    add_area(section, field->materials[BODY_INSERT], coated, &view, surface, SKIN - 1);

    double edge[3];
    view_project(&view, (double[]){line->edge[0], line->edge[1], rake_face_edge_height(geometry)},
                 edge);
    canvas_add_mark(&section->lines, "edge", edge[0], edge[1]);
    add_line(section, "chip's contact", coated->mesh, surface, FACE_RAKE,
             (double[]){edge[0] + line->contact_end / view.step, INFINITY});
    if (land > 0)
        add_line(section, "wear land", coated->mesh, surface, FACE_FLANK,
                 (double[]){INFINITY, edge[1] + (land + geometry->edge_radius) / view.step});
    if (!joint->len) return section;
    const Facet *behind = &coated->mesh->facets[g_array_index(joint, Crossing, 0).facet];
    g_autofree char *name = g_strconcat(
        "joint with ", field->ply_materials[ply_of_solid(BODY_INSERT, behind->grade)], NULL);
    add_line(section, name, coated->mesh, joint, ~0U, (double[]){INFINITY, INFINITY});
    return section;
}

void edge_section_destroy(EdgeSection *section) {
    if (!section) return;
    canvas_clear(&section->areas);
    canvas_clear(&section->lines);
    g_free(section);
}
