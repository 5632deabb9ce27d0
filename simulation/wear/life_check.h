/* The warnings about a life. */
#pragma once

#include "cutting/process.h"
#include "simulation/wear/life.h"

/* `law` is the run's process.life. */
void life_check(const Life *life, Finding law, Warnings *warnings);
