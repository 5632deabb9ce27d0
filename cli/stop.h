/* The signals that ask a study to stop after its present runs. */
#pragma once

#include <signal.h>
#include <stdbool.h>

/* Catches SIGUSR1, a queue's warning that time is short, which never ends the process. Returns the
 * flag that every such signal sets. */
const volatile sig_atomic_t *stop_on_warning(void);

/* Catches the first SIGTERM and the first SIGINT too. With `answers`, says at once what will
 * happen, since a launcher may kill the process long before its run ends. */
void stop_on_any_signal(bool answers);
