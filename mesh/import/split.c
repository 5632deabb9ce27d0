/* Bisection by longest edges. In each pass a set of edges is marked, and every cell and triangle is
 * halved along its marked edges, the longest first. One order serves all, so faces still match. */
#include "mesh/import/split.h"

#include <string.h>

#include "base/vector.h"
#include "mesh/box_tree.h"
#include "mesh/tuples.h"

/* A cell's longest edge over the size asked for. Gmsh's own meshes reach about 2.5. */
#define WANTED 1.9
#define TOO_COARSE 5.0

enum { MOST_PASSES = 100, MARKED = -2 };

typedef struct {
    RawMesh *raw;
    GArray *vertices; /* of double[3] */
    Tuples bends;     /* an edge to its mid-side node */
    Tuples marks;     /* an edge to MARKED, and then to the vertex that halves it */
    int old_count;    /* of vertices, when the pass began */
} CellSplitter;

static double *vertex(const CellSplitter *splitter, int index) {
    return (double *)(void *)splitter->vertices->data + 3 * (size_t)index;
}

static int add_vertex(CellSplitter *splitter, const double x[3]) {
    return (int)g_array_append_vals(splitter->vertices, x, 1)->len - 1;
}

typedef struct {
    int from, to; /* places in a cell or triangle */
    double length;
    int64_t tie; /* orders equal lengths */
} CellEdge;

static bool is_marked(const CellSplitter *splitter, int a, int b) {
    return MAX(a, b) < splitter->old_count && tuples_find(&splitter->marks, a, b, G_MAXINT) != -1;
}

/* Its length is 0 if there is none. */
static CellEdge longest_side(const CellSplitter *splitter, const int *corners, int count,
                             bool marked) {
    CellEdge longest = {0};
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++) {
            int a = MIN(corners[i], corners[j]), b = MAX(corners[i], corners[j]);
            if (marked && !is_marked(splitter, a, b)) continue;
            CellEdge side = {i, j, distance3(vertex(splitter, a), vertex(splitter, b)),
                             (int64_t)a << 32 | b};
            if (side.length > longest.length ||
                (side.length == longest.length && side.tie > longest.tie))
                longest = side;
        }
    return longest;
}

/* Finds an edge's middle. Returns whether it is off the straight line. */
static bool middle_of(const CellSplitter *splitter, int a, int b, double x[3]) {
    int bend = tuples_find(&splitter->bends, a, b, G_MAXINT);
    for (int i = 0; i < 3; i++)
        x[i] = bend >= 0 ? vertex(splitter, bend)[i]
                         : (vertex(splitter, a)[i] + vertex(splitter, b)[i]) / 2;
    return bend >= 0;
}

static void add_bend(CellSplitter *splitter, int a, int b, const double x[3]) {
    if (tuples_find(&splitter->bends, a, b, G_MAXINT) >= 0) return;
    int node = add_vertex(splitter, x);
    *tuples_at(&splitter->bends, a, b, G_MAXINT) = node;
    g_array_append_vals(splitter->raw->bends, (int[]){a, b, node}, 1);
}

/* The new edges follow the parent's quadratic shape. */
static void bend_new_edges(CellSplitter *splitter, const int *corners, int count, CellEdge side,
                           int half) {
    int a = corners[side.from], b = corners[side.to];
    double middle[3], ends[2][3];
    bool bent = middle_of(splitter, a, b, middle);
    for (int i = 0; i < count; i++) {
        double x[3] = {0};
        bool is_end = i == side.from || i == side.to;
        bool curved = bent;
        for (int end = 0; !is_end && end < 2; end++)
            curved |= middle_of(splitter, end ? b : a, corners[i], ends[end]);
        if (!curved) continue;
        add_scaled3(x, -0.125, vertex(splitter, a));
        add_scaled3(x, -0.125, vertex(splitter, b));
        add_scaled3(x, is_end ? 0.75 : 0.25, middle);
        add_scaled3(x, 0.5, is_end ? vertex(splitter, corners[i]) : ends[0]);
        if (!is_end) add_scaled3(x, 0.5, ends[1]);
        add_bend(splitter, half, corners[i], x);
    }
}

/* `item` is a RawCell or a RawTriangle; each begins with its corners. */
static void halve(CellSplitter *splitter, void *item, int count, GArray *halves) {
    int *corners = item;
    CellEdge side = longest_side(splitter, corners, count, true);
    if (side.length == 0) {
        g_array_append_vals(halves, item, 1);
        return;
    }
    int ends[2] = {corners[side.from], corners[side.to]};
    int *mark = tuples_at(&splitter->marks, ends[0], ends[1], G_MAXINT);
    if (*mark == MARKED) {
        double x[3];
        middle_of(splitter, ends[0], ends[1], x);
        *mark = add_vertex(splitter, x);
    }
    int half = *mark;
    bend_new_edges(splitter, corners, count, side, half);
    for (int i = 0; i < 2; i++) {
        corners[i ? side.to : side.from] = half;
        halve(splitter, item, count, halves);
        corners[i ? side.to : side.from] = ends[i];
    }
}

static void halve_all(CellSplitter *splitter, GArray **items, int corners) {
    guint size = g_array_get_element_size(*items);
    g_autoptr(GArray) wholes = *items;
    *items = g_array_sized_new(FALSE, FALSE, size, wholes->len);
    for (guint i = 0; i < wholes->len; i++)
        halve(splitter, wholes->data + (size_t)i * size, corners, *items);
}

static bool mark_longest(CellSplitter *splitter, const RawCell *cell) {
    CellEdge side = longest_side(splitter, cell->vertex, 4, false);
    int *mark =
        tuples_at(&splitter->marks, cell->vertex[side.from], cell->vertex[side.to], G_MAXINT);
    bool fresh = *mark != MARKED;
    *mark = MARKED;
    return fresh;
}

static bool is_too_large(const CellSplitter *splitter, const RawCell *cell, const Sizing *sizing,
                         double refine, double smallest) {
    double length = longest_side(splitter, cell->vertex, 4, false).length, centre[3] = {0};
    for (int i = 0; i < 4; i++) add_scaled3(centre, 0.25, vertex(splitter, cell->vertex[i]));
    return length > WANTED * smallest / refine &&
           length > WANTED * sizing_at(sizing, centre, INFINITY) / refine;
}

/* Returns false if nothing is marked. A cell that must be halved is halved along its own longest
 * edge first, which keeps cells from growing thin. */
static bool mark_edges(CellSplitter *splitter, const Sizing *sizing, double refine) {
    const GArray *list = splitter->raw->cells;
    const RawCell *cells = (const RawCell *)(void *)list->data;
    double smallest = INFINITY;
    for (guint i = 0; i < sizing->len; i++)
        smallest = fmin(smallest, g_array_index(sizing, Seed, i).size);
    bool any = false;
    for (guint i = 0; i < list->len; i++)
        if (is_too_large(splitter, &cells[i], sizing, refine, smallest))
            any |= mark_longest(splitter, &cells[i]);
    for (bool grew = any; grew;) {
        grew = false;
        for (guint i = 0; i < list->len; i++)
            if (longest_side(splitter, cells[i].vertex, 4, true).length > 0)
                grew |= mark_longest(splitter, &cells[i]);
    }
    return any;
}

/* The longest edge of the smallest cell at each seed; of those that are too long, the longest. */
static double coarseness(const CellSplitter *splitter, const Sizing *sizing, double refine) {
    const GArray *cells = splitter->raw->cells;
    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(Box));
    for (guint i = 0; i < cells->len; i++) {
        Box box = box_empty();
        for (int j = 0; j < 4; j++)
            box_include(&box, vertex(splitter, g_array_index(cells, RawCell, i).vertex[j]), 0);
        g_array_append_val(boxes, box);
    }
    g_autoptr(BoxTree) tree = box_tree_create(boxes);
    double coarsest = 0;
    for (guint s = 0; s < sizing->len; s++) {
        const Seed *seed = &g_array_index(sizing, Seed, s);
        Box box = box_empty();
        box_include(&box, seed->x, seed->size);
        const GArray *near = box_tree_find(tree, &box);
        double length = near->len ? INFINITY : 0;
        for (guint n = 0; n < near->len; n++) {
            const RawCell *cell = &g_array_index(cells, RawCell, g_array_index(near, int, n));
            length = fmin(length, longest_side(splitter, cell->vertex, 4, false).length);
        }
        if (length > TOO_COARSE * seed->size / refine) coarsest = fmax(coarsest, length);
    }
    return coarsest;
}

/* Moves the triangles' mid-side nodes among the bends, and drops the bends that are straight. */
static void gather_bends(CellSplitter *splitter) {
    RawMesh *raw = splitter->raw;
    for (guint i = 0; i < raw->triangles->len; i++) {
        int *node = g_array_index(raw->triangles, RawTriangle, i).node;
        for (int j = 0; j < 3 && node[3 + j] >= 0; j++) {
            g_array_append_vals(raw->bends, (int[]){node[j], node[(j + 1) % 3], node[3 + j]}, 1);
            node[3 + j] = -1;
        }
    }
    int(*bends)[3] = (void *)raw->bends->data;
    guint kept = 0;
    for (guint i = 0; i < raw->bends->len; i++) {
        const double *a = vertex(splitter, bends[i][0]), *b = vertex(splitter, bends[i][1]);
        double straight[3] = {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
        if (distance3(straight, vertex(splitter, bends[i][2])) > 1e-6 * distance3(a, b))
            memmove(bends[kept++], bends[i], sizeof *bends);
    }
    g_array_set_size(raw->bends, kept);
}

static void index_bends(CellSplitter *splitter) {
    const RawMesh *raw = splitter->raw;
    splitter->bends = tuples_create((int)splitter->vertices->len);
    for (guint i = 0; i < raw->bends->len; i++) {
        const int *bend = (const int *)(void *)raw->bends->data + 3 * (size_t)i;
        *tuples_at(&splitter->bends, bend[0], bend[1], G_MAXINT) = bend[2];
    }
}

double raw_mesh_split(RawMesh *raw, const Sizing *sizing, double refine) {
    CellSplitter splitter = {.raw = raw, .vertices = g_array_new(FALSE, FALSE, 3 * sizeof(double))};
    g_array_append_vals(splitter.vertices, raw->vertices, (guint)raw->vertex_count);
    double before = coarseness(&splitter, sizing, refine);
    bool more = before > 0 || refine > 1;
    if (more) gather_bends(&splitter);
    index_bends(&splitter);
    for (int pass = 0; more && pass < MOST_PASSES; pass++) {
        splitter.old_count = (int)splitter.vertices->len;
        splitter.marks = tuples_create(splitter.old_count);
        more = mark_edges(&splitter, sizing, refine);
        halve_all(&splitter, &raw->cells, 4);
        halve_all(&splitter, &raw->triangles, 3);
        tuples_clear(&splitter.marks);
    }
    tuples_clear(&splitter.bends);
    g_free(raw->vertices);
    raw->vertex_count = (int)splitter.vertices->len;
    raw->vertices = (void *)g_array_free(splitter.vertices, FALSE);
    return before;
}
