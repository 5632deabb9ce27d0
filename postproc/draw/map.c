#include "postproc/draw/map.h"

#include <string.h>

#include "base/vector.h"
#include "postproc/draw/levels.h"
#include "postproc/draw/loops.h"
#include "solver/patch.h"

enum { CELLS = MAP_COLUMNS * MAP_ROWS };

/* Of the points beside one that have a value; NAN if none has. */
static float mean_beside(const float *values, int column, int row) {
    const int columns[4] = {column - 1, column + 1, column, column};
    const int rows[4] = {row, row, row - 1, row + 1};
    float sum = 0, count = 0;
    for (int n = 0; n < 4; n++) {
        if (columns[n] < 0 || columns[n] >= MAP_COLUMNS || rows[n] < 0 || rows[n] >= MAP_ROWS)
            continue;
        float value = values[rows[n] * MAP_COLUMNS + columns[n]];
        if (isnan(value)) continue;
        sum += value;
        count++;
    }
    return count > 0 ? sum / count : NAN;
}

/* Continues the values outward, so that bands reach the outline at which they are clipped. */
static void spread(float *values, int passes) {
    g_autofree float *before = g_new(float, CELLS);
    for (int pass = 0; pass < passes; pass++) {
        memcpy(before, values, CELLS * sizeof *values);
        for (int i = 0; i < CELLS; i++)
            if (isnan(before[i])) values[i] = mean_beside(before, i % MAP_COLUMNS, i / MAP_COLUMNS);
    }
}

static float *blank_values(void) {
    float *values = g_new(float, CELLS);
    for (int i = 0; i < CELLS; i++) values[i] = NAN;
    return values;
}

/* Takes `values`. */
static Map *map_create(const View *view, float *values, GArray *outline) {
    Map *map = g_new(Map, 1);
    map->canvas = canvas_create(MAP_COLUMNS, MAP_ROWS, view->step / MM);
    map->values = values;
    map->shape = loops_path(outline);
    return map;
}

void map_destroy(Map *map) {
    if (!map) return;
    canvas_clear(&map->canvas);
    g_free(map->values);
    g_free(map->shape);
    g_free(map);
}

void map_widen(const Map *map, double ends[2]) {
    if (map) levels_find_ends(map->values, map->canvas.columns * map->canvas.rows, ends);
}

static bool find_box(double (*x)[3], int count, int box[4]) {
    return view_box(x, count, MAP_COLUMNS, MAP_ROWS, box);
}

/* Each flat quarter gives the place within the facet, where the quadratic field is then read. */
static void paint_facet(const Field *field, int facet, double x[TRIANGLE_NODES][3], float *values) {
    for (int q = 0; q < 4; q++) {
        const int *corner = triangle_quarters[q];
        double quarter[3][3], u[3], v[3];
        int box[4];
        for (int i = 0; i < 3; i++) memcpy(quarter[i], x[corner[i]], sizeof *quarter);
        subtract3(quarter[1], quarter[0], u);
        subtract3(quarter[2], quarter[0], v);
        if (cross2(u, v) >= 0) continue; /* it faces away */
        if (!find_box(quarter, 3, box)) continue;
        for (int row = box[1]; row <= box[3]; row++)
            for (int column = box[0]; column <= box[2]; column++) {
                double offset[2] = {column - quarter[0][0], row - quarter[0][1]}, at[2];
                double s = cross2(offset, v) / cross2(u, v), t = cross2(u, offset) / cross2(u, v);
                if (!(s > -1e-9 && t > -1e-9 && s + t < 1 + 1e-9)) continue;
                for (int i = 0; i < 2; i++)
                    at[i] = (1 - s - t) * triangle_nodes[corner[0]][i] +
                            s * triangle_nodes[corner[1]][i] + t * triangle_nodes[corner[2]][i];
                PatchPoint point = {.facet = facet};
                triangle_shape(at, point.shape);
                values[row * MAP_COLUMNS + column] =
                    (float)(field->physics->ambient +
                            patch_point_value(&point, field->coated, field->rise));
            }
    }
}

/* Equal for the facets that share a point of their tilings. */
static gint64 point_key(const Facet *facet, const int place[2], gint64 within) {
    const int weight[3] = {TILE_STEPS - place[0] - place[1], place[0], place[1]};
    for (int side = 0; side < 3; side++) {
        int next = (side + 1) % 3;
        if (weight[side] == TILE_STEPS) return (gint64)facet->node[side] * TILE_STEPS;
        if (weight[side] && weight[next] && !weight[(side + 2) % 3])
            return (gint64)facet->node[3 + side] * TILE_STEPS +
                   weight[facet->node[side] < facet->node[next] ? side : next];
    }
    return -1 - within;
}

static bool faces_viewer(const double a[3], const double b[3], const double c[3]) {
    double u[3], v[3], normal[3];
    subtract3(b, a, u);
    subtract3(c, a, v);
    cross3(u, v, normal);
    return normal[2] < -1e-6 * norm3(normal);
}

static uint64_t all_tiles(const Tiling *tiling) {
    return (1ULL << tiling->tile_count) - 1;
}

/* A bit for each of a facet's tiles that faces the viewer. */
static uint64_t facing_tiles(const Tiling *tiling, double x[TRIANGLE_NODES][3]) {
    if (!facet_is_bent(x, 1e-3)) return faces_viewer(x[0], x[1], x[2]) ? all_tiles(tiling) : 0;
    double points[TILE_POINTS][3];
    tiling_place(tiling, x, points);
    uint64_t facing = 0;
    for (int t = 0; t < tiling->tile_count; t++) {
        const int *tile = tiling->tiles[t];
        if (faces_viewer(points[tile[0]], points[tile[1]], points[tile[2]])) facing |= 1ULL << t;
    }
    return facing;
}

/* The side of a facet on which two points of its tiling both lie, or -1. */
static int side_through(const int a[2], const int b[2]) {
    if (a[1] == 0 && b[1] == 0) return 0;
    if (a[0] + a[1] == TILE_STEPS && b[0] + b[1] == TILE_STEPS) return 1;
    if (a[0] == 0 && b[0] == 0) return 2;
    return -1;
}

/* A facet that turns away within itself is outlined tile by tile. Sides that two whole facets share
 * are left out. */
static void outline_facet(const Tiling *tiling, const Facet *facet, gint64 index,
                          double x[TRIANGLE_NODES][3], uint64_t facing, const uint8_t *sharers,
                          GArray *segments) {
    bool whole = facing == all_tiles(tiling);
    if (whole && sharers[facet->node[3]] + sharers[facet->node[4]] + sharers[facet->node[5]] == 6)
        return;
    double points[TILE_POINTS][3];
    tiling_place(tiling, x, points);
    for (int t = 0; t < tiling->tile_count; t++) {
        if (!(facing >> t & 1)) continue;
        for (int i = 0; i < 3; i++) {
            int from = tiling->tiles[t][i], to = tiling->tiles[t][(i + 1) % 3];
            const int *a = tiling->place[from], *b = tiling->place[to];
            int side = side_through(a, b);
            if (whole && (side < 0 || sharers[facet->node[3 + side]] == 2)) continue;
            g_array_append_vals(segments,
                                &(Segment){point_key(facet, a, index * TILE_POINTS + from),
                                           point_key(facet, b, index * TILE_POINTS + to),
                                           points[from][0], points[from][1]},
                                1);
        }
    }
}

/* Lists the rims of the facets that face the viewer, and paints them if `values` is not NULL. */
static GArray *trace_surface(const Field *field, const View *view, const Layer *place,
                             float *values) {
    const Mesh *mesh = field->coated->mesh;
    const Tiling tiling = tiling_create(TILE_STEPS);
    g_autofree uint64_t *facing = g_new0(uint64_t, mesh->facet_count);
    g_autofree uint8_t *sharers = g_new0(uint8_t, mesh->node_count);
    GArray *segments = loops_create();
    double x[TRIANGLE_NODES][3];
    for (int f = 0; f < mesh->facet_count; f++) {
        const Facet *facet = &mesh->facets[f];
        if (!layer_covers(place, facet->face, facet->zones)) continue;
        view_project_facet(view, mesh, f, x);
        facing[f] = facing_tiles(&tiling, x);
        if (facing[f] != all_tiles(&tiling)) continue;
        for (int i = 3; i < TRIANGLE_NODES; i++) sharers[facet->node[i]]++;
    }
    for (int f = 0; f < mesh->facet_count; f++) {
        if (!facing[f]) continue;
        view_project_facet(view, mesh, f, x);
        outline_facet(&tiling, &mesh->facets[f], f, x, facing[f], sharers, segments);
        if (values) paint_facet(field, f, x, values);
    }
    return segments;
}

Map *map_of_surface(const Field *field, const Geometry *geometry, const View *view,
                    unsigned faces) {
    float *values = blank_values();
    g_autoptr(GArray) outline =
        trace_surface(field, view, &(Layer){.faces = faces, .zone = -1}, values);
    spread(values, 3);
    Map *map = map_create(view, values, outline);
    for (int zone = 0; zone < geometry->zone_count; zone++) {
        g_autoptr(GArray) rim =
            trace_surface(field, view, &(Layer){.faces = faces, .zone = zone}, NULL);
        g_autofree char *path = loops_path(rim);
        canvas_add_path(&map->canvas, geometry->zones[zone].name, path);
    }
    return map;
}

/* A curved cell is painted as if it were straight. */
static void paint_tet(const Field *field, const Tet *tet, double x[4][3], float *values) {
    double edge[3][3], dual[3][3], shape[TET_NODES], slope[3][PRISM_NODES];
    int box[4];
    for (int i = 0; i < 3; i++) subtract3(x[i + 1], x[0], edge[i]);
    dual_basis3(edge, dual);
    if (!find_box(x, 4, box)) return;
    for (int row = box[1]; row <= box[3]; row++)
        for (int column = box[0]; column <= box[2]; column++) {
            double offset[3] = {column - x[0][0], row - x[0][1], -x[0][2]},
                   at[3] = {dot3(dual[0], offset), dot3(dual[1], offset), dot3(dual[2], offset)};
            if (MIN(MIN(at[0], at[1]), MIN(at[2], 1 - at[0] - at[1] - at[2])) < -1e-9) continue;
            tet_shape(at, shape, slope);
            double temperature = field->physics->ambient;
            for (int i = 0; i < TET_NODES; i++)
                temperature += shape[i] * field->rise[field->coated->column[tet->node[i]]];
            values[row * MAP_COLUMNS + column] = (float)temperature;
        }
}

/* A hair behind the plane, so that rounding cannot part the facets along an edge that lies in it.
 */
static bool is_behind(const double x[3]) {
    return x[2] > 1e-4;
}

static void cut_tile(const int tile[3], const gint64 *keys, double (*points)[3], GArray *segments) {
    Segment segment = {0};
    for (int i = 0; i < 3; i++) {
        const double *a = points[tile[i]], *b = points[tile[(i + 1) % 3]];
        if (is_behind(a) == is_behind(b)) continue;
        guint64 ends[2] = {(guint32)keys[tile[i]], (guint32)keys[tile[(i + 1) % 3]]};
        gint64 key = (gint64)(MIN(ends[0], ends[1]) << 32 | MAX(ends[0], ends[1]));
        double share = CLAMP(a[2] / (a[2] - b[2]), 0, 1);
        if (is_behind(a))
            segment = (Segment){key, segment.to, a[0] + share * (b[0] - a[0]),
                                a[1] + share * (b[1] - a[1])};
        else segment.to = key;
    }
    if (segment.from != segment.to) g_array_append_val(segments, segment);
}

static void cut_facet(const Tiling *tiling, const Mesh *mesh, int index, const View *view,
                      GArray *segments) {
    const Facet *facet = &mesh->facets[index];
    double x[TRIANGLE_NODES][3], points[TILE_POINTS][3], low = INFINITY, high = -INFINITY;
    for (int i = 0; i < TRIANGLE_NODES; i++) {
        view_project(view, mesh->x[facet->node[i]], x[i]);
        low = MIN(low, x[i][2]);
        high = MAX(high, x[i][2]);
    }
    if (MAX(low, -high) > (high - low) / 3 + 1) return; /* it cannot bulge so far */
    tiling_place(tiling, x, points);
    gint64 keys[TILE_POINTS];
    for (int p = 0; p < tiling->point_count; p++)
        keys[p] = point_key(facet, tiling->place[p], (gint64)index * TILE_POINTS + p);
    for (int t = 0; t < tiling->tile_count; t++) cut_tile(tiling->tiles[t], keys, points, segments);
}

Map *map_of_section(const Field *field, const View *view) {
    const Mesh *mesh = field->coated->mesh;
    float *values = blank_values();
    g_autoptr(GArray) outline = loops_create();
    double x[4][3];
    for (const Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++) {
        int behind = 0;
        for (int i = 0; i < 4; i++) {
            view_project(view, mesh->x[tet->node[i]], x[i]);
            if (x[i][2] > 0) behind++;
        }
        if (behind > 0 && behind < 4) paint_tet(field, tet, x, values);
    }
    const Tiling tiling = tiling_create(TILE_STEPS);
    for (int f = 0; f < mesh->facet_count; f++) cut_facet(&tiling, mesh, f, view, outline);
    spread(values, 10); /* to where curved cells bulge */
    return map_create(view, values, outline);
}
