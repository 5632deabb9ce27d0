#include "study/measurements/timeline.h"

#include <string.h>

#include "base/tables/cells.h"
#include "base/text.h"
#include "base/units.h"

#define DAY 86400.0
#define LONGEST_TICK 30.0 /* s, between the rows of a log, unless they are evenly spaced */
#define EPOCH 1e8 /* s; a larger time counts from 1904 or 1970, and not from the log's start */

void timeline_clear(Timeline *timeline) {
    g_clear_pointer(&timeline->times, g_free);
}

static bool read_numbers(const Table *table, int column, double *times, Error *error) {
    for (int row = 0; row < table->row_count; row++)
        if (!table_quantity(table, row, column, "s", &times[row], error)) return false;
    /* With no unit, a spreadsheet's count of days and a count of milliseconds show by their size.
     */
    double first = times[0], span = times[table->row_count - 1] - first, unit = 1;
    if (!*table->columns[column].unit)
        unit = first > 3e4 && first < 8e4 && span < 1 ? DAY : first > 1e11 ? 1e-3 : 1;
    for (int row = 0; (first > EPOCH || unit != 1) && row < table->row_count; row++)
        times[row] = (times[row] - first) * unit;
    return true;
}

/* A clock that shows whole seconds stands still over several rows. The first and the last second
 * may be short of rows, so those keep their neighbours' pace. */
static void spread_ties(double *times, int count) {
    int most = 1;
    for (int first = 0, end = 1; first < count; first = end++) {
        while (end < count && times[end] == times[first]) end++;
        most = MAX(most, end - first);
    }
    for (int first = 0, end = 1; most > 1 && first < count; first = end++) {
        while (end < count && times[end] == times[first]) end++;
        int rows = first == 0 || end == count ? most : end - first, missed = first ? 0 : most - end;
        for (int row = end; row-- > first;) times[row] += (double)(missed + row - first) / rows;
    }
}

/* Returns false if it is no log. */
static bool read_clock(const Table *table, int column, double *times) {
    bool minutes = g_str_has_prefix(table->columns[column].unit, "m") ||
                   text_matches("^0?0:0\\d$", table_text(table, 0, column)),
         whole = true;
    int close = 0, moves = 0;
    double days = 0;
    ClockTime time = {0};
    for (int row = 0; row < table->row_count; row++) {
        const char *cell = table_text(table, row, column);
        times[row] = NAN;
        if (!cell_clock(cell, &time)) continue;
        bool two_parts = strchr(cell, ':') == strrchr(cell, ':') && !time.dated,
             fraction = strpbrk(cell, ".,");
        double turn = two_parts && (minutes || fraction) ? 3600 : DAY;
        if (minutes && two_parts && !fraction) time.seconds /= 60;
        if (row && time.seconds + days < times[row - 1] - turn / 2) days += turn;
        times[row] = time.seconds + days;
        whole &= time.seconds == floor(time.seconds);
        if (!row || times[row] == times[row - 1]) continue;
        moves++;
        double step = times[row] - times[row - 1];
        bool regular = row > 1 && table->row_count > 5 &&
                       fabs(step - times[row - 1] + times[row - 2]) < 0.02 * step;
        close += step > 0 && (step < LONGEST_TICK || regular);
    }
    if (table->row_count < 3 || 2 * close <= moves) return false;
    if (whole) spread_ties(times, table->row_count);
    bool elapsed = !time.dated && times[0] < 3600 && times[0] < times[table->row_count - 1] / 2;
    for (int row = table->row_count; !elapsed && row-- > 0;) times[row] -= times[0];
    return true;
}

bool timeline_read(const Table *table, const ColumnMeaning *meanings, Timeline *timeline,
                   Error *error) {
    *timeline = (Timeline){0};
    g_autofree double *times = g_new0(double, table->row_count);
    int column = -1;
    for (int i = table->column_count; i-- > 0;)
        if (meanings[i] == COLUMN_TIME && (column < 0 || table_is_numeric(table, i))) column = i;
    if (column < 0) return true;
    for (int i = column + 1; i < table->column_count; i++)
        if (meanings[i] == COLUMN_TIME &&
            strcmp(table->columns[i].unit, table->columns[column].unit) == 0 &&
            table_is_numeric(table, i) &&
            strcmp(table_text(table, table->row_count / 2, i),
                   table_text(table, table->row_count / 2, column)) != 0)
            return table_refuse(
                table, -1, error,
                "the columns %d and %d give different times; give each channel a row of "
                "its own, with a column called probe",
                column + 1, i + 1);
    /* Times that cannot be read must not let a log pass as repeats. */
    bool numeric = table_is_numeric(table, column) ||
                   units_parse(table_text(table, 0, column), "s", &(double){0}, &(Error){0});
    if (numeric && !read_numbers(table, column, times, error)) return false;
    if (!numeric && !read_clock(table, column, times)) return true;
    timeline->one_record = table->row_count > 2;
    for (int row = 0; row < table->row_count; row++) {
        if (isnan(times[row]))
            return table_refuse(table, row, error, "\"%s\" is no time",
                                table_text(table, row, column));
        timeline->one_record &= !row || times[row] >= times[row - 1];
    }
    timeline->times = g_steal_pointer(&times);
    return true;
}
