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
        if (value_get(ranges, key) && document_range(value_get(ranges, key), key, range, &unused)) {
            widen(ends, range[0]);
            widen(ends, range[1]);
        } else if (value && value->type == VALUE_NUMBER) {
            widen(ends, value->number);
        }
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
    if (texts->len > MOST_NAMED) {
        g_string_append_printf(line, "%u %s", texts->len, plural);
        return;
    }
    for (guint i = 0; i < texts->len; i++) {
        if (i) g_string_append(line, i + 1 < texts->len ? ", " : " or ");
        g_string_append(line, texts->pdata[i]);
    }
}

/* Offers the text that a key has in one variant, or each that a sweep gives it. Returns whether it
 * has any. */
static bool offer_values(GPtrArray *texts, const Scope *scope, guint variant, const char *before,
                         const char *key) {
    int axis = axis_of(scope, key);
    const GPtrArray *swept = axis < 0 ? NULL : scope->overview->axes[axis].texts;
    const Value *value = value_find(scope->documents[variant], key);
    if (!swept && !(value && value->text)) return false;
    for (guint i = 0; i < (swept ? swept->len : 1); i++) {
        const char *text = swept ? swept->pdata[i] : value->text;
        g_autofree char *name =
            g_str_has_suffix(key, ".file") ? g_path_get_basename(text) : g_strdup(text);
        offer(texts, g_strconcat(before, name, NULL));
    }
    return true;
}

static void append_word(GString *line, const Scope *scope, const char *before, const char *key,
                        const char *plural) {
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < scope->count; i++) offer_values(texts, scope, i, "", key);
    if (texts->len) append_choices(g_string_append(line, before), texts, plural);
}

/* How many variants have a key or a table. */
static guint count_with(const Scope *scope, const char *path) {
    guint count = 0;
    for (guint i = 0; i < scope->count; i++) count += value_find(scope->documents[i], path) != NULL;
    return count;
}

/* After the words for something that only `count` variants have. */
static void append_if_some(GString *line, const Scope *scope, guint count) {
    if (count < scope->count) g_string_append(line, " (in some runs)");
}

static bool is_uneven(const Value *layer) {
    return value_get(layer, "flank_thickness") || value_get(layer, "edge_factor") ||
           value_get(layer, "corner_factor") || value_get(layer, "taper");
}

static char *coating_of(const Scope *scope) {
    const Value *coating = value_get(*scope->documents, "coating");
    if (!coating || !coating->count) return g_strdup("uncoated");
    GString *text = g_string_new(NULL);
    for (int i = 0; i < coating->count; i++) {
        g_autofree char *material = g_strdup_printf("coating.%d.material", i + 1),
                        *thickness = g_strdup_printf("coating.%d.thickness", i + 1);
        append_word(text, scope, i ? " + " : "with ", material, "materials");
        g_autofree char *top = g_strdup_printf("coating.%d.graded_to", i + 1),
                        *partner = g_strdup_printf("coating.%d.laminated_with", i + 1);
        append_word(text, scope, " to ", top, "materials");
        append_word(text, scope, "/", partner, "materials");
        g_string_append_printf(text, " %s%s", is_uneven(coating->items[i]) ? "nominally " : "",
                               quantity(scope, thickness).text);
        const char *place = value_text_or(coating->items[i], "on", "all");
        if (strcmp(place, "all") != 0) g_string_append_printf(text, " (%s)", place);
    }
    return g_string_free(text, FALSE);
}

static void append_coating(GString *line, const Scope *scope) {
    g_autoptr(GPtrArray) coatings = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < scope->count; i++)
        offer(coatings, coating_of(&(Scope){scope->documents + i, 1, scope->overview}));
    int swept = axis_of(scope, "coating");
    guint count = swept >= 0 ? scope->overview->axes[swept].texts->len : coatings->len;
    const Value *first = value_get(*scope->documents, "coating");
    bool unlisted =
        scope->count == OVERVIEW_WHOLE_ROWS && scope->overview->variants->len > scope->count;
    if (count > 1)
        g_string_append_printf(line, ", %s%u choices of coating", unlisted ? "at least " : "",
                               count);
    else if (first && first->count > MOST_LAYERS)
        g_string_append_printf(line, ", with %d layers", first->count);
    else if (count) g_string_append_printf(line, ", %s", (char *)coatings->pdata[0]);
}

static void append_part(GString *line, const Scope *scope, const char *key, const char *what) {
    guint count = count_with(scope, key);
    if (!count) return;
    append_word(line, scope, what, key, "materials");
    append_if_some(line, scope, count);
}

static void append_substrate(GString *line, const Scope *scope) {
    const Value *listed = value_find(*scope->documents, "insert.materials");
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; listed && scope->count == 1 && i < listed->count; i++)
        if (*listed->items[i]->text) offer(names, g_strdup(listed->items[i]->text));
    for (guint i = 0; i < names->len; i++)
        g_string_append_printf(line, "%s%s", i ? " and " : " of ", (char *)names->pdata[i]);
    if (names->len) return;
    if (!count_with(scope, "insert.materials"))
        append_word(line, scope, " of ", "insert.material", "substrates");
    append_part(line, scope, "insert.tip.material", " tipped with ");
    append_part(line, scope, "insert.skin.material", " under a skin of ");
}

static void append_tool(GString *line, const Scope *scope) {
    g_autoptr(GPtrArray) inserts = g_ptr_array_new_with_free_func(g_free),
                         holders = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < scope->count; i++) {
        if (!offer_values(inserts, scope, i, "", "insert.file") &&
            !offer_values(inserts, scope, i, "", "insert.code"))
            offer_values(inserts, scope, i, "Shape ", "insert.shape");
        if (value_get(scope->documents[i], "holder") &&
            !offer_values(holders, scope, i, "", "holder.code"))
            offer(holders, g_strdup("a holder"));
    }
    append_choices(line, inserts, "inserts");
    append_substrate(line, scope);
    append_coating(line, scope);
    if (!holders->len) return;
    append_choices(g_string_append(line, ", in "), holders, "holders");
    append_if_some(line, scope, count_with(scope, "holder"));
}

/* Whether its preset's name would not tell how a tool is cooled. */
static bool has_own_cooling(const Value *document) {
    const double strong_air = 100; /* W/(m2 K), that of the air jet */
    const Value *cooling = value_get(document, "cooling"), *faces = value_get(cooling, "faces");
    bool dry = strcmp(value_text_or(cooling, "preset", "dry"), "dry") == 0;
    return value_get(cooling, "film") || (faces && faces->count) ||
           (dry && value_number_or(cooling, "air", 0) > strong_air);
}

static void append_cooling(GString *line, const Scope *scope) {
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < scope->count; i++) {
        if (has_own_cooling(scope->documents[i])) offer(texts, g_strdup("cooled as the case sets"));
        else offer_values(texts, scope, i, "", "cooling.preset");
    }
    if (texts->len) append_choices(g_string_append(line, ", "), texts, "coolants");
}

static void append_cut(GString *line, const Scope *scope) {
    guint prescribed = 0;
    for (guint i = 0; i < scope->count; i++)
        prescribed += strcmp(value_text_or(value_get(scope->documents[i], "heat"), "model", ""),
                             "prescribed") == 0;
    gsize start = g_string_append(line, "; ")->len;
    if (prescribed) append_if_some(g_string_append(line, "a prescribed flux"), scope, prescribed);
    append_word(line, scope, prescribed ? ", " : "", "cut.workpiece", "workpieces");
    static const struct {
        const char *key, *before, *after;
    } settings[] = {
        {"cut.speed", " at ", ""}, {"cut.feed", ", ", ""}, {"cut.depth", ", ", " deep"}};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        Phrase value = quantity(scope, settings[i].key);
        if (*value.text)
            g_string_append_printf(line, "%s%s%s", line->len == start ? "" : settings[i].before,
                                   value.text, settings[i].after);
    }
    append_cooling(line, scope);

    guint contours = count_with(scope, "contour"), interrupted = count_with(scope, "time.in_cut"),
          timed = count_with(scope, "time");
    if (contours) append_if_some(g_string_append(line, ", along a contour"), scope, contours);
    if (interrupted) {
        g_string_append_printf(line, ", %s in the cut and %s out",
                               quantity(scope, "time.in_cut").text,
                               quantity(scope, "time.out_of_cut").text);
        append_if_some(line, scope, interrupted);
    }
    if (timed) {
        g_string_append_printf(line, ", for %s", quantity(scope, "time.duration").text);
        append_if_some(line, scope, timed);
    }
}

char *subject_text(const GPtrArray *documents, const Overview *overview) {
    GString *line = g_string_new(NULL);
    Scope scope = {(Value **)documents->pdata, documents->len,
                   overview ? overview : &(Overview){0}};
    if (scope.count) append_tool(line, &scope);
    if (scope.count) append_cut(line, &scope);
    return g_string_free(line, FALSE);
}
