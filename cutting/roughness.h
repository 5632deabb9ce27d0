/* Roughness from the tool's outline. Lengths are in m and angles in rad. */
#pragma once

typedef struct {
    double feed, nose_radius;
    double main_angle, minor_angle; /* between each edge and the machined surface */
} Trace;

/* The height of the ridge between two passes, whether arc or straight edge leaves each side. */
double roughness_scallop(const Trace *trace);

/* Ra after Suslov. `side_flow` is the layer pressed aside, and `edge` the edge's own Rz. */
double roughness_geometric(const Trace *trace, double rake_angle, double side_flow, double edge);

/* Ra on a brittle sprayed coating (Kovalev, Krasko and Rogov 2022). */
double roughness_brittle(const Trace *trace, double deflection, double edge);

/* The stiffness (N/m) that the same authors give a rectangular steel shank. */
double shank_stiffness(double width, double height, double overhang);
