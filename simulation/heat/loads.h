/* Where the cutting model meets the solver: the contacts on the mesh, and their heat. */
#pragma once

#include "simulation/heat/cut_model.h"
#include "solver/contacts.h"

/* What is known of a mesh's cutting edge. Speed and feed do not move the flank contact, so the last
 * one is kept. */
typedef struct Edge Edge;
Edge *edge_create(const Mesh *mesh);
void edge_destroy(Edge *edge);

/* A run on the mesh that is to take its loads. */
typedef struct {
    const Case *spec;
    CutModel *cut_model;
    const Mesh *mesh;
    Edge *edge;
} ContactSite;

/* Makes contacts with a patch for each strip of the rake contact, then one for the flank's if there
 * is wear. Their heat is left to the caller. Fails as bad input if a contact misses the mesh. */
bool loads_lay_strips(const ContactSite *site, bool coupled, Contacts *contacts, Error *error);

/* The flank under the engaged edge, as a wear land of this height (m) covers it. */
Patch loads_flank_band(const ContactSite *site, double wear);

/* Lays one contact of a predicted chip, RAKE or FLANK, or lays it anew. Fails likewise. */
bool loads_lay_lanes(const ContactSite *site, int contact, Contacts *contacts, Error *error);
