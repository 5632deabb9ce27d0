/* Gmsh and OpenCASCADE work in a process of their own, the mesher. It loads while the solver does,
 * and its crash or hang fails one request. Each process has at most one, started when needed. */
#pragma once

#include "mesh/messages.h"

/* The same arguments give the same mesh, whatever was meshed before. Time limits are in s. */
Mesh *mesher_mesh(const Geometry *geometry, const Sizing *sizing, double time_limit, Error *error);

/* The result has no key. A file that crashes the mesher is bad input. */
ImportedGeometry *mesher_inspect(const Placement *placement, double time_limit, Error *error);

/* It is asked only if it has never answered. */
const MesherVersions *mesher_versions(Error *error);

/* Starts it ahead of the first request, which reports any failure. */
void mesher_start(void);

/* These pass it on through an exec: the first before, and the second after. */
void mesher_bequeath(void);
void mesher_inherit(void);

/* Lets it end, and does not wait. */
void mesher_dismiss(void);

/* Ends it, and waits. Safe in a signal handler. */
void mesher_stop(void);
