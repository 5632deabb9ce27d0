#include "postproc/files/field_file.h"

#include "postproc/files/hdf.h"

static void write_count(Hdf *hdf, const char *path, const GArray *array) {
    hdf_dataset(hdf, path, H5T_NATIVE_INT64, 1, 0, &(int64_t){array->len}, "");
}

static void write_grid(Hdf *hdf, const Field *field) {
    const hid_t types[] = {[ITEM_FLOAT64] = H5T_NATIVE_DOUBLE,
                           [ITEM_FLOAT32] = H5T_NATIVE_FLOAT,
                           [ITEM_INT64] = H5T_NATIVE_INT64,
                           [ITEM_INT32] = H5T_NATIVE_INT,
                           [ITEM_UINT8] = H5T_NATIVE_UINT8};
    g_auto(Grid) grid = grid_create(field);
    write_count(hdf, "VTKHDF/NumberOfPoints", grid.arrays[GRID_TEMPERATURE]);
    write_count(hdf, "VTKHDF/NumberOfCells", grid.arrays[GRID_TYPES]);
    write_count(hdf, "VTKHDF/NumberOfConnectivityIds", grid.arrays[GRID_CONNECTIVITY]);
    for (int i = 0; i < GRID_ARRAYS; i++) {
        const GridArray *kind = &grid_arrays[i];
        if (!grid.arrays[i]->len) continue;
        g_autofree char *path = g_strconcat("VTKHDF/", kind->group, kind->name, NULL);
        hdf_dataset(hdf, path, types[kind->type],
                    (hssize_t)grid.arrays[i]->len / MAX(kind->width, 1), (hsize_t)kind->width,
                    grid.arrays[i]->data, kind->units);
    }
    hdf_attribute(hdf, "VTKHDF/CellData/material", "names", hdf->text, grid.materials->len,
                  grid.materials->pdata);
    hdf_attribute(hdf, "VTKHDF", "Version", H5T_NATIVE_INT64, 2, (int64_t[]){1, 0});
    hdf_fixed_text(hdf, "VTKHDF", "Type", "UnstructuredGrid");
}

bool field_write(const char *path, const char *name, const json_t *tree, const Field *field,
                 Error *error) {
    Hdf hdf = hdf_create(path);
    if (tree) hdf_tree(&hdf, "", tree);
    if (field) write_grid(&hdf, field);
    return hdf_close(&hdf, name, error);
}
