#include "study/measurements/key_names.h"

#include <string.h>

#include "base/text.h"
#include "input/schema.h"

/* Adds the paths that a pattern has in this case, if they or their last steps are `name`. */
static void add_matches(const Value *document, const char *pattern, const char *name,
                        GPtrArray *matches) {
    const char *wild = strpbrk(pattern, "*#");
    if (!wild) {
        if (text_same_name(pattern, name) || text_same_name(strrchr(pattern, '.') + 1, name))
            g_ptr_array_add(matches, g_strdup(pattern));
        return;
    }
    g_autofree char *head = g_strndup(pattern, (gsize)(wild - pattern - 1));
    const Value *parent = value_find(document, head);
    for (int i = 0; parent && i < parent->count; i++) {
        g_autofree char *path = parent->type == VALUE_LIST
                                    ? g_strdup_printf("%s.%d%s", head, i + 1, wild + 1)
                                    : g_strconcat(head, ".", parent->items[i]->key, wild + 1, NULL);
        if (!strpbrk(path + strlen(head), "*#")) add_matches(document, path, name, matches);
    }
}

GPtrArray *keys_named(const Value *document, const char *name) {
    GPtrArray *matches = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *lower = g_ascii_strdown(name, -1);
    if (strchr(name, '.') && schema_key(case_keys, name, NULL))
        g_ptr_array_add(matches, g_strdup(name));
    /* A key of [cut] wins over one of the same name elsewhere. */
    for (int pass = 0; pass < 2 && !matches->len; pass++)
        for (const Key *key = case_keys; key->path; key++) {
            g_autofree char *section = g_strndup(key->path, strcspn(key->path, "."));
            bool present =
                value_get(document, section) ||
                g_strv_contains((const char *[]){"insert", "heat", "cooling", NULL}, section);
            /* A single letter, such as Johnson and Cook's n, needs its whole path. */
            if (key->type != KEY_TABLE && strchr(key->path, '.') && strrchr(key->path, '.')[2] &&
                (pass ? present : strcmp(section, "cut") == 0))
                add_matches(document, key->path, name, matches);
        }
    if (!matches->len && strchr(lower, '.') && schema_key(case_keys, lower, NULL))
        g_ptr_array_add(matches, g_steal_pointer(&lower));
    return matches;
}
