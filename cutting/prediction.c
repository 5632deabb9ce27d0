/* Each total is the sum over the lanes of edge_j times the lane's own value for unit width. Thrusts
 * add as vectors, and the chip's means are weighted by the uncut section. */
#include "cutting/prediction.h"

#include "base/vector.h"
#include "cutting/chip.h"

enum { STRIPS_PER_ROW = 4 }; /* the wear land is short, and needs fewer */

Prediction *prediction_create(const Cut *cut, const Work *work, const Engagement *engagement,
                              double ambient, int strips, int segments, Error *error) {
    g_autoptr(Prediction) prediction = g_new0(Prediction, 1);
    Regime *regime = &prediction->regime;
    *regime = (Regime){.work = *work, .speed = cut->speed, .ambient = ambient};

    if (ambient >= regime->work.melting_point) {
        (void)error_key(error, "cooling.ambient", "the workpiece %s is molten at %g C",
                        cut->workpiece.name, ambient);
        return NULL;
    }
    int lanes = segments + 1, rows = cut->flank_wear > 0 ? MAX(strips / STRIPS_PER_ROW, 2) : 0;
    strips_create(strips, &regime->rake);
    if (rows) strips_create(rows, &regime->flank);
    prediction->factors = regime->work.factors;
    prediction->chip = chip_measured(cut, engagement);
    prediction->approach_angle = cut->approach_angle;
    prediction->lane_count = lanes;
    prediction->patch_count = lanes * (strips + rows);
    prediction->patches = g_new0(Strip, prediction->patch_count);
    for (int i = 0; i < prediction->patch_count; i++) prediction->patches[i].surface = 1;
    section_divide(engagement, cut->approach_angle, cut->feed, segments, prediction->slices);
    for (int j = 0; j < lanes; j++)
        prediction->lanes[j] =
            (Lane){.thickness = prediction->slices[j].area / prediction->slices[j].edge,
                   .wear = cut->flank_wear,
                   .edge_radius = cut->edge_radius,
                   .path = {cut->rake_angle, INFINITY, INFINITY},
                   .rake.strip = prediction->patches + j * strips,
                   .land.strip = prediction->patches + lanes * strips + j * rows};
    return g_steal_pointer(&prediction);
}

void prediction_destroy(Prediction *prediction) {
    if (!prediction) return;

    strips_clear(&prediction->regime.rake);
    strips_clear(&prediction->regime.flank);
    g_free(prediction->patches);
    g_free(prediction);
}

/* Each lane's thrust is square to its own stretch of edge, so thrusts add as vectors. */
static void add_up_forces(Prediction *prediction) {
    Forces forces = {0};
    double thrust[2] = {0}, chip_thrust[2] = {0};
    for (int j = 0; j < prediction->lane_count; j++) {
        const Lane *lane = &prediction->lanes[j];
        const Slice *slice = &prediction->slices[j];
        forces.chip_cutting += slice->edge * lane->chip_cutting;
        forces.flank += slice->edge * (lane->edge_cutting + lane->land_cutting);
        for (int axis = 0; axis < 2; axis++) {
            chip_thrust[axis] += slice->inward[axis] * lane->chip_thrust;
            thrust[axis] +=
                slice->inward[axis] * (lane->chip_thrust + lane->edge_thrust + lane->land_thrust);
        }
    }
    /* A keen tool with little friction is pulled into the work. */
    const Slice *middle = &prediction->slices[prediction->lane_count / 2];
    forces.cutting = forces.chip_cutting + forces.flank;
    forces.thrust = copysign(sqrt(dot2(thrust, thrust)), dot2(thrust, middle->inward));
    forces.chip_thrust =
        copysign(sqrt(dot2(chip_thrust, chip_thrust)), dot2(chip_thrust, middle->inward));
    prediction->forces = forces;
    double sign = copysign(1, forces.thrust);
    prediction->thrust_angle =
        thrust_angle_of((double[]){sign * thrust[0], sign * thrust[1]}, prediction->approach_angle);
}

static void add_up_chip(Prediction *prediction) {
    const Regime *regime = &prediction->regime;
    Chip *chip = &prediction->chip;
    Sources sources = {.flank_friction = prediction->forces.flank * regime->speed};
    chip->compression = chip->contact_length = 0;
    prediction->sticking_length = prediction->stalled = 0;
    prediction->rake_angle = prediction->dead_angle = prediction->edge_radius = 0;
    for (int j = 0; j < prediction->lane_count; j++) {
        const Lane *lane = &prediction->lanes[j];
        const Slice *slice = &prediction->slices[j];
        double share = slice->area / (chip->width * chip->thickness),
               area = slice->edge * lane->rake.length;
        double friction = area * lane->rake.mean_stress * lane->rake.speed;
        double shear = slice->edge * lane->chip_cutting * regime->speed - friction;
        sources.rake_friction += friction;
        sources.shear += shear;
        sources.shear_to_chip += (1 - lane->work_share) * shear;
        sources.shear_rise += share * lane->shear_rise;
        chip->compression += share * lane->compression;
        chip->contact_length += area / chip->width;
        double met = lane_rake_angle(lane, &prediction->factors);
        prediction->rake_angle += share * met;
        prediction->dead_angle += share * (met - lane->path.rake_angle);
        prediction->edge_radius += share * lane->edge_radius;
        prediction->stalled += share * lane->stalled;
        for (int i = 0; i < regime->rake.count; i++)
            prediction->sticking_length += area / chip->width * lane->rake.strip[i].sticking *
                                           (regime->rake.start[i + 1] - regime->rake.start[i]);
    }
    prediction->sources = sources;
}

void prediction_solve(Prediction *prediction) {
    for (int j = 0; j < prediction->lane_count; j++)
        lane_solve(&prediction->lanes[j], &prediction->regime, &prediction->factors);
    add_up_forces(prediction);
    add_up_chip(prediction);
    double areas[MAX_LANES];
    for (int j = 0; j < prediction->lane_count; j++)
        areas[j] = prediction->slices[j].edge * prediction->lanes[j].rake.length;
    section_lengths(prediction->slices, prediction->lane_count - 1, areas, prediction->reach);
}

void prediction_assume_tool(Prediction *prediction, double conductance) {
    for (int j = 0; j < prediction->lane_count; j++)
        prediction->lanes[j].rake.conductance = conductance;
}

/* The length (m) of edge that a patch belongs to. */
static double edge_of(const Prediction *prediction, int patch) {
    int strips = prediction->regime.rake.count, beyond = patch - prediction->lane_count * strips;
    return prediction->slices[beyond < 0 ? patch / strips : beyond / prediction->regime.flank.count]
        .edge;
}

void prediction_set_powers(Prediction *prediction, const double *power) {
    prediction_assume_tool(prediction, 0);
    for (int i = 0; i < prediction->patch_count; i++)
        prediction->patches[i].drawn = power[i] / edge_of(prediction, i);
}

void prediction_get_powers(const Prediction *prediction, double *power) {
    const Strips *strips = &prediction->regime.rake;
    for (int i = 0; i < prediction->patch_count; i++) {
        double drawn = prediction->patches[i].drawn;
        if (i < prediction->lane_count * strips->count) {
            const Rubbing *rake = &prediction->lanes[i / strips->count].rake;
            const double *start = strips->start + i % strips->count;
            drawn += rake->conductance * prediction->patches[i].rise * rake->length *
                     (start[1] - start[0]);
        }
        power[i] = drawn * edge_of(prediction, i);
    }
}

static void add_tangent(const Prediction *prediction, const Rubbing *rubbing, const Strips *strips,
                        double edge, double *free_rise, double *impedance) {
    int stride = prediction->patch_count, first = (int)(rubbing->strip - prediction->patches);
    double *block = impedance + (size_t)first * ((size_t)stride + 1);
    rubbing_impedance(rubbing, strips, edge, block, stride);
    for (int i = 0; i < strips->count; i++) {
        free_rise[first + i] = rubbing->strip[i].rise;
        for (int j = 0; j <= i; j++)
            free_rise[first + i] += block[i * stride + j] * rubbing->strip[j].drawn * edge;
    }
}

void prediction_tangent(const Prediction *prediction, double *free_rise, double *impedance) {
    const Regime *regime = &prediction->regime;
    for (int j = 0; j < prediction->lane_count; j++) {
        const Lane *lane = &prediction->lanes[j];
        double edge = prediction->slices[j].edge;
        add_tangent(prediction, &lane->rake, &regime->rake, edge, free_rise, impedance);
        if (regime->flank.count)
            add_tangent(prediction, &lane->land, &regime->flank, edge, free_rise, impedance);
    }
}

LanePair prediction_lanes_at(const Prediction *prediction, double across) {
    const Slice *slices = prediction->slices;
    int j = 0;
    while (j + 2 < prediction->lane_count && slices[j + 1].knot < across) j++;
    return (LanePair){j, (across - slices[j].knot) / (slices[j + 1].knot - slices[j].knot)};
}

double prediction_crest(const Prediction *prediction) {
    const Regime *regime = &prediction->regime;
    double mean = -INFINITY, point = -INFINITY;
    for (int i = 0; i < prediction->patch_count; i++) mean = MAX(mean, prediction->patches[i].rise);
    for (int j = 0; j < prediction->lane_count; j++)
        point = MAX(point, rubbing_peak(&prediction->lanes[j].rake, &regime->rake));
    /* Friction makes the crest, and fades toward melting. The contact is then level up to a
     * shoulder, which a parabola would overshoot. Real crests are about 1% of the way left. */
    return MAX(MIN(point - mean, 0.02 * (regime->work.melting_point - regime->ambient - mean)), 0);
}

StripLoad prediction_strip_load(const Prediction *prediction, int strip) {
    StripLoad load = {0};
    for (int j = 0; j < prediction->lane_count; j++) {
        const Rubbing *rake = &prediction->lanes[j].rake;
        double share = prediction->slices[j].edge * rake->length /
                       (prediction->chip.width * prediction->chip.contact_length);
        load.pressure += share * rubbing_pressure(rake, &prediction->regime.rake, strip);
        load.stress += share * rake->strip[strip].stress;
        load.sticking += share * rake->strip[strip].sticking;
    }
    return load;
}
