#include "mesh/tuples.h"

typedef struct {
    int middle, high, value, next;
} TupleEntry;

Tuples tuples_create(int vertex_count) {
    return (Tuples){g_new0(int, vertex_count), vertex_count,
                    g_array_new(FALSE, FALSE, sizeof(TupleEntry))};
}

void tuples_clear(Tuples *tuples) {
    g_free(tuples->first);
    g_clear_pointer(&tuples->entries, g_array_unref);
}

static TupleEntry *search(const Tuples *tuples, int a, int b, int c, TupleEntry *wanted, int *low) {
    *low = MIN(a, MIN(b, c));
    *wanted = (TupleEntry){MAX(MIN(a, b), MIN(MAX(a, b), c)), MAX(a, MAX(b, c)), -1,
                           *low < tuples->count ? tuples->first[*low] : 0};
    for (int at = wanted->next; at;) {
        TupleEntry *entry = &g_array_index(tuples->entries, TupleEntry, at - 1);
        if (entry->middle == wanted->middle && entry->high == wanted->high) return entry;
        at = entry->next;
    }
    return NULL;
}

int *tuples_at(Tuples *tuples, int a, int b, int c) {
    TupleEntry wanted;
    int low = 0;
    TupleEntry *entry = search(tuples, a, b, c, &wanted, &low);
    if (entry) return &entry->value;
    if (low >= tuples->count) {
        tuples->first = g_renew(int, tuples->first, 2 * (size_t)low + 1);
        while (tuples->count <= 2 * low) tuples->first[tuples->count++] = 0;
    }
    g_array_append_val(tuples->entries, wanted);
    tuples->first[low] = (int)tuples->entries->len;
    return &g_array_index(tuples->entries, TupleEntry, tuples->entries->len - 1).value;
}

int tuples_find(const Tuples *tuples, int a, int b, int c) {
    TupleEntry wanted;
    int low = 0;
    const TupleEntry *entry = search(tuples, a, b, c, &wanted, &low);
    return entry ? entry->value : -1;
}
