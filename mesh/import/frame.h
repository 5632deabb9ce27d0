/* Finds the case's frame in a file: the working corner, the main edge and the rake face. */
#pragma once

#include "mesh/import/piece.h"

/* Fills the frame, the outline and the dimensions of `imported`, and adds a line to `notes` for
 * whatever was not as the case or the file's own axes have it. `holder` may be empty, and `others`
 * includes it. Fails as bad input. */
bool frame_find(const Piece *insert, const Piece *holder, const Piece *others,
                const Placement *placement, ImportedGeometry *imported, GString *notes,
                Error *error);
