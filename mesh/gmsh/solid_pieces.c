#include "mesh/gmsh/solid_pieces.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"

static Shapes boundary_of(Cad *cad, int dimension, int tag) {
    Shapes found = {0};
    gmshModelGetBoundary((int[]){dimension, tag}, 2, &found.item, &found.size, 0, 0, 0,
                         cad_status(cad));
    return found;
}

/* Returns false if the shape has no parameters. */
static bool bounds_of(Cad *cad, int dimension, int tag, double low[2], double high[2]) {
    g_auto(Reals) from = {0}, to = {0};
    gmshModelGetParametrizationBounds(dimension, tag, &from.item, &from.size, &to.item, &to.size,
                                      cad_status(cad));
    if ((int)from.size < dimension || (int)to.size < dimension) return false;
    memcpy(low, from.item, (size_t)dimension * sizeof *low);
    memcpy(high, to.item, (size_t)dimension * sizeof *high);
    return true;
}

static void sample_curve(Cad *cad, int curve, Piece *piece) {
    enum { STEPS = 64 };
    g_auto(Reals) points = cad_curve_points(cad, curve, STEPS);
    g_array_append_vals(piece->points, points.item, (guint)points.size / 3);
}

/* Many programs write a plane as a spline, so its normals decide, and not its type. */
static void add_if_flat(Cad *cad, int face, Piece *piece) {
    static const double shares[] = {0.5, 0.5, 0.1, 0.2, 0.85, 0.1, 0.2, 0.9, 0.9, 0.8};
    double low[2], high[2], at[G_N_ELEMENTS(shares)];
    if (!bounds_of(cad, 2, face, low, high)) return;
    for (size_t i = 0; i < G_N_ELEMENTS(shares); i++)
        at[i] = low[i % 2] + shares[i] * (high[i % 2] - low[i % 2]);
    g_auto(Reals) normals = {0};
    gmshModelGetNormal(face, at, G_N_ELEMENTS(at), &normals.item, &normals.size, cad_status(cad));
    for (size_t i = 3; i < normals.size; i += 3)
        if (!(distance3(normals.item, normals.item + i) < 1e-3)) return;
    if (!normals.size) return;
    Pane pane = {.normal = {normals.item[0], normals.item[1], normals.item[2]}};
    double *centre = pane.centre;
    gmshModelOccGetMass(2, face, &pane.area, cad_status(cad));
    gmshModelOccGetCenterOfMass(2, face, centre, centre + 1, centre + 2, cad_status(cad));
    pane.area *= square(MM);
    for (int i = 0; i < 3; i++) centre[i] *= MM;
    g_array_append_val(piece->panes, pane);
}

/* Gmsh gives the path through the assembly, which may end in labels that no person chose. */
static char *name_of(Cad *cad, int solid) {
    char *path = NULL;
    gmshModelGetEntityName(3, solid, &path, cad_status(cad));
    g_auto(GStrv) steps = g_strsplit(path ? path : "", "/", 0);
    gmshFree(path);
    for (guint i = g_strv_length(steps); i-- > 1;)
        if (!g_regex_match_simple("^([0-9]*|solid|compound|=>.*|open cascade.*|(part)?body.*)$",
                                  steps[i], G_REGEX_CASELESS | G_REGEX_RAW, 0))
            return g_strdelimit(
                g_str_to_ascii(g_utf8_validate(steps[i], -1, NULL) ? steps[i] : "", "C"), "\r\n",
                ' ');
    return g_strdup("");
}

static Piece piece_of(Cad *cad, int solid) {
    g_autofree char *name = name_of(cad, solid);
    Piece piece = piece_create(name);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_auto(Shapes) faces = boundary_of(cad, 3, solid);
    for (size_t f = 1; f < faces.size; f += 2) {
        add_if_flat(cad, abs(faces.item[f]), &piece);
        g_auto(Shapes) curves = boundary_of(cad, 2, abs(faces.item[f]));
        for (size_t c = 1; c < curves.size; c += 2)
            if (g_hash_table_add(seen, GINT_TO_POINTER(abs(curves.item[c]))))
                sample_curve(cad, abs(curves.item[c]), &piece);
    }
    double volume = 0, centre[3] = {0};
    gmshModelOccGetMass(3, solid, &volume, cad_status(cad));
    gmshModelOccGetCenterOfMass(3, solid, centre, centre + 1, centre + 2, cad_status(cad));
    for (int i = 0; i < 3; i++) centre[i] *= MM;
    piece_add_volume(&piece, fabs(volume) * MM * square(MM), centre);
    return piece;
}

GArray *solid_pieces(Cad *cad) {
    g_auto(Shapes) solids = {0};
    gmshModelOccSynchronize(cad_status(cad));
    gmshModelOccGetEntities(&solids.item, &solids.size, 3, cad_status(cad));
    GArray *pieces = pieces_create();
    for (size_t i = 1; i < solids.size; i += 2)
        g_array_append_vals(pieces, (Piece[]){piece_of(cad, solids.item[i])}, 1);
    return pieces;
}
