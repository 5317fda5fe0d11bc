// `lamella section`: properties, moment-curvature curve and capacity of one section (docs/sections.md).
#pragma once

#include "commands/section/hand_method.h"
#include "commands/section/shear.h"
#include "results/csv.h"
#include "results/hdf5_file.h"

#include <jansson.h>

typedef struct {
  SectionRequest request;
  Cut cut;
  Stiffness elastic;
  Curve curve;
  ShearStresses shear;
  HandMethod hand;
  double measured_modulus; // NAN unless the request has a measured stiffness
} SectionAnalysis;

// Refusals and warnings go to `reading`, and memory comes from its arena.
bool section_analyse(Reading *reading, SectionAnalysis *analysis);

json_t *section_summary(const SectionAnalysis *analysis);
void section_write_csv(const SectionAnalysis *analysis, Csv *csv);
bool section_write_datasets(const SectionAnalysis *analysis, Hdf5File *file, Error *error);
