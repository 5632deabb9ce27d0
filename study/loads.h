/* Where the cutting model meets the solver: the contacts on the mesh, and their heat. */
#pragma once

#include "solver/contacts.h"
#include "study/analysis.h"

/* How many patches make up the rake contact. The flank's, if there is one, follows them. */
int loads_strips(const Case *spec);

/* `edge_nodes` is from `loads_edge_nodes`. Fails as bad input if a contact misses the mesh. */
bool loads_create(const Case *spec, const Analysis *analysis, const Mesh *mesh,
                  const GArray *edge_nodes, Contacts *contacts, Error *error);

/* The nodes at which the rake face meets a flank. */
GArray *loads_edge_nodes(const Mesh *mesh);
