#include "simulation/wear/life_report.h"

#include "simulation/wear/life_doubts.h"

#define REFERENCE_LIFE (15 * MINUTE) /* the one that catalogues give their speeds for */

static const char *const end_names[] = {[END_NONE] = "nothing",
                                        [END_FLANK] = "flank",
                                        [END_CRATER] = "crater",
                                        [END_DEFORMATION] = "deformation"};

/* Minutes that no test has set go under a name of their own. */
static void put_minutes(const Life *life, json_t *part, const char *name, double time) {
    g_autofree char *key = g_strconcat(life->spec->wear.measured ? "" : "estimated_", name, NULL);
    result_put(part, key, time / MINUTE);
}

static void put_place(json_t *part, const double point[3]) {
    result_put(part, "x", point[0] / MM);
    result_put(part, "y", point[1] / MM);
    result_put(part, "z", point[2] / MM);
}

static void report_layer(const Life *life, int region, json_t *wear) {
    const LayerFate *fate = &life->fates[region];
    json_t *layer = result_branch(wear, region_name(region).text);
    double point[3];
    result_put_text(layer, "material", life->spec->makeups[region - FIRST_LAYER].name);
    json_object_set_new(layer, "worn_through", json_boolean(isfinite(fate->rake.time)));
    if (isfinite(fate->rake.time)) {
        put_minutes(life, layer, "time", fate->rake.time);
        life_model_rake_point(life->model, fate->rake.column, fate->rake.row, point);
        put_place(layer, point);
    }
    if (isfinite(fate->flank.time)) {
        put_minutes(life, result_branch(layer, "flank"), "time", fate->flank.time);
        life_model_flank_point(life->model, fate->flank.column, 0, point);
        put_place(result_branch(layer, "flank"), point);
    }
}

static void report_readings(const Life *life, double progress, json_t *row) {
    static const char *const names[STAGE_READINGS] = {"rake_temperature",
                                                      "flank_temperature",
                                                      "flank_peak_temperature",
                                                      "substrate_temperature",
                                                      "cutting_force",
                                                      "thrust_force",
                                                      "feed_force",
                                                      "passive_force",
                                                      "roughness"};
    LoadsBetween loads = wear_loads_at(life->loads, progress);
    const WearLoads *first = &g_array_index(life->loads, WearLoads, 0);
    const double *before = g_array_index(life->stages, LifeStage, loads.before - first).reading,
                 *after = g_array_index(life->stages, LifeStage, loads.after - first).reading;
    for (int i = 0; i < STAGE_READINGS; i++)
        result_put(row, names[i], before[i] + loads.onward * (after[i] - before[i]));
}

/* What is left of each layer at the place where the crater ends deepest. */
static void report_stack(const Life *life, double depth, json_t *row) {
    const EdgeWear *end = &life->end;
    double top = 0;
    for (const WearLayer *layer =
             life->model->edge.columns[end->crater_column].rake[end->crater_row];
         !layer->in_substrate; layer++) {
        if (layer[1].material == layer->material) continue;
        result_put(result_branch(row, region_name(layer->material).text), "thickness",
                   fmax(layer->bottom - fmax(top, depth), 0) / MICRON);
        top = layer->bottom;
    }
}

/* The first steps only find their size, and are left out. */
static void report_history(const Life *life, json_t *series) {
    size_t rows = 0;
    for (guint i = 0; i < life->samples->len; i++) {
        const WearSample *sample = &g_array_index(life->samples, WearSample, i);
        if (i > 0 && sample->time < 1e-3 * life->end.time) continue;
        g_autoptr(json_t) row = json_object();
        result_put(row, "time", sample->time / MINUTE);
        result_put(row, "flank_wear", sample->flank / MM);
        result_put(row, "highest_flank_wear", sample->highest_land / MM);
        result_put(row, "nose_wear", sample->nose_land / MM);
        result_put(row, "crater_depth", sample->crater / MICRON);
        report_readings(life, sample->progress, row);
        report_stack(life, sample->crater, row);
        series_append(series, rows++, row);
    }
}

static void report_taylor(const Life *life, json_t *result) {
    size_t rows = 0;
    for (int i = 0; i < TAYLOR_POINTS; i++) {
        if (!(life->taylor[i].time < 0.999 * LONGEST_LIFE)) continue;
        g_autoptr(json_t) row = json_object();
        result_put(row, "speed", life->taylor[i].speed * MINUTE);
        put_minutes(life, row, "life", life->taylor[i].time);
        series_append(result_branch(result, "wear_taylor"), rows++, row);
    }
    int middle = TAYLOR_POINTS / 2;
    if (life->ended_by != END_NONE)
        result_put(result_branch(result, "wear"), "taylor_exponent",
                   log(life->taylor[middle + 1].speed / life->taylor[middle - 1].speed) /
                       log(life->taylor[middle - 1].time / life->taylor[middle + 1].time));
}

static void report_weighed(const Life *life, json_t *result) {
    json_t *wear = result_branch(result, "wear");
    put_minutes(life, wear, "life_low", life_doubts_band(life, -1));
    put_minutes(life, wear, "life_high", life_doubts_band(life, 1));
    result_put_text(wear, "largest_doubt", life_doubts_largest(life));
    result_put(wear, "chemical_share", life->chemical_share);
    if (!isnan(life->carried))
        result_put_text(wear, "carried_by", life->spec->materials[life->carrier].name);
    result_put(wear, "carried_share", life->carried);
    report_taylor(life, result);
}

/* The names that the fresh edge's law gives after a test, as they are for this one. */
static void report_tested(const Life *life, const Crater *crater, json_t *wear) {
    const LifeModel *model = life->model;
    g_autofree double *logarithms = life_model_logarithms(model);
    g_auto(WearRates) rates = life_model_rates(model, logarithms);
    LifeCourse course = life_model_course(model, &rates, life->loads);
    course.flank_limit = course.time = INFINITY;
    course.deforms = false;
    EdgeWear end;
    g_autofree LayerFate *fates = g_new(LayerFate, model->material_count);
    if (edge_life_follow(&course, &end, NULL, fates) == END_CRATER)
        result_put(result_branch(wear, "crater"), "life", end.time / MINUTE);
    for (int region = FIRST_LAYER; region < FIRST_LAYER + life->spec->layer_count; region++)
        if (!isfinite(life->fates[region].rake.time))
            result_put(result_branch(wear, region_name(region).text), "time",
                       fates[region].rake.time / MINUTE);

    const WearSample *first = &g_array_index(life->samples, WearSample, 1);
    result_put(result_branch(wear, "crater"), "rate",
               first->crater / first->time / MICRON * MINUTE);
    WearSpot spot = wear_spot_on_rake(crater->speed, crater->pressure, crater->temperature);
    result_put(wear, "constant",
               rates.crater_in_substrate * wear_rate_of(&rates.materials[BODY_INSERT], &spot) /
                   crater->intensity * MPA);
    result_put(wear, "reference_life", exp(logarithms[FACTOR_SCALE]) * REFERENCE_LIFE / MINUTE);
    for (guint i = 0; i < model->factors->len; i++)
        if (life_factor(model, i)->tested)
            result_set(result_branch(wear, "factors"), life_factor(model, i)->name,
                       json_real(exp(logarithms[i])));
}

/* The tests of this tool, as they were read. */
static void report_tests(const Case *spec, json_t *result) {
    const Value *tests = value_find(spec->document, "wear.tests");
    for (int i = 0; tests && i < tests->count; i++) {
        const Value *test = tests->items[i];
        const Cut *cut = &spec->cut;
        double other = fabs(log(value_number_or(test, "feed", NAN) * MM / cut->feed)) +
                       fabs(log(value_number_or(test, "depth", NAN) * MM / cut->depth));
        bool same =
            other < 0.01 && !(fabs(value_number_or(test, "hardness", NAN) - cut->hardness) > 1);
        g_autoptr(json_t) row = result_from_value(test);
        json_object_del(row, "variant");
        json_object_set_new(row, "same_cut", json_boolean(same));
        series_append(result_branch(result, "wear_tests"), (size_t)i, row);
    }
}

void life_report(const Life *life, const Crater *crater, json_t *result) {
    json_t *wear = result_branch(result, "wear");
    const EdgeWear *end = &life->end;
    put_minutes(life, wear, "life", end->time);
    result_put(wear, "relative_life",
               end->time / REFERENCE_LIFE / exp(life_factor(life->model, FACTOR_SCALE)->logarithm));
    result_put(wear, "speed", life->spec->cut.speed * MINUTE);
    result_put_text(wear, "ended_by", end_names[life->ended_by]);
    result_put(wear, "flank_wear", edge_wear_flank(end) / MM);
    result_put(wear, "crater_depth", end->crater / MICRON);
    result_put(wear, "flank_limit", life->model->edge.flank_limit / MM);
    result_put(wear, "crater_limit", life->model->edge.crater_limit / MICRON);
    for (int region = FIRST_LAYER; region < FIRST_LAYER + life->spec->layer_count; region++)
        report_layer(life, region, wear);
    report_history(life, result_branch(result, "wear_history"));
    if (life->doubts) report_weighed(life, result);
    if (!life->spec->wear.measured) return;
    report_tested(life, crater, wear);
    report_tests(life->spec, result);
}
