#include "simulation/temperatures.h"

#include "base/vector.h"

Temperatures temperatures_share(const Temperatures *temperatures) {
    return (Temperatures){g_array_ref(temperatures->zones), g_array_ref(temperatures->probes)};
}

void temperatures_clear(Temperatures *temperatures) {
    g_clear_pointer(&temperatures->zones, g_array_unref);
    g_clear_pointer(&temperatures->probes, g_array_unref);
}

const char *temperatures_zone_name(const Case *spec, const ZoneReading *zone) {
    return zone->user < 0 ? zone->built_in.text : spec->geometry.zones[zone->user].name;
}

static json_t *describe_zone(const ZoneReading *zone, bool in_full) {
    json_t *object = json_object();
    result_put(object, "mean", zone->mean);
    result_put(object, "max", zone->max);
    if (!in_full) return object;
    result_put(object, "min", zone->min);
    result_put(object, zone->volume ? "volume" : "area",
               zone->size / (zone->volume ? MM * MM * MM : MM * MM));
    for (int axis = 0; axis < 3; axis++)
        result_put(object, (const char *[]){"max_x", "max_y", "max_z"}[axis],
                   zone->max_at[axis] / MM);
    return object;
}

static json_t *describe_probe(const ProbeReading *probe, double measured, bool in_full) {
    json_t *object = json_object();
    result_put(object, "temperature", probe->temperature);
    if (!in_full) return object;
    result_put(object, "measured", measured);
    for (int axis = 0; axis < 3; axis++)
        result_put(object, (const char *[]){"x", "y", "z"}[axis], probe->place[axis] / MM);
    return object;
}

void temperatures_report(const Case *spec, const Temperatures *temperatures, bool in_full,
                         json_t *result) {
    json_t *zones = json_object(), *probes = json_object();
    json_object_set_new(result, "zones", zones);
    json_object_set_new(result, "probes", probes);
    for (guint z = 0; z < temperatures->zones->len; z++) {
        const ZoneReading *zone = temperatures_zone(temperatures, (int)z);
        if (zone->size > 0)
            json_object_set_new(zones, temperatures_zone_name(spec, zone),
                                describe_zone(zone, in_full));
    }
    for (int i = 0; i < spec->probe_count; i++)
        json_object_set_new(probes, spec->probes[i].name,
                            describe_probe(&g_array_index(temperatures->probes, ProbeReading, i),
                                           spec->probes[i].measured, in_full));
}

void temperatures_report_errors(const Case *spec, const Temperatures *temperatures,
                                json_t *result) {
    for (int i = 0; i < spec->probe_count; i++) {
        const Probe *probe = &spec->probes[i];
        json_t *object = json_object_get(json_object_get(result, "probes"), probe->name);
        double error = temperatures_probe(temperatures, i) - probe->measured;
        result_put(object, "error", error);
        result_put(object, "error_percent", 100 * error / probe->measured);
    }
}
