#include "mesh/import/mesh_pieces.h"

#include <stdlib.h>
#include <string.h>

#include "base/sets.h"
#include "base/vector.h"
#include "mesh/tuples.h"

static int by_number(const void *first, const void *second) {
    return *(const int *)first - *(const int *)second;
}

/* Two cells can stand on one face, so each face of lowest vertices holds the opposite ones. */
static void drop_repeats(RawMesh *raw) {
    g_auto(Tuples) first = tuples_create(raw->vertex_count),
                   second = tuples_create(raw->vertex_count);
    RawCell *cells = (RawCell *)(void *)raw->cells->data;
    guint kept = 0;
    for (guint i = 0; i < raw->cells->len; i++) {
        int v[4];
        memcpy(v, cells[i].vertex, sizeof v);
        qsort(v, 4, sizeof *v, by_number);
        int *opposite = tuples_at(&first, v[0], v[1], v[2]);
        if (*opposite >= 0 && *opposite != v[3]) opposite = tuples_at(&second, v[0], v[1], v[2]);
        if (*opposite == v[3]) continue;
        *opposite = v[3];
        cells[kept++] = cells[i];
    }
    g_array_set_size(raw->cells, kept);
}

bool raw_mesh_find_pieces(RawMesh *raw, Error *error) {
    drop_repeats(raw);
    RawCell *cells = (RawCell *)(void *)raw->cells->data;
    int count = (int)raw->cells->len;
    g_autofree int *parts = sets_create(count), *user = g_new0(int, raw->vertex_count + 1),
                   *number = g_new0(int, count + 1);
    /* A volume's cells follow each other, so a vertex's last user is all that is needed. */
    for (int i = 0; i < count; i++)
        for (int j = 0; j < 4; j++) {
            int *last = &user[cells[i].vertex[j]];
            if (*last && cells[*last - 1].piece == cells[i].piece) sets_unite(parts, i, *last - 1);
            *last = i + 1;
        }
    g_autoptr(GPtrArray) volumes = raw->pieces;
    raw->pieces = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < count; i++) {
        int *piece = &number[sets_root(parts, i)];
        if (!*piece) {
            g_ptr_array_add(raw->pieces, g_strdup(volumes->pdata[cells[i].piece]));
            *piece = (int)raw->pieces->len;
        }
        cells[i].piece = *piece - 1;
    }
    return raw->pieces->len <= MAX_PIECES ||
           error_input(error,
                       "the mesh falls into %u pieces, past the limit of %d; if its cells share no "
                       "nodes, merge those by Gmsh's Coherence Mesh",
                       raw->pieces->len, MAX_PIECES);
}

static void add_cell(Piece *piece, double x[4][3]) {
    double edges[3][3], dual[3][3], centre[3] = {0};
    for (int i = 0; i < 3; i++) subtract3(x[i + 1], x[0], edges[i]);
    for (int i = 0; i < 4; i++) add_scaled3(centre, 0.25, x[i]);
    piece_add_volume(piece, fabs(dual_basis3(edges, dual)) / 6, centre);
}

static void add_pane(Piece *piece, const double a[3], const double b[3], const double c[3]) {
    Pane pane;
    double ab[3], ac[3];
    subtract3(b, a, ab);
    subtract3(c, a, ac);
    cross3(ab, ac, pane.normal);
    pane.area = normalize3(pane.normal) / 2;
    for (int i = 0; i < 3; i++) pane.centre[i] = (a[i] + b[i] + c[i]) / 3;
    if (pane.area > 0) g_array_append_val(piece->panes, pane);
}

/* For each face of each cell, whether another cell of its piece stands on it. */
static bool *find_inner_faces(const RawMesh *raw) {
    const RawCell *cells = (const RawCell *)(void *)raw->cells->data;
    g_auto(Tuples) faces = tuples_create(raw->vertex_count);
    bool *inner = g_new0(bool, 4 * (size_t)raw->cells->len + 1);
    for (int i = 0; i < 4 * (int)raw->cells->len; i++) {
        const int *v = cells[i / 4].vertex;
        int *other = tuples_at(&faces, v[i % 4], v[(i + 1) % 4], v[(i + 2) % 4]);
        if (*other >= 0 && cells[*other / 4].piece == cells[i / 4].piece)
            inner[i] = inner[*other] = true;
        *other = i;
    }
    return inner;
}

GArray *raw_mesh_pieces(const RawMesh *raw, double unit) {
    GArray *pieces = pieces_create();
    for (guint i = 0; i < raw->pieces->len; i++)
        g_array_append_vals(pieces, (Piece[]){piece_create(raw->pieces->pdata[i])}, 1);
    g_autofree bool *inner = find_inner_faces(raw);
    g_autofree int *listed = g_new0(int, raw->vertex_count + 1); /* for which piece, + 1 */
    for (guint i = 0; i < raw->cells->len; i++) {
        const RawCell *cell = &g_array_index(raw->cells, RawCell, i);
        Piece *piece = &g_array_index(pieces, Piece, cell->piece);
        double x[4][3] = {{0}};
        for (int j = 0; j < 4; j++) add_scaled3(x[j], unit, raw->vertices[cell->vertex[j]]);
        add_cell(piece, x);
        for (guint face = 0; face < 4; face++) {
            if (inner[4 * i + face]) continue;
            add_pane(piece, x[face], x[(face + 1) % 4], x[(face + 2) % 4]);
            for (guint j = face; j < face + 3; j++) {
                if (listed[cell->vertex[j % 4]] == cell->piece + 1) continue;
                listed[cell->vertex[j % 4]] = cell->piece + 1;
                g_array_append_vals(piece->points, x[j % 4], 1);
            }
        }
    }
    return pieces;
}

void raw_mesh_cast(RawMesh *raw, const Roles *roles) {
    RawCell *cells = (RawCell *)(void *)raw->cells->data;
    guint kept = 0;
    for (guint i = 0; i < raw->cells->len; i++) {
        cells[i].body = roles->body[cells[i].piece];
        if (cells[i].body != BODY_NONE) cells[kept++] = cells[i];
    }
    g_array_set_size(raw->cells, kept);
}
