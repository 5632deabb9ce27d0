#include "materials/library.h"

#include <math.h>
#include <string.h>

#include "base/embedded.h"
#include "base/text.h"
#include "base/toml.h"

extern const Embedded library_files[];

enum { TOOLS_FILE, WORKPIECES_FILE, LAWS_FILE, WEAR_FILE };

static Value *parse(int file) {
    Error error;
    Value *document = toml_read_text(library_files[file].text, library_files[file].name, &error);
    g_assert(document);
    return document;
}

/* Gives each figure that is `of` another material the value and the range of that one's. */
static void fill_borrowed(Value *materials) {
    for (int i = 0; i < materials->count; i++)
        for (int j = 0; j < materials->items[i]->count; j++) {
            Value *property = materials->items[i]->items[j];
            const char *lender = value_text_or(property, "of", NULL);
            if (!lender) continue;
            const Value *lent = value_get(value_get(materials, lender), property->key);
            value_put(property, "value", value_copy(value_get(lent, "value")));
            if (value_get(lent, "range"))
                value_put(property, "range", value_copy(value_get(lent, "range")));
        }
}

const Value *library_materials(void) {
    static Value *materials;
    if (materials) return materials;
    materials = parse(TOOLS_FILE);
    g_autoptr(Value) workpieces = parse(WORKPIECES_FILE);
    while (workpieces->count) {
        g_autofree char *name = g_strdup(workpieces->items[0]->key);
        value_put(materials, name, value_take(workpieces, name));
    }
    fill_borrowed(materials);
    return materials;
}

const Value *library_laws(void) {
    static Value *laws;
    if (!laws) laws = parse(LAWS_FILE);
    return laws;
}

const Value *library_wear(void) {
    static Value *wear;
    if (!wear) wear = parse(WEAR_FILE);
    return wear;
}

static GHashTable *index_names(void) {
    GHashTable *index = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < library_materials()->count; i++) {
        Value *entry = library_materials()->items[i];
        const Value *aliases = value_get(entry, "aliases");
        g_hash_table_insert(index, g_strdup(entry->key), entry);
        g_hash_table_insert(index, text_fold(entry->key), entry);
        for (int j = 0; j < aliases->count; j++)
            g_hash_table_insert(index, text_fold(aliases->items[j]->text), entry);
    }
    return index;
}

static const Value *library_entry(const char *name) {
    static GHashTable *index;
    if (!index) index = index_names();
    const Value *entry = g_hash_table_lookup(index, name);
    if (entry) return entry;
    g_autofree char *folded = text_fold(name);
    return g_hash_table_lookup(index, folded);
}

bool material_is(const Material *material, const char *name) {
    return material->library ? library_entry(name) == material->library
                             : text_same_name(name, material->name);
}

static const char *const use_names[] = {[USE_ANY] = "material",
                                        [USE_SUBSTRATE] = "substrate",
                                        [USE_COATING] = "coating",
                                        [USE_WORKPIECE] = "workpiece"};

static bool is_for(const Value *entry, MaterialUse use) {
    return use == USE_ANY || strcmp(value_text_or(entry, "kind", ""), use_names[use]) == 0;
}

/* The library's material for this use whose name or alias is spelt most like `name`. */
static const char *nearest_entry(Nearest *nearest, MaterialUse use) {
    const char *found = nearest->best;
    for (int i = 0; i < library_materials()->count; i++) {
        const Value *entry = library_materials()->items[i], *aliases = value_get(entry, "aliases");
        const char *before = nearest->best;
        if (!is_for(entry, use)) continue;
        nearest_offer(nearest, entry->key);
        for (int j = 0; j < aliases->count; j++) nearest_offer(nearest, aliases->items[j]->text);
        if (nearest->best != before) found = entry->key;
    }
    return found;
}

static bool refuse_name(const char *name, const Value *own, MaterialUse use, Error *error) {
    Nearest mine = {.word = name};
    for (int i = 0; own && i < own->count; i++) nearest_offer(&mine, own->items[i]->key);
    const char *nearest = nearest_entry(&(Nearest){.word = name}, use);
    return error_input(error,
                       "unknown %s \"%s\"; by spelling alone, the nearest is %s. `insert-fem "
                       "materials` lists all, and "
                       "[materials.\"%s\"] with like = a similar one of them adds it",
                       use_names[use], name, mine.best && mine.distance <= 2 ? mine.best : nearest,
                       name);
}

static bool check_use(const Material *material, MaterialUse use, Error *error) {
    if (use == USE_ANY || material->own ||
        is_for(material->library, USE_WORKPIECE) == (use == USE_WORKPIECE))
        return true;
    return error_input(
        error,
        "%s is a %s of the library, not a %s; `insert-fem materials` lists each kind, "
        "and a table [materials.\"%s\"] allows this use",
        material->name, value_text_or(material->library, "kind", ""), use_names[use],
        material->name);
}

/* The case's table of this very name, if it would do without the library. */
static const Value *whole_definition(const char *name, const Value *own) {
    for (int i = 0; own && i < own->count; i++)
        if (text_same_name(name, own->items[i]->key) && value_get(own->items[i], "conductivity"))
            return own->items[i];
    return NULL;
}

/* Two such tables are two materials, even where the library has both names for one. */
static bool are_apart(const Value *whole, const Value *other) {
    return whole && value_get(other, "conductivity") && !text_same_name(whole->key, other->key);
}

bool material_find(const char *name, const Value *own, MaterialUse use, Material *material,
                   Error *error) {
    const Value *entry = library_entry(name);
    *material =
        (Material){.name = entry ? entry->key : name, .library = entry, .properties = entry};
    const Value *whole = whole_definition(name, own);
    for (int i = 0; own && i < own->count; i++) {
        if (!material_is(material, own->items[i]->key) || are_apart(whole, own->items[i])) continue;
        if (material->own)
            return error_input(error, "[materials.%s] and [materials.%s] name the same material",
                               material->own->key, own->items[i]->key);
        material->own = own->items[i];
    }
    if (!material->own && !entry) return refuse_name(name, own, use, error);
    if (!entry) material->name = material->own->key;
    const char *like = value_text_or(material->own, "like", NULL);
    if (like && !(material->properties = library_entry(like)))
        return error_input(error,
                           "%s is like \"%s\", which is not in the library; the nearest is %s",
                           material->name, like, nearest_entry(&(Nearest){.word = like}, use));
    if (like && use == USE_WORKPIECE && !is_for(material->properties, use))
        return error_input(error, "the workpiece %s is like %s, which is a %s", material->name,
                           like, value_text_or(material->properties, "kind", ""));
    return check_use(material, use, error);
}

const Value *material_library_property(const Material *material, const char *key) {
    return value_get(value_get(material->properties, key), "value");
}

const Value *material_property(const Material *material, const char *key) {
    const Value *own = value_get(material->own, key);
    return own ? own : material_library_property(material, key);
}

double material_number(const Material *material, const char *key, double temperature) {
    const Value *property = material_property(material, key);
    if (!property || property->type == VALUE_NUMBER) return property ? property->number : NAN;
    g_autofree Curve *curve = curve_from_value(property, 1);
    return curve_at(curve, temperature, NULL);
}

const char *material_family(const Material *work) {
    return value_text_or(work->own, "family", value_text_or(work->properties, "family", ""));
}

bool material_reacts(const Material *tool, const Material *work) {
    const Value *families = value_get(tool->properties, "reacts_with");
    for (int i = 0; families && i < families->count; i++)
        if (text_same_name(families->items[i]->text, material_family(work))) return true;
    return false;
}

Material material_for_laws(const Material *substrate) {
    const char *name = value_text_or(substrate->library, "nearest_grade", NULL);
    const Value *grade = name ? library_entry(name) : NULL;
    return grade ? (Material){.name = grade->key, .library = grade, .properties = grade}
                 : *substrate;
}

/* Whether it is that material of the library, and not one that has only taken its name. */
static bool is_library_grade(const Material *material, const char *name) {
    const char *like = value_text_or(material->own, "like", name);
    return material->library == library_entry(name) && library_entry(like) == material->library;
}

const char *material_friction_key(const Material *tool, const Material *substrate,
                                  const Material *work) {
    const Value *measured = value_find(tool->properties, "friction_factor.measured_with");
    if (!measured || value_get(tool->own, "friction_factor")) return "friction_factor";
    const Value *grades = value_get(measured, "substrates");
    for (int i = 0; i < grades->count; i++)
        if (is_library_grade(substrate, grades->items[i]->text) &&
            is_library_grade(work, value_get(measured, "workpiece")->text))
            return "friction_factor";
    return "friction_factor_elsewhere";
}

bool material_is_estimate(const Material *material, const char *key) {
    return !value_get(material->own, key) &&
           strcmp(value_text_or(value_get(material->properties, key), "basis", ""), "estimate") ==
               0;
}

void material_warn_of_estimates(const Material *material, const char *const *keys,
                                Warnings *warnings) {
    g_autoptr(GString) list = g_string_new(NULL);
    for (; *keys; keys++)
        if (material_is_estimate(material, *keys))
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", *keys);
    if (list->len)
        warn(warnings, WARNING_ESTIMATE, material->name,
             "the result leans on an estimate for %s: %s", material->name, list->str);
}
