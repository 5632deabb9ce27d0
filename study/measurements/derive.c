#include "study/measurements/derive.h"

#include "base/tables/cells.h"
#include "base/units.h"

/* A column's numbers, with NAN for an empty cell or a mark; or `otherwise` for no column. */
static double *numbers_of(Table *table, int column, const char *unit, double otherwise,
                          Error *error) {
    g_autofree double *numbers = g_new(double, table->row_count);
    for (int row = 0; row < table->row_count; row++) {
        const char *cell = column < 0 ? "" : table_text(table, row, column);
        numbers[row] = column < 0 ? otherwise : NAN;
        if (*cell && cell_is_mark(cell)) table_leave_out(table, row, column, "no reading");
        else if (*cell && !table_quantity(table, row, column, unit, &numbers[row], error))
            return NULL;
    }
    return g_steal_pointer(&numbers);
}

static bool derive_feed(Table *table, int column, const double *spindle, Error *error) {
    const double heaviest = 5; /* mm/rev, as cut.feed */
    double first = 0;
    if (column < 0) return true;
    if (!*table->columns[column].unit && cell_number(table_text(table, 0, column), &first) &&
        first > heaviest)
        warn(table->warnings, WARNING_READ_AS, "cut.feed",
             "a feed of %g under \"%s\" is too large for mm/rev, so that column is taken in mm/min",
             first, table->columns[column].title);
    else if (!units_suit(table->columns[column].unit, "mm/min")) return true;
    g_autofree double *feed = numbers_of(table, column, "mm/min", NAN, error);
    if (!feed) return false;
    if (isnan(spindle[0]))
        return table_refuse(table, -1, error,
                            "the feed \"%s\" is for each minute, so it needs a column of spindle "
                            "speeds, or a cutting speed and a diameter",
                            table->columns[column].title);
    for (int row = 0; row < table->row_count; row++) feed[row] /= spindle[row];
    table_replace(table, column, "mm/rev", feed);
    return true;
}

bool derive_regime(Table *table, ColumnMeaning *meanings, double diameter, Error *error) {
    int spindle = meaning_column(table, meanings, COLUMN_SPINDLE),
        speed = meaning_column(table, meanings, COLUMN_SPEED),
        feed = meaning_column(table, meanings, COLUMN_FEED);
    if (spindle < 0 && (feed < 0 || !units_suit(table->columns[feed].unit, "mm/min"))) return true;
    g_autofree double *turns = numbers_of(table, spindle, "rpm", NAN, error),
                      *speeds = numbers_of(table, speed, "m/min", NAN, error),
                      *diameters =
                          numbers_of(table, meaning_column(table, meanings, COLUMN_DIAMETER), "mm",
                                     diameter, error);
    if (!turns || !speeds || !diameters) return false;
    for (int row = 0; row < table->row_count; row++) {
        double girth = G_PI * diameters[row] / 1000; /* m */
        if (spindle < 0) turns[row] = speeds[row] / girth;
        if (speed < 0) speeds[row] = turns[row] * girth;
    }
    if (!derive_feed(table, feed, turns, error)) return false;
    if (spindle >= 0 && speed >= 0) meanings[spindle] = COLUMN_REMARK;
    if (spindle < 0 || speed >= 0 || isnan(diameters[0])) return true;
    table_replace(table, spindle, "m/min", speeds);
    meanings[spindle] = COLUMN_SPEED;
    return true;
}

bool derive_temperature(Table *table, ColumnMeaning *meanings, double ambient, Error *error) {
    for (int column = 0; column < table->column_count; column++) {
        if (meanings[column] != COLUMN_RISE) continue;
        const char *unit = table->columns[column].unit;
        double zero = 0;
        g_autofree double *rises = numbers_of(table, column, "C", NAN, error);
        if (!rises || (*unit && !units_convert(0, unit, "C", &zero, error))) return false;
        for (int row = 0; row < table->row_count; row++) rises[row] += ambient - zero;
        table_replace(table, column, "C", rises);
        meanings[column] = COLUMN_TEMPERATURE;
        warn(table->warnings, WARNING_READ_AS, "temperature", "\"%s\" is taken as a rise over %g C",
             table->columns[column].title, ambient);
    }
    return true;
}

bool derive_steady_settings(Table *table, const ColumnMeaning *meanings, Error *error) {
    enum { MOST_CHANGES = 20 };
    for (int column = 0; column < table->column_count; column++) {
        if (meanings[column] < COLUMN_SPEED || meanings[column] > COLUMN_DEPTH) continue;
        g_autofree double *values = numbers_of(table, column, NULL, NAN, error);
        if (!values) return false;
        int changes = 0;
        double mean = 0, low = INFINITY, high = -INFINITY;
        for (int row = 0; row < table->row_count; row++) {
            changes += row && values[row] != values[row - 1];
            mean += values[row] / table->row_count;
            low = fmin(low, values[row]);
            high = fmax(high, values[row]);
        }
        if (changes <= MOST_CHANGES) continue;
        if (!(high - low < 0.05 * mean))
            return table_refuse(
                table, -1, error,
                "\"%s\" keeps changing along the log, but a run has one cut; give it in "
                "the case, and list the column in measurements.ignore",
                table->columns[column].title);
        for (int row = 0; row < table->row_count; row++) values[row] = mean;
        g_autofree char *unit = g_strdup(table->columns[column].unit);
        table_replace(table, column, unit, values);
    }
    return true;
}
