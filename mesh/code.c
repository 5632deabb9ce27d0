#include "mesh/code.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "mesh/code_text.h"

/* Read in the Widia, Kyocera, Mitsubishi and Pokolm catalogues; the holes are estimates. */
static const char sized_shapes[] = "CDSTVWEM";
static const struct {
    double circle;
    const char *ansi;
    const char *size[8]; /* by `sized_shapes`; makers differ on some */
    double plain_hole, countersunk_hole;
    bool round; /* it is made as a round insert too */
} sizes[] = {
    {3.97, "1.2", {"03 S4", "04", "03", "06", "", "02", "", ""}, 1.9, 2.1, false},
    {4.76, "1.5", {"04", "05", "04", "08", "08", "L3 S3", "", ""}, 2.1, 2.3, false},
    {5.56, "1.8", {"05", "06", "05", "09", "09", "03", "", ""}, 2.2, 2.5, false},
    {6.35, "2", {"06", "07", "06", "11", "11", "04", "06", "06"}, 2.26, 2.8, true},
    {7.94, "2.5", {"08", "09", "07", "13", "13", "05", "08", "07"}, 3.0, 3.4, true},
    {9.525, "3", {"09", "11", "09", "16", "16", "06", "09", "09"}, 3.81, 4.4, true},
    {11.11, "3.5", {"11", "13", "11", "19", "19", "07", "", ""}, 4.4, 4.4, false},
    {12.7, "4", {"12", "15", "12", "22", "22", "08", "13", "12"}, 5.16, 5.5, true},
    {14.29, "4.5", {"14", "17", "14", "24", "24", "09", "", ""}, 5.16, 5.5, false},
    {15.875, "5", {"16", "19", "15", "27", "27", "10", "16", "15"}, 6.35, 6.35, true},
    {17.46, "5.5", {"17", "21", "17", "30", "30", "11", "", ""}, 6.35, 6.35, false},
    {19.05, "6", {"19", "23", "19", "33", "33", "13", "19", "19"}, 7.94, 7.94, true},
    {22.22, "7", {"22", "27", "22", "38", "38", "15", "", ""}, 7.94, 7.94, false},
    {25.4, "8", {"25", "31", "25", "44", "44", "17", "26", "25"}, 9.12, 9.12, true},
    {31.75, "10", {"32", "38", "31", "54", "54", "21", "", ""}, 9.12, 9.12, false},
};

static const struct {
    const char *iso, *ansi;
    double mm;
} thicknesses[] = {{"S1", "0.9", 1.39}, {"01", "1", 1.59},   {"T0", "1.1", 1.79},
                   {"T1", "1.2", 1.98}, {"02", "1.5", 2.38}, {"T2", "1.8", 2.78},
                   {"03", "2", 3.18},   {"T3", "2.5", 3.97}, {"04", "3", 4.76},
                   {"05", "3.5", 5.56}, {"06", "4", 6.35},   {"07", "5", 7.94},
                   {"09", "6", 9.52}};

enum { SIZES = G_N_ELEMENTS(sizes), THICKNESSES = G_N_ELEMENTS(thicknesses) };

#define THINNEST 0.21 /* of the inscribed circle; a quarter is the least that is common */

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

static double number(const char *digits) {
    return g_ascii_strtod(digits, NULL);
}

typedef struct {
    int size, thickness; /* rows of the tables; past the end when unknown */
} CodeRows;

static const char *iso_sizes(int row, char shape) {
    return sizes[row].size[shape == 'R' ? 2 : strchr(sized_shapes, shape) - sized_shapes];
}

static int iso_row(char shape, const char *size) {
    int row = 0;
    while (row < SIZES &&
           !(strstr(iso_sizes(row, shape), size) && (shape != 'R' || sizes[row].round)))
        row++;
    return row;
}

static bool is_too_thin(CodeRows rows) {
    return rows.size < SIZES && rows.thickness < THICKNESSES &&
           thicknesses[rows.thickness].mm < THINNEST * sizes[rows.size].circle;
}

/* V3 and V5, as Mitsubishi writes them, or 003 and 005, are hundredths of a mm. */
static double iso_radius(const char *text) {
    return *text == 'V' || strlen(text) == 3 ? number(text + 1) / 100 : number(text) / 10;
}

static CodeRows read_iso(GStrv parts, InsertCode *code) {
    CodeRows rows = {iso_row(code->shape, parts[1]), 0};
    while (rows.thickness < THICKNESSES && strcmp(thicknesses[rows.thickness].iso, parts[2]) != 0)
        rows.thickness++;
    double size = number(parts[1]);
    if (code->shape == 'R' && size >= 3 && (parts[3][0] == 'M' || rows.size == SIZES)) {
        code->inscribed_circle = size;
        rows.size = iso_row('R', "06");
        for (int row = rows.size; row < SIZES; row++)
            if (sizes[row].round && sizes[row].circle <= 1.07 * size) rows.size = row;
    }
    if (code->shape == 'R' && code->inscribed_circle == 0 && code->clearance > 0)
        code->doubt = "00 marks an inch size, though some makers use it for metric ones";
    if (code->shape == 'W' && (rows.size == SIZES || is_too_thin(rows))) {
        rows.size = iso_row('T', parts[1]);
        code->doubt = "it is too thin for a trigon of that number, so it is sized as a triangle, "
                      "as some makers do";
    }
    code->nose_radius = iso_radius(parts[3]);
    return rows;
}

static CodeRows ansi_rows(const char *size, const char *thickness) {
    CodeRows rows = {0, 0};
    while (rows.size < SIZES && strcmp(sizes[rows.size].ansi, size) != 0) rows.size++;
    while (rows.thickness < THICKNESSES && strcmp(thicknesses[rows.thickness].ansi, thickness) != 0)
        rows.thickness++;
    return rows;
}

/* In 64ths of an inch. Some makers leave the point out of 0.5 and 0.2. */
static double ansi_radius(const char *text) {
    if (*text == 'V') return iso_radius(text);
    return round(4 * number(text) / (text[0] == '0' && g_ascii_isdigit(text[1]) ? 10 : 1)) / 10;
}

/* Older codes count both size and thickness in 32nds of an inch, below a size of 1/4. */
static CodeRows read_ansi(GStrv parts, InsertCode *code) {
    static const char *const small[] = {"1.2", "1.5", "1.8"};
    CodeRows rows = ansi_rows(parts[1], parts[2]);
    double size = number(parts[1]), thickness = number(parts[2]);
    if ((size == 5 || size == 6 || size == 7) &&
        (thickness == 2 || (thickness == 3 && size == 7 && code->clearance > 0))) {
        rows = ansi_rows(small[(int)size - 5], thickness == 2 ? "1" : "1.5");
        code->doubt = "it is read in 32nds of an inch, as older codes of small inserts are";
    }
    code->nose_radius = parts[3] ? ansi_radius(parts[3]) : 0;
    return rows;
}

#define ANSI_SIZE "^(10(?= ?\\d ?\\d)|[1-5]\\.\\d|\\d) ?"
/* What can be a thickness is one, so that 32.5 lacks its radius and is not 3, 2 and .5. */
#define ANSI_THICKNESS "((?>0?\\.9|1\\.[1258]|2\\.5|3\\.5(?= ?[\\d.V])|\\d)) ?"

/* Five digits are hundredths of a mm and degrees, and four are thousandths of an inch and degrees.
 * Four that stand apart may be a maker's grade, unless they begin with 0. Returns what follows. */
static const char *read_chamfer(const char *rest, InsertCode *code) {
    static GRegex *pattern;
    g_auto(GStrv) parts = code_match(
        &pattern, "^(?: ?([STKP]) ?([012]\\d\\d|0\\d)|([STKP])([0-7]\\d))(05|[1-4][05])(?!\\d)",
        rest);
    if (!parts) return rest;
    const char *width = *parts[1] ? parts[2] : parts[4];
    code->edge = *parts[*parts[1] ? 1 : 3];
    code->chamfer_width = strlen(width) == 3 ? number(width) / 100 : number(width) * 254 / 10000;
    code->chamfer_angle = number(parts[5]);
    return rest + strlen(parts[0]);
}

/* Makers name chip-breakers with the same letters, so one with no digits is read only on an insert
 * that is ground or has no chip-breaker. */
static void read_edge(const char *letters, const char *rest, InsertCode *code) {
    static GRegex *lone_letter, *hand;
    rest = read_chamfer(rest, code);
    bool plain = !strchr("MU", letters[2]) || strchr("ANWQBC", letters[3]);
    g_auto(GStrv) lone = code_match(&lone_letter, "^([EFST])[RLN]?\\b", rest);
    if (!code->edge && lone && plain) code->edge = *rest++;
    g_auto(GStrv) parts = code_match(&hand, "^(?:[RLN]\\b)? ?(.*?) ?$", rest);
    if (parts && parts[1]) g_strlcpy(code->suffix, parts[1], sizeof code->suffix);
}

static bool read_numbers(const char *text, const char *letters, const char *digits,
                         InsertCode *code, CodeRows *rows, Error *error) {
    static GRegex *iso, *round_iso, *ansi, *round_ansi;
    bool round = code->shape == 'R';
    g_auto(GStrv) metric =
        round ? code_match(&round_iso, "^(\\d\\d) ?([0T]\\d) ?(M[0O]|00|)(?!\\d)", digits)
              : code_match(&iso, "^([\\dSL]\\d) ?([0TS]\\d) ?(00[1-9]|\\d\\d|V[035])(?![\\d.])",
                           digits);
    g_auto(GStrv) inch =
        metric ? NULL
        : round
            ? code_match(&round_ansi, ANSI_SIZE "(\\d\\.\\d|\\d)0?(?![\\d.])", digits)
            : code_match(&ansi, ANSI_SIZE ANSI_THICKNESS "(V[035]|0?\\.[25]|0[25]|\\d)(?![\\d.])",
                         digits);
    if (!metric && !inch)
        return error_input(error,
                           "the insert code \"%s\" needs size, thickness and nose radius after its "
                           "letters, as in CNMG120408 or CNMG432",
                           text);
    *rows = metric ? read_iso(metric, code) : read_ansi(inch, code);
    read_edge(letters, digits + strlen(metric ? *metric : *inch), code);
    if (rows->size < SIZES && rows->thickness < THICKNESSES) return true;
    return error_input(error,
                       "the insert code \"%s\" has an unknown %s; give shape, inscribed_circle, "
                       "thickness and nose_radius instead",
                       text, rows->size == SIZES ? "size for its shape" : "thickness");
}

/* An ANSI code of three letters has no hole. */
static bool read_code(const char *text, const char *clean, InsertCode *code, Error *error) {
    static const char clearance_letters[] = "NABCPDEFG";
    static const double clearances[] = {0, 3, 5, 7, 11, 15, 20, 25, 30};
    size_t letters = MIN(strspn(clean, G_CSET_A_2_Z), 4);
    if (letters < 3)
        return error_input(error, "\"%s\" is not an insert code such as CNMG120408 or CNMG432",
                           text);
    if (!strchr("TWCDEMVSR", clean[0]))
        return error_input(
            error, "the insert code \"%s\" has the shape %c, which is not one of T W C D E M V S R",
            text, clean[0]);
    if (!strchr(clearance_letters, clean[1]))
        return error_input(error, "the insert code \"%s\" has the unknown clearance letter %c",
                           text, clean[1]);
    char hole = (char)(letters == 4 ? clean[3] : 'N');
    if (!strchr("NRFEAMGPSKZDWTQUBHCJX", hole))
        return error_input(error, "the insert code \"%s\" has the unknown hole letter %c", text,
                           hole);
    *code = (InsertCode){.shape = clean[0],
                         .clearance =
                             clearances[strchr(clearance_letters, clean[1]) - clearance_letters]};
    CodeRows rows;
    if (!read_numbers(text, (char[]){clean[0], clean[1], clean[2], hole},
                      clean + letters + (clean[letters] == ' '), code, &rows, error))
        return false;
    if (code->inscribed_circle == 0) code->inscribed_circle = sizes[rows.size].circle;
    code->thickness = thicknesses[rows.thickness].mm;
    if (!strchr("NRFE", hole))
        code->hole = strchr("AMGPSKZD", hole) ? sizes[rows.size].plain_hole
                                              : sizes[rows.size].countersunk_hole;
    if (code->thickness < THINNEST * code->inscribed_circle) code->doubt = "that is unusually thin";
    if (code->shape == 'C' && code->inscribed_circle < 5)
        code->doubt = "makers differ on this size";
    char size[8];
    g_snprintf(size, sizeof size, "%02d", (int)code->inscribed_circle);
    g_snprintf(code->iso, sizeof code->iso, "%.3s%c%.2s%s%02d", clean, hole,
               code->shape == 'R' ? size : iso_sizes(rows.size, code->shape),
               thicknesses[rows.thickness].iso, (int)lround(code->nose_radius * 10));
    return true;
}

bool insert_code_parse(const char *text, InsertCode *code, Error *error) {
    g_autofree char *clean = code_tidy(text);
    if (read_code(text, clean, code, error)) return true;
    const char *other = code_other_tool(clean);
    if (holder_code_parse(text, &(HolderCode){0}, &(Error){0}))
        other = "a holder; give it as holder.code";
    return other && error_input(error, "\"%s\" is the code of %s", text, other);
}
