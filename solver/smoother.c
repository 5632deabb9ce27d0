/* With K = L + D + U, where D has a block for each node's column, a sweep solves
 *
 *     (D + L) x = b - U x,      and the backward one (D + U) x = b - L x
 *
 * Each rank sweeps its own rows, and leaves out the entries F that join them to other ranks' rows.
 * The cycle is then positive definite only if D - F is, which stiff layers on a curved edge can
 * break. So the blocks at a rank's border are scaled by a weight w with (2 w - 1) D > F. */
#include "solver/smoother.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

/* The entries on one side of the diagonal blocks. A preconditioner needs no more than single
 * precision, and the sweeps are bound by memory traffic. */
typedef struct {
    PetscInt *start, *column;
    float *value;
} Triangle;

typedef struct {
    int count;      /* of this rank's nodes */
    int *first;     /* for each node and one past the last, its first local row */
    size_t *offset; /* for each node and one past the last, where its block's inverse starts */
    double *inverse, *scratch;
    Triangle side[2]; /* below and above */
} Smoother;

static void triangle_clear(Triangle *triangle) {
    g_free(triangle->start);
    g_free(triangle->column);
    g_free(triangle->value);
}

static PetscErrorCode smoother_destroy(PC pc) {
    Smoother *smoother = NULL;
    PetscCall(PCShellGetContext(pc, &smoother));
    for (int i = 0; i < 2; i++) triangle_clear(&smoother->side[i]);
    g_free(smoother->first);
    g_free(smoother->offset);
    g_free(smoother->inverse);
    g_free(smoother->scratch);
    g_free(smoother);
    return 0;
}

/* In place. False unless it is positive definite. */
static bool invert_block(double *block, int size) {
    if (size == 0) return true;
    if (size == 1) return (*block = 1 / *block) > 0 && isfinite(*block);
    gsl_matrix_view view = gsl_matrix_view_array(block, (size_t)size, (size_t)size);
    return gsl_linalg_cholesky_decomp1(&view.matrix) == 0 &&
           gsl_linalg_cholesky_invert(&view.matrix) == 0 && isfinite(*block);
}

/* False if some block has no inverse. */
static bool split_rows(Smoother *smoother, const PetscInt *start, const PetscInt *column,
                       const double *value) {
    int rows = smoother->first[smoother->count];
    for (int i = 0; i < 2; i++) {
        triangle_clear(&smoother->side[i]);
        smoother->side[i] =
            (Triangle){g_new0(PetscInt, rows + 1), g_new(PetscInt, start[rows] / 2 + 1),
                       g_new(float, start[rows] / 2 + 1)};
    }
    PetscInt used[2] = {0, 0};
    for (int node = 0; node < smoother->count; node++) {
        int first = smoother->first[node], size = smoother->first[node + 1] - first;
        double *block = smoother->inverse + smoother->offset[node];
        for (int i = 0; i < size * size; i++) block[i] = 0;
        for (int row = first; row < first + size; row++) {
            for (PetscInt at = start[row]; at < start[row + 1]; at++) {
                int above = column[at] >= first;
                if (above && column[at] < first + size) {
                    block[(row - first) * size + column[at] - first] = value[at];
                    continue;
                }
                smoother->side[above].column[used[above]] = column[at];
                smoother->side[above].value[used[above]++] = (float)value[at];
            }
            for (int i = 0; i < 2; i++) smoother->side[i].start[row + 1] = used[i];
        }
        if (!invert_block(block, size)) return false;
    }
    return true;
}

static void apply_inverses(const Smoother *smoother, const double *load, double *x) {
    for (int node = 0; node < smoother->count; node++) {
        int first = smoother->first[node], size = smoother->first[node + 1] - first;
        const double *inverse = smoother->inverse + smoother->offset[node];
        for (int i = 0; i < size; i++) {
            x[first + i] = 0;
            for (int j = 0; j < size; j++) x[first + i] += inverse[i * size + j] * load[first + j];
        }
    }
}

/* product -= the product of this rank's own block with x. */
static PetscErrorCode subtract_own_part(Mat matrix, Vec x, Vec product) {
    Mat own = NULL;
    Vec own_x = NULL, own_product = NULL;
    PetscCall(MatGetDiagonalBlock(matrix, &own));
    PetscCall(MatCreateVecs(own, &own_x, &own_product));
    PetscCall(VecScale(x, -1));
    PetscCall(VecGetLocalVectorRead(x, own_x));
    PetscCall(VecGetLocalVector(product, own_product));
    PetscCall(MatMultAdd(own, own_x, own_product, own_product));
    PetscCall(VecRestoreLocalVectorRead(x, own_x));
    PetscCall(VecRestoreLocalVector(product, own_product));
    PetscCall(VecDestroy(&own_x));
    PetscCall(VecDestroy(&own_product));
    return VecScale(x, -1);
}

/* x = D^-1 F x. Leaves F x in `across`, and gives the energy (F x)' D^-1 (F x). */
static PetscErrorCode step_across(const Smoother *smoother, Mat matrix, Vec x, Vec across,
                                  double *energy) {
    const double *load = NULL;
    double *values = NULL;
    PetscCall(MatMult(matrix, x, across));
    PetscCall(subtract_own_part(matrix, x, across));
    PetscCall(VecGetArrayRead(across, &load));
    PetscCall(VecGetArrayWrite(x, &values));
    apply_inverses(smoother, load, values);
    PetscCall(VecRestoreArrayRead(across, &load));
    PetscCall(VecRestoreArrayWrite(x, &values));
    return VecDot(across, x, energy);
}

/* The largest eigenvalue of D^-1 F, from below, by the power method. */
static PetscErrorCode find_coupling(const Smoother *smoother, Mat matrix, double *largest) {
    enum { STEPS = 12 };
    Vec x = NULL, across = NULL;
    PetscCall(MatCreateVecs(matrix, &x, &across));
    PetscErrorCode code = VecSetRandom(x, NULL);
    double energy = 0;
    for (int step = 0; !code && step < STEPS; step++) {
        double before = energy;
        code = step_across(smoother, matrix, x, across, &energy);
        if (before > 0) *largest = sqrt(energy / before);
    }
    VecDestroy(&x);
    VecDestroy(&across);
    return code;
}

static PetscErrorCode weigh_border(Smoother *smoother, Mat matrix) {
    const double margin = 1.25; /* on an eigenvalue that has not quite converged */
    double largest = 0;
    PetscCall(find_coupling(smoother, matrix, &largest));
    double weight = (1 + margin * largest) / 2;
    if (weight <= 1) return 0;
    Mat foreign = NULL;
    const PetscInt *start = NULL;
    PetscCall(MatMPIAIJGetSeqAIJ(matrix, NULL, &foreign, NULL));
    PetscCall(MatSeqAIJGetCSRAndMemType(foreign, &start, NULL, NULL, NULL));
    for (int node = 0; node < smoother->count; node++) {
        if (start[smoother->first[node + 1]] == start[smoother->first[node]]) continue;
        for (size_t i = smoother->offset[node]; i < smoother->offset[node + 1]; i++)
            smoother->inverse[i] /= weight;
    }
    return 0;
}

static PetscErrorCode smoother_set_up(PC pc) {
    Smoother *smoother = NULL;
    Mat matrix = NULL, own = NULL;
    const PetscInt *start = NULL, *column = NULL;
    PetscScalar *value = NULL;
    PetscCall(PCShellGetContext(pc, &smoother));
    PetscCall(PCGetOperators(pc, NULL, &matrix));
    PetscCall(MatGetDiagonalBlock(matrix, &own));
    PetscCall(MatSeqAIJGetCSRAndMemType(own, &start, &column, &value, NULL));
    MPI_Comm comm = PetscObjectComm((PetscObject)pc);
    int sound = split_rows(smoother, start, column, value);
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &sound, 1, MPI_INT, MPI_LAND, comm));
    PetscCheck(sound, comm, PETSC_ERR_NOT_CONVERGED,
               "the linear solve did not converge (its matrix is not positive definite)");
    int ranks = 1;
    PetscCallMPI(MPI_Comm_size(comm, &ranks));
    return ranks > 1 ? weigh_border(smoother, matrix) : 0;
}

/* In four sums, so that no addition waits for the one before. */
static double row_times(const Triangle *triangle, int row, const double *x) {
    PetscInt at = triangle->start[row], end = triangle->start[row + 1];
    double sum[4] = {0};
    for (; at + 4 <= end; at += 4)
        for (int i = 0; i < 4; i++) sum[i] += triangle->value[at + i] * x[triangle->column[at + i]];
    for (; at < end; at++) sum[0] += triangle->value[at] * x[triangle->column[at]];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

static PetscErrorCode sweep(PC pc, Vec load, Vec solution, int backward) {
    Smoother *smoother = NULL;
    const double *b = NULL;
    double *x = NULL;
    PetscCall(PCShellGetContext(pc, &smoother));
    PetscCall(VecGetArrayRead(load, &b));
    PetscCall(VecGetArrayWrite(solution, &x));
    const Triangle *done = &smoother->side[backward];
    for (int step = 0; step < smoother->count; step++) {
        int node = backward ? smoother->count - 1 - step : step;
        int first = smoother->first[node], size = smoother->first[node + 1] - first;
        for (int i = 0; i < size; i++)
            smoother->scratch[i] = b[first + i] - row_times(done, first + i, x);
        const double *inverse = smoother->inverse + smoother->offset[node];
        for (int i = 0; i < size; i++) {
            double sum = 0;
            for (int j = 0; j < size; j++) sum += inverse[i * size + j] * smoother->scratch[j];
            x[first + i] = sum;
        }
    }
    PetscCall(VecRestoreArrayRead(load, &b));
    return VecRestoreArrayWrite(solution, &x);
}

static PetscErrorCode sweep_forward(PC pc, Vec load, Vec solution) {
    return sweep(pc, load, solution, 0);
}

static PetscErrorCode sweep_backward(PC pc, Vec load, Vec solution) {
    return sweep(pc, load, solution, 1);
}

static Smoother *smoother_create(const Rows *rows, const Coated *coated) {
    int count = rows->end_node - rows->first_node, tallest = 1;
    Smoother *smoother = g_new(Smoother, 1);
    *smoother = (Smoother){
        .count = count, .first = g_new0(int, count + 1), .offset = g_new0(size_t, count + 1)};
    for (int node = 0; node < count; node++) {
        smoother->first[node + 1] =
            rows->width * coated->column[rows->first_node + node + 1] - rows->first;
        int size = smoother->first[node + 1] - smoother->first[node];
        smoother->offset[node + 1] = smoother->offset[node] + (size_t)size * (size_t)size;
        tallest = MAX(tallest, size);
    }
    smoother->inverse = g_new(double, smoother->offset[count] + 1);
    smoother->scratch = g_new(double, tallest);
    return smoother;
}

static PetscErrorCode make_single_sweep(KSP ksp, PC *pc) {
    PetscCall(KSPSetType(ksp, KSPRICHARDSON));
    PetscCall(KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, 1));
    PetscCall(KSPGetPC(ksp, pc));
    return PCSetType(*pc, PCSHELL);
}

PetscErrorCode smoother_attach(const Rows *rows, const Coated *coated, KSP down, KSP up) {
    PC forward = NULL, backward = NULL;
    PetscCall(make_single_sweep(down, &forward));
    PetscCall(make_single_sweep(up, &backward));
    Smoother *smoother = smoother_create(rows, coated);
    PetscCall(PCShellSetContext(forward, smoother));
    PetscCall(PCShellSetDestroy(forward, smoother_destroy));
    PetscCall(PCShellSetSetUp(forward, smoother_set_up));
    PetscCall(PCShellSetApply(forward, sweep_forward));
    PetscCall(PCShellSetContext(backward, smoother));
    return PCShellSetApply(backward, sweep_backward);
}
