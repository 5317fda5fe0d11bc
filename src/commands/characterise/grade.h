// The statistics of a grade of boards, and of a reinforcing material (docs/characteristic-values.md).
#pragma once

#include "base/distribution.h"
#include "case/reading.h"

enum { STIFFNESS, TENSION, COMPRESSION, PROPERTIES };

extern const char *const property_names[PROPERTIES];
extern const char *const pair_names[PROPERTIES]; // each of the two other properties

enum { SCORE_TABLE_SIZE = 401 };

// Strength along a board. A weak section's score is `between` times its board's plus `within` times its own.
typedef struct {
  double between, within;
  double spacing;  // mean length of a weak section
  double per_test; // mean number of changes of section in a tension test's length
  double test_scores[SCORE_TABLE_SIZE];
} WeakSections;

WeakSections weak_sections_make(double variance_within, double spacing, double test_length);

// The score, in the distribution of tension tests, of a section's strength. With it the weakest section in a
// test's length has exactly the tested distribution.
double weak_section_test_score(const WeakSections *sections, double board_score, double own_score);

// The tested strength as a function of its board's score, for correlations with the board's other properties.
Expansion weak_sections_expansion(const WeakSections *sections, const Distribution *tested);

typedef struct {
  int count;
  double percentile; // the 5th
} Tested;

// A reinforcing material has only a stiffness and, as TENSION, a strength.
typedef struct {
  const char *name; // of the material; NULL where it does not vary
  Distribution properties[PROPERTIES];
  Tested tested[PROPERTIES];
  double correlations[PROPERTIES];        // of the values; each is of the pair without that property
  double factor[PROPERTIES * PROPERTIES]; // of the correlations of a board's scores

  WeakSections weak_sections;
  bool jointed;
  Distribution board_length, joint_strength;
  double laminating_factor;
} Grade;

// One Grade for each material of the case, from its `characterise` block. NULL after a refusal.
const Grade *grades_read(Reading *reading, const Value *block);
