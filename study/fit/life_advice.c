#include "study/fit/life_advice.h"

/* Estimates. */
#define POOR_FIT 1.5      /* as a factor; about the scatter of repeated lives */
#define LEAST_SPEEDS 1.15 /* the ratio of two speeds that tell the kinds of wear apart */
#define EARLY 0.4         /* of the way from running-in to the limit */

/* What the tests hold, taken together. */
typedef struct {
    double slowest, fastest; /* m/s */
    bool curve, crater, flank_or_life;
    double furthest;       /* that a flank has come, as a share of its limit beyond running-in */
    const char *top_layer; /* within which every crater lies, or NULL */
} TestSurvey;

static const char *top_layer_holding(const Life *life, double depth) {
    const WearColumn *column = &life->model->edge.columns[life->end.crater_column];
    const WearLayer *top = column->rake[life->end.crater_row];
    if (top->in_substrate || depth > wear_layer_bottom(top)) return NULL;
    return life->spec->makeups[top->material - FIRST_LAYER].name;
}

static void survey_cut(const TestedCut *cut, TestSurvey *survey) {
    const Life *life = cut->life;
    double running_in = life_model_running_in(life->model);
    survey->slowest = fmin(survey->slowest, life->spec->cut.speed);
    survey->fastest = fmax(survey->fastest, life->spec->cut.speed);
    for (guint i = 0; i < cut->readings->len; i++) {
        const WearReading *reading = tested_cut_reading(cut, i);
        if (reading->kind == READING_CRATER) {
            if (!survey->crater || survey->top_layer)
                survey->top_layer = top_layer_holding(life, reading->wear);
            survey->crater = true;
            continue;
        }
        double way = 1;
        if (reading->kind == READING_FLANK)
            way = (reading->wear - running_in) / fabs(life->spec->wear.flank_limit - running_in);
        survey->flank_or_life = true;
        survey->furthest = fmax(survey->furthest, way);
    }
    survey->curve |= tested_cut_has_curve(cut);
}

static void warn_of_open(const TestSurvey *survey, const Case *spec, Warnings *warnings) {
    g_autoptr(GPtrArray) open = g_ptr_array_new();
    if (survey->fastest < LEAST_SPEEDS * survey->slowest)
        g_ptr_array_add(open,
                        "the balance of abrasion and chemical wear, which needs a second speed");
    if (!survey->curve && isnan(spec->wear.running_in))
        g_ptr_array_add(open, "running-in, which needs a curve of flank wear");
    if (!survey->crater) g_ptr_array_add(open, "the crater, which needs a crater_depth");
    if (!open->len) return;
    g_ptr_array_add(open, NULL);
    g_autofree char *list = g_strjoinv("; ", (char **)open->pdata);
    warn(warnings, WARNING_ESTIMATE, "wear.tests", "the tests could not determine %s", list);
}

void life_advice_give(const TestedCut *cuts, int count, double miss, Warnings *warnings) {
    TestSurvey survey = {.slowest = INFINITY};
    for (int i = 0; i < count; i++) survey_cut(&cuts[i], &survey);
    warn_of_open(&survey, cuts->life->spec, warnings);
    if (survey.top_layer)
        warn(warnings, WARNING_WEAK_FIT, "wear.tests",
             "the tested crater never left the top layer, %s, so it says nothing of what lies "
             "below; the wear after that layer is through is the library's estimate",
             survey.top_layer);
    if (!survey.flank_or_life)
        warn(warnings, WARNING_WEAK_FIT, "wear.tests",
             "only a crater was tested, so the flank's wear is largely the library's estimate; "
             "add a flank_wear or a life");
    else if (survey.furthest < EARLY)
        warn(warnings, WARNING_WEAK_FIT, "wear.tests",
             "the tested flank wear is mostly running-in, so the life is carried far beyond it; "
             "cut on until the land is nearer its limit");
    if (miss > POOR_FIT)
        warn_measured(warnings, WARNING_WEAK_FIT, "wear.tests", miss,
                      "the law of wear misses one of its tests by a factor of %.2g; check them for "
                      "a slip, and compare them with the report's curves",
                      miss);
}
