/* A case's materials, cooling and joints, as the solver takes them. */
#pragma once

#include "simulation/heat/cut_model.h"
#include "solver/physics.h"

/* The solver takes the film back from under a contact, and cannot do that for one far stronger than
 * the chip's own. No coolant comes near this one (an estimate), in W/(m2 K). */
#define MOST_FILM_AT_CONTACT 1e6

/* Limits the films of the rake face or the flank to that, with a warning, if its contact meets a
 * stronger one. */
void boundary_limit_films(Case *spec, const CutModel *cut_model, Warnings *warnings);

Physics *boundary_physics(const Case *spec, const Coated *coated);

/* Text that is equal for two cases on one mesh when one factorisation serves both; and text that is
 * equal when their matrices have one pattern. The caller frees each. */
char *boundary_key(const Case *spec);
char *boundary_pattern_key(const Case *spec);
