/* How the tool's faces are cooled. */
#pragma once

#include "cutting/coolant.h"
#include "solver/physics.h"

/* One table of [cooling.faces]. */
typedef struct {
    const char *name;
    unsigned faces;
    int zone;             /* or -1 */
    Sink change;          /* what is NAN stays as it was */
    CoolantAction action; /* it holds wherever the table changes the film */
} FaceCooling;

typedef struct {
    double ambient; /* C */
    Sink open, seat, clamp;
    CoolantAction action; /* of the coolant on the open faces */
    int face_count;
    FaceCooling *faces;                         /* later ones win */
    double insert_joint, shim_joint, tip_joint; /* W/(m2 K) */
    unsigned limited_faces; /* those whose films a run has limited for the sake of a contact */
    bool open_is_air;       /* the film of `open` is cooling.air */
    bool by_preset;         /* some film is a coolant's estimate */
} Cooling;

/* On the rake face or the flank, in these zones. */
const CoolantAction *cooling_action_at(const Cooling *cooling, unsigned face, uint64_t zones);

/* At a point (m) of a free face. */
Sink cooling_sink_at(const Cooling *cooling, unsigned face, uint64_t zones, const double point[3]);
