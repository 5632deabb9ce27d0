#include "base/tables/loggers.h"

#include <math.h>
#include <string.h>

#include "base/tables/cells.h"
#include "base/text.h"
#include "base/units.h"

#define LABVIEW "LabVIEW Measurement"
#define OPTRIS "[Connect DataFile]"

char logger_delimiter(const char *text) {
    if (g_str_has_prefix(text, LABVIEW)) return text[strlen(LABVIEW)] == ',' ? ',' : '\t';
    const char *header = g_str_has_prefix(text, OPTRIS) ? text : NULL;
    while (header && (header = strstr(header + 1, "\nTime")))
        if (header[5] && strchr("\t;,", header[5])) return header[5];
    return 0;
}

static bool starts(const Row *row, const char *word) {
    return strcmp(record_cell(row, 0), word) == 0;
}

static void use_decimal_points(Row *row) {
    for (guint i = 0; i < row->cells->len; i++)
        if (cell_is_data(row->cells->pdata[i])) g_strdelimit(row->cells->pdata[i], ",", '.');
}

/* What the header of a LabVIEW segment has said so far. */
typedef struct {
    const Row *units;
    double step, time; /* s, for a file with no column of times */
} LoggerSegment;

static void note_segment(const Row *row, LoggerSegment *segment) {
    if (starts(row, "Y_Unit_Label")) segment->units = row;
    if (starts(row, "Delta_X") && !cell_number(record_cell(row, 1), &segment->step))
        segment->step = NAN;
}

/* A channel's unit is often left at LabVIEW's own "Volts", whatever it measures. */
static void name_channels(Row *header, const LoggerSegment *segment) {
    record_put(header, 0, "time (s)");
    for (int i = 1; i < record_width(header); i++) {
        const char *unit = segment->units ? record_cell(segment->units, i) : "",
                   *name = record_cell(header, i);
        g_autofree char *title = g_strdup_printf("%s (%s)", name, unit);
        if (strcmp(name, "X_Value") == 0) record_put(header, i, "time (s)");
        else if (*unit && units_known(unit)) record_put(header, i, title);
    }
}

static void tidy_labview(GArray *records) {
    LoggerSegment segment = {.step = NAN};
    bool named = false;
    for (guint i = 0; i < records->len; i++) {
        Row *row = RECORD(records, i);
        note_segment(row, &segment);
        if (starts(row, "X_Value") && !named) {
            name_channels(row, &segment);
            named = true;
        } else if (named && (starts(row, "") || cell_is_data(record_cell(row, 0)))) {
            use_decimal_points(row);
            if (starts(row, "") && !isnan(segment.time))
                record_put(row, 0, text_number(segment.time).text);
            segment.time += segment.step;
        } else {
            row->line = 0;
        }
    }
}

static void tidy_optris(GArray *records) {
    g_autofree char *unit = NULL;
    bool named = false;
    for (guint i = 0; i < records->len; i++) {
        Row *row = RECORD(records, i);
        const char *first = record_cell(row, 0);
        if (!unit && g_str_has_prefix(first, "Unit:"))
            unit = g_strstrip(g_strconcat(first + strlen("Unit:"), record_cell(row, 1), NULL));
        if (starts(row, "Time") && !named) {
            for (int c = 1; unit && c < record_width(row); c++) {
                g_autofree char *title = g_strdup_printf("%s (%s)", record_cell(row, c), unit);
                record_put(row, c, title);
            }
            named = true;
        } else if (named && cell_is_data(first)) {
            use_decimal_points(row);
        } else {
            row->line = 0;
        }
    }
}

void logger_tidy(const char *text, GArray *records) {
    (g_str_has_prefix(text, LABVIEW) ? tidy_labview : tidy_optris)(records);
    records_compact(records);
}
