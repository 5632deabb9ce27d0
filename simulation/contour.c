#include "simulation/contour.h"

#include "base/vector.h"
#include "input/mechanics.h"
#include "simulation/steady_run.h"

static bool read_profile(const Case *spec, Profile *profile, Error *error) {
    const ContourSettings *contour = &spec->contour;
    const char *file = contour->file;
    *profile = (Profile){contour->radius, contour->from, contour->to, spec->cut.diameter, NULL};
    if (file ? !isnan(contour->radius) : isnan(contour->radius) || !contour->has_shape)
        return error_key(error, "contour",
                         "a contour needs either a shape with a radius, or a file");
    if (isnan(spec->cut.speed) || isnan(spec->cut.feed))
        return error_key(error, "cut", "a contour needs cut.speed and cut.feed");
    if (file) return profile_read(file, profile, error);
    if (profile->from == profile->to)
        return error_key(error, "contour.to", "the contour's two ends are the same");
    if (fmin(profile_at(profile, 0).diameter, profile_at(profile, 1).diameter) <= 0)
        return error_key(error, "contour.radius",
                         "the arc passes the axis of a part of %g mm diameter",
                         profile->diameter / MM);
    return true;
}

bool contour_check(const Case *spec, Error *error) {
    g_auto(Profile) profile = {0};
    return read_profile(spec, &profile, error);
}

static bool reaches(const Case *spec, double slope) {
    double main = spec->cut.approach_angle - slope,
           minor = G_PI - main - outline_angle(&spec->geometry.outline, 0);
    return spec->geometry.outline.round || (main > 1e-9 && minor > 1e-9);
}

/* A round insert meets every slope alike, so its contact stays where the mesh is fine. */
static CutChange change_at(const Case *spec, const ProfilePoint *point) {
    return (CutChange){
        .speed_factor = spec->contour.constant_spindle ? point->diameter / spec->cut.diameter : 1,
        .axial_share = spec->contour.axial_feed ? cos(point->slope) : 1,
        .diameter = point->diameter,
        .turn = spec->geometry.outline.round ? 0 : point->slope};
}

static void station_clear(void *station) {
    run_destroy(((Station *)station)->run);
}

GArray *contour_stations(const Run *run, Error *error) {
    g_auto(Profile) profile = {0};
    if (!read_profile(run->spec, &profile, error)) return NULL;
    GArray *stations = g_array_new(FALSE, FALSE, sizeof(Station));
    g_array_set_clear_func(stations, station_clear);
    for (int i = 0, last = run->spec->contour.stations - 1; i <= last; i++) {
        Station station = {.point = profile_at(&profile, (double)i / last)};
        station.path = profile_at(&profile, fmin((i + 0.5) / last, 1)).path -
                       profile_at(&profile, fmax((i - 0.5) / last, 0)).path;
        station.reachable = reaches(run->spec, station.point.slope);
        station.change = change_at(run->spec, &station.point);
        if (station.reachable) station.run = run_with_change(run->spec, station.change);
        g_array_append_val(stations, station);
    }
    return stations;
}

static bool is_cut(const Station *station) {
    return station->run && station->run->ok;
}

double contour_add_sizes(const Run *run, CellSizes *sizes) {
    Error unused;
    g_autoptr(GArray) stations = contour_stations(run, &unused);
    for (guint i = 0; stations && i < stations->len; i++) {
        const Station *station = &g_array_index(stations, Station, i);
        if (is_cut(station)) cell_sizes_add(sizes, station->run->spec, &station->run->cut_model);
    }
    return run->spec->contour.stations;
}

void contour_solve_stations(SystemCache *cache, const CellSizes *sizes, GArray *stations) {
    Run *block[RUN_BLOCK];
    int count = 0;
    for (guint i = 0; i < stations->len; i++) {
        if (is_cut(&g_array_index(stations, Station, i)))
            block[count++] = g_array_index(stations, Station, i).run;
        if (count < RUN_BLOCK && i + 1 < stations->len) continue;
        runs_solve(cache, sizes, block, count);
        while (count) run_drop_field(block[--count]);
    }
}

double station_time(const Station *station, const Run *run) {
    const Cut *cut = &run->spec->cut;
    return station->path * G_PI * station->point.diameter / (cut->feed * cut->speed) / MINUTE;
}

json_t *station_row(const Station *station, const Run *run) {
    json_t *row = json_object();
    result_put(row, "position", station->point.position / MM);
    result_put(row, "diameter", station->point.diameter / MM);
    result_put(row, "path", station->path / MM);
    result_put_text(row, "status", !run ? "unreachable" : run->ok ? "ok" : run->error.message);
    if (!run || !run->ok) return row;
    const Cut *cut = &run->spec->cut;
    result_put(row, "speed", cut->speed * MINUTE);
    result_put(row, "spindle_speed", cut->speed * MINUTE / (G_PI * station->point.diameter));
    result_put(row, "feed", cut->feed / MM);
    result_put(row, "axial_feed", cut->feed * cos(station->point.slope) / MM);
    for (const char *const *name = (const char *[]){"valid", "heat", "process", "zones", "probes",
                                                    "stress", "wear", NULL};
         *name; name++)
        if (json_object_get(run->result, *name))
            json_object_set(row, *name, json_object_get(run->result, *name));
    return row;
}

/* Short stretches between the stations count too, so the profile is searched finely. */
static json_t *report_unreachable(const Case *spec, Warnings *warnings) {
    enum { SAMPLES = 20000 };
    json_t *stretches = json_array();
    g_auto(Profile) profile = {0};
    Error unused;
    if (!read_profile(spec, &profile, &unused)) return stretches;
    double start = NAN;
    for (int i = 0; i <= SAMPLES + 1; i++) {
        ProfilePoint point = profile_at(&profile, fmin((double)i / SAMPLES, 1));
        bool reached = i > SAMPLES || reaches(spec, point.slope);
        if (!reached && isnan(start)) start = point.position;
        if (!reached || isnan(start)) continue;
        json_array_append_new(stretches, json_pack("[ff]", start / MM, point.position / MM));
        warn_measured(warnings, WARNING_NOT_CUT, "contour", fabs(point.position - start),
                      "the tool cannot reach the contour from %.4g to %.4g mm", start / MM,
                      point.position / MM);
        start = NAN;
    }
    return stretches;
}

static void report(const Case *spec, GArray *stations, guint hottest, Run *shown) {
    g_autoptr(json_t) series = json_object();
    double time = 0, life_used = 0;
    for (guint i = 0; i < stations->len; i++) {
        const Station *station = &g_array_index(stations, Station, i);
        double main = spec->cut.approach_angle - station->point.slope;
        g_autoptr(json_t) row = station_row(station, station->run);
        result_put(row, "slope", station->point.slope / DEGREE);
        result_put(row, "approach_angle", main / DEGREE);
        result_put(row, "minor_angle",
                   (G_PI - main - outline_angle(&spec->geometry.outline, 0)) / DEGREE);
        json_object_set_new(row, "hottest", json_boolean(i == hottest));
        series_append(series, i, row);
        if (station->run && !station->run->ok)
            warn(shown->warnings, WARNING_NOT_CUT, "contour.stations",
                 "station %u cannot be cut: %s", i + 1, station->run->error.message);
        if (!is_cut(station)) continue;
        time += station_time(station, station->run);
        life_used += station_time(station, station->run) / station->run->process.life.value;
        warnings_merge(shown->warnings, station->run->warnings);
    }
    mechanics_warn_of_held(spec->document, "the contour", shown->warnings);
    json_t *contour = result_branch(shown->result, "contour");
    json_object_set_new(contour, "hottest_station", json_integer(hottest + 1));
    result_put(contour, "hottest_position",
               g_array_index(stations, Station, hottest).point.position / MM);
    shown->contour_minutes = time;
    result_put(contour, "time", time);
    result_put(contour, "life_used", life_used);
    json_object_set_new(contour, "unreachable", report_unreachable(spec, shown->warnings));
    json_object_set(shown->result, "stations", series);
}

static double peak_at(const Station *station) {
    return temperatures_zone(&station->run->temperatures, ZONE_INSERT)->max;
}

void contour_solve(SystemCache *cache, const CellSizes *sizes, Run **run) {
    g_autoptr(GArray) stations = contour_stations(*run, &(*run)->error);
    if (!stations) return (void)run_fail(*run);
    contour_solve_stations(cache, sizes, stations);
    Station *hottest = NULL, *first = (Station *)(void *)stations->data;
    error_set(&(*run)->error, STATUS_BAD_INPUT, "contour",
              "the tool reaches no station of the contour");
    for (Station *station = first; station < first + stations->len; station++) {
        if (station->run && !station->run->ok) (*run)->error = station->run->error;
        if (station->run && !station->run->ok && station->run->error.status == STATUS_FAILED)
            return (void)run_fail(*run);
        if (is_cut(station) && (!hottest || peak_at(station) > peak_at(hottest))) hottest = station;
    }
    if (!hottest) return (void)run_fail(*run);
    Run *shown = hottest->run;
    runs_solve(cache, sizes, &shown, 1); /* again, for its field */
    if (shown->ok) report((*run)->spec, stations, (guint)(hottest - first), shown);
    hottest->run = *run;
    *run = shown;
}
