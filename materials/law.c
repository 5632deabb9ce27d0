#include "materials/law.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "base/units.h"
#include "base/vector.h"

const char *const law_variable_names[LAW_VARIABLES] = {"speed", "feed", "depth", "approach_angle"};

/* Reads a term such as "speed^2*feed" as the power of each variable. */
static bool read_term(const char *term, int power[LAW_VARIABLES]) {
    memset(power, 0, LAW_VARIABLES * sizeof *power);
    if (strcmp(term, "1") == 0) return true;
    for (;; term++) {
        int i = 0;
        while (i < LAW_VARIABLES && !g_str_has_prefix(term, law_variable_names[i])) i++;
        if (i == LAW_VARIABLES) return false;
        term += strlen(law_variable_names[i]);
        bool raised = term[0] == '^' && g_ascii_isdigit(term[1]);
        power[i] += raised ? term[1] - '0' : 1;
        term += raised ? 2 : 0;
        if (*term != '*') return !*term;
    }
}

static bool check_terms(const Value *table, Error *error) {
    const Value *terms = value_get(table, "terms");
    if (!terms) return error_at(error, table, "the polynomial law %s needs terms", table->key);
    for (int i = 0; i < terms->count; i++) {
        const Value *term = terms->items[i];
        int power[LAW_VARIABLES];
        if (!read_term(term->key, power))
            return error_at(error, term,
                            "\"%s\" is not a term; write 1, or a product of speed, feed, depth and "
                            "approach_angle such as \"speed^2*feed\"",
                            term->key);
    }
    return true;
}

bool law_check(const Value *table, Error *error) {
    const char *form = value_text_or(table, "form", "");
    if (!value_get(table, "result"))
        return error_at(error, table, "the law %s needs a result", table->key);
    if (strcmp(form, "polynomial") == 0) return check_terms(table, error);
    if (!value_get(table, "constant"))
        return error_at(error, table, "the law %s needs a constant", table->key);
    if (strcmp(form, "taylor") == 0 && !value_get(table, "life_exponent"))
        return error_at(error, table, "the Taylor law %s needs a life_exponent", table->key);
    return true;
}

static void read_ends(const Value *table, double ends[LAW_VARIABLES][2]) {
    for (int i = 0; i < LAW_VARIABLES; i++) {
        const Value *pair = value_get(table, law_variable_names[i]);
        for (int end = 0; end < 2; end++) ends[i][end] = pair ? pair->items[end]->number : NAN;
    }
}

static Law read_law(const Value *table, bool own) {
    const char *form = value_text_or(table, "form", "");
    Law law = {.table = table,
               .name = table->key,
               .result = value_text_or(table, "result", ""),
               .own = own,
               .workpiece = value_text_or(table, "workpiece", NULL),
               .substrate = value_text_or(table, "substrate", NULL),
               .coating = value_text_or(table, "coating", NULL),
               .insert = value_text_or(table, "insert", NULL),
               .is_estimate = strcmp(value_text_or(table, "basis", ""), "estimate") == 0,
               .flank_wear = value_number_or(table, "flank_wear", NAN),
               .by_name = value_number_or(table, "by_name", 0) != 0,
               .form = strcmp(form, "polynomial") == 0 ? LAW_POLYNOMIAL
                       : strcmp(form, "taylor") == 0   ? LAW_TAYLOR
                                                       : LAW_POWER,
               .speed_unit = units_to_si(1, value_text_or(table, "speed_unit", "m/min")),
               .constant = value_number_or(table, "constant", 0),
               .life_exponent = value_number_or(table, "life_exponent", 1),
               .logarithmic = value_number_or(table, "logarithmic", 0) != 0};
    for (int i = 0; i < LAW_VARIABLES; i++)
        law.exponents[i] = value_number_or(value_get(table, "exponents"), law_variable_names[i], 0);
    read_ends(value_get(table, "range"), law.range);
    read_ends(value_get(table, "coding"), law.coding);

    const Value *terms = value_get(table, "terms");
    law.term_count = terms ? terms->count : 0;
    law.terms = g_new0(LawTerm, law.term_count + 1);
    for (int i = 0; i < law.term_count; i++) {
        law.terms[i].coefficient = terms->items[i]->number;
        read_term(terms->items[i]->key, law.terms[i].power);
    }
    return law;
}

static void law_clear(void *law) {
    g_free(((Law *)law)->terms);
}

GArray *laws_read(const Value *tables) {
    GArray *laws = g_array_new(FALSE, FALSE, sizeof(Law));
    g_array_set_clear_func(laws, law_clear);
    for (int i = 0; tables && i < tables->count; i++) {
        Law law = read_law(tables->items[i], tables != library_laws());
        g_array_append_val(laws, law);
    }
    return laws;
}

const Law *law_at(const GArray *own, guint index) {
    static GArray *library;
    if (!library) library = laws_read(library_laws());
    guint owned = own ? own->len : 0;
    if (index < owned) return &g_array_index(own, Law, index);
    return index - owned < library->len ? &g_array_index(library, Law, index - owned) : NULL;
}

const Law *law_named(const GArray *own, const char *name) {
    const Law *law = NULL;
    for (guint i = 0; (law = law_at(own, i)); i++)
        if (g_ascii_strcasecmp(law->name, name) == 0) break;
    return law;
}

static bool names_material(const char *name, const Material *material) {
    return !name || (material ? material_is(material, name) : text_same_name(name, "none"));
}

bool law_fits(const Law *law, const char *result, const LawSubject *subject) {
    Material grade = material_for_laws(subject->substrate);
    return strcmp(law->result, result) == 0 && names_material(law->workpiece, subject->workpiece) &&
           (names_material(law->substrate, subject->substrate) ||
            names_material(law->substrate, &grade)) &&
           names_material(law->coating, subject->coating) &&
           (!law->insert || text_same_name(law->insert, subject->insert));
}

const Law *law_for(const GArray *own, const char *result, const LawSubject *subject) {
    const Law *law = NULL;
    for (guint i = 0; (law = law_at(own, i)); i++)
        if (isnan(law->flank_wear) && !law->by_name && law_fits(law, result, subject)) break;
    return law;
}

static double power_product(const Law *law, const double x[LAW_VARIABLES]) {
    double product = 1;
    for (int i = 0; i < LAW_VARIABLES; i++) product *= pow(x[i], law->exponents[i]);
    return product;
}

/* Each variable is coded from -1 to 1 between the law's ends. */
static double polynomial(const Law *law, const double x[LAW_VARIABLES]) {
    double coded[LAW_VARIABLES], sum = 0;
    for (int i = 0; i < LAW_VARIABLES; i++) {
        double low = law->coding[i][0], high = law->coding[i][1];
        if (isnan(low)) coded[i] = law->logarithmic ? log10(x[i]) : x[i];
        else
            coded[i] = 2 * (law->logarithmic ? log(x[i] / low) / log(high / low)
                                             : (x[i] - low) / (high - low)) -
                       1;
    }

    for (int i = 0; i < law->term_count; i++) {
        double term = law->terms[i].coefficient;
        for (int j = 0; j < LAW_VARIABLES; j++) term *= pow(coded[j], law->terms[i].power[j]);
        sum += term;
    }
    return law->logarithmic ? pow(10, sum) : sum;
}

static void warn_of_range(const Law *law, int variable, double x, Warnings *warnings) {
    double low = law->range[variable][0], high = law->range[variable][1];
    if (!(x < low * (1 - 1e-9) || x > high * (1 + 1e-9))) return;
    g_autofree char *subject = g_strdup_printf("%s %s", law->name, law_variable_names[variable]);
    warn_measured(warnings, WARNING_OUTSIDE_LAW, subject, fmax(low / x, x / high),
                  "the %s %.4g is outside the measured range of the law %s, %g to %g",
                  law_variable_names[variable], x, law->name, low, high);
}

double law_evaluate(const Law *law, const double variables[LAW_VARIABLES], Warnings *warnings) {
    double x[LAW_VARIABLES];
    for (int i = 0; i < LAW_VARIABLES; i++) {
        x[i] = variables[i];
        warn_of_range(law, i, x[i], warnings);
    }
    if (law->is_estimate)
        warn(warnings, WARNING_ESTIMATE, law->name,
             "the result leans on an estimate for the law %s", law->name);
    x[LAW_SPEED] = x[LAW_SPEED] * (1 / MINUTE) / law->speed_unit;

    if (law->form == LAW_POLYNOMIAL) return polynomial(law, x);
    if (law->form == LAW_POWER) return law->constant * power_product(law, x);
    return pow(law->constant / (x[LAW_SPEED] * power_product(law, x)), 1 / law->life_exponent);
}
