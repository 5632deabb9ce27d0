#include "mesh/gmsh/serve.h"

#include <math.h>
#include <string.h>

#include "base/helper.h"
#include "mesh/gmsh/cad.h"
#include "mesh/gmsh/generate.h"
#include "mesh/gmsh/inspect.h"
#include "mesh/messages.h"

static MesherVersions versions;

/* Gmsh's build information has the form "Version: 4.8.4; ...; OCC version: 7.6.3; ...". */
static void copy_version(const char *option, const char *label, char version[32]) {
    char *text = NULL;
    gmshOptionGetString(option, &text, &(int){0});
    const char *start = text ? strstr(text, label) : NULL;
    if (start) g_strlcpy(version, start + strlen(label), 32);
    version[strcspn(version, ";")] = '\0';
    gmshFree(text);
}

static void put_verdict(Wire *reply, bool ok, Error *error) {
    if (ok) error->status = STATUS_OK;
    wire_value(reply, *error);
    wire_value(reply, versions);
}

static void answer_inspection(Wire *request, Wire *reply) {
    Placement placement = {0};
    Error error = {0};
    wire_placement(request, &placement);
    g_autoptr(ImportedGeometry) imported = inspect_import(&placement, &error);
    put_verdict(reply, imported, &error);
    if (imported) wire_imported(reply, imported);
    g_free((char *)placement.path);
}

static void answer_meshing(Wire *request, Wire *reply) {
    Geometry geometry = {0};
    Error error = {0};
    wire_geometry(request, &geometry);
    g_autoptr(GArray) sizing = wire_list(request, NULL, sizeof(Seed));
    g_autoptr(Mesh) mesh = mesh_generate(&geometry, sizing, &error);
    put_verdict(reply, mesh, &error);
    if (mesh) wire_mesh(reply, mesh);
    received_geometry_clear(&geometry);
}

static void refuse(Wire *reply) {
    Error error = {0};
    error_set(&error, STATUS_FAILED, NULL,
              "insert-fem-mesher is of another release than the program that called it");
    put_verdict(reply, false, &error);
}

void serve_requests(int socket) {
    cad_start();
    copy_version("General.Version", "", versions.gmsh);
    copy_version("General.BuildInfo", "OCC version: ", versions.opencascade);
    for (;;) {
        g_auto(Wire) request = wire_create(), reply = wire_create();
        if (message_receive(socket, &request, INFINITY) != MESSAGE_WHOLE) return;
        Request kind = wire_request(&request, REQUEST_FOREIGN);
        if (kind == REQUEST_INSPECT) answer_inspection(&request, &reply);
        else if (kind == REQUEST_MESH) answer_meshing(&request, &reply);
        else if (kind == REQUEST_VERSIONS) put_verdict(&reply, true, &(Error){0});
        else refuse(&reply);
        if (message_send(socket, &reply, INFINITY) != MESSAGE_WHOLE) return;
    }
}
