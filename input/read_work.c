#include "base/vector.h"
#include "cutting/chip.h"
#include "input/readers.h"

/* Those that suit the forces of steel 45, for a workpiece that has none of its own. */
#define USUAL_MERCHANT_ANGLE 72.5
#define USUAL_FRICTION 1.2

static bool require(const Cut *cut, const char *key, double *number, Error *error) {
    *number = material_number(&cut->workpiece, key, WORK_TEMPERATURE);
    return workpiece_has(cut, *number, key, error);
}

/* The case may change single constants of the library's set. */
static double constant(const Material *material, const char *name, double fallback) {
    return value_number_or(
        value_get(material->own, "johnson_cook"), name,
        value_number_or(material_library_property(material, "johnson_cook"), name, fallback));
}

static double property_or(const Material *material, const char *key, double fallback) {
    const Value *property = material_property(material, key);
    return property ? property->number : fallback;
}

/* The strength goes with the root of the hardness, from that at which the constants hold. */
static bool find_hardening(const Cut *cut, double *scale, Warnings *warnings, Error *error) {
    const Material *material = &cut->workpiece;
    const Value *listed = material_library_property(material, "hardness");
    double usual = property_or(material, "hardness", NAN);
    double reference =
        listed && !value_find(material->own, "johnson_cook.A") ? listed->number : usual;
    double hardness = isnan(cut->hardness) ? usual : cut->hardness;
    *scale = isnan(hardness) ? 1 : sqrt(hardness / reference);
    if (isnan(*scale))
        return error_key(
            error, "cut.hardness",
            "cut.hardness needs the hardness at which the flow stress of %s holds; give "
            "it under [materials.%s]",
            material->name, material->name);
    if (hardness > 2 * reference || hardness < reference / 2)
        warn(warnings, WARNING_MISMATCH, "cut.hardness",
             "a hardness of %.0f HB is far from the %.0f HB of the flow stress of %s; choose a "
             "nearer workpiece%s",
             hardness, reference, material->name,
             hardness < reference ? ", or write HRC if that is meant"
                                  : ", such as H13 or 100Cr6-hardened for hardened steel");
    return true;
}

static bool read_flow_stress(const Cut *cut, Work *work, Warnings *warnings, Error *error) {
    const Material *material = &cut->workpiece;
    double scale = 1;
    for (const char *const *name = (const char *[]){"A", "B", "n", "C", "m", NULL}; *name; name++)
        if (isnan(constant(material, *name, NAN)))
            return error_key(
                error, "cut.workpiece",
                "a predicted chip needs johnson_cook.%s of the workpiece %s; give its flow "
                "stress under [materials.%s], or derive it there with like = \"4140\"",
                *name, material->name, material->name);
    if (!require(cut, "melting_point", &work->melting_point, error) ||
        !find_hardening(cut, &scale, warnings, error))
        return false;
    work->yield = scale * constant(material, "A", 0) * 1e6;
    work->hardening = scale * constant(material, "B", 0) * 1e6;
    work->hardening_power = constant(material, "n", 0);
    work->rate_sensitivity = constant(material, "C", 0);
    work->softening_power = constant(material, "m", 0);
    work->reference_rate = constant(material, "rate", 1);
    return true;
}

/* The case's own property; else the library's table for a hot chip; else its plain property. */
static const char *thermal_key(const Material *material, const char *key, const char *hot_key) {
    return !value_get(material->own, key) && material_property(material, hot_key) ? hot_key : key;
}

static bool read_thermal(const Cut *cut, Work *work, Warnings *warnings, Error *error) {
    const Material *material = &cut->workpiece;
    const char *conductivity = thermal_key(material, "conductivity", "hot_conductivity"),
               *heat = thermal_key(material, "specific_heat", "hot_specific_heat");
    const Value *diffusivity = value_get(material->own, "diffusivity");
    double density = 0, unused = 0;
    if (!require(cut, conductivity, &unused, error) ||
        (!diffusivity &&
         (!require(cut, "density", &density, error) || !require(cut, heat, &unused, error))))
        return false;
    work->conductivity = curve_from_value(material_property(material, conductivity), 1);
    work->capacity =
        curve_from_value(material_property(material, diffusivity ? conductivity : heat), 1);
    for (int i = 0; i < work->capacity->count; i++)
        work->capacity->row[i].y *= diffusivity ? 1 / diffusivity->number : density;
    material_warn_of_estimates(material,
                               (const char *[]){"johnson_cook", "strength_factor", "merchant_angle",
                                                "friction", conductivity, heat, NULL},
                               warnings);
    return true;
}

bool read_work(const Cut *cut, Work *work, Warnings *warnings, Error *error) {
    const Material *material = &cut->workpiece;
    *work =
        (Work){.friction = property_or(material, "friction", USUAL_FRICTION),
               .factors = {property_or(material, "strength_factor", 1),
                           property_or(material, "thrust_factor", 1),
                           property_or(material, "merchant_angle", USUAL_MERCHANT_ANGLE) * DEGREE,
                           property_or(material, "contact_factor", 1)}};
    if (!read_flow_stress(cut, work, warnings, error) || !read_thermal(cut, work, warnings, error))
        return false;
    if (!material_property(material, "friction") || !material_property(material, "merchant_angle"))
        warn(warnings, WARNING_ESTIMATE, material->name,
             "%s lacks a friction or a merchant_angle, so a usual one is used as an estimate",
             material->name);
    return true;
}
