#include <string.h>

#include "base/vector.h"
#include "input/lookup.h"
#include "input/readers.h"
#include "mesh/code.h"
#include "mesh/insert.h"

static void read_edge_condition(Case *spec, const InsertCode *code, Warnings *warnings) {
    Value *insert = value_get(spec->document, "insert");
    const char *text = case_text(spec, "insert.code");
    spec->code_states_edge = code->edge != 0;
    bool chamfered = code->edge && strchr("STKP", code->edge);
    if (chamfered && code->chamfer_width == 0 && !value_get(insert, "chamfer_width"))
        warn(warnings, WARNING_READ_AS, "insert.chamfer_width",
             "the %c of %s means a chamfer of no stated size, which is left out; give "
             "insert.chamfer_width and insert.chamfer_angle",
             code->edge, text);
    if (chamfered && strchr("KP", code->edge))
        warn(warnings, WARNING_READ_AS, "insert.code",
             "the %c of %s means a double chamfer, and only the one that it states is built",
             code->edge, text);
    if (*code->suffix && !value_get(insert, "groove_width") && !value_get(insert, "groove_angle"))
        warn(warnings, WARNING_UNUSED, "insert.code",
             "the maker's suffix of insert.code is not read; if it names a chip-breaker, give "
             "insert.land_width, groove_angle and groove_width");
    if (code->chamfer_width == 0 && !value_get(insert, "chamfer_width") &&
        value_get(insert, "chamfer_angle"))
        warn(warnings, WARNING_UNUSED, "insert.chamfer_angle",
             "insert.chamfer_angle is not used, since there is no insert.chamfer_width");
    settle_key(insert, "chamfer_width", code->chamfer_width);
    settle_key(insert, "chamfer_angle", code->chamfer_width > 0 ? code->chamfer_angle : 20);
    if (code->edge == 'F') settle_key(insert, "edge_radius", 0);
}

/* Estimates, after moulded inserts for medium turning. */
#define USUAL_GROOVE_ANGLE 15.0  /* degrees */
#define USUAL_GROOVE_WIDTH 0.125 /* of the inscribed circle */

static void complete_groove(Case *spec, Warnings *warnings) {
    Value *insert = value_get(spec->document, "insert");
    bool has_angle = value_get(insert, "groove_angle"),
         has_width = value_get(insert, "groove_width");
    if (has_angle && !has_width) {
        settle_key(insert, "groove_width",
                   USUAL_GROOVE_WIDTH * value_number_or(insert, "inscribed_circle", NAN));
        warn(warnings, WARNING_ESTIMATE, "insert.groove_width",
             "insert.groove_width is taken as %.3g mm, as an estimate",
             value_number_or(insert, "groove_width", NAN));
    }
    if (!has_angle && value_number_or(insert, "groove_width", 0) > 0) {
        settle_key(insert, "groove_angle", USUAL_GROOVE_ANGLE);
        warn(warnings, WARNING_READ_AS, "insert.groove_angle",
             "insert.groove_angle is taken as %g degrees, as an estimate", USUAL_GROOVE_ANGLE);
    }
}

static RakeShape read_rake_shape(const Case *spec, Warnings *warnings) {
    RakeShape rake = {.chamfer_width = case_number(spec, "insert.chamfer_width"),
                      .land_width = case_number_or(spec, "insert.land_width", 0),
                      .groove_width = case_number_or(spec, "insert.groove_width", 0)};
    if (rake.chamfer_width > 0) rake.chamfer_angle = case_number(spec, "insert.chamfer_angle");
    if (rake.land_width > 0) rake.land_angle = case_number_or(spec, "insert.land_angle", 0);
    if (rake.groove_width > 0) rake.groove_angle = case_number(spec, "insert.groove_angle");
    if (fabs(rake.land_angle) < 0.01 * DEGREE) rake.land_angle = 0;
    if (!value_find(spec->document, "insert.land_width") &&
        case_number_or(spec, "insert.land_angle", 0) != 0)
        warn(warnings, WARNING_UNUSED, "insert.land_angle",
             "insert.land_angle is not used, since there is no insert.land_width");
    if (rake.land_width > 0 && rake.land_angle == 0 && rake.groove_width == 0) {
        warn(warnings, WARNING_UNUSED, "insert.land_width",
             "a level land changes nothing without a groove behind it; give insert.groove_angle "
             "and insert.groove_width");
        rake.land_width = 0;
    }
    return rake;
}

static bool check_least_sizes(const Case *spec, Error *error) {
    static const struct {
        const char *key;
        double least; /* m */
    } features[] = {{"insert.nose_radius", 10 * MICRON}, {"insert.hole", 100 * MICRON},
                    {"insert.edge_radius", 2 * MICRON},  {"insert.chamfer_width", 10 * MICRON},
                    {"insert.land_width", 10 * MICRON},  {"insert.groove_width", 100 * MICRON}};
    for (size_t i = 0; i < G_N_ELEMENTS(features); i++)
        if (case_number(spec, features[i].key) > 0 &&
            case_number(spec, features[i].key) < features[i].least * (1 - 1e-9))
            return error_key(error, features[i].key,
                             "%s must be 0, or at least %g um; check its unit", features[i].key,
                             features[i].least / MICRON);
    return true;
}

bool read_built_in(Case *spec, char *shape, Warnings *warnings, Error *error) {
    Value *insert = value_get(spec->document, "insert");
    InsertCode code = {.inscribed_circle = NAN, .thickness = NAN, .nose_radius = NAN};
    const char *name = case_text(spec, "insert.shape");
    if (value_get(insert, "code") &&
        !insert_code_parse(case_text(spec, "insert.code"), &code, error))
        return error_blame(error, "insert.code");
    if (code.doubt && !value_get(insert, "inscribed_circle"))
        warn(warnings, WARNING_READ_AS, "insert.code",
             "%s is taken as %g mm across and %g thick: %s; check it in the maker's catalogue",
             case_text(spec, "insert.code"), code.inscribed_circle, code.thickness, code.doubt);
    if (!code.shape && !name)
        return error_key(error, "insert",
                         "the insert needs a code, a shape with its dimensions, or a file");
    if (!(*shape = (char)(name ? shape_letter(name) : code.shape)))
        return error_key(error, "insert.shape",
                         "unknown shape \"%s\"; the shapes are T, W, C, D, V, S, R, E and M", name);
    g_strlcpy(spec->insert_name, *shape == code.shape ? code.iso : "", sizeof spec->insert_name);
    if (!name) value_put(insert, "shape", value_text((char[]){*shape, 0}, (Origin){0}));
    settle_key(insert, "inscribed_circle", code.inscribed_circle);
    settle_key(insert, "thickness", code.thickness);
    settle_key(insert, "nose_radius", *shape == 'R' ? 0 : code.nose_radius);
    settle_key(insert, "hole", code.hole);
    settle_key(insert, "clearance", code.clearance);
    if (!case_require(spec,
                      (const char *[]){"insert.inscribed_circle", "insert.thickness",
                                       "insert.nose_radius", NULL},
                      "a code", error))
        return false;
    read_edge_condition(spec, &code, warnings);
    complete_groove(spec, warnings);
    if (!check_least_sizes(spec, error)) return false;
    Geometry *geometry = &spec->geometry;
    geometry->thickness = case_number(spec, "insert.thickness");
    geometry->clearance = case_number(spec, "insert.clearance") > 0.01 * DEGREE
                              ? case_number(spec, "insert.clearance")
                              : 0;
    geometry->edge_radius = case_number_or(spec, "insert.edge_radius", 0);
    geometry->rake = read_rake_shape(spec, warnings);
    return outline_of_shape(*shape, case_number(spec, "insert.inscribed_circle"),
                            case_number(spec, "insert.nose_radius"),
                            case_number(spec, "insert.hole"), &geometry->outline, error) &&
           insert_check(geometry, error);
}
