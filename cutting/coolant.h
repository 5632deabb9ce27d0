/* What each preset of coolant does to the tool's faces and to the chip. docs/cooling.md gives the
 * basis of each figure. */
#pragma once

#include <stdbool.h>

/* A fluid that is fed through a nozzle. */
typedef struct {
    double usual_pressure; /* Pa */
    double half_pressure;  /* Pa, that gives half the most shortening of the contact */
    double temperature;    /* C; NAN for ambient */
    double density;        /* kg/m3 */
    double viscosity;      /* Pa s */
    double conductivity;   /* W/(m K) */
    double prandtl;
    double wetting; /* the share of a liquid's film that is left where it boils away */
} JetFluid;

typedef struct {
    const char *name;
    double film;         /* W/(m2 K), on every face that it is given for; NAN for that of dry air */
    bool boils;          /* on the hot faces beside the cut */
    bool lubricates;     /* where the chip leaves the tool */
    const JetFluid *jet; /* or NULL */
} Coolant;

/* "dry" for a name that is no preset. */
const Coolant *coolant_named(const char *name);

/* Zero does nothing. */
typedef struct {
    double seepage; /* m2/s; over the chip's speed, it is how far fluid gets under the chip */
    double
        shortening; /* the share of the contact's length, and of its load, that a jet lifts off */
} CoolantOnChip;

static inline bool coolant_reaches_chip(CoolantOnChip coolant) {
    return coolant.seepage > 0 || coolant.shortening > 0;
}

/* What a coolant does near the cut, besides its even film. Zero does nothing. */
typedef struct {
    const Coolant *coolant;
    double boiling;   /* W/(m2 K), at the main edge */
    double jet;       /* W/(m2 K), where the jet lands */
    double jet_fluid; /* C; NAN if the jet is as warm as the fluid on the face */
    unsigned jet_faces;
    CoolantOnChip on_chip; /* if it is on the rake face */
} CoolantAction;

/* `pressure` (Pa) is that of a jet, and `on_rake` says whether the jet is aimed at the rake face.
 * `strength` multiplies every effect, for error bars. The caller sets `jet_faces`. */
CoolantAction coolant_action(const Coolant *coolant, double pressure, bool on_rake,
                             double strength);

/* The two films (W/(m2 K)) at a point (m) in the case's frame. */
double coolant_boiling_film(const CoolantAction *action, const double point[3]);
double coolant_jet_film(const CoolantAction *action, const double point[3]);

/* The share of a contact's length (m), at its far end, on which fluid takes the friction away. */
double coolant_wetted_share(CoolantOnChip coolant, double chip_speed, double length);
