#include "postproc/fields/stresses.h"

#include "mesh/locate.h"
#include "mesh/tuples.h"
#include "postproc/fields/rims.h"

/* The stress on one level of the surface, in each state: three tensors for each facet. */
typedef struct {
    const Discs *discs;
    int states;
    const bool *in_cut;
    bool *exists; /* for each facet */
    Tensor *at;
} Level;

static Level level_create(const Discs *discs, const States *states) {
    size_t facets = (size_t)discs->mesh->facet_count;
    return (Level){discs, states->count, states->in_cut, g_new0(bool, facets),
                   g_new(Tensor, 3 * facets * (size_t)states->count)};
}

static void level_clear(Level *level) {
    g_free(level->exists);
    g_free(level->at);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Level, level_clear)

static Tensor *level_at(const Level *level, int state, int facet) {
    return level->at +
           3 * ((size_t)state * (size_t)level->discs->mesh->facet_count + (size_t)facet);
}

static double measure(StressKind kind, const Tensor *stress, const double normal[3]) {
    if (kind == STRESS_TENSION) return tensor_largest(stress);
    if (kind == STRESS_VON_MISES) return tensor_von_mises(stress);
    if (kind <= STRESS_SWING) {
        Circle circle = tensor_in_plane(stress, normal);
        return circle.radius + (kind == STRESS_SWING     ? fabs(circle.centre)
                                : kind == STRESS_STRETCH ? circle.centre
                                                         : -circle.centre);
    }
    double traction[3];
    tensor_times(stress, normal, traction);
    double across = dot3(traction, normal);
    if (kind == STRESS_SHEAR) return sqrt(fmax(dot3(traction, traction) - square(across), 0));
    return kind == STRESS_PULL ? across : -across;
}

static void offer_means(const Tensor *means, int states, StressKind kind, const double normal[3],
                        const double at[3], Extreme *highest) {
    for (int state = 0; state < states; state++) {
        if (kind != STRESS_SWING) extreme_offer(highest, measure(kind, &means[state], normal), at);
        for (int other = 0; kind == STRESS_SWING && other < state; other++) {
            Tensor change = means[state];
            tensor_add(&change, -1, &means[other]);
            extreme_offer(highest, measure(kind, &change, normal), at);
        }
    }
}

/* `kinds` has a bit for each. */
static void scan(const Level *level, unsigned kinds, StressReading *reading) {
    const Discs *discs = level->discs;
    g_autofree Tensor *means = g_new(Tensor, level->states);
    for (guint d = 0; d < discs->discs->len; d++) {
        const Disc *disc = &g_array_index(discs->discs, Disc, d);
        bool exists = true;
        for (int state = 0; exists && state < level->states; state++)
            exists =
                discs_mean(discs, disc, level_at(level, state, 0), level->exists, &means[state]);
        for (StressKind kind = 0; exists && kind <= STRESS_VON_MISES; kind++) {
            if (!(kinds >> kind & 1)) continue;
            Extreme own = {.value = NAN};
            offer_means(means, level->states, kind, disc->normal, discs->mesh->x[disc->node], &own);
            reading_offer(reading, kind, own.value, own.at, level->in_cut[d]);
        }
    }
}

/* At each vertex, the mean of the tetrahedra that meet there. `shares` counts them. */
static Tensor *average_at_vertices(const Mesh *mesh, const CellStress *cells, int *shares) {
    Tensor *at = g_new0(Tensor, mesh->node_count);
    for (int n = 0; n < mesh->node_count; n++) shares[n] = 0;
    for (int i = 0; i < 4 * mesh->tet_count; i++) shares[mesh->tets[i / 4].node[i % 4]]++;
    for (int i = 0; i < 4 * mesh->tet_count; i++) {
        int node = mesh->tets[i / 4].node[i % 4];
        tensor_add(&at[node], 1.0 / shares[node], &cells[i / 4].at[i % 4]);
    }
    return at;
}

/* Below the reach of the discs nothing is singular, and the vertices themselves serve. */
static void scan_inside(const Discs *discs, const Tensor *at, const int *shares, StressKind kind,
                        Extreme *highest) {
    const Mesh *mesh = discs->mesh;
    for (int n = 0; n < mesh->node_count; n++) {
        double value = shares[n] ? measure(kind, &at[n], (double[3]){0}) : NAN;
        if (value > highest->value &&
            mesh_nearest(mesh, mesh->x[n], ~0U, false).distance > discs->diameter / 2)
            extreme_offer(highest, value, mesh->x[n]);
    }
}

/* From the tetrahedron under each facet. A mean with deeper cells would flatten the steep stress at
 * the surface, and the discs smooth it enough. */
static void fill_substrate_level(const Mesh *mesh, const States *states, Level *level) {
    g_auto(Tuples) facets = tuples_create(mesh->node_count);
    for (int f = 0; f < mesh->facet_count; f++) {
        const int *node = mesh->facets[f].node;
        if (mesh->facets[f].body == BODY_INSERT) *tuples_at(&facets, node[0], node[1], node[2]) = f;
    }
    for (int t = 0; t < mesh->tet_count; t++)
        for (int side = 0; side < 4; side++) {
            const int *node = mesh->tets[t].node;
            int facet =
                tuples_find(&facets, node[side], node[(side + 1) % 4], node[(side + 2) % 4]);
            if (facet < 0) continue;
            level->exists[facet] = true;
            for (int i = 0; i < 3; i++) {
                int corner = 0;
                while (node[corner] != mesh->facets[facet].node[i]) corner++;
                for (int state = 0; state < states->count; state++)
                    level_at(level, state, facet)[i] = states->cells[state][t].at[corner];
            }
        }
}

/* Of a layer's several slices, the bottom comes from the first and the top from the last. A graded
 * one has the mixture of its middle, so its face lies half a step further on. */
static void fill_from_prisms(const Coated *coated, const States *states, int layer, bool top,
                             Level *level) {
    for (int p = 0; p < coated->prism_count; p++) {
        const Prism *prism = &coated->prisms[p];
        const LayerSlice *slice = &coated->slices[prism->ply - FIRST_SLICE];
        if (prism->layer != layer || slice->interface > 0 ||
            (top ? slice->to < 1 : slice->from > 0))
            continue;
        level->exists[prism->facet] = true;
        for (int i = 0; i < 3 * states->count; i++) {
            const CellStress *cell = &states->cells[i / 3][coated->mesh->tet_count + p];
            int outer = 3 * top + i % 3, inner = 3 * !top + i % 3;
            Tensor *stress = &level_at(level, i / 3, prism->facet)[i % 3];
            *stress = cell->at[outer];
            if (!slice->graded) continue;
            tensor_add(stress, 0.5, &cell->at[inner]);
            tensor_add(stress, -0.5, &cell[top ? -1 : 1].at[outer]);
        }
    }
}

static void read_substrate(const Coated *coated, const Discs *discs, const States *states,
                           StressReading *reading) {
    const Mesh *mesh = coated->mesh;
    g_auto(Level) level = level_create(discs, states);
    fill_substrate_level(mesh, states, &level);
    fill_from_prisms(coated, states, SKIN, true, &level);
    scan(&level, 1U << STRESS_SWING | 1U << STRESS_TENSION | 1U << STRESS_VON_MISES, reading);
    g_autofree int *shares = g_new0(int, mesh->node_count);
    for (int state = 0; state < states->count; state++) {
        g_autofree Tensor *inside = average_at_vertices(mesh, states->cells[state], shares);
        for (StressKind kind = STRESS_TENSION; kind <= STRESS_VON_MISES; kind++)
            scan_inside(discs, inside, shares, kind, &reading->highest[kind]);
    }
}

/* A layer's two faces differ in temperature, so each is read. */
static void read_level(const Coated *coated, const Discs *discs, const States *states, int layer,
                       bool top, StressReading *reading) {
    g_auto(Level) level = level_create(discs, states);
    fill_from_prisms(coated, states, layer, top, &level);
    scan(&level, 1U << STRESS_STRETCH | 1U << STRESS_SQUEEZE | 1U << STRESS_SWING, reading);
    if (top) return;

    /* Across a thin layer the cells' own stress is sound only where it has a load to follow. */
    for (int p = 0; p < coated->prism_count; p++) {
        const Prism *prism = &coated->prisms[p];
        if (prism->layer < layer || !level.exists[prism->facet] || states->loaded[prism->facet])
            continue;
        bool lowest = !p || prism[-1].facet != prism->facet || prism[-1].layer < layer;
        for (int state = 0; state < states->count; state++) {
            Tensor *corners = level_at(&level, state, prism->facet);
            for (int i = 0; lowest && i < 3; i++) corners[i] = (Tensor){{0}};
            rims_add_traction(discs, prism, &states->cells[state][coated->mesh->tet_count + p],
                              corners);
        }
    }
    scan(&level, 1U << STRESS_SHEAR | 1U << STRESS_PULL | 1U << STRESS_PRESS, reading);
}

static double mean_in_plane(const Coated *coated, const Discs *discs, const CellStress *cells,
                            int layer) {
    double sum = 0, volume = 0;
    for (int p = 0; p < coated->prism_count; p++) {
        const Prism *prism = &coated->prisms[p];
        if (prism->layer != layer) continue;
        double centre[3], normal[3];
        double size =
            facet_centre(coated->mesh, &coated->mesh->facets[prism->facet], centre, normal) *
            (prism->thickness[3] + prism->thickness[4] + prism->thickness[5]);
        for (int i = 0; i < CELL_CORNERS; i++)
            sum += size / CELL_CORNERS *
                   tensor_in_plane(&cells[coated->mesh->tet_count + p].at[i],
                                   discs->normals[prism->facet][i % 3])
                       .centre;
        volume += size;
    }
    return volume > 0 ? sum / volume : NAN;
}

void stresses_read(const Coated *coated, const Discs *discs, const States *states,
                   StressReading *readings) {
    for (int i = 0; i <= coated->layer_count; i++) {
        readings[i].mean = NAN;
        for (int kind = 0; kind < STRESS_KINDS; kind++)
            readings[i].highest[kind].value = readings[i].in_cut[kind].value = NAN;
    }
    read_substrate(coated, discs, states, readings);

    for (int layer = 0; layer < coated->layer_count; layer++) {
        StressReading *reading = &readings[layer + 1];
        Extreme *highest = reading->highest;
        reading->mean = mean_in_plane(coated, discs, states->cells[0], layer);
        read_level(coated, discs, states, layer, false, reading);
        read_level(coated, discs, states, layer, true, reading);
        for (int state = 0; state < states->count; state++)
            rims_offer(coated, discs, states->cells[state], layer,
                       (RimExtremes){&highest[STRESS_SHEAR], &highest[STRESS_PULL],
                                     &highest[STRESS_PRESS]});
    }
}

double stresses_swing(const States *states, int cell) {
    double swing = 0;
    for (int pair = 0; pair < states->count * states->count; pair++) {
        Tensor change = states->cells[pair / states->count][cell].mean;
        tensor_add(&change, -1, &states->cells[pair % states->count][cell].mean);
        swing = fmax(swing, tensor_largest(&change));
    }
    return swing;
}
