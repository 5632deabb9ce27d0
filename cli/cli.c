#include "cli/cli.h"

#include <stdio.h>

#include "postproc/result.h"

int cli_fail(const Error *error) {
    g_autofree char *line = g_strdelimit(g_strdup(error->message), "\n\r", ' ');
    fprintf(stderr, "insert-fem: %s\n", line);
    return (int)error->status;
}

void cli_print_json(const json_t *tree) {
    json_dumpf(tree, stdout, JSON_INDENT(2) | RESULT_JSON_FLAGS);
    putchar('\n');
}

void cli_print_warnings(const json_t *tree) {
    const json_t *warnings = json_object_get(tree, "warnings");
    fflush(stdout);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        fprintf(stderr, "warning: %s\n", json_string_value(json_array_get(warnings, i)));
}
