#include "input/lookup.h"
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

/* Earlier releases took an ISO class and its nearest grade for one material. */
static void warn_of_other_name(const Case *spec, Warnings *warnings) {
    const Material *substrate = &spec->materials[BODY_INSERT];
    const Value *tables = value_get(spec->document, "materials");
    Material grade = material_for_laws(substrate), other;
    Error unused;
    for (int i = 0; tables && !substrate->own && i < tables->count; i++)
        if (material_find(tables->items[i]->key, NULL, USE_ANY, &other, &unused) &&
            material_for_laws(&other).library == grade.library)
            warn(warnings, WARNING_UNUSED, other.name,
                 "[materials.%s] does not change the substrate %s, which is a material of its own",
                 tables->items[i]->key, substrate->name);
}

bool read_materials(Case *spec, Warnings *warnings, Error *error) {
    const Value *document = spec->document, *coating = value_get(document, "coating");
    if (coating && coating->count > MAX_LAYERS)
        return error_at(error, coating, "the coating has more than the limit of %d layers",
                        MAX_LAYERS);
    spec->layer_count = coating ? coating->count : 0;
    spec->layers = g_new0(Layer, spec->layer_count + 1);
    spec->makeups = g_new0(Makeup, spec->layer_count + 1);
    spec->material_count = case_grade_material(spec, MAX_GRADES) + 1;
    spec->materials = g_new0(Material, spec->material_count);
    const char *const keys[BODIES] = {"insert.material", "holder.shim_material", "holder.material"};
    for (int body = 0; body < BODIES; body++)
        if (!read_tool_material(spec, value_find(document, keys[body]),
                                body == BODY_INSERT ? USE_SUBSTRATE : USE_ANY,
                                &spec->materials[body], warnings, error))
            return false;
    if (!read_layers(spec, warnings, error) || !read_grades(spec, warnings, error)) return false;
    warn_of_other_name(spec, warnings);
    return true;
}
