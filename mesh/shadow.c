#include "mesh/shadow.h"

#include <string.h>

static void sides_of(const Flat *flat, double sides[3][3]) {
    for (int i = 0; i < 2; i++) subtract3(flat->corner[i + 1], flat->corner[0], sides[i]);
}

Flat flat_of(const Mesh *mesh, int facet) {
    Flat flat = {.facet = facet};
    double sides[3][3];
    mesh_gather(mesh, mesh->facets[facet].node, 3, flat.corner);
    sides_of(&flat, sides);
    cross3(sides[0], sides[1], flat.normal);
    flat.area = normalize3(flat.normal) / 2;
    return flat;
}

Box flat_box(const Flat *flat, double margin) {
    Box box = box_empty();
    for (int i = 0; i < 3; i++) box_include(&box, flat->corner[i], margin);
    return box;
}

double flat_shadow(const Flat *flat, const double point[3], const double direction[3],
                   double at[2]) {
    double basis[3][3], dual[3][3], offset[3];
    sides_of(flat, basis);
    memcpy(basis[2], direction, sizeof basis[2]);
    dual_basis3(basis, dual);
    subtract3(point, flat->corner[0], offset);
    for (int i = 0; i < 2; i++) at[i] = dot3(offset, dual[i]);
    return dot3(offset, dual[2]);
}
