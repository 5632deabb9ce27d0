#include "postproc/files/tally.h"

#include <string.h>

enum { MOST_OF_A_KIND = 100 };

typedef struct {
    Warning quoted;
    int run;      /* that is quoted */
    int last_run; /* that was counted */
    int runs;
    bool differ; /* in their numbers */
} Group;

struct Tally {
    GPtrArray *groups;
    GHashTable *by_key;
    int of_kind[WARNING_MELTS + 1];
};

static void group_destroy(void *item) {
    Group *group = item;
    g_free(group->quoted.subject);
    g_free(group->quoted.sentence);
    g_free(group);
}

Tally *tally_create(void) {
    Tally *tally = g_new0(Tally, 1);
    tally->groups = g_ptr_array_new_with_free_func(group_destroy);
    tally->by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return tally;
}

void tally_destroy(Tally *tally) {
    g_ptr_array_unref(tally->groups);
    g_hash_table_unref(tally->by_key);
    g_free(tally);
}

/* Warnings are alike if they have one subject, and differ in their numbers alone. */
static char *key_of(const Warning *warning) {
    GString *key = g_string_append_c(g_string_new(warning->subject), '\n');
    bool in_word = false;
    for (const char *at = warning->sentence; *at; at++) {
        in_word = g_ascii_isalpha(*at) || (in_word && *at != ' ');
        if (in_word || !strchr(G_CSET_DIGITS ".-+", *at)) g_string_append_c(key, *at);
    }
    return g_string_free(key, FALSE);
}

static void count(Tally *tally, const Warning *warning, int run) {
    g_autofree char *key = key_of(warning);
    Group *group = g_hash_table_lookup(tally->by_key, key);
    if (!group) {
        if (tally->of_kind[warning->kind]++ >= MOST_OF_A_KIND) return;
        group = g_new0(Group, 1);
        group->quoted = (Warning){warning->kind, g_strdup(warning->subject), warning->worst,
                                  g_strdup(warning->sentence)};
        group->run = run;
        g_ptr_array_add(tally->groups, group);
        g_hash_table_insert(tally->by_key, g_steal_pointer(&key), group);
    }
    group->runs += group->last_run != run;
    group->last_run = run;
    group->differ |= strcmp(group->quoted.sentence, warning->sentence) != 0;
    if (!(warning->worst > group->quoted.worst)) return;
    g_free(group->quoted.sentence);
    group->quoted.sentence = g_strdup(warning->sentence);
    group->quoted.worst = warning->worst;
    group->run = run;
}

/* A row that an earlier release stored has only sentences, of which the first says if it melts. */
static Warning guess(const FlatRow *row, const char *sentence, bool first) {
    const FlatCell *valid = flat_row_find(row, "valid");
    char *text = (char *)sentence;
    if (first && valid && valid->number == 0)
        return (Warning){WARNING_MELTS, "", flat_row_number(row, "heat.contact_peak"), text};
    return strstr(sentence, "an estimate") ? (Warning){WARNING_ESTIMATE, "", NAN, text}
                                           : (Warning){WARNING_MISMATCH, "", NAN, text};
}

static Warning from_note(const json_t *note, const char *sentence) {
    const char *subject = json_string_value(json_array_get(note, 1));
    return (Warning){warning_kind_named(json_string_value(json_array_get(note, 0))),
                     (char *)(subject ? subject : ""), result_highest(json_array_get(note, 2)),
                     (char *)sentence};
}

void tally_add(Tally *tally, const FlatRow *row) {
    const FlatCell *warnings = flat_row_find(row, "warnings");
    if (!warnings || !warnings->item_count) return;
    g_autoptr(json_t) notes = json_loads(row->notes, 0, NULL);
    const char *sentence = warnings->items;
    for (int i = 0; i < warnings->item_count; i++, sentence += strlen(sentence) + 1) {
        const json_t *note = json_array_get(notes, (size_t)i);
        Warning warning = note ? from_note(note, sentence) : guess(row, sentence, i == 0);
        count(tally, &warning, (int)flat_row_number(row, "run"));
    }
}

void tally_tell(const Tally *tally, int runs, Warnings *warnings) {
    for (guint i = 0; i < tally->groups->len; i++) {
        const Group *group = tally->groups->pdata[i];
        const Warning *quoted = &group->quoted;
        g_autofree char *share =
            group->runs == 1 && runs > 1 ? g_strdup_printf("run %d of %d", group->run, runs)
            : !group->differ             ? g_strdup_printf("%d of %d runs", group->runs, runs)
            : isnan(quoted->worst) ? g_strdup_printf("run %d; this or the like in %d of %d runs",
                                                     group->run, group->runs, runs)
                                   : g_strdup_printf("run %d, the worst of %d in %d runs",
                                                     group->run, group->runs, runs);
        warn_measured(warnings, quoted->kind, quoted->subject, quoted->worst,
                      runs > 1 ? "%s (%s)" : "%s", quoted->sentence, share);
    }
}
