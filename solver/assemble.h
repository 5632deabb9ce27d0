/* Integrates bilinear forms into a matrix's entries. It knows no physics: a form gives the response
 * at one point, and this file weighs it against the test functions. */
#pragma once

#include "solver/rows.h"

/* The shape functions at one point: their values in the first row, or their three slopes (1/m). */
typedef double PointValues[3][PRISM_NODES];

typedef struct {
    bool of_slopes; /* the form acts on slopes and is tested with them; else on values */
    /* Fills the response to each of `count` trial functions, in a region of the coated mesh. */
    void (*respond)(const void *context, int region, int count, PointValues trial,
                    PointValues response);
    const void *context;
} CellForm;

typedef struct {
    double (*respond)(const void *context, int facet); /* to a unit value on a facet */
    double (*join)(const void *context, int joint);    /* to a unit jump across a joint */
    const void *context;
} FacetForm;

/* Each adds to `values`, which has this rank's entries in the order of `rows`. */
void assemble_cells(const Rows *rows, const Coated *coated, const CellForm *form, double *values);
void assemble_facets(const Rows *rows, const Coated *coated, const FacetForm *form, double *values);
