#include <string.h>

#include "postproc/files/ranking.h"
#include "postproc/report/account.h"
#include "postproc/report/words.h"

enum { MOST_NAMED = 4 };

Criterion account_criterion(const Value *document) {
    const char *name = value_text_or(value_get(document, "output"), "rank_by", NULL);
    if (name || !value_get(document, "optimize")) {
        if (!name) return (Criterion){USUAL_RANK_BY, MEASURE_RANKED, .by_default = true};
        return (Criterion){name, MEASURE_RANKED, .highest = ranking_prefers_highest(name)};
    }
    name = words_objective(document);
    bool highest =
        value_find(document, "optimize.maximize") || g_str_equal(name, "optimum.productivity");
    return (Criterion){name, MEASURE_RANKED, highest, .of_search = true};
}

static const RowSummary *item_at(const GArray *items, guint index) {
    return &g_array_index(items, RowSummary, index);
}

/* NULL if no run has the measure. */
static const RowSummary *extreme(const GArray *items, int measure, bool highest) {
    const RowSummary *found = NULL;
    for (guint i = 0; i < items->len; i++) {
        float value = item_at(items, i)->measure[measure];
        if (isnan(value)) continue;
        if (!found || (highest ? value > found->measure[measure] : value < found->measure[measure]))
            found = item_at(items, i);
    }
    return found;
}

static const char *variant_of(const Overview *overview, const RowSummary *item) {
    return overview->variants->pdata[item->variant];
}

/* "A, B and C", or their number if they are many. The order is the case's, which favours none. */
static char *names_of(const Overview *overview, const GArray *items) {
    if (items->len > MOST_NAMED)
        return g_strdup_printf("%u %s", items->len, overview->axis_count ? "runs" : "variants");
    GString *names = g_string_new(NULL);
    int last_run = 0;
    for (guint named = 0; named < items->len; named++) {
        const RowSummary *next = NULL;
        for (guint i = 0; i < items->len; i++)
            if (item_at(items, i)->run > last_run && (!next || item_at(items, i)->run < next->run))
                next = item_at(items, i);
        if (!next) break;
        g_autofree char *name = tables_summary_name(overview, next, -1, true);
        if (named > 0) g_string_append(names, named + 1 < items->len ? ", " : " and ");
        g_string_append(names, name);
        last_run = next->run;
    }
    return g_string_free(names, FALSE);
}

/* "990 °C", or "990 °C to 1004 °C" */
static Phrase span_of(const GArray *items, int measure, const char *name) {
    Phrase low = words_value(name, extreme(items, measure, false)->measure[measure], 3),
           high = words_value(name, extreme(items, measure, true)->measure[measure], 3), span = low;
    if (!g_str_equal(low.text, high.text))
        g_snprintf(span.text, sizeof span.text, "%.90s to %.90s", low.text, high.text);
    return span;
}

/* "lowest substrate peak" */
static Phrase words_of_best(Criterion criterion) {
    Term term = term_of(criterion.name);
    const char *word = criterion.highest ? "highest" : "lowest";
    if (criterion.highest && strstr(term.name, "life")) word = "longest";
    Phrase phrase;
    g_snprintf(phrase.text, sizeof phrase.text, "%s %s%s", word,
               strchr(term.name, '\'') ? "value of the " : "", term.name);
    return phrase;
}

static const char *caveat_of(Criterion criterion) {
    return ranking_knows_doubts(criterion)
               ? ""
               : ", though the estimates that it leans on might undo that";
}

/* Of the leader that is furthest from the best. */
static Doubt doubt_of(Criterion criterion, const GArray *leaders) {
    return ranking_doubt(criterion, item_at(leaders, 0), item_at(leaders, leaders->len - 1));
}

static const char *cause_of(Criterion criterion, Doubt doubt) {
    if (doubt.by_mesh) return "the mesh";
    return g_str_equal(criterion.name, "wear.life") ? "the tests and the estimates"
                                                    : "the estimates";
}

static void say_tie(Account *account, const Overview *overview, const GArray *leaders) {
    Criterion criterion = overview->criterion;
    Doubt doubt = doubt_of(criterion, leaders);
    g_autofree char *names = names_of(overview, leaders);
    g_autoptr(GString) text = g_string_new(NULL);
    bool same = extreme(leaders, MEASURE_RANKED, false)->measure[MEASURE_RANKED] ==
                extreme(leaders, MEASURE_RANKED, true)->measure[MEASURE_RANKED];
    g_string_printf(text, "It is a tie between %s: ", names);
    if (same) g_string_append(text, "nothing in the model tells them apart");
    else g_string_append_printf(text, "%s cannot tell them apart", cause_of(criterion, doubt));
    g_string_append_printf(text, " by the %s, %s", term_of(criterion.name).name,
                           span_of(leaders, MEASURE_RANKED, criterion.name).text);
    if (g_str_equal(criterion.name, USUAL_RANK_BY))
        g_string_append_printf(text, " (surface %s)",
                               span_of(leaders, MEASURE_PEAK, "zones.insert.max").text);
    account_say(account, "%s.", text->str);
    if (!same && doubt.input && !g_str_has_prefix(doubt.input, "model"))
        account_say(account, "The largest doubt is the %s.", words_doubt(doubt.input).text);
}

/* The baseline, if it may be compared and all the leaders are surely better. */
static const RowSummary *beaten_baseline(const Overview *overview, const GArray *contenders,
                                         const GArray *leaders) {
    const RowSummary *baseline = item_at(contenders, 0);
    if (baseline->variant != 0 || isnan(baseline->measure[MEASURE_RANKED])) return NULL;
    for (guint i = 0; i < leaders->len; i++)
        if (ranking_doubt(overview->criterion, item_at(leaders, i), baseline).tie) return NULL;
    return baseline;
}

/* "41 K below bare" */
static char *words_of_gain(const Overview *overview, const RowSummary *leader,
                           const RowSummary *baseline) {
    Criterion criterion = overview->criterion;
    double gain = fabs((double)baseline->measure[MEASURE_RANKED] - leader->measure[MEASURE_RANKED]);
    Phrase amount = words_value(criterion.name, gain, 3);
    if (g_str_equal(term_of(criterion.name).unit, "°C"))
        g_snprintf(amount.text, sizeof amount.text, "%.*f K", gain < 10, gain);
    return g_strdup_printf("%s %s %s", amount.text, criterion.highest ? "above" : "below",
                           variant_of(overview, baseline));
}

static void say_winner(Account *account, const Overview *overview, const RowSummary *winner,
                       const RowSummary *baseline) {
    Criterion criterion = overview->criterion;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s has the %s, %s", variant_of(overview, winner),
                    words_of_best(criterion).text,
                    words_value(criterion.name, winner->measure[MEASURE_RANKED], 3).text);
    if (!isnan(winner->ranked_band[0]))
        g_string_append_printf(text, " (90%% band %.0f to %.0f)", winner->ranked_band[0],
                               winner->ranked_band[1]);
    if (g_str_equal(criterion.name, USUAL_RANK_BY) &&
        winner->measure[MEASURE_PEAK] == winner->measure[MEASURE_RANKED])
        g_string_append(text, ", which is at its surface");
    else if (g_str_equal(criterion.name, USUAL_RANK_BY))
        g_string_append_printf(text, ", with %.0f °C at its surface",
                               winner->measure[MEASURE_PEAK]);
    g_autofree char *gain = baseline ? words_of_gain(overview, winner, baseline) : NULL;
    account_say(account, "%s%s%s%s.", text->str, gain ? ": " : "", gain ? gain : "",
                caveat_of(criterion));
}

/* Another measure has a winner only if that is sure too. */
static void say_other_winner(Account *account, const Overview *overview, const GArray *contenders,
                             int measure) {
    const char *name = overview->measures[measure];
    if (!name || g_str_equal(name, overview->criterion.name)) return;
    Criterion criterion = ranking_criterion(overview, measure);
    g_autoptr(GArray) leaders = ranking_leaders(criterion, contenders);
    if (leaders->len != 1) return;
    const RowSummary *best = item_at(leaders, 0), *baseline = overview_summary(overview, 0);
    double ratio = best->measure[measure] / baseline->measure[measure];
    if (measure == MEASURE_TENSION)
        account_say(account, "%s has the least tension in its substrate, %.0f MPa.",
                    variant_of(overview, best), best->measure[measure]);
    else if (baseline->variant == 0 && ratio > 1)
        account_say(account, "%s%s lasts longest: %.3g times the baseline.",
                    best->effects && best->effects->evolves ? "" : "By its heat, ",
                    variant_of(overview, best), ratio);
}

static void say_verdicts(Account *account, const Overview *overview) {
    int said = 0;
    for (size_t i = 0; i < json_array_size(overview->rows); i++) {
        const char *sentence = result_text(json_array_get(overview->rows, i), "verdict.sentence");
        if (!*sentence) continue;
        if (said < MOST_NAMED) account_say(account, "%s", sentence);
        said++;
    }
    if (said > MOST_NAMED)
        account_say(account, "The table against the baseline has the other %d.", said - MOST_NAMED);
}

static void say_variants(Account *account, const Overview *overview, const GArray *contenders) {
    g_autoptr(GArray) leaders = ranking_leaders(overview->criterion, contenders);
    if (!leaders->len) return;
    const RowSummary *baseline = beaten_baseline(overview, contenders, leaders);
    const json_t *best = overview_row(overview, item_at(leaders, 0)->run);
    guint first = account->answer->len;
    if (ranking_is_life(overview->criterion) && result_find(best, "wear.ended_by")) {
        if (leaders->len > 1) say_tie(account, overview, leaders);
        account_say_lives(account, overview, leaders, baseline);
        if (leaders->len == 1) account_add_spalling(account, first, best);
        say_other_winner(account, overview, contenders, MEASURE_TENSION);
        return;
    }
    if (leaders->len == 1) {
        say_winner(account, overview, item_at(leaders, 0), baseline);
        account_add_spalling(account, first, best);
    } else {
        say_tie(account, overview, leaders);
    }
    if (leaders->len > 1 && baseline) {
        g_autofree char *gain =
            words_of_gain(overview, item_at(leaders, leaders->len - 1), baseline);
        account_say(account, "As computed, each is %s, or more.", gain);
    }
    say_other_winner(account, overview, contenders, MEASURE_LIFE);
    say_other_winner(account, overview, contenders, MEASURE_TENSION);
    say_verdicts(account, overview);
}

static void say_wins(Account *account, const Overview *overview, const GArray *contenders) {
    int settings = ranking_setting_count(overview), ties = 0, judged = 0, best = 0;
    g_autoptr(GPtrArray) by_setting = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < settings; i++)
        g_ptr_array_add(by_setting, g_array_new(FALSE, FALSE, sizeof(RowSummary)));
    for (guint i = 0; i < contenders->len; i++)
        g_array_append_vals(by_setting->pdata[(item_at(contenders, i)->run - 1) % settings],
                            item_at(contenders, i), 1);

    g_autofree int *wins = g_new0(int, overview->variants->len);
    for (int i = 0; i < settings; i++) {
        g_autoptr(GArray) leaders = ranking_leaders(overview->criterion, by_setting->pdata[i]);
        if (leaders->len > 0) judged++;
        if (leaders->len > 1) ties++;
        if (leaders->len != 1) continue;
        int variant = item_at(leaders, 0)->variant;
        wins[variant]++;
        if (wins[variant] > wins[best]) best = variant;
    }

    const char *variant = overview->variants->pdata[best];
    Phrase best_value = words_of_best(overview->criterion);
    if (ties > 0 && ties >= wins[best])
        account_say(account,
                    "It is a tie at %d of %d settings: the mesh or the estimates cannot say which "
                    "variant has the %s.",
                    ties, judged, best_value.text);
    if (wins[best] == 0) return;
    g_autofree char *rest = ties > 0 && ties < wins[best]
                                ? g_strdup_printf(", and it is a tie at %d", ties)
                                : g_strdup("");
    account_say(account, "%s has the %s at %d of %d settings%s%s.", variant, best_value.text,
                wins[best], judged, rest, caveat_of(overview->criterion));
}

static void say_range(Account *account, const Overview *overview, const GArray *contenders,
                      int measure) {
    const RowSummary *ends[2] = {extreme(contenders, measure, false),
                                 extreme(contenders, measure, true)};
    if (!ends[0] || !ends[1]) return;
    const char *path = overview->measures[measure];
    Term term = term_of(path);
    if (measure == MEASURE_PEAK)
        g_strlcpy(term.name, overview->effects->len ? "surface's peak" : "peak", sizeof term.name);
    Phrase values[2] = {words_value(path, ends[0]->measure[measure], 3),
                        words_value(path, ends[1]->measure[measure], 3)};
    g_autofree char *low = tables_summary_name(overview, ends[0], -1, true),
                    *high = tables_summary_name(overview, ends[1], -1, true);
    if (g_str_equal(values[0].text, values[1].text))
        account_say(account, "The %s is %s%s.", term.name, values[0].text,
                    overview->count > 1 && !overview->failed && !overview->invalid ? " throughout"
                                                                                   : "");
    else
        account_say(account, "The %s goes from %s (%s) to %s (%s).", term.name, values[0].text, low,
                    values[1].text, high);
}

/* As the surface's peak does on bare tools. */
static bool repeats_criterion(const GArray *contenders, int measure) {
    for (guint i = 0; i < contenders->len; i++)
        if (item_at(contenders, i)->measure[measure] !=
            item_at(contenders, i)->measure[MEASURE_RANKED])
            return false;
    return true;
}

static void say_sweep(Account *account, const Overview *overview, const GArray *contenders) {
    const char *ranked = overview->criterion.name;
    bool compares = overview->effects->len > 0, chosen = !g_str_equal(ranked, USUAL_RANK_BY),
         tie = false;
    if (overview->variants->len > 1) {
        say_wins(account, overview, contenders);
    } else if (compares && overview->axis_count == 1) {
        /* Near values of a number always tie, and say nothing against the trend. */
        g_autoptr(GArray) leaders = ranking_leaders(overview->criterion, contenders);
        tie = leaders->len > 1 &&
              (overview->axes[0].texts->len > 0 || leaders->len == contenders->len);
        if (tie) say_tie(account, overview, leaders);
    }
    if (tie) return;
    bool leads = compares || chosen;
    if (leads) say_range(account, overview, contenders, MEASURE_RANKED);
    for (int m = 0; m < MEASURE_OBJECTIVE; m++)
        if ((m == MEASURE_PEAK || m > MEASURE_PROBE) &&
            !(leads && repeats_criterion(contenders, m)))
            say_range(account, overview, contenders, m);
}

static void say_best_search(Account *account, const Overview *overview, const GArray *contenders,
                            const Value *document) {
    g_autoptr(GArray) listed = g_array_new(FALSE, FALSE, sizeof(RowSummary));
    for (guint i = 0; i < contenders->len; i++)
        if (item_at(contenders, i)->run <= OVERVIEW_WHOLE_ROWS && !item_at(contenders, i)->invalid)
            g_array_append_vals(listed, item_at(contenders, i), 1);
    g_autoptr(GArray) leaders = ranking_leaders(overview->criterion, listed);
    if (!leaders->len) return;
    if (leaders->len > 1) say_tie(account, overview, leaders);
    const json_t *best = json_array_get(overview->rows, (size_t)item_at(leaders, 0)->run - 1);
    g_autofree char *label = words_of_row(best), *whose = NULL;
    if (leaders->len > 1) whose = g_strconcat("For example, with ", label, NULL);
    else
        whose = g_strconcat(overview->count > OVERVIEW_WHOLE_ROWS ? "Best of the first runs is "
                                                                  : "Best is ",
                            label, NULL);
    guint first = account->answer->len;
    account_say_optimum(account, whose, best, document);
    account_add_spalling(account, first, best);
}

static void add_headlines(Account *account, const Overview *overview, const GArray *contenders) {
    Criterion criterion = overview->criterion;
    const RowSummary *best = extreme(contenders, MEASURE_RANKED, criterion.highest);
    if (best && overview->effects->len)
        account_headline(account, criterion.name, best->measure[MEASURE_RANKED],
                         words_of_best(criterion).text);
    account_headline(account, "zones.insert.max",
                     extreme(contenders, MEASURE_PEAK, false)->measure[MEASURE_PEAK],
                     "lowest peak");
    account_headline(
        account, "zones.insert.max", extreme(contenders, MEASURE_PEAK, true)->measure[MEASURE_PEAK],
        overview_counts(overview, overview->invalid) ? "highest peak" : "highest valid peak");
}

void account_say_ranking(Account *account, const Overview *overview, const GArray *contenders,
                         const Value *document) {
    if (overview->interrupted && ranking_is_life(overview->criterion) &&
        overview->variants->len > 1) {
        account_say(account, "No variant is named the best by its life. " LIFE_OMITS_CRACKS);
        return;
    }
    if (overview->criterion.of_search) {
        say_best_search(account, overview, contenders, document);
        return;
    }
    if (!extreme(contenders, MEASURE_PEAK, true)) return;
    if (overview->variants->len > 1 && !overview->axis_count)
        say_variants(account, overview, contenders);
    else say_sweep(account, overview, contenders);
    if (overview->interrupted)
        account_say(account, LIFE_OMITS_CRACKS " So no winner is named by life.");
    add_headlines(account, overview, contenders);
}
