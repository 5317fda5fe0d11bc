#include "commands/characterise/grade.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { TABLE_REACH = 10 }; // in scores, each way
static const double TABLE_STEP = 2.0 * TABLE_REACH / (SCORE_TABLE_SIZE - 1);
static const double FARTHEST_SCORE = 30;

typedef struct {
  double below, above; // kept apart, since each is precise in its own tail
} Chances;

static Chances normal_chances(double score) {
  return (Chances){gsl_cdf_ugaussian_P(score), gsl_cdf_ugaussian_Q(score)};
}

// Of the least own score among the 1 + Poisson(per_test) sections of a test.
static Chances least_score_chances(double per_test, double score) {
  const Chances one = normal_chances(score);
  return (Chances){one.below - one.above * expm1(-per_test * one.below),
                   one.above * exp(-per_test * one.below)};
}

static double least_score_weight(double per_test, int node) {
  const Chances one = normal_chances(score_node(node));
  return score_weight(node) * exp(-per_test * one.below) * (1 + per_test * one.above);
}

// A convolution, summed over the narrower of its two terms so that the summand stays smooth.
static Chances weakest_chances(const WeakSections *sections, double score) {
  const bool over_boards = sections->within > sections->between;
  Chances sum = {0, 0};
  for (int node = 0; node < SCORE_NODES; node++) {
    const double at = score_node(node);
    const double weight = over_boards ? score_weight(node) : least_score_weight(sections->per_test, node);
    const Chances term =
        over_boards
            ? least_score_chances(sections->per_test, (score - sections->between * at) / sections->within)
            : normal_chances((score - sections->within * at) / sections->between);
    sum.below += weight * term.below;
    sum.above += weight * term.above;
  }
  return sum;
}

WeakSections weak_sections_make(double variance_within, double spacing, double test_length) {
  WeakSections sections = {
      sqrt(1 - variance_within), sqrt(variance_within), spacing, test_length / spacing, {0}};
  for (int i = 0; i < SCORE_TABLE_SIZE; i++) {
    const Chances chances = weakest_chances(&sections, i * TABLE_STEP - TABLE_REACH);
    const double score =
        chances.below < 0.5 ? gsl_cdf_ugaussian_Pinv(chances.below) : gsl_cdf_ugaussian_Qinv(chances.above);
    sections.test_scores[i] = fmax(-FARTHEST_SCORE, fmin(score, FARTHEST_SCORE));
  }
  return sections;
}

double weak_section_test_score(const WeakSections *sections, double board_score, double own_score) {
  const double place =
      (sections->between * board_score + sections->within * own_score + TABLE_REACH) / TABLE_STEP;
  const int i = (int)fmax(0, fmin(place, SCORE_TABLE_SIZE - 2));
  const double *scores = sections->test_scores;
  return fmin(scores[i] + (place - i) * (scores[i + 1] - scores[i]), FARTHEST_SCORE);
}

Expansion weak_sections_expansion(const WeakSections *sections, const Distribution *tested) {
  double means[SCORE_NODES] = {0};
  for (int own = 0; own < SCORE_NODES; own++) {
    const double weight = least_score_weight(sections->per_test, own);
    for (int board = 0; board < SCORE_NODES; board++)
      means[board] += weight * distribution_value(tested, weak_section_test_score(sections, score_node(board),
                                                                                  score_node(own)));
  }
  return expansion_of_values(means, tested->cov * tested->mean);
}
