/* The layouts of LabVIEW's measurement files and of Optris Connect's data files. */
#pragma once

#include "base/tables/records.h"

/* The delimiter, if the text begins as one of those; else 0. */
char logger_delimiter(const char *text);

/* Makes the records of such a text a plain table: names, units, and rows with decimal points. */
void logger_tidy(const char *text, GArray *records);
