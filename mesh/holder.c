#include "mesh/holder.h"

#include "base/vector.h"
#include "mesh/imported_geometry.h"

static double along_shank(const Holder *holder, const double point[2]) {
    return point[0] * sin(holder->approach_angle) + point[1] * cos(holder->approach_angle);
}

bool holder_clamps(const Geometry *geometry, const double point[3]) {
    const Holder *holder = &geometry->holder;
    return (holder->present ? along_shank(holder, point)
                            : dot3(geometry->imported->shank.axis, point)) > holder->overhang;
}

double holder_head_length(const Geometry *geometry) {
    double reach = 0;
    for (int i = 0; i < geometry->outline.count; i++)
        reach = fmax(reach, along_shank(&geometry->holder, geometry->outline.corner[i]));
    return ceil(HEAD_SCALE * reach / MM + 2) * MM;
}

bool holder_check(const Geometry *geometry, Error *error) {
    const Holder *holder = &geometry->holder;
    if (holder->height < geometry->thickness + holder->shim_thickness + MM)
        return error_key(error, "holder.height",
                         "a holder %g mm high leaves no steel under the insert and its shim",
                         holder->height / MM);
    if (holder->length < fmax(holder->overhang, holder_head_length(geometry)) + MM)
        return error_key(error, "holder.length",
                         "a holder %g mm long leaves nothing to clamp behind its head and overhang",
                         holder->length / MM);
    if (holder->overhang < holder_head_length(geometry) - 1e-9)
        return error_key(error, "holder.overhang",
                         "an overhang of %g mm would clamp the head, which is %.0f mm long",
                         holder->overhang / MM, holder_head_length(geometry) / MM);
    return true;
}
