#include "simulation/stress/contact_forces.h"

#define HONE_REACH 3 /* radii of flank that bear a hone's thrust, as in cutting/lane.c */

bool contact_forces_known(const CutModel *cut_model) {
    return !isnan(cut_model->forces.cutting + cut_model->forces.thrust);
}

Traction contact_forces_at(const Case *spec, const CutModel *cut_model, const double x[3],
                           double *flow) {
    const double slack = 1e-3; /* of the contact's size; its rim is placed no better */
    double across = 0, width = cut_model->engagement.width;
    engagement_locate(&cut_model->engagement, x, &across, flow);
    double share = *flow / cut_model_reach(cut_model, CLAMP(across, 0, width));
    if (share > 1 + slack || fabs(across - width / 2) > (0.5 + slack) * width) *flow = NAN;
    share = CLAMP(share, 0, 1);
    return cut_model_traction(spec, cut_model, across, share);
}

/* The forces (N) on a point of a contact, before they are scaled. */
typedef struct {
    const PatchPoint *point;
    double part[2][3]; /* of pressure, and of friction */
} Push;

/* `slide` is the way that the metal moves, which is turned into the surface at each point. On the
 * flank, both patterns are even. */
static void list_pushes(const ContactSite *site, const Patch *patch, bool on_rake,
                        const double slide[3], GArray *pushes) {
    for (guint p = 0; p < patch->points->len; p++) {
        Push push = {.point = &g_array_index(patch->points, PatchPoint, p)};
        double x[TRIANGLE_NODES][3], place[3], normal[3], tangent[3] = {0}, unused = 0;
        double at[2] = {patch_point_corner_share(push.point, 1),
                        patch_point_corner_share(push.point, 2)};
        mesh_gather(site->mesh, site->mesh->facets[push.point->facet].node, TRIANGLE_NODES, x);
        triangle_point(x, at, place);
        triangle_normal(x, at, normal);
        add_scaled3(tangent, 1, slide);
        add_scaled3(tangent, -dot3(slide, normal), normal);
        normalize3(tangent);

        Traction traction = on_rake ? contact_forces_at(site->spec, site->cut_model, place, &unused)
                                    : (Traction){.pressure = 1, .friction = 1};
        add_scaled3(push.part[0], -traction.pressure * push.point->area, normal);
        add_scaled3(push.part[1], traction.friction * push.point->area, tangent);
        g_array_append_val(pushes, push);
    }
}

static void add_up(const GArray *pushes, double sums[2][3]) {
    for (guint p = 0; p < pushes->len; p++)
        for (int part = 0; part < 2; part++)
            add_scaled3(sums[part], 1, g_array_index(pushes, Push, p).part[part]);
}

static void lay(const GArray *pushes, const FaceAxes *axes, FaceForce force, const Coated *coated,
                double *load) {
    double sums[2][3] = {{0}}, gives[2][2], wanted[2] = {force.normal, force.along};
    add_up(pushes, sums);
    for (int part = 0; part < 2; part++) {
        gives[part][0] = dot3(sums[part], axes->into);
        gives[part][1] = dot3(sums[part], axes->along);
    }
    double determinant = cross2(gives[0], gives[1]);
    double scale[2] = {cross2(wanted, gives[1]) / determinant,
                       cross2(gives[0], wanted) / determinant};
    if (determinant == 0) scale[0] = scale[1] = 1; /* one pattern is nothing, as is its force */

    for (guint p = 0; p < pushes->len; p++) {
        const Push *push = &g_array_index(pushes, Push, p);
        for (int i = 0; i < 2 * TRIANGLE_NODES; i++)
            add_scaled3(load + 3 * (size_t)coated->outer[push->point->facet][i / 2],
                        scale[i % 2] * push->point->shape[i / 2], push->part[i % 2]);
    }
}

/* The axes follow the face's mean slope along the flow, be that a chamfer's or a groove's. A rake
 * angle that is given is the one that the chip meets, and so that of this slope. */
static FaceAxes find_axes(const Cut *cut, const GArray *pushes, const double flow[3]) {
    double sums[2][3] = {{0}};
    add_up(pushes, sums);
    double lean = sums[0][2] != 0 ? atan(dot3(sums[0], flow) / -sums[0][2]) : 0;
    FaceAxes axes = {{0, 0, -cos(lean)},
                     {0, 0, sin(lean)},
                     cut_follows_face(cut) ? cut->seat_tilt - lean : cut_rake_angle(cut)};
    add_scaled3(axes.into, sin(lean), flow);
    add_scaled3(axes.along, cos(lean), flow);
    return axes;
}

FaceAxes contact_forces_lay(const ContactSite *site, Cover rake, const Coated *coated,
                            double *load) {
    const Case *spec = site->spec;
    const CutModel *cut_model = site->cut_model;
    double flow[3] = {cut_model->engagement.inward[0], cut_model->engagement.inward[1], 0};

    g_autoptr(GArray) pushes = g_array_new(FALSE, FALSE, sizeof(Push));
    for (int i = 0; i < rake.count; i++) list_pushes(site, &rake.patches[i], true, flow, pushes);
    FaceAxes axes = find_axes(&spec->cut, pushes, flow);
    ForcePair chip = cut_model_chip_forces(cut_model);
    lay(pushes, &axes, force_on_face(chip, axes.rake_angle), coated, load);

    ForcePair rest = {cut_model->forces.cutting - chip.cutting,
                      cut_model->forces.thrust - chip.thrust};
    double height = fmax(spec->cut.flank_wear, HONE_REACH * cut_model->edge_radius);
    if (height == 0) return axes;
    g_auto(Patch) land = loads_flank_band(site, height);
    g_array_set_size(pushes, 0);
    list_pushes(site, &land, false, (double[]){0, 0, -1}, pushes);
    lay(pushes, &axes, force_on_face(rest, axes.rake_angle), coated, load);
    return axes;
}

ForcePair contact_forces_balanced(const FaceAxes *axes, const double reaction[3]) {
    return force_of_face((FaceForce){-dot3(reaction, axes->into), -dot3(reaction, axes->along)},
                         axes->rake_angle);
}
