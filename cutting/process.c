#include "cutting/process.h"

#include <stdarg.h>
#include <string.h>

#include "base/vector.h"
#include "cutting/roughness.h"

G_GNUC_PRINTF(2, 3) static Finding finding(double value, const char *format, ...) {
    Finding found = {.value = value};
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(found.text, sizeof found.text, format, arguments);
    va_end(arguments);
    return found;
}

static Finding evaluate(const Process *process, const Law *law, Warnings *warnings) {
    const Cut *cut = process->cut;
    double value = law_evaluate(law,
                                (double[]){cut->speed * MINUTE, cut->feed / MM, cut->depth / MM,
                                           cut->approach_angle / DEGREE},
                                warnings);
    if (value > 0 && isfinite(value)) return finding(value, "%s", law->name);
    return finding(NAN, "the law %s gives no positive number for this cut", law->name);
}

/* Evaluates a law, and warns where it was not measured on this tool and workpiece. The case's own
 * law is taken to be for whatever it does not name. */
static Finding borrow(const Process *process, const Law *law, Warnings *warnings) {
    const LawSubject *subject = &process->subject;
    bool own = law->own;
    if (subject->workpiece->name && !law_fits(law, law->result, subject))
        warn(warnings, WARNING_BORROWED_LAW, law->name,
             "the law %s was measured on another tool or workpiece than %s%s%s on %s", law->name,
             subject->substrate->name, subject->coating ? " + " : "",
             subject->coating ? subject->coating->name : "", subject->workpiece->name);
    else if (law->substrate && !material_is(subject->substrate, law->substrate))
        warn(warnings, WARNING_BORROWED_LAW, law->name,
             "the law %s was measured on the grade %s, and not on %s", law->name, law->substrate,
             subject->substrate->name);
    else if (!own && !law->substrate)
        warn(warnings, WARNING_BORROWED_LAW, law->name,
             "the law %s was not measured on %s, and is the same for every substrate", law->name,
             subject->substrate->name);
    if (!own && !isnan(process->cut->hardness))
        warn(warnings, WARNING_BORROWED_LAW, law->name,
             "the law %s takes no account of cut.hardness", law->name);
    if (!own && subject->coating && !law->coating)
        warn(warnings, WARNING_BORROWED_LAW, law->name,
             "the law %s takes no account of the %s coating", law->name, subject->coating->name);
    return evaluate(process, law, warnings);
}

Finding process_by_law(const Process *process, const char *result, const char *choice,
                       Warnings *warnings) {
    const LawSubject *subject = &process->subject;
    if (isnan(process->cut->speed) || isnan(process->cut->feed))
        return finding(NAN, "the case gives no speed or no feed");
    if (strcmp(choice, "auto") != 0)
        return borrow(process, law_named(process->own_laws, choice), warnings);
    if (!subject->workpiece->name) return finding(NAN, "the case gives no workpiece");
    const Law *law = law_for(process->own_laws, result, subject);
    if (!law)
        return finding(NAN, "no %s law is known for %s with %s%s%s", result,
                       subject->workpiece->name, subject->substrate->name,
                       subject->coating ? " + " : "",
                       subject->coating ? subject->coating->name : "");
    return borrow(process, law, warnings);
}

/* Linear between the laws measured at the nearest wear below and above. */
static Finding by_wear(const Process *process, Warnings *warnings) {
    const Law *nearest[2] = {NULL, NULL}, *law = NULL;
    double wear = process->cut->flank_wear / MM, gap[2] = {INFINITY, INFINITY};
    for (guint i = 0; process->subject.workpiece->name && (law = law_at(process->own_laws, i)); i++)
        for (int side = 0; side < 2 && law_fits(law, "roughness", &process->subject); side++) {
            double distance = side ? law->flank_wear - wear : wear - law->flank_wear;
            if (!(distance > -1e-9 && distance < gap[side])) continue;
            gap[side] = distance;
            nearest[side] = law;
        }
    if (!nearest[0] || !nearest[1])
        return finding(
            NAN, "no roughness law for this tool was measured around a flank wear of %g mm", wear);
    Finding low = evaluate(process, nearest[0], warnings),
            high = evaluate(process, nearest[1], warnings);
    if (nearest[0] == nearest[1] || isnan(low.value)) return low;
    if (isnan(high.value)) return high;
    return finding(low.value + (high.value - low.value) * gap[0] / (gap[0] + gap[1]), "%s and %s",
                   low.text, high.text);
}

Finding process_roughness(const Process *process, const char *choice, Warnings *warnings) {
    const Cut *cut = process->cut;
    Trace trace = {cut->feed, process->outline->radius[0], cut->approach_angle,
                   G_PI - cut->approach_angle - outline_angle(process->outline, 0)};
    if (process->outline->round) trace.main_angle = trace.minor_angle = G_PI / 2;
    if (isnan(cut->feed)) return finding(NAN, "the case gives no feed");
    if (strcmp(choice, "geometric") == 0) {
        if (isnan(cut->rake_angle)) return finding(NAN, "the case gives no rake angle");
        if (trace.nose_radius == 0) return finding(NAN, "the geometric law needs a nose radius");
        return finding(roughness_geometric(&trace, cut->rake_angle, process->side_flow,
                                           process->edge_roughness) /
                           MICRON,
                       "geometric");
    }
    if (strcmp(choice, "brittle") == 0) {
        if (isnan(process->stiffness))
            return finding(NAN, "the brittle law needs process.stiffness or a [holder]");
        if (isnan(process->cutting_force))
            return finding(NAN, "the brittle law needs a cutting force");
        return finding(roughness_brittle(&trace, process->cutting_force / process->stiffness,
                                         process->edge_roughness) /
                           MICRON,
                       "brittle");
    }
    if (strcmp(choice, "wear") == 0) return by_wear(process, warnings);
    return process_by_law(process, "roughness", strcmp(choice, "power") == 0 ? "auto" : choice,
                          warnings);
}
