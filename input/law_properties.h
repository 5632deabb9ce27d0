/* Reads a workpiece's properties for the laws. */
#pragma once

#include "cutting/law_properties.h"
#include "materials/library.h"

/* Never fails: whether a property is needed depends on the cut. It borrows the material's names. */
LawProperties law_properties_read(const Material *work);
