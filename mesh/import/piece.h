/* One solid of a user's file, as far as is needed to tell what it is and how it lies. Lengths are
 * in m, in the file's frame. */
#pragma once

#include "mesh/hull.h"
#include "mesh/imported_geometry.h"

/* A flat part of the surface. Its normal may point either way. */
typedef struct {
    double normal[3], centre[3], area;
} Pane;

typedef struct {
    char *name;     /* as the file has it, or "" */
    GArray *points; /* of double[3]: along its edges, or all over its surface */
    GArray *panes;
    double volume, centre[3];
} Piece;

#define PIECE_POINT(piece, i) ((const double *)(void *)(piece)->points->data + 3 * (size_t)(i))

Piece piece_create(const char *name);
void piece_clear(Piece *piece);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Piece, piece_clear)

/* An array of Piece, which clears them. */
GArray *pieces_create(void);

void piece_add_volume(Piece *piece, double volume, const double centre[3]);

/* Adds a copy of another. */
void piece_absorb(Piece *piece, const Piece *other);

typedef struct {
    double low, high;
} Span;

/* Along a unit direction. */
Span piece_span(const Piece *piece, const double direction[3]);

/* The area that lies square to a unit direction, at heights within a span; and its mean height. */
double piece_flat_area(const Piece *piece, const double direction[3], Span heights);
double piece_flat_height(const Piece *piece, const double direction[3], Span heights);

/* Makes axes[0] and axes[1] for a unit axes[2], with the first as near the file's x as can be. */
void complete_axes(double axes[3][3]);

/* The hull, along the first two axes, of the points whose third lies within a span. */
GArray *piece_plan(const Piece *piece, double axes[3][3], Span heights);

/* The piece between the two nearest parallel planes that follow one of its flat faces. */
typedef struct {
    double axis[3];
    double thickness, width, length;
} Slab;

/* Takes only faces within `angle` (rad) of square to the unit direction `toward`, and points the
 * axis that way. Returns false if there is none. */
bool piece_slab_toward(const Piece *piece, const double toward[3], double angle, Slab *slab);

/* Takes any face, and points the axis along the file's z, y or x rather than against them. */
Slab piece_slab(const Piece *piece);

/* Clearly thinner than it is wide, as every insert is. */
bool slab_is_plate(const Slab *slab);
