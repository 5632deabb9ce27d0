#include "simulation/guard.h"

#include "base/vector.h"

#define SQUARE_MM 1e-6
#define DOUBTFUL 1.2   /* a factor on the rake contact's area, either way */
#define WRONG 1.6      /* if it is too small */
#define LEAST_SEAT 0.1 /* of the outline; the pads of a moulded insert have about 0.2 */

struct Bearing {
    float *upward;        /* for each facet, that part of its normal */
    double seat;          /* m2 */
    double rests[BODIES]; /* m2, of each body on others */
    bool clamped;
};

Bearing *bearing_create(const Mesh *mesh) {
    Bearing *bearing = g_new0(Bearing, 1);
    bearing->upward = g_new(float, mesh->facet_count);
    for (int f = 0; f < mesh->facet_count; f++) {
        double centre[3], normal[3], area = facet_centre(mesh, &mesh->facets[f], centre, normal);
        bearing->upward[f] = (float)normal[2];
        if (mesh->facets[f].face == FACE_SEAT) bearing->seat += area;
        bearing->clamped |= mesh->facets[f].face == FACE_CLAMP;
    }
    for (int j = 0; j < mesh->joint_count; j++)
        for (int side = 0; side < 2; side++) {
            int own = mesh->joints[j].facet[side], other = mesh->joints[j].facet[!side];
            if (mesh->facets[own].body != mesh->facets[other].body && bearing->upward[own] < -0.9)
                bearing->rests[mesh->facets[own].body] += joint_area(mesh, &mesh->joints[j]);
        }
    return bearing;
}

void bearing_destroy(Bearing *bearing) {
    g_free(bearing->upward);
    g_free(bearing);
}

/* The rake contact's area in plan: all of it, or what lies within the outline. */
static double implied_area(const ContactSite *site, bool clipped) {
    enum { COLUMNS = 32, ROWS = 64 };
    const Engagement *engagement = &site->cut_model->engagement;
    const Outline *outline = &site->spec->geometry.outline;
    double area = 0, step = engagement->width / COLUMNS, point[2];
    for (int column = 0; column < COLUMNS; column++) {
        double across = (column + 0.5) * step, reach = cut_model_reach(site->cut_model, across);
        if (!clipped) area += step * reach;
        reach = fmin(reach, 4 * hypot(outline->centre[0], outline->centre[1]));
        for (int row = 0; clipped && row < ROWS; row++) {
            engagement_point(engagement, across, (row + 0.5) * reach / ROWS, point);
            if (outline_holds(outline, point)) area += step * reach / ROWS;
        }
    }
    return area;
}

static bool guard_rake(const ContactSite *site, const Bearing *bearing, Cover rake,
                       Warnings *warnings, Error *error) {
    double area = 0;
    for (const Patch *patch = rake.patches; patch < rake.patches + rake.count; patch++)
        for (guint i = 0; i < patch->means->len; i++) {
            const PatchPoint *point = &g_array_index(patch->means, PatchPoint, i);
            area += point->area * fabsf(bearing->upward[point->facet]);
        }
    double implied = implied_area(site, false);
    if (area < implied / DOUBTFUL) implied = implied_area(site, true);
    double factor = fmax(area / implied, implied / area);
    if (factor <= DOUBTFUL) return true;
    g_autofree char *sentence = g_strdup_printf(
        "the rake contact covers %.3g mm2 of the mesh in plan, where the cut implies %.3g: %s",
        area / SQUARE_MM, implied / SQUARE_MM,
        area > implied
            ? "faces that the chip cannot reach are taken as rake, as where volumes share no nodes"
            : "a part of the face under the chip is missing, or is not taken as rake");
    if ((area > implied || factor > WRONG) && site->spec->geometry.imported)
        return error_key(error, "insert.file", "%s", sentence);
    warn_measured(warnings, WARNING_MISMATCH, "rake_contact", factor, "%s", sentence);
    return true;
}

/* The edge is at least as long as its chord, and on a round insert up to pi/2 times as long. */
static void guard_flank(const ContactSite *site, const Patch *patch, Warnings *warnings) {
    double implied = site->cut_model->engagement.width * site->spec->cut.flank_wear;
    if (patch->area < 0.7 * implied || patch->area > 2 * implied)
        warn_measured(warnings, WARNING_MISMATCH, "flank_contact", fabs(log(patch->area / implied)),
                      "the flank contact covers %.3g mm2 of the mesh, where the wear land implies "
                      "about %.3g; check which faces are taken as flank",
                      patch->area / SQUARE_MM, implied / SQUARE_MM);
}

/* A mesh may mean to hold a body by its sides alone. */
static bool guard_joint(const Geometry *geometry, const Bearing *bearing, Body body, bool joined,
                        Warnings *warnings, Error *error) {
    double area = bearing->rests[body], plan = outline_area(&geometry->outline);
    if (area > LEAST_SEAT * plan) return true;
    g_autofree char *sentence = g_strdup_printf(
        "the %s rests on %.3g mm2 of what is under it, where the outline has %.3g: faces must lie "
        "within %g mm of each other, so close the gap or the overlap, or leave bodies out by "
        "insert.bodies",
        body_names[body], area / SQUARE_MM, plan / SQUARE_MM, TOUCHING / MM);
    if (geometry->imported && !(geometry->imported->is_mesh && joined))
        return error_key(error, "insert.file", "%s", sentence);
    warn(warnings, WARNING_MISMATCH, body_names[body], "%s", sentence);
    return true;
}

static bool guard_seat(const ContactSite *site, const Bearing *bearing, Warnings *warnings,
                       Error *error) {
    const Geometry *geometry = &site->spec->geometry;
    const bool *has = geometry->imported ? geometry->imported->has : (bool[BODIES]){true};
    bool joined = site->mesh->joint_count > 0;
    if (geometry->holder.clamp != CLAMP_NONE && !bearing->clamped)
        return error_key(error, "holder.overhang",
                         "no face of the holder or the shim is clamped; shorten holder.overhang");
    if (geometry->holder.present || has[BODY_SHIM] || has[BODY_HOLDER])
        return guard_joint(geometry, bearing, BODY_INSERT, joined, warnings, error) &&
               (!has[BODY_SHIM] || !has[BODY_HOLDER] ||
                guard_joint(geometry, bearing, BODY_SHIM, joined, warnings, error));
    double plan = outline_area(&geometry->outline);
    if (bearing->seat == 0 && !site->spec->cooling.face_count)
        return error_key(error, "insert.file",
                         "the insert has no seat: no face at its bottom is square to "
                         "rake_direction");
    if (bearing->seat < LEAST_SEAT * plan)
        warn(warnings, WARNING_MISMATCH, "seat",
             "the seat has only %.3g mm2 of the %.3g within the outline, so little heat leaves "
             "that way",
             bearing->seat / SQUARE_MM, plan / SQUARE_MM);
    return true;
}

/* The share of a contact that lies behind the tip. */
static double share_off_tip(const Mesh *mesh, Cover contact) {
    double whole = 0, off = 0;
    for (const Patch *patch = contact.patches; patch < contact.patches + contact.count; patch++)
        for (guint i = 0; i < patch->means->len; i++) {
            const PatchPoint *point = &g_array_index(patch->means, PatchPoint, i);
            whole += point->area;
            if (mesh->facets[point->facet].behind_tip) off += point->area;
        }
    return whole > 0 ? off / whole : 0;
}

/* The chip's friction and the wear are those of the tip's material everywhere. */
static bool guard_tip(const ContactSite *site, const LaidContacts *contacts, Warnings *warnings,
                      Error *error) {
    const double some = 1e-3, much = 0.05;
    const Geometry *geometry = &site->spec->geometry;
    if (!geometry_is_tipped(geometry) || site->spec->cut.model == HEAT_PRESCRIBED) return true;
    double off =
        fmax(share_off_tip(site->mesh, contacts->rake), share_off_tip(site->mesh, contacts->land));
    if (off > much)
        return error_key(error, geometry->tip.length > 0 ? "insert.tip.length" : "cut.depth",
                         "%.0f%% of a contact lies behind the tip, on its body; cut less deep, or "
                         "give a larger tip",
                         100 * off);
    if (off > some)
        warn_measured(warnings, WARNING_OUTSIDE_MODEL, "insert.tip", off,
                      "%.1f%% of a contact lies behind the tip, but rubs and wears as the tip does",
                      100 * off);
    return true;
}

bool guard_run(const ContactSite *site, const Bearing *bearing, const LaidContacts *contacts,
               Warnings *warnings, Error *error) {
    if (contacts->land.count) guard_flank(site, contacts->land.patches, warnings);
    if (site->mesh->split_from > 0)
        warn(warnings, WARNING_READ_AS, "insert.file",
             "the mesh has cells up to %.2g mm long at the contact, far too large for it, so they "
             "were "
             "split; curved faces stay as coarse as the file has them",
             site->mesh->split_from / MM);
    return guard_rake(site, bearing, contacts->rake, warnings, error) &&
           guard_tip(site, contacts, warnings, error) && guard_seat(site, bearing, warnings, error);
}
