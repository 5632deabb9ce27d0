#include "materials/library.h"

#include <math.h>
#include <string.h>

#include "base/embedded.h"
#include "base/text.h"
#include "base/toml.h"

extern const Embedded library_files[];

static const Value *parsed(int index) {
    static Value *documents[2];
    Error error;
    if (!documents[index])
        documents[index] =
            toml_read_text(library_files[index].text, library_files[index].name, &error);
    g_assert(documents[index]);
    return documents[index];
}

const Value *library_materials(void) {
    return parsed(0);
}

const Value *library_laws(void) {
    return parsed(1);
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

bool material_find(const char *name, const Value *own, Material *material, Error *error) {
    const Value *entry = library_entry(name);
    *material = (Material){.name = entry ? entry->key : name, .library = entry};
    for (int i = 0; own && i < own->count; i++) {
        if (!material_is(material, own->items[i]->key)) continue;
        if (material->own)
            return error_input(error, "[materials.%s] and [materials.%s] name the same material",
                               material->own->key, own->items[i]->key);
        material->own = own->items[i];
    }
    if (material->own && !entry) material->name = material->own->key;
    if (material->own || entry) return true;
    Nearest nearest = {.word = name};
    for (int i = 0; own && i < own->count; i++) nearest_offer(&nearest, own->items[i]->key);
    for (int i = 0; i < library_materials()->count; i++)
        nearest_offer(&nearest, library_materials()->items[i]->key);
    return error_input(
        error, "unknown material \"%s\"; the nearest is %s, and `insert-fem materials` lists all",
        name, nearest.best);
}

const Value *material_figure(const Material *material, const char *key) {
    const Value *own = value_get(material->own, key);
    return own ? own : value_get(value_get(material->library, key), "value");
}

double material_number(const Material *material, const char *key, double temperature) {
    const Value *figure = material_figure(material, key);
    if (!figure || figure->type == VALUE_NUMBER) return figure ? figure->number : NAN;
    g_autofree Curve *curve = curve_from_value(figure, 1);
    return curve_at(curve, temperature, NULL);
}

void material_warn_of_estimates(const Material *material, const char *const *keys,
                                Warnings *warnings) {
    g_autoptr(GString) list = g_string_new(NULL);
    for (; *keys; keys++) {
        const char *basis = value_text_or(value_get(material->library, *keys), "basis", "");
        if (!value_get(material->own, *keys) && strcmp(basis, "estimate") == 0)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", *keys);
    }
    if (list->len)
        warn(warnings, "the result leans on an estimate for %s: %s", material->name, list->str);
}
