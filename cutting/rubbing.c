/* With speed v, effusivity e and the flux q that the tool draws, at a distance x along the contact:
 *
 *     stress(x) = min(friction pressure(x), strength(T(x)))                              (Zorev)
 *     T(x) = arrival + 1 / (e sqrt(pi v)) integral (stress v - q)(s) / sqrt(x - s) ds    (Jaeger)
 *
 * Each strip depends only on those before it, so they are solved in turn. */
#include "cutting/rubbing.h"

#include "base/root.h"
#include "base/vector.h"
#include "cutting/sources.h"

#define RISE_TOLERANCE 1e-8 /* K */

/* Narrow at both ends, where the flux is steep, and again half way. On a slick tool sticking ends
 * there, and the temperature has a sharp peak. */
static double border(int index, int count) {
    double turn = 2 * G_PI * index / count;
    return (turn - 0.3 * sin(turn) - 0.175 * sin(2 * turn)) / (2 * G_PI);
}

void strips_create(int count, Strips *strips) {
    double *start = strips->start;
    strips->count = count;
    strips->kernel = g_new0(double, (size_t)count *(size_t)count);
    for (int i = 0; i <= count; i++) start[i] = border(i, count);
    for (int i = 0; i < count; i++)
        for (int j = 0; j <= i; j++)
            strips->kernel[i * count + j] =
                strip_influence(start[j], start[j + 1], start[i], start[i + 1]);
}

void strips_clear(Strips *strips) {
    g_clear_pointer(&strips->kernel, g_free);
}

static double cube(double x) {
    return x * x * x;
}

/* The share of a tapered contact's load that lies between two shares of its length. */
static double load_between(double taper, double from, double to) {
    return (cube(1 - taper * from) - cube(1 - taper * to)) / (1 - cube(1 - taper));
}

/* The pressure where a contact begins, over its mean. */
static double first_pressure(double taper) {
    return 3 / (3 - 3 * taper + square(taper));
}

double rubbing_pressure(const Rubbing *rubbing, const Strips *strips, int index) {
    double from = strips->start[index], to = strips->start[index + 1];
    if (rubbing->taper == 0) return rubbing->pressure;
    return rubbing->pressure * (load_between(rubbing->taper, from, to) / (to - from));
}

double rubbing_pressure_at(const Rubbing *rubbing, double share) {
    return first_pressure(rubbing->taper) * rubbing->pressure * square(1 - rubbing->taper * share);
}

/* The contact's mean rise (K) for each W/m that is released evenly on it. */
static double resistance(const Rubbing *rubbing) {
    return 4 / (3 * rubbing->effusivity * sqrt(G_PI * rubbing->speed * rubbing->length));
}

/* Sets a strip's friction for its rise. The metal sticks up to where sliding becomes easier. */
static void find_stress(const Rubbing *rubbing, const Work *work, double ambient, double from,
                        double to, Strip *strip) {
    double slope = 0,
           strength = rubbing->strength * work_softening(work, ambient + strip->rise, &slope);
    double sliding = strip->friction * rubbing->pressure;
    double taper = rubbing->taper;
    if (taper > 0) {
        double end = (1 - sqrt(strength / (first_pressure(taper) * sliding))) / taper,
               dry_end = CLAMP(1 - rubbing->wetted, from, to);
        end = CLAMP(end, from, dry_end);
        strip->sticking = (end - from) / (to - from);
        sliding *= load_between(taper, end, dry_end) / (to - from);
    } else {
        strip->sticking = strength < sliding;
        sliding *= 1 - strip->sticking;
    }
    strip->stress = strip->sticking * strength + sliding;
    strip->weakening = strip->sticking * rubbing->strength * slope;
}

/* Solves rise = before + own * net heat by Newton's method, and returns that net heat in W/m. */
static double solve_strip(const Rubbing *rubbing, const Work *work, double ambient,
                          const double ends[2], double before, double own, Strip *strip) {
    double width = rubbing->length * (ends[1] - ends[0]), low = -INFINITY, high = INFINITY, net = 0;
    for (int step = 0; step < 80; step++) {
        find_stress(rubbing, work, ambient, ends[0], ends[1], strip);
        net = width * (strip->stress * rubbing->speed - rubbing->conductance * strip->rise) -
              strip->drawn;
        double excess = strip->rise - before - own * net;
        if (fabs(excess) < RISE_TOLERANCE) break;
        *(excess < 0 ? &low : &high) = strip->rise;
        strip->rise -=
            excess / (1 + own * width * (rubbing->conductance - strip->weakening * rubbing->speed));
        if (isfinite(high - low) && (step > 8 || strip->rise <= low || strip->rise >= high))
            strip->rise = (low + high) / 2;
    }
    return net;
}

typedef struct {
    Rubbing *rubbing;
    const Strips *strips;
    const Work *work;
    double ambient;
} March;

/* Takes the thermal properties two thirds of the way from arrival to a guess at the mean rise, and
 * returns how far that guess is too high. */
static double march(void *context, double mean_rise) {
    const March *m = context;
    Rubbing *rubbing = m->rubbing;
    const Strips *strips = m->strips;
    rubbing->effusivity =
        work_effusivity(m->work, m->ambient + (rubbing->strip[0].arrival + 2 * mean_rise) / 3);
    rubbing->mean_rise = rubbing->mean_stress = 0;
    double net[MAX_STRIPS], scale = resistance(rubbing);
    for (int i = 0; i < strips->count; i++) {
        const double *kernel = strips->kernel + i * strips->count;
        Strip *strip = &rubbing->strip[i];
        double earlier = 0, share = strips->start[i + 1] - strips->start[i];
        for (int j = 0; j < i; j++) earlier += kernel[j] * net[j];
        net[i] = solve_strip(rubbing, m->work, m->ambient, strips->start + i,
                             strip->arrival + scale * earlier, scale * kernel[i], strip);
        rubbing->mean_rise += share * strip->rise;
        rubbing->mean_stress += share * strip->stress;
    }
    return mean_rise - rubbing->mean_rise;
}

void rubbing_solve(Rubbing *rubbing, const Strips *strips, const Work *work, double ambient) {
    const double widest = 1e5; /* K */
    root_find(&(Root){-widest, widest, rubbing->mean_rise, 1, 1e-5}, march,
              &(March){rubbing, strips, work, ambient});
}

/* rise(x) = top + slope (x - middle) - bend (x - middle)^2, for a share x of the length. */
typedef struct {
    double middle, top, slope, bend;
} Parabola;

/* The one that has the means of a strip and of its two neighbours. */
static Parabola parabola_around(const Rubbing *rubbing, const Strips *strips, int index) {
    const Strip *strip = rubbing->strip + index;
    const double *x = strips->start + index;
    double width = x[1] - x[0];
    double before = (strip[0].rise - strip[-1].rise) / (x[1] - x[-1]),
           after = (strip[1].rise - strip[0].rise) / (x[2] - x[0]);
    double bend = 3 * (before - after) / (x[2] - x[-1]);
    return (Parabola){.middle = (x[0] + x[1]) / 2,
                      .top = strip->rise + bend * square(width) / 12,
                      .slope = 2 * before - bend * (2 * (x[0] - x[-1]) + width) / 3,
                      .bend = bend};
}

double rubbing_peak(const Rubbing *rubbing, const Strips *strips) {
    int top = 0;
    for (int i = 1; i < strips->count; i++)
        if (rubbing->strip[i].rise > rubbing->strip[top].rise) top = i;
    if (top == 0 || top + 1 == strips->count) return rubbing->strip[top].rise;
    Parabola parabola = parabola_around(rubbing, strips, top);
    return parabola.top + square(parabola.slope) / (4 * parabola.bend);
}

double rubbing_rise_at(const Rubbing *rubbing, const Strips *strips, double share) {
    int index = 0;
    while (index + 1 < strips->count && strips->start[index + 1] < share) index++;
    if (index == 0 || index + 1 == strips->count) return rubbing->strip[index].rise;
    Parabola parabola = parabola_around(rubbing, strips, index);
    double offset = share - parabola.middle;
    return parabola.top + (parabola.slope - parabola.bend * offset) * offset;
}

void rubbing_impedance(const Rubbing *rubbing, const Strips *strips, double width,
                       double *impedance, int stride) {
    int count = strips->count;
    double scale = resistance(rubbing), relief[MAX_STRIPS];
    /* A strip that is cooled grows stronger, and its friction gives back some of the heat. */
    for (int i = 0; i < count; i++)
        relief[i] = -rubbing->strip[i].weakening * rubbing->speed * rubbing->length *
                    (strips->start[i + 1] - strips->start[i]);
    for (int i = 0; i < count; i++) {
        const double *kernel = strips->kernel + i * count;
        for (int j = 0; j <= i; j++) {
            double net = kernel[j] / width;
            for (int k = j; k < i; k++) net -= kernel[k] * relief[k] * impedance[k * stride + j];
            impedance[i * stride + j] = scale * net / (1 + scale * kernel[i] * relief[i]);
        }
    }
}
