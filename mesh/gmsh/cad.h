/* A session with Gmsh, and the few OpenCASCADE operations that the builders share.
 *
 * Gmsh has one model for the whole process, so one session is open at a time. Arguments here are
 * in metres; the model is in mm, because OpenCASCADE drops features that are small in its units. */
#pragma once

#include "cutting/outline.h"
#include "mesh/gmsh/versions.h"

typedef struct {
    int status;  /* of the last call */
    bool failed; /* any earlier call */
    double flip; /* -1 where the model is the mirror image, in y, of the case's frame; else 1 */
} Cad;

/* An array that Gmsh allocated. Shapes are pairs of dimension and tag. */
typedef struct {
    int *item;
    size_t size;
} Shapes;

typedef struct {
    size_t *item;
    size_t size;
} Tags;

typedef struct {
    double *item;
    size_t size;
} Reals;

/* What a boolean operation made, and the pieces that each of its inputs became. */
typedef struct {
    Shapes all;
    int **piece;
    size_t *piece_size, inputs;
} Pieces;

void shapes_clear(Shapes *shapes);
void tags_clear(Tags *tags);
void reals_clear(Reals *reals);
void pieces_clear(Pieces *pieces);
void cad_close(Cad *cad);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Shapes, shapes_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tags, tags_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reals, reals_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pieces, pieces_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cad, cad_close)

/* Call it once, before any session. */
void cad_start(void);

/* Starts an empty model. */
Cad cad_open(void);

/* The last argument of every Gmsh call. Failures add up until `cad_check`. */
int *cad_status(Cad *cad);

/* Fails, with Gmsh's first complaint, if anything has gone wrong. `task` follows "could not". */
bool cad_check(Cad *cad, const char *task, Error *error);

void cad_option(Cad *cad, const char *name, double value);

int cad_point(Cad *cad, const double point[2], double z);

/* Closed wires at a height. */
int cad_outline(Cad *cad, const Outline *outline, double z);
int cad_polygon(Cad *cad, double (*points)[2], int count, double z);

/* Solids; each returns its tag. The first wire of a prism is its rim, and a second is a hole. */
int cad_prism(Cad *cad, int *wires, int count, double height);
int cad_loft(Cad *cad, int *wires, int count);
int cad_cylinder(Cad *cad, const double centre[2], double radius, double bottom, double top);

/* Takes `tool` from `solid`, using both up. Returns the first piece that is left. */
int cad_subtract(Cad *cad, int solid, int tool);

/* The lowest and highest z of a shape. */
void cad_heights(Cad *cad, const int shape[2], double heights[2]);

/* Points (m, in the model's own axes) at even steps of a synchronised curve's parameter, from end
 * to end. Empty if it has no parameter. */
Reals cad_curve_points(Cad *cad, int curve, int steps);
