#include "base/vector.h"
#include "cutting/chip_path.h"
#include "input/lookup.h"
#include "input/readers.h"

/* Estimates, after holders' catalogues. */
#define NEGATIVE_TILT (-6 * DEGREE)
#define LEAST_CLEARANCE (2 * DEGREE) /* an insert with less must be tilted to clear the work */

static double usual_tilt(const Geometry *geometry) {
    return geometry->clearance < LEAST_CLEARANCE ? NEGATIVE_TILT : 0;
}

static double holder_tilt(const Geometry *geometry, Warnings *warnings) {
    const ImportedGeometry *imported = geometry->imported;
    if (imported && imported->has[BODY_HOLDER] && fabs(imported->shank.tilt) > 0.3 * DEGREE) {
        warn(warnings, WARNING_READ_AS, "cut.seat_tilt",
             "the file's holder tilts the insert to a rake angle of %.1f degrees (cut.seat_tilt)",
             imported->shank.tilt / DEGREE);
        return imported->shank.tilt;
    }
    warn(warnings, WARNING_ESTIMATE, "cut.seat_tilt",
         "the seat is taken to tilt this insert to a rake angle of %g degrees, as is usual; give "
         "cut.seat_tilt if the holder's catalogue differs",
         usual_tilt(geometry) / DEGREE);
    return usual_tilt(geometry);
}

/* In rad, for the chip on the main edge. */
static double main_rake_angle(const Case *spec, double tilt) {
    const Cut *cut = &spec->cut;
    RakeStation station = rake_face_main_station(&spec->geometry);
    double radius = spec->geometry.outline.radius[0], steepest = cut->approach_angle;
    if (cut->depth < radius) steepest = fmin(steepest, acos(1 - cut->depth / radius));
    return chip_path_find(&station.profile, tilt, 0, cut->feed * sin(steepest)).rake_angle;
}

/* NULL for a flat face. */
static const char *relief_name(const Geometry *geometry) {
    RakeStation station = rake_face_main_station(geometry);
    RakeShape shape = geometry->imported ? rake_profile_shape(&station.profile) : geometry->rake;
    if (!rake_shape_has_relief(&shape)) return NULL;
    if (shape.groove_width > 0) return shape.chamfer_width > 0 ? "chamfer and groove" : "groove";
    return shape.chamfer_width > 0 ? "chamfer" : "land";
}

static void warn_of_override(const Case *spec, const char *relief, Warnings *warnings) {
    const double near = 5 * DEGREE;
    double tilt = case_number_or(spec, "cut.seat_tilt", usual_tilt(&spec->geometry)),
           followed = main_rake_angle(spec, tilt), given = spec->cut.rake_angle;
    warn_measured(
        warnings, fabs(followed - given) > near ? WARNING_MISMATCH : WARNING_UNUSED,
        "cut.rake_angle", fabs(followed - given),
        "cut.rake_angle overrides the insert's %s: the chip meets a flat face at %g "
        "degrees, where a seat at %g would give it about %.0f; to follow the profile, give "
        "a holder or cut.seat_tilt in its place",
        relief, given / DEGREE, tilt / DEGREE, followed / DEGREE + 0.0);
}

static void describe_file(const Geometry *geometry, Warnings *warnings) {
    RakeStation station = rake_face_main_station(geometry);
    RakeShape shape = rake_profile_shape(&station.profile);
    g_autoptr(GString) parts = g_string_new(NULL);
    if (!isnan(station.hone))
        g_string_append_printf(parts, ", a hone of %.0f um", station.hone / MICRON);
    const struct {
        const char *name;
        double width, angle;
    } faces[] = {{"chamfer", shape.chamfer_width, shape.chamfer_angle},
                 {"land", shape.land_width, shape.land_angle},
                 {"groove", shape.groove_width, shape.groove_angle}};
    for (size_t i = 0; i < G_N_ELEMENTS(faces); i++)
        if (faces[i].width > 0)
            g_string_append_printf(parts, ", a %s of %.2f mm at %ld degrees", faces[i].name,
                                   faces[i].width / MM, lround(faces[i].angle / DEGREE));
    warn(warnings, WARNING_READ_AS, "insert.file", "where its main edge begins, the file has %s",
         parts->len ? parts->str + 2 : "a flat rake face and a sharp edge");
}

static bool follow_face(Case *spec, Warnings *warnings, Error *error) {
    Cut *cut = &spec->cut;
    cut->seat_tilt = case_number(spec, "cut.seat_tilt");
    if (isnan(cut->seat_tilt) && !value_get(spec->document, "holder"))
        return error_key(error, "cut.rake_angle",
                         "cut.rake_angle is missing; give it, or a holder or cut.seat_tilt for the "
                         "chip to follow the insert's own face%s",
                         cut->model == HEAT_PRESCRIBED ? "; or give cut.contact_length" : "");
    if (isnan(cut->seat_tilt)) cut->seat_tilt = holder_tilt(&spec->geometry, warnings);
    if (spec->geometry.clearance - cut->seat_tilt < DEGREE)
        warn(warnings, WARNING_MISMATCH, "cut.seat_tilt",
             "a seat at %g degrees leaves this insert's flank no clearance from the work",
             cut->seat_tilt / DEGREE);
    cut->rake_angle = main_rake_angle(spec, cut->seat_tilt);
    if (spec->geometry.imported) describe_file(&spec->geometry, warnings);
    return true;
}

bool read_rake(Case *spec, Warnings *warnings, Error *error) {
    Cut *cut = &spec->cut;
    cut->seat_tilt = NAN;
    if (cut->model == HEAT_PRESCRIBED && cut->contact_length > 0) return true;
    if (isnan(cut->rake_angle)) {
        if (!follow_face(spec, warnings, error)) return false;
    } else if (value_find(spec->document, "cut.seat_tilt")) {
        warn(warnings, WARNING_UNUSED, "cut.seat_tilt",
             "cut.seat_tilt is not used, since cut.rake_angle is given");
    }

    const char *relief = relief_name(&spec->geometry);
    if (!relief) return true;
    if (!case_is_predicted(spec))
        warn_measured(warnings, WARNING_OUTSIDE_MODEL, "cut.mechanics", cut->rake_angle,
                      "the laws cannot follow the insert's %s: they take a flat face at %.3g "
                      "degrees%s; a predicted chip with no cut.rake_angle follows the profile",
                      relief, cut->rake_angle / DEGREE,
                      cut_follows_face(cut) ? "" : ", since cut.rake_angle overrides it");
    else if (!cut_follows_face(cut)) warn_of_override(spec, relief, warnings);
    return true;
}
