#include "study/optimize/limits_map.h"

enum { SIDE = 13, DEAR_SIDE = 5, SCANNED = 9 };

#define REACH 0.25 /* of the optimum's own excess, as a share of the box */

/* The three levels of each of two variables with which a search begins. */
static bool find_scan(const GArray *trials, const Trial *scan[SCANNED]) {
    int found = 0;
    for (guint i = 0; i < MIN(trials->len, SCANNED); i++) {
        const Trial *trial = &g_array_index(trials, Trial, i);
        if (!trial->valid || fmod(trial->x[0], 0.5) != 0 || fmod(trial->x[1], 0.5) != 0) break;
        scan[found++] = trial;
    }
    return found == SCANNED;
}

/* The parabola that is 1 at one level, and 0 at the other two. */
static double weight(double level, double x) {
    return level == 0 ? (1 - x) * (1 - 2 * x) : level == 1 ? x * (2 * x - 1) : 4 * x * (1 - x);
}

static double between(const Trial *scan[SCANNED], int limit, const double *x) {
    double excess = 0;
    for (int i = 0; i < SCANNED; i++)
        excess +=
            weight(scan[i]->x[0], x[0]) * weight(scan[i]->x[1], x[1]) * scan[i]->excess[limit];
    return excess;
}

/* Variables and excesses are logarithms, in which cutting is nearly linear. The surface is bent to
 * meet the optimum. */
static void interpolate(const Trial *scan[SCANNED], const Trial *best, int limits, Trial *trial) {
    double distance = hypot(trial->x[0] - best->x[0], trial->x[1] - best->x[1]) / REACH;
    for (int i = 0; i < limits; i++)
        trial->excess[i] =
            between(scan, i, trial->x) +
            exp(-distance * distance) * (best->excess[i] - between(scan, i, best->x));
}

json_t *limits_map(Objective objective, const GArray *trials, const Trial *best) {
    const Goal *goal = objective.goal;
    const Trial *scan[SCANNED];
    bool along = value_get(objective.document, "contour"),
         scanned = goal->needs_field && goal->variable_count == 2 && find_scan(trials, scan),
         solves = goal->needs_field && !scanned; /* as when the model refuses a corner */
    if (goal->variable_count < 2 || (solves && (!goal_varies_regime(goal) || goal->needs_bands ||
                                                along || value_get(objective.document, "time"))))
        return NULL;
    int side = !scanned && (solves || along) ? DEAR_SIDE : SIDE;
    json_t *limits = json_array(), *axes = json_array();
    for (int i = 0; i < goal->limit_count; i++) {
        g_autofree char *name =
            g_strdup_printf("%s %s %g", goal->limits[i].name,
                            goal->limits[i].upper ? "<=" : ">=", goal->limits[i].bound);
        json_array_append_new(limits, json_pack("{sss[]}", "name", name, "excess"));
    }
    for (int point = 0; point < side * side; point++) {
        Trial trial = *best;
        Error unused;
        int row = point / side;
        trial.x[0] = point % side / (side - 1.0);
        trial.x[1] = row / (side - 1.0);
        if (scanned) interpolate(scan, best, goal->limit_count, &trial);
        else if (!objective_evaluate(&objective, &trial, &unused)) trial.valid = false;
        for (int i = 0; i < goal->limit_count; i++)
            json_array_append_new(json_object_get(json_array_get(limits, (size_t)i), "excess"),
                                  json_real(trial.valid ? trial.excess[i] : 1));
    }
    for (const Variable *v = goal->variables; v < goal->variables + 2; v++)
        json_array_append_new(axes,
                              json_pack("{sssfsf}", "key", v->key, "low", v->low, "high", v->high));
    return json_pack("{sisososb}", "side", side, "axes", axes, "limits", limits, "interpolated",
                     scanned);
}
