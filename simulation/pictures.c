#include "simulation/pictures.h"

#include "base/events.h"
#include "base/vector.h"
#include "postproc/draw/nodal.h"
#include "postproc/draw/scene.h"
#include "postproc/draw/slice.h"
#include "postproc/files/overview.h"
#include "postproc/report/gallery.h"

enum { EDGE_POINTS = 25 };

#define PIXELS 1.7 /* of a shaded view, for each unit of its property: about 210 to the inch */

/* The engaged edge, and back along its copy `drop` lower; or, for 0, along the rake contact's end.
 */
static void outline_contact(const Run *run, json_t *map, const View *view, double top,
                            double drop) {
    const Engagement *engagement = &run->cut_model.engagement;
    double points[2 * EDGE_POINTS][3];
    for (int i = 0; i < 2 * EDGE_POINTS; i++) {
        bool back = i >= EDGE_POINTS;
        double across =
            engagement->width * strip_start(back ? 2 * EDGE_POINTS - 1 - i : i, EDGE_POINTS - 1);
        engagement_point(engagement, across,
                         back && drop == 0 ? cut_model_reach(&run->cut_model, across) : 0,
                         points[i]);
        points[i][2] = top - (back ? drop : 0);
    }
    map_add_outline(map, view, "contact", points, 2 * EDGE_POINTS);
}

static void mark_probes(const Run *run, json_t *map, const View *view, unsigned faces) {
    for (int i = 0; i < run->fields->gauge_count; i++) {
        const Gauge *gauge = &run->fields->gauges[i];
        if (gauge->facet >= 0 &&
            (run->fields->tool->system->coated->mesh->facets[gauge->facet].face & faces))
            map_add_mark(map, view, run->spec->probes[i].name, gauge->place);
    }
}

/* The width (m) of a picture that shows the contact and its surroundings. */
static double picture_width(const Run *run) {
    return 3.6 *
           MAX(0.8 * run->cut_model.engagement.width,
               MIN(run->cut_model.chip.contact_length, run->spec->geometry.outline.centre[1]));
}

static json_t *rake_map(const Run *run, const Field *field) {
    const Engagement *engagement = &run->cut_model.engagement;
    double width = 1.35 * picture_width(run), height = width * MAP_ROWS / MAP_COLUMNS;
    double left = MIN(engagement->tip[0], engagement->end[0]) - 0.12 * width,
           bottom = MIN(engagement->tip[1], engagement->end[1]) - 0.08 * height;
    View view = {{left, bottom + height, 0}, {1, 0, 0}, {0, -1, 0}, width / MAP_COLUMNS};
    json_t *map = map_of_surface(field, &run->spec->geometry, &view, FACE_RAKE);
    outline_contact(run, map, &view, 0, 0);
    mark_probes(run, map, &view, FACE_RAKE);
    return map;
}

/* An upright view whose top is a little above the edge, with `point` at `share` of its width. */
static View upright_view(const double point[2], const double right[2], double width, double share) {
    return (View){
        {point[0] - share * width * right[0], point[1] - share * width * right[1], 0.07 * width},
        {right[0], right[1], 0},
        {0, 0, -1},
        width / MAP_COLUMNS};
}

static json_t *flank_map(const Run *run, const Field *field) {
    const Geometry *geometry = &run->spec->geometry;
    const Engagement *engagement = &run->cut_model.engagement;
    double middle[2];
    engagement_point(engagement, engagement->width / 2, 0, middle);
    View view = upright_view(middle, engagement->along, picture_width(run), 0.45);
    json_t *map = map_of_surface(field, geometry, &view, FACE_FLANK);
    if (run->spec->cut.flank_wear > 0)
        outline_contact(run, map, &view,
                        -geometry->chamfer_width * tan(geometry->chamfer_angle) -
                            geometry->edge_radius,
                        run->spec->cut.flank_wear);
    mark_probes(run, map, &view, FACE_FLANK);
    return map;
}

/* Through the hot spot, or a little inside the contact if that is on its very side. */
static SliceLine hot_line(const Run *run, const Temperatures *temperatures, double *across) {
    const Engagement *engagement = &run->cut_model.engagement;
    double length = run->cut_model.chip.contact_length, flow = 0;
    engagement_locate(engagement, temperatures_zone(temperatures, ZONE_RAKE_CONTACT)->max_at,
                      across, &flow);
    *across = CLAMP(*across, 0.03 * engagement->width, 0.97 * engagement->width);
    SliceLine line = {.inward = {engagement->inward[0], engagement->inward[1]},
                      .length = 2 * length,
                      .hot = MAX(flow, 0.02 * length)};
    engagement_point(engagement, *across, 0, line.edge);
    return line;
}

static View section_view(const Run *run, const SliceLine *line) {
    return upright_view(line->edge, line->inward, picture_width(run), 0.08);
}

static json_t *section_map(const Run *run, const Field *field, const SliceLine *line,
                           double height) {
    View view = section_view(run, line);
    json_t *map = map_of_section(field, &view);
    map_add_mark(map, &view, "hot spot",
                 (double[]){line->edge[0] + line->hot * line->inward[0],
                            line->edge[1] + line->hot * line->inward[1], height});
    return map;
}

static void add_stress_and_wear(const Run *run, const SliceLine *line, json_t *pictures) {
    static const char *const names[] = {[NODAL_IN_PLANE] = "stress-layer",
                                        [NODAL_TENSION] = "stress-section",
                                        [NODAL_RANGE] = "stress-range"};
    Field field = run_field(run);
    field.physics = &(Physics){0}; /* a map draws `rise` over the ambient */
    View view = section_view(run, line);
    if (field.stress.in_cut) field.stress.stress = field.stress.in_cut;
    if (field.stress.in_cut) result_set(pictures, "stress_in_cut", json_true());
    for (NodalKind kind = 0; kind < G_N_ELEMENTS(names); kind++) {
        g_autofree double *values = nodal_stress(&field, kind);
        field.rise = values;
        if (values)
            json_object_set_new(pictures, names[kind],
                                kind == NODAL_TENSION ? map_of_section(&field, &view)
                                                      : rake_map(run, &field));
    }
    if (!field.wear) return;
    g_autofree double *percent = g_new(double, field.coated->unknown_count);
    for (int u = 0; u < field.coated->unknown_count; u++) percent[u] = 100 * field.wear[u];
    field.rise = percent;
    json_object_set_new(pictures, "wear", rake_map(run, &field));
}

static json_t *shaded_view(const Run *run, const Field *field, const double found[2], bool whole) {
    Style style = style_of(run->spec->document);
    Camera camera = {.columns = (int)(PIXELS * (style.width - 82)),
                     .rows = (int)(PIXELS * (style.height - 54)),
                     .width = whole ? 0 : 1.3 * picture_width(run),
                     .levels =
                         (whole ? levels_widening : levels_even)(found, style.temperature, "°C")};
    const Engagement *engagement = &run->cut_model.engagement;
    engagement_point(engagement, engagement->width / 2, 0.04 * camera.width, camera.centre);
    View view;
    json_t *scene = scene_create(field, &run->spec->geometry, &camera, &view);
    outline_contact(run, scene, &view, 0, 0);
    for (int i = 0; i < run->fields->gauge_count; i++) {
        g_autofree char *name = g_strconcat(
            run->spec->probes[i].name, run->fields->gauges[i].facet < 0 ? " (inside)" : NULL, NULL);
        map_add_mark(scene, &view, name, run->fields->gauges[i].place);
    }
    return scene;
}

/* W, through the faces of one kind. */
static double loss_through(const Run *run, unsigned face) {
    const System *system = run->fields->tool->system;
    const Mesh *mesh = system->coated->mesh;
    double loss = 0;
    for (int f = 0; f < mesh->facet_count; f++)
        for (int p = 0; mesh->facets[f].face == face && p < 6; p++) {
            double x[TRIANGLE_NODES][3], normal[3];
            PatchPoint point = {.facet = f};
            mesh_gather(mesh, mesh->facets[f].node, TRIANGLE_NODES, x);
            triangle_shape(triangle_rule_6[p], point.shape);
            loss += triangle_rule_6[p][2] * triangle_normal(x, triangle_rule_6[p], normal) *
                    sink_flux(&system->physics->sinks[f], system->physics->ambient,
                              patch_point_value(&point, system->coated, run_field(run).rise), NULL);
        }
    return loss;
}

json_t *pictures_take(const Run *run, PictureSet set) {
    LOG_EVENT(EVENT_PICTURES);
    Field field = run_field(run);
    json_t *pictures = json_object();
    if (set == PICTURES_NONE) return pictures;
    if (run->fields->hottest) {
        field.rise = run->fields->hottest;
        result_put(pictures, "time", run->solution->hottest.time);
    }
    json_object_set_new(pictures, "rake", rake_map(run, &field));
    if (set < PICTURES_COMPARED) return pictures;

    Temperatures shown = run->solution->hottest.temperatures;
    double across = 0, found[2] = {INFINITY, temperatures_zone(&shown, ZONE_INSERT)->max};
    SliceLine line = hot_line(run, &shown, &across);
    result_put(pictures, "peak", found[1]);
    slice_add(pictures, &field, &line);
    result_put(json_object_get(pictures, "stack"), "contact_end",
               cut_model_reach(&run->cut_model, across) / MM);
    add_stress_and_wear(run, &line, pictures);
    if (set < PICTURES_FEATURED) {
        json_object_del(pictures, "stack");
        return pictures;
    }

    for (int u = 0; u < field.coated->unknown_count; u++)
        found[0] = MIN(found[0], field.physics->ambient + field.rise[u]);
    json_object_set_new(pictures, "tool", shaded_view(run, &field, found, true));
    json_object_set_new(pictures, "corner", shaded_view(run, &field, found, false));
    result_put(pictures, "seat_loss", loss_through(run, FACE_SEAT));
    result_put(pictures, "clamp_loss", loss_through(run, FACE_CLAMP));
    if (set < PICTURES_ALL) return pictures;

    json_object_set_new(pictures, "flank", flank_map(run, &field));
    json_object_set_new(
        pictures, "section",
        section_map(run, &field, &line, temperatures_zone(&shown, ZONE_RAKE_CONTACT)->max_at[2]));
    return pictures;
}
