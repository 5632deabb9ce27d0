/* Text files compiled into the program by tools/embed.sh. A list ends with a NULL name. */
#pragma once

typedef struct {
    const char *name; /* the file's name without its ending */
    const char *text;
} Embedded;
