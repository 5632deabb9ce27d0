/* Sheets conduct in series across their plane, and in parallel within it. Within it they also share
 * one strain, so that each counts in a stress by its stiffness. */
#include "input/mixtures.h"

static double between(double first, double second, double share) {
    return first + share * (second - first);
}

Mixture mixture_at(const Case *spec, int layer, double height) {
    int second = case_second_material(spec, layer);
    if (layer == SKIN)
        return spec->skin.thickness > 0 ? (Mixture){BODY_INSERT, second, height}
                                        : (Mixture){BODY_INSERT, BODY_INSERT, 0};
    const Makeup *makeup = &spec->makeups[layer];
    int first = FIRST_LAYER + layer;
    if (makeup->kind == LAYER_PLAIN) return (Mixture){first, first, 0};
    return (Mixture){first, second, makeup->kind == LAYER_GRADED ? height : makeup->fraction};
}

double mixture_friction(const Case *spec, Mixture mixture) {
    return between(spec->solids[mixture.first].friction_factor,
                   spec->solids[mixture.second].friction_factor, mixture.share);
}

typedef struct {
    double low, high; /* the second material's shares at its bottom and its top */
    bool laminated;
    double added; /* m K/W, of boundaries within it */
} SliceRecipe;

static SliceRecipe recipe_of(const Case *spec, LayerSlice slice) {
    SliceRecipe recipe = {.low = mixture_at(spec, slice.layer, slice.from).share,
                          .high = mixture_at(spec, slice.layer, slice.to).share};
    if (slice.layer == SKIN) return recipe;
    const Makeup *makeup = &spec->makeups[slice.layer];
    recipe.laminated = makeup->kind == LAYER_LAMINATED;
    recipe.added = makeup->boundaries;
    if (slice.interface > 0) recipe.added += makeup->resistance / slice.interface;
    return recipe;
}

/* Each takes the two materials' conductivities. */
static double across(const void *context, const double *pair) {
    const SliceRecipe *recipe = context;
    double low = between(pair[0], pair[1], recipe->low),
           high = between(pair[0], pair[1], recipe->high);
    double own = low;
    if (recipe->laminated) own = 1 / between(1 / pair[0], 1 / pair[1], recipe->low);
    else if (fabs(high - low) > 1e-7 * low) own = (high - low) / log(high / low);
    return recipe->added > 0 ? 1 / (1 / own + recipe->added) : own;
}

static double within(const void *context, const double *pair) {
    const SliceRecipe *recipe = context;
    return between(pair[0], pair[1], (recipe->low + recipe->high) / 2);
}

double mixture_conductivity(const Case *spec, LayerSlice slice) {
    Mixture mixture = mixture_at(spec, slice.layer, 0);
    SliceRecipe recipe = recipe_of(spec, slice);
    return across(&recipe, (double[]){spec->solids[mixture.first].medium.typical,
                                      spec->solids[mixture.second].medium.typical});
}

double mixture_resistance(const Case *spec, int layer, double thickness) {
    if (thickness == 0) return 0;
    return thickness / mixture_conductivity(spec, (LayerSlice){layer, .to = 1}) +
           spec->makeups[layer].resistance;
}

static int material_of_solid(const Case *spec, int ply) {
    return ply < BODIES ? ply : case_grade_material(spec, ply - BODIES + 1);
}

Medium ply_medium(const Case *spec, const Coated *coated, int ply) {
    if (ply < FIRST_SLICE) return medium_copy(&spec->solids[material_of_solid(spec, ply)].medium);
    LayerSlice slice = coated->slices[ply - FIRST_SLICE];
    Mixture mixture = mixture_at(spec, slice.layer, 0);
    const Medium *pair[2] = {&spec->solids[mixture.first].medium,
                             &spec->solids[mixture.second].medium};
    if (pair[0] == pair[1] && slice.interface == 0) return medium_copy(pair[0]);

    SliceRecipe recipe = recipe_of(spec, slice);
    const Curve *in_plane[2];
    double typical[2];
    for (int i = 0; i < 2; i++) {
        in_plane[i] = pair[i]->in_plane ? pair[i]->in_plane : pair[i]->conductivity;
        typical[i] = pair[i]->in_plane ? pair[i]->typical_in_plane : pair[i]->typical;
    }
    const Curve *own[2] = {pair[0]->conductivity, pair[1]->conductivity};
    return (Medium){curve_combine(own, 2, across, &recipe), mixture_conductivity(spec, slice),
                    within(&recipe, (double[]){pair[0]->capacity, pair[1]->capacity}),
                    curve_combine(in_plane, 2, within, &recipe), within(&recipe, typical)};
}

Elastic ply_elastic(const Case *spec, const Coated *coated, int ply) {
    if (ply < FIRST_SLICE) return spec->solids[material_of_solid(spec, ply)].elastic;
    LayerSlice slice = coated->slices[ply - FIRST_SLICE];
    Mixture mixture = mixture_at(spec, slice.layer, (slice.from + slice.to) / 2);
    const Elastic *a = &spec->solids[mixture.first].elastic,
                  *b = &spec->solids[mixture.second].elastic;
    double share = mixture.share;
    Elastic mixed = {
        between(a->modulus, b->modulus, share), between(a->poisson_ratio, b->poisson_ratio, share),
        between(a->expansion, b->expansion, share), between(a->residual, b->residual, share)};
    if (!recipe_of(spec, slice).laminated) return mixed;
    double first = a->modulus / (1 - a->poisson_ratio),
           second = b->modulus / (1 - b->poisson_ratio), biaxial = between(first, second, share);
    mixed.modulus = biaxial * (1 - mixed.poisson_ratio);
    mixed.expansion = between(first * a->expansion, second * b->expansion, share) / biaxial;
    return mixed;
}

const char *ply_name(const Case *spec, const Coated *coated, int ply) {
    if (ply < FIRST_SLICE) return spec->materials[material_of_solid(spec, ply)].name;
    LayerSlice slice = coated->slices[ply - FIRST_SLICE];
    if (slice.layer != SKIN) return spec->makeups[slice.layer].name;
    return spec->materials[mixture_main(mixture_at(spec, SKIN, slice.to))].name;
}
