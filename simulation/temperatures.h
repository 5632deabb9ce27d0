/* What is read from one field: its zones and its probes. */
#pragma once

#include "input/case.h"
#include "postproc/fields/zones.h"
#include "postproc/result.h"

typedef struct {
    double temperature; /* C */
    double place[3];    /* m */
} ProbeReading;

/* Both are NULL until a field is read. */
typedef struct {
    GArray *zones;  /* of ZoneReading */
    GArray *probes; /* of ProbeReading, as the case lists them */
} Temperatures;

/* The copy shares the arrays, which are never changed. */
Temperatures temperatures_share(const Temperatures *temperatures);
void temperatures_clear(Temperatures *temperatures);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Temperatures, temperatures_clear)

static inline const ZoneReading *temperatures_zone(const Temperatures *temperatures, int zone) {
    return &g_array_index(temperatures->zones, ZoneReading, zone);
}

static inline double temperatures_probe(const Temperatures *temperatures, int probe) {
    return g_array_index(temperatures->probes, ProbeReading, probe).temperature;
}

const char *temperatures_zone_name(const Case *spec, const ZoneReading *zone);

/* Sets `zones` and `probes` in a result. Unless `in_full`, only what a history keeps. */
void temperatures_report(const Case *spec, const Temperatures *temperatures, bool in_full,
                         json_t *result);

/* Sets the errors of the probes that have a measured value. */
void temperatures_report_errors(const Case *spec, const Temperatures *temperatures, json_t *result);
