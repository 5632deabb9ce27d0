#include "simulation/boundary.h"

#include <math.h>

#include "input/mixtures.h"

static Sink sink_of(const Cooling *cooling, const Mesh *mesh, const Facet *facet) {
    if (facet->touches >= 0) return (Sink){0};
    double centre[3], normal[3];
    facet_centre(mesh, facet, centre, normal);
    Sink sink = cooling_sink_at(cooling, facet->face, facet->zones, centre);
    if (facet->face & cooling->limited_faces) sink.film = fmin(sink.film, MOST_FILM_AT_CONTACT);
    return sink;
}

/* The zones that a contact touches, or may come to touch as a predicted chip settles. */
static uint64_t zones_under(const Case *spec, const CutModel *cut_model, unsigned face) {
    enum { STEPS = 24 };
    const double margin = 1.3;
    const Geometry *geometry = &spec->geometry;
    uint64_t zones = 0;
    for (int i = 0; i < geometry->zone_count; i++)
        if (geometry->zones[i].kind == ZONE_GROUP)
            zones |= (uint64_t)1 << i; /* only the mesh knows where it lies */
    for (int column = 0; column <= STEPS; column++)
        for (int row = 0; row <= STEPS; row++) {
            double across = cut_model->engagement.width * column / STEPS,
                   share = (double)row / STEPS, point[3] = {0};
            if (face == FACE_RAKE) {
                engagement_point(&cut_model->engagement, across,
                                 share * margin * cut_model_reach(cut_model, across), point);
            } else {
                engagement_point(&cut_model->engagement, across, 0, point);
                point[2] = -share * (spec->cut.flank_wear + geometry->edge_radius);
            }
            zones |= geometry_zones_at(geometry, face, point);
        }
    return zones;
}

static void limit_face(Case *spec, const CutModel *cut_model, unsigned face, Warnings *warnings) {
    Cooling *cooling = &spec->cooling;
    g_autofree char *key = NULL;
    if (cooling->open.film > MOST_FILM_AT_CONTACT)
        key = g_strdup(cooling->open_is_air ? "cooling.air" : "cooling.film");
    for (int i = 0; !key && i < cooling->face_count; i++) {
        const FaceCooling *own = &cooling->faces[i];
        if (own->change.film > MOST_FILM_AT_CONTACT &&
            layer_covers(&(Layer){.faces = own->faces, .zone = own->zone}, face,
                         zones_under(spec, cut_model, face)))
            key = g_strdup_printf("cooling.faces.%s.film", own->name);
    }
    if (!key) return;
    cooling->limited_faces |= face;
    warn(warnings, WARNING_OUTSIDE_MODEL, key,
         "%s is taken as %g W/(m2 K) on the %s, since a face cannot be held at a fluid's "
         "temperature right beside a contact",
         key, MOST_FILM_AT_CONTACT, face == FACE_RAKE ? "rake face" : "flank");
}

void boundary_limit_films(Case *spec, const CutModel *cut_model, Warnings *warnings) {
    spec->cooling.limited_faces = 0;
    limit_face(spec, cut_model, FACE_RAKE, warnings);
    if (spec->cut.flank_wear > 0) limit_face(spec, cut_model, FACE_FLANK, warnings);
}

static void hold_at(Medium *medium, double temperature) {
    Medium held = {.typical = curve_at(medium->conductivity, temperature, NULL),
                   .capacity = medium->capacity};
    held.conductivity = curve_constant(held.typical);
    if (medium->in_plane) {
        held.typical_in_plane = curve_at(medium->in_plane, temperature, NULL);
        held.in_plane = curve_constant(held.typical_in_plane);
    }
    medium_clear(medium);
    *medium = held;
}

Physics *boundary_physics(const Case *spec, const Coated *coated) {
    Physics *physics = physics_create(coated);
    physics->ambient = spec->cooling.ambient;
    physics->insert_joint = spec->cooling.insert_joint;
    physics->shim_joint = spec->cooling.shim_joint;
    physics->tip_joint = spec->cooling.tip_joint;

    for (int ply = 0; ply < physics->ply_count; ply++) {
        physics->media[ply] = ply_medium(spec, coated, ply);
        if (spec->worn.edge && ply >= FIRST_SLICE &&
            coated->slices[ply - FIRST_SLICE].layer != SKIN)
            hold_at(&physics->media[ply], spec->layers_held_at);
    }
    for (int f = 0; f < coated->mesh->facet_count; f++)
        physics->sinks[f] = sink_of(&spec->cooling, coated->mesh, &coated->mesh->facets[f]);
    return physics;
}

static void add_numbers(GChecksum *sum, const double *numbers, size_t count) {
    g_checksum_update(sum, (const guchar *)numbers, (gssize)(count * sizeof *numbers));
}

static void add_sink(GChecksum *sum, Sink sink) {
    add_numbers(sum, (double[]){sink.film, sink.fluid, sink.emissivity}, 3);
}

static void add_action(GChecksum *sum, const CoolantAction *action) {
    add_numbers(sum, (double[]){action->boiling, action->jet, action->jet_fluid, action->jet_faces},
                4);
}

static void add_cooling(GChecksum *sum, const Cooling *cooling) {
    add_numbers(sum,
                (double[]){cooling->ambient, cooling->insert_joint, cooling->shim_joint,
                           cooling->tip_joint, cooling->face_count, cooling->limited_faces},
                6);
    add_sink(sum, cooling->open);
    add_action(sum, &cooling->action);
    add_sink(sum, cooling->seat);
    add_sink(sum, cooling->clamp);
    for (int i = 0; i < cooling->face_count; i++) {
        add_numbers(sum, (double[]){cooling->faces[i].faces, cooling->faces[i].zone}, 2);
        add_sink(sum, cooling->faces[i].change);
        add_action(sum, &cooling->faces[i].action);
    }
}

static void add_curve(GChecksum *sum, const Curve *table) {
    add_numbers(sum, (double[]){table ? table->count : 0}, 1);
    for (int i = 0; table && i < table->count; i++)
        add_numbers(sum, (double[]){table->row[i].x, table->row[i].y}, 2);
}

static void add_medium(GChecksum *sum, const Medium *medium) {
    add_numbers(sum, (double[]){medium->typical, medium->capacity}, 2);
    add_curve(sum, medium->conductivity);
    add_curve(sum, medium->in_plane);
}

static void add_layer(GChecksum *sum, const Layer *layer, const Makeup *makeup) {
    add_numbers(sum,
                (double[]){layer->faces, layer->zone, layer->thickness, layer->flank_thickness,
                           layer->taper},
                5);
    add_curve(sum, layer->from_edge);
    add_curve(sum, layer->from_corner);
    add_numbers(
        sum, (double[]){makeup->kind, makeup->fraction, makeup->boundaries, makeup->resistance}, 4);
}

static void add_wear(GChecksum *sum, WornEdge worn) {
    add_numbers(sum, worn.wear->land, WEAR_COLUMNS);
    add_numbers(sum, &worn.edge->slope, 1);
    for (int c = 0; c < WEAR_COLUMNS; c++) {
        add_numbers(sum, worn.wear->depth[c], WEAR_ROWS);
        add_numbers(sum, &worn.edge->columns[c].reach, 1);
    }
}

char *boundary_key(const Case *spec) {
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    add_cooling(sum, &spec->cooling);
    add_numbers(sum, &spec->skin.thickness, 1);
    for (int j = 0; j < spec->layer_count; j++) add_layer(sum, &spec->layers[j], &spec->makeups[j]);
    for (int i = 0; i < spec->material_count; i++) add_medium(sum, &spec->solids[i].medium);
    if (spec->worn.edge && spec->layer_count) {
        add_wear(sum, spec->worn);
        add_numbers(sum, &spec->layers_held_at, 1);
    }
    return g_strdup(g_checksum_get_string(sum));
}

char *boundary_pattern_key(const Case *spec) {
    GString *key = g_string_new(NULL);
    for (const Layer *layer = spec->layers; layer < spec->layers + spec->layer_count; layer++)
        g_string_append_printf(key, "%u/%d/%d ", layer->faces, layer->zone,
                               layer_slice_count(layer));
    if (spec->skin.slices) g_string_append_printf(key, "skin/%d ", spec->skin.slices);
    return g_string_free(key, FALSE);
}
