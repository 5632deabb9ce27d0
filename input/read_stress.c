#include "base/text.h"
#include "input/lookup.h"
#include "input/readers.h"

static bool read_loads(Case *spec, Error *error) {
    StressSettings *stress = &spec->stress;
    const Value *list = value_find(spec->document, "stress.loads");
    for (int i = 0; i < list->count; i++) {
        const char *word = list->items[i]->text;
        bool *acts = text_same_name(word, "heat")       ? &stress->heat
                     : text_same_name(word, "forces")   ? &stress->forces
                     : text_same_name(word, "residual") ? &stress->residual
                                                        : NULL;
        if (!acts)
            return error_at(error, list,
                            "stress.loads takes \"heat\", \"forces\" and \"residual\", not \"%s\"",
                            word);
        *acts = true;
    }
    return list->count || error_at(error, list, "stress.loads needs at least one load");
}

static bool read_elastic(Case *spec, int region, Warnings *warnings, Error *error) {
    static const char *const needed[] = {"modulus", "poisson_ratio", "expansion", NULL};
    const Material *material = &spec->materials[region];
    for (const char *const *key = needed; *key; key++)
        if (!material_property(material, *key))
            return error_key(error, "stress",
                             "[stress] needs the %s of %s; give it under [materials.\"%s\"], or "
                             "make that `like` a tool material of the library",
                             *key, material->name, material->name);
    const Value *expansion = material_property(material, "expansion");
    if (expansion->number != 0 && fabs(expansion->number) < 1e-3)
        return error_at(error, expansion, "the expansion of %s is in 1e-6/K, so write %g, not %g",
                        material->name, expansion->number * 1e6, expansion->number);
    material_warn_of_estimates(material, needed, warnings);

    Solid *solid = &spec->solids[region];
    solid->elastic =
        (Elastic){material_number(material, "modulus", 0) * 1e3 * MPA,
                  material_number(material, "poisson_ratio", 0), expansion->number * 1e-6, 0};
    solid->cracking_stress = material_number(material, "cracking_stress", 0) * MPA;
    return true;
}

/* One material has tension from CVD and compression from PVD, so there is no safe default. */
static void read_residual(Case *spec, int layer, Warnings *warnings) {
    const Material *material = &spec->materials[FIRST_LAYER + layer];
    g_autofree char *key = g_strdup_printf("coating.%d.residual_stress", layer + 1);
    double residual = case_number(spec, key);
    spec->solids[FIRST_LAYER + layer].elastic.residual = isnan(residual) ? 0 : residual;
    if (residual != 0 && fabs(residual) < 10 * MPA)
        warn(warnings, WARNING_MISMATCH, key,
             "%s is only %g MPa; if you meant GPa, write \"%g GPa\"", key, residual / MPA,
             residual / MPA);
    if (!isnan(residual) || !spec->stress.residual) return;

    g_autoptr(GString) usual = g_string_new(NULL);
    for (int pvd = 0; pvd < 2; pvd++) {
        const Value *property =
            material_library_property(material, pvd ? "residual_pvd" : "residual_cvd");
        if (property)
            g_string_append_printf(usual, "%s%+g MPa from %s",
                                   usual->len ? ", and " : "; it has about ", property->number,
                                   pvd ? "PVD" : "CVD");
    }
    warn(warnings, WARNING_OUTSIDE_MODEL, key,
         "%s is not given, so that layer of %s is taken as free of stress at 20 C%s", key,
         material->name, usual->str);
}

bool read_stress(Case *spec, Warnings *warnings, Error *error) {
    if (!value_get(spec->document, "stress")) return true;
    const TimeSettings *time = &spec->time;
    spec->stress = (StressSettings){.present = true,
                                    .length = case_number(spec, "stress.length"),
                                    .cycles = time->out_of_cut > 0 &&
                                              time->duration >=
                                                  (time->in_cut + time->out_of_cut) * (1 - 1e-9)};
    if (!read_loads(spec, error) || !read_elastic(spec, BODY_INSERT, warnings, error)) return false;
    for (int layer = 0; layer < spec->layer_count; layer++) {
        if (!read_elastic(spec, FIRST_LAYER + layer, warnings, error)) return false;
        read_residual(spec, layer, warnings);
    }
    if (time->out_of_cut > 0 && !spec->stress.cycles)
        warn(warnings, WARNING_MISMATCH, "time.duration",
             "time.duration holds no whole cycle, so the stress has no range");
    return true;
}
