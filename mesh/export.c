#include "mesh/export.h"

#include <stdio.h>

#include "base/folder.h"
#include "base/vector.h"

/* Gmsh's own writer reports no failed write, so a full disk would pass unseen. */

enum { FACES = 7, TRIANGLE_6 = 9, TETRAHEDRON_10 = 11, PRISM_18 = 13 };
static const int tet_order[TET_NODES] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
static const int prism_order[PRISM_NODES] = {0, 1, 2, 12, 13, 14, 3, 5,  6,
                                             4, 7, 8, 15, 17, 16, 9, 11, 10};

/* An entity of the file: the facets with one face and set of zones, or the cells of one material.
 */
typedef struct {
    int dimension, label;
    uint64_t zones;
    GArray *members;
    int type; /* of its cells */
    RegionName name;
} Entity;

static void entity_clear(void *entity) {
    g_array_unref(((Entity *)entity)->members);
}

static void add_member(GArray *entities, Entity wanted, int member) {
    guint i = 0;
    for (; i < entities->len; i++) {
        const Entity *entity = &g_array_index(entities, Entity, i);
        if (entity->dimension == wanted.dimension && entity->label == wanted.label &&
            entity->zones == wanted.zones)
            break;
    }
    if (i == entities->len) {
        wanted.members = g_array_new(FALSE, FALSE, sizeof(int));
        g_array_append_val(entities, wanted);
    }
    g_array_append_val(g_array_index(entities, Entity, i).members, member);
}

/* Physical tags count from 1: the faces, then the zones; and apart from those, the regions. */
static void write_names(FILE *file, const Geometry *geometry, const Entity *entities, int count) {
    g_autoptr(GString) names = g_string_new(NULL);
    int lines = geometry->zone_count;
    unsigned written = 0;
    for (int i = 0; i < geometry->zone_count; i++)
        g_string_append_printf(names, "2 %d \"%s\"\n", FACES + i + 1, geometry->zones[i].name);
    for (const Entity *entity = entities; entity < entities + count; entity++) {
        int label = entity->label;
        if (entity->dimension == 2 && (written >> label & 1)) continue;
        lines++;
        if (entity->dimension == 2) written |= 1U << label;
        g_string_append_printf(names, "%d %d ", entity->dimension, label + 1);
        g_string_append_printf(names, "\"%s\"\n", entity->name.text);
    }
    fprintf(file, "$PhysicalNames\n%d\n%s$EndPhysicalNames\n", lines, names->str);
}

static void write_entities(FILE *file, const Entity *entities, int count, int surfaces) {
    fprintf(file, "$Entities\n0 0 %d %d\n", surfaces, count - surfaces);
    for (int i = 0; i < count; i++) {
        fprintf(file, "%d 0 0 0 0 0 0 %d %d", i + 1, 1 + __builtin_popcountll(entities[i].zones),
                entities[i].label + 1);
        for (int zone = 0; zone < MAX_ZONES; zone++)
            if (entities[i].zones >> zone & 1) fprintf(file, " %d", FACES + zone + 1);
        fputs(" 0\n", file);
    }
    fputs("$EndEntities\n", file);
}

static void write_nodes(FILE *file, const Coated *coated, int entity) {
    int count = coated->unknown_count;
    fprintf(file, "$Nodes\n1 %d 1 %d\n3 %d 0 %d\n", count, count, entity, count);
    for (int i = 0; i < count; i++) fprintf(file, "%d\n", i + 1);
    for (int i = 0; i < count; i++)
        fprintf(file, "%.15g %.15g %.15g\n", coated->x[i][0] / MM, coated->x[i][1] / MM,
                coated->x[i][2] / MM);
    fputs("$EndNodes\n", file);
}

static void write_elements(FILE *file, const Coated *coated, const Entity *entities, int count) {
    int total = coated->mesh->facet_count + coated->cell_count, number = 0;
    fprintf(file, "$Elements\n%d %d 1 %d\n", count, total, total);
    for (int i = 0; i < count; i++) {
        const Entity *entity = &entities[i];
        int type = entity->type;
        fprintf(file, "%d %d %d %u\n", entity->dimension, i + 1, type, entity->members->len);
        for (guint m = 0; m < entity->members->len; m++) {
            int member = g_array_index(entity->members, int, m), unknown[PRISM_NODES];
            int nodes =
                type == TRIANGLE_6 ? TRIANGLE_NODES : coated_cell_unknowns(coated, member, unknown);
            fprintf(file, "%d", ++number);
            for (int j = 0; j < nodes; j++)
                fprintf(file, " %d",
                        1 + (type == TRIANGLE_6
                                 ? coated->outer[member][j]
                                 : unknown[(type == PRISM_18 ? prism_order : tet_order)[j]]));
            fputc('\n', file);
        }
    }
    fputs("$EndElements\n", file);
}

static Entity entity_of_facet(const Facet *facet) {
    Entity entity = {2, g_bit_nth_lsf(facet->face, -1), facet->zones, .type = TRIANGLE_6};
    g_strlcpy(entity.name.text, face_name(facet->face), sizeof entity.name.text);
    return entity;
}

/* A skin and the grades have labels past those of the regions. */
static Entity entity_of_cell(const Coated *coated, int cell) {
    int region = coated_cell_region(coated, cell), past = FIRST_LAYER + coated->layer_count;
    Entity entity = {3, region, .type = PRISM_18, .name = region_name(region)};
    if (cell >= coated->mesh->tet_count) {
        if (region == BODY_INSERT)
            entity = (Entity){3, past, .type = PRISM_18, .name = {"layer_0"}};
        return entity;
    }
    int grade = coated->mesh->tets[cell].grade;
    entity.type = TETRAHEDRON_10;
    if (!grade) return entity;
    entity.label = past + grade;
    g_snprintf(entity.name.text, sizeof entity.name.text, "%s_%d", region_name(region).text, grade);
    return entity;
}

bool mesh_export(const Coated *coated, const Geometry *geometry, const char *path, Error *error) {
    const Mesh *mesh = coated->mesh;
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Entity));
    g_array_set_clear_func(list, entity_clear);
    for (int f = 0; f < mesh->facet_count; f++)
        add_member(list, entity_of_facet(&mesh->facets[f]), f);
    int surfaces = (int)list->len;
    for (int i = 0; i < coated->cell_count; i++) add_member(list, entity_of_cell(coated, i), i);
    FILE *file = fopen(path, "w");
    if (!file) return error_writing(error, "the mesh");
    const Entity *entities = (Entity *)(void *)list->data;
    fputs("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n", file);
    write_names(file, geometry, entities, (int)list->len);
    write_entities(file, entities, (int)list->len, surfaces);
    write_nodes(file, coated, surfaces + 1);
    write_elements(file, coated, entities, (int)list->len);
    bool written = !ferror(file);
    return (fclose(file) == 0 && written) || error_writing(error, "the mesh");
}
