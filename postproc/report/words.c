#include "postproc/report/words.h"

#include <string.h>

#include "base/text.h"
#include "base/toml.h"
#include "input/schema.h"
#include "postproc/names.h"

/* The first pattern that fits is used. In the words, $ is what * stood for, and @ is that as a
 * zone's name. */
/* clang-format off */
static const char *const names[][2] = {
    {"zones.insert.max", "peak temperature"}, {"time.highest_peak", "highest peak"},
    {"zones.*.max", "@ peak"}, {"zones.*.mean", "@ mean"}, {"zones.*.min", "@ minimum"},
    {"probes.*.temperature", "probe $"}, {"probes.*.spot", "spot of $"}, {"probes.*.at", "place of $"},
    {"heat.q1", "rake flux q1"}, {"heat.q2", "flank flux q2"}, {"heat.model", "heat model"},
    {"heat.contact_peak", "peak of the contacts"}, {"balance.in", "heat into the tool"},
    {"balance.out", "heat out of the tool"}, {"process.life", "tool life"},
    {"process.roughness", "roughness Ra"}, {"process.temperature", "temperature by the law"},
    {"process.power", "cutting power"}, {"wear.life", "life"}, {"wear.estimated_life", "estimated life"},
    {"wear.life_ratio", "life against the baseline"}, {"wear.crater.*", "crater $"},
    {"wear.*.time", "time through @"}, {"optimum.productivity", "removal rate"},
    {"optimum.objective", "cost over removal rate"},
    {"stress.cutting_zone.crack_ratio", "crack ratio in the cut"}, {"stress.cutting_zone.spall_ratio", "spall ratio in the cut"},
    {"stress.cutting_zone.*.crack_ratio", "@'s crack ratio in the cut"},
    {"stress.cutting_zone.*.spall_ratio", "@'s spall ratio in the cut"},
    {"stress.*.crack_ratio", "@'s crack ratio"}, {"stress.*.spall_ratio", "@'s spall ratio"},
    {"stress.*.crack_release", "energy of a crack in @"}, {"stress.*.spall_release", "energy of spalling in @"},
    {"stress.*.tension", "@ tension"}, {"stress.*.von_mises", "@ von Mises stress"},
    {"stress.*.in_plane_max", "@'s highest stress"}, {"stress.*.in_plane_min", "@'s lowest stress"},
    {"stress.*.in_plane_mean", "@'s mean stress"}, {"stress.*.in_plane_range", "@'s stress range"},
    {"stress.*.interface_shear", "shear under @"}, {"stress.*.interface_tension", "tension under @"},
    {"stress.*.interface_pressure", "pressure under @"},
    {"cut.speed", "cutting speed"}, {"cut.depth", "depth of cut"}, {"cut.force_factor", "factor on the forces"},
    {"coating.*.on", "place of layer $"},
    {"insert.skin.thickness", "skin's thickness"}, {"insert.skin.material", "skin"},
    {"insert.tip.thickness", "tip's thickness"}, {"insert.tip.material", "tip"},
    {"insert.tip.length", "tip's length"}, {"insert.tip.joint", "tip's joint"},
    {"zones.*.radius", "radius of $"}, {"zones.*.width", "width of $"},
    {"insert.code", "insert"}, {"insert.material", "substrate"}, {"insert.thickness", "insert's thickness"},
    {"insert.file", "insert's file"}, {"insert.shape", "insert's shape"}, {"holder.code", "holder"},
    {"holder.insert_joint", "joint under the insert"}, {"holder.shim_joint", "joint under the shim"},
    {"cooling.preset", "coolant"}, {"cooling.pressure", "jet's pressure"}, {"cooling.aim", "jet's aim"},
    {"cooling.film", "coolant's film"}, {"cooling.air", "film of the air"},
    {"cooling.seat", "seat's conductance"}, {"cooling.ambient", "ambient temperature"},
    {"cooling.temperature", "coolant's temperature"}, {"mesh.refine", "mesh refinement"},
    {"time.start", "start of the cut"}, {"time.in_cut", "time in the cut"},
    {"time.out_of_cut", "time out of the cut"}, {"wear.constant", "wear constant"},
    {"wear.activation", "activation of wear"}};

static const char *const units[][2] = {
    {"C", "°C"}, {"um", "µm"}, {"um/min", "µm/min"}, {"W/m2", "MW/m²"}, {"W/(m2 K)", "W/(m² K)"},
    {"mm2", "mm²"}, {"mm3", "mm³"}, {"cm3/min", "cm³/min"}, {"money/cm3", "per cm³"}, {"kg/m3", "kg/m³"},
    {"J/m2", "J/m²"}, {"m2 K/W", "m² K/W"}, {"MPa m^0.5", "MPa √m"}, {"m2/s", "m²/s"}, {"degrees", "°"}, {"1e-6/K", "10⁻⁶/K"}};
/* clang-format on */

Phrase words_zone(const char *name) {
    Phrase phrase;
    g_strlcpy(phrase.text, name, sizeof phrase.text);
    if (text_matches("^((rake|flank)_contact|layer_[0-9]+|cutting_zone|insert_(tip|body))$", name))
        g_strdelimit(phrase.text, "_", ' ');
    return phrase;
}

static bool name_by_pattern(const char *path, const char *const entry[2], Term *term) {
    const char *star = strchr(entry[0], '*');
    size_t before = strcspn(entry[0], "*"), after = star ? strlen(star + 1) : 0;
    if (star ? strlen(path) <= before + after || strncmp(path, entry[0], before) != 0 ||
                   !g_str_has_suffix(path, star + 1)
             : strcmp(path, entry[0]) != 0)
        return false;
    g_autofree char *own = g_strndup(path + before, strlen(path) - before - after);
    size_t place = strcspn(entry[1], "$@");
    g_snprintf(term->name, sizeof term->name, "%.*s%s%s", (int)place, entry[1],
               entry[1][place] == '@' ? words_zone(own).text : own,
               entry[1] + place + (entry[1][place] != '\0'));
    return true;
}

/* The last word of the path, and whose it is. */
static void name_by_parts(const char *path, Term *term) {
    g_auto(GStrv) parts = g_strsplit(path, ".", 0);
    guint count = g_strv_length(parts);
    const char *last = g_strdelimit(parts[count - 1], "_", ' ');
    if (count > 2 &&
        g_strv_contains((const char *[]){"materials", "cooling", "laws", NULL}, parts[0]))
        g_snprintf(term->name, sizeof term->name, "%s%s of %s",
                   strstr(path, ".johnson_cook.") ? "Johnson–Cook " : "", last,
                   parts[g_str_equal(parts[0], "cooling") ? 2 : 1]);
    else if (count == 3 && g_str_equal(parts[0], "coating"))
        g_snprintf(term->name, sizeof term->name, "layer %s %s", parts[1], last);
    else if (g_strv_contains((const char *[]){"holder", "contour", "mesh", NULL}, parts[0]))
        g_snprintf(term->name, sizeof term->name, "%s's %s", parts[0], last);
    else g_strlcpy(term->name, last, sizeof term->name);
}

Term term_of(const char *path) {
    if (g_str_has_prefix(path, TIME_CUT_END)) return term_of(path + strlen(TIME_CUT_END));
    if (g_str_has_prefix(path, TIME_HIGHEST)) {
        Term term = term_of(path + strlen(TIME_HIGHEST));
        g_strlcat(term.name, ", highest", sizeof term.name);
        return term;
    }
    if (text_matches("^uncertainty\\.(zones|probes|heat|time)\\..*\\.(low|high)$", path)) {
        path += strlen("uncertainty.");
        g_autofree char *own = g_strndup(path, (gsize)(strrchr(path, '.') - path));
        Term term = term_of(own);
        g_strlcat(term.name,
                  g_str_has_suffix(path, "low") ? " at the foot of its band"
                                                : " at the top of its band",
                  sizeof term.name);
        return term;
    }
    Term term = {.factor = 1};
    const Key *key = *path ? schema_key(case_keys, path, NULL) : NULL;
    const char *unit = key ? key->unit : result_unit(path);
    size_t n = 0;
    while (n < G_N_ELEMENTS(names) && !name_by_pattern(path, names[n], &term)) n++;
    if (n == G_N_ELEMENTS(names) && (unit || g_str_has_prefix(path, "materials.")))
        name_by_parts(path, &term);
    else if (n == G_N_ELEMENTS(names)) g_strlcpy(term.name, path, sizeof term.name);
    g_strlcpy(term.unit, unit ? unit : "", sizeof term.unit);
    if (strcmp(term.unit, "W/m2") == 0) term.factor = 1e-6;
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
        if (g_strcmp0(unit, units[i][0]) == 0) g_strlcpy(term.unit, units[i][1], sizeof term.unit);
    return term;
}

Phrase words_layer(const Value *layer) {
    const char *top = value_text_or(layer, "graded_to", NULL),
               *partner = value_text_or(layer, "laminated_with", NULL);
    Phrase phrase;
    g_strlcpy(phrase.text, value_text_or(layer, "material", ""), sizeof phrase.text);
    if (!top && !partner) return phrase;
    g_strlcat(phrase.text, top ? " to " : "/", sizeof phrase.text);
    g_strlcat(phrase.text, top ? top : partner, sizeof phrase.text);
    return phrase;
}

Phrase words_category(const char *key, const char *text) {
    g_autoptr(Value) parsed =
        g_str_equal(key, "coating") ? toml_read_argument(text, (Origin){0}) : NULL;
    const Value *layers = parsed && parsed->type == VALUE_LIST ? parsed : NULL;
    g_autoptr(GString) words = g_string_new(!layers ? text : layers->count ? "" : "uncoated");
    for (int i = 0; layers && i < layers->count; i++) {
        const Value *layer = layers->items[i], *thickness = value_get(layer, "thickness");
        const char *place = value_text_or(layer, "on", "all");
        g_string_append_printf(words, "%s%s %s", i ? " + " : "", words_layer(layer).text,
                               thickness && thickness->type == VALUE_NUMBER
                                   ? words_value("coating.1.thickness", thickness->number, 4).text
                                   : value_text_or(layer, "thickness", ""));
        if (strcmp(place, "all") != 0) g_string_append_printf(words, " (%s)", place);
    }
    Phrase phrase;
    g_strlcpy(phrase.text, words->str, sizeof phrase.text);
    return phrase;
}

const char *words_objective(const Value *document) {
    const Value *search = value_get(document, "optimize");
    const char *goal = value_text_or(search, "goal", "productivity"),
               *own = g_str_equal(goal, "productivity") ? "optimum.productivity"
                      : g_str_equal(goal, "cost")       ? "optimum.cost"
                                                        : "optimum.objective";
    return value_text_or(search, "minimize", value_text_or(search, "maximize", own));
}

Phrase words_doubt(const char *name) {
    static const char *const causes[][2] = {
        {"scale", "level of wear"},
        {"chemical", "share of chemical wear"},
        {"crater", "rate of the crater"},
        {"crater_in_substrate", "rate of the crater in the substrate"},
        {"running_in", "running-in"},
        {"speed", "fall of life with speed"},
        {"deformation", "limit of deformation"}};
    const char *work = g_strrstr(name, " on ");
    g_autofree char *cause = work ? g_strndup(name, (gsize)(work - name)) : g_strdup(name);
    const char *dot = strrchr(cause, '.');
    Phrase phrase;
    g_strlcpy(phrase.text, term_of(work && dot ? cause : name).name, sizeof phrase.text);
    if (dot && g_str_has_suffix(cause, "_resistance") && !g_str_has_prefix(cause, "materials."))
        g_snprintf(phrase.text, sizeof phrase.text, "%.*s resistance of %.*s",
                   (int)strcspn(dot + 1, "_"), dot + 1, (int)(dot - cause), cause);
    for (size_t i = 0; i < G_N_ELEMENTS(causes); i++)
        if (g_str_equal(cause, causes[i][0]))
            g_strlcpy(phrase.text, causes[i][1], sizeof phrase.text);
    return phrase;
}

Phrase words_capital(const char *text) {
    Phrase phrase;
    g_strlcpy(phrase.text, text, sizeof phrase.text);
    phrase.text[0] = g_ascii_toupper(phrase.text[0]);
    return phrase;
}

Phrase words_label(const char *path) {
    Term term = term_of(path);
    Phrase phrase;
    g_snprintf(phrase.text, sizeof phrase.text, *term.unit ? "%s (%s)" : "%s",
               words_capital(term.name).text, term.unit);
    return phrase;
}

Phrase words_value(const char *path, double value, int digits) {
    Term term = term_of(path);
    Phrase phrase;
    g_snprintf(phrase.text, sizeof phrase.text, "%s%s%s",
               text_rounded(value * term.factor, digits).text, strstr("°%", term.unit) ? "" : " ",
               term.unit);
    return phrase;
}

static gboolean replace_unit(const GMatchInfo *match, GString *out, void *unused) {
    (void)unused;
    g_autofree char *number = g_match_info_fetch(match, 1), *unit = g_match_info_fetch(match, 2);
    size_t i = 0;
    while (!g_str_equal(units[i][0], unit)) i++;
    g_string_append_printf(out, "%s%s%s",
                           strchr(number, 'e') ? text_rounded(g_ascii_strtod(number, NULL), 6).text
                                               : number,
                           *unit == 'd' ? "" : " ", units[i][1]);
    return FALSE;
}

char *words_of_sentence(const char *sentence) {
    g_autoptr(GRegex) quantity = g_regex_new(
        "\\b([0-9.]+(?:e[-+]?[0-9]+)?) (C|um|mm2|mm3|degrees|J/m2|W/\\(m2 K\\))(?![\\w-])", 0, 0,
        NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *valid = g_utf8_make_valid(sentence, -1);
    g_string_replace(g_string_assign(text, valid), "the layer_", "layer ", 0);
    return g_regex_replace_eval(quantity, text->str, -1, 0, 0, replace_unit, NULL, NULL);
}

static void append_limit(GString *text, const char *limit) {
    const char *sign = strstr(limit, " <= ") ? strstr(limit, " <= ") : strstr(limit, " >= ");
    if (text->len) g_string_append(text, ", ");
    g_autofree char *path = sign ? g_strndup(limit, (gsize)(sign - limit)) : NULL;
    if (!sign) g_string_append(text, limit);
    else
        g_string_append_printf(text, "%s %s %s", term_of(path).name, sign[1] == '<' ? "≤" : "≥",
                               words_value(path, g_ascii_strtod(sign + 4, NULL), 6).text);
}

char *words_of_limits(const json_t *limits) {
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(limits); i++)
        append_limit(text, json_string_value(json_array_get(limits, i)));
    g_auto(GStrv) parts =
        g_strsplit(json_is_string(limits) ? json_string_value(limits) : "", ", ", 0);
    for (char **part = parts; *part; part++) append_limit(text, *part);
    return g_string_free(text, FALSE);
}

void words_append_input(GString *text, const char *key, const json_t *value, bool brief) {
    if (text->len) g_string_append(text, ", ");
    bool evident =
        g_strv_contains((const char *[]){"cut.speed", "cut.feed", "cut.workpiece", "cooling.preset",
                                         "insert.code", "coating", NULL},
                        key);
    if (!brief || !evident) g_string_append_printf(text, "%s ", term_of(key).name);
    if (json_is_number(value))
        g_string_append(text, words_value(key, json_number_value(value), 4).text);
    else
        g_string_append(text, json_is_string(value)
                                  ? words_category(key, json_string_value(value)).text
                              : json_is_true(value) ? "true"
                                                    : "false");
}

static char *with_inputs(const char *start, const json_t *inputs, bool brief) {
    GString *text = g_string_new(start);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)inputs, key, value) words_append_input(text, key, value, brief);
    return g_string_free(text, FALSE);
}

char *words_of_inputs(const json_t *inputs, bool brief) {
    return with_inputs("", inputs, brief);
}

char *words_of_row(const json_t *row) {
    return with_inputs(result_text(row, "variant"), result_find(row, "inputs"), true);
}
