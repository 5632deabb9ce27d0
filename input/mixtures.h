/* The properties of a graded layer, a laminate or a skin, from those of its two materials. They are
 * mixed only when asked for, so that a change to one material reaches every layer that has it. */
#pragma once

#include "input/case.h"

typedef struct {
    int first, second; /* indices of the case's materials; equal in a plain layer */
    double share;      /* of the second */
} Mixture;

/* At a share of the way up a layer, or up the SKIN. */
Mixture mixture_at(const Case *spec, int layer, double height);

/* The one that it has more of. */
static inline int mixture_main(Mixture mixture) {
    return mixture.share > 0.5 ? mixture.second : mixture.first;
}

double mixture_friction(const Case *spec, Mixture mixture);

/* In W/(m K), across a slice at a typical temperature. The interface under a layer is not in it. */
double mixture_conductivity(const Case *spec, LayerSlice slice);

/* In m2 K/W, across a layer of this thickness (m) and its interface. */
double mixture_resistance(const Case *spec, int layer, double thickness);

/* Of a ply of the case's coated mesh. The caller clears the medium. */
Medium ply_medium(const Case *spec, const Coated *coated, int ply);
Elastic ply_elastic(const Case *spec, const Coated *coated, int ply);

/* Its material's name, or a layer's in words; NULL if the tool has no such ply. */
const char *ply_name(const Case *spec, const Coated *coated, int ply);
