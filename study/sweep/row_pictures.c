#include "study/sweep/row_pictures.h"

#include <math.h>

static bool is_first_of_variant(const Plan *plan, int index) {
    for (int i = index; i-- > 0;)
        if (plan_variant(plan, i) == plan_variant(plan, index)) return false;
    return true;
}

static bool is_drawn(const Plan *plan, int index, const Analysis *analysis) {
    return analysis->ok && plan_variant(plan, index) < MAPPED_VARIANTS;
}

/* The winner is solved again for its pictures if it has none. So they are taken at once where that
 * would cost more than they do, and of the last variant, which wins most often. */
static bool is_featured(const RowPictures *pictures, const Plan *plan, int index,
                        const Analysis *analysis) {
    int last = MIN(plan_variant(plan, plan->count - 1), MAPPED_VARIANTS - 1);
    bool unranked = !pictures->ranked, unswept = plan->count == plan->variants->count;
    if ((unranked || unswept) && plan_variant(plan, index) == last &&
        is_first_of_variant(plan, index))
        return true;
    return !unranked && plan->count <= MOST_SERIES &&
           (pictures->shares_solves || !analysis_is_plain(analysis));
}

void row_pictures_take(RowPictures *pictures, const Plan *plan, const int *indices,
                       Analysis *const *analyses, int count, Pictures **taken) {
    if (!pictures->begun) {
        pictures->lowest = INFINITY;
        for (int i = 0; i < MAPPED_VARIANTS; i++) pictures->highest[i] = -INFINITY;
        pictures->begun = true;
    }
    const Analysis *coolest = NULL, *hottest[MAPPED_VARIANTS] = {NULL};
    for (int i = 0; i < count; i++) {
        if (!is_drawn(plan, indices[i], analyses[i])) continue;
        int variant = plan_variant(plan, indices[i]);
        const Solution *solution = analysis_shown(analyses[i])->solution;
        double peak = solution_peak(solution, ZONE_INSERT),
               rank = overview_heat_rank(peak, !solution->valid);
        if (peak < pictures->lowest) {
            pictures->lowest = peak;
            coolest = analyses[i];
        }
        if (rank > pictures->highest[variant]) {
            pictures->highest[variant] = rank;
            hottest[variant] = analyses[i];
        }
    }

    for (int i = 0; i < count; i++) {
        const Analysis *analysis = analyses[i];
        int variant = plan_variant(plan, indices[i]);
        bool drawn = is_drawn(plan, indices[i], analysis);
        taken[i] = NULL;
        bool first = drawn && is_first_of_variant(plan, indices[i]),
             featured = analysis->ok && is_featured(pictures, plan, indices[i], analysis);
        if (first || featured) {
            taken[i] =
                analysis_pictures(analysis, featured ? PICTURES_FEATURED : PICTURES_COMPARED);
            taken[i]->first_of_variant = first;
        } else if (drawn && (analysis == coolest || analysis == hottest[variant])) {
            taken[i] = analysis_pictures(analysis, PICTURES_RAKE);
        } else if (analysis->ok && analysis->optimum && plan->count <= MOST_SERIES) {
            taken[i] = analysis_pictures(analysis, PICTURES_NONE);
        }
    }
}
