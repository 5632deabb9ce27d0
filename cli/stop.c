#include "cli/stop.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static volatile sig_atomic_t stop, answering;

static void ask_to_stop(int number) {
    (void)number;
    static const char answer[] =
        "\nstopping after the present runs; the finished ones are kept for --resume\n";
    int cause = errno;
    const char *text = answer + !isatty(STDERR_FILENO); /* a terminal has a line open */
    if (answering && !stop && write(STDERR_FILENO, text, strlen(text)) < 0) answering = false;
    stop = 1;
    errno = cause;
}

static void listen_for(int number, unsigned flags) {
    struct sigaction action = {.sa_handler = ask_to_stop, .sa_flags = (int)(flags | SA_RESTART)};
    sigaction(number, &action, NULL);
}

const volatile sig_atomic_t *stop_on_warning(void) {
    listen_for(SIGUSR1, 0);
    return &stop;
}

void stop_on_any_signal(bool answers) {
    answering = answers;
    listen_for(SIGTERM, SA_RESETHAND);
    listen_for(SIGINT, SA_RESETHAND);
}
