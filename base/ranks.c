#include "base/ranks.h"

const Ranks single_rank = {.count = 1};

IndexRange ranks_range(const Ranks *ranks, int first, int end) {
    gint64 length = end - first;
    return (IndexRange){first + (int)(length * ranks->index / ranks->count),
                        first + (int)(length * (ranks->index + 1) / ranks->count)};
}

void ranks_pool(const Ranks *ranks, Wire *wire) {
    if (ranks->join) ranks->join(ranks, wire->bytes);
    wire->reading = true;
}
