/* From the pieces of a file to all that a case needs to know of it. */
#pragma once

#include "mesh/import/piece.h"

/* Fills the roles, the frame, the dimensions and the notes of `imported`. Fails as bad input. */
bool survey_pieces(const GArray *pieces, const Placement *placement, ImportedGeometry *imported,
                   Error *error);
