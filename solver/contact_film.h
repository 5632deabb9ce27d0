/* Where a tool that is not yet steady takes its extra heat from coupled contacts of fixed patches.
 *
 * The steady state has an even flux on each patch. A colder tool draws more, and if that were even
 * too, the patch's hottest point would pass its steady temperature. So the extra flux is local:
 *
 *     q(x) = steady flux + h (steady rise(x) - rise(x)),      h = 1 / (Z_ii area_i)
 *
 * Each patch still takes the power that its impedance gives, and a tool that starts cold stays
 * below its steady field everywhere. */
#pragma once

#include "solver/contacts.h"

/* Whether these contacts need it. A predicted chip's patches are small, and follow the tool
 * already. */
bool contact_film_applies(const Contacts *contacts);

/* Adds to `outflow` (W) the part that sums to nothing on each patch, for a rise less `steady`; that
 * may be NULL for a change of the rise. */
void contact_film_add_outflow(const Contacts *contacts, const Coated *coated, const double *rise,
                              const double *steady, double *outflow);

/* Adds the film h to an assembled matrix of these rows. Collective. */
PetscErrorCode contact_film_add_to_matrix(const Contacts *contacts, const Rows *rows,
                                          const Coated *coated, Mat matrix);
