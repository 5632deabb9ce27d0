#include "study/fit/tested_cut.h"

#define ANY_TIME 1e30  /* s */
#define CURVE_SPAN 1.5 /* the least ratio of a curve's last time to its first */
/* An estimate: times the last reading's time, the least in which a crater is taken to end a life.
 */
#define CRATER_OUTLASTS 1.25

double tested_cut_longest(const TestedCut *cut, WearReadingKind kind) {
    double longest = 0;
    for (guint i = 0; i < cut->readings->len; i++) {
        const WearReading *reading = tested_cut_reading(cut, i);
        if (reading->kind == kind) longest = fmax(longest, reading->time);
    }
    return longest;
}

double tested_cut_length(const TestedCut *cut) {
    double length = 0;
    for (guint i = 0; i < cut->readings->len; i++)
        length = fmax(length, tested_cut_reading(cut, i)->time);
    return length;
}

bool tested_cut_has_curve(const TestedCut *cut) {
    double last = tested_cut_longest(cut, READING_FLANK);
    for (guint i = 0; i < cut->readings->len; i++) {
        const WearReading *reading = tested_cut_reading(cut, i);
        if (reading->kind == READING_FLANK && CURVE_SPAN * reading->time <= last) return true;
    }
    return false;
}

/* With no limit but a time (s). */
static LifeCourse course_until(const TestedCut *cut, const WearRates *rates, double time) {
    LifeCourse course = life_model_course(cut->life->model, rates, cut->life->loads);
    course.flank_limit = course.crater_limit = INFINITY;
    course.deforms = false;
    course.time = time;
    return course;
}

static double time_of(const LifeCourse *course) {
    EdgeWear end;
    edge_life_follow(course, &end, NULL, NULL);
    return end.time;
}

/* A crater is judged by the time to its depth, which does not leap as a layer wears through. */
static double time_to_reach(const TestedCut *cut, const WearRates *rates,
                            const WearReading *reading) {
    const WearEdge *edge = &cut->life->model->edge;
    LifeCourse course = course_until(cut, rates, ANY_TIME);
    if (reading->kind == READING_LIFE) {
        course.flank_limit = edge->flank_limit;
        course.crater_limit = edge->crater_limit;
    } else if (reading->kind == READING_FLANK) {
        course.flank_limit = reading->wear;
    } else {
        course.crater_limit = reading->wear;
    }
    return time_of(&course);
}

void tested_cut_misses(const TestedCut *cut, const WearRates *rates, double *misses) {
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(WearSample));
    LifeCourse course = course_until(cut, rates, tested_cut_longest(cut, READING_FLANK));
    EdgeWear end;
    if (course.time > 0) edge_life_follow(&course, &end, samples, NULL);
    double life = NAN;
    for (guint i = 0; i < cut->readings->len; i++) {
        const WearReading *reading = tested_cut_reading(cut, i);
        if (reading->kind == READING_LIFE && isnan(life)) life = time_to_reach(cut, rates, reading);
        if (reading->kind == READING_LIFE) misses[i] = log(life / reading->time);
        else if (reading->kind == READING_CRATER)
            misses[i] = log(time_to_reach(cut, rates, reading) / reading->time);
        else misses[i] = log(reading->wear / wear_sample_at(samples, reading->time).flank);
    }
}

/* A small miss in a crater's time can be a large one in its depth, which is what a user compares. A
 * flank that runs away is near its reading if it is so in time.
 */
double tested_cut_worst_miss(const TestedCut *cut, const WearRates *rates) {
    g_autofree double *misses = g_new(double, cut->readings->len);
    tested_cut_misses(cut, rates, misses);
    double worst = 0, last_crater = tested_cut_longest(cut, READING_CRATER);
    for (guint i = 0; i < cut->readings->len; i++) {
        const WearReading *reading = tested_cut_reading(cut, i);
        double miss = fabs(misses[i]);
        if (reading->kind == READING_FLANK && miss > worst)
            miss = fmin(miss, fabs(log(time_to_reach(cut, rates, reading) / reading->time)));
        worst = fmax(worst, miss);
        if (reading->kind != READING_CRATER || reading->time < last_crater) continue;
        LifeCourse course = course_until(cut, rates, reading->time);
        EdgeWear end;
        edge_life_follow(&course, &end, NULL, NULL);
        worst = fmax(worst, fabs(log(end.crater / reading->wear)));
    }
    return exp(worst);
}

double tested_cut_time_to(const TestedCut *cut, const WearRates *rates, LifeEnd end) {
    const WearEdge *edge = &cut->life->model->edge;
    /* An end that is far later than this is no doubt. */
    LifeCourse course = course_until(cut, rates, 100 * tested_cut_length(cut));
    if (end == END_FLANK) course.flank_limit = edge->flank_limit;
    if (end == END_CRATER) course.crater_limit = edge->crater_limit;
    course.deforms = end == END_DEFORMATION;
    return time_of(&course);
}

/* A measured life may have ended by its crater, and a deep crater tells its own end. */
double tested_cut_crater_excess(const TestedCut *cut, const WearRates *rates) {
    double limit = cut->life->model->edge.crater_limit, seen = 0;
    for (guint i = 0; i < cut->readings->len; i++) {
        const WearReading *reading = tested_cut_reading(cut, i);
        if (reading->kind == READING_CRATER && reading->wear > limit / 2) return 0;
        if (reading->kind != READING_LIFE) seen = fmax(seen, reading->time);
    }
    if (seen == 0) return 0;
    LifeCourse course = course_until(cut, rates, CRATER_OUTLASTS * seen);
    course.crater_limit = limit;
    return fmax(log(course.time / time_of(&course)), 0);
}

double tested_cut_creep(const TestedCut *cut, const WearRates *rates) {
    WearRates usual = *rates;
    usual.creep = 1;
    LifeCourse course = course_until(cut, &usual, tested_cut_length(cut));
    EdgeWear end;
    edge_life_follow(&course, &end, NULL, NULL);
    return end.creep;
}
