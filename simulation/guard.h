/* The last check before a solve: the heat must enter, and the insert must rest, on the areas that
 * its outline and the cut imply. It catches whatever was misread in a file. */
#pragma once

#include "simulation/heat/loads.h"

/* What the guard needs of a mesh. */
typedef struct Bearing Bearing;
Bearing *bearing_create(const Mesh *mesh);
void bearing_destroy(Bearing *bearing);

/* Warns of a doubtful area, and fails, as bad input, on one that cannot be right. */
bool guard_run(const ContactSite *site, const Bearing *bearing, const LaidContacts *contacts,
               Warnings *warnings, Error *error);
