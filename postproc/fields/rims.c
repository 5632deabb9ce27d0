/* On a side of a facet, with the outward direction m, the layers of thickness h pull on their base
 * with f = -sum(h s m) for each unit of length. The two facets of a side cancel where the layers
 * run on. What is left acts along a disc's diameter, on half the disc at a rim and else on all of
 * it. */
#include "postproc/fields/rims.h"

typedef struct {
    double force[3]; /* N/m */
    int facets;      /* that have the interface */
} RimSide;

static void side_normal(const Discs *discs, int facet, int side, double normal[3]) {
    for (int axis = 0; axis < 3; axis++)
        normal[axis] =
            discs->normals[facet][side][axis] + discs->normals[facet][(side + 1) % 3][axis];
    normalize3(normal);
}

static void add_pull(const Discs *discs, const Prism *prism, const CellStress *stress, int side,
                     double force[3]) {
    int next = (side + 1) % 3;
    double normal[3], along[3], outward[3], traction[3];
    side_normal(discs, prism->facet, side, normal);
    subtract3(prism->bottom[next], prism->bottom[side], along);
    cross3(along, normal, outward);
    normalize3(outward);

    Tensor mean = {{0}};
    for (int level = 0; level < CELL_CORNERS; level += 3) {
        tensor_add(&mean, 0.25, &stress->at[level + side]);
        tensor_add(&mean, 0.25, &stress->at[level + next]);
    }
    tensor_times(&mean, outward, traction);
    add_scaled3(force, -dot3(prism->height[3 + side], normal), traction);
}

/* A side is known by its middle node. */
static RimSide *sum_sides(const Coated *coated, const Discs *discs, const CellStress *cells,
                          int layer, bool *covered) {
    const Mesh *mesh = coated->mesh;
    RimSide *sides = g_new0(RimSide, mesh->node_count);
    for (int p = 0; p < coated->prism_count; p++) {
        const Prism *prism = &coated->prisms[p];
        bool first = prism->layer == layer && !covered[prism->facet];
        covered[prism->facet] |= first;
        for (int i = 0; covered[prism->facet] && i < 3; i++) {
            RimSide *side = &sides[mesh->facets[prism->facet].node[3 + i]];
            side->facets += first;
            add_pull(discs, prism, &cells[mesh->tet_count + p], i, side->force);
        }
    }
    return sides;
}

void rims_offer(const Coated *coated, const Discs *discs, const CellStress *cells, int layer,
                RimExtremes extremes) {
    const Mesh *mesh = coated->mesh;
    g_autofree bool *covered = g_new0(bool, mesh->facet_count);
    g_autofree RimSide *sides = sum_sides(coated, discs, cells, layer, covered);
    for (int i = 0; i < 3 * mesh->facet_count; i++) {
        if (!covered[i / 3]) continue;
        int node = mesh->facets[i / 3].node[3 + i % 3];
        const RimSide *side = &sides[node];
        double normal[3], spread = 8 / (G_PI * discs->diameter * side->facets);
        side_normal(discs, i / 3, i % 3, normal);
        double across = dot3(side->force, normal),
               along = sqrt(fmax(dot3(side->force, side->force) - square(across), 0));
        extreme_offer(extremes.shear, spread * along, mesh->x[node]);
        extreme_offer(extremes.pull, spread * across, mesh->x[node]);
        extreme_offer(extremes.press, -spread * across, mesh->x[node]);
    }
}

/* The pulls on its three sides leave a rest where the layer curves or its stress changes. */
void rims_add_traction(const Discs *discs, const Prism *prism, const CellStress *cell,
                       Tensor stress[3]) {
    double centre[3], normal[3], rest[3] = {0};
    double area = facet_centre(discs->mesh, &discs->mesh->facets[prism->facet], centre, normal);
    for (int side = 0; side < 3; side++) {
        double force[3] = {0};
        add_pull(discs, prism, cell, side, force);
        add_scaled3(rest, -distance3(prism->bottom[side], prism->bottom[(side + 1) % 3]) / area,
                    force);
    }
    double across = dot3(rest, normal);
    Tensor tensor;
    for (int a = 0; a < TENSOR_PARTS; a++) {
        int i = a % 3, j = a < 3 ? a : (a + 1) % 3;
        tensor.part[a] = rest[i] * normal[j] + rest[j] * normal[i] - across * normal[i] * normal[j];
    }
    for (int i = 0; i < 3; i++) {
        Tensor turned = dot3(normal, discs->normals[prism->facet][i]) > 0
                            ? tensor_turn(&tensor, normal, discs->normals[prism->facet][i])
                            : tensor;
        tensor_add(&stress[i], 1, &turned);
    }
}
