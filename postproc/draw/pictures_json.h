/* Pictures as they wait in a study's checkpoint and rows. The layout is a released format: what an
 * earlier release stored must still load. Units are those of the structs, and any key of the top
 * level may be missing.
 *
 *   time, peak, seat_loss, clamp_loss    numbers
 *   first, stress_in_cut                 true
 *   rake, flank, section, stress-layer, stress-section, stress-range, wear
 *                        a canvas with values, and shape
 *   tool, corner         a canvas with png (Base64), edges, axes [[right, down]], levels [edge],
 *                        and below and above, which say whether values pass the levels
 *   flow, flow_beneath   [[place, temperature]]
 *   layers               [{name, points [[place, temperature]]}]
 *   stack                columns, rows, values, length, contact_end, bottom, top, and
 *                        layers [{name, top [height]}]
 *   limits               side, interpolated, axes [{key, low, high}], limits [{name, excess []}]
 *
 * A canvas is columns, rows, step, outlines [{name, path}] and marks [{name, x, y}]. `values` is
 * Base64 of 16-bit counts of `unit` over `least`, with 65535 for none; or, from earlier releases,
 * of floats. */
#pragma once

#include "postproc/draw/pictures.h"
#include "postproc/result.h"

/* A new tree. Values are rounded to 16 bits. */
json_t *pictures_to_json(const Pictures *pictures);

/* Never NULL. `stored` may be anything, or NULL: a part too damaged to draw is left out. */
Pictures *pictures_from_json(const json_t *stored);

/* Their `first_of_variant`, without the cost of decoding them. */
bool pictures_json_is_first(const json_t *stored);

/* Whether they have the design and the shaded views. */
bool pictures_json_has_detail(const json_t *stored);
