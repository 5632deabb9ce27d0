/* Feeds one input to each parser that we wrote. With libFuzzer (./dev fuzz) it searches for
 * faults; without, it replays the files that it is given, such as those of tests/corpus. */
#include <math.h>
#include <string.h>

#include "base/tables/table.h"
#include "base/text.h"
#include "base/toml.h"
#include "base/units.h"
#include "input/schema.h"
#include "mesh/code.h"

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size);

static void try_table(const char *bytes, size_t size) {
    Error error;
    g_autoptr(Table) table = table_decode(bytes, size, "fuzz", NULL, &error);
    for (int i = 0; table && i < table->row_count * table->column_count; i++) {
        double number = 0;
        if (table_quantity(table, i / table->column_count, i % table->column_count, "mm", &number,
                           &error))
            g_assert_true(isfinite(number));
    }
    g_assert_true(!table || table->row_count > 0);
}

static void try_path(const char *text) {
    Error error;
    g_autoptr(Value) document =
        toml_read_text("cut.speed = 1\n[[coating]]\nthickness = 2", "fuzz", &error);
    schema_key(case_keys, text, &error);
    if (value_set(document, text, value_number(3, (Origin){0}), &error))
        g_assert_cmpfloat(value_find(document, text)->number, ==, 3);
    if (schema_check(case_keys, document, &error)) schema_fill(case_keys, document, true, &error);
}

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size) {
    Error error;
    g_autofree char *raw = g_strndup(size ? (const char *)bytes : "", size);
    double number = 0;
    InsertCode insert;
    HolderCode holder;
    if (units_parse(raw, "m/min", &number, &error)) g_assert_true(isfinite(number));
    if (insert_code_parse(raw, &insert, &error))
        g_assert_true(insert.inscribed_circle > 0 && insert.thickness > 0);
    holder_code_parse(raw, &holder, &error);
    shape_letter(raw);
    try_path(raw);
    try_table(size ? (const char *)bytes : "", size);
    return 0;
}

#ifndef WITH_LIBFUZZER
int main(int count, char **arguments) {
    for (int i = 1; i < count; i++) {
        g_autofree char *bytes = NULL;
        gsize size = 0;
        g_assert_true(g_file_get_contents(arguments[i], &bytes, &size, NULL));
        LLVMFuzzerTestOneInput((guint8 *)bytes, size);
    }
    return 0;
}
#endif
