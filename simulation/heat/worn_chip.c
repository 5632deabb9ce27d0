/* Friction sets the contact's length, and that sets which part of a worn face each patch lies on.
 * The two are settled here, without a mesh. On the mesh each patch keeps its friction, since large
 * cells would make it jump as the patches move. */
#include "simulation/heat/worn_chip.h"

#include "cutting/anchor.h"
#include "simulation/heat/exposure.h"

enum { PASSES = 8, ACROSS = 5, ALONG = 3 /* samples of a patch */ };

static double friction_of_patch(const Case *spec, const CutModel *cut_model, int lane, int strip) {
    const Prediction *prediction = cut_model->prediction;
    const double *start = prediction->regime.rake.start + strip;
    double knot = prediction->slices[lane].knot, sum = 0, weights = 0;
    for (int i = 0; i < ACROSS; i++) {
        /* A lane's weight falls evenly to the knots beside it. */
        double side = (2 * i + 1.0) / ACROSS - 1, weight = 1 - fabs(side);
        int beside = side < 0 ? lane - 1 : lane + 1;
        beside = CLAMP(beside, 0, prediction->lane_count - 1);
        double across = knot + fabs(side) * (prediction->slices[beside].knot - knot);
        for (int k = 0; k < ALONG; k++) {
            double share = start[0] + (start[1] - start[0]) * (k + 0.5) / ALONG, point[3] = {0};
            engagement_point(&cut_model->engagement, across,
                             share * cut_model_reach(cut_model, across), point);
            SurfacePlace place = surface_place(&spec->geometry, FACE_RAKE, point);
            sum += weight *
                   exposure_friction(spec, &place, worn_edge_depth(spec->worn, true, point), NULL);
            weights += weight;
        }
    }
    return sum / weights;
}

bool worn_chip_solve(const Case *spec, const Cut *cut, CutModel *cut_model, Error *error) {
    Prediction *prediction = cut_model->prediction;
    int strips = prediction->regime.rake.count;
    for (int j = 0; j < prediction->lane_count; j++)
        prediction->lanes[j].wear =
            MAX(worn_edge_land(spec->worn, prediction->slices[j].knot), LEAST_WORN_LAND);
    for (int pass = 0; pass < PASSES; pass++) {
        /* Whole steps could swing between two lengths. */
        double step = pass < 2 ? 1 : 0.5;
        for (int i = 0; i < prediction->lane_count * strips; i++) {
            double *surface = &prediction->patches[i].surface;
            *surface +=
                step * (friction_of_patch(spec, cut_model, i / strips, i % strips) - *surface);
        }
        if (!anchor_solve(prediction, cut, error)) return false;
    }
    return true;
}
