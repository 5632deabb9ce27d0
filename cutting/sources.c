/* Reznikov's fast-moving sources, as Petryaeva (2016) applies them. If the tool took no heat, the
 * two contacts would rise by
 *
 *     rake  = (1 + c) shear_rise + 0.77 * 1.5 Z1 Wr
 *     flank = (1 + c) shear_rise (sqrt(1 + zeta) - sqrt zeta) + 0.55 * 2 sqrt(3 / pi) Z2 Wf
 *
 * and each watt that it takes lowers that by Jaeger's
 *
 *     Z = 4 sqrt(omega l / (pi v)) / (3 lambda b l)
 *
 * docs/laws.md has the symbols. */
#include "cutting/sources.h"

#include "base/vector.h"
#include "cutting/chip.h"

/* Reznikov's, as she gives them. */
#define SHEAR_LOSS 1.5          /* sets the work's share of the shear plane's heat */
#define RAKE_SHAPE (0.77 * 1.5) /* uneven friction's mean rise, over even's */
#define FLANK_SHAPE (0.55 * 2 * sqrt(3 / G_PI)) /* likewise */
#define FRICTION_DECAY 6.0                      /* beyond the middle of the rake contact */
#define REVOLUTION_FACTOR 1.33e-6               /* in f0, for m/min and mm */
#define MOST_PREHEATING 0.23                    /* of the shear plane's rise */
#define PREHEATING_PEAK 0.15                    /* the f0 at which it is reached */
#define PREHEATING_BELOW 40.0                   /* how fast it falls on either side */
#define PREHEATING_ABOVE 3.5

static bool find_diffusivity(const Cut *cut, double *diffusivity, Warnings *warnings,
                             Error *error) {
    const LawProperties *properties = &cut->properties;
    *diffusivity = properties->diffusivity;
    if (!isnan(*diffusivity)) return true;
    if (!workpiece_has(cut, properties->density, "density", error) ||
        !workpiece_has(cut, properties->specific_heat, "specific_heat", error))
        return false;
    material_warn_of_estimates(
        &cut->workpiece,
        (const char *[]){"conductivity", "density", "specific_heat", "tensile_strength", NULL},
        warnings);
    *diffusivity = properties->conductivity / (properties->density * properties->specific_heat);
    return true;
}

/* The share by which heat left from earlier revolutions raises the shear-plane temperature. */
static double preheating(double f0) {
    return MOST_PREHEATING * exp(-(f0 <= PREHEATING_PEAK ? PREHEATING_BELOW : PREHEATING_ABOVE) *
                                 square(PREHEATING_PEAK - f0));
}

static bool find_powers(const Cut *cut, const Chip *chip, const Forces *forces, Sources *s,
                        Error *error) {
    s->rake_friction =
        (forces->chip_cutting * sin(cut->rake_angle) + forces->chip_thrust * cos(cut->rake_angle)) *
        cut->speed / chip->compression;
    s->shear = forces->chip_cutting * cut->speed - s->rake_friction;
    s->flank_friction = forces->flank * cut->speed;
    if (s->rake_friction > 0 && s->shear > 0) return true;
    bool rake = !(s->rake_friction > 0);
    return error_key(error, isnan(cut->thrust_force) ? "cut" : "cut.thrust_force",
                     "the %s power of this cut is not positive (%.3g W): a thrust force of %.4g N "
                     "is too %s beside a cutting force of %.4g N",
                     rake ? "rake friction" : "shear", rake ? s->rake_friction : s->shear,
                     forces->thrust, rake ? "small" : "large", forces->cutting);
}

bool sources_terms(const Cut *cut, const Chip *chip, const Forces *forces, Sources *sources,
                   SourceTerms *terms, Warnings *warnings, Error *error) {
    double lambda = cut->properties.conductivity, omega = 0;
    *sources = (Sources){0};
    if (!workpiece_has(cut, lambda, "conductivity", error) ||
        !find_diffusivity(cut, &omega, warnings, error) ||
        !find_powers(cut, chip, forces, sources, error))
        return false;

    double a = chip->thickness, b = chip->width, l = chip->contact_length, k = chip->compression;
    double v = cut->speed, h = cut->flank_wear, gamma = cut->rake_angle;
    double shear_angle = asin(fmin(cos(gamma) / sqrt(k * k - 2 * k * sin(gamma) + 1), 1));
    double into_chip = 1 / (1 + SHEAR_LOSS * k / sqrt(v * a / (omega * sin(shear_angle))));
    double shear_flux = sources->shear * sin(shear_angle) / (a * b);
    double band = 4 / (3 * sqrt(G_PI)) / (lambda * b), zeta = h * tan(shear_angle) / (2 * a);

    sources->shear_to_chip = into_chip * sources->shear;
    sources->impedance[RAKE] = band * sqrt(omega * k / (v * l));
    sources->impedance[FLANK] = h > 0 ? band * sqrt(omega / (v * h)) : 0;
    *terms = (SourceTerms){
        .shear_rise = omega * k * into_chip * shear_flux / (lambda * v),
        .revolution =
            REVOLUTION_FACTOR * v * MINUTE * square(a / MM) / (omega * cut->diameter / MM),
        .carried = sqrt(1 + zeta) - sqrt(zeta),
        .friction_rise = {RAKE_SHAPE * sources->impedance[RAKE] * sources->rake_friction,
                          FLANK_SHAPE * sources->impedance[FLANK] * sources->flank_friction}};
    return true;
}

void sources_add_up(const SourceTerms *terms, double preheated, Sources *sources) {
    sources->shear_rise = (1 + preheated) * terms->shear_rise;
    sources->free_rise[RAKE] = sources->shear_rise + terms->friction_rise[RAKE];
    sources->free_rise[FLANK] = sources->shear_rise * terms->carried + terms->friction_rise[FLANK];
}

bool sources_find(const Cut *cut, const Chip *chip, const Forces *forces, Sources *sources,
                  Warnings *warnings, Error *error) {
    SourceTerms terms;
    if (!sources_terms(cut, chip, forces, sources, &terms, warnings, error)) return false;
    sources_add_up(&terms, preheating(terms.revolution), sources);
    return true;
}

double strip_start(int index, int count) {
    return (1 - cos(G_PI * index / count)) / 2;
}

static double ramp(double x) {
    return x > 0 ? x * sqrt(x) : 0;
}

double strip_influence(double a, double b, double c, double d) {
    return (ramp(d - a) - ramp(d - b) - ramp(c - a) + ramp(c - b)) / ((b - a) * (d - c));
}

/* The friction heat released before `x`: even up to the middle, and decaying after it. */
static double friction_before(double x) {
    return x <= 0.5 ? x : 0.5 + (1 - exp(-FRICTION_DECAY * (x - 0.5))) / FRICTION_DECAY;
}

void sources_along_chip(const Sources *sources, int count, double *free_rise, double *impedance,
                        int stride) {
    enum { SLICES = 200 };
    double friction[SLICES];
    for (int j = 0; j < SLICES; j++)
        friction[j] = sources->rake_friction *
                      (friction_before((j + 1.0) / SLICES) - friction_before((double)j / SLICES)) /
                      friction_before(1);
    for (int i = 0; i < count; i++) {
        double from = strip_start(i, count), to = strip_start(i + 1, count);
        free_rise[i] = sources->shear_rise;
        for (int j = 0; j < SLICES; j++)
            free_rise[i] += sources->impedance[RAKE] * friction[j] *
                            strip_influence((double)j / SLICES, (j + 1.0) / SLICES, from, to);
        for (int j = 0; j <= i; j++)
            impedance[i * stride + j] =
                sources->impedance[RAKE] *
                strip_influence(strip_start(j, count), strip_start(j + 1, count), from, to);
    }
}
