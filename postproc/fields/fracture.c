/* The steady states of Hutchinson and Suo (1992), for a stress s that is even over many thicknesses
 * h, with E in plane strain:
 *
 *     a channel from the surface down to a layer's bottom   G = (pi / 2) g(a) s^2 h / E
 *     a tunnel within a buried layer                        G = (pi / 4) s^2 h / E
 *     an edge that peels, with the force N and moment M     G = N^2 / (2 A) + M^2 / (2 D)
 *
 * where a is Dundurs' mismatch with what lies below, and A and D are the stiffnesses of the peel.
 */
#include "postproc/fields/fracture.h"

#include <string.h>

enum { DIRECTIONS = 36 };

/* One layer under one disc. */
typedef struct {
    double thickness; /* m; 0 where it does not lie */
    double stress[3]; /* Pa, its mean along each of two axes in the face, and between them */
} Film;

static void face_axes(const double normal[3], double axes[2][3]) {
    const double *other =
        fabs(normal[0]) < 0.7 ? (const double[]){1, 0, 0} : (const double[]){0, 1, 0};
    cross3(normal, other, axes[0]);
    normalize3(axes[0]);
    cross3(normal, axes[0], axes[1]);
}

/* Fills every `stride`th Film, one for each disc. The thickness is averaged as an even tensor. */
static void find_films(const Coated *coated, const Discs *discs, const CellStress *cells, int layer,
                       Film *films, size_t stride) {
    size_t facets = (size_t)coated->mesh->facet_count;
    g_autofree Tensor *forces = g_new0(Tensor, 3 * facets),
                      *thicknesses = g_new0(Tensor, 3 * facets);
    g_autofree bool *exists = g_new0(bool, facets);
    for (int p = 0; p < coated->prism_count; p++) {
        const Prism *prism = &coated->prisms[p];
        if (prism->layer != layer) continue;
        exists[prism->facet] = true;
        for (int i = 0; i < CELL_CORNERS; i++) {
            int corner = 3 * prism->facet + i % 3;
            double half = prism->thickness[i % 3] / 2;
            tensor_add(&forces[corner], half, &cells[coated->mesh->tet_count + p].at[i]);
            tensor_add(&thicknesses[corner], half, &(Tensor){{1, 1, 1}});
        }
    }
    for (guint d = 0; d < discs->discs->len; d++, films += stride) {
        const Disc *disc = &g_array_index(discs->discs, Disc, d);
        Tensor force, thickness;
        *films = (Film){0};
        if (!discs_mean(discs, disc, forces, exists, &force)) continue;
        discs_mean(discs, disc, thicknesses, exists, &thickness);
        double axes[2][3], pull[2][3], height = thickness.part[0];
        face_axes(disc->normal, axes);
        for (int i = 0; i < 2; i++) tensor_times(&force, axes[i], pull[i]);
        *films = (Film){height,
                        {dot3(pull[0], axes[0]) / height, dot3(pull[1], axes[1]) / height,
                         dot3(pull[0], axes[1]) / height}};
    }
}

/* A fit to Beuth's (1992) table, for a crack that ends on the interface. */
static double channel_factor(double above, double below) {
    double a = (above - below) / (above + below);
    return G_PI / 2 * (1.258 - 0.40 * a - 0.26 * a * a * a - 0.30 * a * a * a * a) / (1 - a);
}

/* Sums over the layers from the surface down, with moments about the surface. */
typedef struct {
    double depth;                    /* m */
    double stiffness[3];             /* of the modulus, times depth to each power */
    double force, moment, toughness; /* N/m, N and J/m */
} Peel;

static void peel_add(Peel *peel, double thickness, double stress, const Strength *strength) {
    double middle = peel->depth + thickness / 2, stiffness = strength->modulus * thickness;
    peel->depth += thickness;
    peel->stiffness[0] += stiffness;
    peel->stiffness[1] += stiffness * middle;
    peel->stiffness[2] += stiffness * (square(middle) + square(thickness) / 12);
    peel->force += stress * thickness;
    peel->moment += stress * thickness * middle;
    peel->toughness += strength->toughness * thickness;
}

static double peel_release(const Peel *peel) {
    double neutral = peel->stiffness[1] / peel->stiffness[0],
           bending = peel->stiffness[2] - neutral * peel->stiffness[1];
    return square(peel->force) / (2 * peel->stiffness[0]) +
           square(peel->moment - neutral * peel->force) / (2 * bending);
}

typedef struct {
    double value[SPALL_RATIO - CRACK_RELEASE + 1];
} Releases;

static void keep_higher(Releases *found, StressKind kind, double release, double needed) {
    double *pair = &found->value[kind - CRACK_RELEASE];
    pair[0] = MAX(pair[0], release);
    pair[1] = MAX(pair[1], release / needed);
}

/* For cracks that lie square to a direction, which has these shares of a Film's three stresses. */
static void follow_direction(const Film *films, int count, const Strength *strengths,
                             const double shares[3], Releases *found) {
    Peel peel = {0};
    for (int j = count - 1; j >= 0; j--) {
        if (films[j].thickness == 0) continue;
        const Strength *own = &strengths[j + 1];
        double stress = dot3(shares, films[j].stress);
        peel_add(&peel, films[j].thickness, stress, own);
        keep_higher(&found[j], SPALL_RELEASE, peel_release(&peel), own->adhesion);
        if (stress <= 0) continue;
        keep_higher(&found[j], CRACK_RELEASE,
                    G_PI / 4 * square(stress) * films[j].thickness / own->modulus, own->toughness);
        int below = j - 1;
        while (below >= 0 && films[below].thickness == 0) below--;
        double factor =
            channel_factor(peel.stiffness[0] / peel.depth, strengths[below + 1].modulus);
        keep_higher(&found[j], CRACK_RELEASE,
                    factor * square(MAX(peel.force, 0)) / peel.stiffness[0],
                    peel.toughness / peel.depth);
    }
}

void fracture_read(const Coated *coated, const Discs *discs, const States *states,
                   const Strength *strengths, StressReading *readings) {
    size_t count = (size_t)coated->layer_count;
    if (!count) return;
    double shares[DIRECTIONS][3];
    for (int i = 0; i < DIRECTIONS; i++) {
        double angle = G_PI * i / DIRECTIONS;
        memcpy(shares[i], (double[]){square(cos(angle)), square(sin(angle)), sin(2 * angle)},
               sizeof *shares);
    }
    g_autofree Film *films = g_new(Film, count * discs->discs->len);
    g_autofree Releases *found = g_new(Releases, count);
    for (int state = 0; state < states->count; state++) {
        for (size_t j = 0; j < count; j++)
            find_films(coated, discs, states->cells[state], (int)j, films + j, count);
        for (guint d = 0; d < discs->discs->len; d++) {
            const Film *stack = films + d * count;
            const double *at = discs->mesh->x[g_array_index(discs->discs, Disc, d).node];
            memset(found, 0, count * sizeof *found);
            for (int i = 0; i < DIRECTIONS; i++)
                follow_direction(stack, (int)count, strengths, shares[i], found);
            for (size_t j = 0; j < count; j++)
                for (StressKind kind = CRACK_RELEASE; stack[j].thickness > 0 && kind <= SPALL_RATIO;
                     kind++)
                    reading_offer(&readings[j + 1], kind, found[j].value[kind - CRACK_RELEASE], at,
                                  states->in_cut[d]);
        }
    }
}
