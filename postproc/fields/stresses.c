#include "postproc/fields/stresses.h"

#include "mesh/locate.h"
#include "postproc/fields/rims.h"

/* The stress on one level of the surface, in each state: three tensors for each facet. */
typedef struct {
    const Discs *discs;
    int states;
    bool *exists; /* for each facet */
    Tensor *at;
} Skin;

static Skin skin_create(const Discs *discs, int states) {
    size_t facets = (size_t)discs->mesh->facet_count;
    return (Skin){discs, states, g_new0(bool, facets), g_new(Tensor, 3 * facets * (size_t)states)};
}

static void skin_clear(Skin *skin) {
    g_free(skin->exists);
    g_free(skin->at);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Skin, skin_clear)

static Tensor *skin_at(const Skin *skin, int state, int facet) {
    return skin->at + 3 * ((size_t)state * (size_t)skin->discs->mesh->facet_count + (size_t)facet);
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

/* Of one state, less another unless that is -1. */
static void scan_state(const Skin *skin, StressKind kind, int state, int less, Extreme *highest) {
    int facets = skin->discs->mesh->facet_count;
    g_autofree double *values = g_new(double, 3 * facets);
    for (int i = 0; i < 3 * facets; i++) {
        values[i] = NAN;
        if (!skin->exists[i / 3]) continue;
        Tensor stress = skin_at(skin, state, i / 3)[i % 3];
        if (less >= 0) tensor_add(&stress, -1, skin_at(skin, less, i / 3) + i % 3);
        values[i] = measure(kind, &stress, skin->discs->normals[i / 3][i % 3]);
    }
    discs_offer(skin->discs, values, highest);
}

static void scan(const Skin *skin, StressKind first, StressKind last, StressReading *reading) {
    for (StressKind kind = first; kind <= last; kind++)
        for (int state = 0; state < skin->states; state++)
            for (int less = kind == STRESS_SWING ? 0 : -1; less < (kind == STRESS_SWING ? state : 0);
                 less++)
                scan_state(skin, kind, state, less, &reading->highest[kind]);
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
        double value = shares[n] ? measure(kind, &at[n], NULL) : NAN;
        if (value > highest->value &&
            mesh_nearest(mesh, mesh->x[n], ~0U, false).distance > discs->diameter / 2)
            extreme_offer(highest, value, mesh->x[n]);
    }
}

static void read_substrate(const Mesh *mesh, const Discs *discs, const States *states,
                           StressReading *reading) {
    g_auto(Skin) skin = skin_create(discs, states->count);
    g_autofree int *shares = g_new(int, mesh->node_count);
    g_autoptr(GPtrArray) inside = g_ptr_array_new_with_free_func(g_free);
    for (int state = 0; state < states->count; state++) {
        Tensor *at = average_at_vertices(mesh, states->cells[state], shares);
        g_ptr_array_add(inside, at);
        for (int f = 0; f < mesh->facet_count; f++) {
            skin.exists[f] = mesh->facets[f].body == BODY_INSERT;
            for (int i = 0; i < 3; i++) skin_at(&skin, state, f)[i] = at[mesh->facets[f].node[i]];
        }
    }

    scan(&skin, STRESS_SWING, STRESS_SWING, reading);
    scan(&skin, STRESS_TENSION, STRESS_VON_MISES, reading);
    for (int state = 0; state < states->count; state++)
        for (StressKind kind = STRESS_TENSION; kind <= STRESS_VON_MISES; kind++)
            scan_inside(discs, inside->pdata[state], shares, kind, &reading->highest[kind]);
}

/* A layer's two faces differ in temperature, so each is read. Of several slices, the bottom comes
 * from the first and the top from the last. */
static void read_level(const Coated *coated, const Discs *discs, const States *states, int layer,
                       bool top, StressReading *reading) {
    g_auto(Skin) skin = skin_create(discs, states->count);
    for (int p = 0; p < coated->prism_count; p++) {
        int facet = coated->prisms[p].facet;
        if (coated->prisms[p].layer != layer || (skin.exists[facet] && !top)) continue;
        skin.exists[facet] = true;
        for (int i = 0; i < 3 * states->count; i++)
            skin_at(&skin, i / 3, facet)[i % 3] =
                states->cells[i / 3][coated->mesh->tet_count + p].at[3 * top + i % 3];
    }
    scan(&skin, STRESS_STRETCH, top ? STRESS_SWING : STRESS_PRESS, reading);
}

static double mean_in_plane(const Coated *coated, const CellStress *cells, int layer) {
    double sum = 0, volume = 0;
    for (int p = 0; p < coated->prism_count; p++) {
        const Prism *prism = &coated->prisms[p];
        if (prism->layer != layer) continue;
        double centre[3], normal[3];
        double size = facet_centre(coated->mesh, &coated->mesh->facets[prism->facet], centre, normal);
        Tensor stress = cell_stress_mean(&cells[coated->mesh->tet_count + p], true);
        sum += size * tensor_in_plane(&stress, normal).centre;
        volume += size;
    }
    return volume > 0 ? sum / volume : NAN;
}

void stresses_read(const Coated *coated, const Discs *discs, const States *states,
                   StressReading *readings) {
    for (int i = 0; i <= coated->layer_count; i++) {
        readings[i].mean = NAN;
        for (int kind = 0; kind < STRESS_KINDS; kind++) readings[i].highest[kind].value = NAN;
    }
    read_substrate(coated->mesh, discs, states, readings);

    for (int layer = 0; layer < coated->layer_count; layer++) {
        StressReading *reading = &readings[layer + 1];
        Extreme *highest = reading->highest;
        reading->mean = mean_in_plane(coated, states->cells[0], layer);
        read_level(coated, discs, states, layer, false, reading);
        read_level(coated, discs, states, layer, true, reading);
        for (int state = 0; state < states->count; state++)
            rims_offer(coated, discs, states->cells[state], layer,
                       (RimExtremes){&highest[STRESS_SHEAR], &highest[STRESS_PULL],
                                     &highest[STRESS_PRESS]});
    }
}

double stresses_swing(const Coated *coated, const States *states, int cell) {
    bool prism = cell >= coated->mesh->tet_count;
    double swing = 0;
    for (int pair = 0; pair < states->count * states->count; pair++) {
        Tensor change = cell_stress_mean(&states->cells[pair / states->count][cell], prism),
               other = cell_stress_mean(&states->cells[pair % states->count][cell], prism);
        tensor_add(&change, -1, &other);
        swing = fmax(swing, tensor_largest(&change));
    }
    return swing;
}
