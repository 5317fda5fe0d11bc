// Reads and checks a study's random variables.
#include "base/bytes.h"
#include "commands/study/plan.h"

#include <math.h>
#include <string.h>

// Variables are numbered by path, so that the order in which they are written changes no sample.
static int variable_number(const Value *random, const char *path) {
  int before = 0;
  bool found = false;
  for (int i = 0; i < random->count; i++) {
    before += strcmp(random->children[i].name, path) < 0;
    found |= strcmp(random->children[i].name, path) == 0;
  }
  return found ? before : -1;
}

static bool read_variable(Reading *reading, const Value *entry, Plan *plan) {
  Parameter *parameter = plan_add(reading, plan, entry, entry->name, SOURCE_RANDOM);
  if (!parameter)
    return false;
  if (parameter->facts.key->type != KEY_NUMBER)
    return reading_refuse(
        reading, entry, NULL,
        "only a quantity or a plain real number can be random; list this key's values under `vary`");
  double mean = parameter->facts.number / parameter->facts.factor;
  const Value *given = value_child(entry, "mean");
  if ((given || isnan(mean)) &&
      !parameter_quantity(reading, entry, "mean", given ? given->node : NULL, parameter, true, &mean))
    return false;
  const DistributionKind kind = (DistributionKind)value_choice(entry, "distribution");
  if (mean == 0)
    return reading_refuse(reading, entry, "mean",
                          "a mean of 0 leaves no scatter, since `cov` is a fraction of it");
  if (mean < 0 && (kind == DISTRIBUTION_LOGNORMAL || kind == DISTRIBUTION_WEIBULL))
    return reading_refuse(reading, entry, "mean", "a %s variable has a positive mean",
                          distribution_names[kind]);
  parameter->index = variable_number(entry->parent, entry->name);
  parameter->count = plan->sampling.sample_count;
  plan->sampling.distributions[parameter->index] = distribution_make(kind, mean, value_number(entry, "cov"));
  plan->sampling.labels[parameter->index] = fingerprint_add(0, entry->name, strlen(entry->name));
  return true;
}

static bool read_correlation(Reading *reading, const Value *entry, const Value *random, Sampling *sampling) {
  const Value *between = value_child(entry, "between");
  int pair[2];
  Expansion expansions[2];
  for (int i = 0; i < 2; i++) {
    pair[i] = variable_number(random, between->children[i].text);
    if (pair[i] < 0)
      return reading_refuse(reading, entry, "between", "%s is not among the paths of `random`",
                            between->children[i].text);
    expansions[i] = expansion_of(&sampling->distributions[pair[i]]);
  }
  const int size = sampling->variable_count;
  if (!isnan(sampling->factor[pair[0] * size + pair[1]]))
    return reading_refuse(reading, entry, "between", "name two different paths, and each pair once");
  const double of_scores =
      correlation_of_scores(&expansions[0], &expansions[1], value_number(entry, "coefficient"));
  if (isnan(of_scores))
    return reading_refuse(reading, entry, "coefficient",
                          "these two distributions allow only correlations from %.3f to %.3f",
                          correlation_of_values(&expansions[0], &expansions[1], -1),
                          correlation_of_values(&expansions[0], &expansions[1], 1));
  sampling->factor[pair[0] * size + pair[1]] = sampling->factor[pair[1] * size + pair[0]] = of_scores;
  return true;
}

static bool read_correlations(Reading *reading, const Value *study, Sampling *sampling) {
  const Value *correlations = value_child(study, "correlations");
  const int size = sampling->variable_count;
  for (int i = 0; i < size * size; i++)
    sampling->factor[i] = i / size == i % size ? 1 : NAN;
  for (int i = 0; correlations && i < correlations->count; i++)
    if (!read_correlation(reading, &correlations->children[i], value_child(study, "random"), sampling))
      return false;
  for (int i = 0; i < size * size; i++)
    sampling->factor[i] = isnan(sampling->factor[i]) ? 0 : sampling->factor[i];
  return correlation_factorise(sampling->factor, size) ||
         reading_refuse(reading, study, "correlations",
                        "no variables can have all these correlations at once. A pair left out counts as 0: "
                        "add it, or weaken the others");
}

bool plan_read_random(Reading *reading, const Value *study, Plan *plan) {
  const Value *random = value_child(study, "random");
  if (!random || random->count == 0) {
    for (const char *const *key = CHOICES("samples", "sampling", "correlations"); *key; key++)
      if (value_written(study, *key))
        return reading_refuse(reading, study, *key, "this needs `random`, the paths to sample");
    return true;
  }
  const int size = random->count, samples = value_integer(study, "samples");
  if (samples == 0)
    return reading_refuse(reading, study, "samples", "say how many samples of `random` to take");
  plan->hypercube = value_choice(study, "sampling") == 1;
  if (plan->hypercube && (double)size * samples > MAX_HYPERCUBE_CELLS)
    return reading_refuse(reading, study, "samples",
                          "in a Latin hypercube, samples times variables is at most %d; use plain sampling",
                          MAX_HYPERCUBE_CELLS);
  Sampling *sampling = &plan->sampling;
  *sampling = (Sampling){.variable_count = size,
                         .sample_count = samples,
                         .seed = (uint64_t)value_default(study, "seed", 1),
                         .distributions = ARENA_NEW(reading->arena, Distribution, size),
                         .labels = ARENA_NEW(reading->arena, uint64_t, size),
                         .factor = ARENA_NEW(reading->arena, double, (size * size))};
  if (!sampling->distributions || !sampling->labels || !sampling->factor)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < size; i++)
    if (!read_variable(reading, &random->children[i], plan))
      return false;
  return read_correlations(reading, study, sampling);
}
