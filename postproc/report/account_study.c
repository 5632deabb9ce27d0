#include <string.h>

#include "postproc/report/account.h"
#include "postproc/report/subject.h"
#include "postproc/report/words.h"

enum { MOST_VERDICTS = 4, MOST_LEADING_ROWS = 16 };

/* Runs that cannot be real count only if there are no others. */
static bool counts(const Overview *overview, const Brief *brief) {
    return !brief->invalid || overview->invalid == (int)overview->briefs->len;
}

static const Brief *extreme(const Overview *overview, float way) {
    const Brief *found = NULL;
    for (guint i = 0; i < overview->briefs->len; i++) {
        const Brief *brief = overview_brief(overview, i);
        if (counts(overview, brief) &&
            (!found || way * brief->measure[0] > way * found->measure[0]))
            found = brief;
    }
    return found;
}

/* Of the runs that can be real. */
static const json_t *best_row(const Overview *overview, const char *path, double way) {
    const json_t *best = NULL;
    for (size_t i = 0; i < json_array_size(overview->rows); i++) {
        const json_t *row = json_array_get(overview->rows, i);
        if (result_find(row, path) && !json_is_false(json_object_get(row, "valid")) &&
            !(way * result_number(row, path) <= way * result_number(best, path)))
            best = row;
    }
    return best;
}

static void say_agreement(Account *account, const Overview *overview) {
    const json_t *summary = overview->summary,
                 *parameters = result_find(summary, "calibration.parameters");
    if (parameters) {
        account_say(account, json_is_false(result_find(summary, "calibration.identifiable"))
                                 ? "The readings do not determine all of the fitted values below."
                                 : "The fitted values are below, and in calibrated.toml.");
        tables_of_fit(account->leading, parameters);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    if (listing_append_phrase(
            text,
            "The error against the readings is {comparison.mean_error_percent:%.1f}% on average, "
            "and "
            "{comparison.worst_error_percent:%.1f}% at worst[; with each condition left out of the "
            "fit, {calibration.cross_validated_error_percent:%.1f}% and "
            "{calibration.cross_validated_worst_percent:%.1f}%].",
            summary))
        account_say(account, "%s", text->str);
    for (size_t i = 0; i < json_array_size(parameters) && json_array_size(parameters) <= 4; i++) {
        const json_t *entry = json_array_get(parameters, i);
        g_autofree char *label = tables_fitted_name(entry);
        account_headline(account, result_text(entry, "key"), result_number(entry, "value"), label);
    }
    account_headline(account, "comparison.mean_error_percent",
                     result_number(summary, "comparison.mean_error_percent"), "mean error");
}

static void say_best_search(Account *account, const Overview *overview, const Value *search) {
    const char *goal =
        value_text_or(search, "goal", value_get(search, "minimize") ? "" : "productivity");
    bool named = value_get(search, "minimize") || value_get(search, "maximize"),
         by_rate = !named && strcmp(goal, "productivity") == 0;
    const char *path = by_rate ? "optimum.productivity" : "optimum.objective";
    double way = by_rate || value_get(search, "maximize") ? 1 : -1;
    const json_t *best = best_row(overview, path, way);
    if (!best) return;
    g_autofree char *label = words_of_row(best),
                    *whose = g_strdup_printf(overview->count > (int)json_array_size(overview->rows)
                                                 ? "Best of the first runs is %s"
                                                 : "Best is %s",
                                             label);
    account_say_optimum(account, whose, best);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (result_find(best, "optimum.values"), key, value)
        account_headline(account, key, json_number_value(value), term_of(key).name);
    account_headline(account, "optimum.productivity", result_number(best, "optimum.productivity"),
                     "removal rate");
}

static void say_verdicts(Account *account, const Overview *overview) {
    int said = 0;
    for (size_t i = 0; i < json_array_size(overview->rows); i++) {
        const char *sentence = result_text(json_array_get(overview->rows, i), "verdict.sentence");
        if (*sentence && said++ < MOST_VERDICTS) account_say(account, "%s", sentence);
    }
    if (said > MOST_VERDICTS)
        account_say(account, "The table against the baseline has the other %d.",
                    said - MOST_VERDICTS);
}

static void say_ranking(Account *account, const Overview *overview) {
    const Brief *coolest = extreme(overview, -1), *baseline = overview_brief(overview, 0);
    const char *name = overview->variants->pdata[coolest->variant];
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s has the lowest peak, %.0f °C", name, coolest->measure[0]);
    if (!isnan(coolest->band[0]))
        g_string_append_printf(text, " (90%% band %.0f to %.0f)", coolest->band[0],
                               coolest->band[1]);
    if (coolest != baseline && !baseline->invalid)
        g_string_append_printf(text, ": %.*f K below %s",
                               baseline->measure[0] - coolest->measure[0] < 10,
                               baseline->measure[0] - coolest->measure[0],
                               (char *)overview->variants->pdata[baseline->variant]);
    account_say(account, "%s.%s", text->str,
                isnan(coolest->band[0])
                    ? " Add [uncertainty] to the case to learn which differences are sure."
                    : "");
    const json_t *longest = best_row(overview, "wear.life_ratio", 1),
                 *safest = best_row(overview, "stress.substrate.tension", -1);
    if (result_number(longest, "wear.life_ratio") > 1)
        account_say(account, "By its heat, %s lasts longest: %.3g times the baseline.",
                    result_text(longest, "variant"), result_number(longest, "wear.life_ratio"));
    if (safest)
        account_say(account, "%s has the least tension in its substrate, %.0f MPa.",
                    result_text(safest, "variant"),
                    result_number(safest, "stress.substrate.tension"));
    say_verdicts(account, overview);
}

/* Each variant has the same settings, in the same order. */
static void say_wins(Account *account, const Overview *overview) {
    int variants = (int)overview->variants->len, settings = overview->count / variants, best = 0,
        judged = 0;
    g_autofree const Brief **coolest = g_new0(const Brief *, settings);
    g_autofree int *wins = g_new0(int, variants);
    for (guint i = 0; i < overview->briefs->len; i++) {
        const Brief *brief = overview_brief(overview, i),
                    **known = &coolest[(brief->run - 1) % settings];
        if (counts(overview, brief) && (!*known || brief->measure[0] < (*known)->measure[0]))
            *known = brief;
    }
    for (int i = 0; i < settings; i++) {
        if (!coolest[i]) continue;
        judged++;
        if (++wins[coolest[i]->variant] > wins[best]) best = coolest[i]->variant;
    }
    account_say(account, "%s has the lowest peak at %d of %d settings.",
                (char *)overview->variants->pdata[best], wins[best], judged);
}

static void say_range(Account *account, const Overview *overview) {
    const Brief *ends[2] = {extreme(overview, -1), extreme(overview, 1)};
    g_autofree char *low = tables_brief_name(overview, ends[0], -1, true),
                    *high = tables_brief_name(overview, ends[1], -1, true);
    if (ends[0] == ends[1])
        account_say(account, "The insert peaks at %.0f °C.", ends[0]->measure[0]);
    else
        account_say(account, "The peak goes from %.0f °C (%s) to %.0f °C (%s).",
                    ends[0]->measure[0], low, ends[1]->measure[0], high);
}

static void say_peaks(Account *account, const Overview *overview) {
    bool compares = overview->variants->len > 1;
    if (compares && !overview->axis_count) say_ranking(account, overview);
    else if (compares) say_wins(account, overview);
    if (!compares || overview->axis_count) say_range(account, overview);
    account_headline(account, "zones.insert.max", extreme(overview, -1)->measure[0], "lowest peak");
    account_headline(account, "zones.insert.max", extreme(overview, 1)->measure[0],
                     counts(overview, &(Brief){.invalid = overview->invalid})
                         ? "highest peak"
                         : "highest valid peak");
}

Account *account_of_study(const Overview *overview, const GPtrArray *documents) {
    Account *account = account_create(result_text(overview->summary, "title"),
                                      subject_text(documents, overview), overview->warnings);
    const Value *search = documents->len ? value_get(documents->pdata[0], "optimize") : NULL;
    if (overview->compared->len) say_agreement(account, overview);
    else if (search) say_best_search(account, overview, search);
    else if (overview->briefs->len) say_peaks(account, overview);
    if (overview->invalid)
        account_say(
            account,
            "%d of %d runs cannot be real, since a contact passes the work's melting point.",
            overview->invalid, overview->count);
    if (overview->failed)
        account_say(account, "%d of %d runs failed.", overview->failed, overview->count);
    account_headline(account, "run", overview->count, overview->count == 1 ? "run" : "runs");

    bool ranks = !overview->compared->len && overview->variants->len > 1 && !overview->axis_count,
         leads = ranks && overview->count <= MOST_LEADING_ROWS;
    tables_of_runs(leads ? account->leading : account->listings, overview, ranks && !search);
    tables_of_verdicts(account->listings, overview);
    return account;
}
