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

void figures_add_series(Gallery *gallery, const json_t *results, const char *prefix) {
    size_t count = json_array_size(results);
    for (const SeriesChart *plan = series_charts;
         plan < series_charts + G_N_ELEMENTS(series_charts); plan++) {
        if (!g_str_has_prefix(plan->x, prefix)) continue;
        bool named = count > 1 && *plan->traces[0][1];
        g_autofree char *title =
            g_strconcat(plan->title, named ? ": " : NULL, plan->traces[0][1], NULL);
        Chart *chart = chart_create(title, plan->x_label, plan->y_label);
        for (size_t i = 0; i < count; i++) {
            const json_t *result = json_array_get(results, i);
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

static double x_of(const json_t *points, size_t index) {
    return json_number_value(json_array_get(json_array_get(points, index), 0));
}

/* It ends at its first point past `reach`. */
static void add_line(Chart *chart, const char *name, const json_t *points, double reach) {
    if (points) chart_trace(chart, name, TRACE_LINE);
    for (size_t i = 0; i < json_array_size(points) && !(i && x_of(points, i - 1) >= reach); i++)
        chart_point(chart, x_of(points, i),
                    json_number_value(json_array_get(json_array_get(points, i), 1)));
}

/* A bare tool is sampled far deeper than a coated one, and would squeeze the layers out of sight.
 */
static double coated_depth(const json_t *results) {
    double depth = NAN;
    for (size_t r = 0; r < json_array_size(results); r++) {
        const json_t *layers = result_find(json_array_get(results, r), ROW_PICTURES ".layers");
        size_t count = json_array_size(layers);
        const json_t *points = json_object_get(json_array_get(layers, count - 1), "points");
        if (count > 1) depth = fmax(depth, x_of(points, json_array_size(points) - 1));
    }
    return depth;
}

static void add_guide(Chart *chart, double x, const json_t *points) {
    double ends[2] = {NAN, NAN};
    for (size_t i = 0; i < json_array_size(points); i++) {
        double y = json_number_value(json_array_get(json_array_get(points, i), 1));
        ends[0] = fmin(ends[0], y);
        ends[1] = fmax(ends[1], y);
    }
    chart_trace(chart, "", TRACE_GUIDE);
    chart_point(chart, x, ends[0]);
    chart_point(chart, x, ends[1]);
}

void figures_add_profiles(Gallery *gallery, const json_t *results) {
    bool alone = json_array_size(results) == 1;
    const json_t *first = alone ? json_array_get(results, 0) : NULL;
    g_autofree char *whose = gallery_whose(first);
    g_autofree char
        *along = gallery_title(
            alone ? "Along the chip's flow, through the hot spot (dashed: the contact's end)"
                  : "Along the chip's flow, through each hot spot",
            whose, first),
        *down = gallery_title("Down through the layers, at the hot spot", whose, first);
    Chart *flow = chart_create(along, "Distance from the edge (mm)", "Temperature (°C)"),
          *depth = chart_create(down, "Depth below the surface (µm)", "Temperature (°C)");
    double reach = coated_depth(results);
    for (size_t r = 0; r < json_array_size(results); r++) {
        const json_t *pictures = json_object_get(json_array_get(results, r), ROW_PICTURES),
                     *layers = json_object_get(pictures, "layers");
        g_autofree char *name = gallery_whose(json_array_get(results, r));
        add_line(flow, alone ? "surface" : name, json_object_get(pictures, "flow"), NAN);
        if (alone)
            add_line(flow, "under the coating", json_object_get(pictures, "flow_beneath"), NAN);
        if (alone)
            add_guide(flow, result_number(pictures, "stack.contact_end"),
                      json_object_get(pictures, "flow"));
        for (size_t i = 0; i < json_array_size(layers); i++) {
            const json_t *layer = json_array_get(layers, i);
            add_line(depth, alone ? result_text(layer, "name") : name,
                     json_object_get(layer, "points"), reach);
        }
    }
    gallery_add_chart(gallery, "chip-flow", 0, flow);
    gallery_add_chart(gallery, "layers", 0, depth);
}
