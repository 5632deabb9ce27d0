/* What cut.mechanics = "auto" comes to. It is read from documents alone, and not from the size of
 * the contact, so that it holds still while a cut is varied. */
#pragma once

#include "cutting/cut.h"

/* The keys of a workpiece that are constants of the laws, ended by NULL. */
extern const char *const mechanics_law_keys[];

/* Those that only a predicted chip takes. */
extern const char *const mechanics_chip_keys[];

/* What the runs that leave the choice open need. */
typedef struct {
    bool need_laws;      /* some run has constants or a heat model that only the laws take */
    bool need_predicted; /* some run has no measured law */
} MechanicsNeeds;

/* Documents here are checked; they need not be filled or sound. */
Mechanics mechanics_stated(const Value *document);
void mechanics_add_needs(const Value *document, MechanicsNeeds *needs);
/* For a key that will be varied by a sweep or a calibration. */
void mechanics_add_needs_of_key(const char *path, MechanicsNeeds *needs);
Mechanics mechanics_for_needs(MechanicsNeeds needs);

/* What is stated, or else what this one case needs. */
Mechanics mechanics_of_case(const Value *document);

/* Whether "auto" would take the laws if the cut were dry, and does not. */
bool mechanics_coolant_decides(const Value *document);

/* Sets cut.mechanics, unless the document states another than "auto". */
void mechanics_state(Value *document, Mechanics mechanics);

const char *mechanics_name(Mechanics mechanics);

/* What meets the chip, as far as it bears on a comparison of coatings. */
typedef struct {
    char *names;    /* of the materials that are outermost somewhere on the rake face */
    bool tabulated; /* the laws would take the forces from the library's power laws */
    bool estimated; /* a predicted chip would take some friction factor from an estimate */
} Surfaces;

/* The caller frees the names, which are NULL if the case has no workpiece. */
Surfaces mechanics_surfaces(const Value *document);
