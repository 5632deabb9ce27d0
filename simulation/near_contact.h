/* Whether a point lies within some distance of either contact. */
#pragma once

#include "simulation/heat/loads.h"

typedef struct {
    GArray *places; /* of double[3] */
    guint last;     /* the one that was last found near, which is tried first */
} NearContact;

NearContact near_contact_create(const Coated *coated, const LaidContacts *contacts);
void near_contact_clear(NearContact *near);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NearContact, near_contact_clear)

/* In m. */
bool near_contact_holds(NearContact *near, const double x[3], double distance);
