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

json_t *input_effects_store(const InputEffects *effects) {
    json_t *stored = json_object(), *inputs = result_branch(stored, "inputs");
    result_put(stored, "ambient", effects->ambient);
    result_put(stored, "life_slope", effects->life_slope);
    result_put(stored, "speed_slope", effects->speed_slope);
    for (guint i = 0; i < effects->inputs->len; i++) {
        const InputEffect *effect = &g_array_index(effects->inputs, InputEffect, i);
        json_t *shares = json_array();
        for (int n = 0; n < 2 * RESPONSES; n++) {
            double share = effect->share[n / RESPONSES][n % RESPONSES];
            json_array_append_new(shares, json_real(isfinite(share) ? share : 0));
        }
        json_array_append_new(shares, json_boolean(effect->only_if_shared));
        json_object_set_new(inputs, g_quark_to_string(effect->input), shares);
    }
    return stored;
}

InputEffects *input_effects_load(const json_t *stored) {
    InputEffects *effects = input_effects_create(result_number(stored, "ambient"));
    effects->life_slope = result_number(stored, "life_slope");
    effects->speed_slope = result_number(stored, "speed_slope");
    const char *input = NULL;
    json_t *shares = NULL;
    json_object_foreach (json_object_get(stored, "inputs"), input, shares) {
        InputEffect *effect = input_effects_of(effects, input);
        effect->only_if_shared = json_is_true(json_array_get(shares, 2 * (size_t)RESPONSES));
        for (size_t n = 0; n < 2 * (size_t)RESPONSES; n++)
            effect->share[n / RESPONSES][n % RESPONSES] =
                (float)json_number_value(json_array_get(shares, n));
    }
    return effects;
}
