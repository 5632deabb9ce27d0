/* A round jet of diameter D and speed sqrt(2 p / density) gives a disc of radius r the mean film
 *
 *     Nu = (D/r) (1 - 1.1 D/r) 2 Re^0.5 (1 + 0.005 Re^0.55)^0.5 Pr^0.42
 *
 * for r from 2.5 to 7.5 D, with the nozzle 6 D away (Martin, Advances in Heat Transfer 13, 1977).
 * So the film at the radius r itself has D / (2 r) in place of the first two factors. */
#include "cutting/coolant.h"

#include <string.h>

#include "base/vector.h"

#define BAR 1e5 /* Pa */

/* Martin's, in diameters. */
#define JET_CORE 2.5
#define JET_REACH 7.5

/* Fitted to the fall under water in validation/data/dry-and-wet.csv. */
#define SEEPAGE 1.75e-4 /* m2/s */

/* Estimates. */
#define JET_DIAMETER (1 * MM)
#define BOILING_FILM 2e4         /* W/(m2 K): 5 MW/m2, at 250 K above the water */
#define BOILING_REACH (1.5 * MM) /* from the main edge, about that of the faces above 100 C */
#define MOST_WETTED 0.5          /* of the contact, whose front is pressed too hard */
#define MOST_SHORTENING 0.4      /* of the contact, under a jet of any pressure */

/* The liquids' properties are recalled from handbooks: water at 20 C, carbon dioxide at its triple
 * point, and nitrogen at its boiling point. Pressures and wetting are estimates; nitrogen lifts the
 * chip at a low pressure because it boils under it. */
static const JetFluid water = {70 * BAR, 50 * BAR, NAN, 998, 1.0e-3, 0.6, 7.0, 1},
                      carbon_dioxide = {57 * BAR, 150 * BAR, -78.5, 1180, 2.6e-4, 0.18, 2.8, 0.05},
                      nitrogen = {10 * BAR, 15 * BAR, -196, 807, 1.6e-4, 0.145, 2.25, 0.3};

static const Coolant coolants[] = {
    {.name = "dry", .film = NAN},
    {.name = "air-jet", .film = 100},
    {.name = "mql", .film = 250, .lubricates = true},
    {.name = "flood-oil", .film = 300, .lubricates = true},
    {.name = "flood", .film = 2000, .boils = true, .lubricates = true},
    {.name = "high-pressure", .film = 2000, .boils = true, .lubricates = true, .jet = &water},
    {.name = "co2", .film = NAN, .jet = &carbon_dioxide},
    {.name = "ln2", .film = NAN, .jet = &nitrogen}};

const Coolant *coolant_named(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(coolants); i++)
        if (g_ascii_strcasecmp(name, coolants[i].name) == 0) return &coolants[i];
    return &coolants[0];
}

static double film_in_core(const JetFluid *fluid, double pressure) {
    double speed = sqrt(2 * pressure / fluid->density),
           reynolds = fluid->density * speed * JET_DIAMETER / fluid->viscosity;
    double nusselt = (1 - 1.1 / JET_CORE) / JET_CORE * 2 * sqrt(reynolds) *
                     sqrt(1 + 0.005 * pow(reynolds, 0.55)) * pow(fluid->prandtl, 0.42);
    return fluid->wetting * nusselt * fluid->conductivity / JET_DIAMETER;
}

CoolantAction coolant_action(const Coolant *coolant, double pressure, bool on_rake,
                             double strength) {
    CoolantAction action = {.coolant = coolant, .jet_fluid = NAN};
    bool jet_under_chip = coolant->jet && on_rake;
    if (coolant->boils) action.boiling = strength * BOILING_FILM;
    if (coolant->lubricates || jet_under_chip) action.on_chip.seepage = strength * SEEPAGE;
    if (jet_under_chip)
        action.on_chip.shortening =
            MOST_SHORTENING / (1 + coolant->jet->half_pressure / (strength * pressure));
    if (coolant->jet) {
        action.jet = strength * film_in_core(coolant->jet, pressure);
        action.jet_fluid = coolant->jet->temperature;
    }
    return action;
}

/* The whole main edge is cooled alike, so that one matrix serves every depth of cut. */
double coolant_boiling_film(const CoolantAction *action, const double point[3]) {
    double squared = square(fmin(point[0], 0)) + square(point[1]) + square(point[2]);
    return action->boiling * exp(-squared / square(BOILING_REACH));
}

/* The jet is taken to land at the corner. */
double coolant_jet_film(const CoolantAction *action, const double point[3]) {
    double diameters = sqrt(dot3(point, point)) / JET_DIAMETER;
    if (diameters <= JET_CORE) return action->jet;
    if (diameters > JET_REACH) return 0;
    return action->jet * JET_CORE / (1 - 1.1 / JET_CORE) / (2 * diameters);
}

double coolant_wetted_share(CoolantOnChip coolant, double chip_speed, double length) {
    double reach = coolant.seepage / chip_speed;
    return MOST_WETTED * reach / (reach + MOST_WETTED * length);
}
