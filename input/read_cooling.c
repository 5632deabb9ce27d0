#include <math.h>
#include <string.h>

#include "base/units.h"
#include "input/keys.h"
#include "input/lookup.h"
#include "input/readers.h"

#define HELD 1e9 /* W/(m2 K): the resistance of 40 nm of steel */

static void warn_of_preset(const Coolant *coolant, bool has_film, Warnings *warnings) {
    if (coolant->jet)
        warn(warnings, WARNING_OUTSIDE_MODEL, coolant->name,
             "no measurement has tested what \"%s\" does to the temperatures, the contact or the "
             "forces; its effects are estimates",
             coolant->name);
    if (has_film || isnan(coolant->film)) return;
    warn(warnings, WARNING_ESTIMATE, coolant->name,
         "the result leans on an estimate for the film of \"%s\": %g W/(m2 K)%s", coolant->name,
         coolant->film, coolant->boils ? ", and more where it boils" : "");
    if (coolant->lubricates)
        warn(warnings, WARNING_ESTIMATE, coolant->name,
             "\"%s\" lubricates the end of the chip's contact by an estimate, which was fitted to "
             "four temperatures of steel under water",
             coolant->name);
}

static double pressure_of(const Case *spec, const Value *table, const JetFluid *jet) {
    const Value *own = value_get(table, "pressure");
    if (own) return units_to_si(own->number, "bar");
    /* A face's own jet shares the general pressure only if it is the same fluid. */
    const JetFluid *general = coolant_named(case_text(spec, "cooling.preset"))->jet;
    if (general && general != jet) return jet->usual_pressure;
    return case_number_or(spec, "cooling.pressure", jet->usual_pressure);
}

/* Applies one table of cooling keys over a sink. `aim` has the faces that a jet would strike. */
static CoolantAction apply(Case *spec, const Value *table, unsigned aim, Sink *sink,
                           Warnings *warnings) {
    const Coolant *coolant = coolant_named(value_text_or(table, "preset", "dry"));
    const JetFluid *jet = coolant->jet;
    const Value *film = value_get(table, "film"), *temperature = value_get(table, "temperature");
    double strength = spec->perturbation.presets > 0 ? spec->perturbation.presets : 1,
           ambient = case_number(spec, "cooling.ambient");
    CoolantAction action =
        coolant_action(coolant, jet ? pressure_of(spec, table, jet) : 0, aim & FACE_RAKE, strength);
    action.jet_faces = aim;
    if (value_get(table, "preset"))
        sink->film =
            isnan(coolant->film) ? case_number(spec, "cooling.air") : strength * coolant->film;
    spec->cooling.by_preset |= jet || (!film && !isnan(coolant->film));
    warn_of_preset(coolant, film, warnings);

    /* A given film is all the cooling there is, and only a jet still acts on the chip. */
    if (film) {
        sink->film = film->number;
        if (!isnan(action.jet_fluid)) sink->fluid = action.jet_fluid - ambient;
        action.boiling = action.jet = 0;
        if (!jet) action = (CoolantAction){0};
    }
    if (temperature) {
        sink->fluid = temperature->number - ambient;
        action.jet_fluid = NAN;
    }
    sink->emissivity = value_number_or(table, "emissivity", sink->emissivity);
    return action;
}

static unsigned aim_of(const Case *spec) {
    if (case_is(spec, "cooling.aim", "rake")) return FACE_RAKE;
    if (case_is(spec, "cooling.aim", "flank")) return FACE_FLANK;
    return FACE_RAKE | FACE_FLANK;
}

static bool is_jet(const CoolantAction *action) {
    return action->coolant && action->coolant->jet;
}

static void warn_of_idle_jet_keys(const Case *spec, Warnings *warnings) {
    const Cooling *cooling = &spec->cooling;
    const char *reason =
        "is not used, since the preset is not \"high-pressure\", \"co2\" or \"ln2\"";
    const Value *tables = value_find(spec->document, "cooling.faces");
    bool any = is_jet(&cooling->action);
    if (!any && value_find(spec->document, "cooling.aim"))
        warn(warnings, WARNING_UNUSED, "cooling.aim", "cooling.aim %s", reason);
    for (int i = 0; i < cooling->face_count; i++) {
        const FaceCooling *face = &cooling->faces[i];
        any |= is_jet(&face->action);
        if (!is_jet(&face->action) && value_get(tables->items[i], "pressure"))
            warn(warnings, WARNING_UNUSED, face->name, "cooling.faces.%s.pressure %s", face->name,
                 reason);
        if (is_jet(&face->action) && !(face->faces & (FACE_RAKE | FACE_FLANK)))
            warn(warnings, WARNING_UNUSED, face->name,
                 "the jet of cooling.faces.%s is not used, since a jet strikes only the rake face "
                 "or the flank",
                 face->name);
    }
    if (!any && value_find(spec->document, "cooling.pressure"))
        warn(warnings, WARNING_UNUSED, "cooling.pressure", "cooling.pressure %s", reason);
}

static bool read_faces(Case *spec, const Value *tables, Warnings *warnings, Error *error) {
    Cooling *cooling = &spec->cooling;
    cooling->face_count = tables ? tables->count : 0;
    cooling->faces = g_new0(FaceCooling, cooling->face_count + 1);
    for (int i = 0; i < cooling->face_count; i++) {
        const char *name = tables->items[i]->key;
        int zone = case_zone(spec, name);
        FaceCooling *face = &cooling->faces[i];
        *face = (FaceCooling){.name = name,
                              .faces = zone < 0 ? face_named(name) : ~0U,
                              .zone = zone,
                              .change = {NAN, NAN, NAN}};
        if (!face->faces)
            return error_at(error, tables->items[i],
                            "cooling.faces.%s names no face (rake, flank, seat, hidden, shim, "
                            "holder) and no zone of this case",
                            name);
        face->action = apply(spec, tables->items[i], face->faces, &face->change, warnings);
    }
    warn_of_idle_jet_keys(spec, warnings);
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
        .tip_joint = case_number_or(spec, "insert.tip.joint", USUAL_BRAZE),
        .insert_joint = case_number_or(spec, "holder.insert_joint", USUAL_JOINT),
        .shim_joint = case_number_or(spec, "holder.shim_joint", USUAL_JOINT)};
    cooling->action =
        apply(spec, value_get(spec->document, "cooling"), aim_of(spec), &cooling->open, warnings);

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
