#include "mesh/code_text.h"

#include <string.h>

#include "base/text.h"

char *code_tidy(const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *out = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        g_autofree char *letter = g_strndup(at, (gsize)(g_utf8_next_char(at) - at));
        g_autofree char *folded = text_fold(letter);
        if (*at == '.' || *at == ',') g_string_append_c(out, '.');
        else if (*folded)
            g_string_append_c(out, strlen(folded) == 1 ? g_ascii_toupper(*folded) : '?');
        else if (out->len && out->str[out->len - 1] != ' ') g_string_append_c(out, ' ');
    }
    return g_string_free(out, FALSE);
}

GStrv code_match(GRegex **regex, const char *pattern, const char *text) {
    if (!*regex) *regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) found = NULL;
    return g_regex_match(*regex, text, 0, &found) ? g_match_info_fetch_all(found) : NULL;
}

#define OWN_SHAPE "give insert.shape and its dimensions, or insert.file"

/* ISO 6261 for bars, and makers' own series, as recalled, for the rest. */
const char *code_other_tool(const char *code) {
    static const char *const tools[][2] = {
        {"^[A-JS] ?\\d\\d ?[A-Z]? ?[A-Z]{4}[RLN]",
         "a boring bar, whose round shank is not modelled; give holder.width and holder.height of "
         "the same section (0.89 of its diameter), with holder.length, holder.overhang and "
         "holder.approach_angle"},
        {"^(\\d ?N[UCS]|NP) [A-Z]{4}",
         "an insert with brazed tips; give the code without its prefix, and the tip under "
         "[insert.tip]"},
        {"^C\\d+ [A-Z]{4}[RLN]",
         "a holder with a polygon coupling, which is not modelled; give the code of the "
         "square shank of that style"},
        {"^(MMT ?)?\\d\\d ?(U?[EI]|N)[RL]|^266 ?[RL][GL]|^[RL] ?166|\\b[AGN]G? ?(55|60)\\b|"
         "^TNM[AC] ?\\d\\d ?N[VT]|^NT[PFK]? ?\\d|^S[EIN][RL] ?\\d",
         "a threading tool, which cuts on both flanks and is not modelled; for one "
         "flank, " OWN_SHAPE},
        {"^(M[GR][MG]N|MGEH|GT[NRL]|G[ID][PFM]|GRIP|DG[NRL]|TD[CJT]|GBA?|TGF|Z[TP][A-Z]D|QCM[A-Z]|"
         "LCM[FR]|GY|TAG|NG[DP]?)[ A-Z]{0,4}\\d|^[NRL] ?1(23|51)|^TNM[AC] ?\\d\\d ?NG",
         "a grooving or parting tool, which is not modelled as such; for its straight edge, give "
         "insert.shape = \"S\" with its dimensions, cut.approach_angle = 90 and the groove's width "
         "as cut.depth"},
        {"^([ABLXHOP][NPDEOC][A-Z][A-Z] ?\\d|R ?[23]\\d\\d|[A-Z]{4} ?\\d\\d ?[0T]\\d "
         "?[ADEFPZ][A-GNPZ])",
         "a milling insert, and milling is not modelled; for a corner like it in an interrupted "
         "cut, " OWN_SHAPE ", with [time]"}};
    for (size_t i = 0; i < G_N_ELEMENTS(tools); i++)
        if (text_matches(tools[i][0], code)) return tools[i][1];
    return NULL;
}
