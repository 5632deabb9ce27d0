#include "simulation/wear/life_doubts.h"

#define EDGE_SCATTER 1.5 /* the factor, in nine of ten, by which the law misses a tested tool */
#define SHARE_STEP 0.2   /* in the logarithm of a resistance */

/* Estimates of how far the power of the speed by which a life falls may be lower, and higher. */
static const double power_doubts[2] = {-0.9, 1.5};

static void doubt_clear(void *doubt) {
    g_free(((LifeDoubt *)doubt)->name);
}

void life_doubts_add(const Life *life, const char *cause, const double shift[2]) {
    LifeDoubt doubt = {g_strconcat(cause, " on ", life->spec->cut.workpiece.name, NULL),
                       {shift[0], shift[1]}};
    g_array_append_val(life->doubts, doubt);
}

/* In its logarithm, for one standard deviation of a cause. */
static double move_of(const Life *life, guint index, const char *cause) {
    const LifeFactor *factor = life_factor(life->model, index);
    const UncertaintySettings *asked = &life->spec->uncertainty;
    if (factor->tested) return value_number_or(factor->follows, cause, 0);
    bool counts = !asked->present || (index == FACTOR_SCALE ? asked->model_error : asked->library);
    return counts && g_str_equal(factor->name, cause) ? factor->deviation : 0;
}

/* Both ends are followed, since another limit may come first on one side. */
static void weigh_cause(const Life *life, const char *cause) {
    double shift[2] = {0};
    for (int end = 0; end < 2; end++) {
        g_autofree double *logarithms = life_model_logarithms(life->model);
        bool moves = false;
        for (guint i = 0; i < life->model->factors->len; i++) {
            double move = move_of(life, i, cause);
            logarithms[i] += (end ? BAND_DEVIATIONS : -BAND_DEVIATIONS) * move;
            moves |= fabs(move) > 1e-4;
        }
        if (!moves) return;
        shift[end] = log(life_model_time(life->model, logarithms, life->loads) / life->end.time);
    }
    life_doubts_add(life, cause, shift);
}

static void add_once(GPtrArray *causes, char *cause) {
    if (!g_ptr_array_find_with_equal_func(causes, cause, g_str_equal, NULL))
        g_ptr_array_add(causes, cause);
}

/* A life is in proportion to all resistances together, so each one's slope is a share of it. */
static void find_shares(Life *life) {
    const LifeModel *model = life->model;
    g_autofree double *shares = g_new0(double, model->factors->len);
    double all = 0, chemical = 0, most = 0;
    for (guint i = COMMON_FACTORS; i < model->factors->len; i++) {
        g_autofree double *logarithms = life_model_logarithms(model);
        logarithms[i] += SHARE_STEP;
        shares[i] = fmax(log(life_model_time(model, logarithms, life->loads) / life->end.time), 0);
        all += shares[i];
        if (g_str_has_suffix(life_factor(model, i)->name, resistance_keys[CHEMICAL]))
            chemical += shares[i];
    }
    for (int i = 0; i < model->material_count; i++) {
        const int *own = model->resistances[i];
        double share = shares[own[ABRASION]] + shares[own[CHEMICAL]];
        if (share > most) life->carrier = i;
        most = fmax(most, share);
    }
    life->chemical_share = chemical / all;
    life->carried = most / all;
}

double life_doubts_of_speed(double factor, int end) {
    return -power_doubts[end] * log(factor);
}

void life_doubts_find(Life *life) {
    const UncertaintySettings *asked = &life->spec->uncertainty;
    life->doubts = g_array_new(FALSE, FALSE, sizeof(LifeDoubt));
    g_array_set_clear_func(life->doubts, doubt_clear);
    g_autoptr(GPtrArray) causes = g_ptr_array_new();
    for (guint i = 0; i < life->model->factors->len; i++) {
        const LifeFactor *factor = life_factor(life->model, i);
        add_once(causes, factor->name);
        for (int j = 0; factor->follows && j < factor->follows->count; j++)
            add_once(causes, factor->follows->items[j]->key);
    }
    for (guint i = 0; i < causes->len; i++) weigh_cause(life, causes->pdata[i]);
    if (life->spec->wear.measured && (!asked->present || asked->model_error))
        life_doubts_add(life, "scatter", (double[]){-log(EDGE_SCATTER), log(EDGE_SCATTER)});
    double beyond = life->spec->wear.beyond_tests;
    if (fabs(beyond - 1) > 1e-6 && (!asked->present || asked->model_error))
        life_doubts_add(
            life, "speed",
            (double[]){life_doubts_of_speed(beyond, 0), life_doubts_of_speed(beyond, 1)});

    life->chemical_share = life->carried = NAN;
    if (life->ended_by == END_FLANK || life->ended_by == END_CRATER) find_shares(life);
}

double life_doubts_band(const Life *life, int way) {
    double squares = 0;
    for (guint i = 0; i < life->doubts->len; i++) {
        const double *shift = g_array_index(life->doubts, LifeDoubt, i).shift;
        squares += square(fmax(fmax(way * shift[0], way * shift[1]), 0));
    }
    return life->end.time * exp(way * sqrt(squares));
}

const char *life_doubts_largest(const Life *life) {
    const char *largest = "";
    double most = 0;
    for (guint i = 0; i < life->doubts->len; i++) {
        const LifeDoubt *doubt = &g_array_index(life->doubts, LifeDoubt, i);
        double span = fabs(doubt->shift[0]) + fabs(doubt->shift[1]);
        if (span > most) largest = doubt->name;
        most = fmax(most, span);
    }
    return largest;
}
