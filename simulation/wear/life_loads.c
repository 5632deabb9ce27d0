#include "simulation/wear/life_loads.h"

void life_read_loads(const Life *life, const CutModel *cut_model, WearLoads *loads) {
    double ambient = ZERO_CELSIUS + life->spec->cooling.ambient;
    for (int c = 0; c < WEAR_COLUMNS; c++) {
        const WearColumn *column = &life->model->edge.columns[c];
        loads->flank[c] = wear_spot_on_flank(
            life->spec->cut.speed, ambient + cut_model_mean_rise(cut_model, column->across, RAKE),
            ambient + cut_model_mean_rise(cut_model, column->across, FLANK));
        double reach = cut_model_reach(cut_model, column->across);
        for (int row = 0; row < WEAR_ROWS; row++) {
            double share = wear_row_flow(column, row) / reach;
            Traction chip =
                cut_model_traction(life->spec, cut_model, column->across, fmin(share, 1));
            /* A contact that is cut short ends under pressure, perhaps within a row. */
            double touched = 0.5 + (1 - share) * reach / (column->reach / WEAR_ROWS);
            if (cut_follows_face(&life->spec->cut)) chip.pressure *= CLAMP(touched, 0, 1);
            loads->rake[c][row] = wear_spot_on_rake(chip.speed, chip.pressure, ambient + chip.rise);
        }
    }
}

/* Beyond either contact's end, its temperature means nothing. */
static void correct_spot(WearSpot *spot, const WearSpot *fine, const WearSpot *coarse) {
    if (fine->sliding[ABRASION] > 0 && coarse->sliding[ABRASION] > 0)
        *spot = wear_spot_changed(*spot, 1,
                                  spot->temperature + fine->temperature - coarse->temperature);
}

/* In m2 K/W, of what is left of the layers at a place of the rake face. */
static double resistance_left(const LifeModel *model, int column, int row, double depth) {
    double resistance = 0, top = 0;
    for (const WearLayer *layer = model->edge.columns[column].rake[row]; !layer->in_substrate;
         layer++) {
        resistance += fmax(layer->bottom - fmax(top, depth), 0) / layer->conductivity;
        top = layer->bottom;
    }
    return resistance;
}

/* The hottest (K) that it is under the rake contact, if `flux` (W/m2) passes through the layers.
 * Puts their resistance at that place in `there`. `wear` is NULL for a new edge. */
static double hottest_beneath(const LifeModel *model, const WearLoads *loads, const EdgeWear *wear,
                              double flux, double *there) {
    double hottest = 0;
    for (int c = 0; c < WEAR_COLUMNS; c++)
        for (int row = 0; row < WEAR_ROWS; row++) {
            double resistance = resistance_left(model, c, row, wear ? wear->depth[c][row] : 0),
                   beneath = loads->rake[c][row].temperature - flux * resistance;
            if (beneath > hottest) *there = resistance;
            hottest = fmax(hottest, beneath);
        }
    return hottest;
}

/* A crater may be narrower than the coarse cells, which then miss how it bares the substrate. So
 * the new tool's fall through its layers is also scaled to what is left at each place. */
static double substrate_peak(const Life *life, const LifeSolve *solve, const EdgeWear *wear) {
    const LifeSolve *fine = &life->fine;
    double resistance = 0, unused = 0;
    hottest_beneath(life->model, &fine->loads, NULL, 0, &resistance);
    double fall = fine->stage.reading[STAGE_RAKE] - fine->stage.reading[STAGE_SUBSTRATE],
           flux = resistance > 0 ? fmax(fall, 0) / resistance : 0,
           bared = fine->stage.reading[STAGE_SUBSTRATE] +
                   hottest_beneath(life->model, &solve->loads, wear, flux, &unused) -
                   hottest_beneath(life->model, &fine->loads, NULL, flux, &unused);
    const double *reading = solve->stage.reading;
    return fmin(fmax(reading[STAGE_SUBSTRATE], bared),
                fmax(reading[STAGE_RAKE], reading[STAGE_LAND_PEAK]) - fmin(fall, 0));
}

void life_add_solve(Life *life, LifeSolve *solve, const EdgeWear *wear) {
    const WearLoads *fine = &life->fine.loads, *coarse = &life->coarse.loads;
    WearLoads *loads = &solve->loads;
    for (int c = 0; c < WEAR_COLUMNS; c++) {
        correct_spot(&loads->flank[c], &fine->flank[c], &coarse->flank[c]);
        for (int row = 0; row < WEAR_ROWS; row++)
            correct_spot(&loads->rake[c][row], &fine->rake[c][row], &coarse->rake[c][row]);
    }
    for (int i = 0; i < STAGE_ROUGHNESS; i++)
        solve->stage.reading[i] += life->fine.stage.reading[i] - life->coarse.stage.reading[i];
    solve->stage.reading[STAGE_SUBSTRATE] = substrate_peak(life, solve, wear);
    loads->substrate = ZERO_CELSIUS + solve->stage.reading[STAGE_SUBSTRATE];
    loads->progress = wear->progress;
    g_array_append_vals(life->loads, loads, 1);
    g_array_append_val(life->stages, solve->stage);
}

void life_forget_solves(Life *life) {
    g_array_set_size(life->loads, 0);
    g_array_set_size(life->stages, 0);
}
