#include "input/mechanics.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "cutting/coolant.h"
#include "cutting/forces.h"
#include "input/document.h"
#include "input/law_properties.h"

#define RAKE_MARGIN 10.0 /* degrees, either side of the laws' */

static const char *const names[] = {
    [MECHANICS_AUTO] = "auto", [MECHANICS_LAWS] = "laws", [MECHANICS_PREDICTED] = "predicted"};

const char *mechanics_name(Mechanics mechanics) {
    return names[mechanics];
}

Mechanics mechanics_stated(const Value *document) {
    const char *name = value_text_or(value_get(document, "cut"), "mechanics", "");
    return text_same_name(name, names[MECHANICS_LAWS])        ? MECHANICS_LAWS
           : text_same_name(name, names[MECHANICS_PREDICTED]) ? MECHANICS_PREDICTED
                                                              : MECHANICS_AUTO;
}

void mechanics_state(Value *document, Mechanics mechanics) {
    Value *cut = value_get(document, "cut");
    if (!cut) cut = value_put(document, "cut", value_create(VALUE_TABLE, (Origin){0}));
    const Value *stated = value_get(cut, "mechanics");
    if (cut->type == VALUE_TABLE &&
        (!stated ||
         (stated->type == VALUE_TEXT && text_same_name(stated->text, names[MECHANICS_AUTO]))))
        value_put(cut, "mechanics", value_text(names[mechanics], (Origin){0}));
}

static bool find(const Value *document, const char *name, Material *material) {
    Error unused;
    return name &&
           material_find(name, value_get(document, "materials"), USE_ANY, material, &unused);
}

static bool find_workpiece(const Value *document, Material *work) {
    return find(document, value_text_or(value_get(document, "cut"), "workpiece", NULL), work);
}

static bool find_substrate(const Value *document, Material *substrate) {
    const Value *insert = value_get(document, "insert");
    const char *body = value_text_or(insert, "material", USUAL_SUBSTRATE);
    return find(document, value_text_or(value_get(insert, "tip"), "material", body), substrate);
}

static bool is_on_flank_only(const Value *document, const char *on) {
    const Value *zones = value_get(document, "zones");
    for (int i = 0; zones && i < zones->count; i++)
        if (text_same_name(zones->items[i]->key, on))
            return text_same_name(value_text_or(zones->items[i], "face", ""), "flank");
    return text_same_name(on, "flank");
}

static bool is_listed(const GArray *materials, const Material *material) {
    for (guint i = 0; i < materials->len; i++)
        if (strcmp(g_array_index(materials, Material, i).name, material->name) == 0) return true;
    return false;
}

/* Of a laminate, the material that it has more of. */
static const char *top_name(const Value *layer) {
    const char *name = value_text_or(layer, "material", NULL);
    if (value_number_or(layer, "fraction", 0.5) > 0.5)
        name = value_text_or(layer, "laminated_with", name);
    return value_text_or(layer, "graded_to", name);
}

/* The Materials that are outermost somewhere on the rake face, each once; a bare one has no name.
 */
static GArray *list_surfaces(const Value *document) {
    const Value *coating = value_get(document, "coating");
    GArray *surfaces = g_array_new(FALSE, FALSE, sizeof(Material));
    for (int j = coating ? coating->count : 0; j-- > 0;) {
        const char *on = value_text_or(coating->items[j], "on", "all");
        Material material;
        if (is_on_flank_only(document, on) ||
            !find(document, top_name(coating->items[j]), &material))
            continue;
        if (!is_listed(surfaces, &material)) g_array_append_val(surfaces, material);
        if (text_same_name(on, "all") || text_same_name(on, "both") || text_same_name(on, "rake"))
            return surfaces;
    }
    return g_array_append_vals(surfaces, &(Material){0}, 1);
}

/* A search may take the angle anywhere in its range. With no angle, the chip is to follow the face.
 */
static bool rake_is_near_laws(const Value *document) {
    double ends[2];
    ends[0] = ends[1] = value_number_or(value_get(document, "cut"), "rake_angle", NAN);
    if (!value_get(document, "holder") && !value_find(document, "cut.seat_tilt") && isnan(ends[0]))
        ends[0] = ends[1] = FORCE_LAW_RAKE;
    const Value *vary = value_find(document, "optimize.vary");
    g_autoptr(Value) varied = vary ? document_flatten(vary, "min") : NULL;
    Error unused;
    if (value_get(varied, "cut.rake_angle"))
        document_range(value_get(varied, "cut.rake_angle"), "cut.rake_angle", ends, &unused);
    return fmax(FORCE_LAW_RAKE - ends[0], ends[1] - FORCE_LAW_RAKE) <= RAKE_MARGIN + 1e-9;
}

static bool has_measured_law(const Value *document, const Material *work) {
    Material substrate;
    if (!find_substrate(document, &substrate)) return true;
    g_auto(LawProperties) properties = law_properties_read(work);
    Cut cut = {.workpiece = *work, .properties = properties};
    g_autoptr(GArray) surfaces = list_surfaces(document);
    for (guint i = 0; i < surfaces->len; i++) {
        const Material *surface = &g_array_index(surfaces, Material, i);
        if (!forces_were_measured(&cut, &substrate, surface->name ? surface : NULL)) return false;
    }
    const Value *coating = value_get(document, "coating");
    for (int j = 0; coating && j < coating->count; j++)
        if (value_get(coating->items[j], "laminated_with")) return false;
    return !value_find(document, "insert.materials") && !value_find(document, "insert.tip") &&
           rake_is_near_laws(document);
}

static bool acts_on_cut(const Value *cooling) {
    const Coolant *coolant = coolant_named(value_text_or(cooling, "preset", "dry"));
    return coolant->jet || (coolant->lubricates && !value_get(cooling, "film"));
}

static bool is_wet(const Value *document) {
    const Value *faces = value_find(document, "cooling.faces");
    bool wet = acts_on_cut(value_get(document, "cooling"));
    for (int i = 0; faces && i < faces->count; i++) wet |= acts_on_cut(faces->items[i]);
    return wet;
}

const char *const mechanics_law_keys[] = {"force_laws",   "kienzle_force",    "kienzle_exponent",
                                          "thrust_ratio", "chip_compression", NULL};

const char *const mechanics_chip_keys[] = {
    "hardness",      "johnson_cook",   "friction",       "strength_factor",
    "thrust_factor", "merchant_angle", "contact_factor", NULL};

void mechanics_add_needs_of_key(const char *path, MechanicsNeeds *needs) {
    g_auto(GStrv) steps = g_strsplit(path, ".", 0);
    const char *key =
        g_strv_length(steps) > 2 && strcmp(steps[0], "materials") == 0 ? steps[2] : "";
    needs->need_laws |= g_strv_contains(mechanics_law_keys, key);
    needs->need_predicted |= g_strv_contains(mechanics_chip_keys, key) ||
                             strcmp(key, "friction_factor") == 0 ||
                             strcmp(path, "cut.hardness") == 0;
}

static bool has_own_constants(const Material *work) {
    for (const char *const *key = mechanics_law_keys; *key; key++)
        if (value_get(work->own, *key)) return true;
    return false;
}

void mechanics_add_needs(const Value *document, MechanicsNeeds *needs) {
    Material work;
    if (mechanics_stated(document) != MECHANICS_AUTO) return;
    bool coupled =
        text_same_name(value_text_or(value_get(document, "heat"), "model", "coupled"), "coupled");
    if (coupled && !find_workpiece(document, &work)) return;
    if (!coupled || has_own_constants(&work) || !material_property(&work, "johnson_cook"))
        needs->need_laws = true;
    else if (is_wet(document) || !has_measured_law(document, &work)) needs->need_predicted = true;
}

Mechanics mechanics_for_needs(MechanicsNeeds needs) {
    return needs.need_predicted && !needs.need_laws ? MECHANICS_PREDICTED : MECHANICS_LAWS;
}

Mechanics mechanics_of_case(const Value *document) {
    MechanicsNeeds needs = {0};
    Mechanics stated = mechanics_stated(document);
    if (stated != MECHANICS_AUTO) return stated;
    mechanics_add_needs(document, &needs);
    return mechanics_for_needs(needs);
}

bool mechanics_coolant_decides(const Value *document) {
    Material work;
    return mechanics_stated(document) == MECHANICS_AUTO && is_wet(document) &&
           mechanics_of_case(document) == MECHANICS_PREDICTED && find_workpiece(document, &work) &&
           has_measured_law(document, &work);
}

Surfaces mechanics_surfaces(const Value *document) {
    Material work, substrate;
    if (!find_workpiece(document, &work) || !find_substrate(document, &substrate))
        return (Surfaces){0};
    g_auto(LawProperties) properties = law_properties_read(&work);
    Surfaces found = {
        .tabulated = properties.tabulated && !properties.own_force_laws &&
                     !value_find(document, "cut.cutting_force") &&
                     !g_strv_contains((const char *[]){"prescribed", "published", NULL},
                                      value_text_or(value_get(document, "heat"), "model", ""))};
    g_autoptr(GArray) surfaces = list_surfaces(document);
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < surfaces->len; i++) {
        const Material *surface = &g_array_index(surfaces, Material, i);
        g_string_append_printf(list, "%s/", surface->name ? surface->name : "");
        found.estimated |=
            material_is_estimate(surface, material_friction_key(surface, &substrate, &work));
    }
    found.names = g_string_free(list, FALSE);
    return found;
}
