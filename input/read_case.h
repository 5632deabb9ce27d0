/* From a document to a typed case. */
#pragma once

#include "input/case.h"

/* Takes the document and the perturbation, even on failure. Failures are bad input, with file and
 * line. */
Case *case_create(Value *document, Perturbation perturbation, Imports *imports, Warnings *warnings,
                  Error *error);

/* How the cut changes along a contour. */
typedef struct {
    double speed_factor;
    double axial_share; /* of the feed along the contour, which the case's feed is */
    double diameter;    /* m */
    double turn;        /* rad, taken from the approach angle */
} CutChange;

/* The same case as one cut, without its contour. It keeps `spec` alive, and has its document as it
 * is. Fails likewise if the change leaves its key's range. */
Case *case_with_change(Case *spec, CutChange change, Error *error);

/* The tool of `spec` in the cut of `other` and with its friction. It keeps
 * `spec` alive, and borrows `other`. */
Case *case_rubbing_like(Case *spec, const Case *other);

/* The same tool and cut alone, in the steady state, with a predicted chip that has these factors
 * (NAN for none) in place of any measurements. It keeps `spec` alive. */
Case *case_for_life(Case *spec, const double carried[MEASURED_KINDS]);
