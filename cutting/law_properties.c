#include "cutting/law_properties.h"

#include <math.h>

double power_law_at(PowerLaw law, double x, double y) {
    return law.constant * pow(x, law.first) * pow(y, law.second);
}

void law_properties_clear(LawProperties *properties) {
    g_clear_pointer(&properties->force_laws, g_array_unref);
    g_clear_pointer(&properties->chip_laws, g_array_unref);
    g_clear_pointer(&properties->steel_chip_laws, g_array_unref);
}
