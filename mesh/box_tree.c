#include "mesh/box_tree.h"

#include <math.h>
#include <stdlib.h>

enum { LEAF = 8 };

typedef struct {
    Box box;
    double key;
    int index;
} Item;

/* Node 1 holds every item, and nodes 2n and 2n + 1 hold the halves of node n. */
struct BoxTree {
    int count;
    Item *items;
    Box *nodes;
    GArray *found;
};

Box box_empty(void) {
    return (Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

void box_include(Box *box, const double point[3], double margin) {
    for (int axis = 0; axis < 3; axis++) {
        box->low[axis] = MIN(box->low[axis], point[axis] - margin);
        box->high[axis] = MAX(box->high[axis], point[axis] + margin);
    }
}

bool boxes_overlap(const Box *a, const Box *b) {
    for (int axis = 0; axis < 3; axis++)
        if (a->low[axis] > b->high[axis] || b->low[axis] > a->high[axis]) return false;
    return true;
}

static int by_key(const void *first, const void *second) {
    const Item *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->index - b->index;
}

static void divide(BoxTree *tree, size_t node, Item *items, int count) {
    Box box = box_empty();
    for (int i = 0; i < count; i++) {
        box_include(&box, items[i].box.low, 0);
        box_include(&box, items[i].box.high, 0);
    }
    tree->nodes[node] = box;
    if (count <= LEAF) return;
    int longest = 0;
    for (int axis = 1; axis < 3; axis++)
        if (box.high[axis] - box.low[axis] > box.high[longest] - box.low[longest]) longest = axis;
    for (int i = 0; i < count; i++)
        items[i].key = items[i].box.low[longest] + items[i].box.high[longest];
    qsort(items, (size_t)count, sizeof *items, by_key);
    divide(tree, 2 * node, items, count / 2);
    divide(tree, 2 * node + 1, items + count / 2, count - count / 2);
}

BoxTree *box_tree_create(GArray *boxes) {
    int count = (int)boxes->len;
    BoxTree *tree = g_new(BoxTree, 1);
    *tree = (BoxTree){count, g_new0(Item, count + 1), g_new(Box, 4 * (count / LEAF) + 4),
                      g_array_new(FALSE, FALSE, sizeof(int))};
    for (int i = 0; i < count; i++) tree->items[i] = (Item){g_array_index(boxes, Box, i), 0, i};
    g_array_unref(boxes);
    divide(tree, 1, tree->items, count);
    return tree;
}

void box_tree_destroy(BoxTree *tree) {
    g_free(tree->items);
    g_free(tree->nodes);
    g_array_unref(tree->found);
    g_free(tree);
}

static void search(BoxTree *tree, size_t node, const Item *items, int count, const Box *box) {
    if (!boxes_overlap(&tree->nodes[node], box)) return;
    if (count > LEAF) {
        search(tree, 2 * node, items, count / 2, box);
        search(tree, 2 * node + 1, items + count / 2, count - count / 2, box);
        return;
    }
    for (int i = 0; i < count; i++)
        if (boxes_overlap(&items[i].box, box)) g_array_append_vals(tree->found, &items[i].index, 1);
}

const GArray *box_tree_find(BoxTree *tree, const Box *box) {
    g_array_set_size(tree->found, 0);
    search(tree, 1, tree->items, tree->count, box);
    return tree->found;
}
