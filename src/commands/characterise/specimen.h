// One simulated beam, and what its bending test gives.
#pragma once

#include "base/bytes.h"
#include "commands/characterise/layup.h"
#include "commands/common/warning_list.h"

// A length of a member with one stiffness and compressive strength.
typedef struct {
  double from, to;
  Material material; // its tensile strength is that of its segments
  FibreLaw law;
  int first_segment, segment_count;
} Board;

// A length of a board with one tensile strength. A finger joint is one of no length on each of its boards.
typedef struct {
  double from, to;
  double rupture_strain; // with the laminating factor, without any bridging factor
} Segment;

// Start from {0}; drawing again reuses the memory.
typedef struct {
  const Layup *layup;
  const Board *boards; // member after member, each from the left
  const Segment *segments;
  int first_board[MAX_MEMBERS + 1];
  int floored; // draws of a normal or uniform variable that were raised to 1% of its mean
  Bytes board_storage, segment_storage;
} Specimen;

// The boards depend on the seed, the beam's number and their grade, and on no mesh.
bool specimen_draw(const Layup *layup, uint64_t seed, int number, Specimen *specimen, Error *error);
void specimen_free(Specimen *specimen);

static inline bool segment_is_joint(const Segment *segment) {
  return segment->from == segment->to;
}

// A joint counts on the edge of a length; any other segment must reach into it.
static inline bool segment_within(const Segment *segment, double from, double to) {
  return segment_is_joint(segment) ? segment->from >= from && segment->to <= to
                                   : segment->to > from && segment->from < to;
}

typedef enum {
  MODE_TIMBER_RUPTURE,
  MODE_FINGER_JOINT,
  MODE_CRUSHING,
  MODE_REINFORCEMENT_RUPTURE,
  MODE_DEBONDING,
  MODE_REINFORCEMENT_END,
  MODE_TIMBER_SHEAR,
  MODE_UNFINISHED, // the analysis ended before the load had dropped
  MODE_COUNT
} FailureMode;

extern const char *const failure_mode_names[MODE_COUNT];

// Loads are factors on the layup's pattern.
typedef struct {
  int32_t mode, floored;
  double failure_x;
  double peak, first_rupture, bumper_rupture;   // each the largest load up to then; INFINITY for never
  double flexibility, flexibility_after_bumper; // deflection at the monitor per load, shear left out
} TestResult;

// The two ways to test a beam.
bool test_by_sections(const Specimen *specimen, TestResult *result, Error *error);
bool test_by_beam_model(const Specimen *specimen, TestResult *result, WarningList *warnings, Error *error);
