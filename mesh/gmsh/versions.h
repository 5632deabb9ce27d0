/* The calls whose arguments differ between the releases of Gmsh, from 4.8 on. Lengths are in the
 * model's unit, and the last argument is Gmsh's status. */
#pragma once

#include <gmshc.h>
#include <stdbool.h>

void any_gmsh_initialize(int *status);

typedef struct {
    double (*at)(const void *context, double x, double y, double z);
    const void *context;
} SizeSource;

/* Gmsh keeps the pointer. */
void any_gmsh_take_sizes(SizeSource *source, int *status);

/* These return the tag of a curve. The circle lies across z. */
int any_gmsh_circle(double x, double y, double z, double radius, int *status);
int any_gmsh_arc(int start, int centre, int end, int *status);

/* A solid with ruled sides. */
void any_gmsh_loft(int *wires, size_t count, bool solid, int **made, size_t *made_size,
                   int *status);
