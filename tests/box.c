#include "tests/box.h"

#include "mesh/build.h"

/* Each cube is cut into the six tetrahedra around its diagonal. */
static void add_cube(GArray *cells, int origin, const int stride[3]) {
    for (int first = 0; first < 3; first++)
        for (int turn = 1; turn < 3; turn++) {
            int second = origin + stride[first], third = second + stride[(first + turn) % 3];
            RawCell cell = {
                .vertex = {origin, second, third, origin + stride[0] + stride[1] + stride[2]}};
            g_array_append_val(cells, cell);
        }
}

Mesh *box_mesh(double side, double thickness, int across, int down) {
    const int stride[3] = {1, across + 1, (across + 1) * (across + 1)};
    g_auto(RawMesh) raw = {.vertex_count = stride[2] * (down + 1),
                           .cells = g_array_new(FALSE, FALSE, sizeof(RawCell)),
                           .triangles = g_array_new(FALSE, FALSE, sizeof(RawTriangle)),
                           .groups = g_ptr_array_new()};
    raw.vertices = g_malloc_n((size_t)raw.vertex_count, sizeof *raw.vertices);
    for (int v = 0; v < raw.vertex_count; v++) {
        int i = v % stride[1], j = v % stride[2] / stride[1], k = v / stride[2];
        raw.vertices[v][0] = side * i / across;
        raw.vertices[v][1] = side * j / across;
        raw.vertices[v][2] = -thickness * k / down;
        if (i < across && j < across && k < down) add_cube(raw.cells, v, stride);
    }
    Geometry geometry = {.thickness = thickness};
    Error error;
    g_assert_true(outline_of_shape('S', side, 0, 0, &geometry.outline, &error));
    Mesh *mesh = mesh_build(&raw, &geometry, &error);
    g_assert_nonnull(mesh);
    return mesh;
}
