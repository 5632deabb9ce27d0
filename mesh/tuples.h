/* A map from unordered pairs or triples of vertices to whole numbers. */
#pragma once

#include <glib.h>

typedef struct {
    int *first; /* for each lowest vertex, its newest entry + 1 */
    int count;  /* of those; it grows as needed */
    GArray *entries;
} Tuples;

Tuples tuples_create(int vertex_count);
void tuples_clear(Tuples *tuples);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tuples, tuples_clear)

/* The place of a tuple's number, which starts as -1. It is valid until the next call. For a pair,
 * `c` is G_MAXINT. */
int *tuples_at(Tuples *tuples, int a, int b, int c);

/* The number, or -1. */
int tuples_find(const Tuples *tuples, int a, int b, int c);
