#include "postproc/draw/view.h"

void view_project(const View *view, const double point[3], double out[3]) {
    double offset[3], into[3];
    subtract3(point, view->corner, offset);
    cross3(view->right, view->down, into);
    out[0] = dot3(offset, view->right) / view->step;
    out[1] = dot3(offset, view->down) / view->step;
    out[2] = dot3(offset, into) / view->step;
}

void view_project_facet(const View *view, const Mesh *mesh, int facet,
                        double out[TRIANGLE_NODES][3]) {
    for (int i = 0; i < TRIANGLE_NODES; i++)
        view_project(view, mesh->x[mesh->facets[facet].node[i]], out[i]);
}

static void add_tile(Tiling *tiling, int a, int b, int c) {
    int *tile = tiling->tiles[tiling->tile_count++];
    tile[0] = a;
    tile[1] = b;
    tile[2] = c;
}

Tiling tiling_create(int steps) {
    Tiling tiling = {0};
    for (int j = 0; j <= steps; j++)
        for (int i = 0; i + j <= steps; i++) {
            int own = tiling.point_count++, above = own + steps + 1 - j;
            tiling.place[own][0] = i;
            tiling.place[own][1] = j;
            triangle_shape((double[]){(double)i / steps, (double)j / steps}, tiling.shape[own]);
            if (i + j < steps) add_tile(&tiling, own, own + 1, above);
            if (i + j < steps - 1) add_tile(&tiling, own + 1, above + 1, above);
        }
    return tiling;
}

void tiling_place(const Tiling *tiling, double x[TRIANGLE_NODES][3],
                  double points[TILE_POINTS][3]) {
    for (int p = 0; p < tiling->point_count; p++) {
        points[p][0] = points[p][1] = points[p][2] = 0;
        for (int i = 0; i < TRIANGLE_NODES; i++) add_scaled3(points[p], tiling->shape[p][i], x[i]);
    }
}

bool facet_is_bent(double x[TRIANGLE_NODES][3], double tolerance) {
    for (int side = 0; side < 3; side++)
        for (int axis = 0; axis < 3; axis++)
            if (fabs(x[3 + side][axis] - (x[side][axis] + x[(side + 1) % 3][axis]) / 2) > tolerance)
                return true;
    return false;
}

void facet_side_point(double x[TRIANGLE_NODES][3], int side, double share, double point[3]) {
    const double *from = triangle_nodes[side], *to = triangle_nodes[(side + 1) % 3];
    triangle_point(
        x, (double[]){from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])},
        point);
}

bool view_box(double (*x)[3], int count, int columns, int rows, int box[4]) {
    for (int axis = 0; axis < 2; axis++) {
        double low = INFINITY, high = -INFINITY, size = axis ? rows : columns;
        for (int i = 0; i < count; i++) {
            low = MIN(low, x[i][axis]);
            high = MAX(high, x[i][axis]);
        }
        box[axis] = (int)ceil(CLAMP(low, 0, size));
        box[2 + axis] = (int)floor(CLAMP(high, -1, size - 1));
    }
    return box[0] <= box[2] && box[1] <= box[3];
}
