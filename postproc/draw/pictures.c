#include "postproc/draw/pictures.h"

LimitsMap *limits_map_create(int side, int limit_count) {
    LimitsMap *map = g_rc_box_new0(LimitsMap);
    map->side = side;
    map->limit_count = limit_count;
    map->limits = g_new0(MappedLimit, limit_count);
    int points = side * side;
    for (int i = 0; i < limit_count; i++) map->limits[i].excess = g_new0(double, points);
    return map;
}

LimitsMap *limits_map_ref(LimitsMap *map) {
    return g_rc_box_acquire(map);
}

static void limits_map_clear(void *item) {
    LimitsMap *map = item;
    for (int i = 0; i < 2; i++) g_free(map->axes[i].key);
    for (int i = 0; i < map->limit_count; i++) {
        g_free(map->limits[i].name);
        g_free(map->limits[i].excess);
    }
    g_free(map->limits);
}

void limits_map_unref(LimitsMap *map) {
    if (map) g_rc_box_release_full(map, limits_map_clear);
}

Pictures *pictures_create(void) {
    Pictures *pictures = g_new(Pictures, 1);
    *pictures = (Pictures){.time = NAN, .peak = NAN, .seat_loss = NAN, .clamp_loss = NAN};
    return pictures;
}

void pictures_destroy(Pictures *pictures) {
    if (!pictures) return;
    for (int kind = 0; kind < MAP_KINDS; kind++) map_destroy(pictures->maps[kind]);
    slice_profiles_destroy(pictures->profiles);
    layer_stack_destroy(pictures->stack);
    edge_section_destroy(pictures->edge);
    scene_destroy(pictures->tool);
    scene_destroy(pictures->corner);
    limits_map_unref(pictures->limits);
    g_free(pictures);
}
