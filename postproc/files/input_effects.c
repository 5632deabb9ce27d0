#include "postproc/files/input_effects.h"

#include <math.h>

InputEffects *input_effects_create(double ambient) {
    InputEffects *effects = g_new(InputEffects, 1);
    *effects = (InputEffects){.ambient = ambient,
                              .inputs = g_array_new(FALSE, FALSE, sizeof(InputEffect))};
    return effects;
}

void input_effects_destroy(InputEffects *effects) {
    if (!effects) return;
    g_array_unref(effects->inputs);
    g_free(effects);
}

const InputEffect *input_effects_find(const InputEffects *effects, GQuark input) {
    for (guint i = 0; effects && i < effects->inputs->len; i++)
        if (g_array_index(effects->inputs, InputEffect, i).input == input)
            return &g_array_index(effects->inputs, InputEffect, i);
    return NULL;
}

InputEffect *input_effects_of(InputEffects *effects, const char *input) {
    InputEffect added = {.input = g_quark_from_string(input)};
    if (!input_effects_find(effects, added.input)) g_array_append_val(effects->inputs, added);
    return (InputEffect *)input_effects_find(effects, added.input);
}

double input_effects_life_spread(const InputEffects *first, const InputEffects *second,
                                 const char **largest) {
    double squares = 0, most = 0;
    for (int side = 0; side < 2; side++) {
        const InputEffects *own = side ? second : first, *other = side ? first : second;
        for (guint i = 0; i < own->inputs->len; i++) {
            const InputEffect *effect = &g_array_index(own->inputs, InputEffect, i),
                              *shared = input_effects_find(other, effect->input);
            bool counted = shared && side > 0;
            if (counted || (!shared && effect->only_if_shared)) continue;
            double shift = 0;
            for (int end = 0; end < 2; end++) {
                double gain = (double)effect->life[end] - (shared ? shared->life[end] : 0);
                shift = fmax(shift, own == first ? -gain : gain);
            }
            squares += shift * shift;
            if (largest && shift > most) *largest = g_quark_to_string(effect->input);
            most = fmax(most, shift);
        }
    }
    return sqrt(squares);
}

json_t *input_effects_store(const InputEffects *effects) {
    json_t *stored = json_object(), *inputs = result_branch(stored, "inputs");
    result_put(stored, "ambient", effects->ambient);
    result_put(stored, "life_slope", effects->life_slope);
    result_put(stored, "speed_slope", effects->speed_slope);
    json_object_set_new(stored, "evolves", json_boolean(effects->evolves));
    for (guint i = 0; i < effects->inputs->len; i++) {
        const InputEffect *effect = &g_array_index(effects->inputs, InputEffect, i);
        json_t *shares = json_array();
        for (int n = 0; n < 2 * RESPONSES; n++) {
            double share = effect->share[n / RESPONSES][n % RESPONSES];
            json_array_append_new(shares, json_real(isfinite(share) ? share : 0));
        }
        json_array_append_new(shares, json_boolean(effect->only_if_shared));
        for (int end = 0; end < 2; end++)
            json_array_append_new(shares,
                                  json_real(isfinite(effect->life[end]) ? effect->life[end] : 0));
        json_object_set_new(inputs, g_quark_to_string(effect->input), shares);
    }
    return stored;
}

InputEffects *input_effects_load(const json_t *stored) {
    InputEffects *effects = input_effects_create(result_number(stored, "ambient"));
    effects->life_slope = result_number(stored, "life_slope");
    effects->speed_slope = result_number(stored, "speed_slope");
    effects->evolves = json_is_true(json_object_get(stored, "evolves"));
    const char *input = NULL;
    json_t *shares = NULL;
    json_object_foreach (json_object_get(stored, "inputs"), input, shares) {
        InputEffect *effect = input_effects_of(effects, input);
        effect->only_if_shared = json_is_true(json_array_get(shares, 2 * (size_t)RESPONSES));
        for (size_t end = 0; end < 2; end++)
            effect->life[end] =
                (float)json_number_value(json_array_get(shares, 2 * (size_t)RESPONSES + 1 + end));
        for (size_t n = 0; n < 2 * (size_t)RESPONSES; n++)
            effect->share[n / RESPONSES][n % RESPONSES] =
                (float)json_number_value(json_array_get(shares, n));
    }
    return effects;
}
