/* The layers that lie under the contacts, before there is a mesh. */
#pragma once

#include "simulation/heat/cut_model.h"

/* An estimate: a layer thinner than a ground face's roughness shares the chip with the next. */
#define BEARING_THICKNESS (0.5 * MICRON)

/* Lists the Exposures of the rake contact of `cut_model->chip`, and fills in `outermost`,
 * `layer_resistance` and `friction_factor`. The caller frees the array. */
GArray *exposure_find(const Case *spec, CutModel *cut_model, Warnings *warnings);

/* The friction factor at a place of the rake face: that of the material that is outermost
 * once `worn` (m) is gone. */
double exposure_friction(const Case *spec, const SurfacePlace *place, double worn,
                         Warnings *warnings);

/* Whether a place's zones alone decide what lies under it. */
bool exposure_is_even(const Case *spec);
