/* The solid of a built-in insert. */
#pragma once

#include "mesh/cad.h"
#include "mesh/geometry.h"

/* Fails, as bad input at the key at fault, if the dimensions leave no solid. Needs no session. */
bool insert_check(const Geometry *geometry, Error *error);

/* The outline of a checked insert at a depth (m) below the rake face. */
Outline insert_section(const Geometry *geometry, double depth);

/* Returns the solid's tag. */
int insert_build(Cad *cad, const Geometry *geometry);

/* A prism on an outline, with the outline's hole. */
int plate_build(Cad *cad, const Outline *outline, double top, double thickness);
