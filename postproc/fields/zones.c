#include "postproc/fields/zones.h"

#include <string.h>

#include "base/vector.h"

typedef struct {
    int unknown;
    double weight; /* m2 or m3 */
} Member;

typedef struct {
    RegionName name;
    int user; /* the geometry's zone, or -1 */
    bool volume;
    double size; /* the sum of the weights */
    GArray *members;
} ZoneWeights;

struct Zones {
    const Coated *coated;
    GArray *tallies;
    double *weights; /* for each unknown, while a tally is being made; else NAN */
    double (*cell_weights)[PRISM_NODES];
};

typedef struct {
    double size, sum;
    double low, high, high_at[3];
} Statistics;

static const RegionName contact_names[] = {{"rake_contact"}, {"flank_contact"}};

static void add_weight(Zones *zones, int unknown, double weight) {
    zones->weights[unknown] =
        (isnan(zones->weights[unknown]) ? 0 : zones->weights[unknown]) + weight;
}

static void close_tally(Zones *zones, const char *name, int user, bool volume) {
    ZoneWeights tally = {
        .user = user, .volume = volume, .members = g_array_new(FALSE, FALSE, sizeof(Member))};
    g_strlcpy(tally.name.text, name, sizeof tally.name.text);
    for (int u = 0; u < zones->coated->unknown_count; u++) {
        if (isnan(zones->weights[u])) continue;
        g_array_append_vals(tally.members, &(Member){u, zones->weights[u]}, 1);
        tally.size += zones->weights[u];
        zones->weights[u] = NAN;
    }
    g_array_append_val(zones->tallies, tally);
}

static void add_surface(Zones *zones, const char *name, unsigned faces, int user) {
    const Coated *coated = zones->coated;
    for (int f = 0; f < coated->mesh->facet_count; f++) {
        const Facet *facet = &coated->mesh->facets[f];
        if (!layer_covers(&(Layer){.faces = faces, .zone = user}, facet->face, facet->zones))
            continue;
        PatchPoint points[FACET_POINTS];
        patch_facet_points(coated->mesh, f, points);
        PatchPoint mean = patch_points_mean(points, FACET_POINTS);
        for (int i = 0; i < TRIANGLE_NODES; i++)
            add_weight(zones, coated->outer[f][i], mean.area * mean.shape[i]);
    }
    close_tally(zones, name, user, false);
}

static void weigh_cells(Zones *zones) {
    zones->cell_weights =
        g_malloc0_n((size_t)zones->coated->cell_count, sizeof *zones->cell_weights);
    for (int c = 0; c < zones->coated->cell_count; c++) {
        Cell cell;
        coated_cell(zones->coated, c, &cell);
        const Rule *rule = cell_rule(&cell, false);
        Metric metrics[MAX_POINTS];
        cell_metrics(&cell, rule, metrics);
        for (int point = 0; point < rule->count; point++) {
            double volume = rule->weight[point] * metrics[point].determinant;
            for (int i = 0; i < cell.nodes; i++)
                zones->cell_weights[c][i] += volume * rule->shape[point][i];
        }
    }
}

/* The regions from `first` to `last`, and the substrate too if asked. */
static void add_volume(Zones *zones, const char *name, int first, int last, bool with_substrate) {
    for (int c = 0; c < zones->coated->cell_count; c++) {
        int region = coated_cell_region(zones->coated, c), unknown[PRISM_NODES];
        if ((region < first || region > last) && !(with_substrate && region == BODY_INSERT))
            continue;
        for (int i = coated_cell_unknowns(zones->coated, c, unknown); i-- > 0;)
            add_weight(zones, unknown[i], zones->cell_weights[c][i]);
    }
    close_tally(zones, name, -1, true);
}

static void add_region(Zones *zones, int region) {
    add_volume(zones, region_name(region).text, region, region, false);
}

/* Both are empty unless there is a tip. */
static void add_tip_and_body(Zones *zones, bool brazed) {
    const Mesh *mesh = zones->coated->mesh;
    for (int behind = 0; behind < 2; behind++) {
        for (int t = 0; brazed && t < mesh->tet_count; t++) {
            const Tet *tet = &mesh->tets[t];
            for (int i = 0; tet->body == BODY_INSERT && tet->behind_tip == behind && i < TET_NODES;
                 i++)
                add_weight(zones, zones->coated->column[tet->node[i]], zones->cell_weights[t][i]);
        }
        close_tally(zones, behind ? "insert_body" : "insert_tip", -1, true);
    }
}

int zone_of_region(int region, int layer_count) {
    if (region == BODY_INSERT) return ZONE_SUBSTRATE;
    return ZONE_BODY + 1 + (region >= FIRST_LAYER ? region - FIRST_LAYER : layer_count + region);
}

Zones *zones_create(const Coated *coated, const Geometry *geometry) {
    Zones *zones = g_new(Zones, 1);
    *zones = (Zones){coated, g_array_new(FALSE, FALSE, sizeof(ZoneWeights)),
                     g_new(double, coated->unknown_count), NULL};
    for (int u = 0; u < coated->unknown_count; u++) zones->weights[u] = NAN;
    for (unsigned face = FACE_RAKE; face <= FACE_SEAT; face *= 2)
        add_surface(zones, face_name(face), face, -1);

    weigh_cells(zones);
    add_volume(zones, body_names[BODY_INSERT], FIRST_LAYER, G_MAXINT, true);
    add_region(zones, BODY_INSERT);
    add_tip_and_body(zones, geometry_is_tipped(geometry));
    for (int j = 0; j < coated->layer_count; j++) add_region(zones, FIRST_LAYER + j);
    add_volume(zones, "coating", FIRST_LAYER, G_MAXINT, false);
    add_region(zones, BODY_SHIM);
    add_region(zones, BODY_HOLDER);

    for (int i = 0; i < geometry->zone_count; i++) add_surface(zones, "", ~0U, i);
    g_clear_pointer(&zones->weights, g_free);
    g_clear_pointer(&zones->cell_weights, g_free);
    return zones;
}

void zones_destroy(Zones *zones) {
    if (!zones) return;
    for (guint i = 0; i < zones->tallies->len; i++)
        g_array_unref(g_array_index(zones->tallies, ZoneWeights, i).members);
    g_array_unref(zones->tallies);
    g_free(zones);
}

static void conclude(const Statistics *statistics, double ambient, ZoneReading *reading) {
    double base = statistics->size > 0 ? ambient : NAN;
    reading->size = MAX(statistics->size, 0);
    reading->mean = base + statistics->sum / statistics->size;
    reading->max = base + statistics->high;
    reading->min = base + statistics->low;
    memcpy(reading->max_at, statistics->high_at, sizeof reading->max_at);
}

/* Equal values keep the first place, so that rounding does not move a hot spot between twins. */
static bool is_higher(double value, double high) {
    return value > high + 1e-9 * fabs(value);
}

static Statistics of_tally(const Coated *coated, const ZoneWeights *tally, const double *rise) {
    const Member *members = (const Member *)(void *)tally->members->data;
    double sum = 0, other_sum = 0, low = INFINITY, high = -INFINITY;
    int hottest = 0;
    for (guint i = 0; i < tally->members->len; i++) {
        /* Two sums take turns, and extremes are rare, so that no step waits for the last. */
        double value = rise[members[i].unknown], next = other_sum + members[i].weight * value;
        other_sum = sum;
        sum = next;
        if (G_LIKELY(value >= low && value <= high)) continue;
        low = MIN(low, value);
        if (value <= high) continue;
        if (is_higher(value, high)) hottest = members[i].unknown;
        high = value;
    }
    Statistics statistics = {.size = tally->size, .sum = sum + other_sum, .low = low, .high = high};
    memcpy(statistics.high_at, coated->x[hottest], sizeof statistics.high_at);
    return statistics;
}

/* Held within the facet's nodal values, as every other zone's extremes are. */
static void add_mark(const Coated *coated, const PatchPoint *mark, const double *rise,
                     Statistics *statistics) {
    double value = patch_point_value(mark, coated, rise), low = INFINITY, high = -INFINITY;
    if (value >= statistics->low && value <= statistics->high) return;
    const int *unknown = coated->outer[mark->facet];
    for (int i = 0; i < TRIANGLE_NODES; i++) {
        low = MIN(low, rise[unknown[i]]);
        high = MAX(high, rise[unknown[i]]);
    }
    value = CLAMP(value, low, high);
    statistics->low = MIN(statistics->low, value);
    if (!is_higher(value, statistics->high)) return;
    statistics->high = value;
    memset(statistics->high_at, 0, sizeof statistics->high_at);
    for (int i = 0; i < TRIANGLE_NODES; i++)
        add_scaled3(statistics->high_at, mark->shape[i], coated->x[unknown[i]]);
}

static Statistics of_cover(const Coated *coated, Cover cover, const double *rise) {
    Statistics statistics = {.low = INFINITY, .high = -INFINITY};
    for (const Patch *patch = cover.patches; patch < cover.patches + cover.count; patch++) {
        statistics.size += patch->area;
        statistics.sum += patch->area * patch_mean(patch, coated, rise);
        for (guint i = 0; i < patch->marks->len; i++)
            add_mark(coated, &g_array_index(patch->marks, PatchPoint, i), rise, &statistics);
    }
    return statistics;
}

GArray *zones_read(const Zones *zones, const Cover covers[2], const double *rise, double ambient) {
    GArray *readings =
        g_array_sized_new(FALSE, FALSE, sizeof(ZoneReading), 2 + zones->tallies->len);
    for (int side = 0; side < 2; side++) {
        ZoneReading reading = {contact_names[side], -1, .volume = false};
        Statistics statistics = of_cover(zones->coated, covers[side], rise);
        conclude(&statistics, ambient, &reading);
        g_array_append_val(readings, reading);
    }

    for (guint z = 0; z < zones->tallies->len; z++) {
        const ZoneWeights *tally = &g_array_index(zones->tallies, ZoneWeights, z);
        ZoneReading reading = {tally->name, tally->user, .volume = tally->volume};
        Statistics statistics = of_tally(zones->coated, tally, rise);
        conclude(&statistics, ambient, &reading);
        g_array_append_val(readings, reading);
    }
    return readings;
}
