#include "mesh/gmsh/extract.h"

#include <string.h>

#include "base/vector.h"
#include "mesh/element.h"
#include "mesh/gmsh/import.h"
#include "mesh/import/mesh_pieces.h"
#include "mesh/tuples.h"

enum { TRIANGLE_3 = 2, TETRAHEDRON_4 = 4, TRIANGLE_6 = 9, TETRAHEDRON_10 = 11, PRISM_18 = 13 };

/* Gmsh's node tags are sparse; the raw mesh counts from 0. */
typedef struct {
    Cad *cad;
    RawMesh *raw;
    GHashTable *index; /* tag to position + 1 */
} MeshReader;

static void reader_clear(MeshReader *reader) {
    g_hash_table_unref(reader->index);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MeshReader, reader_clear)

static MeshReader reader_start(Cad *cad, RawMesh *raw) {
    *raw = (RawMesh){.cells = g_array_new(FALSE, FALSE, sizeof(RawCell)),
                     .triangles = g_array_new(FALSE, FALSE, sizeof(RawTriangle)),
                     .bends = g_array_new(FALSE, FALSE, 3 * sizeof(int)),
                     .groups = g_ptr_array_new_with_free_func(g_free),
                     .pieces = g_ptr_array_new_with_free_func(g_free)};
    return (MeshReader){cad, raw, g_hash_table_new(NULL, NULL)};
}

static void read_new_nodes(MeshReader *reader) {
    g_auto(Tags) tags = {0};
    g_auto(Reals) points = {0}, unused = {0};
    gmshModelMeshGetNodes(&tags.item, &tags.size, &points.item, &points.size, &unused.item,
                          &unused.size, -1, -1, 0, 0, cad_status(reader->cad));
    RawMesh *raw = reader->raw;
    raw->vertices =
        g_realloc_n(raw->vertices, (size_t)raw->vertex_count + tags.size, sizeof *raw->vertices);
    for (size_t i = 0; i < tags.size; i++) {
        gsize known =
            GPOINTER_TO_SIZE(g_hash_table_lookup(reader->index, GSIZE_TO_POINTER(tags.item[i])));
        /* A tag that a cleared volume gave up can come back on a new node. */
        if (known && distance3(raw->vertices[known - 1], points.item + 3 * i) == 0) continue;
        memcpy(raw->vertices[raw->vertex_count++], points.item + 3 * i, sizeof *raw->vertices);
        g_hash_table_insert(reader->index, GSIZE_TO_POINTER(tags.item[i]),
                            GINT_TO_POINTER(raw->vertex_count));
    }
}

static Tags read_elements(MeshReader *reader, int type, int entity) {
    g_auto(Tags) elements = {0};
    Tags nodes = {0};
    gmshModelMeshGetElementsByType(type, &elements.item, &elements.size, &nodes.item, &nodes.size,
                                   entity, 0, 1, cad_status(reader->cad));
    for (size_t i = 0; i < nodes.size; i++) {
        gsize known =
            GPOINTER_TO_SIZE(g_hash_table_lookup(reader->index, GSIZE_TO_POINTER(nodes.item[i])));
        reader->cad->failed |= !known;
        nodes.item[i] = known - 1;
    }
    return nodes;
}

static guint read_cells(MeshReader *reader, Part part) {
    guint before = reader->raw->cells->len;
    for (size_t size = 4; size <= 10; size += 6) {
        g_auto(Tags) nodes =
            read_elements(reader, size == 4 ? TETRAHEDRON_4 : TETRAHEDRON_10, part.tag);
        for (size_t i = 0; i < nodes.size; i += size) {
            RawCell cell = {
                .body = part.body, .grade = part.grade, .piece = (int)reader->raw->pieces->len};
            for (size_t j = 0; j < 4; j++) cell.vertex[j] = (int)nodes.item[i + j];
            g_array_append_val(reader->raw->cells, cell);
            for (size_t j = 4; j < size; j++) {
                const int *ends =
                    element_edges[j < 8 ? j - 4 : 13 - j]; /* Gmsh swaps the last two */
                g_array_append_vals(
                    reader->raw->bends,
                    (int[]){cell.vertex[ends[0]], cell.vertex[ends[1]], (int)nodes.item[i + j]}, 1);
            }
        }
    }
    return reader->raw->cells->len - before;
}

static GStrv group_names(Cad *cad, const int entity[2]) {
    g_auto(Shapes) groups = {0};
    gmshModelGetPhysicalGroupsForEntity(entity[0], entity[1], &groups.item, &groups.size,
                                        cad_status(cad));
    GStrv names = g_new0(char *, groups.size + 1);
    for (size_t i = 0; i < groups.size; i++)
        names[i] = import_group_name(cad, (int[]){entity[0], groups.item[i]});
    return names;
}

static RawTriangle label_of(MeshReader *reader, const int entity[2]) {
    RawTriangle label = {.surface = reader->raw->surface_count++};
    GPtrArray *known = reader->raw->groups;
    g_auto(GStrv) names = group_names(reader->cad, entity);
    for (char **name = names; *name; name++) {
        guint index = known->len;
        if (face_named(*name)) label.face = face_named(*name);
        if (face_named(*name) || !**name) continue;
        if (!g_ptr_array_find_with_equal_func(known, *name, g_str_equal, &index))
            g_ptr_array_add(known, g_strdup(*name));
        if (index < MAX_ZONES) label.groups |= (uint64_t)1 << index;
    }
    return label;
}

static void read_triangles(MeshReader *reader) {
    g_auto(Shapes) surfaces = {0};
    gmshModelGetEntities(&surfaces.item, &surfaces.size, 2, cad_status(reader->cad));
    for (size_t s = 0; s < surfaces.size; s += 2) {
        RawTriangle triangle = label_of(reader, surfaces.item + s);
        for (size_t size = 3; size <= 6; size += 3) {
            g_auto(Tags) nodes =
                read_elements(reader, size == 3 ? TRIANGLE_3 : TRIANGLE_6, surfaces.item[s + 1]);
            for (size_t i = 0; i < nodes.size; i += size) {
                for (size_t j = 0; j < 6; j++)
                    triangle.node[j] = j < size ? (int)nodes.item[i + j] : -1;
                g_array_append_val(reader->raw->triangles, triangle);
            }
        }
    }
}

bool raw_mesh_from_parts(Cad *cad, GArray *parts, RawMesh *raw, Error *error) {
    g_auto(MeshReader) reader = reader_start(cad, raw);
    raw->from_cad = true;
    read_new_nodes(&reader);
    for (guint i = 0; i < parts->len; i++) {
        if (!read_cells(&reader, g_array_index(parts, Part, i)))
            return error_fail(error, "Gmsh left a volume of the tool without cells");
    }
    /* Only the surface needs Gmsh's mid-side nodes, and it is slow to add them everywhere. */
    g_auto(Shapes) solids = {0};
    gmshModelGetEntities(&solids.item, &solids.size, 3, cad_status(cad));
    gmshModelMeshClear(solids.item, solids.size, cad_status(cad));
    gmshModelMeshSetOrder(2, cad_status(cad));
    read_new_nodes(&reader);
    read_triangles(&reader);
    return cad_check(cad, "curve the mesh", error);
}

static bool only_tetrahedra(Cad *cad, int entity) {
    g_auto(Shapes) types = {0};
    gmshModelMeshGetElementTypes(&types.item, &types.size, 3, entity, cad_status(cad));
    for (size_t i = 0; i < types.size; i++)
        if (types.item[i] != TETRAHEDRON_4 && types.item[i] != TETRAHEDRON_10) return false;
    return true;
}

static void lower_triangles(RawMesh *raw, const GArray *prisms) {
    const size_t *nodes = (const size_t *)(void *)prisms->data;
    g_auto(Tuples) tops = tuples_create(raw->vertex_count);
    for (guint p = 0; p < prisms->len; p += PRISM_NODES)
        *tuples_at(&tops, (int)nodes[p + 3], (int)nodes[p + 4], (int)nodes[p + 5]) = (int)p;
    for (guint i = 0; i < raw->triangles->len; i++) {
        int *node = g_array_index(raw->triangles, RawTriangle, i).node, below = 0;
        for (guint steps = 0; steps < prisms->len / PRISM_NODES &&
                              (below = tuples_find(&tops, node[0], node[1], node[2])) >= 0;
             steps++)
            for (int j = 0; j < 6; j++) node[j] = j < 3 ? (int)nodes[below + j] : -1;
    }
}

/* Of a volume in several groups, the one that says what it is. */
static const char *telling_name(GStrv names) {
    for (char **name = names; *name; name++)
        if (g_str_has_prefix(*name, "layer_") || (face_named(*name) & (FACE_SHIM | FACE_HOLDER)))
            return *name;
    return names[0] ? names[0] : "";
}

bool raw_mesh_from_file(Cad *cad, RawMesh *raw, Error *error) {
    g_auto(MeshReader) reader = reader_start(cad, raw);
    g_auto(Shapes) solids = {0};
    g_autoptr(GArray) prisms = g_array_new(FALSE, FALSE, sizeof(size_t));
    gmshModelGetEntities(&solids.item, &solids.size, 3, cad_status(cad));
    read_new_nodes(&reader);
    for (size_t i = 0; i < solids.size; i += 2) {
        g_auto(GStrv) names = group_names(cad, solids.item + i);
        const char *name = telling_name(names);
        if (g_str_has_prefix(name, "layer_")) {
            g_auto(Tags) nodes = read_elements(&reader, PRISM_18, solids.item[i + 1]);
            g_array_append_vals(prisms, nodes.item, (guint)nodes.size);
            raw->layer_count++;
            continue;
        }
        if (!only_tetrahedra(cad, solids.item[i + 1]))
            return error_input(error,
                               "the mesh has cells other than linear or quadratic tetrahedra");
        read_cells(&reader, (Part){solids.item[i + 1], BODY_INSERT, 0});
        g_ptr_array_add(raw->pieces, g_strdup(name));
    }
    read_triangles(&reader);
    if (raw->groups->len > MAX_ZONES)
        return error_input(error, "the mesh has more than the limit of %d named surface groups",
                           MAX_ZONES);
    if (!cad_check(cad, "read the mesh", error)) return false;
    lower_triangles(raw, prisms);
    return raw_mesh_find_pieces(raw, error);
}
