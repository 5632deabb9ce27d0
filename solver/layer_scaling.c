/* A layer is thin, so the heat that crosses it does not depend on its conductivity. By Kirchhoff's
 * transform, the true change d and the change y with a typical conductivity are then related by
 *
 *     k(above) d(above) - k(below) d(below) = typical (y(above) - y(below))
 */
#include "solver/layer_scaling.h"

typedef struct {
    int above, below;     /* unknowns */
    double carried, fall; /* k(below) and the typical conductivity, each over k(above) */
} LayerStep;

static bool varies_in_layers(const Coated *coated, const Physics *physics) {
    for (int ply = FIRST_SLICE; ply < coated->ply_count; ply++)
        if (physics->media[ply].conductivity->count > 1) return true;
    return false;
}

GArray *layer_scaling_create(const Coated *coated, const Physics *physics, const double *rise) {
    if (!varies_in_layers(coated, physics)) return NULL;
    GArray *scaling = g_array_new(FALSE, FALSE, sizeof(LayerStep));
    g_autofree bool *listed = g_new0(bool, coated->unknown_count);
    for (const Prism *prism = coated->prisms; prism < coated->prisms + coated->prism_count;
         prism++) {
        const Medium *medium = &physics->media[prism->ply];
        for (int i = TRIANGLE_NODES; i < PRISM_NODES; i++) {
            int above = prism->unknown[i], below = prism->unknown[i - TRIANGLE_NODES];
            if (listed[above]) continue;
            listed[above] = true;
            double upper = curve_at(medium->conductivity, physics->ambient + rise[above], NULL),
                   lower = curve_at(medium->conductivity, physics->ambient + rise[below], NULL);
            LayerStep step = {above, below, lower / upper, medium->typical / upper};
            g_array_append_val(scaling, step);
        }
    }
    return scaling;
}

void layer_scaling_apply(const GArray *scaling, int unknowns, double *change) {
    g_autofree double *typical = g_memdup2(change, (size_t)unknowns * sizeof *change);
    for (guint i = 0; i < scaling->len; i++) {
        const LayerStep *step = &g_array_index(scaling, LayerStep, i);
        change[step->above] = step->carried * change[step->below] +
                              step->fall * (typical[step->above] - typical[step->below]);
    }
}
