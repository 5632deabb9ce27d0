#include <math.h>
#include <string.h>

#include "mesh/code.h"
#include "mesh/code_text.h"

static double from_inches(double inches) {
    return inches * 254 / 10;
}

static double number(const char *digits) {
    return g_ascii_strtod(digits, NULL);
}

/* NAN for a letter that is not listed. */
static double by_letter(const char *letters, const double *values, char letter) {
    const char *found = strchr(letters, letter);
    return found ? values[found - letters] : NAN;
}

/* Copied from transcriptions of ISO 5608, but for the styles from C on, which are recalled. */
static double approach_angle(char style) {
    static const double angles[] = {90,   90, 90, 75,   75,    75, 45, 45,    93, 93, 95,
                                    62.5, 60, 60, 72.5, 107.5, 90, 50, 117.5, 60, 85, 107.5};
    return by_letter("AFGBKRDSJULNETVHCMPWYQ", angles, style);
}

static double metric_length(char letter) {
    static const double lengths[] = {32,  40,  50,  60,  70,  80,  90,  100, 110, 125, 140,
                                     150, 160, 170, 180, 200, 250, 300, 350, 400, 450, 500};
    return by_letter("ABCDEFGHJKLMNPQRSTUVWY", lengths, letter);
}

/* As recalled of ANSI B212.5: a square shank in 16ths, or its width in 8ths and height in 4ths. */
static void read_inch_shank(const char *size, char letter, HolderCode *code) {
    static const double lengths[] = {4, 4.5, 5, 6, 7, 8, 3.5, 4, 4.5, 5, 6, 7, 8};
    bool square = number(size) <= 32;
    code->width = from_inches(square ? number(size) / 16 : (size[0] - '0') / 8.0);
    code->height = square ? code->width : from_inches((size[1] - '0') / 4.0);
    code->length = from_inches(by_letter("ABCDEFJMNPRST", lengths, letter));
}

/* An inch code has the insert's size before its length, where a metric one has the shank's width.
 * SRDCN08-10A could be either, but no shank is 32 mm long. */
static bool is_inch(GStrv parts) {
    return strlen(parts[4]) != 2 ||
           (!*parts[6] && strchr("ABCDEF", *parts[5]) && number(parts[3]) != number(parts[4]) &&
            metric_length(*parts[5]) < 6 * fmax(number(parts[3]), number(parts[4])));
}

bool holder_code_parse(const char *text, HolderCode *code, Error *error) {
    static GRegex *pattern;
    g_autofree char *clean = code_tidy(text);
    g_auto(GStrv) parts = code_match(
        &pattern,
        "^[A-Z]([A-Z])([A-Z][A-Z]) ?[RLN] ?(\\d\\d) ?(\\d\\.\\d|\\d\\d?) ?([A-Z]) ?(\\d*)", clean);
    const char *other = parts ? NULL : code_other_tool(clean);
    if (other) return error_input(error, "\"%s\" is the code of %s", text, other);
    if (!parts)
        return error_input(
            error,
            "\"%s\" is not an ISO 5608 or ANSI holder code, such as PCLNR2525M12 or MCLNR 16-4D",
            text);
    *code = (HolderCode){.shape = *parts[1],
                         .clearance = parts[2][1],
                         .approach_angle = approach_angle(*parts[2]),
                         .height = number(parts[3]),
                         .width = number(parts[4]),
                         .length = metric_length(*parts[5])};
    if (is_inch(parts)) read_inch_shank(parts[3], *parts[5], code);
    /* X is a maker's own, which the case must then give. */
    bool style = !isnan(code->approach_angle) || strchr("XZ", *parts[2]);
    if (!style || (isnan(code->length) && *parts[5] != 'X'))
        return error_input(error, "the holder code \"%s\" has the unknown %s letter %c", text,
                           style ? "length" : "style", *parts[style ? 5 : 2]);
    return (code->height >= 4 && code->width >= 4) ||
           error_input(error, "the holder code \"%s\" gives a shank of only %g by %g mm", text,
                       code->height, code->width);
}
