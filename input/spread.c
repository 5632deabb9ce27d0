#include "input/spread.h"

double spread_value(const Spread *spread, double deviate, double shift) {
    if (spread->form == SPREAD_EVEN)
        return spread->low + (spread->high - spread->low) * erfc(-deviate / G_SQRT2) / 2;
    double change = deviate * (deviate < 0 ? spread->low : spread->high) + shift;
    return spread->form == SPREAD_FACTOR ? spread->centre * exp(change) : spread->centre + change;
}
