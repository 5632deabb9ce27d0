/* What passes between the program and its mesher. A request is a head and then its arguments; the
 * reply is an Error, the MesherVersions, and then the result if that error's status is STATUS_OK.
 */
#pragma once

#include "base/wire.h"
#include "mesh/imported_geometry.h"
#include "mesh/mesh.h"
#include "mesh/sizing.h"

enum { MESHER_SOCKET = 3 }; /* the mesher's descriptor of it */

typedef enum {
    REQUEST_INSPECT,  /* a Placement, for an ImportedGeometry */
    REQUEST_MESH,     /* a Geometry and a Sizing, for a Mesh */
    REQUEST_VERSIONS, /* for the head of a reply alone */
    REQUEST_FOREIGN   /* from another release, as after an upgrade during a study */
} Request;

typedef struct {
    char gmsh[32], opencascade[32]; /* empty if not known */
} MesherVersions;

/* Each works in both directions, as in base/wire.h. The caller frees what is read. */
Request wire_request(Wire *wire, Request request);
void wire_placement(Wire *wire, Placement *placement);
ImportedGeometry *wire_imported(Wire *wire, const ImportedGeometry *imported);
void wire_geometry(Wire *wire, Geometry *geometry);
Mesh *wire_mesh(Wire *wire, const Mesh *mesh);

/* For a geometry that was read from a wire. */
void received_geometry_clear(Geometry *geometry);
