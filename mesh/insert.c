#include "mesh/insert.h"

#include "base/vector.h"

/* The nose keeps its radius down the flank, unless the smaller section has no room for it. */
static bool find_section(const Geometry *geometry, double depth, Outline *section) {
    double inward = depth * tan(geometry->clearance);
    return outline_inset(&geometry->outline, inward, 0, section) ||
           outline_inset(&geometry->outline, inward, 0.7 * geometry->outline.radius[0], section);
}

double insert_nose_reach(const Geometry *geometry) {
    return 0.7 * geometry->outline.radius[0];
}

bool insert_contour(const Geometry *geometry, double inward, Outline *contour) {
    return outline_inset(&geometry->outline, inward, fmin(inward, insert_nose_reach(geometry)),
                         contour);
}

static bool encloses_hole(const Outline *outline) {
    return outline_depth(outline, outline->centre) > 1.02 * outline->hole / 2;
}

#define DEEPEST_RELIEF 0.2 /* of the thickness; what lies lower is taken for the flank */

/* Adds one part after another, so that the first that does not fit is blamed. */
static bool check_rake(const Geometry *geometry, Error *error) {
    const RakeShape *whole = &geometry->rake;
    const struct {
        const char *name;
        double width, angle;
        RakeShape so_far;
    } parts[] = {
        {"chamfer",
         whole->chamfer_width,
         whole->chamfer_angle,
         {.chamfer_width = whole->chamfer_width, .chamfer_angle = whole->chamfer_angle}},
        {"land",
         whole->land_width,
         whole->land_angle,
         {whole->chamfer_width, whole->chamfer_angle, whole->land_width, whole->land_angle, 0, 0}},
        {"groove", whole->groove_width, whole->groove_angle, *whole}};
    double inward = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (parts[i].width == 0) continue;
        inward += parts[i].width;
        g_autofree char *key = g_strdup_printf("insert.%s_width", parts[i].name);
        Outline contour;
        if (!insert_contour(geometry, inward, &contour) || !encloses_hole(&contour))
            return error_key(
                error, key,
                "a %s of %g mm does not fit this insert: it would end %.3g mm from the "
                "edge, and leave no face within",
                parts[i].name, parts[i].width / MM, inward / MM);
        RakeProfile profile = rake_profile_of_shape(&parts[i].so_far);
        for (int p = 0; p < profile.count; p++)
            if (-profile.point[p][1] > DEEPEST_RELIEF * geometry->thickness)
                return error_key(
                    error, key,
                    "a %s of %g mm at %g degrees does not fit this insert: it would be "
                    "%.3g mm deep, and a fifth of the thickness is the most",
                    parts[i].name, parts[i].width / MM, parts[i].angle / DEGREE,
                    -profile.point[p][1] / MM);
    }
    return true;
}

static bool check_land(const Geometry *geometry, Error *error) {
    const RakeShape *rake = &geometry->rake;
    if (rake->land_width > 0 && rake->groove_width > 0 &&
        rake->groove_angle < rake->land_angle + 0.5 * DEGREE)
        return error_key(
            error, "insert.groove_angle",
            "a groove of %g degrees must fall more steeply than the land of %g before it",
            rake->groove_angle / DEGREE, rake->land_angle / DEGREE);
    RakeProfile profile = rake_profile_of_shape(rake);
    if (rake->chamfer_width > 0 || profile.count == 1) return true;
    double turn = G_PI / 2 + rake_profile_fall(&profile, 0) + geometry->clearance;
    const char *first = rake->land_width > 0 ? "land" : "groove";
    g_autofree char *key = g_strdup_printf("insert.%s_width", first);
    return geometry->edge_radius * tan(turn / 2) <= 0.9 * profile.point[1][0] ||
           error_key(error, key, "a hone of %g um would take up the whole %s",
                     geometry->edge_radius / MICRON, first);
}

bool insert_check(const Geometry *geometry, Error *error) {
    Outline section;
    if (!find_section(geometry, geometry->thickness, &section) || !encloses_hole(&section))
        return error_key(
            error, "insert.clearance",
            "a clearance of %g degrees leaves no seat under an insert of this thickness and hole",
            geometry->clearance / DEGREE);
    if (!check_rake(geometry, error) || !check_land(geometry, error)) return false;
    double nose = geometry->outline.radius[0];
    if ((nose > 0 && geometry->edge_radius > 0.8 * nose) ||
        geometry->edge_radius > 0.1 * geometry->thickness ||
        (geometry->rake.chamfer_width > 0 &&
         geometry->edge_radius > 0.9 * geometry->rake.chamfer_width))
        return error_key(error, "insert.edge_radius",
                         "a hone of %g um does not fit this nose, chamfer or thickness",
                         geometry->edge_radius / MICRON);
    return true;
}

Outline insert_section(const Geometry *geometry, double depth) {
    Outline section;
    find_section(geometry, depth, &section);
    return section;
}
