#include "postproc/report/account.h"

#include <stdarg.h>
#include <string.h>

#include "materials/library.h"
#include "postproc/report/words.h"

static void headline_clear(void *item) {
    g_free(((Headline *)item)->value);
    g_free(((Headline *)item)->label);
}

/* Most say "the result leans on an estimate for WHAT: FIGURES", which the table says in short. */
static void add_estimate(Account *account, const Warning *warning) {
    static const char common[] = "the result leans on an estimate for ";
    if (!account->estimates->len)
        listings_add(account->estimates, "Estimates that it leans on", false, 3);
    g_autofree char *text = words_of_sentence(warning->sentence);
    char *colon = g_str_has_prefix(text, common) ? g_strrstr(text, ": ") : NULL;
    g_autofree char *subject = g_strndup(warning->subject, strcspn(warning->subject, "\n"));
    Term term = term_of(subject);
    if (colon) *colon = '\0';
    const char *of = colon ? text + strlen(common) : term.name;
    Listing *listing = &g_array_index(account->estimates, Listing, 0);
    guint place = listing->rows->len; /* after the last of the same material */
    for (guint r = 0; r < listing->rows->len; r++)
        if (g_str_equal(((GPtrArray *)listing->rows->pdata[r])->pdata[0], of)) place = r + 1;
    listing_texts(listing,
                  (const char *[]){of, colon ? g_strdelimit(colon + 2, "_", ' ') : text, NULL});
    g_ptr_array_insert(listing->rows, (int)place,
                       g_ptr_array_steal_index(listing->rows, listing->rows->len - 1));
}

Account *account_create(const char *title, char *subject, const Warnings *warnings) {
    Account *account = g_new(Account, 1);
    *account = (Account){.title = g_strdup(title),
                         .answer = g_ptr_array_new_with_free_func(g_free),
                         .headlines = g_array_new(FALSE, FALSE, sizeof(Headline)),
                         .leading = listings_create(),
                         .warnings = g_ptr_array_new_with_free_func(g_free),
                         .listings = listings_create(),
                         .estimates = listings_create()};
    account->subject = subject;
    g_array_set_clear_func(account->headlines, headline_clear);
    for (guint i = 0; i < warnings->len; i++) {
        const Warning *warning = warnings_at(warnings, i);
        if (warning->kind == WARNING_ESTIMATE) add_estimate(account, warning);
        else g_ptr_array_add(account->warnings, g_strdup(warning->sentence));
    }
    return account;
}

void account_destroy(Account *account) {
    if (!account) return;
    g_free(account->title);
    g_free(account->subject);
    g_ptr_array_unref(account->answer);
    g_ptr_array_unref(account->warnings);
    GArray *arrays[] = {account->headlines, account->leading, account->listings,
                        account->estimates};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++) g_array_unref(arrays[i]);
    g_free(account);
}

void account_say(Account *account, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(account->answer, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void account_add_spalling(Account *account, guint sentence, const json_t *result) {
    bool spalls = result_number(result, "stress.cutting_zone.spall_ratio") > 1;
    if (!spalls || sentence >= account->answer->len) return;
    g_autofree char *said = account->answer->pdata[sentence];
    account->answer->pdata[sentence] =
        g_strdup_printf("%.*s; but its coating may spall in the cut.", (int)strlen(said) - 1, said);
}

bool account_say_phrase(Account *account, const char *before, const char *phrase,
                        const json_t *result) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (!listing_append_phrase(text, phrase, result)) return false;
    if (*before) text->str[0] = g_ascii_tolower(text->str[0]);
    account_say(account, "%s%s", before, text->str);
    return true;
}

void account_headline(Account *account, const char *path, double value, const char *label) {
    for (guint i = 0; i < account->headlines->len; i++)
        if (g_str_equal(g_array_index(account->headlines, Headline, i).label, label)) return;
    if (isnan(value)) return;
    Headline headline = {g_strdup(words_value(path, value, 3).text), g_strdup(label)};
    g_array_append_val(account->headlines, headline);
}

/* Whether the case leaves that ratio's strength to the library, for any layer. */
static bool strength_is_estimated(const Value *document, bool of_spalling) {
    const Value *coating = value_get(document, "coating"),
                *materials = value_get(document, "materials");
    for (int j = 0; coating && j < coating->count; j++) {
        const Value *layer = coating->items[j];
        Material material = {0};
        material_find(value_text_or(layer, "material", ""), materials, USE_ANY, &material,
                      &(Error){0});
        if (!(of_spalling ? value_get(layer, "adhesion")
                          : value_get(material.own, "fracture_toughness")))
            return true;
    }
    return false;
}

bool account_strengths_are_estimated(const Value *document) {
    return strength_is_estimated(document, true) || strength_is_estimated(document, false);
}

void account_say_optimum(Account *account, const char *whose, const json_t *result,
                         const Value *document) {
    g_autofree char *values = words_of_inputs(result_find(result, "optimum.values"), false),
                    *binding = words_of_limits(result_find(result, "optimum.binding"));
    g_autoptr(GString) text = g_string_new(NULL);
    const char *objective = words_objective(document), *key = NULL;
    double reached = result_number(result, "optimum.objective");
    if (g_str_has_prefix(objective, "optimum."))
        listing_append_phrase(
            text, "[ That removes {optimum.productivity:~}[, at a cost of {optimum.cost:~}].]",
            result);
    else if (!result_find(result_find(result, "optimum.values"), objective))
        g_string_printf(text, " The %s is then %s.", term_of(objective).name,
                        words_value(objective, reached, 3).text);
    json_t *value = NULL;
    json_object_foreach (result_find(result, "optimum.values"), key, value)
        account_headline(account, key, json_number_value(value), term_of(key).name);
    if (!result_find(result_find(result, "optimum.values"), objective))
        account_headline(account, objective, reached, term_of(objective).name);
    if (json_is_false(result_find(result, "optimum.converged"))) {
        account_say(account, "The search ran out of trials while still improving. %s so far: %s.%s",
                    whose, values, text->str);
        return;
    }
    if (json_is_true(result_find(result, "optimum.indifferent"))) {
        account_say(account, "No choice is best: the search found the same %s wherever it tried.",
                    term_of(objective).name);
        account_say(account, "What follows is for %s.", values);
        return;
    }
    const char *basis = "";
    if (strstr(binding, "crack ratio") && strength_is_estimated(document, false))
        basis = ", by an estimate of the toughness";
    if (strstr(binding, "spall ratio") && strength_is_estimated(document, true))
        basis = ", by an estimate of the adhesion";
    account_say(account, "%s%s: %s.%s", whose, basis, values, text->str);
    if (*binding) account_say(account, "It is limited by: %s.", binding);
    else account_say(account, "No limit holds it back.");
}
