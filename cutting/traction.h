/* What the chip and the work do to the tool's faces. */
#pragma once

#include "cutting/prediction.h"

/* A force (N) in the frame of the rake face. */
typedef struct {
    double normal; /* into the face */
    double along;  /* with the chip's flow */
} FaceForce;

FaceForce force_on_face(ForcePair force, double rake_angle);
ForcePair force_of_face(FaceForce force, double rake_angle);

/* At one point of the rake contact. */
typedef struct {
    double pressure, friction; /* Pa */
    double speed;              /* m/s, of the chip */
    double rise;               /* K, of the chip; NAN where the model knows only its mean */
} Traction;

/* `share` runs from 0 at the edge to 1 where the chip leaves. */
Traction traction_by_laws(const Cut *cut, const Chip *chip, FaceForce force, double share);

/* `across` (m) counts from the tip. */
Traction traction_predicted(const Prediction *prediction, double across, double share);

/* The mean rise (K) of the contact RAKE or FLANK at such a place. */
double traction_mean_rise(const Prediction *prediction, double across, int contact);
