#include "study/sweep/winner.h"

#include "postproc/draw/pictures_json.h"
#include "postproc/files/ranking.h"
#include "solver/collective.h"
#include "study/sweep/result_rows.h"

static json_t *solve_again(RunOrder *order, SystemCache *cache, int index) {
    g_autoptr(Analysis) analysis = plan_analysis(order->plan, index, cache->imports);
    if (!analysis->ok) return NULL;
    /* A search needs the results that it seeks or limits. */
    Wanted wanted = analysis->searched ? wanted_results() : wanted_temperatures();
    wanted.bands = false;
    analysis_solve(cache, &g_array_index(order->sizes, CellSizes, order->groups[index]), wanted,
                   &analysis, 1);
    if (!analysis->ok) return NULL;
    json_t *row = result_row(order->plan, index, analysis);
    g_autoptr(Pictures) pictures = analysis_pictures(analysis, PICTURES_FEATURED);
    json_object_set_new(row, ROW_PICTURES, pictures_to_json(pictures));
    return row;
}

json_t *winner_row(const Overview *overview, RunOrder *order, SystemCache *cache) {
    g_autoptr(GArray) contenders = ranking_contenders(overview),
                      leaders = ranking_leaders(overview->criterion, contenders);
    if (!leaders->len) return NULL;
    int run = g_array_index(leaders, RowSummary, 0).run;
    const json_t *stored = overview_row(overview, run);
    if (pictures_json_has_detail(json_object_get(stored, ROW_PICTURES)))
        return json_incref((json_t *)stored);
    return collective_size(cache->comm) == 1 ? solve_again(order, cache, run - 1) : NULL;
}
