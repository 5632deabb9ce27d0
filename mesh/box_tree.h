/* Finds which of many boxes overlap a given one. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    double low[3], high[3];
} Box;

Box box_empty(void);

/* Widens a box to hold a point with a margin all round. */
void box_include(Box *box, const double point[3], double margin);

bool boxes_overlap(const Box *a, const Box *b);

typedef struct BoxTree BoxTree;

/* Takes an array of Box. */
BoxTree *box_tree_create(GArray *boxes);
void box_tree_destroy(BoxTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BoxTree, box_tree_destroy)

/* The places in that array, as ints. The list is the tree's, and holds until the next call. */
const GArray *box_tree_find(BoxTree *tree, const Box *box);
