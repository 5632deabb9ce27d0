/* The tool to be meshed, in the case's frame: the origin at the sharp working corner, x along the
 * main edge, y into the rake face and z up. */
#pragma once

#include <stdint.h>

#include "cutting/outline.h"
#include "cutting/rake_profile.h"

enum { MAX_ZONES = 64, MAX_PIECES = 200 };

/* A grade is a material that some solids have in place of their body's. They count from 1. */
enum { MAX_GRADES = 8 };

#define TOUCHING 1e-4 /* m: a file's bodies touch across a gap or an overlap up to this */

typedef enum { BODY_INSERT, BODY_SHIM, BODY_HOLDER, BODIES, BODY_NONE = BODIES } Body;

/* Flags, so that a set of faces is their sum. FACE_HIDDEN is the bore and the pocket's walls. */
enum {
    FACE_RAKE = 1,
    FACE_FLANK = 2,
    FACE_SEAT = 4,
    FACE_HIDDEN = 8,
    FACE_SHIM = 16,
    FACE_HOLDER = 32,
    FACE_CLAMP = 64
};

typedef enum { ZONE_WHOLE, ZONE_RADIUS, ZONE_BAND, ZONE_POLYGON, ZONE_GROUP } ZoneKind;

typedef struct {
    const char *name;
    ZoneKind kind;
    unsigned faces;
    double size; /* m, the radius or the band's width */
    int count;   /* of points */
    double (
        *points)[2]; /* m, in plan: a polygon's corners, or three for each triangle of a group */
} Zone;

/* Which faces the machine holds, besides any that a mesh file names. */
typedef enum { CLAMP_NONE, CLAMP_BEYOND_OVERHANG, CLAMP_UNDERSIDE } Clamp;

typedef struct {
    bool present; /* one is to be built; a file may bring its own */
    Clamp clamp;
    double approach_angle;        /* rad; the shank lies along the depth of cut */
    double width, height, length; /* m */
    double overhang;              /* m, from the corner to where the clamp begins */
    double shim_thickness;        /* m; 0 for no shim */
} Holder;

/* A tip is of the insert's own material, and what lies behind its joint is of grades. */
typedef struct {
    unsigned behind;          /* a bit for each such grade; 0 if there is no tip */
    double length, thickness; /* m, if it is to be cut from the corner; the rest is then grade 1 */
} Tip;

typedef struct ImportedGeometry ImportedGeometry;

typedef struct {
    Outline outline;
    double thickness;                 /* m */
    double clearance;                 /* rad */
    double edge_radius;               /* m */
    RakeShape rake;                   /* of a built-in insert */
    const ImportedGeometry *imported; /* the user's own file, or NULL */
    uint8_t grades[MAX_PIECES];       /* of each solid of that file */
    Tip tip;
    Holder holder;
    int zone_count;
    Zone *zones;
    double refine; /* divides every cell size */
} Geometry;

static inline bool geometry_is_tipped(const Geometry *geometry) {
    return geometry->tip.behind != 0;
}

extern const char *const body_names[BODIES];

/* The face of this name, in any letter case; or 0. */
unsigned face_named(const char *name);

/* The name of one face. */
const char *face_name(unsigned face);

/* One bit for each zone that holds this point (m) of a face. */
uint64_t geometry_zones_at(const Geometry *geometry, unsigned face, const double point[3]);

/* Text that is equal for two geometries exactly when one mesh serves both. The caller frees it. */
char *geometry_key(const Geometry *geometry);
