#include "input/cooling.h"

#include <math.h>

static bool covers(const FaceCooling *table, unsigned face, uint64_t zones) {
    return layer_covers(&(Layer){.faces = table->faces, .zone = table->zone}, face, zones);
}

const CoolantAction *cooling_action_at(const Cooling *cooling, unsigned face, uint64_t zones) {
    for (int i = cooling->face_count; i-- > 0;) {
        const FaceCooling *table = &cooling->faces[i];
        if (covers(table, face, zones) && !isnan(table->change.film)) return &table->action;
    }
    return &cooling->action;
}

static Sink even_sink(const Cooling *cooling, unsigned face, uint64_t zones) {
    Sink sink = cooling->open;
    if (face == FACE_SEAT) sink = cooling->seat;
    if (face == FACE_CLAMP) sink = cooling->clamp;
    for (int i = 0; i < cooling->face_count; i++) {
        const Sink *change = &cooling->faces[i].change;
        if (!covers(&cooling->faces[i], face, zones)) continue;
        if (!isnan(change->film)) sink.film = change->film;
        if (!isnan(change->fluid)) sink.fluid = change->fluid;
        if (!isnan(change->emissivity)) sink.emissivity = change->emissivity;
    }
    return sink;
}

Sink cooling_sink_at(const Cooling *cooling, unsigned face, uint64_t zones, const double point[3]) {
    Sink sink = even_sink(cooling, face, zones);
    if (!(face & (FACE_RAKE | FACE_FLANK))) return sink;
    const CoolantAction *action = cooling_action_at(cooling, face, zones);
    sink.film += coolant_boiling_film(action, point);
    double jet = action->jet_faces & face ? coolant_jet_film(action, point) : 0;
    sink.film += jet;
    if (jet > 0 && !isnan(action->jet_fluid))
        sink.fluid += (action->jet_fluid - cooling->ambient - sink.fluid) * jet / sink.film;
    return sink;
}
