/* The real edge as each lane of a predicted chip meets it. */
#pragma once

#include "simulation/heat/cut_model.h"

/* Gives each lane its rake angle, its edge's radius and the room for its contact. Does nothing
 * unless the cut follows the rake face. */
void edge_lanes_follow(const Case *spec, const Engagement *engagement, Prediction *prediction);

/* For a solved chip. */
void edge_lanes_warn(const Case *spec, const Prediction *prediction, Warnings *warnings);

/* Adds the series `lanes` to a result, if the chip follows the rake face. */
void edge_lanes_report(const Case *spec, const CutModel *cut_model, json_t *result);
