#include "simulation/wear/life_check.h"

#include <string.h>

#include "base/text.h"
#include "cutting/anchor.h"

#define LONG_LIFE (8 * 60 * MINUTE) /* an estimate of where other kinds of wear take over */
#define FAR 10                      /* times a tested life; likewise */
#define FAR_SPEED 1.3               /* times a tested speed; likewise */
#define OTHER_LIFE 1.5              /* the factor at which a law of life is said to disagree */

static void check_length(const Life *life, Warnings *warnings) {
    const WearSettings *wear = &life->spec->wear;
    double time = life->end.time,
           running_in = life_model_running_in(life->model) *
                        exp(life_factor(life->model, FACTOR_RUNNING_IN)->logarithm),
           beyond = fmax(wear->shortest / time, time / wear->longest),
           untested = fmax(wear->beyond_tests, 1 / wear->beyond_tests);
    if (running_in > 0.8 * wear->flank_limit)
        warn_measured(warnings, WARNING_FAR_LIFE, "wear.flank_limit", running_in,
                      "running-in alone wears the flank by about %.2g mm, so a limit of %g mm "
                      "measures little else; raise wear.flank_limit, or give wear.running_in",
                      running_in / MM, wear->flank_limit / MM);
    if (life->ended_by == END_NONE)
        warn(warnings, WARNING_FAR_LIFE, "wear.life",
             "the edge does not wear out within %.0f hours, and its life is given as that",
             LONGEST_LIFE / 3600);
    else if (time < SHORTEST_LIFE)
        warn(warnings, WARNING_FAR_LIFE, "wear.life",
             "the edge fails at once, so its life says only that this cut is far too harsh for it");
    else if (beyond > FAR)
        warn_measured(warnings, WARNING_FAR_LIFE, "wear.life", beyond,
                      "a life of %.3g min is far from what was measured, and another kind of wear "
                      "may end it; test a cut nearer to this one",
                      time / MINUTE);
    else if (untested > FAR_SPEED)
        warn_measured(warnings, WARNING_FAR_LIFE, "cut.speed", untested,
                      "%.0f m/min is far from the speeds at which wear was tested, so this life is "
                      "rough; test a speed nearer to it",
                      life->spec->cut.speed * MINUTE);
    else if (time > LONG_LIFE)
        warn_measured(warnings, WARNING_FAR_LIFE, "wear.life", time,
                      "the edge wears for over %.0f hours, so a built-up edge, a notch or chipping "
                      "may end it first, and the model has none of those",
                      LONG_LIFE / 3600);
}

/* Limits and costs take process.life, and so may rest on another life than the one that leads. */
static void check_law(const Life *life, Finding law, Warnings *warnings) {
    double minutes = life->end.time / MINUTE,
           apart = fmax(minutes / law.value, law.value / minutes);
    if (apart > OTHER_LIFE)
        warn_measured(warnings, WARNING_MISMATCH, "process.life", apart,
                      "the edge that wears lasts %s min, but process.life is %s min by the law %s, "
                      "and costs and limits on that name use it; %s",
                      text_rounded(minutes, 2).text, text_rounded(law.value, 2).text, law.text,
                      life->spec->wear.measured ? "leave that law out to use wear.life"
                                                : "one [[wear.tests]] replaces both");
}

static void check_chip(const Case *stated, Warnings *warnings) {
    if (case_is_predicted(stated)) return;
    warn(warnings, WARNING_ESTIMATE, "wear_history",
         "the life and wear_history follow a predicted chip, and not the force laws");
    if (anchor_applies(&stated->cut))
        warn(warnings, WARNING_UNUSED, "wear_history",
             "the life does not use what was measured or fitted of the forces and the chip; set "
             "cut.mechanics = \"predicted\" for that");
}

void life_check(const Life *life, Finding law, Warnings *warnings) {
    g_autofree char *pair = life_pair(life->spec);
    const WearSettings *wear = &life->spec->wear;
    check_length(life, warnings);
    check_law(life, law, warnings);
    check_chip(life->spec->parent, warnings);
    if (!wear->measured)
        warn(warnings, WARNING_ESTIMATE, "wear",
             "no test has set the wear, so its times are the library's estimates; one "
             "[[wear.tests]] gives minutes");
    else if (wear->tested_on && strcmp(pair, wear->tested_on) != 0)
        warn(warnings, WARNING_ESTIMATE, "wear.tests",
             "the wear was measured with %s, so another tool leans on the library's estimates of "
             "resistance",
             wear->tested_on);
}
