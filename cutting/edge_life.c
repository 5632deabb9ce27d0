#include "cutting/edge_life.h"

enum { MOST_STEPS = 20000, MOST_TRIES = 60 };

#define FIRST_SPAN 1e-3 /* s */
#define ARRIVAL 1e-5    /* how near to a stop counts as at it */

LoadsBetween wear_loads_at(const GArray *loads, double progress) {
    const WearLoads *before = &g_array_index(loads, WearLoads, 0), *last = before + loads->len - 1;
    if (progress >= last->progress) return (LoadsBetween){last, last, 0};
    while (before[1].progress <= progress) before++;
    return (LoadsBetween){before, before + 1,
                          (progress - before->progress) / (before[1].progress - before->progress)};
}

/* The share of the way to the nearest limit, which is put in `end`. */
static double way_to_limit(const LifeCourse *course, const EdgeWear *wear, LifeEnd *end) {
    double ways[] = {[END_FLANK] = edge_wear_flank(wear) / course->flank_limit,
                     [END_CRATER] = wear->crater / course->crater_limit,
                     [END_DEFORMATION] = course->deforms ? wear->creep : 0};
    *end = END_FLANK;
    for (LifeEnd kind = END_CRATER; kind <= END_DEFORMATION; kind++)
        if (ways[kind] > ways[*end]) *end = kind;
    return ways[*end];
}

static double way_to_stop(const LifeCourse *course, const EdgeWear *wear) {
    LifeEnd unused = END_NONE;
    double way = MAX(wear->time / course->time, wear->progress / course->progress);
    return fmax(way, way_to_limit(course, wear, &unused));
}

/* As a share of a life. Past a limit, it counts against what has worn so far. */
static double size_of_step(const LifeCourse *course, const EdgeWear *from, const EdgeWear *to) {
    const WearEdge *edge = course->edge;
    double land = (to->highest_land - from->highest_land) /
                  MAX(edge->flank_limit, from->highest_land / 2),
           crater = (to->crater - from->crater) / MAX(edge->crater_limit, from->crater),
           progress = (to->progress - from->progress) / MAX(1, from->progress),
           creep = course->deforms ? to->creep - from->creep : 0;
    return MAX(MAX(land, crater), MAX(progress, creep));
}

/* `pace` is the progress that the last step made in a second, which places the loads halfway. */
static void take_step(const LifeCourse *course, double span, double pace, EdgeWear *wear,
                      LayerFate *fates) {
    LoadsBetween loads = wear_loads_at(course->loads, wear->progress + pace * span / 2);
    edge_wear_advance(course->edge, course->rates, loads, span, wear, fates);
}

/* Shortens a span (s) until its step is small, and passes no stop. Leaves that step in `next`. */
static double find_span(const LifeCourse *course, const EdgeWear *wear, double span, double pace,
                        EdgeWear *next) {
    double start = way_to_stop(course, wear);
    for (int tries = 0;; tries++) {
        *next = *wear;
        take_step(course, span, pace, next, NULL);
        double size = size_of_step(course, wear, next) * course->steps,
               way = way_to_stop(course, next);
        if (tries == MOST_TRIES || (size <= 1.5 && way <= 1 + ARRIVAL)) return span;
        span *= size > 1.5 ? MAX(1 / size, 0.01) : (1 - start) / (way - start);
    }
}

static WearSample sample_of(const WearEdge *edge, const EdgeWear *wear) {
    double nose = 0, length = 0;
    for (int c = 0; c < WEAR_COLUMNS; c++) {
        if (c > 0 && edge->columns[c].across > edge->engagement.arc_width) break;
        nose += edge->columns[c].share * wear->land[c];
        length += edge->columns[c].share;
    }
    return (WearSample){wear->time,         wear->progress, edge_wear_flank(wear),
                        wear->highest_land, nose / length,  wear->crater};
}

LifeEnd edge_life_follow(const LifeCourse *course, EdgeWear *wear, GArray *samples,
                         LayerFate *fates) {
    *wear = (EdgeWear){0};
    for (int i = 0; fates && i < course->rates->count; i++)
        fates[i] = (LayerFate){{.time = INFINITY}, {.time = INFINITY}};
    if (samples) g_array_append_vals(samples, &(WearSample){0}, 1);
    double span = FIRST_SPAN, pace = 0;
    for (int step = 0; step < MOST_STEPS && way_to_stop(course, wear) < 1 - ARRIVAL; step++) {
        EdgeWear next;
        span = find_span(course, wear, span, pace, &next);
        double size = size_of_step(course, wear, &next) * course->steps,
               made = next.progress - wear->progress;
        if (fates) take_step(course, span, pace, wear, fates);
        else *wear = next;
        if (samples) g_array_append_vals(samples, (WearSample[]){sample_of(course->edge, wear)}, 1);
        pace = made / span;
        span /= MAX(size, 0.1);
    }
    LifeEnd end = END_NONE;
    double way = way_to_limit(course, wear, &end);
    return way >= 1 - ARRIVAL ? end : END_NONE;
}

WearSample wear_sample_at(const GArray *samples, double time) {
    const WearSample *a = &g_array_index(samples, WearSample, 0), *last = a + samples->len - 1;
    if (time >= last->time) return *last;
    while (a[1].time <= time) a++;
    const WearSample *b = a + 1;
    double onward = (time - a->time) / (b->time - a->time);
    return (WearSample){time,
                        a->progress + onward * (b->progress - a->progress),
                        a->flank + onward * (b->flank - a->flank),
                        a->highest_land + onward * (b->highest_land - a->highest_land),
                        a->nose_land + onward * (b->nose_land - a->nose_land),
                        a->crater + onward * (b->crater - a->crater)};
}
