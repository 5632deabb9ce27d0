/* Numbers, clock times and marks, as people and loggers write them. */
#pragma once

#include <stdbool.h>

/* Reads a finite number with a decimal point or comma. */
bool cell_number(const char *cell, double *number);

typedef struct {
    double seconds; /* of the day, or since the start */
    bool dated;
} ClockTime;

/* Reads "10:15:02.5", "10:15", "15:02.5" or "3:15:02 PM", after a date or not. */
bool cell_clock(const char *cell, ClockTime *time);

/* Either of those. */
bool cell_is_data(const char *cell);

/* What an instrument writes for an overload or an open circuit, or a spreadsheet for an error. */
bool cell_is_mark(const char *cell);
