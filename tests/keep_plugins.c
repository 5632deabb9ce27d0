/* Linked only under AddressSanitizer, so that what Open MPI keeps is not taken for our leaks. */
#include <dlfcn.h>
#include <mpi.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

int MPI_Init_thread(int *count, char ***arguments, int wanted, int *given) {
    __lsan_disable();
    int status = PMPI_Init_thread(count, arguments, wanted, given);
    __lsan_enable();
    return status;
}
#endif

/* An unloaded plugin has no name that leaks.txt could give. */
int dlclose(void *handle) {
    (void)handle;
    return 0;
}
