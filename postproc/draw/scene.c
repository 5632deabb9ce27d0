#include "postproc/draw/scene.h"

#include <png.h>

#include "postproc/draw/loops.h"

/* A pixel is a band and a shade, so that 256 colours serve. */
enum { SHADES = 12, BACKGROUND = MOST_BANDS * SHADES };

#define CREASE 0.85 /* the cosine between two facets below which their edge is drawn */

typedef struct {
    int columns, rows;
    float *depth;
    uint8_t *pixels;
    const Levels *levels;
} Raster;

/* From above the working corner, with the main flank in front and the minor one in sight. */
static View aim(const Mesh *mesh, const Camera *camera) {
    const double turn = 50 * DEGREE, tilt = 33 * DEGREE;
    View view = {.right = {cos(turn), -sin(turn), 0},
                 .down = {-sin(turn) * sin(tilt), -cos(turn) * sin(tilt), -cos(tilt)},
                 .step = 1};
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY}, x[3];
    bool whole_tool = camera->width == 0;
    int count = whole_tool ? mesh->node_count : 1; /* of the points that must be in view */
    for (int n = 0; n < count; n++) {
        view_project(&view, whole_tool ? mesh->x[n] : camera->centre, x);
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = MIN(low[axis], x[axis]);
            high[axis] = MAX(high[axis], x[axis]);
        }
    }
    view.step = fmax(fmax(camera->width, 1.06 * (high[0] - low[0])) / camera->columns,
                     1.06 * (high[1] - low[1]) / camera->rows);
    add_scaled3(view.corner, (low[0] + high[0] - view.step * camera->columns) / 2, view.right);
    add_scaled3(view.corner, (low[1] + high[1] - view.step * camera->rows) / 2, view.down);
    return view;
}

/* The rake face has the full light, so its colours are those of the scale. */
static double shade_of(const double normal[3]) {
    static const double light[3] = {-0.22, -0.66, -0.72};
    return (SHADES - 1) * CLAMP(0.1 + dot3(normal, light), 0, 1);
}

typedef struct {
    double x[3], value, shade;
} ShadedVertex;

/* Depth, value and shade at column 0 of a row, and their change with each column. */
typedef struct {
    double start[3], slope[3];
    double dither[2]; /* for the even and the odd columns */
} ScanLine;

static void fill_span(const Raster *raster, int row, int first, int last, ScanLine span) {
    float *depths = raster->depth + (size_t)row * (size_t)raster->columns;
    uint8_t *pixels = raster->pixels + (size_t)row * (size_t)raster->columns;
    double low = INFINITY, high = INFINITY; /* of the last pixel's band */
    for (int column = first, band = 0; column <= last; column++) {
        float depth = (float)(span.start[0] + span.slope[0] * column);
        if (depth >= depths[column]) continue;
        double value = span.start[1] + span.slope[1] * column;
        int shade = (int)(span.start[2] + span.slope[2] * column + span.dither[column & 1]);
        if (value < low || value >= high) {
            band = levels_band(raster->levels, value);
            low = band ? raster->levels->at[band] : -INFINITY;
            high = band + 1 < raster->levels->count ? raster->levels->at[band + 1] : INFINITY;
        }
        depths[column] = depth;
        pixels[column] = (uint8_t)(band * SHADES + CLAMP(shade, 0, SHADES - 1));
    }
}

/* Row by row, between the places where two of the three weights vanish. */
static void fill_tile(Raster *raster, const ShadedVertex *a, const ShadedVertex *b,
                      const ShadedVertex *c) {
    double corners[3][3] = {{a->x[0], a->x[1]}, {b->x[0], b->x[1]}, {c->x[0], c->x[1]}}, u[3], v[3];
    subtract3(b->x, a->x, u);
    subtract3(c->x, a->x, v);
    double area = cross2(u, v);
    int box[4];
    if (area > -1e-12 || !view_box(corners, 3, raster->columns, raster->rows, box)) return;
    const double slope[3] = {v[1] / area, -u[1] / area, (u[1] - v[1]) / area},
                 run[3] = {area / v[1], -area / u[1], area / (u[1] - v[1])},
                 at_a[3] = {a->x[2], a->value, a->shade},
                 to_b[3] = {u[2], b->value - a->value, b->shade - a->shade},
                 to_c[3] = {v[2], c->value - a->value, c->shade - a->shade}, share = 1 / area;
    /* On a curved face, steps of shade would look like isotherms. */
    static const double dither[2][2] = {{0.125, 0.625}, {0.875, 0.375}};
    bool flat = fabs(to_b[2]) + fabs(to_c[2]) < 1e-6;
    for (int row = box[1]; row <= box[3]; row++) {
        double offset[2] = {-a->x[0], row - a->x[1]}, first = box[0], end = box[2],
               weight[3] = {cross2(offset, v) * share, cross2(u, offset) * share};
        weight[2] = 1 - weight[0] - weight[1];
        ScanLine span = {
            .dither = {flat ? 0.5 : dither[row & 1][0], flat ? 0.5 : dither[row & 1][1]}};
        for (int i = 0; i < 3; i++) {
            if (slope[i] > 0) first = MAX(first, -weight[i] * run[i] - 0.02);
            else if (slope[i] < 0) end = MIN(end, -weight[i] * run[i] + 0.02);
            span.start[i] = at_a[i] + weight[0] * to_b[i] + weight[1] * to_c[i];
            span.slope[i] = slope[0] * to_b[i] + slope[1] * to_c[i];
        }
        if (first <= end) fill_span(raster, row, (int)ceil(first), (int)end, span);
    }
}

static void fill_facet(Raster *raster, const Field *field, int facet, double x[TRIANGLE_NODES][3],
                       const Tiling *tiling, bool bent) {
    double points[TILE_POINTS][3], shades[TRIANGLE_NODES], normal[3];
    for (int i = 0; i < TRIANGLE_NODES; i++) {
        if (bent || !i) triangle_normal(x, triangle_nodes[i], normal);
        shades[i] = shade_of(normal);
    }
    if (!bent && normal[2] >= 0) return;
    tiling_place(tiling, x, points);
    ShadedVertex vertices[TILE_POINTS];
    for (int p = 0; p < tiling->point_count; p++) {
        vertices[p] =
            (ShadedVertex){{points[p][0], points[p][1], points[p][2]}, field->physics->ambient, 0};
        for (int i = 0; i < TRIANGLE_NODES; i++) {
            vertices[p].value += tiling->shape[p][i] * field->rise[field->coated->outer[facet][i]];
            vertices[p].shade += tiling->shape[p][i] * shades[i];
        }
    }
    for (int t = 0; t < tiling->tile_count; t++) {
        const int *tile = tiling->tiles[t];
        fill_tile(raster, &vertices[tile[0]], &vertices[tile[1]], &vertices[tile[2]]);
    }
}

static void fill_facets(Raster *raster, const Field *field, const View *view) {
    const Tiling coarse = tiling_create(1), medium = tiling_create(3),
                 fine = tiling_create(TILE_STEPS);
    for (int f = 0; f < field->coated->mesh->facet_count; f++) {
        double x[TRIANGLE_NODES][3];
        view_project_facet(view, field->coated->mesh, f, x);
        double size = distance3(x[0], x[1]) + distance3(x[0], x[2]);
        const Tiling *tiling = &coarse;
        if (size > 90 || facet_is_bent(x, 0.2)) tiling = &fine;
        else if (size > 16) tiling = &medium;
        fill_facet(raster, field, f, x, tiling, facet_is_bent(x, 1e-4 * size));
    }
}

/* Neighbours that are tiled differently leave pinholes along a curved side. */
static void close_pinholes(Raster *raster) {
    uint8_t *pixel = raster->pixels + 1,
            *end = raster->pixels + (size_t)raster->columns * (size_t)raster->rows - 1;
    for (; pixel < end; pixel++)
        if (*pixel == BACKGROUND && pixel[-1] != BACKGROUND && pixel[1] != BACKGROUND)
            *pixel = pixel[-1];
}

/* An edge lies between pixels, so it is in sight if any beside it is not much nearer. */
static bool in_sight(const Raster *raster, const double x[3]) {
    if (!(x[0] >= 0 && x[1] >= 0 && x[0] < raster->columns - 1 && x[1] < raster->rows - 1))
        return false;
    const float *depth = raster->depth + (size_t)x[1] * (size_t)raster->columns + (size_t)x[0];
    return x[2] < 1.5 + MAX(MAX(depth[0], depth[1]),
                            MAX(depth[raster->columns], depth[raster->columns + 1]));
}

static void trace_side(const Raster *raster, double x[TRIANGLE_NODES][3], int side, GString *path) {
    int steps = (int)CLAMP(distance3(x[side], x[(side + 1) % 3]) / 5, 1, 400);
    double from[3], to[3];
    facet_side_point(x, side, 0, to);
    bool drawing = false;
    for (int i = 1; i <= steps; i++) {
        for (int axis = 0; axis < 3; axis++) from[axis] = to[axis];
        facet_side_point(x, side, (double)i / steps, to);
        bool seen = in_sight(raster, from) && in_sight(raster, to);
        if (seen && !drawing) loops_append_point(path, 'M', from[0], from[1]);
        if (seen) loops_append_point(path, ' ', to[0], to[1]);
        drawing = seen;
    }
}

static void side_normal(const Mesh *mesh, int side, double normal[3]) {
    double x[TRIANGLE_NODES][3];
    mesh_gather(mesh, mesh->facets[side / 3].node, TRIANGLE_NODES, x);
    triangle_normal(x, triangle_nodes[3 + side % 3], normal);
}

/* Appends to SVG paths: one of `rims` for each zone, and `creases`. */
static void trace_edges(const Raster *raster, const Mesh *mesh, const View *view, int zones,
                        GString **rims, GString *creases) {
    g_autofree int *first_side = g_new0(int, mesh->node_count); /* by its middle node, from 1 */
    for (int side = 0; side < 3 * mesh->facet_count; side++) {
        const Facet *facet = &mesh->facets[side / 3];
        int *first = &first_side[facet->node[3 + side % 3]], other = *first - 1;
        *first = side + 1;
        if (other < 0) continue;
        double normals[2][3], x[TRIANGLE_NODES][3];
        side_normal(mesh, side, normals[0]);
        side_normal(mesh, other, normals[1]);
        uint64_t ending = facet->zones ^ mesh->facets[other / 3].zones;
        bool crease = dot3(normals[0], normals[1]) < CREASE;
        if (!ending && !crease) continue;
        view_project_facet(view, mesh, side / 3, x);
        for (int zone = 0; zone < zones; zone++)
            if (ending >> zone & 1) trace_side(raster, x, side % 3, rims[zone]);
        if (crease) trace_side(raster, x, side % 3, creases);
    }
}

/* Empty if it cannot be made. */
static GBytes *encode_png(const Raster *raster) {
    uint8_t palette[BACKGROUND + 1][3];
    for (int i = 0; i <= BACKGROUND; i++) {
        unsigned colour = levels_colour(raster->levels, MIN(i / SHADES, raster->levels->count - 1));
        double light = 0.5 + 0.5 * (i % SHADES) / (SHADES - 1.0);
        for (int c = 0; c < 3; c++)
            palette[i][c] =
                i < BACKGROUND ? (uint8_t)(light * (colour >> (16 - 8 * c) & 255)) : 255;
    }
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)raster->columns,
                       .height = (png_uint_32)raster->rows,
                       .format = PNG_FORMAT_RGB_COLORMAP,
                       .flags = PNG_IMAGE_FLAG_FAST,
                       .colormap_entries = BACKGROUND + 1};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    g_autofree guchar *bytes = g_malloc(size);
    if (!png_image_write_to_memory(&image, bytes, &size, 0, raster->pixels, 0, palette)) size = 0;
    return g_bytes_new(bytes, size);
}

static void add_edges(Scene *scene, const Raster *raster, const Mesh *mesh,
                      const Geometry *geometry, const View *view) {
    GString *rims[MAX_ZONES], *creases = g_string_new(NULL);
    int zones = geometry->zone_count;
    for (int i = 0; i < zones; i++) rims[i] = g_string_new(NULL);
    trace_edges(raster, mesh, view, zones, rims, creases);
    for (int i = 0; i < zones; i++) {
        canvas_add_path(&scene->canvas, geometry->zones[i].name, rims[i]->str);
        g_string_free(rims[i], TRUE);
    }
    scene->edges = g_string_free(creases, FALSE);
}

Scene *scene_create(const Field *field, const Geometry *geometry, const Camera *camera,
                    View *view) {
    const Mesh *mesh = field->coated->mesh;
    *view = aim(mesh, camera);
    size_t count = (size_t)camera->columns * (size_t)camera->rows;
    g_autofree float *depth = g_new(float, count);
    g_autofree uint8_t *pixels = g_new(uint8_t, count);
    for (size_t i = 0; i < count; i++) {
        depth[i] = INFINITY;
        pixels[i] = BACKGROUND;
    }
    Raster raster = {camera->columns, camera->rows, depth, pixels, &camera->levels};
    fill_facets(&raster, field, view);
    close_pinholes(&raster);

    Scene *scene = g_new(Scene, 1);
    *scene = (Scene){.canvas = canvas_create(camera->columns, camera->rows, view->step / MM),
                     .png = encode_png(&raster),
                     .levels = camera->levels};
    for (int axis = 0; axis < 3; axis++) {
        scene->axes[axis][0] = view->right[axis];
        scene->axes[axis][1] = view->down[axis];
    }
    add_edges(scene, &raster, mesh, geometry, view);
    return scene;
}

void scene_destroy(Scene *scene) {
    if (!scene) return;
    canvas_clear(&scene->canvas);
    g_bytes_unref(scene->png);
    g_free(scene->edges);
    g_free(scene);
}
