/* The cycle for cylindrical diamond grinding of a carbide tool, after Ditinenko: roughing builds up
 * an elastic deflection, and spark-out removes it exponentially. */
#pragma once

typedef struct {
    double diameter, length; /* m, of the part */
    double stock, tolerance; /* m: to be removed, and the size error that may remain */
    double stiffness;        /* N/m */
    double wheel_speed;      /* m/s */
    double specific_force;   /* Pa, radial, while roughing */
    double spark_out_ratio;  /* of the specific force in spark-out to that */
} Grinding;

typedef struct {
    double split;               /* the deflection after roughing, as a share of the stock */
    double roughing, spark_out; /* s */
} GrindingCycle;

double grinding_specific_force(double hardness, double grain_half_angle, double grain_wear);

/* In s. */
double grinding_time_constant(const Grinding *grinding);

GrindingCycle grinding_cycle(const Grinding *grinding, double split);
GrindingCycle grinding_best_cycle(const Grinding *grinding);

/* The time (s) of spark-out alone, from a preload of the whole stock. */
double grinding_preloaded_time(const Grinding *grinding);
