#include "input/readers.h"

bool read_material(const Case *spec, const Value *name, MaterialUse use, Material *material,
                   Error *error) {
    if (!name) return true;
    if (!material_find(name->text, value_get(spec->document, "materials"), use, material, error)) {
        error_locate(error, name->origin);
        return false;
    }
    if (g_strcmp0(material->name, spec->perturbation.material) == 0)
        material->properties = spec->perturbation.properties;
    return true;
}

bool read_tool_material(const Case *spec, const Value *name, MaterialUse use, Material *material,
                        Warnings *warnings, Error *error) {
    const char *needed[] = {"conductivity", value_get(spec->document, "time") ? "density" : NULL,
                            "specific_heat", NULL};
    if (!name) return true;
    if (!read_material(spec, name, use, material, error)) return false;
    for (const char **key = needed; *key; key++)
        if (!material_property(material, *key))
            return error_at(error, name, "the material %s needs a %s", material->name, *key);
    material_warn_of_estimates(material, needed, warnings);
    if (use != USE_COATING && value_get(material->own, "in_plane_conductivity"))
        warn(warnings, WARNING_UNUSED, material->name,
             "the in_plane_conductivity of %s is used only in a layer", material->name);
    /* A layer holds too little heat for that to matter. */
    if (needed[1] && use != USE_COATING && material_property(material, "specific_heat")->count > 1)
        warn(warnings, WARNING_ESTIMATE, material->name,
             "the specific heat of %s is taken at one temperature", material->name);
    return true;
}
