#include "simulation/check_limits.h"

#include "base/vector.h"
#include "simulation/check_materials.h"
#include "simulation/heat/heat_model.h"
#include "simulation/stress/contact_forces.h"
#include "simulation/wear/life_check.h"

#define USUAL_MELTING_POINT 1500.0 /* C, about that of steel */
#define ROUGH_UNDERSHOOT 0.02      /* of the highest rise */
#define NEAR_MELTING 0.9           /* of the melting point in C; an estimate */

double melting_point_of(const Case *spec) {
    return isnan(spec->melting_point) ? USUAL_MELTING_POINT : spec->melting_point;
}

bool check_melting(const Case *spec, double rake, double flank, Warnings *warnings) {
    const Material *work = &spec->cut.workpiece;
    double peak = fmax(rake, flank);
    double melting = melting_point_of(spec);
    if (peak <= melting && peak > NEAR_MELTING * melting && case_is_predicted(spec))
        warn_measured(warnings, WARNING_NEAR_MELTING, work->name, peak,
                      "the contact comes within %.0f K of the melting point of %s; only the chip's "
                      "softening holds it there, so the cut is harsher than its peak shows",
                      melting - peak, work->name);
    if (peak <= melting) return true;
    g_autofree char *whose = !isnan(spec->melting_point)
                                 ? g_strconcat("the melting point of ", work->name, NULL)
                                 : g_strdup("the melting point assumed for the work");
    warn_measured(warnings, WARNING_MELTS, work->name, peak,
                  "the result is invalid: the %s contact reaches %.0f C, past %s, %g C%s",
                  rake == peak ? "rake" : "flank", peak, whose, melting,
                  spec->cut.mechanics == MECHANICS_LAWS && spec->cut.model == HEAT_COUPLED
                      ? "; the laws know no softening, so try cut.mechanics = \"predicted\" or "
                        "measured forces"
                      : "");
    return false;
}

static void check_undershoot(const Case *spec, Solution *solution) {
    double rise = solution_peak(solution, ZONE_INSERT) - spec->cooling.ambient;
    if (solution->undershoot > ROUGH_UNDERSHOOT * rise && rise > 0)
        warn_measured(solution->warnings, WARNING_UNDERSHOOT, "mesh.refine", solution->undershoot,
                      "the cells are too large for so short a time: the field dips %.2g K below "
                      "its start, and is cut off there; raise mesh.refine",
                      solution->undershoot);
}

/* A model that shares the heat once goes on cooling the flank of a tool that is still cold. */
static void check_overshoot(const Run *run) {
    const double noise = 2e-3; /* of the rise */
    double steady = tool_state_zone(&run->solution->steady, ZONE_INSERT)->max,
           excess = solution_peak(run->solution, ZONE_INSERT) - steady;
    if (run->cut_model.heat_model->has_own_partition &&
        excess > noise * fabs(steady - run->spec->cooling.ambient))
        warn_measured(run->solution->warnings, WARNING_OUTSIDE_MODEL, "heat.model", excess,
                      "the peak passes its steady value by %.0f K only because this heat.model "
                      "keeps its steady fluxes from the start; use \"coupled\" in time",
                      excess);
}

/* Wear is found in the steady state, which a run in time need not reach. */
static void check_wear(const Run *run) {
    const Solution *solution = run->solution;
    const Case *spec = run->spec;
    if (!spec->wear.evolves) wear_check(spec, &run->cut_model, solution->wear, solution->warnings);
    if (spec->time.present && spec->time.out_of_cut > 0)
        warn(solution->warnings, WARNING_UNFAIR, "wear",
             "cracking and chipping, which end most lives in an interrupted cut, are not in the "
             "life; the wear is that of a steady, unbroken cut");
    else if (spec->time.present)
        warn(solution->warnings, WARNING_OUTSIDE_MODEL, "wear",
             "the wear is that of a steady, unbroken cut; it takes no account of [time]");
    double peak = tool_state_zone(&solution->steady, ZONE_RAKE_CONTACT)->max;
    if (solution->valid && peak > melting_point_of(run->spec))
        warn_measured(solution->warnings, WARNING_MISMATCH, "wear", peak,
                      "the wear cannot be real: it is that of a steady cut, whose contact would "
                      "reach %.0f C and melt the work",
                      peak);
}

static void check_stress(const Run *run) {
    Warnings *warnings = run->solution->warnings;
    if (run->spec->stress.forces && !contact_forces_known(&run->cut_model))
        warn(warnings, WARNING_OUTSIDE_MODEL, "stress.loads",
             "the stress leaves out the cutting forces, since a prescribed flux has none; give "
             "cut.cutting_force and cut.thrust_force");
    stress_check(run->spec, &run->solution->stress, warnings);
}

void check_limits(Run *run) {
    const Case *spec = run->spec;
    Solution *solution = run->solution;
    check_material_limits(run);
    if (tool_state_zone(&solution->hottest, ZONE_INSERT)->min < -ZERO_CELSIUS)
        warn(solution->warnings, WARNING_TOO_COLD, "insert",
             "the fluxes draw the insert below absolute zero, so they cannot be real");
    solution->valid =
        check_melting(spec, solution_peak(solution, ZONE_RAKE_CONTACT),
                      solution_peak(solution, ZONE_FLANK_CONTACT), solution->warnings);
    check_undershoot(spec, solution);
    check_overshoot(run);
    if (solution->wear) check_wear(run);
    if (solution->life) life_check(solution->life, run->process.life, solution->warnings);
    if (solution->stress.readings) check_stress(run);
}
