/* Roles from the names of parts. */
#include <string.h>

#include "mesh/import/casting.h"

/* The last telling word counts: an "insert screw" is a screw, and a "clamped insert" an insert. */
static int role_in_name(const char *name) {
    static const struct {
        int role;
        const char *pattern;
    } words[] = {{BODY_NONE, "workpiece|wrench|(?<![a-z])(work|chip|key)(?![a-z_ -]*[a-z])"},
                 {FASTENER, "screw|clamp|lever|washer|spring|schraube|(?<![a-z])pin(?![a-z])"},
                 {BODY_SHIM, "shim|anvil|seat|unterlage|zwischenlage"},
                 {BODY_HOLDER, "holder|shank|halter"},
                 {BODY_INSERT, "insert|substrate|schneidplatte"},
                 {UNKNOWN, "(?<![a-z])tip(?![a-z])"}};
    int role = UNKNOWN, last = -1;
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        g_autofree char *pattern = g_strdup_printf("^.*(%s)", words[i].pattern);
        g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
        g_autoptr(GMatchInfo) found = NULL;
        int start = -1;
        if (g_regex_match(regex, name, 0, &found)) g_match_info_fetch_pos(found, 1, &start, NULL);
        if (start <= last) continue;
        role = words[i].role;
        last = start;
    }
    return role;
}

/* Solids that all bear one name have it from their assembly. No screw or clamp is the largest. */
void cast_by_names(Casting *casting) {
    int largest = 0;
    for (int i = 0; i < casting->count; i++) {
        casting->role[i] = (uint8_t)role_in_name(casting->pieces[i].name);
        if (casting->role[largest] == BODY_NONE ||
            (casting->role[i] != BODY_NONE &&
             casting->pieces[i].volume > casting->pieces[largest].volume))
            largest = i;
    }
    if (casting->role[largest] == FASTENER) casting->role[largest] = UNKNOWN;
    bool alike = count_of(casting, casting->role[0]) == casting->count;
    if ((alike && !casting->is_mesh) ||
        count_of(casting, BODY_INSERT) + count_of(casting, UNKNOWN) == 0)
        memset(casting->role, UNKNOWN, (size_t)casting->count);
}
