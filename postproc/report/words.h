/* Result names and case keys as people say them. */
#pragma once

#include "base/value.h"
#include "postproc/result.h"

typedef struct {
    char text[200];
} Phrase;

typedef struct {
    char name[160]; /* as within a sentence */
    char unit[24];
    double factor; /* from the result's or the key's own unit */
} Term;

/* What is neither a result nor a key stays as it is. */
Term term_of(const char *path);

/* "Rake flux q1 (MW/m²)" */
Phrase words_label(const char *path);

/* "31.4 MW/m²"; temperatures and forces are whole at 3 digits. */
Phrase words_value(const char *path, double value, int digits);

/* "rake contact", for rake_contact. The names of the user's zones stay as they are. */
Phrase words_zone(const char *name);

/* What a table of [[coating]] is made of, such as "TiCN to Al2O3". */
Phrase words_layer(const Value *layer);

/* A swept key's value that is no number; a list of layers becomes "TiC 6 µm + TiN 4 µm". */
Phrase words_category(const char *key, const char *text);

/* The name of the result that a case's search seeks. The document owns it. */
const char *words_objective(const Value *document);

/* An uncertain input, or a cause of doubt in a life. */
Phrase words_doubt(const char *name);

Phrase words_capital(const char *text);

/* These return text that the caller frees. */

/* A warning, whose units are plain ASCII for scripts' sake, with °C, µm and m². */
char *words_of_sentence(const char *sentence);

/* A limit such as "zones.insert.max <= 800", a text of them parted by commas, or a list. */
char *words_of_limits(const json_t *limits);

/* An object of case keys and their values: "cutting speed 180 m/min, feed 0.2 mm/rev". If `brief`,
 * the unit alone says which of speed and feed it is. */
char *words_of_inputs(const json_t *inputs, bool brief);
void words_append_input(GString *text, const char *key, const json_t *value, bool brief);

/* A row's variant and inputs as one line. */
char *words_of_row(const json_t *row);
