/* Joins directed segments end to start, and writes the loops as an SVG path. */
#pragma once

#include <glib.h>

typedef struct {
    gint64 from, to; /* keys that are equal where segments meet */
    double x, y;     /* of its start */
} Segment;

GArray *loops_create(void);

/* A segment and its reverse cancel each other. The caller frees the text. */
char *loops_path(GArray *segments);

/* Appends a point to an SVG path, after a command or a space. */
void loops_append_point(GString *path, char command, double x, double y);
