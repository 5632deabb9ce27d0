#include "postproc/report/subject.h"

#include <string.h>

#include "base/text.h"
#include "input/document.h"
#include "postproc/report/words.h"

enum { MOST_NAMED = 4, MOST_LAYERS = 5 };

typedef struct {
    Value **documents; /* checked, and so in the keys' units */
    guint count;
    const Overview *overview;
} Scope;

static int axis_of(const Scope *scope, const char *key) {
    for (int i = 0; i < scope->overview->axis_count; i++)
        if (strcmp(scope->overview->axes[i].key, key) == 0) return i;
    return -1;
}

static void widen(double ends[2], double value) {
    ends[0] = fmin(ends[0], value);
    ends[1] = fmax(ends[1], value);
}

/* "180 m/min", or "60–240 m/min" if it is swept, sought or differs; "" if there is none. */
static Phrase quantity(const Scope *scope, const char *key) {
    double ends[2] = {NAN, NAN};
    int axis = axis_of(scope, key);
    for (guint i = 0; axis >= 0 && i < scope->overview->summaries->len; i++)
        widen(ends, overview_summary(scope->overview, i)->input[axis]);
    for (guint i = 0; axis < 0 && i < scope->count; i++) {
        const Value *value = value_find(scope->documents[i], key),
                    *vary = value_find(scope->documents[i], "optimize.vary");
        g_autoptr(Value) ranges = vary ? document_flatten(vary, "min") : NULL;
        double range[2];
        Error unused;
        if (value_get(ranges, key) && document_range(value_get(ranges, key), key, range, &unused))
            widen(ends, range[0]), widen(ends, range[1]);
        else if (value && value->type == VALUE_NUMBER) widen(ends, value->number);
    }
    Phrase phrase = {""};
    if (!isnan(ends[0]))
        g_snprintf(phrase.text, sizeof phrase.text, "%s%s%s",
                   ends[0] < ends[1] ? text_rounded(ends[0] * term_of(key).factor, 4).text : "",
                   ends[0] < ends[1] ? "–" : "", words_value(key, ends[1], 4).text);
    return phrase;
}

/* Takes the text, which may be NULL. */
static void offer(GPtrArray *texts, char *text) {
    if (text && !g_ptr_array_find_with_equal_func(texts, text, g_str_equal, NULL))
        g_ptr_array_add(texts, text);
    else g_free(text);
}

static void append_choices(GString *line, const GPtrArray *texts, const char *plural) {
    if (texts->len > MOST_NAMED) g_string_append_printf(line, "%u %s", texts->len, plural);
    for (guint i = 0; texts->len <= MOST_NAMED && i < texts->len; i++)
        g_string_append_printf(line, "%s%s",
                               !i                   ? ""
                               : i + 1 < texts->len ? ", "
                                                    : " or ",
                               (char *)texts->pdata[i]);
}

/* Returns whether any run has the key. */
static bool append_word(GString *line, const Scope *scope, const char *before, const char *key,
                        const char *plural) {
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    int axis = axis_of(scope, key);
    const GPtrArray *swept = axis < 0 ? NULL : scope->overview->axes[axis].texts;
    for (guint i = 0; i < (swept ? swept->len : scope->count); i++) {
        const Value *value = swept ? NULL : value_find(scope->documents[i], key);
        const char *text = swept ? swept->pdata[i] : value ? value->text : NULL;
        if (text)
            offer(texts,
                  g_str_has_suffix(key, ".file") ? g_path_get_basename(text) : g_strdup(text));
    }
    if (texts->len) append_choices(g_string_append(line, before), texts, plural);
    return texts->len;
}

static char *coating_of(const Scope *scope) {
    const Value *coating = value_get(*scope->documents, "coating");
    if (!coating || !coating->count) return g_strdup("uncoated");
    if (coating->count > MOST_LAYERS) return g_strdup_printf("with %d layers", coating->count);
    GString *text = g_string_new(NULL);
    for (int i = 0; i < coating->count; i++) {
        g_autofree char *material = g_strdup_printf("coating.%d.material", i + 1),
                        *thickness = g_strdup_printf("coating.%d.thickness", i + 1);
        append_word(text, scope, i ? " + " : "with ", material, "materials");
        g_string_append_printf(text, " %s", quantity(scope, thickness).text);
        const char *place = value_text_or(coating->items[i], "on", "all");
        if (strcmp(place, "all") != 0) g_string_append_printf(text, " (%s)", place);
    }
    return g_string_free(text, FALSE);
}

static void append_tool(GString *line, const Scope *scope) {
    if (!append_word(line, scope, "", "insert.file", "files") &&
        !append_word(line, scope, "", "insert.code", "inserts"))
        append_word(line, scope, "Shape ", "insert.shape", "shapes");
    append_word(line, scope, " of ", "insert.material", "substrates");
    g_autoptr(GPtrArray) coatings = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < scope->count; i++)
        offer(coatings, coating_of(&(Scope){scope->documents + i, 1, scope->overview}));
    int swept = axis_of(scope, "coating");
    guint count = swept >= 0 ? scope->overview->axes[swept].texts->len : coatings->len;
    if (count > 1) g_string_append_printf(line, ", %u choices of coating", count);
    else if (count) g_string_append_printf(line, ", %s", (char *)coatings->pdata[0]);
    if (!append_word(line, scope, ", in ", "holder.code", "holders") &&
        value_get(*scope->documents, "holder"))
        g_string_append(line, ", in a holder");
}

static void append_cut(GString *line, const Scope *scope) {
    const Value *first = *scope->documents;
    bool prescribed =
        strcmp(value_text_or(value_get(first, "heat"), "model", ""), "prescribed") == 0;
    gsize before = g_string_append(line, "; ")->len;
    if (prescribed) g_string_append(line, "a prescribed flux");
    append_word(line, scope, prescribed ? ", " : "", "cut.workpiece", "workpieces");
    static const char *const keys[][2] = {
        {"cut.speed", ""}, {"cut.feed", ""}, {"cut.depth", " deep"}};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        Phrase value = quantity(scope, keys[i][0]);
        if (*value.text)
            g_string_append_printf(line, "%s%s%s",
                                   line->len == before ? ""
                                   : i                 ? ", "
                                                       : " at ",
                                   value.text, keys[i][1]);
    }
    bool own_film = value_find(first, "cooling.film");
    const Value *faces = value_find(first, "cooling.faces");
    if (own_film || (faces && faces->count)) g_string_append(line, ", cooled as the case sets");
    else append_word(line, scope, ", ", "cooling.preset", "coolants");
    if (value_get(first, "contour")) g_string_append(line, ", along a contour");
    if (*quantity(scope, "time.in_cut").text)
        g_string_append_printf(line, ", %s in the cut and %s out",
                               quantity(scope, "time.in_cut").text,
                               quantity(scope, "time.out_of_cut").text);
    if (*quantity(scope, "time.duration").text)
        g_string_append_printf(line, ", for %s", quantity(scope, "time.duration").text);
}

char *subject_text(const GPtrArray *documents, const Overview *overview) {
    GString *line = g_string_new(NULL);
    Scope scope = {(Value **)documents->pdata, documents->len,
                   overview ? overview : &(Overview){0}};
    if (scope.count) append_tool(line, &scope);
    if (scope.count) append_cut(line, &scope);
    return g_string_free(line, FALSE);
}
