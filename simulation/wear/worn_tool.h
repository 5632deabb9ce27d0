/* A worn edge on a mesh: what is left of its layers, and what is bare. */
#pragma once

#include "input/case.h"
#include "postproc/fields/grid.h"

/* For a case that is worn. It borrows the case. */
WornDepth worn_tool_depth(const Case *spec);

/* The caller clears the fields. */
WornFields worn_tool_fields(const Case *spec, WornEdge worn, const Coated *coated);
