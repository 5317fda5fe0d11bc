#include "commands/characterise/grade.h"

#include "base/statistics.h"
#include "commands/characterise/measurements.h"
#include "materials/law.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

const char *const property_names[PROPERTIES] = {"E", "tensile_strength", "compressive_strength"};
static const char *const astm_names[PROPERTIES] = {"MOE", "UTS", "UCS"};
const char *const pair_names[PROPERTIES] = {"tension_compression", "E_compression", "E_tension"};

enum { LEAST_TESTS = 10, ADVISED_TESTS = 53, MOST_SECTIONS_IN_A_LENGTH = 5000 };

// A grade's board tests, by row; NULL for a property that was not measured.
typedef struct {
  int rows;
  double *values[PROPERTIES];
  double *first, *second; // room to work
} BoardTests;

static bool read_tests(Reading *reading, const Value *entry, BoardTests *tests) {
  const char *path = value_text(entry, "tests");
  if (!path)
    return true;
  Table table;
  bool ok = table_read(path, TABLE_LIST, reading->arena, &table, reading->error) &&
            measurements_refuse_totals(&table, reading->error);
  bool any = false;
  for (int p = 0; ok && p < PROPERTIES; p++) {
    ok = measurements_read(&table, CHOICES(property_names[p], astm_names[p]), reading->arena,
                           &tests->values[p], reading->error);
    any |= tests->values[p] != NULL;
  }
  if (!ok)
    return reading_locate(reading, entry, "tests");
  if (!any)
    return reading_refuse(reading, entry, "tests",
                          "%s has no column E, tensile_strength or compressive_strength (or MOE, UTS, UCS)",
                          path);
  tests->rows = table.row_count;
  tests->first = ARENA_NEW(reading->arena, double, tests->rows);
  tests->second = ARENA_NEW(reading->arena, double, tests->rows);
  return (tests->first && tests->second) || fail_out_of_memory(reading->error);
}

// Gathers the rows that have both properties, and counts them.
static int gather(const BoardTests *tests, int first, int second) {
  int count = 0;
  for (int row = 0; tests->values[first] && tests->values[second] && row < tests->rows; row++)
    if (!isnan(tests->values[first][row]) && !isnan(tests->values[second][row])) {
      tests->first[count] = tests->values[first][row];
      tests->second[count++] = tests->values[second][row];
    }
  return count;
}

static DistributionKind kind_of(const Value *scatter) {
  return scatter ? (DistributionKind)value_choice(scatter, "distribution") : DISTRIBUTION_LOGNORMAL;
}

static bool fit_property(Reading *reading, const Value *entry, const BoardTests *tests, int p, double nominal,
                         Grade *grade) {
  const char *name = property_names[p];
  const Value *scatter = value_child(entry, name);
  const int count = gather(tests, p, p);
  if (value_written(scatter, "cov"))
    return reading_refuse(reading, scatter, "cov", "the file of `tests` gives this too; remove one");
  if (count < LEAST_TESTS)
    return reading_refuse(reading, entry, "tests", "%d results for %s are too few to fit; give at least %d",
                          count, name, LEAST_TESTS);
  if (count < ADVISED_TESTS)
    reading_warn(reading, entry, "tests",
                 "%d results leave the lower tail of %s uncertain, which no limit reported here allows for",
                 count, name);
  gsl_sort(tests->first, 1, (size_t)count);
  const SampleMoments moments = moments_of(tests->first, count);
  if (moments.deviation > moments.mean || tests->first[count - 1] > 10 * tests->first[count / 2] ||
      tests->first[0] < 0.01 * tests->first[count / 2])
    return reading_refuse(reading, entry, "tests",
                          "%s runs from %g to %g MPa; look for a slip of a digit or a unit", name,
                          tests->first[0], tests->first[count - 1]);
  if (fabs(log(moments.mean / nominal)) > log(2))
    reading_warn(
        reading, entry, "tests",
        "the tests' mean %s, %g MPa, is used, and is far from the material's %g MPa; is the unit right?",
        name, moments.mean, nominal);
  grade->properties[p] = distribution_make(kind_of(scatter), moments.mean, moments.deviation / moments.mean);
  grade->tested[p] = (Tested){count, order_percentile(tests->first, count)};
  return true;
}

static bool read_property(Reading *reading, const Value *entry, const BoardTests *tests, int p,
                          double nominal, Grade *grade) {
  if (tests->values[p])
    return fit_property(reading, entry, tests, p, nominal, grade);
  const Value *scatter = value_child(entry, property_names[p]);
  if (!value_written(scatter, "cov"))
    return reading_refuse(reading, entry, property_names[p],
                          "give its scatter, as in {cov: 0.2}, or a column of it in a file of `tests`");
  grade->properties[p] = distribution_make(kind_of(scatter), nominal, value_number(scatter, "cov"));
  return true;
}

// The correlation of the scores that gives the values theirs.
static bool match_correlation(Reading *reading, const Value *block, const char *name, const Expansion *first,
                              const Expansion *second, double wanted, const char *advice, double *of_scores) {
  *of_scores = correlation_of_scores(first, second, wanted);
  if (fabs(correlation_of_values(first, second, *of_scores) - wanted) < 1e-3)
    return true;
  return reading_refuse(
      reading, block, name, "the correlation is %.3f, but these distributions allow only %.3f to %.3f%s",
      wanted, correlation_of_values(first, second, -1), correlation_of_values(first, second, 1), advice);
}

// Pair p is of the two properties other than p. Its scores' correlation stays NAN where none is given.
static bool read_pair(Reading *reading, const Value *entry, const BoardTests *tests,
                      const Expansion *expansions, int p, Grade *grade, double *of_scores) {
  const int first = (p + 1) % PROPERTIES, second = (p + 2) % PROPERTIES, count = gather(tests, first, second);
  const Value *given = value_child(entry, "correlations");
  double wanted = value_number(given, pair_names[p]);
  *of_scores = 0;
  if (grade->properties[first].cov == 0 || grade->properties[second].cov == 0)
    return true;
  if (count >= LEAST_TESTS && isnan(wanted))
    wanted = gsl_stats_correlation(tests->first, 1, tests->second, 1, (size_t)count);
  *of_scores = NAN;
  if (isnan(wanted))
    return p == STIFFNESS ||
           reading_refuse(reading, entry, "correlations",
                          "give %s, or at least %d boards with both properties in a file of `tests`",
                          pair_names[p], LEAST_TESTS);
  return match_correlation(
      reading, given ? given : entry, given ? pair_names[p] : "tests", &expansions[first],
      &expansions[second], wanted,
      p == TENSION
          ? ""
          : ". Only strength varies along a board, so a lower `variance_within_boards` widens that range",
      of_scores);
}

// From the correlation of the scores of each pair. False if they contradict each other.
static bool factorise(Grade *grade, const double of_scores[PROPERTIES]) {
  for (int p = 0; p < PROPERTIES; p++) {
    const int first = (p + 1) % PROPERTIES, second = (p + 2) % PROPERTIES;
    grade->factor[p * PROPERTIES + p] = 1;
    grade->factor[first * PROPERTIES + second] = grade->factor[second * PROPERTIES + first] = of_scores[p];
  }
  return correlation_factorise(grade->factor, PROPERTIES);
}

static bool read_correlations(Reading *reading, const Value *entry, const BoardTests *tests, Grade *grade) {
  const Expansion expansions[PROPERTIES] = {
      expansion_of(&grade->properties[STIFFNESS]),
      weak_sections_expansion(&grade->weak_sections, &grade->properties[TENSION]),
      expansion_of(&grade->properties[COMPRESSION])};
  double of_scores[PROPERTIES];
  for (int p = 0; p < PROPERTIES; p++)
    if (!read_pair(reading, entry, tests, expansions, p, grade, &of_scores[p]))
      return false;
  if (isnan(of_scores[STIFFNESS])) // no board is broken both ways: the strengths are related through E alone
    of_scores[STIFFNESS] = of_scores[TENSION] * of_scores[COMPRESSION];
  for (int p = 0; p < PROPERTIES; p++) {
    const int first = (p + 1) % PROPERTIES, second = (p + 2) % PROPERTIES;
    grade->correlations[p] = correlation_of_values(&expansions[first], &expansions[second], of_scores[p]);
  }
  return factorise(grade, of_scores) ||
         reading_refuse(reading, entry, "correlations",
                        "no boards can have all three of these correlations; leave out tension_compression");
}

static Distribution read_distribution(const Value *block) {
  return distribution_make(kind_of(block), value_number(block, "mean"), value_number(block, "cov"));
}

static bool read_lengths(Reading *reading, const Value *entry, Grade *grade) {
  const double spacing = value_number(entry, "weak_section_spacing"),
               test_length = value_number(entry, "test_length");
  const double shortest = fmax(test_length, case_of(reading)->beam.length) / MOST_SECTIONS_IN_A_LENGTH;
  if (spacing < shortest)
    return reading_refuse(reading, entry, "weak_section_spacing",
                          "for this beam and test length it must be at least %g mm", shortest);
  grade->weak_sections =
      weak_sections_make(value_number(entry, "variance_within_boards"), spacing, test_length);
  const Value *joints = value_child(entry, "finger_joints");
  grade->jointed = joints != NULL;
  if (!joints) {
    reading_warn(reading, entry, NULL,
                 "without `finger_joints` each lamination is one board, which overstates a jointed beam");
    return true;
  }
  grade->board_length = read_distribution(value_child(joints, "spacing"));
  grade->joint_strength = read_distribution(value_child(joints, "strength"));
  return grade->board_length.mean >= 10 * shortest ||
         reading_refuse(reading, joints, "spacing", "for this beam its mean must be at least %g mm",
                        10 * shortest);
}

static bool read_timber(Reading *reading, const Value *entry, const Material *material, Grade *grade) {
  if (!material_law(material)->has_grain)
    return reading_refuse(
        reading, entry, NULL,
        "this material's law is not timber; give its scatter under `characterise.reinforcement`");
  const double nominal[PROPERTIES] = {material->E, material->tensile_strength,
                                      material->compressive_strength};
  BoardTests tests = {0};
  if (!read_tests(reading, entry, &tests))
    return false;
  for (int p = 0; p < PROPERTIES; p++)
    if (!read_property(reading, entry, &tests, p, nominal[p], grade))
      return false;
  grade->laminating_factor = value_number(entry, "laminating_factor");
  return read_lengths(reading, entry, grade) && read_correlations(reading, entry, &tests, grade);
}

// Its properties are factors on the material's, so that a hybrid or hardening curve keeps its shape.
static bool read_reinforcing(Reading *reading, const Value *entry, const Material *material, Grade *grade) {
  if (material_law(material)->has_grain)
    return reading_refuse(reading, entry, NULL,
                          "this material is timber; give its scatter under `characterise.grades`");
  Expansion expansions[2];
  for (int p = STIFFNESS; p <= TENSION; p++) {
    const Value *scatter = value_child(entry, p == STIFFNESS ? "E" : "strength");
    if (scatter && !value_written(scatter, "cov"))
      return reading_refuse(reading, scatter, "cov", "give it, as in {cov: 0.05}");
    grade->properties[p] = distribution_make(kind_of(scatter), 1, scatter ? value_number(scatter, "cov") : 0);
    expansions[p] = expansion_of(&grade->properties[p]);
  }
  double of_scores = 0;
  if (!match_correlation(reading, entry, "correlation", &expansions[0], &expansions[1],
                         value_number(entry, "correlation"), "", &of_scores))
    return false;
  return factorise(grade, (double[PROPERTIES]){[COMPRESSION] = of_scores}); // one pair always can be
}

const Grade *grades_read(Reading *reading, const Value *block) {
  Grade *grades = ARENA_NEW(reading->arena, Grade, case_of(reading)->material_count);
  if (!grades) {
    fail_out_of_memory(reading->error);
    return NULL;
  }
  for (int timber = 1; timber >= 0; timber--) {
    const Value *entries = value_child(block, timber ? "grades" : "reinforcement");
    for (int i = 0; entries && i < entries->count; i++) {
      const Value *entry = &entries->children[i];
      const int index = reading_find(reading, entry, "materials", entry->name);
      if (index < 0 || !(timber ? read_timber : read_reinforcing)(
                           reading, entry, &case_of(reading)->materials[index].properties, &grades[index]))
        return NULL;
      grades[index].name = entry->name;
    }
  }
  return grades;
}
