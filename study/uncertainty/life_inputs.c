#include "study/uncertainty/life_inputs.h"

#include <string.h>

#include "input/schema.h"
#include "simulation/wear/life_doubts.h"
#include "study/uncertainty/uncertain_inputs.h"

/* The life (s) with one input this many deviations from its centre; NAN if that cut is refused. */
static double life_at(const Operation *operation, const UncertainInput *input, double deviations,
                      Imports *imports) {
    double value = spread_value(&input->spread, deviations, 0);
    const Key *key = input->kind == INPUT_KEY ? schema_key(case_keys, input->key, NULL) : NULL;
    if (key) value = CLAMP(value, key->low, key->high);
    g_autoptr(Run) whole =
        uncertain_input_run_at(input, value, value_copy(operation->run->spec->document), imports);
    g_autoptr(Run) station = whole->ok && operation->contour
                                 ? run_with_change(whole->spec, operation->contour->hottest->change)
                                 : NULL;
    const Run *run = station ? station : whole;
    if (!run->ok || !run->spec->wear.evolves) return NAN;
    g_autoptr(Case) spec = life_case(run->spec, &run->cut_model);
    return life_of_similar(operation_shown(operation)->solution->life, spec, &run->cut_model);
}

bool life_inputs_add(const Operation *operation, Imports *imports, Error *error) {
    const Run *run = operation_shown(operation);
    const Life *life = run->solution->life;
    if (!life || !life->doubts) return true;
    g_autoptr(GArray) inputs = uncertain_inputs_list(run, NULL, error);
    for (guint i = 0; inputs && i < inputs->len; i++) {
        const UncertainInput *input = &g_array_index(inputs, UncertainInput, i);
        /* The life's own doubts were measured with the library's errors in them. */
        if (strcmp(input->basis, "given") != 0) continue;
        double shift[2];
        for (int end = 0; end < 2; end++) {
            double time =
                life_at(operation, input, end ? BAND_DEVIATIONS : -BAND_DEVIATIONS, imports);
            shift[end] = isnan(time) ? 0 : log(time / life->end.time);
        }
        life_doubts_add(life, input->name, shift);
    }
    return inputs != NULL;
}
