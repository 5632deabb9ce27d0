/* METIS takes SIGTERM over while it orders a matrix, and swallows one that comes then. */
#pragma once

#include <signal.h>

typedef struct {
    sigset_t mask;
    struct sigaction action;
} HeldSigterm;

/* Keeps SIGTERM from this thread, and from those that it starts meanwhile. */
HeldSigterm sigterm_hold(void);

/* Puts its handler back as it was, and lets in one that has waited. */
void sigterm_release(const HeldSigterm *held);
