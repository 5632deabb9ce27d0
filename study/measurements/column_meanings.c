#include "study/measurements/column_meanings.h"

#include <string.h>

#include "base/tables/cells.h"
#include "base/text.h"
#include "base/units.h"

/* Patterns see a name in lower case, with one space for all punctuation. The first match counts. */
/* clang-format off */
static const struct {
    ColumnMeaning meaning;
    const char *unit; /* that the column must suit; after a "?", only if it has one */
    const char *pattern;
} rules[] = {
    {COLUMN_REMARK, NULL, "^(notes?|comments?|remarks?|observations?|description|operator|date|day|status|"
                         "file( ?name)?|примечани.|дата|bemerkung(en)?|datum)$"},
    {COLUMN_REMARK, "?", "^((sl|sr|si|ser|serial|ex|exp|expt|experiments?|experimental|runs?|tests?|trials?|"
                        "sample|specimen|row|obs|observation|std|standard|cut|pass|scan|rep|repeat|"
                        "repetition|replicate|replica|replication|blocks?|pt ?type|unnamed|опыта?|номер|"
                        "versuch|no|nr|num|number|order|id|index) ?)+\\d?$|^s ?no?$|^$"},
    {COLUMN_TIME, "s", "^t$"},
    {COLUMN_TIME, NULL, "^((elapsed|rel|relative|abs|absolute|sample|test|cutting|machining|date( and)?) ?)?"
                       "time( ?stamp| of day| h+ mm ss)?$|^(elapsed|seconds|millis|zeit|время|temps|tiempo)$"},
    {COLUMN_OUTCOME, NULL, "\\bs ?n ?r?\\b|\\bsnra?\\d|predict|residual|\\berror|deviation|\\bmrr\\b|"
                          "removal|power|energy|vibration|amplitude|torque|current|noise|acoustic|"
                          "specific|friction|shear|contact|ratio\\b|compression|roundness|"
                          "cylindricity|burr|crater|^r ?[zqtyvp]\\b|\\br[zqt]$|^r(s?m|sk|ku)"},
    {COLUMN_OUTCOME, NULL, "\\b(s ?d|std|st ?dev|cv|variance|gr[cg]|grey|ann|rsm|pred|fitted|normali[sz]ed)\\b"},
    {COLUMN_RISE, NULL, "temp\\w* (rise|increase|difference)|(rise|increase) (in|of) temp|^(δ|delta|d) ?t$"},
    {COLUMN_FEED_FORCE, NULL, "(feed|axial) ?force|vorschubkraft"},
    {COLUMN_PASSIVE_FORCE, NULL, "(passive|radial) ?force|passivkraft"},
    {COLUMN_THRUST_FORCE, NULL, "thrust"},
    {COLUMN_OUTCOME, NULL, "resultant"},
    {COLUMN_FEED_FORCE, "?N", "(^|forces? )(f ?[fxa]|p ?x|x)$"},
    {COLUMN_PASSIVE_FORCE, "?N", "(^|forces? )(f ?[pyr]|p ?y|y)$"},
    {COLUMN_THRUST_FORCE, "?N", "^p ?n$"},
    {COLUMN_CUTTING_FORCE, "?N", "^(f ?[czv]|p ?z)$"},
    {COLUMN_CUTTING_FORCE, "N", "^f$"},
    {COLUMN_OUTCOME, "?N", "^f ?t$"},
    {COLUMN_CUTTING_FORCE, NULL, "force|schnittkraft|сила"},
    {COLUMN_LIFE, NULL, "life|standzeit|стойкость"},
    {COLUMN_ROUGHNESS, NULL, "roughness|\\bra\\d?\\b|^r a$|^sr$|rauheit|шероховатость"},
    {COLUMN_UNKNOWN, NULL, "ambient|room|coolant|cooling|initial|preheat|machine temp|un ?cut|undeformed|"
                          "\\b(air|oil)\\b|(thermocouple|tc|sensor|probe|hole) depth|chip (speed|velocity)"},
    {COLUMN_TEMPERATURE, NULL, "temp|температура|^zones "},
    {COLUMN_TEMPERATURE, "C", ""},
    {COLUMN_CHIP_THICKNESS, NULL, "chip ?thick|spandicke|толщина стружки"},
    {COLUMN_CHIP_THICKNESS, "mm", "^(h ?ch?|t ?[c2])$"},
    {COLUMN_WEAR, NULL, "wear|\\bv ?b ?(b|max)?$|износ|verschlei"},
    {COLUMN_SPINDLE, "rpm", ""},
    {COLUMN_SPINDLE, NULL, "spindle|\\brpm\\b|rotation|drehzahl|частота"},
    {COLUMN_FEED, NULL, "\\bfeed|vorschub|подача|avance"},
    {COLUMN_SPEED, NULL, "speed|velocity|geschwindigkeit|скорость|vitesse|velocidad"},
    {COLUMN_DEPTH, NULL, "depth|\\bd ?o ?c\\b|schnitttiefe|глубина|profondeur|profundidad"},
    {COLUMN_APPROACH_ANGLE, NULL, "(approach|entering|cutting ?edge) ?angle|^(kappa|κ) ?r?$"},
    {COLUMN_RAKE_ANGLE, NULL, "^(tool )?rake( ?angle)?\\b|^(gamma|γ) ?[o0]?$"},
    {COLUMN_DIAMETER, NULL, "^((work ?piece|work|bar|part) ?)?(diameter|dia|durchmesser|диаметр)( d)?$"},
    {COLUMN_SPEED, NULL, "^(v ?c?|cs)$"},
    {COLUMN_FEED, NULL, "^(f ?n?|s)$"},
    {COLUMN_DEPTH, NULL, "^a ?p$"},
    {COLUMN_DEPTH, "mm", "^[tad]$"},
    {COLUMN_DEPTH, "?", "^d$"},
    {COLUMN_TEMPERATURE, "?", "^(t|theta|θ) ?(max|mean|avg|tool|proc|obj|\\d)?$"},
};
/* clang-format on */

static char *plain_words(const char *name) {
    g_autofree char *valid = g_utf8_make_valid(name, -1),
                    *whole = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
    GString *words = g_string_new(NULL);
    for (const char *at = whole; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        if (g_unichar_isalnum(letter)) g_string_append_unichar(words, g_unichar_tolower(letter));
        else if (words->len && words->str[words->len - 1] != ' ') g_string_append_c(words, ' ');
    }
    return g_strchomp(g_string_free(words, FALSE));
}

static bool allows(const char *wanted, const char *unit) {
    if (!wanted) return true;
    return *unit ? units_suit(unit, wanted + (*wanted == '?')) : *wanted == '?';
}

static ColumnMeaning match(const char *words, const char *unit) {
    enum { LONGEST = 200 };
    for (size_t i = 0; i < G_N_ELEMENTS(rules) && strlen(words) < LONGEST; i++)
        if (allows(rules[i].unit, unit) && text_matches(rules[i].pattern, words))
            return rules[i].meaning;
    return COLUMN_UNKNOWN;
}

/* In "Feed (f)" and "F_c" the last letter is no Fahrenheit or Celsius. */
static void drop_symbol(Column *column) {
    bool subscript = text_matches("(?i)^[vfap]_[a-z]$", column->title);
    if (subscript && strcmp(column->unit, column->title + 2) == 0) *column->unit = '\0';
    if (subscript) {
        g_free(column->name);
        column->name = g_strdup(column->title);
    }
    g_autofree char *name = plain_words(column->name), *symbol = plain_words(column->unit);
    ColumnMeaning meaning = match(name, "");
    bool setting = meaning >= COLUMN_SPEED && meaning <= COLUMN_SPINDLE && strlen(name) > 2;
    if (setting && (strcmp(symbol, "n") == 0 || strcmp(symbol, "s") == 0) &&
        meaning == COLUMN_SPEED) {
        g_free(column->unit);
        column->unit = g_strdup(*symbol == 'n' ? "rpm" : "");
    } else if (*symbol &&
               (setting ? text_matches("^([a-dfnstv]|v ?c|f ?n|a ?p|doc|x\\d)$", symbol)
                        : !units_known(column->unit) && match(symbol, "") == meaning && meaning)) {
        *column->unit = '\0';
    }
}

typedef struct {
    int numbers, clocks;
    double low, high;
    bool rising, counts; /* from 0 or 1, each once, in any order */
} Cells;

static Cells look_at(const Table *table, int column) {
    Cells cells = {
        .low = INFINITY, .high = -INFINITY, .rising = true, .counts = table->row_count > 4};
    g_autofree bool *seen = g_new0(bool, table->row_count + 1);
    for (int row = 0; row < table->row_count; row++) {
        double number = 0;
        cells.clocks += cell_clock(table_text(table, row, column), &(ClockTime){0});
        if (!cell_number(table_text(table, row, column), &number)) continue;
        cells.numbers++;
        cells.rising &= number > cells.high;
        cells.low = fmin(cells.low, number);
        cells.high = fmax(cells.high, number);
        cells.counts = cells.counts && number >= 0 && number <= table->row_count &&
                       number == floor(number) && !seen[(int)number];
        if (cells.counts) seen[(int)number] = true;
    }
    cells.counts &=
        cells.numbers == table->row_count && cells.high - cells.low == cells.numbers - 1;
    return cells;
}

/* PicoLog leaves its times unnamed, and calls its channels "Channel 1 Ave.". */
static bool is_picolog_time(const Table *table, int column) {
    return column == 0 && !*table->columns[0].name && table->column_count > 1 &&
           text_matches(" (Ave\\.|Last|Min\\.|Max\\.)$", table->columns[1].name);
}

static bool other_feed(const Table *table, int index) {
    for (int i = 0; i < table->column_count; i++)
        if (i != index && text_matches("^(f|fn|(?i:feed).*)$", table->columns[i].name)) return true;
    return false;
}

/* A mean stands for the replicates before it. */
static void take_means(Table *table, ColumnMeaning *meanings) {
    for (int i = 1; i < table->column_count; i++) {
        ColumnMeaning meaning = meanings[i - 1];
        if (meaning < COLUMN_WEAR || meaning == COLUMN_OUTCOME ||
            (meanings[i] && meanings[i] != meaning) ||
            !text_matches(meanings[i] ? "(?i)(^|[ _])(mean|average|avg)"
                                      : "(?i)^(mean|average|avg\\.?)$",
                          table->columns[i].name))
            continue;
        meanings[i] = meaning;
        for (int j = i - 1;
             j >= 0 && meanings[j] == meaning && text_matches("\\d$", table->columns[j].name); j--)
            meanings[j] = COLUMN_REMARK;
        if (*table->columns[i].unit) continue;
        g_free(table->columns[i].unit);
        table->columns[i].unit = g_strdup(table->columns[i - 1].unit);
    }
}

static ColumnMeaning meaning_of(Table *table, int index) {
    Column *column = &table->columns[index];
    drop_symbol(column);
    if (text_same_name(column->name, "millis") && !*column->unit) {
        g_free(column->unit);
        column->unit = g_strdup("ms");
    }
    const char *name = column->name;
    for (const char *const *prefix = (const char *[]){"inputs.", "cut.", NULL}; *prefix; prefix++)
        name += g_str_has_prefix(name, *prefix) ? strlen(*prefix) : 0;
    g_autofree char *words = plain_words(name);
    ColumnMeaning meaning = match(words, column->unit);
    Cells cells = look_at(table, index);
    bool is_path = g_regex_match_simple("^[a-z]{4,}\\.[a-z\\d]\\S*$", name, 0, 0);
    if (is_path && meaning < COLUMN_LIFE) return COLUMN_UNKNOWN;
    if (2 * cells.clocks > table->row_count || is_picolog_time(table, index)) return COLUMN_TIME;
    if (strcmp(name, "T") == 0 && meaning == COLUMN_TIME &&
        (!cells.rising || strstr(column->unit, "min")))
        return COLUMN_LIFE;
    if (strcmp(name, "t") == 0 && !*column->unit) return cells.rising ? COLUMN_TIME : COLUMN_DEPTH;
    if (strcmp(name, "F") == 0 && !*column->unit && cells.low > 5 && other_feed(table, index))
        return COLUMN_CUTTING_FORCE;
    if (strcmp(name, "D") == 0 && cells.low > 12) return COLUMN_DIAMETER;
    if (strcmp(words, "n") == 0 && !meaning) return cells.low > 30 ? COLUMN_SPINDLE : COLUMN_REMARK;
    return !meaning && !*column->unit && cells.counts && index < 2 ? COLUMN_REMARK : meaning;
}

int meaning_column(const Table *table, const ColumnMeaning *meanings, ColumnMeaning meaning) {
    for (int i = 0; i < table->column_count; i++)
        if (meanings[i] == meaning) return i;
    return -1;
}

ColumnMeaning *column_meanings_read(Table *table) {
    ColumnMeaning *meanings = g_new0(ColumnMeaning, table->column_count);
    for (int i = 0; i < table->column_count; i++) meanings[i] = meaning_of(table, i);
    take_means(table, meanings);
    /* Beside a cutting force, a bare F is the resultant. */
    int forces = 0;
    for (int i = 0; i < table->column_count; i++) forces += meanings[i] == COLUMN_CUTTING_FORCE;
    for (int i = 0; forces > 1 && i < table->column_count; i++)
        if (meanings[i] == COLUMN_CUTTING_FORCE && strcmp(table->columns[i].name, "F") == 0)
            meanings[i] = COLUMN_OUTCOME;
    /* Beside a spindle speed, a bare d of many millimetres is the diameter. */
    for (int i = 0; meaning_column(table, meanings, COLUMN_SPINDLE) >= 0 && i < table->column_count;
         i++)
        if (strcmp(table->columns[i].name, "d") == 0 && look_at(table, i).low > 12)
            meanings[i] = COLUMN_DIAMETER;
    /* Ft is the tangential force, unless another column is. */
    for (int i = 0; i < table->column_count; i++)
        if (text_matches("(?i)^f_?t$", table->columns[i].name) && meanings[i] == COLUMN_OUTCOME)
            meanings[i] = meaning_column(table, meanings, COLUMN_CUTTING_FORCE) < 0
                              ? COLUMN_CUTTING_FORCE
                              : COLUMN_THRUST_FORCE;
    /* Beside a feed force, the thrust is the third part and not the resultant. */
    int thrust = meaning_column(table, meanings, COLUMN_THRUST_FORCE);
    if (thrust >= 0 && meaning_column(table, meanings, COLUMN_FEED_FORCE) >= 0 &&
        meaning_column(table, meanings, COLUMN_PASSIVE_FORCE) < 0 &&
        !strchr(table->columns[thrust].name, '.'))
        meanings[thrust] = COLUMN_PASSIVE_FORCE;
    return meanings;
}
