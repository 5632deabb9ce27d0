#include <string.h>

#include "cutting/wear.h"
#include "input/lookup.h"
#include "input/readers.h"

static bool read_test(const Value *test, WearSettings *wear, Error *error) {
    double life = value_number_or(test, "life", NAN), time = value_number_or(test, "time", NAN);
    bool crater = value_get(test, "crater_depth");
    if (!crater && isnan(life))
        return error_at(error, test, "a test of wear needs a life, or a crater_depth and a time");
    if (!crater && !isnan(time))
        return error_at(error, test, "a test's time goes with a crater_depth");
    if (crater && isnan(time) && isnan(life))
        return error_at(error, test, "a test's crater_depth needs the time that it took");
    /* A crater's test is cut short, so it shows only that the life is longer. */
    wear->shortest = fmin(wear->shortest, fmin(life, time) * MINUTE);
    wear->longest = fmax(wear->longest, life * MINUTE);
    wear->measured = true;
    return true;
}

static bool check_prescribed(const Cut *cut, Error *error) {
    bool chip =
        !isnan(cut->chip_compression) || (cut->workpiece.name && isnan(cut->contact_length));
    return cut->model != HEAT_PRESCRIBED ||
           (chip && !isnan(cut->cutting_force + cut->thrust_force + cut->speed)) ||
           error_key(error, "wear",
                     "[wear] needs the chip's pressure and speed, so with a prescribed flux give "
                     "cut.speed, cut.cutting_force, cut.thrust_force and cut.chip_compression");
}

/* Another coating's life at least shows what its heat does. Another metal's shows nothing. */
static void forget_other_work(Case *spec, Warnings *warnings) {
    WearSettings *wear = &spec->wear;
    const Material *work = &spec->cut.workpiece;
    const char *tested = wear->tested_on ? g_strrstr(wear->tested_on, " on ") : NULL;
    if (!tested || !work->name || material_is(work, tested + strlen(" on "))) return;
    warn(warnings, WARNING_BORROWED_LAW, "wear.tests",
         "the wear was measured with %s, and gives no life on %s", wear->tested_on, work->name);
    wear->measured = false;
    wear->constant = wear->reference_life = NAN;
}

bool read_wear(Case *spec, Warnings *warnings, Error *error) {
    if (!value_get(spec->document, "wear")) return true;
    WearSettings *wear = &spec->wear;
    *wear = (WearSettings){.present = true,
                           .activation = case_number_or(spec, "wear.activation", USUI_ACTIVATION),
                           .constant = case_number(spec, "wear.constant"),
                           .reference_life = case_number(spec, "wear.reference_life"),
                           .crater_limit = case_number(spec, "wear.crater_limit"),
                           .tested_on = case_text(spec, "wear.tested_on"),
                           .shortest = NAN,
                           .longest = NAN};
    wear->measured = !isnan(wear->constant) || !isnan(wear->reference_life);
    for (int layer = 0; layer < spec->layer_count; layer++) {
        g_autofree char *key = g_strdup_printf("coating.%d.wear_constant", layer + 1);
        spec->solids[FIRST_LAYER + layer].wear_constant = case_number(spec, key);
    }
    const Value *tests = value_find(spec->document, "wear.tests");
    for (int i = 0; tests && i < tests->count; i++)
        if (!read_test(tests->items[i], wear, error)) return false;
    forget_other_work(spec, warnings);

    if (!value_find(spec->document, "wear.activation"))
        warn(warnings, WARNING_ESTIMATE, "wear.activation",
             "wear.activation is Usui's %.0f K, for bare carbide on steel above 880 C, and an "
             "estimate for all else; tests at two speeds can set it",
             USUI_ACTIVATION);
    if (!value_find(spec->document, "wear.activation") && spec->cut.mechanics == MECHANICS_LAWS &&
        spec->cut.model != HEAT_PRESCRIBED)
        warn(warnings, WARNING_BORROWED_LAW, "wear.activation",
             "the laws' temperatures rise too steeply for Usui's activation, and miss measured "
             "lives "
             "by a factor of 3 or 4; give two tests, or set cut.mechanics = \"predicted\"");
    return check_prescribed(&spec->cut, error);
}
