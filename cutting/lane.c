/* For a shear angle phi, Oxley's shear zone gives the strength k on the shear plane, of length L.
 * Merchant's relation gives the resultant's angle to that plane, theta = M - phi, and so the
 * friction angle f = theta - phi + rake and the resultant R = k L / cos theta. phi is the root of
 *
 *     integral of the friction stress over the contact = R sin f
 *
 * docs/chip.md has the rest, and the basis of each constant. */
#include "cutting/lane.h"

#include "base/root.h"
#include "base/vector.h"

/* Oxley, The Mechanics of Machining (1989), as commonly quoted. */
#define RATE_CONSTANT 5.9 /* the shear plane's length over the zone's thickness */
#define PLANE_SHARE 0.9   /* of the zone's rise, reached at its middle plane */
/* Estimates. */
#define MOST_PLANE_STRAIN 1.0
#define CONTACT_STRAIN 3.0
#define CONTACT_LAYER 0.1 /* the sheared layer at the rake face, over the chip's thickness */
#define EDGE_CUTTING 2.0  /* the hone's forces, over shear strength times radius */
#define EDGE_THRUST 3.0
#define LAND_FRICTION 0.5 /* on any tool, since wear has taken its surface away */
#define LEAST_SHEAR_ANGLE (3 * DEGREE)
#define LEAST_WEDGE (45 * DEGREE) /* of Merchant's angle plus the rake angle */

typedef struct {
    Lane *lane;
    const Regime *regime;
    const Factors *factors;
    double rake;          /* rad */
    double cold_strength; /* Pa, on the shear plane */
    double strain;        /* in shear, through the whole zone */
    double tan_shear;
} ShearTrial;

double lane_rake_angle(const Lane *lane, const Factors *factors) {
    return MAX(lane->path.rake_angle, LEAST_WEDGE - factors->merchant);
}

/* Oxley's fit to Boothroyd's measurements, against the thermal number. */
static double work_share(double number) {
    double share = number <= 10 ? 0.5 - 0.35 * log10(number) : 0.3 - 0.15 * log10(number);
    return CLAMP(share, 0, 0.9);
}

/* How far a rise of the shear zone exceeds the one that its own work then gives. */
static double excess_rise(void *context, double rise) {
    const ShearTrial *trial = context;
    const Work *work = &trial->regime->work;
    Lane *lane = trial->lane;
    double plane = trial->regime->ambient + PLANE_SHARE * rise, unused = 0;
    double capacity = curve_at(work->capacity, plane, NULL);
    lane->shear_rise = rise;
    lane->shear_strength = trial->cold_strength * work_softening(work, plane, &unused);
    lane->work_share = work_share(capacity * trial->regime->speed * lane->thickness *
                                  trial->tan_shear / curve_at(work->conductivity, plane, NULL));
    return rise - (1 - lane->work_share) * lane->shear_strength * trial->strain / capacity;
}

/* The friction that the contact gives, less what the resultant asks for, over the pressure. */
static double spare_friction(void *context, double phi) {
    ShearTrial *trial = context;
    Lane *lane = trial->lane;
    const Regime *regime = trial->regime;
    const Factors *factors = trial->factors;
    const Work *work = &regime->work;
    double sine = sin(phi), leaning = cos(phi - trial->rake), plane = lane->thickness / sine;
    double shear_speed = regime->speed * cos(trial->rake) / leaning;
    trial->strain = shear_speed / (regime->speed * sine);
    trial->tan_shear = tan(phi);
    trial->cold_strength =
        factors->strength *
        work_cold_strength(work, MIN(trial->strain / (2 * sqrt(3)), MOST_PLANE_STRAIN),
                           RATE_CONSTANT * shear_speed / (sqrt(3) * plane));
    root_find(&(Root){0, (work->melting_point - regime->ambient) / PLANE_SHARE, lane->shear_rise,
                      1.3, 1e-6},
              excess_rise, trial);

    double theta = factors->merchant - phi, friction_angle = theta - phi + trial->rake;
    double resultant = lane->shear_strength * plane / cos(theta);
    lane->shear_angle = phi;
    lane->compression = leaning / sine;
    lane->chip_cutting = resultant * cos(theta - phi);
    lane->chip_thrust = resultant * sin(theta - phi);

    Rubbing *rake = &lane->rake;
    rake->speed = regime->speed / lane->compression;
    lane->free_length = factors->contact * (1 - regime->coolant.shortening) * 2 * plane *
                        sin(theta) / cos(friction_angle);
    rake->length = MIN(lane->free_length, factors->contact * lane->path.longest);
    rake->pressure = resultant * cos(friction_angle) / rake->length;
    rake->taper = rake->length / lane->free_length;
    rake->wetted = coolant_wetted_share(regime->coolant, rake->speed, rake->length);
    rake->strength = factors->strength * factors->thrust *
                     work_cold_strength(work, CONTACT_STRAIN,
                                        rake->speed / (sqrt(3) * CONTACT_LAYER * lane->compression *
                                                       lane->thickness));
    for (int i = 0; i < regime->rake.count; i++) rake->strip[i].arrival = lane->shear_rise;
    rubbing_solve(rake, &regime->rake, work, regime->ambient);
    return rake->mean_stress / rake->pressure - tan(friction_angle);
}

/* The shear zone heats the new surface as a band of length a / tan phi that ends at the edge. This
 * is the integral of its rise beyond the edge, both in units of the band's. */
static double trail(double distance) {
    return 2 * ((1 + distance) * sqrt(1 + distance) - distance * sqrt(distance)) / 3;
}

/* The land presses with the work's hot shear strength, and rubs until the surface softens. */
static void solve_land(Lane *lane, const Regime *regime, const Factors *factors) {
    Rubbing *land = &lane->land;
    const double *start = regime->flank.start;
    double bands = lane->wear * tan(lane->shear_angle) / lane->thickness;
    land->speed = regime->speed;
    land->length = lane->wear;
    land->pressure = lane->shear_strength;
    land->strength = lane->rake.strength / factors->thrust;
    for (int i = 0; i < regime->flank.count; i++) {
        double from = bands * start[i], to = bands * start[i + 1];
        land->strip[i].arrival = lane->shear_rise * (trail(to) - trail(from)) / (to - from);
        land->strip[i].friction = LAND_FRICTION;
    }
    rubbing_solve(land, &regime->flank, &regime->work, regime->ambient);
    lane->land_cutting = land->mean_stress * lane->wear;
    lane->land_thrust = factors->thrust * land->pressure * lane->wear;
}

void lane_solve(Lane *lane, const Regime *regime, const Factors *factors) {
    ShearTrial trial = {lane, regime, factors, .rake = lane_rake_angle(lane, factors)};
    double wedge = factors->merchant + trial.rake, most_friction = 0;
    double on_metal =
        1 - regime->coolant.shortening; /* the rest of the load lies on a jet's fluid */
    for (Strip *strip = lane->rake.strip; strip < lane->rake.strip + regime->rake.count; strip++) {
        strip->friction = on_metal * factors->thrust * regime->work.friction * strip->surface;
        most_friction = MAX(most_friction, strip->friction);
    }
    /* The friction angle lies between 0 and that of pure sliding, and theta below a right angle. */
    double least = MAX(LEAST_SHEAR_ANGLE, factors->merchant - 89 * DEGREE);
    Root root = {.low = MAX(least, (wedge - atan(most_friction)) / 2 - 1e-3),
                 .high = wedge / 2,
                 .x = lane->shear_angle > 0 ? lane->shear_angle : wedge / 2 - 10 * DEGREE,
                 .slope = lane->steepness > 0 ? lane->steepness : 3,
                 .tolerance = 1e-8};
    root_find(&root, spare_friction, &trial);
    lane->steepness = root.slope;
    lane->stalled = root.x < least + 1e-6;
    lane->edge_cutting = EDGE_CUTTING * lane->shear_strength * lane->edge_radius;
    lane->edge_thrust = factors->thrust * EDGE_THRUST * lane->shear_strength * lane->edge_radius;
    if (regime->flank.count) solve_land(lane, regime, factors);
}
