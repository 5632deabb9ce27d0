#include "solver/petsc_options.h"

PetscErrorCode petsc_option_default(const char *name, const char *value) {
    PetscBool given = PETSC_FALSE;
    PetscCall(PetscOptionsHasName(NULL, NULL, name, &given));
    if (!given) PetscCall(PetscOptionsSetValue(NULL, name, value));
    return PetscOptionsHasName(NULL, NULL, name, &given); /* which counts as its use */
}

PetscErrorCode petsc_option_room_for_mumps(PC pc) {
    const char *prefix = NULL;
    PetscCall(PCGetOptionsPrefix(pc, &prefix));
    g_autofree char *name = g_strconcat("-", prefix ? prefix : "", "mat_mumps_icntl_14", NULL);
    return petsc_option_default(name, "200"); /* percent */
}

static bool is_read_at_exit(const char *name) {
    return g_strv_contains((const char *[]){"citations", "get_total_flops", "log_view",
                                            "log_view_memory", "malloc_dump", "malloc_view",
                                            "memory_view", "objects_dump", "options_left",
                                            "options_view", NULL},
                           name);
}

/* PETSc drops a word that is neither an option nor the value of one. */
static void warn_of_strays(Warnings *warnings) {
    int count = 0;
    char **words = NULL;
    if (PetscGetArgs(&count, &words)) return;
    bool after_option = false;
    for (int i = 1; i < count; i++) {
        PetscBool is_option = PETSC_FALSE;
        if (PetscOptionsValidKey(words[i], &is_option)) return;
        if (!is_option && !after_option)
            warn(warnings, WARNING_UNUSED, words[i],
                 "\"%s\" after -- was not used: it is neither a PETSc option nor the value of one",
                 words[i]);
        after_option = is_option;
    }
}

void petsc_options_warn_unused(const Ranks *ranks, Warnings *warnings) {
    PetscInt count = 0;
    char **names = NULL, **values = NULL;
    if (PetscOptionsLeftGet(NULL, &count, &names, &values)) count = 0;
    g_auto(Wire) wire = wire_create();
    for (PetscInt i = 0; i < count; i++)
        if (!is_read_at_exit(names[i])) wire_text(&wire, names[i]);
    (void)PetscOptionsLeftRestore(NULL, &count, &names, &values);

    ranks_pool(ranks, &wire);
    g_autoptr(GHashTable) unused_on = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    while (wire.at < wire.bytes->len) {
        char *name = wire_text(&wire, NULL);
        int members = GPOINTER_TO_INT(g_hash_table_lookup(unused_on, name)) + 1;
        if (members == ranks->count)
            warn(warnings, WARNING_UNUSED, name,
                 "the PETSc option -%s was not used: it is misspelt, or it is for a solver that "
                 "this case does not run",
                 name);
        g_hash_table_insert(unused_on, name, GINT_TO_POINTER(members));
    }
    warn_of_strays(warnings);
}
