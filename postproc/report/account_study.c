#include <string.h>

#include "base/text.h"
#include "postproc/report/account.h"
#include "postproc/report/subject.h"
#include "postproc/report/words.h"

enum { MOST_VERDICTS = 4, MOST_LEADING_ROWS = 16 };

#define SAME_PEAK 0.5F /* K */

/* A tool that leaves more of a contour uncut has an easier job. So of the runs at one setting, only
 * those that leave the least may win. Returns that length (mm) for each setting; the caller frees
 * them. */
static float *find_least_uncut(const Overview *overview, int settings) {
    float *least = g_new(float, settings);
    for (int i = 0; i < settings; i++) least[i] = INFINITY;
    for (guint i = 0; i < overview->summaries->len; i++) {
        const RowSummary *item = overview_summary(overview, i);
        float *own = &least[(item->run - 1) % settings];
        if (overview_counts(overview, item->invalid)) *own = MIN(*own, item->uncut);
    }
    return least;
}

/* Each variant has the same settings, in the same order. */
static int setting_count(const Overview *overview) {
    return MAX(overview->count / (int)overview->variants->len, 1);
}

/* The RowSummaries of the runs that may win. */
static GArray *list_contenders(const Overview *overview) {
    int settings = setting_count(overview);
    g_autofree float *least = find_least_uncut(overview, settings);
    GArray *contenders = g_array_new(FALSE, FALSE, sizeof(RowSummary));
    for (guint i = 0; i < overview->summaries->len; i++) {
        const RowSummary *item = overview_summary(overview, i);
        if (overview_counts(overview, item->invalid) &&
            item->uncut <= least[(item->run - 1) % settings] + SAME_UNCUT)
            g_array_append_vals(contenders, item, 1);
    }
    return contenders;
}

static bool contends(const GArray *contenders, int run) {
    for (guint i = 0; i < contenders->len; i++)
        if (g_array_index(contenders, RowSummary, i).run == run) return true;
    return false;
}

/* NULL if no run has the measure. */
static const RowSummary *extreme(const GArray *contenders, int measure, float way) {
    const RowSummary *found = NULL;
    for (guint i = 0; i < contenders->len; i++) {
        const RowSummary *item = &g_array_index(contenders, RowSummary, i);
        if (isnan(item->measure[measure])) continue;
        if (!found || way * item->measure[measure] > way * found->measure[measure]) found = item;
    }
    return found;
}

/* Of the runs that can be real, and may win. */
static const json_t *best_row(const Overview *overview, const GArray *contenders, const char *path,
                              double way) {
    const json_t *best = NULL;
    for (size_t i = 0; i < json_array_size(overview->rows); i++) {
        const json_t *row = json_array_get(overview->rows, i);
        if (!result_find(row, path) || json_is_false(json_object_get(row, "valid")) ||
            !contends(contenders, (int)result_number(row, "run")))
            continue;
        if (!best || way * result_number(row, path) > way * result_number(best, path)) best = row;
    }
    return best;
}

static void say_uncut(Account *account, const Overview *overview, const GArray *contenders) {
    const RowSummary *left_out = NULL;
    int count = 0, partial = 0;
    guint next = 0; /* both lists are in the order of the runs */
    for (guint i = 0; i < overview->summaries->len; i++) {
        const RowSummary *item = overview_summary(overview, i);
        if (next < contenders->len &&
            g_array_index(contenders, RowSummary, next).run == item->run) {
            next++;
            if (item->uncut > 0) partial++;
        } else if (overview_counts(overview, item->invalid)) {
            left_out = item;
            count++;
        }
    }
    if (count == 1) {
        g_autofree char *name = tables_summary_name(overview, left_out, -1, true);
        account_say(account, "%s is left out of that, since it cannot cut %s mm of the contour.",
                    name, text_rounded(left_out->uncut, 3).text);
    } else if (count) {
        account_say(account,
                    "%d runs are left out of that, since they cut less of the contour than another "
                    "tool does.",
                    count);
    }
    if (partial)
        account_say(account, "In %d of the runs that count, the tool cannot cut the whole contour.",
                    partial);
}

static void say_agreement(Account *account, const Overview *overview) {
    const json_t *summary = overview->summary,
                 *parameters = result_find(summary, "calibration.parameters");
    if (json_is_false(result_find(summary, "calibration.converged")))
        account_say(
            account,
            "The fit stopped before it converged, so the values below are not the best ones.");
    else if (json_is_false(result_find(summary, "calibration.identifiable")))
        account_say(account, "The readings do not determine all of the fitted values below.");
    else if (parameters)
        account_say(account, "The fitted values are below, and in calibrated.toml.");
    if (parameters) tables_of_fit(account->leading, parameters);
    account_say_phrase(
        account, "",
        "The error against the readings is {comparison.mean_error_percent:%.1f}% on average, and "
        "{comparison.worst_error_percent:%.1f}% at worst[; with each condition left out of the "
        "fit, {calibration.cross_validated_error_percent:%.1f}% and "
        "{calibration.cross_validated_worst_percent:%.1f}%].",
        summary);
    for (size_t i = 0; i < json_array_size(parameters) && json_array_size(parameters) <= 4; i++) {
        const json_t *entry = json_array_get(parameters, i);
        g_autofree char *label = tables_fitted_name(entry);
        account_headline(account, result_text(entry, "key"), result_number(entry, "value"), label);
    }
    account_headline(account, "comparison.mean_error_percent",
                     result_number(summary, "comparison.mean_error_percent"), "mean error");
}

static void say_best_search(Account *account, const Overview *overview, const GArray *contenders,
                            const Value *document) {
    bool most = value_find(document, "optimize.maximize") ||
                g_str_equal(words_objective(document), "optimum.productivity");
    const json_t *best = best_row(overview, contenders, "optimum.objective", most ? 1 : -1);
    if (!best) return;
    int equals = 0;
    for (size_t i = 0; i < json_array_size(overview->rows); i++)
        equals += fabs(result_number(json_array_get(overview->rows, i), "optimum.objective") /
                           result_number(best, "optimum.objective") -
                       1) < 1e-4;
    g_autofree char *label = words_of_row(best),
                    *whose =
                        g_strdup_printf("%s%s is %s", equals > 1 ? "Among the equal best" : "Best",
                                        overview->count > (int)json_array_size(overview->rows)
                                            ? " of the first runs"
                                            : "",
                                        label);
    account_say_optimum(account, whose, best, document);
}

static void say_verdicts(Account *account, const Overview *overview) {
    int said = 0;
    for (size_t i = 0; i < json_array_size(overview->rows); i++) {
        const char *sentence = result_text(json_array_get(overview->rows, i), "verdict.sentence");
        if (!*sentence) continue;
        if (said < MOST_VERDICTS) account_say(account, "%s", sentence);
        said++;
    }
    if (said > MOST_VERDICTS)
        account_say(account, "The table against the baseline has the other %d.",
                    said - MOST_VERDICTS);
}

/* Names the runs within SAME_PEAK of the coolest, and returns their number. */
static int name_coolest(const Overview *overview, const GArray *contenders,
                        const RowSummary *coolest, GString *names) {
    int count = 0;
    for (guint i = 0; i < contenders->len; i++) {
        const RowSummary *item = &g_array_index(contenders, RowSummary, i);
        if (!(item->measure[MEASURE_PEAK] < coolest->measure[MEASURE_PEAK] + SAME_PEAK)) continue;
        g_string_append_printf(names, "%s%s", count ? " and " : "",
                               (char *)overview->variants->pdata[item->variant]);
        count++;
    }
    if (count > MOST_VERDICTS) g_string_printf(names, "%d variants", count);
    return count;
}

static void say_ranking(Account *account, const Overview *overview, const GArray *contenders) {
    const RowSummary *coolest = extreme(contenders, MEASURE_PEAK, -1),
                     *baseline = overview_summary(overview, 0),
                     *by_mean = extreme(contenders, MEASURE_CONTACT, -1);
    g_autoptr(GString) text = g_string_new(NULL);
    bool alone = name_coolest(overview, contenders, coolest, text) == 1;
    float gain = baseline->measure[0] - coolest->measure[0];
    g_string_append_printf(text, " %s the lowest peak, %.0f °C", alone ? "has" : "share",
                           coolest->measure[0]);
    if (alone && !isnan(coolest->band[0]))
        g_string_append_printf(text, " (90%% band %.0f to %.0f)", coolest->band[0],
                               coolest->band[1]);
    if (gain >= SAME_PEAK && !baseline->invalid && contends(contenders, baseline->run))
        g_string_append_printf(text, ": %.*f K below %s", gain < 10, gain,
                               (char *)overview->variants->pdata[baseline->variant]);
    account_say(account, "%s.%s", text->str,
                isnan(coolest->band[0])
                    ? " Add [uncertainty] to the case to learn which differences are sure."
                    : "");
    if (by_mean &&
        by_mean->measure[MEASURE_CONTACT] < coolest->measure[MEASURE_CONTACT] - SAME_PEAK)
        account_say(account, "But %s has the coolest contact on average, %.0f °C.",
                    (char *)overview->variants->pdata[by_mean->variant],
                    by_mean->measure[MEASURE_CONTACT]);
    const json_t *longest = best_row(overview, contenders, "wear.life_ratio", 1),
                 *safest = best_row(overview, contenders, "stress.substrate.tension", -1);
    if (result_number(longest, "wear.life_ratio") > 1.01)
        account_say(account, "By its heat, %s lasts longest: %.3g times the baseline.",
                    result_text(longest, "variant"), result_number(longest, "wear.life_ratio"));
    if (safest)
        account_say(account, "%s has the least tension in its substrate, %.0f MPa.",
                    result_text(safest, "variant"),
                    result_number(safest, "stress.substrate.tension"));
    say_verdicts(account, overview);
}

static void say_wins(Account *account, const Overview *overview, const GArray *contenders) {
    int settings = setting_count(overview);
    g_autofree const RowSummary **coolest = g_new0(const RowSummary *, settings);
    for (guint i = 0; i < contenders->len; i++) {
        const RowSummary *item = &g_array_index(contenders, RowSummary, i),
                         **known = &coolest[(item->run - 1) % settings];
        if (!*known || item->measure[MEASURE_PEAK] < (*known)->measure[MEASURE_PEAK]) *known = item;
    }
    g_autofree int *sharers = g_new0(int, settings), *wins = g_new0(int, overview->variants->len);
    for (guint i = 0; i < contenders->len; i++) {
        const RowSummary *item = &g_array_index(contenders, RowSummary, i);
        int setting = (item->run - 1) % settings;
        if (item->measure[MEASURE_PEAK] < coolest[setting]->measure[MEASURE_PEAK] + SAME_PEAK)
            sharers[setting]++;
    }
    int best = 0, judged = 0;
    for (int i = 0; i < settings; i++) {
        if (!coolest[i]) continue;
        judged++;
        int variant = coolest[i]->variant;
        if (sharers[i] == 1) wins[variant]++;
        if (wins[variant] > wins[best]) best = variant;
    }
    if (!wins[best]) account_say(account, "No variant alone has the lowest peak at any setting.");
    else
        account_say(account, "%s has the lowest peak at %d of %d settings.",
                    (char *)overview->variants->pdata[best], wins[best], judged);
}

static void say_range(Account *account, const Overview *overview, const GArray *contenders,
                      int measure) {
    const RowSummary *ends[2] = {extreme(contenders, measure, -1), extreme(contenders, measure, 1)};
    if (!ends[0] || !ends[1]) return;
    const char *path = overview->measures[measure];
    Term term = measure == MEASURE_PEAK ? (Term){.name = "peak"} : term_of(path);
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

static void say_peaks(Account *account, const Overview *overview, const GArray *contenders) {
    bool compares = overview->variants->len > 1;
    if (compares && !overview->axis_count) say_ranking(account, overview, contenders);
    else if (compares) say_wins(account, overview, contenders);
    for (int m = 0; (!compares || overview->axis_count) && m < MEASURE_OBJECTIVE; m++)
        if (m == MEASURE_PEAK || m > MEASURE_PROBE) say_range(account, overview, contenders, m);
    account_headline(account, "zones.insert.max", extreme(contenders, MEASURE_PEAK, -1)->measure[0],
                     "lowest peak");
    account_headline(account, "zones.insert.max", extreme(contenders, MEASURE_PEAK, 1)->measure[0],
                     overview_counts(overview, overview->invalid) ? "highest peak"
                                                                  : "highest valid peak");
}

Account *account_of_study(const Overview *overview, const GPtrArray *documents) {
    Account *account = account_create(result_text(overview->summary, "title"),
                                      subject_text(documents, overview), overview->warnings);
    const Value *first = documents->len ? documents->pdata[0] : NULL,
                *search = value_get(first, "optimize");
    g_autoptr(GArray) contenders = list_contenders(overview);
    if (overview->compared->len) say_agreement(account, overview);
    else if (search) say_best_search(account, overview, contenders, first);
    else if (extreme(contenders, MEASURE_PEAK, 1)) say_peaks(account, overview, contenders);
    if (!overview->compared->len) say_uncut(account, overview, contenders);
    if (overview->invalid)
        account_say(
            account,
            "%d of %d runs cannot be real, since a contact passes the work's melting point.",
            overview->invalid, overview->count);
    if (overview->failed)
        account_say(account, "%d of %d runs failed.", overview->failed, overview->count);
    if (overview->count > 1)
        account_headline(account, "run", overview->count,
                         overview->compared->len ? "comparisons" : "runs");

    bool ranks = !overview->compared->len && overview->variants->len > 1 && !overview->axis_count,
         leads = ranks && overview->count <= MOST_LEADING_ROWS;
    tables_of_runs(leads ? account->leading : account->listings, overview, ranks && !search,
                   words_objective(first));
    tables_of_verdicts(account->listings, overview);
    return account;
}
