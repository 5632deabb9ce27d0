#include "mesh/messages.h"

Request wire_request(Wire *wire, Request request) {
    const guint own = g_str_hash(VERSION) + sizeof(Geometry) + sizeof(Facet) + sizeof(Error) +
                      sizeof(MesherVersions) + sizeof(ImportedGeometry);
    guint stamp = own;
    wire_value(wire, stamp);
    wire_value(wire, request);
    return stamp == own ? request : REQUEST_FOREIGN;
}

void wire_placement(Wire *wire, Placement *placement) {
    wire_value(wire, *placement);
    placement->path = wire_text(wire, placement->path);
}

static void wire_zone_contents(Wire *wire, Zone *zone) {
    zone->name = wire_text(wire, zone->name);
    zone->points = wire_array(wire, zone->points, (size_t)zone->count * sizeof *zone->points);
}

ImportedGeometry *wire_imported(Wire *wire, const ImportedGeometry *imported) {
    ImportedGeometry *own = wire_array(wire, imported, sizeof *imported);
    own->key = wire_text(wire, own->key);
    own->path = wire_text(wire, own->path);
    own->groups = wire_list(wire, own->groups, sizeof(Zone));
    for (guint i = 0; i < own->groups->len; i++)
        wire_zone_contents(wire, &g_array_index(own->groups, Zone, i));
    own->notes = wire_text(wire, own->notes);
    return own;
}

void wire_geometry(Wire *wire, Geometry *geometry) {
    wire_value(wire, *geometry);
    if (geometry->imported) geometry->imported = wire_imported(wire, geometry->imported);
    geometry->zones =
        wire_array(wire, geometry->zones, (size_t)geometry->zone_count * sizeof(Zone));
    for (int i = 0; i < geometry->zone_count; i++) wire_zone_contents(wire, &geometry->zones[i]);
}

void received_geometry_clear(Geometry *geometry) {
    imported_destroy((ImportedGeometry *)geometry->imported);
    for (int i = 0; i < geometry->zone_count; i++) {
        g_free((char *)geometry->zones[i].name);
        g_free(geometry->zones[i].points);
    }
    g_free(geometry->zones);
}

Mesh *wire_mesh(Wire *wire, const Mesh *mesh) {
    Mesh *own = wire_array(wire, mesh, sizeof *mesh);
    own->x = wire_array(wire, own->x, (size_t)own->node_count * sizeof *own->x);
    own->tets = wire_array(wire, own->tets, (size_t)own->tet_count * sizeof(Tet));
    own->facets = wire_array(wire, own->facets, (size_t)own->facet_count * sizeof(Facet));
    own->joints = wire_array(wire, own->joints, (size_t)own->joint_count * sizeof(Joint));
    return own;
}
