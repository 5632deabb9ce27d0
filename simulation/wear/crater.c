#include "simulation/wear/crater.h"

#include "cutting/wear.h"
#include "simulation/stress/contact_forces.h"

/* Its intensity is 0 off the contact. */
static Crater crater_at(const SolvedContact *contact, int facet, const double at[2],
                        double activation) {
    const Mesh *mesh = contact->coated->mesh;
    Crater crater = {.zones = mesh->facets[facet].zones};
    PatchPoint point = {.facet = facet};
    triangle_shape(at, point.shape);
    for (int i = 0; i < TRIANGLE_NODES; i++)
        add_scaled3(crater.at, point.shape[i], mesh->x[mesh->facets[facet].node[i]]);
    Traction traction =
        contact_forces_at(contact->spec, contact->cut_model, crater.at, &crater.flow);
    if (isnan(crater.flow)) return crater;

    crater.flow = fmax(crater.flow, 0);
    crater.pressure = traction.pressure;
    crater.speed = traction.speed;
    /* Chip and tool agree on each patch. Within one, the cells ripple by several kelvins and the
     * chip does not. */
    double rise = isnan(traction.rise) ? patch_point_value(&point, contact->coated, contact->rise)
                                       : traction.rise;
    crater.temperature = ZERO_CELSIUS + contact->spec->cooling.ambient + rise;
    crater.intensity =
        wear_intensity(crater.pressure * crater.speed, crater.temperature, activation);
    return crater;
}

static void keep_if_faster(GArray *craters, const Crater *crater) {
    if (!(crater->intensity > 0)) return;
    for (guint i = 0; i < craters->len; i++) {
        Crater *known = &g_array_index(craters, Crater, i);
        if (known->zones != crater->zones) continue;
        if (crater->intensity > known->intensity) *known = *crater;
        return;
    }
    g_array_append_val(craters, *crater);
}

static void search_facet(const SolvedContact *contact, int facet, double activation,
                         GArray *craters, double *map) {
    enum { STEPS = 8 }; /* the rate doubles in 50 K, so the nodes alone would miss its peak */
    for (int i = 0; i <= STEPS; i++)
        for (int j = 0; i + j <= STEPS; j++) {
            Crater crater = crater_at(contact, facet,
                                      (double[]){(double)i / STEPS, (double)j / STEPS}, activation);
            keep_if_faster(craters, &crater);
        }
    for (int i = 0; map && i < TRIANGLE_NODES; i++)
        map[contact->coated->outer[facet][i]] =
            crater_at(contact, facet, triangle_nodes[i], activation).intensity;
}

static int fastest_first(const void *first, const void *second) {
    const Crater *a = first, *b = second;
    return (a->intensity < b->intensity) - (a->intensity > b->intensity);
}

GArray *craters_find(const SolvedContact *contact, double activation, double *map) {
    GArray *craters = g_array_new(FALSE, FALSE, sizeof(Crater));
    g_autofree bool *seen = g_new0(bool, contact->coated->mesh->facet_count);
    const Patch *covers = contact->rake.patches;
    for (int i = 0; i < contact->rake.count; i++)
        for (guint p = 0; p < covers[i].means->len; p++) {
            int facet = g_array_index(covers[i].means, PatchPoint, p).facet;
            if (!seen[facet]) search_facet(contact, facet, activation, craters, map);
            seen[facet] = true;
        }
    g_array_sort(craters, fastest_first);
    return craters;
}

static double thickness_under(const Case *spec, const Crater *crater, int layer) {
    SurfacePlace place = {
        FACE_RAKE, crater->zones, {crater->at[0], crater->at[1], crater->at[2]}, 1};
    return layer_thickness_at(&spec->layers[layer], &spec->geometry, &place);
}

WearThrough crater_wear_through(const Case *spec, const Crater *crater, double depth) {
    WearThrough through = {0, depth};
    for (int j = spec->layer_count; j-- > 0 && depth > 0;) {
        double part = fmin(thickness_under(spec, crater, j), depth),
               constant = spec->solids[FIRST_LAYER + j].wear_constant;
        depth -= part;
        if (isnan(constant)) continue;
        through.time += part / (constant * crater->intensity);
        through.unknown -= part;
    }
    if (through.unknown < 1e-6 * MICRON) through.unknown = 0;
    return through;
}

double crater_layer_depth(const Case *spec, const Crater *crater, int layer) {
    double depth = 0;
    for (int j = layer; j < spec->layer_count; j++) depth += thickness_under(spec, crater, j);
    return thickness_under(spec, crater, layer) > 0 ? depth : NAN;
}

char *crater_pair(const Case *spec, const CutModel *cut_model) {
    const char *work = spec->cut.workpiece.name;
    return g_strdup_printf(
        "%s%s%s on %s", spec->materials[BODY_INSERT].name, cut_model->outermost ? " + " : "",
        cut_model->outermost ? cut_model->outermost->name : "", work ? work : "the work");
}
