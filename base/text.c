#include "base/text.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* Text in UTF-16 without a mark shows itself by the zero halves of its ASCII characters. */
static const char *wide_encoding(const unsigned char *bytes, size_t size) {
    if (size >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE) return "UTF-16LE";
    if (size >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF) return "UTF-16BE";
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++) zeros[i % 2] += bytes[i] == 0;
    if (zeros[1] > size / 8 && zeros[1] > 4 * zeros[0]) return "UTF-16LE";
    if (zeros[0] > size / 8 && zeros[0] > 4 * zeros[1]) return "UTF-16BE";
    return NULL;
}

/* Cyrillic words are runs of high bytes; Western accents stand next to ASCII letters. */
static const char *legacy_encoding(const unsigned char *bytes, size_t size) {
    size_t letters = 0, accents = 0;
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] < 0xC0) continue;
        letters++;
        accents += (i > 0 && g_ascii_isalpha(bytes[i - 1])) ||
                   (i + 1 < size && g_ascii_isalpha(bytes[i + 1]));
    }
    return letters > 2 * accents ? "WINDOWS-1251" : "WINDOWS-1252";
}

/* Text in a code page hardly ever forms UTF-8 sequences, so this is UTF-8 with stray bytes. */
static bool is_mostly_utf8(const char *bytes, size_t size) {
    int lead = 0;
    for (const char *at = bytes, *end = bytes + size; at < end;) {
        gunichar letter = g_utf8_get_char_validated(at, end - at);
        bool stray = letter >= (gunichar)-2;
        lead += stray ? -1 : letter > 127;
        at = stray ? at + 1 : g_utf8_next_char(at);
    }
    return lead > 0 && !memchr(bytes, 0, size);
}

static void unify_line_ends(char *text) {
    char *out = text;
    for (const char *in = g_str_has_prefix(text, "\xEF\xBB\xBF") ? text + 3 : text; *in; in++) {
        if (*in == '\r' && in[1] == '\n') continue;
        if (*in == '\x1A' && !in[1]) break; /* the DOS end-of-file mark */
        *out++ = (char)(*in == '\r' ? '\n' : *in);
    }
    *out = '\0';
}

char *text_decode(const char *bytes, size_t size, Error *error) {
    const char *encoding = wide_encoding((const unsigned char *)bytes, size);
    g_autofree char *mended =
        !encoding && is_mostly_utf8(bytes, size) ? g_utf8_make_valid(bytes, (gssize)size) : NULL;
    if (mended) {
        bytes = mended;
        size = strlen(mended);
    }
    if (!encoding)
        encoding = g_utf8_validate_len(bytes, size, NULL)
                       ? "UTF-8"
                       : legacy_encoding((const unsigned char *)bytes, size);
    gsize length = 0;
    char *text = g_convert(size ? bytes : "", (gssize)size, "UTF-8", encoding, NULL, &length, NULL);
    if (!text || strlen(text) != length) {
        g_free(text);
        error_set(error, STATUS_BAD_INPUT, NULL,
                  "this is not text in UTF-8, UTF-16, Windows-1251 or Windows-1252");
        return NULL;
    }
    unify_line_ends(text);
    return text;
}

static bool read_bytes(const char *path, size_t limit, GString *bytes, Error *error) {
    FILE *file = fopen(path, "rb");
    if (!file) return error_input(error, "cannot read the file: %s", g_strerror(errno));
    char block[16384];
    size_t count = 0;
    while (bytes->len <= limit && (count = fread(block, 1, sizeof block, file)) > 0)
        g_string_append_len(bytes, block, (gssize)count);
    int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause) return error_input(error, "cannot read the file: %s", g_strerror(cause));
    if (bytes->len > limit)
        return error_input(error, "the file is larger than the limit of %zu MiB", limit >> 20);
    return true;
}

GString *text_read_bytes(const char *path, size_t limit, Error *error) {
    g_autoptr(GString) bytes = g_string_new(NULL);
    if (read_bytes(path, limit, bytes, error)) return g_steal_pointer(&bytes);
    error_prefix(error, "%s: ", path);
    return NULL;
}

char *text_read_file(const char *path, size_t limit, Error *error) {
    g_autoptr(GString) bytes = text_read_bytes(path, limit, error);
    char *text = bytes ? text_decode(bytes->str, bytes->len, error) : NULL;
    if (bytes && !text) error_prefix(error, "%s: ", path);
    return text;
}

char *text_fold(const char *name) {
    static const char cyrillic[] = "авекмнорстх", latin[] = "abekmhopctx";
    g_autofree char *whole = g_utf8_make_valid(name, -1);
    g_autofree char *valid = g_utf8_normalize(whole, -1, G_NORMALIZE_NFKC); /* Al₂O₃ is Al2O3 */
    GString *folded = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_unichar_tolower(g_utf8_get_char(at));

        if (!g_unichar_isalnum(letter)) continue;
        const char *twin = letter < 128 ? NULL : g_utf8_strchr(cyrillic, -1, letter);
        g_string_append_unichar(folded, twin ? (gunichar)latin[(twin - cyrillic) / 2] : letter);
    }
    return g_string_free(folded, FALSE);
}

bool text_matches(const char *pattern, const char *text) {
    static GHashTable *compiled;
    if (!compiled) compiled = g_hash_table_new(g_str_hash, g_str_equal);
    GRegex *regex = g_hash_table_lookup(compiled, pattern);
    if (!regex)
        g_hash_table_insert(compiled, g_strdup(pattern), regex = g_regex_new(pattern, 0, 0, NULL));
    return g_utf8_validate(text, -1, NULL) && g_regex_match(regex, text, 0, NULL);
}

bool text_same_name(const char *a, const char *b) {
    if (strcmp(a, b) == 0) return true;
    g_autofree char *first = text_fold(a), *second = text_fold(b);
    return strcmp(first, second) == 0;
}

static int edit_distance(const char *a, const char *b) {
    enum { LONGEST = 64 };
    int width = (int)strnlen(b, LONGEST), row[LONGEST + 1] = {0};
    for (int j = 0; j <= width; j++) row[j] = j;
    for (int i = 0; a[i] && i < LONGEST; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= width; j++) {
            int replace = diagonal + (a[i] != b[j - 1]);
            diagonal = row[j];
            row[j] = MIN(replace, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[width];
}

void nearest_offer(Nearest *nearest, const char *candidate) {
    g_autofree char *word = text_fold(nearest->word), *other = text_fold(candidate);
    int distance = edit_distance(word, other);
    if (strlen(word) > 3 && strlen(other) > 3 && (strstr(word, other) || strstr(other, word)))
        distance = MIN(distance, 2);
    if (nearest->best && distance >= nearest->distance) return;
    nearest->best = candidate;
    nearest->distance = distance;
}

NumberText text_number(double number) {
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
    NumberText result;
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_ascii_formatd(result.text, sizeof result.text, formats[i], number);
        if (g_ascii_strtod(result.text, NULL) == number) break;
    }
    return result;
}

NumberText text_rounded(double number, int digits) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    NumberText out = {"0"};
    if (number == 0 || !isfinite(number)) return isfinite(number) ? out : (NumberText){""};
    int power = (int)floor(log10(fabs(number)));
    bool plain = power >= -6 && power < 7;
    int decimals = MAX(digits - 1 - (plain ? power : 0), 0),
        end = g_snprintf(out.text, sizeof out.text, "%.*f", decimals,
                         plain ? number : number / pow(10, power));
    while (decimals && out.text[end - 1] == '0') out.text[--end] = '\0';
    if (out.text[end - 1] == '.') out.text[end - 1] = '\0';
    if (plain) return out;
    char exponent[8];
    g_snprintf(exponent, sizeof exponent, "%d", power);
    g_strlcat(out.text, "×10", sizeof out.text);
    for (const char *at = exponent; *at; at++)
        g_strlcat(out.text, *at == '-' ? "⁻" : raised[*at - '0'], sizeof out.text);
    return out;
}
