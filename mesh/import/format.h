/* Tells what kind of geometry file a user has given. */
#pragma once

#include "base/error.h"

typedef enum { FORMAT_STEP, FORMAT_IGES, FORMAT_BREP, FORMAT_MESH } Format;

typedef struct {
    Format format;
    char *path; /* for Gmsh to read: the file itself, or a copy without its byte-order mark */
    int copy;   /* that copy's descriptor, or -1 */
} GeometryFile;

/* Fails as bad input. For a format that cannot be read, the error says how to convert it. Clear the
 * file even then. */
bool geometry_file_open(const char *path, GeometryFile *file, Error *error);

/* The names of a STEP file's solid bodies, in the order of their numbers; empty for another file.
 */
GPtrArray *geometry_file_body_names(const GeometryFile *file);

void geometry_file_clear(GeometryFile *file);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(GeometryFile, geometry_file_clear)
