#include "simulation/readout.h"

#include "base/events.h"
#include "base/vector.h"

static Temperatures read_temperatures(const Run *run, const double *rise) {
    const RunFields *fields = run->fields;
    double ambient = run->spec->cooling.ambient;
    Cover covers[2] = {[RAKE] = fields->contacts.rake, [FLANK] = fields->contacts.land};
    Temperatures found = {zones_read(fields->tool->zones, covers, rise, ambient),
                          g_array_new(FALSE, FALSE, sizeof(ProbeReading))};
    for (int i = 0; i < fields->gauge_count; i++) {
        const Gauge *gauge = &fields->gauges[i];
        ProbeReading probe = {ambient + gauge_read(gauge, rise),
                              {gauge->place[0], gauge->place[1], gauge->place[2]}};
        g_array_append_val(found.probes, probe);
    }
    return found;
}

ToolState readout_state(const Run *run, const double *rise, bool cutting) {
    LOG_EVENT(EVENT_READ);
    const LaidContacts *contacts = &run->fields->contacts;
    double ambient = run->spec->cooling.ambient;
    ToolState state = {.cutting = cutting, .temperatures = read_temperatures(run, rise)};
    Partition found = {.rise[RAKE] = tool_state_zone(&state, ZONE_RAKE_CONTACT)->mean - ambient};
    if (contacts->land.count)
        found.rise[FLANK] = tool_state_zone(&state, ZONE_FLANK_CONTACT)->mean - ambient;
    for (int i = 0; cutting && i < contacts->all.count; i++)
        found.power[i < contacts->first_on_land ? RAKE : FLANK] += contacts->all.power[i];
    state.partition = cut_model_partition(&run->cut_model, found);
    return state;
}

GArray *readout_profile(const Run *run, const double *rise, bool cutting) {
    const LaidContacts *contacts = &run->fields->contacts;
    const Coated *coated = run->fields->tool->system->coated;
    int strips = run->cut_model.strips;
    GArray *profile = g_array_new(FALSE, FALSE, sizeof(StripReading));
    if (strips == 1) return profile;
    for (int strip = 0; strip < strips; strip++) {
        double power = 0, area = 0, sum = 0;
        for (int i = strip; i < contacts->first_on_land; i += strips) {
            const Patch *patch = &contacts->all.patches[i];
            power += contacts->all.power[i];
            area += patch->area;
            sum += patch->area * patch_mean(patch, coated, rise);
        }
        StripReading reading = {cutting ? power : 0,
                                area > 0 ? run->spec->cooling.ambient + sum / area : NAN};
        g_array_append_val(profile, reading);
    }
    return profile;
}
