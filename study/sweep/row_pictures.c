#include "study/sweep/row_pictures.h"

#include "simulation/pictures.h"

static bool is_first_of_variant(const Plan *plan, int index) {
    for (int i = index; i-- > 0;)
        if (plan_variant(plan, i) == plan_variant(plan, index)) return false;
    return true;
}

void row_pictures_take(RowPictures *pictures, const Plan *plan, const int *indices, Run **runs,
                       int count) {
    for (int i = 0; !pictures->begun && i < MAPPED_VARIANTS; i++)
        pictures->highest[i] = pictures->lowest = NAN;
    pictures->begun = true;
    const Run *coolest = NULL, *hottest[MAPPED_VARIANTS] = {NULL};
    for (int i = 0; i < count; i++) {
        int variant = plan_variant(plan, indices[i]);
        if (!runs[i]->ok || variant >= MAPPED_VARIANTS) continue;
        double peak = overview_peak(runs[i]->result);
        if (!(peak >= pictures->lowest)) pictures->lowest = peak, coolest = runs[i];
        double rank =
            overview_heat_rank(peak, json_is_false(json_object_get(runs[i]->result, "valid")));
        if (!(rank <= pictures->highest[variant]))
            pictures->highest[variant] = rank, hottest[variant] = runs[i];
    }
    /* The baseline is often bare, so the last variant shows more. */
    int featured = MIN(plan_variant(plan, plan->count - 1), MAPPED_VARIANTS - 1);
    for (int i = 0; i < count; i++) {
        int variant = plan_variant(plan, indices[i]);
        bool drawn = runs[i]->ok && variant < MAPPED_VARIANTS,
             first = drawn && is_first_of_variant(plan, indices[i]);
        if (!first && plan->count > MOST_SERIES) json_object_del(runs[i]->result, ROW_PICTURES);
        if (first) result_set(runs[i]->result, ROW_PICTURES ".first", json_true());
        if (first)
            pictures_add(runs[i], variant == featured ? PICTURES_FEATURED : PICTURES_COMPARED);
        else if (drawn && (runs[i] == coolest || runs[i] == hottest[variant]))
            pictures_add(runs[i], PICTURES_RAKE);
    }
}
