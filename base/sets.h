/* Disjoint sets of the numbers from 0, as an array of parents. */
#pragma once

#include <glib.h>

/* Each number by itself. The caller frees the array. */
static inline int *sets_create(int count) {
    int *parent = g_new0(int, count + 1);
    for (int i = 0; i <= count; i++) parent[i] = i;
    return parent;
}

/* The one member that stands for a set. */
static inline int sets_root(int *parent, int member) {
    while (parent[member] != member) member = parent[member] = parent[parent[member]];
    return member;
}

static inline void sets_unite(int *parent, int a, int b) {
    int first = sets_root(parent, a), second = sets_root(parent, b);
    parent[first] = second;
}
