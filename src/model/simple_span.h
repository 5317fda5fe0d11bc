// Moments and shears of a beam on two simple supports.
#pragma once

#include "case/case.h"

typedef struct {
  double moment, shear; // sagging positive; the shear is dM/dx
} Actions;

typedef struct {
  double left, right; // the supports
  double length;
  const Load *loads;
  int load_count;
  double weight; // per unit length, for self-weight; NAN where point masses add to it
} SimpleSpan;

// False unless the beam lies on two rigid simple supports that leave it free to shorten.
bool simple_span_of(const Case *input, double weight, SimpleSpan *span);

// False if the stage has loads other than transverse ones on the beam.
bool simple_span_load(SimpleSpan *span, const Stage *stage);

double simple_span_total_load(const SimpleSpan *span);
Actions simple_span_actions(const SimpleSpan *span, double x);

// The moment at x that the stages before `stage` leave on the beam, or NAN if statics cannot give it.
double moment_before_stage(const Case *input, double weight, int stage, double x);
