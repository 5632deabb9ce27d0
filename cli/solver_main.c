/* insert-fem-solver, which insert-fem becomes for a run or a worker. */
#include <string.h>

#include "cli/cli.h"
#include "mesh/mesher.h"

static int dispatch(int count, char **arguments) {
    if (count && strcmp(arguments[0], "--version") == 0) return command_libraries();
    return count && strcmp(arguments[0], "worker") == 0 ? command_worker(count - 1, arguments + 1)
                                                        : command_run(count, arguments);
}

int main(int count, char **arguments) {
    mesher_inherit();
    return cli_main(dispatch, count, arguments);
}
