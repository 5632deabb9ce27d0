#include "postproc/report/figures.h"
#include "postproc/report/tables.h"
#include "postproc/report/words.h"

typedef struct {
    const char *name, *title, *x, *x_label, *y_label;
    double factor;
    const char *traces[4][2]; /* a path and its name; a study draws only the first */
} SeriesChart;

#define ALONG "profile.distance", "Distance along a contact of mean length (mm)"
#define IN_TIME "history.time", "Time (s)"
#define IN_LIFE "wear_history.time", "Cutting time (min)"
#define STATIONS "stations.position", "Axial position (mm)"
#define SCHEDULE "schedule.position", "Axial position (mm)"

/* clang-format off */
static const SeriesChart series_charts[] = {
    {"flux-profile", "Flux into the tool along the contact", ALONG, "Heat flux (MW/m²)", 1e-6, {{"profile.flux", ""}}},
    {"temperature-profile", "Mean across the contact's width", ALONG, "Temperature (°C)", 1,
     {{"profile.temperature", ""}}},
    {"stress-profile", "Stress on the contact", ALONG, "Stress (MPa)", 1,
     {{"profile.pressure", "pressure"}, {"profile.friction_stress", "friction"}}},
    {"history", "Temperatures in time", IN_TIME, "Temperature (°C)", 1,
     {{"history.zones.insert.max", "peak"}, {"history.zones.rake_contact.mean", "contact mean"},
      {"history.zones.insert.mean", "insert mean"}}},
    {"history-bulk", "The tool's bulk in time", IN_TIME, "Mean temperature (°C)", 1,
     {{"history.zones.insert.mean", "insert"}, {"history.zones.seat.mean", "seat"},
      {"history.zones.shim.mean", "shim"}, {"history.zones.holder.mean", "holder"}}},
    {"history-heat", "Heat in time", IN_TIME, "Heat flow (W)", 1,
     {{"history.balance.out", "lost to the sinks"}, {"history.balance.in", "in through the contacts"}}},
    {"wear-temperature", "Temperatures as the edge wears", IN_LIFE, "Temperature (°C)", 1,
     {{"wear_history.substrate_temperature", "substrate's peak"}, {"wear_history.rake_temperature", "rake contact's peak"},
      {"wear_history.flank_temperature", "wear land's mean"}}},
    {"wear-force", "Forces as the edge wears", IN_LIFE, "Force (N)", 1,
     {{"wear_history.cutting_force", "cutting"}, {"wear_history.feed_force", "feed"},
      {"wear_history.passive_force", "passive"}}},
    {"wear-roughness", "Roughness as the edge wears", IN_LIFE, "Roughness Ra (µm)", 1, {{"wear_history.roughness", ""}}},
    {"contour-temperature", "Temperature along the contour", STATIONS, "Temperature (°C)", 1,
     {{"stations.zones.insert.max", "peak"}, {"stations.zones.rake_contact.mean", "contact mean"},
      {"schedule.zones.rake_contact.mean", "contact mean on the schedule"}}},
    {"contour-force", "Forces along the contour", STATIONS, "Force (N)", 1,
     {{"stations.heat.cutting_force", "cutting"}, {"stations.heat.thrust_force", "thrust"}}},
    {"contour-roughness", "Roughness along the contour", STATIONS, "Roughness Ra (µm)", 1,
     {{"stations.process.roughness", ""}}},
    {"contour-life", "Tool life along the contour", STATIONS, "Tool life (min)", 1, {{"stations.process.life", ""}}},
    {"contour-shape", "The contour", STATIONS, "Diameter (mm)", 1, {{"stations.diameter", ""}}},
    {"schedule-speed", "Speed on the schedule", SCHEDULE, "Cutting speed (m/min)", 1,
     {{"schedule.speed", "schedule"}, {"stations.speed", "best constant"}}},
    {"schedule-feed", "Feed on the schedule", SCHEDULE, "Feed (mm/rev)", 1,
     {{"schedule.feed", "schedule"}, {"stations.feed", "best constant"}}},
};
/* clang-format on */

static void add_trace(Chart *chart, const char *name, const json_t *xs, const json_t *ys,
                      double factor) {
    if (!xs || !ys) return;
    chart_trace(chart, name, TRACE_BOTH);
    for (size_t i = 0; i < json_array_size(xs); i++)
        chart_point(chart, json_number_value(json_array_get(xs, i)),
                    factor * result_highest(json_array_get(ys, i)));
}

static void add_own_traces(Chart *chart, const SeriesChart *plan, const json_t *result) {
    const json_t *xs = result_find(result, plan->x);
    for (int i = 0; i < 4 && plan->traces[i][0]; i++)
        add_trace(chart, plan->traces[i][1], xs, result_find(result, plan->traces[i][0]),
                  plan->factor);
    const char *name = NULL;
    json_t *probe = NULL;
    if (!g_str_equal(plan->name, "history")) return;
    json_object_foreach (result_find(result, "history.probes"), name, probe)
        add_trace(chart, name, xs, json_object_get(probe, "temperature"), 1);
}

void figures_add_series(Gallery *gallery, const DrawnRun *runs, int count, const char *prefix) {
    for (const SeriesChart *plan = series_charts;
         plan < series_charts + G_N_ELEMENTS(series_charts); plan++) {
        if (!g_str_has_prefix(plan->x, prefix)) continue;
        const char *first_trace = plan->traces[0][1];
        g_autofree char *title = count > 1 && *first_trace
                                     ? g_strdup_printf("%s: %s", plan->title, first_trace)
                                     : g_strdup(plan->title);
        Chart *chart = chart_create(title, plan->x_label, plan->y_label);
        for (int i = 0; i < count; i++) {
            const json_t *result = runs[i].result;
            if (g_str_equal(prefix, "profile") && tables_ends_in_pause(result)) continue;
            g_autofree char *name = gallery_whose(result);
            if (count == 1) add_own_traces(chart, plan, result);
            else
                add_trace(chart, name, result_find(result, plan->x),
                          result_find(result, plan->traces[0][0]), plan->factor);
        }
        gallery_add_chart(gallery, plan->name, 0, chart);
    }
}

/* It ends at its first point past `reach`, which may be NAN. */
static void add_line(Chart *chart, const char *name, const GArray *points, double reach) {
    chart_trace(chart, name, TRACE_LINE);
    for (guint i = 0; i < points->len; i++) {
        const SlicePoint *point = &g_array_index(points, SlicePoint, i);
        chart_point(chart, point->place, point->temperature);
        if (point->place >= reach) break;
    }
}

/* um; NAN if no run is coated. A bare tool is sampled far deeper than a coated one, and would
 * squeeze the layers out of sight. */
static double coated_depth(const DrawnRun *runs, int count) {
    double depth = NAN;
    for (int r = 0; r < count; r++) {
        const SliceProfiles *profiles = runs[r].pictures->profiles;
        if (!profiles || profiles->layers->len < 2) continue;
        const GArray *substrate =
            g_array_index(profiles->layers, LayerProfile, profiles->layers->len - 1).points;
        if (substrate->len)
            depth = fmax(depth, g_array_index(substrate, SlicePoint, substrate->len - 1).place);
    }
    return depth;
}

/* An upright line at `place`, as high as the points reach. */
static void add_guide(Chart *chart, double place, const GArray *points) {
    double low = NAN, high = NAN;
    for (guint i = 0; i < points->len; i++) {
        double temperature = g_array_index(points, SlicePoint, i).temperature;
        low = fmin(low, temperature);
        high = fmax(high, temperature);
    }
    chart_trace(chart, "", TRACE_GUIDE);
    chart_point(chart, place, low);
    chart_point(chart, place, high);
}

static void add_own_flow(Chart *chart, const Pictures *pictures) {
    const SliceProfiles *profiles = pictures->profiles;
    add_line(chart, "surface", profiles->surface, NAN);
    if (profiles->beneath->len) add_line(chart, "under the coating", profiles->beneath, NAN);
    add_guide(chart, pictures->stack ? pictures->stack->contact_end : NAN, profiles->surface);
}

void figures_add_profiles(Gallery *gallery, const DrawnRun *runs, int count) {
    bool alone = count == 1;
    g_autofree char *whose = alone ? gallery_whose(runs->result) : g_strdup("");
    const Pictures *dated = alone ? runs->pictures : NULL;
    g_autofree char *along = gallery_title(
        alone ? "Along the chip's flow, through the hot spot (dashed: the contact's end)"
              : "Along the chip's flow, through each hot spot",
        whose, dated);
    g_autofree char *down = gallery_title("Down through the layers, at the hot spot", whose, dated);
    Chart *flow = chart_create(along, "Distance from the edge (mm)", "Temperature (°C)"),
          *depth = chart_create(down, "Depth below the surface (µm)", "Temperature (°C)");

    double reach = coated_depth(runs, count);
    for (int r = 0; r < count; r++) {
        const SliceProfiles *profiles = runs[r].pictures->profiles;
        if (!profiles) continue;
        g_autofree char *name = gallery_whose(runs[r].result);
        if (alone) add_own_flow(flow, runs[r].pictures);
        else add_line(flow, name, profiles->surface, NAN);
        for (guint i = 0; i < profiles->layers->len; i++) {
            const LayerProfile *layer = &g_array_index(profiles->layers, LayerProfile, i);
            add_line(depth, alone ? layer->material : name, layer->points, reach);
        }
    }
    gallery_add_chart(gallery, "chip-flow", 0, flow);
    gallery_add_chart(gallery, "layers", 0, depth);
}
