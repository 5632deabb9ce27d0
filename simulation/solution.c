#include "simulation/solution.h"

#include <math.h>

ToolState tool_state_share(const ToolState *state) {
    ToolState copy = *state;
    copy.temperatures = temperatures_share(&state->temperatures);
    return copy;
}

void tool_state_clear(ToolState *state) {
    temperatures_clear(&state->temperatures);
}

Solution *solution_create(void) {
    Solution *solution = g_new0(Solution, 1);
    solution->estimated_error = NAN;
    solution->warnings = warnings_create();
    return solution;
}

void solution_destroy(Solution *solution) {
    if (!solution) return;
    tool_state_clear(&solution->steady);
    tool_state_clear(&solution->hottest);
    tool_state_clear(&solution->last);
    g_clear_pointer(&solution->history, g_array_unref);
    g_clear_pointer(&solution->profile, g_array_unref);
    g_free(solution->stress.readings);
    g_free(solution->wear);
    life_destroy(solution->life);
    warnings_destroy(solution->warnings);
    g_free(solution);
}

double solution_peak(const Solution *solution, int zone) {
    double peak = tool_state_zone(&solution->last, zone)->max;
    for (guint i = 0; solution->history && i < solution->history->len; i++)
        peak =
            fmax(peak, tool_state_zone(&g_array_index(solution->history, ToolState, i), zone)->max);
    return peak;
}

double solution_life(const Case *spec, const Solution *solution) {
    if (solution->life && spec->wear.measured) return solution->life->end.time;
    return solution->wear ? solution->wear->life : NAN;
}
