/* The parts that all figures share. They are written as SVG directly, so that labels stay text
 * that an editor can restyle; Cairo would turn them into outlines. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define UNITS_PER_MM 4.8 /* at which the labels are about 8 points high */
#define LETTER_WIDTH 6.6 /* of a label, in those units */
#define SVG_HALO "stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\" font-size=\"12\""

enum { PALETTE = 8 };

/* What the user may choose of all figures. */
typedef struct {
    double width, height;             /* in the figure's units */
    bool height_given;                /* if not, a figure may grow to hold its rows */
    double temperature[2], stress[2]; /* C and MPa: the ends of the colours, or NAN */
} Style;

/* Appends text with the characters of HTML and XML escaped. */
void markup_append(GString *out, const char *text);

/* The height that a title takes, on up to three lines. */
double svg_title_height(const char *title, double width);

GString *svg_begin(const char *title, double width, double height);

/* Ends the figure. The caller frees the text. */
char *svg_end(GString *svg);

/* `style` holds further attributes, and may be "". Text wider than `room` is cut short. */
void svg_text(GString *svg, double x, double y, const char *style, const char *text, double room);

double svg_text_width(const char *text);

/* Colours that stay distinct with the common colour blindnesses (Okabe and Ito). */
const char *svg_colour(int index);

/* A step of 1, 2 or 5 times a power of ten that cuts a span into at most about `parts`. */
double round_step(double span, double parts);

typedef struct {
    const char *label; /* NULL for an axis without numbers */
    double low, high;
    bool logarithmic;
    double from, to; /* where `low` and `high` are drawn */
} Scale;

double scale_place(const Scale *scale, double value);

/* Draws the frame, ticks and labels; with `grid`, faint lines too. */
void svg_axes(GString *svg, const Scale *x, const Scale *y, bool grid);
