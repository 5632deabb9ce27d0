#include "input/law_properties.h"

#include "base/text.h"

static PowerLaw read_power_law(const Value *row, const char *key) {
    if (!value_get(row, key)) return (PowerLaw){NAN, NAN, NAN}; /* not yet refused */
    Value **terms = value_get(row, key)->items;
    return (PowerLaw){terms[0]->number, terms[1]->number, terms[2]->number};
}

static void add_force_laws(const Value *rows, GArray *laws) {
    for (int i = 0; rows && i < rows->count; i++) {
        const Value *row = rows->items[i];
        const char *coating = value_text_or(row, "coating", NULL);
        ForceLaw law = {value_text_or(row, "substrate", NULL),
                        coating && text_same_name(coating, "none") ? NULL : coating,
                        read_power_law(row, "cutting"), read_power_law(row, "passive"),
                        read_power_law(row, "feed")};
        g_array_append_val(laws, law);
    }
}

static GArray *read_chip_laws(const Value *rows) {
    GArray *laws = g_array_new(FALSE, FALSE, sizeof(ChipLaw));
    for (int i = 0; rows && i < rows->count; i++) {
        ChipLaw law = {value_number_or(rows->items[i], "rake_angle", 0),
                       read_power_law(rows->items[i], "law")};
        g_array_append_val(laws, law);
    }
    return laws;
}

static double number(const Material *work, const char *key) {
    return material_number(work, key, WORK_TEMPERATURE);
}

/* The library's diffusivity stands for a heat capacity, which another conductivity keeps. */
static double read_diffusivity(const Material *work) {
    if (value_get(work->own, "diffusivity")) return number(work, "diffusivity");
    if (value_get(work->own, "density") || value_get(work->own, "specific_heat")) return NAN;
    return number(work, "diffusivity") *
           (number(work, "conductivity") /
            number(&(Material){.properties = work->properties}, "conductivity"));
}

LawProperties law_properties_read(const Material *work) {
    const Value *own_laws = value_get(work->own, "force_laws");
    LawProperties properties = {
        .conductivity = number(work, "conductivity"),
        .diffusivity = read_diffusivity(work),
        .density = number(work, "density"),
        .specific_heat = number(work, "specific_heat"),
        .tensile_strength = number(work, "tensile_strength") * 1e6,
        .kienzle_force = number(work, "kienzle_force"),
        .kienzle_exponent = number(work, "kienzle_exponent"),
        .thrust_ratio = number(work, "thrust_ratio"),
        .chip_compression = number(work, "chip_compression"),
        .force_laws = g_array_new(FALSE, FALSE, sizeof(ForceLaw)),
        .tabulated =
            material_property(work, "force_laws") && !value_get(work->own, "kienzle_force"),
        .own_force_laws = own_laws,
        .chip_laws = read_chip_laws(
            value_get(work->own, "chip_compression") ? NULL : material_property(work, "chip_laws")),
        .steel_chip_laws =
            read_chip_laws(value_find(library_materials(), "steel-45.chip_laws.value"))};
    add_force_laws(own_laws, properties.force_laws);
    add_force_laws(material_library_property(work, "force_laws"), properties.force_laws);
    return properties;
}
