/* Insert codes (ISO 1832 and ANSI) and holder codes (ISO 5608), as people type them. */
#pragma once

#include "base/error.h"

typedef struct {
    char shape;                                      /* an ISO letter */
    double inscribed_circle, thickness, nose_radius; /* mm */
    double hole;                                     /* mm, an estimate */
    double clearance;                                /* degrees */
    char iso[16];                                    /* the ISO form, without chip-breaker */
} InsertCode;

typedef struct {
    char shape;
    double approach_angle;        /* degrees */
    double height, width, length; /* mm */
} HolderCode;

bool insert_code_parse(const char *text, InsertCode *code, Error *error);
bool holder_code_parse(const char *text, HolderCode *code, Error *error);

/* The ISO letter for a letter or a name such as "trigon"; 0 if there is none. */
char shape_letter(const char *name);
