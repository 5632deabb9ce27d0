#include "simulation/heat/edge_lanes.h"

#include "base/vector.h"

/* In m, the mean of both faces' at a point of the edge. */
static double coating_on_edge(const Case *spec, const double point[2]) {
    double x[3] = {point[0], point[1], rake_face_edge_height(&spec->geometry)}, sum = 0;
    for (unsigned face = FACE_RAKE; face <= FACE_FLANK; face++) {
        SurfacePlace place = surface_place(&spec->geometry, face, x);
        for (int j = 0; j < spec->layer_count; j++)
            sum += layer_thickness_at(&spec->layers[j], &spec->geometry, &place) / 2;
    }
    return sum;
}

/* Through reciprocals, since either length may be infinite. */
static double length_between(double before, double after, double onward) {
    return 1 / ((1 - onward) / before + onward / after);
}

static void follow_lane(const Case *spec, const double point[2], Lane *lane) {
    const Cut *cut = &spec->cut;
    StationPair pair = rake_face_stations(&spec->geometry, point);
    double onward = pair.onward, drawn = (1 - onward) * pair.before.hone + onward * pair.after.hone;
    double hone = isnan(cut->edge_radius) && !isnan(drawn) ? drawn : cut_edge_radius(cut);
    lane->edge_radius = hone + coating_on_edge(spec, point);

    ChipPath before = chip_path_find(&pair.before.profile, cut->seat_tilt, lane->edge_radius,
                                     lane->thickness),
             after = chip_path_find(&pair.after.profile, cut->seat_tilt, lane->edge_radius,
                                    lane->thickness);
    lane->path = (ChipPath){(1 - onward) * before.rake_angle + onward * after.rake_angle,
                            length_between(before.longest, after.longest, onward),
                            length_between(before.lands_at, after.lands_at, onward)};
}

void edge_lanes_follow(const Case *spec, const Engagement *engagement, Prediction *prediction) {
    for (int j = 0; cut_follows_face(&spec->cut) && j < prediction->lane_count; j++) {
        double point[2];
        engagement_point(engagement, prediction->slices[j].knot, 0, point);
        follow_lane(spec, point, &prediction->lanes[j]);
    }
}

static void warn_of_radius(const Case *spec, Warnings *warnings) {
    const Cut *cut = &spec->cut;
    bool follows = cut_follows_face(cut);
    if (isnan(cut->edge_radius)) {
        if (follows && !isnan(rake_face_main_station(&spec->geometry).hone)) return;
        warn(
            warnings, WARNING_ESTIMATE, "insert.edge_radius",
            "the forces assume an edge radius of %g um%s, as an estimate; give insert.edge_radius, "
            "which is 0 for a sharp edge",
            cut_edge_radius(cut) / MICRON,
            follows && spec->layer_count ? " under the coating" : "");
        return;
    }
    double coating = coating_on_edge(spec, outline_rounding(&spec->geometry.outline, 0).end);
    if (!follows && coating > 0.2 * cut->edge_radius)
        warn_measured(
            warnings, WARNING_ESTIMATE, "insert.edge_radius", coating,
            "with cut.rake_angle, the forces take insert.edge_radius as it is given; a chip "
            "that follows the face adds the coating's %.3g um to it",
            coating / MICRON);
}

void edge_lanes_warn(const Case *spec, const Prediction *prediction, Warnings *warnings) {
    warn_of_radius(spec, warnings);
    double bridging = 0, cut_short = 0;
    for (int j = 0; j < prediction->lane_count; j++) {
        const Lane *lane = &prediction->lanes[j];
        double share =
            prediction->slices[j].area / (prediction->chip.width * prediction->chip.thickness);
        if (lane->path.lands_at < lane->free_length) bridging += share;
        cut_short += share * (1 - lane->rake.taper);
    }
    if (cut_short > 0.05)
        warn_measured(
            warnings, WARNING_ESTIMATE, "heat.contact_length", cut_short,
            "the rake face cuts the contact short by %.0f%%, by a model that no measurement "
            "has tested",
            100 * cut_short);
    if (bridging > 0.25)
        warn_measured(
            warnings, WARNING_OUTSIDE_MODEL, "insert.groove_width", bridging,
            "the groove is so narrow that %.0f%% of the chip would rub again behind it; that "
            "second contact is left out, so the forces are too low",
            100 * bridging);
}

static void report_shape(const RakeStation *station, const Geometry *geometry, json_t *row) {
    RakeShape shape = geometry->imported ? rake_profile_shape(&station->profile) : geometry->rake;
    result_put(row, "chamfer_width", shape.chamfer_width / MM);
    result_put(row, "chamfer_angle", shape.chamfer_angle / DEGREE);
    result_put(row, "land_width", shape.land_width / MM);
    result_put(row, "land_angle", shape.land_angle / DEGREE);
    result_put(row, "groove_width", shape.groove_width / MM);
    result_put(row, "groove_angle", shape.groove_angle / DEGREE);
}

void edge_lanes_report(const Case *spec, const CutModel *cut_model, json_t *result) {
    const Prediction *prediction = cut_model->prediction;
    if (!prediction || !cut_follows_face(&spec->cut)) return;
    for (int j = 0; j < prediction->lane_count; j++) {
        const Lane *lane = &prediction->lanes[j];
        double point[2];
        engagement_point(&cut_model->engagement, prediction->slices[j].knot, 0, point);
        g_autoptr(json_t) row = json_object();
        result_put(row, "position", prediction->slices[j].knot / MM);
        result_put(row, "uncut_thickness", lane->thickness / MM);
        result_put(row, "rake_angle", lane_rake_angle(lane, &prediction->factors) / DEGREE);
        result_put(row, "edge_radius", lane->edge_radius / MICRON);
        result_put(row, "contact_length", lane->rake.length / MM);
        result_put(row, "free_length", lane->free_length / MM);
        RakeStation station = rake_face_station(&spec->geometry, point);
        report_shape(&station, &spec->geometry, row);
        series_append(result_branch(result, "lanes"), (size_t)j, row);
    }
}
