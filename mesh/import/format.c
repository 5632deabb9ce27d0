/* Gmsh runs any file that it does not recognise as a script, and OpenCASCADE can crash on one
 * that was cut short, so both ends are checked first. */
#include "mesh/import/format.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum { MAX_FILE_MIB = 1024, PEEK = 1023 };

/* In the order of Format. */
static const struct {
    const char *head, *tail;
} signs[] = {{"ISO-10303-21", "END-ISO-10303-21"},
             {"\\A.{72}S[ 0]{6}1\\s", "T[ 0]{6}1"},
             {"CASCADE Topology V", "\\*\\s+[-+ie]\\d+ \\d+[^*]*\\z"},
             {"\\A\\$MeshFormat", "\\$End"}};

#define FROM_CAD "export it as STEP from the program that made it"
#define BY_GMSH "convert it with `gmsh -0 FILE -o insert.msh`"
#define BY_MESHIO "convert it with `meshio convert FILE insert.msh -o gmsh22`"
#define SURFACE_ONLY "it holds no solid, so export STEP if you can; or "
#define FILL                                                                                       \
    "write `Merge \"FILE\"; Surface Loop(1) = Surface{:}; Volume(1) = {1};` in fill.geo and run "  \
    "`gmsh -3 fill.geo -o insert.msh`"

/* By the end of the name, or else by the first bytes. */
static const struct {
    const char *endings, *head, *name, *advice;
} foreign[] = {
    {"stl", "\\Asolid[^\\n]*\\n\\s*facet", "an STL surface", SURFACE_ONLY FILL},
    {"obj|ply|off|3mf|glb|gltf|wrl", NULL, "a surface of triangles",
     SURFACE_ONLY "save it as STL and " FILL},
    {"inp", "(?i)\\A\\*(heading|node)", "an Abaqus or CalculiX mesh", BY_MESHIO},
    {"vtu|xdmf|e|exo", NULL, "another program's mesh", BY_MESHIO},
    {"vtk|unv|med|mesh|bdf|nas", NULL, "another program's mesh", BY_GMSH},
    {"cdb|k|mphtxt", NULL, "another solver's mesh", "export its geometry as STEP"},
    {"geo", NULL, "a Gmsh script", "mesh it with `gmsh -3 FILE -o insert.msh`"},
    {"x_t|x_b|xmt_txt", "\\A\\*\\*ABCDEFG", "a Parasolid model", FROM_CAD},
    {"sat|sab", NULL, "an ACIS model", FROM_CAD},
    {"sldprt|sldasm|ipt|iam|prt|asm|par|catpart|catproduct|f3d|fcstd|m3d|a3d|jt|3dm|scdoc", NULL,
     "a CAD program's own file", FROM_CAD},
    {"dxf|dwg|pdf", NULL, "a drawing", "ask for the solid as STEP, or give the insert's code"},
    {"zip|gz|stpz|7z|rar", "\\A(PK\\x03\\x04|\\x1f\\x8b)", "a compressed archive", "unpack it"},
    {"msh", NULL, "no mesh of Gmsh's formats 2 and 4", "if it is Fluent's, " BY_MESHIO}};

static bool matches(const char *pattern, const char *text) {
    return pattern && g_regex_match_simple(pattern, text, G_REGEX_RAW, 0);
}

static bool refuse_foreign(const char *path, const char *head, Error *error) {
    g_autofree char *name = g_path_get_basename(path);
    for (int by_head = 1; *head && by_head >= 0; by_head--)
        for (size_t i = 0; i < G_N_ELEMENTS(foreign); i++) {
            g_autofree char *ending = g_strdup_printf("(?i)\\.(%s)\\z", foreign[i].endings);
            if (by_head ? !matches(foreign[i].head, head) : !matches(ending, name)) continue;
            g_autoptr(GString) advice = g_string_new(foreign[i].advice);
            g_string_replace(advice, "FILE", name, 1);
            return error_input(error, "%s is %s: %s", path, foreign[i].name, advice->str);
        }
    return error_input(error,
                       "%s is neither a STEP, IGES or BREP file nor a Gmsh mesh as their programs "
                       "write them",
                       path);
}

typedef struct {
    char head[PEEK + 1], tail[PEEK + 1];
} Ends;

static bool read_ends(const char *path, Ends *ends, Error *error) {
    struct stat status;
    ssize_t size = 0;
    *ends = (Ends){"", ""};
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    bool readable = file >= 0 && fstat(file, &status) == 0 &&
                    (size = pread(file, ends->head, PEEK, 0)) >= 0 &&
                    pread(file, ends->tail, PEEK, MAX(status.st_size - PEEK, 0)) >= 0;
    int cause = errno;
    if (file >= 0) close(file);
    if (!readable) return error_input(error, "cannot read %s: %s", path, g_strerror(cause));
    for (ssize_t i = 0; i < size; i++) {
        if (!ends->head[i]) ends->head[i] = ' ';
        if (!ends->tail[i]) ends->tail[i] = ' ';
    }
    return status.st_size >> 20 < MAX_FILE_MIB ||
           error_input(error, "%s is larger than the limit of %d MiB", path, MAX_FILE_MIB);
}

static bool copy_as_plain_text(GeometryFile *file, Error *error) {
    g_autofree char *text = text_read_file(file->path, (size_t)MAX_FILE_MIB << 20, error);
    if (!text) return false;
    file->copy = memfd_create("geometry", MFD_CLOEXEC);
    size_t size = strlen(text);
    if (file->copy < 0 || write(file->copy, text, size) != (ssize_t)size)
        return error_fail(error, "cannot copy %s without its byte-order mark: %s", file->path,
                          g_strerror(errno));
    g_free(file->path);
    file->path = g_strdup_printf("/proc/self/fd/%d", file->copy);
    return true;
}

bool geometry_file_open(const char *path, GeometryFile *file, Error *error) {
    *file = (GeometryFile){.path = g_strdup(path), .copy = -1};
    Ends ends;
    if (!read_ends(path, &ends, error)) return false;
    if (matches("\\A(\\xef\\xbb\\xbf|\\xff\\xfe|\\xfe\\xff)", ends.head) &&
        !(copy_as_plain_text(file, error) && read_ends(file->path, &ends, error)))
        return false;
    while (!matches(signs[file->format].head, ends.head))
        if (file->format++ == FORMAT_MESH) return refuse_foreign(path, ends.head, error);
    if (!matches(signs[file->format].tail, ends.tail))
        return error_input(error, "%s is cut short", path);
    g_autofree char *script = g_strconcat(file->path, ".opt", NULL);
    if (file->format == FORMAT_MESH && access(script, F_OK) == 0)
        return error_input(error, "Gmsh would run %s as a script; move it away from the mesh",
                           script);
    return true;
}

void geometry_file_clear(GeometryFile *file) {
    if (file->path && file->copy >= 0) close(file->copy);
    g_clear_pointer(&file->path, g_free);
}

GPtrArray *geometry_file_body_names(const GeometryFile *file) {
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *text = NULL;
    if (file->format != FORMAT_STEP || !g_file_get_contents(file->path, &text, NULL, NULL))
        return names;
    g_autoptr(GRegex) body =
        g_regex_new("=\\s*(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)\\s*\\(\\s*'([^']*)'",
                    G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) found = NULL;
    for (g_regex_match(body, text, 0, &found); g_match_info_matches(found);
         g_match_info_next(found, NULL))
        g_ptr_array_add(names, g_strcanon(g_match_info_fetch(found, 1),
                                          G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-.", ' '));
    return names;
}
