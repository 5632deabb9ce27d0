#include "study/uncertainty/model_error.h"

#include <string.h>

typedef struct {
    double common; /* alike in all the cuts of one laboratory and workpiece */
    double local;  /* among them */
} Deviations;

/* `./dev bench bands` finds these, and docs/uncertainty.md says how. */
static const Deviations by_laws[QUANTITIES] = {{0, 0.116}, {0.162, 0.058}, {0.320, 0.268}},
                        predicted[QUANTITIES] = {{0.061, 0.051}, {0.074, 0.092}, {0, 0.263}};

/* The same for each part's share of the thrust. */
#define FEED_SHARE 0.125
#define PASSIVE_SHARE 0.14

/* Cuts whose speed, feed or depth differ by this factor share none of their local error. An
 * estimate: it is about the span of one published set. */
#define UNRELATED 4.0

Quantity quantity_of(const char *name) {
    if (g_str_has_prefix(name, TIME_CUT_END "zones.") ||
        g_str_has_prefix(name, TIME_CUT_END "probes."))
        name += strlen(TIME_CUT_END);
    static const char *const temperatures[] = {"zones.*.mean",      "zones.*.max",
                                               "zones.*.min",       "probes.*.temperature",
                                               "time.highest_peak", NULL};
    for (const char *const *pattern = temperatures; *pattern; pattern++)
        if (g_pattern_match_simple(*pattern, name)) return QUANTITY_TEMPERATURE;
    if (strcmp(name, "heat.cutting_force") == 0) return QUANTITY_CUTTING;
    if (strcmp(name, "heat.thrust_force") == 0) return QUANTITY_THRUST;
    if (strcmp(name, "heat.feed_force") == 0) return QUANTITY_FEED;
    if (strcmp(name, "heat.passive_force") == 0) return QUANTITY_PASSIVE;
    return QUANTITIES;
}

/* The local error is a smooth random function of the cut, so that a calibration removes it near the
 * measured cuts and not far from them. Its terms are products of a sine or a cosine of each
 * logarithm, whose squares add up to 1. */
static GArray *error_of(const Case *spec, Quantity quantity) {
    static const char *const names[QUANTITIES] = {"temperature", "cutting force", "thrust"};
    const Cut *cut = &spec->cut;
    GArray *streams = stream_shifts_create();
    if (quantity == QUANTITIES || cut->model == HEAT_PRESCRIBED ||
        (quantity == QUANTITY_CUTTING && !isnan(cut->cutting_force)) ||
        (quantity == QUANTITY_THRUST && !isnan(cut->thrust_force)))
        return streams;

    Deviations deviations = (cut->mechanics == MECHANICS_PREDICTED ? predicted : by_laws)[quantity];
    /* A carried factor has measured the part that all cuts have in common. */
    if ((quantity == QUANTITY_CUTTING && !isnan(cut->carried[MEASURED_CUTTING])) ||
        (quantity == QUANTITY_THRUST && !isnan(cut->carried[MEASURED_THRUST])))
        deviations.common = 0;
    const double regime[3] = {cut->speed, cut->feed, cut->depth};
    for (int term = 0; term <= 8; term++) {
        double size = term ? deviations.local : deviations.common;
        for (int axis = 0; term && axis < 3; axis++)
            size *= cos(G_PI / 2 * (log(regime[axis]) / log(UNRELATED) + (term >> axis & 1)));
        g_autofree char *name = g_strdup_printf(MODEL_STREAM "%s %d", names[quantity], term);
        if (size != 0) stream_shifts_add(streams, name, size);
    }
    return streams;
}

/* What the feed force gains of the thrust, the passive force loses. */
GArray *model_error(const Case *spec, Quantity quantity) {
    if (quantity != QUANTITY_FEED && quantity != QUANTITY_PASSIVE) return error_of(spec, quantity);
    GArray *streams = error_of(spec, QUANTITY_THRUST);
    stream_shifts_add(streams, MODEL_STREAM "direction of the thrust",
                      quantity == QUANTITY_FEED ? FEED_SHARE : -PASSIVE_SHARE);
    return streams;
}
