#include "mesh/rake_face.h"

#include "base/vector.h"
#include "mesh/imported_geometry.h"

void rake_face_line(const Outline *outline, double along, double point[2], double inward[2]) {
    Rounding nose = outline_rounding(outline, 0);
    double radius = outline->radius[0];
    bool on_arc = radius > 0 && (along < 0 || outline->round);
    double turn = on_arc ? -along / radius : 0;
    inward[0] = sin(turn);
    inward[1] = cos(turn);
    point[0] = nose.centre[0] - radius * inward[0] + (on_arc ? 0 : along);
    point[1] = nose.centre[1] - radius * inward[1];
}

static double place_along(const Outline *outline, const double point[2]) {
    Rounding nose = outline_rounding(outline, 0);
    double beyond = point[0] - nose.centre[0];
    if (beyond > 0 && !outline->round) return beyond;
    return outline->radius[0] * atan2(beyond, nose.centre[1] - point[1]);
}

static StationPair stations_at(const Geometry *geometry, double along) {
    const ImportedGeometry *imported = geometry->imported;
    if (!imported) {
        RakeStation only = {0, NAN, rake_profile_of_shape(&geometry->rake)};
        return (StationPair){only, only, 0};
    }
    const RakeStation *before = imported->stations, *last = before + imported->station_count - 1;
    while (before + 1 < last && before[1].along < along) before++;
    if (before == last) return (StationPair){*last, *last, 0};
    double onward = (along - before->along) / (before[1].along - before->along);
    return (StationPair){before[0], before[1], CLAMP(onward, 0, 1)};
}

static RakeStation nearer(const StationPair *pair) {
    return pair->onward < 0.5 ? pair->before : pair->after;
}

StationPair rake_face_stations(const Geometry *geometry, const double point[2]) {
    return stations_at(geometry, place_along(&geometry->outline, point));
}

RakeStation rake_face_station(const Geometry *geometry, const double point[2]) {
    StationPair pair = rake_face_stations(geometry, point);
    return nearer(&pair);
}

RakeStation rake_face_main_station(const Geometry *geometry) {
    StationPair pair = stations_at(geometry, FIRST_STATION);
    return nearer(&pair);
}

static bool is_taken_as_flat(const Geometry *geometry) {
    return geometry->imported && geometry->imported->station_count == 1;
}

double rake_face_edge_height(const Geometry *geometry) {
    if (is_taken_as_flat(geometry)) return 0;
    return rake_face_main_station(geometry).profile.point[0][1];
}

double rake_face_height(const Geometry *geometry, const double point[2]) {
    const RakeShape *rake = &geometry->rake;
    if (geometry->imported ? is_taken_as_flat(geometry)
                           : rake->land_width + rake->groove_width == 0)
        return 0;
    RakeStation station = rake_face_station(geometry, point);
    return rake_profile_height(&station.profile,
                               fmax(outline_depth(&geometry->outline, point), rake->chamfer_width));
}

double rake_face_depth(const Geometry *geometry) {
    RakeProfile profile = rake_profile_of_shape(&geometry->rake);
    double depth = 0;
    for (int i = geometry->rake.chamfer_width > 0; i < profile.count; i++)
        depth = fmax(depth, -profile.point[i][1]);
    return depth;
}
