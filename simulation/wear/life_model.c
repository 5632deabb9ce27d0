#include "simulation/wear/life_model.h"

#include <string.h>

#include "simulation/heat/chip_estimate.h"

#define ROWS_REACH 1.4 /* contact lengths; the contact grows where a slick layer wears away */
enum { STEPS_PER_SOLVE = 10 };

/* Factors, either way, of 90% bands. The first is what `./dev bench life` finds by leaving each
 * source out, and the others are estimates. */
#define SCALE_RANGE 2.6
#define CRATER_RANGE 2.5
#define RUNNING_IN_RANGE 1.8
#define DEFORMATION_RANGE 7.0 /* 50 K on its limit */

static const WearLayer *stack_at(LifeModel *model, const Case *spec, unsigned face,
                                 const double point[3]) {
    uint64_t zones = geometry_zones_at(&spec->geometry, face, point);
    g_autoptr(GBytes) key = g_bytes_new((uint64_t[]){face, zones}, 2 * sizeof zones);
    WearLayer *stack = g_hash_table_lookup(model->stacks, key);
    if (stack) return stack;
    stack = g_new(WearLayer, spec->layer_count + 1);
    WearLayer *next = stack;
    double depth = 0;
    for (int j = spec->layer_count - 1; j >= 0; j--) {
        if (!layer_covers(&spec->layers[j], face, zones)) continue;
        depth += spec->layers[j].thickness;
        *next++ = (WearLayer){FIRST_LAYER + j, depth};
    }
    *next = (WearLayer){BODY_INSERT, INFINITY};
    g_hash_table_insert(model->stacks, g_steal_pointer(&key), stack);
    return stack;
}

static double thickness_of(const WearLayer *stack) {
    double thickness = 0;
    for (; isfinite(stack->bottom); stack++) thickness = stack->bottom;
    return thickness;
}

void life_model_rake_point(const LifeModel *model, int column, int row, double point[3]) {
    const WearColumn *own = &model->edge.columns[column];
    engagement_point(&model->edge.engagement, own->across, wear_row_flow(own, row), point);
    point[2] = 0;
}

void life_model_flank_point(const LifeModel *model, int column, double below, double point[3]) {
    engagement_point(&model->edge.engagement, model->edge.columns[column].across, 0, point);
    point[2] = model->edge.height - below;
}

/* Closer at the ends of the chord, where the edge turns and the chip thins. */
static double across_at(const Engagement *engagement, double column) {
    double share = column / WEAR_COLUMNS;
    return engagement->width * (share - 0.6 * sin(2 * G_PI * share) / (2 * G_PI));
}

static void lay_column(LifeModel *model, const Case *spec, const CutModel *cut_model, int c) {
    const Engagement *engagement = &model->edge.engagement;
    WearColumn *column = &model->edge.columns[c];
    double from[2], to[2], point[3];
    engagement_point(engagement, across_at(engagement, c), 0, from);
    engagement_point(engagement, across_at(engagement, c + 1), 0, to);
    column->across = across_at(engagement, c + 0.5);
    column->share = hypot(to[0] - from[0], to[1] - from[1]);
    column->reach = ROWS_REACH * MAX(cut_model_reach(cut_model, column->across), MICRON);
    for (int row = 0; row < WEAR_ROWS; row++) {
        life_model_rake_point(model, c, row, point);
        column->rake[row] = stack_at(model, spec, FACE_RAKE, point);
    }
    for (int level = 0; level < WEAR_LEVELS; level++) {
        life_model_flank_point(model, c, wear_level_height(&model->edge, level), point);
        column->flank[level] = stack_at(model, spec, FACE_FLANK, point);
    }
    column->running_in = spec->wear.running_in;
    if (isnan(column->running_in))
        column->running_in =
            wear_running_in(cut_edge_radius(&spec->cut), thickness_of(column->flank[0]));
}

static void lay_edge(LifeModel *model, const Case *spec, const CutModel *cut_model) {
    const Geometry *geometry = &spec->geometry;
    model->edge = (WearEdge){.engagement = cut_model->engagement,
                             .height = rake_face_edge_height(geometry),
                             .slope = tan(spec->wear.clearance),
                             .flank_limit = spec->wear.flank_limit,
                             .crater_limit = spec->wear.crater_limit};
    double length = 0;
    for (int c = 0; c < WEAR_COLUMNS; c++) {
        lay_column(model, spec, cut_model, c);
        length += model->edge.columns[c].share;
    }
    for (int c = 0; c < WEAR_COLUMNS; c++) model->edge.columns[c].share /= length;
}

static void factor_clear(void *factor) {
    g_free(((LifeFactor *)factor)->name);
}

/* Returns its index. Layers of one material share theirs. */
static int add_factor(LifeModel *model, const Case *spec, const char *name, double range) {
    for (guint i = 0; i < model->factors->len; i++)
        if (strcmp(life_factor(model, i)->name, name) == 0) return (int)i;
    LifeFactor factor = {.name = g_strdup(name), .deviation = log(range) / BAND_DEVIATIONS};
    const Value *tested = spec->wear.factors;
    for (int i = 0; tested && range > 1 && i < tested->count; i++) {
        if (strcmp(value_text_or(tested->items[i], "name", ""), name) != 0) continue;
        factor.logarithm = log(value_number_or(tested->items[i], "value", 1));
        factor.tested = true;
        factor.follows = value_get(tested->items[i], "follows");
    }
    g_array_append_val(model->factors, factor);
    return (int)model->factors->len - 1;
}

static void add_material(LifeModel *model, const Case *spec, int region) {
    const Solid *solid = &spec->solids[region];
    WearMaterial *material = &model->materials[region];
    material->friction = solid->friction_factor;
    material->conductivity = solid->medium.typical;
    for (WearKind kind = 0; kind < WEAR_KINDS; kind++) {
        g_autofree char *name =
            g_strconcat(spec->materials[region].name, ".", resistance_keys[kind], NULL);
        material->rate[kind] = spec->wear.rates[kind].value / solid->resistance[kind].value;
        model->resistances[region][kind] =
            add_factor(model, spec, name, solid->resistance[kind].range);
    }
}

LifeModel *life_model_create(const Case *spec, const CutModel *cut_model) {
    LifeModel *model = g_new0(LifeModel, 1);
    model->stacks =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, g_free);
    model->regions = FIRST_LAYER + spec->layer_count;
    model->steps = STEPS_PER_SOLVE * spec->wear.steps;
    model->materials = g_new0(WearMaterial, model->regions);
    model->resistances = g_malloc0_n((size_t)model->regions, sizeof *model->resistances);
    model->factors = g_array_new(FALSE, FALSE, sizeof(LifeFactor));
    g_array_set_clear_func(model->factors, factor_clear);
    lay_edge(model, spec, cut_model);

    double ranges[COMMON_FACTORS] = {[FACTOR_SCALE] = SCALE_RANGE,
                                     [FACTOR_CHEMICAL] = spec->wear.rates[CHEMICAL].range,
                                     [FACTOR_CRATER] = CRATER_RANGE,
                                     [FACTOR_CRATER_IN_SUBSTRATE] = CRATER_RANGE,
                                     [FACTOR_RUNNING_IN] =
                                         isnan(spec->wear.running_in) ? RUNNING_IN_RANGE : 1,
                                     [FACTOR_DEFORMATION] = DEFORMATION_RANGE};
    for (int i = 0; i < COMMON_FACTORS; i++)
        add_factor(model, spec, wear_factor_names[i], ranges[i]);
    add_material(model, spec, BODY_INSERT);
    for (int region = FIRST_LAYER; region < model->regions; region++)
        add_material(model, spec, region);
    return model;
}

void life_model_destroy(LifeModel *model) {
    if (!model) return;
    g_hash_table_unref(model->stacks);
    g_free(model->materials);
    g_free(model->resistances);
    g_array_unref(model->factors);
    g_free(model);
}

double *life_model_logarithms(const LifeModel *model) {
    double *logarithms = g_new(double, model->factors->len);
    for (guint i = 0; i < model->factors->len; i++)
        logarithms[i] = life_factor(model, i)->logarithm;
    return logarithms;
}

WearRates life_model_rates(const LifeModel *model, const double *logarithms) {
    WearRates rates = {
        .count = model->regions,
        .materials = g_memdup2(model->materials, (size_t)model->regions * sizeof(WearMaterial)),
        .crater = exp(logarithms[FACTOR_CRATER]),
        .crater_in_substrate =
            exp(logarithms[FACTOR_CRATER] + logarithms[FACTOR_CRATER_IN_SUBSTRATE]),
        .running_in = exp(logarithms[FACTOR_RUNNING_IN]),
        .creep = exp(-logarithms[FACTOR_DEFORMATION])};
    for (int region = 0; region < model->regions; region++) {
        double *rate = rates.materials[region].rate;
        for (WearKind kind = 0; kind < WEAR_KINDS; kind++)
            rate[kind] /=
                exp(logarithms[FACTOR_SCALE] + logarithms[model->resistances[region][kind]]);
        rate[CHEMICAL] *= exp(logarithms[FACTOR_CHEMICAL]);
    }
    return rates;
}

LifeCourse life_model_course(const LifeModel *model, const WearRates *rates, const GArray *loads) {
    return (LifeCourse){.edge = &model->edge,
                        .rates = rates,
                        .loads = loads,
                        .steps = model->steps,
                        .flank_limit = model->edge.flank_limit,
                        .crater_limit = model->edge.crater_limit,
                        .deforms = true,
                        .time = LONGEST_LIFE,
                        .progress = INFINITY};
}

double life_model_time(const LifeModel *model, const double *logarithms, const GArray *loads) {
    g_auto(WearRates) rates = life_model_rates(model, logarithms);
    LifeCourse course = life_model_course(model, &rates, loads);
    EdgeWear wear;
    edge_life_follow(&course, &wear, NULL, NULL);
    return wear.time;
}

double life_model_running_in(const LifeModel *model) {
    double mean = 0;
    for (int c = 0; c < WEAR_COLUMNS; c++)
        mean += model->edge.columns[c].share * model->edge.columns[c].running_in;
    return mean;
}
