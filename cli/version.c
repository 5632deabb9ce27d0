/* The part of `--version` that needs the libraries loaded. */
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "mesh/mesher.h"
#include "solver/packages.h"
#include "study/software.h"

int command_libraries(void) {
    Error error;
    if (!packages_read_exclusions(&error)) return cli_fail(&error);
    g_autoptr(json_t) software = software_describe();
    const char *name = NULL;
    json_t *version = NULL;
    json_object_foreach (software, name, version)
        if (strcmp(name, "insert_fem") != 0)
            printf("  %-12s %s\n", name, json_string_value(version));
    return mesher_versions(&error) ? STATUS_OK : cli_fail(&error);
}
