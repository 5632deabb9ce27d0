#include "postproc/draw/loops.h"

#include <math.h>
#include <stdbool.h>

GArray *loops_create(void) {
    return g_array_new(FALSE, FALSE, sizeof(Segment));
}

static int by_ends(const void *first, const void *second) {
    const Segment *a = first, *b = second;
    if (a->from != b->from) return a->from < b->from ? -1 : 1;
    if (a->to != b->to) return a->to < b->to ? -1 : 1;
    return 0;
}

/* The first unused segment from `from`, to `to` if that is not NULL; or -1. */
static int find(const GArray *segments, const bool *used, gint64 from, const gint64 *to) {
    const Segment *all = (Segment *)(void *)segments->data;
    guint low = 0;
    for (guint high = segments->len; low < high;) {
        guint middle = (low + high) / 2;
        if (all[middle].from < from) low = middle + 1;
        else high = middle;
    }
    for (; low < segments->len && all[low].from == from; low++)
        if (!used[low] && (!to || all[low].to == *to)) return (int)low;
    return -1;
}

/* Paths are most of a report, and printf would take most of its time. */
static void append_hundredths(GString *path, double number) {
    char text[24], *at = text + sizeof text;
    long rest = lround(100 * fmin(fabs(number), 1e9));
    for (int place = 0; rest || place < 3; place++, rest /= 10) {
        if (place == 2) *--at = '.';
        *--at = (char)('0' + rest % 10);
    }
    if (number < 0) *--at = '-';
    g_string_append_len(path, at, text + sizeof text - at);
}

void loops_append_point(GString *path, char command, double x, double y) {
    append_hundredths(g_string_append_c(path, command), x);
    append_hundredths(g_string_append_c(path, ' '), y);
}

/* Whether a segment starts on the line between the starts of two others, and so can be left out. */
static bool lies_between(const Segment *before, const Segment *at, const Segment *after) {
    double x = at->x - before->x, y = at->y - before->y;
    double aside = x * (after->y - before->y) - y * (after->x - before->x);
    double onward = x * (after->x - at->x) + y * (after->y - at->y);
    return fabs(aside) < 0.02 && onward >= 0;
}

char *loops_path(GArray *segments) {
    g_array_sort(segments, by_ends);
    const Segment *all = (Segment *)(void *)segments->data;
    g_autofree bool *used = g_new0(bool, segments->len + 1);
    for (guint i = 0; i < segments->len; i++) {
        int reverse = used[i] ? -1 : find(segments, used, all[i].to, &all[i].from);
        if (reverse >= 0) used[i] = used[reverse] = true;
    }
    GString *path = g_string_new(NULL);
    for (int start = 0; start < (int)segments->len; start++) {
        if (used[start]) continue;
        const Segment *drawn = NULL;
        for (int at = start, next = 0; at >= 0; at = next) {
            used[at] = true;
            next = find(segments, used, all[at].to, NULL);
            if (drawn && next >= 0 && lies_between(drawn, &all[at], &all[next])) continue;
            loops_append_point(path, drawn ? ' ' : 'M', all[at].x, all[at].y);
            drawn = &all[at];
        }
        g_string_append_c(path, 'Z');
    }
    return g_string_free(path, FALSE);
}
