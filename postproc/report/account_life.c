#include <string.h>

#include "base/text.h"
#include "postproc/report/account.h"
#include "postproc/report/words.h"

#define AT_ONCE 0.1 /* min */
#define MOSTLY 0.7  /* of the wear */
#define NEVER_ENDS "does not wear out within 1,000 hours"
enum { MOST_LAYERS_SAID = 4 };

static bool is_tested(const json_t *wear) {
    return json_object_get(wear, "life");
}

/* A time that is tested or estimated, in minutes. */
static double minutes_of(const json_t *part, const char *name) {
    g_autofree char *estimated = g_strconcat("estimated_", name, NULL);
    return fmax(result_number(part, name), result_number(part, estimated));
}

/* Two digits are all that a life can claim. */
static Phrase words_of_band(double value, const char *unit, double low, double high) {
    Phrase phrase;
    int length =
        g_snprintf(phrase.text, sizeof phrase.text, "%s %s", text_rounded(value, 2).text, unit);
    if (high > low)
        g_snprintf(phrase.text + length, sizeof phrase.text - (size_t)length,
                   " (90%% band %s to %s)", text_rounded(low, 2).text, text_rounded(high, 2).text);
    return phrase;
}

static Phrase words_of_life(const json_t *wear) {
    return words_of_band(minutes_of(wear, "life"), "min", minutes_of(wear, "life_low"),
                         minutes_of(wear, "life_high"));
}

static bool is_ended_by(const json_t *wear, const char *end) {
    return strcmp(result_text(wear, "ended_by"), end) == 0;
}

/* "its flank is worn by 0.3 mm" */
static Phrase words_of_end(const json_t *wear) {
    Phrase phrase = {"it deforms under its heat and load"};
    if (is_ended_by(wear, "flank"))
        g_snprintf(phrase.text, sizeof phrase.text, "its flank is worn by %g mm",
                   result_number(wear, "flank_limit"));
    if (is_ended_by(wear, "crater"))
        g_snprintf(phrase.text, sizeof phrase.text, "its crater is %.0f µm deep",
                   result_number(wear, "crater_limit"));
    return phrase;
}

static const char *words_of_kind(const json_t *wear) {
    double chemical = result_number(wear, "chemical_share");
    if (isnan(chemical)) return "";
    if (chemical > MOSTLY) return ", mostly by chemical wear";
    return chemical < 1 - MOSTLY ? ", mostly by abrasion" : ", by abrasion and chemical wear alike";
}

void account_say_worn_layers(Account *account, const json_t *wear, const Value *document) {
    const Value *coating = value_get(document, "coating");
    const char *verb = "wears";
    g_autoptr(GString) text = g_string_new(NULL);
    for (int j = coating ? coating->count : 0, said = 0; j > 0 && said < MOST_LAYERS_SAID; j--) {
        g_autofree char *name = g_strdup_printf("layer_%d", j);
        double minutes = minutes_of(json_object_get(wear, name), "time");
        /* Past the end of the life, only the top layer is of interest. */
        bool later = json_is_false(json_object_get(json_object_get(wear, name), "worn_through"));
        if (isnan(minutes) || (later && said)) continue;
        if (later) verb = "would wear";
        g_string_append_printf(text, said++ ? ", the %s after %s min" : "the %s after %s min",
                               value_text_or(coating->items[j - 1], "material", ""),
                               text_rounded(minutes, 2).text);
    }
    if (text->len)
        account_say(account, "%s crater %s through %s.",
                    json_object_get(wear, "estimated_life") ? "By that estimate, the" : "The", verb,
                    text->str);
}

void account_say_life(Account *account, const char *opening, const json_t *result,
                      const Value *document) {
    const json_t *wear = json_object_get(result, "wear");
    bool interrupted = result_find(result, "time.cut_end");
    g_autofree char *start =
        g_strconcat(opening, is_tested(wear) ? "" : "with no test, the library estimates that ",
                    interrupted ? "in an unbroken cut " : "", "the edge", NULL);
    Phrase subject = words_capital(start);
    if (is_ended_by(wear, "nothing")) account_say(account, "%s " NEVER_ENDS ".", subject.text);
    else if (minutes_of(wear, "life") < AT_ONCE)
        account_say(account, "%s fails at once: within seconds, %s.", subject.text,
                    words_of_end(wear).text);
    else
        account_say(account, "%s lasts %s%s, until %s%s.", subject.text,
                    is_tested(wear) ? "" : "about ", words_of_life(wear).text,
                    words_of_end(wear).text, words_of_kind(wear));
    if (interrupted) account_say(account, LIFE_OMITS_CRACKS);
    account_say_worn_layers(account, wear, document);
}

static Phrase words_of_ratio(const json_t *wear, const json_t *baseline) {
    g_autofree char *unit =
        g_strdup_printf("times as long as %.60s", result_text(baseline, "variant"));
    return words_of_band(result_number(wear, "life_ratio"), unit,
                         result_number(wear, "life_ratio_low"),
                         result_number(wear, "life_ratio_high"));
}

static void say_winner(Account *account, const json_t *row, const json_t *other, bool by_ratio) {
    const json_t *wear = json_object_get(row, "wear");
    const char *name = result_text(row, "variant"),
               *basis = is_tested(wear) ? "" : ", by the library's estimates";
    if (is_ended_by(wear, "nothing"))
        account_say(account, "%s lasts longest%s: it " NEVER_ENDS ".", name, basis);
    else if (minutes_of(wear, "life") < AT_ONCE)
        account_say(account, "Every variant fails at once%s: within seconds.", basis);
    else if (is_tested(wear))
        account_say(account, "%s lasts longest, %s%s%s.", name, words_of_life(wear).text,
                    by_ratio ? ": " : "", by_ratio ? words_of_ratio(wear, other).text : "");
    else if (by_ratio)
        account_say(account, "%s lasts longest%s: %s.", name, basis,
                    words_of_ratio(wear, other).text);
    else
        account_say(account, "%s lasts longest%s, and %s lasts %s.", name, basis,
                    result_text(other, "variant"),
                    words_of_ratio(json_object_get(other, "wear"), row).text);
}

/* What ends its life, and what holds that off. */
static void append_cause(GString *text, const json_t *row) {
    const json_t *wear = json_object_get(row, "wear");
    const char *name = result_text(row, "variant");
    double carried = result_number(wear, "carried_share");
    if (is_ended_by(wear, "nothing")) {
        g_string_append_printf(text, "%s hardly wears", name);
        return;
    }
    g_string_append_printf(text, "%s ends when %s%s", name, words_of_end(wear).text,
                           words_of_kind(wear));
    if (json_object_get(wear, "layer_1") && !isnan(carried))
        g_string_append_printf(text, ", and its %s gives %.0f%% of that life",
                               result_text(wear, "carried_by"), 100 * carried);
}

/* The best of the rows that are not among the leaders; NULL if there is none. */
static const json_t *best_of_rest(const Overview *overview, const GArray *leaders) {
    float least = g_array_index(leaders, RowSummary, leaders->len - 1).measure[MEASURE_RANKED];
    const RowSummary *found = NULL;
    for (guint i = 0; i < overview->summaries->len; i++) {
        const RowSummary *item = overview_summary(overview, i);
        float life = item->measure[MEASURE_RANKED];
        if (life < least && (!found || life > found->measure[MEASURE_RANKED])) found = item;
    }
    return found ? overview_row(overview, found->run) : NULL;
}

void account_say_lives(Account *account, const Overview *overview, const GArray *leaders,
                       const RowSummary *baseline) {
    const json_t *best = overview_row(overview, g_array_index(leaders, RowSummary, 0).run),
                 *least = overview_row(overview,
                                       g_array_index(leaders, RowSummary, leaders->len - 1).run),
                 *first = baseline ? overview_row(overview, baseline->run) : NULL,
                 *rival = best_of_rest(overview, leaders);
    if (leaders->len == 1 && rival) say_winner(account, best, first ? first : rival, first);
    else if (leaders->len == 1) account_say_life(account, "", best, NULL);
    else if (first && least)
        account_say(account, "The last of them, %s, lasts %s.", result_text(least, "variant"),
                    words_of_ratio(json_object_get(least, "wear"), first).text);
    if (!result_find(rival, "wear.ended_by")) return;
    g_autoptr(GString) text = g_string_new(NULL);
    append_cause(text, best);
    append_cause(g_string_append(text, leaders->len > 1 ? ". Behind the tie, " : ". Next, "),
                 rival);
    account_say(account, "%s.", text->str);
}
