#include "mesh/code.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

/* Read in the Widia, Kyocera, Mitsubishi and Pokolm catalogues; the holes are estimates. */
static const char sized_shapes[] = "CDSTVWEM";
static const struct {
    double circle, ansi;
    int size[8]; /* by `sized_shapes` */
    double plain_hole, countersunk_hole;
} sizes[] = {
    {6.35, 2, {6, 7, 6, 11, 11, 4, 6, 6}, 2.26, 2.8},
    {7.94, 2.5, {8, 9, 7, 13, 13, 5, 8, 7}, 3.0, 3.4},
    {9.525, 3, {9, 11, 9, 16, 16, 6, 9, 9}, 3.81, 4.4},
    {12.7, 4, {12, 15, 12, 22, 22, 8, 13, 12}, 5.16, 5.5},
    {15.875, 5, {16, 19, 15, 27, 27, 10, 16, 15}, 6.35, 6.35},
    {19.05, 6, {19, 23, 19, 33, 33, 13, 19, 19}, 7.94, 7.94},
    {25.4, 8, {25, 31, 25, 44, 44, 17, 26, 25}, 9.12, 9.12},
};

static const struct {
    const char *iso;
    double mm, ansi;
} thicknesses[] = {{"01", 1.59, 1}, {"T1", 1.98, 1.2}, {"02", 2.38, 1.5}, {"T2", 2.78, 1.8},
                   {"03", 3.18, 2}, {"T3", 3.97, 2.5}, {"04", 4.76, 3},   {"05", 5.56, 3.5},
                   {"06", 6.35, 4}, {"07", 7.94, 5},   {"09", 9.52, 6}};

enum { SIZES = G_N_ELEMENTS(sizes), THICKNESSES = G_N_ELEMENTS(thicknesses) };

char shape_letter(const char *name) {
    static const char *const names[] = {"Ttriangle",  "Ttriangular", "Wtrigon",    "Crhombic",
                                        "Crhombic80", "Crhombus",    "Cdiamond80", "Drhombic55",
                                        "Ddiamond55", "Vrhombic35",  "Vdiamond35", "Ssquare",
                                        "Rround"};
    g_autofree char *folded = text_fold(name);
    if (strlen(folded) == 1 && strchr("twcdemvsr", *folded)) return g_ascii_toupper(*folded);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (strcmp(names[i] + 1, folded) == 0) return names[i][0];
    return 0;
}

/* Capital Latin letters, digits, points and dashes; a dash or a space after the letters is dropped,
 * and other spaces stay, since they can part a code from its chip-breaker. */
static char *tidy(const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *out = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        g_autofree char *letter = g_strndup(at, (gsize)(g_utf8_next_char(at) - at));
        g_autofree char *folded = text_fold(letter);
        if (*at == '.' || *at == ',') g_string_append_c(out, '.');
        else if (*folded)
            g_string_append_c(out, strlen(folded) == 1 ? g_ascii_toupper(*folded) : '?');
        else if (out->len && out->str[out->len - 1] != ' ') g_string_append_c(out, ' ');
    }
    return g_string_free(out, FALSE);
}

/* The groups of the first match, or NULL. Compiled patterns are kept for sweeps. */
static GStrv match(GRegex **regex, const char *pattern, const char *text) {
    if (!*regex) *regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) found = NULL;
    return g_regex_match(*regex, text, 0, &found) ? g_match_info_fetch_all(found) : NULL;
}

static double number(const char *digits) {
    return g_ascii_strtod(digits, NULL);
}

static int column_of(char shape) {
    return shape == 'R' ? 2 : (int)(strchr(sized_shapes, shape) - sized_shapes);
}

typedef struct {
    int size, thickness; /* rows of the tables; past the end when unknown */
} Rows;

static Rows read_iso(GStrv parts, InsertCode *code) {
    Rows rows = {0, 0};
    double size = number(parts[1]);
    while (rows.thickness < THICKNESSES && strcmp(thicknesses[rows.thickness].iso, parts[2]) != 0)
        rows.thickness++;
    while (rows.size < SIZES && sizes[rows.size].size[column_of(code->shape)] != size) rows.size++;
    if (code->shape == 'R' && size >= 3 && (parts[3][0] == 'M' || rows.size == SIZES)) {
        code->inscribed_circle = size;
        for (rows.size = SIZES - 1; rows.size > 0 && sizes[rows.size].circle > 1.07 * size;)
            rows.size--;
    }
    code->nose_radius = number(parts[3]) / 10;
    return rows;
}

static Rows read_ansi(GStrv parts, InsertCode *code) {
    Rows rows = {0, 0};
    while (rows.size < SIZES && sizes[rows.size].ansi != number(parts[1])) rows.size++;
    while (rows.thickness < THICKNESSES && thicknesses[rows.thickness].ansi != number(parts[2]))
        rows.thickness++;
    code->nose_radius = parts[3] ? round(4 * number(parts[3])) / 10 : 0;
    return rows;
}

static bool read_numbers(const char *text, const char *digits, InsertCode *code, Rows *rows,
                         Error *error) {
    static GRegex *iso, *round_iso, *ansi, *round_ansi;
    bool round = code->shape == 'R';
    g_auto(GStrv) metric =
        round ? match(&round_iso, "^(\\d\\d) ?([0T]\\d) ?(M[0O]|00|)(?!\\d)", digits)
              : match(&iso, "^(\\d\\d) ?([0T]\\d) ?(\\d\\d)(?!\\d)", digits);
    g_auto(GStrv) inch =
        metric ? NULL
        : round
            ? match(&round_ansi, "^(2\\.5|\\d) ?(\\d\\.\\d|\\d)0?(?![\\d.])", digits)
            : match(&ansi, "^(2\\.5|\\d) ?([123]\\.[258](?= ?[\\d.])|\\d) ?(0?\\.5|\\d)(?![\\d.])",
                    digits);
    if (!metric && !inch)
        return error_input(error,
                           "the insert code \"%s\" needs size, thickness and nose radius after its "
                           "letters, as in CNMG120408 or CNMG432",
                           text);
    *rows = metric ? read_iso(metric, code) : read_ansi(inch, code);
    if (rows->size < SIZES && rows->thickness < THICKNESSES) return true;
    return error_input(error,
                       "the insert code \"%s\" has an unknown %s; give shape, inscribed_circle, "
                       "thickness and nose_radius instead",
                       text, rows->size == SIZES ? "size for its shape" : "thickness");
}

bool insert_code_parse(const char *text, InsertCode *code, Error *error) {
    static const char clearance_letters[] = "NABCPDEFG";
    static const double clearances[] = {0, 3, 5, 7, 11, 15, 20, 25, 30};
    g_autofree char *clean = tidy(text);
    if (strspn(clean, G_CSET_A_2_Z) < 4)
        return error_input(error, "\"%s\" is not an insert code such as CNMG120408 or CNMG432",
                           text);
    if (!strchr("TWCDEMVSR", clean[0]))
        return error_input(
            error, "the insert code \"%s\" has the shape %c, which is not one of T W C D E M V S R",
            text, clean[0]);
    if (!strchr(clearance_letters, clean[1]))
        return error_input(error, "the insert code \"%s\" has the unknown clearance letter %c",
                           text, clean[1]);
    if (!strchr("NRFAMGWTQUBHCJX", clean[3]))
        return error_input(error, "the insert code \"%s\" has the unknown hole letter %c", text,
                           clean[3]);
    *code = (InsertCode){.shape = clean[0],
                         .clearance =
                             clearances[strchr(clearance_letters, clean[1]) - clearance_letters]};
    Rows rows;
    if (!read_numbers(text, clean + 4 + (clean[4] == ' '), code, &rows, error)) return false;
    if (code->inscribed_circle == 0) code->inscribed_circle = sizes[rows.size].circle;
    code->thickness = thicknesses[rows.thickness].mm;
    if (!strchr("NRF", clean[3]))
        code->hole = strchr("AMG", clean[3]) ? sizes[rows.size].plain_hole
                                             : sizes[rows.size].countersunk_hole;
    g_snprintf(code->iso, sizeof code->iso, "%.4s%02d%s%02d", clean,
               code->shape == 'R' ? (int)code->inscribed_circle
                                  : sizes[rows.size].size[column_of(code->shape)],
               thicknesses[rows.thickness].iso, (int)lround(code->nose_radius * 10));
    return true;
}

bool holder_code_parse(const char *text, HolderCode *code, Error *error) {
    /* Copied from transcriptions of ISO 5608. */
    static const char styles[] = "AFGBKRDSJULNETVH", length_letters[] = "ABCDEFGHJKLMNPQRSTUVWY";
    static const double angles[] = {90, 90, 90, 75,   75, 75, 45,   45,
                                    93, 93, 95, 62.5, 60, 60, 72.5, 107.5};
    static const double lengths[] = {32,  40,  50,  60,  70,  80,  90,  100, 110, 125, 140,
                                     150, 160, 170, 180, 200, 250, 300, 350, 400, 450, 500};
    static GRegex *pattern;
    g_autofree char *clean = tidy(text);
    g_auto(GStrv) parts =
        match(&pattern, "^[A-Z]([A-Z])([A-Z])[A-Z] ?[RLN] ?(\\d\\d) ?(\\d\\d) ?([A-Z])", clean);
    if (!parts)
        return error_input(error, "\"%s\" is not an ISO 5608 holder code such as PCLNR2525M12",
                           text);
    const char *style = strchr(styles, parts[2][0]), *length = strchr(length_letters, parts[5][0]);
    if (!style || !length)
        return error_input(error, "the holder code \"%s\" has the unknown %s letter %s", text,
                           style ? "length" : "style", parts[style ? 5 : 2]);
    *code = (HolderCode){.shape = parts[1][0],
                         .approach_angle = angles[style - styles],
                         .height = number(parts[3]),
                         .width = number(parts[4]),
                         .length = lengths[length - length_letters]};
    return true;
}
