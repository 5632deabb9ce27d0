#include <math.h>
#include <string.h>

#include "input/keys.h"
#include "input/lookup.h"
#include "input/readers.h"

#define HELD 1e9 /* W/(m2 K): the resistance of 40 nm of steel */

/* In W/(m2 K); docs/tool.md gives their basis. */
static const struct {
    const char *name;
    double film;
} presets[] = {{"air-jet", 100}, {"mql", 250}, {"flood-oil", 300}, {"flood", 2000}};

/* Applies one table of cooling keys over a sink. */
static void apply(Case *spec, const Value *table, Sink *sink, Warnings *warnings) {
    const char *preset = value_text_or(table, "preset", "");
    if (strcmp(preset, "dry") == 0) sink->film = case_number(spec, "cooling.air");
    for (size_t i = 0; i < G_N_ELEMENTS(presets) && !value_get(table, "film"); i++) {
        if (strcmp(preset, presets[i].name) != 0) continue;
        sink->film =
            presets[i].film * (spec->perturbation.presets > 0 ? spec->perturbation.presets : 1);
        spec->cooling.by_preset = true;
        warn(warnings, WARNING_ESTIMATE, preset,
             "the result leans on an estimate for the film of \"%s\": %g W/(m2 K)", preset,
             sink->film);
    }
    sink->film = value_number_or(table, "film", sink->film);
    sink->emissivity = value_number_or(table, "emissivity", sink->emissivity);
    if (value_get(table, "temperature"))
        sink->fluid =
            value_number_or(table, "temperature", 0) - case_number(spec, "cooling.ambient");
}

static bool read_faces(Case *spec, const Value *tables, Warnings *warnings, Error *error) {
    Cooling *cooling = &spec->cooling;
    cooling->face_count = tables ? tables->count : 0;
    cooling->faces = g_new0(FaceCooling, cooling->face_count + 1);
    for (int i = 0; i < cooling->face_count; i++) {
        const char *name = tables->items[i]->key;
        int zone = case_zone(spec, name);
        FaceCooling *face = &cooling->faces[i];
        *face = (FaceCooling){name, zone < 0 ? face_named(name) : ~0U, zone, {NAN, NAN, NAN}};
        if (!face->faces)
            return error_at(error, tables->items[i],
                            "cooling.faces.%s names no face (rake, flank, seat, hidden, shim, "
                            "holder) and no zone of this case",
                            name);
        apply(spec, tables->items[i], &face->change, warnings);
    }
    return true;
}

bool read_cooling(Case *spec, Warnings *warnings, Error *error) {
    Cooling *cooling = &spec->cooling;
    double ambient = case_number(spec, "cooling.ambient");
    *cooling = (Cooling){
        .ambient = ambient,
        .open_is_air = !value_find(spec->document, "cooling.film"),
        .seat.film = case_number(spec, "cooling.seat"),
        .clamp = {case_number_or(spec, "holder.clamp_film", HELD),
                  case_number_or(spec, "holder.machine_temperature", ambient) - ambient, 0},
        .insert_joint = case_number_or(spec, "holder.insert_joint", USUAL_JOINT),
        .shim_joint = case_number_or(spec, "holder.shim_joint", USUAL_JOINT)};
    apply(spec, value_get(spec->document, "cooling"), &cooling->open, warnings);

    /* A file's shim with no holder lies where the insert would. */
    const ImportedGeometry *imported = spec->geometry.imported;
    if (imported && !imported->has[BODY_HOLDER] && !spec->geometry.holder.present &&
        !value_find(spec->document, "holder.clamp_film"))
        cooling->clamp.film = cooling->seat.film;

    /* In a holder, what is left free of the seat is a face like any other. */
    const Value *faces = value_find(spec->document, "cooling.faces");
    if (value_get(spec->document, "holder")) cooling->seat = cooling->open;
    else if (!faces && sink_typical_film(&cooling->open) == 0 && cooling->seat.film == 0)
        return error_key(error, "cooling.seat",
                         "heat has no way to leave the insert: cooling.air, cooling.seat and "
                         "cooling.emissivity are all 0");
    return read_faces(spec, faces, warnings, error);
}
