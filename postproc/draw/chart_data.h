/* What a chart holds, for the files that fill it and draw it. */
#pragma once

#include "postproc/draw/chart.h"

typedef struct {
    double at[2];
    double bar[2]; /* NAN for none */
} Dot;

typedef struct {
    int name; /* in Chart.names; -1 for none */
    TraceStyle style;
    GArray *dots;
} ChartTrace;

struct Chart {
    char *title, *labels[2];
    GPtrArray *names, *rows;
    GArray *traces;
    int bar_axis; /* -1 if no point has a bar */
    bool logarithmic_x, logarithmic_y;
};
