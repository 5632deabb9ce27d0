#include "solver/sigterm.h"

#include <stddef.h>

HeldSigterm sigterm_hold(void) {
    HeldSigterm held;
    sigset_t term;
    sigemptyset(&term);
    sigaddset(&term, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &term, &held.mask);
    sigaction(SIGTERM, NULL, &held.action);
    return held;
}

void sigterm_release(const HeldSigterm *held) {
    sigaction(SIGTERM, &held->action, NULL);
    pthread_sigmask(SIG_SETMASK, &held->mask, NULL);
}
