#include "solver/collective.h"

/* MPI's default handler ends the whole job on any error, so its return codes are always success. */

int collective_rank(MPI_Comm comm) {
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    return rank;
}

int collective_size(MPI_Comm comm) {
    int size = 1;
    MPI_Comm_size(comm, &size);
    return size;
}

bool collective_agree(MPI_Comm comm, bool ok, Error *error) {
    int failed = ok ? G_MAXINT : collective_rank(comm);
    MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MIN, comm);
    if (failed != G_MAXINT) MPI_Bcast(error, sizeof *error, MPI_BYTE, failed, comm);
    return ok && failed == G_MAXINT;
}

static void share_array(MPI_Comm comm, void *items, int count, int size) {
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(size, MPI_BYTE, &type);
    MPI_Type_commit(&type);
    MPI_Bcast(items, count, type, 0, comm);
    MPI_Type_free(&type);
}

void collective_share_mesh(MPI_Comm comm, Mesh **mesh) {
    Mesh counts = *mesh ? **mesh : (Mesh){0};
    MPI_Bcast(&counts, sizeof counts, MPI_BYTE, 0, comm);
    if (!*mesh) *mesh = mesh_allocate(counts);
    share_array(comm, (*mesh)->x, counts.node_count, sizeof *counts.x);
    share_array(comm, (*mesh)->tets, counts.tet_count, sizeof(Tet));
    share_array(comm, (*mesh)->facets, counts.facet_count, sizeof(Facet));
    share_array(comm, (*mesh)->joints, counts.joint_count, sizeof(Joint));
}

static void join_bytes(const Ranks *ranks, GString *bytes) {
    MPI_Comm comm = *(const MPI_Comm *)ranks->context;
    int size = (int)bytes->len;
    g_autofree int *sizes = g_new(int, ranks->count), *starts = g_new0(int, ranks->count + 1);
    MPI_Allgather(&size, 1, MPI_INT, sizes, 1, MPI_INT, comm);
    for (int i = 0; i < ranks->count; i++) starts[i + 1] = starts[i] + sizes[i];
    g_autofree char *own = g_memdup2(bytes->str, bytes->len);
    g_string_set_size(bytes, (gsize)starts[ranks->count]);
    MPI_Allgatherv(own, size, MPI_BYTE, bytes->str, sizes, starts, MPI_BYTE, comm);
}

Ranks collective_ranks(const MPI_Comm *comm) {
    int size = collective_size(*comm);
    return (Ranks){collective_rank(*comm), size, size > 1 ? join_bytes : NULL, comm};
}
