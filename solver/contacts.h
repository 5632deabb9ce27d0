/* The patches through which heat enters. Their powers are either given, or set by what touches
 * them: mean rise = free_rise - impedance * power. No film acts on a contact. */
#pragma once

#include <gsl/gsl_permutation.h>

#include "solver/system.h"

typedef struct {
    int count;
    Patch *patches;
    double *power;     /* W, into the tool */
    double *free_rise; /* K; NULL when the powers are given */
    double *impedance; /* K/W, by rows; lower triangular */
} Contacts;

/* With zeroed arrays, for the caller to fill. */
Contacts contacts_create(int count, bool coupled);
void contacts_clear(Contacts *contacts);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Contacts, contacts_clear)

/* Call after filling: a patch that missed the surface then takes no heat. */
void contacts_drop_empty(Contacts *contacts);

/* The powers of coupled contacts at a rise; or, for `change`, how they change with one. */
void contacts_powers(const Contacts *contacts, const Coated *coated, const double *rise,
                     bool change, double *power);

/* What the sinks would take from the contacts' area, as in `system_loss`. */
double contacts_shielded(const Contacts *contacts, const System *system, const double *rise,
                         double factor, double *load);

/* How coupled contacts share their heat with a linear tool. */
typedef struct {
    const double *unit_rises; /* borrowed: for each patch, the whole field that one watt gives */
    double *factors;          /* the LU factors of tool resistance + impedance */
    gsl_permutation *pivots;
} Matching;

/* Writes one watt on each patch into `count` zeroed fields. */
void contacts_unit_loads(const Contacts *contacts, const Coated *coated, double *fields);

Matching matching_create(const Contacts *contacts, const Coated *coated, const double *unit_rises);
void matching_clear(Matching *matching);

/* Adds to `rise`, found without the contacts, the heat that they then give it, and adds that heat
 * to `power` if not NULL. For `change`, `rise` is a change to a field that was already matched. */
void matching_apply(const Matching *matching, const Contacts *contacts, const Coated *coated,
                    bool change, double *rise, double *power);
