#include "materials/resistance.h"

#include <string.h>

#define UNKNOWN_RANGE 4.0 /* an estimate; it spans the usual hard coatings */

const char *const resistance_keys[WEAR_KINDS] = {"abrasion_resistance", "chemical_resistance"};

static WearFigure figure_of(const Value *table, const char *family, WearKind kind) {
    const Value *own = value_get(table, kind == ABRASION ? "abrasion" : "chemical"),
                *fitted = value_get(own, "fitted");
    WearFigure figure = {value_number_or(value_get(own, "on"), family, NAN),
                         value_number_or(own, "range", NAN), "estimate",
                         value_text_or(own, "source", "")};
    for (int i = 0; fitted && i < fitted->count; i++)
        if (strcmp(fitted->items[i]->text, family) == 0) figure.basis = "fitted";
    return figure;
}

static bool find_member(const char *name, const char *family, WearKind kind, WearFigure *figure) {
    const Value *groups = value_get(library_wear(), "groups");
    for (int i = 0; i < groups->count; i++) {
        const Value *member = value_get(value_get(groups->items[i], "members"), name);
        if (!member) continue;
        *figure = figure_of(groups->items[i], family, kind);
        figure->value *= member->number;
        if (member->number != 1) figure->basis = "estimate";
        return true;
    }
    return false;
}

WearFigure resistance_of(const Material *tool, MaterialUse use, const char *family, WearKind kind) {
    const Value *own = value_get(tool->own, resistance_keys[kind]);
    if (own) return (WearFigure){own->number, 1, "given", "the case"};
    WearFigure figure = {0};
    if (tool->properties && find_member(tool->properties->key, family, kind, &figure))
        return figure;
    const char *usual = use == USE_COATING ? "TiN" : "P20";
    find_member(usual, family, kind, &figure);
    return (WearFigure){figure.value, UNKNOWN_RANGE, "assumed", usual};
}

WearFigure resistance_reference_rate(const char *family, WearKind kind) {
    WearFigure figure = figure_of(value_get(library_wear(), "work"), family, kind);
    figure.value *= 1e-9;
    return figure;
}

const Value *resistance_families(void) {
    return value_find(library_wear(), "work.abrasion.on");
}
