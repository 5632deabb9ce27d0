#include "base/vector.h"
#include "cutting/roughness.h"
#include "input/law_properties.h"
#include "input/lookup.h"
#include "input/readers.h"

#define HOLDER_TEMPERATURE 100.0 /* C, where one number is needed for shim and holder */

static Solid read_solid(const Case *spec, int index) {
    const Material *material = &spec->materials[index];
    int region = case_material_region(spec, index);
    double typical =
        region == BODY_SHIM || region == BODY_HOLDER ? HOLDER_TEMPERATURE : TOOL_TEMPERATURE;
    const Value *friction = material_property(material, case_friction_key(spec, material));
    Medium medium = {curve_from_value(material_property(material, "conductivity"), 1),
                     material_number(material, "conductivity", typical),
                     material_number(material, "density", typical) *
                         material_number(material, "specific_heat", typical),
                     NULL, 0};
    if (region >= FIRST_LAYER && material_property(material, "in_plane_conductivity")) {
        medium.in_plane = curve_from_value(material_property(material, "in_plane_conductivity"), 1);
        medium.typical_in_plane = curve_at(medium.in_plane, typical, NULL);
    }
    return (Solid){.medium = medium,
                   .friction_factor = friction ? friction->number : 1,
                   .working_limit = material_number(material, "working_limit", 0),
                   .oxidation_limit = material_number(material, "oxidation_limit", 0)};
}

/* A limit of the case's own, or one that was measured, takes the place of an estimate. */
static void read_substrate_limits(Case *spec) {
    Material substrate = spec->materials[BODY_INSERT];
    if (value_get(substrate.own, "working_limit")) substrate.properties = NULL;
    spec->deformation_limit = material_number(&substrate, "deformation_limit", 0);
    /* The library's cutting limit was found for two grades, with the laws of steel 45. */
    if (substrate.properties != substrate.library || case_is_predicted(spec) ||
        !spec->cut.workpiece.name || !material_is(&spec->cut.workpiece, "steel-45"))
        substrate.properties = NULL;
    spec->cutting_limit = material_number(&substrate, "cutting_limit", 0);
    if (!isnan(spec->cutting_limit))
        spec->deformation_limit = value_number_or(substrate.own, "deformation_limit", NAN);
}

static void read_properties(Case *spec) {
    spec->solids = g_new0(Solid, spec->material_count);
    for (int i = 0; i < spec->material_count; i++)
        if (spec->materials[i].name) spec->solids[i] = read_solid(spec, i);
    spec->cut.properties = law_properties_read(&spec->cut.workpiece);
    spec->melting_point = material_number(&spec->cut.workpiece, "melting_point", 0);
    read_substrate_limits(spec);
}

static void read_probes(Case *spec) {
    const Value *tables = value_get(spec->document, "probes");
    spec->probe_count = tables ? tables->count : 0;
    spec->probes = g_new0(Probe, spec->probe_count + 1);
    for (int i = 0; i < spec->probe_count; i++) {
        const Value *table = tables->items[i], *at = value_get(table, "at");
        Probe *probe = &spec->probes[i];
        *probe = (Probe){.name = table->key,
                         .origin = at->origin,
                         .at_contact_end = at->type == VALUE_TEXT,
                         .spot = value_number_or(table, "spot", 0) * MM,
                         .measured = value_number_or(table, "measured", NAN)};
        for (int axis = 0; axis < at->count; axis++)
            probe->point[axis] = at->items[axis]->number * MM;
    }
}

static HeatSettings read_heat(const Case *spec) {
    return (HeatSettings){.matched = case_is(spec, "heat.distribution", "matched"),
                          .strips = (int)case_number(spec, "heat.strips"),
                          .segments = (int)case_number(spec, "heat.segments"),
                          .rake_flux = curve_from_value(value_find(spec->document, "heat.q1"), MM),
                          .flank_flux = case_number_or(spec, "heat.q2", 0)};
}

static TimeSettings read_time(const Case *spec) {
    if (!value_get(spec->document, "time")) return (TimeSettings){0};
    return (TimeSettings){.present = true,
                          .duration = case_number(spec, "time.duration"),
                          .in_cut = case_number_or(spec, "time.in_cut", 0),
                          .out_of_cut = case_number_or(spec, "time.out_of_cut", 0),
                          .start = case_number(spec, "time.start"),
                          .tolerance = case_number(spec, "time.tolerance"),
                          .frames = (int)case_number(spec, "time.frames")};
}

static ContourSettings read_contour(const Case *spec) {
    if (!value_get(spec->document, "contour")) return (ContourSettings){0};
    double radius = case_number(spec, "contour.radius");
    return (ContourSettings){.present = true,
                             .file = case_text(spec, "contour.file"),
                             .has_shape = case_text(spec, "contour.shape"),
                             .radius = case_is(spec, "contour.shape", "concave") ? -radius : radius,
                             .from = case_number(spec, "contour.from"),
                             .to = case_number(spec, "contour.to"),
                             .stations = (int)case_number(spec, "contour.stations"),
                             .constant_spindle = case_is(spec, "contour.speed", "spindle"),
                             .axial_feed = case_is(spec, "contour.feed", "axial")};
}

static ProcessSettings read_process(const Case *spec) {
    const Holder *holder = &spec->geometry.holder;
    double shear_ratio = case_number(spec, "process.shear_ratio");
    double shank =
        holder->present ? shank_stiffness(holder->width, holder->height, holder->overhang) : NAN;
    return (ProcessSettings){
        .roughness_law = case_text(spec, "process.roughness_law"),
        .life_law = case_text(spec, "process.life_law"),
        .temperature_law = case_text(spec, "process.temperature_law"),
        .force_law = case_text(spec, "process.force_law"),
        .own_laws = spec->process.own_laws,
        .side_flow = isnan(shear_ratio) ? case_number(spec, "process.side_flow")
                                        : 0.5 * spec->geometry.edge_radius * (1 - 2 * shear_ratio),
        .edge_roughness = case_number(spec, "process.edge_roughness"),
        .stiffness = case_number_or(spec, "process.stiffness", shank)};
}

static Economics read_economics(const Case *spec) {
    if (!value_get(spec->document, "optimize")) return (Economics){0};
    return (Economics){.present = true,
                       .machine_rate = case_number(spec, "optimize.machine_rate"),
                       .edge_cost = case_number(spec, "optimize.edge_cost"),
                       .energy_price = case_number(spec, "optimize.energy_price"),
                       .change_time = case_number(spec, "optimize.change_time")};
}

void read_settings(Case *spec) {
    spec->title = case_text(spec, "title");
    read_properties(spec);
    read_probes(spec);

    spec->heat = read_heat(spec);
    spec->time = read_time(spec);
    spec->contour = read_contour(spec);
    spec->process = read_process(spec);
    spec->economics = read_economics(spec);

    spec->mesh.tolerance = case_number(spec, "mesh.tolerance");
    spec->mesh.max_unknowns = case_number(spec, "mesh.max_unknowns");
    spec->mesh.time_limit = case_number(spec, "mesh.time_limit");
    spec->output.report = case_truth(spec, "output.report");
    spec->output.rank_by = case_text(spec, "output.rank_by");
    spec->output.mesh = case_truth(spec, "output.mesh");
    spec->output.fields = case_truth(spec, "output.fields");
}
