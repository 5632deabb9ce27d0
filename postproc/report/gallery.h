/* The figures of one report, under their headings. */
#pragma once

#include "base/value.h"
#include "postproc/draw/chart.h"
#include "postproc/draw/pictures.h"
#include "postproc/result.h"

typedef struct {
    const char *heading;
    char *name; /* of its files, without the ending */
    char *svg;
    char *csv; /* may be NULL */
} Figure;

typedef struct {
    Style style;
    const char *objective; /* the result that a search seeks */
    const char *heading;   /* of the figures that are added next */
    GArray *figures;       /* of Figure */
    GPtrArray *omissions;  /* sentences on what has no figure */
} Gallery;

/* As the [output] of a checked document asks. */
Style style_of(const Value *document);

Gallery gallery_create(const Value *document);
void gallery_clear(Gallery *gallery);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Gallery, gallery_clear)

/* Each takes its last argument, and does nothing if that is NULL or empty. A `number` above 0 is
 * added to the name. */
void gallery_add(Gallery *gallery, const char *name, int number, char *svg);
void gallery_add_chart(Gallery *gallery, const char *name, int number, Chart *chart);

/* Says so if only `shown` of `count` things are drawn. */
void gallery_admit(Gallery *gallery, const char *things, int shown, int count);

/* "TiN, 180 m/min", and whether the run is invalid. The caller frees it. */
char *gallery_whose(const json_t *result);

/* "Rake face: TiN, 180 m/min", with the time that `pictures` show of a run in time. `pictures` may
 * be NULL. The caller frees it. */
char *gallery_title(const char *what, const char *whose, const Pictures *pictures);
