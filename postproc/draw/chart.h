/* Line and scatter charts, and charts with a row for each category. */
#pragma once

#include "postproc/draw/svg.h"

enum { CHART_NAMES = 3 * PALETTE }; /* that colours and dashes tell apart */

typedef struct Chart Chart;

typedef enum {
    TRACE_LINE,
    TRACE_DOTS,
    TRACE_BOTH,
    TRACE_MEASURED, /* open circles */
    TRACE_BARS,     /* in a chart of rows */
    TRACE_GUIDE     /* no data, and so not in the CSV */
} TraceStyle;

/* With no `y_label`, it is a chart of rows, and a point's y is the number of its row from 0. */
Chart *chart_create(const char *title, const char *x_label, const char *y_label);
void chart_destroy(Chart *chart);

/* Adds a row below the others, and returns its number. */
int chart_row(Chart *chart, const char *label);

/* Starts a trace. Traces of one name share a colour; one with no name is not in the legend. */
void chart_trace(Chart *chart, const char *name, TraceStyle style);

/* NAN breaks the line. */
void chart_point(Chart *chart, double x, double y);

/* Gives the last point a bar between two values, along x or along y. NAN gives none. */
void chart_bar(Chart *chart, bool along_x, double low, double high);

void chart_set_logarithmic_x(Chart *chart, bool logarithmic);
void chart_set_logarithmic_y(Chart *chart, bool logarithmic);

/* Each is NULL if the chart has no points. The caller frees the text. */
char *chart_svg(const Chart *chart, const Style *style);
char *chart_csv(const Chart *chart);
