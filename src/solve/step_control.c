#include "solve/step_control.h"

#include <stddef.h>

// What one step may hold, before the path's `step_size`.
static const double OF_REFERENCE = 0.05, OF_MOVEMENT = 0.02; // the greater of the two
static const double OF_SEPARATION = 0.15;
static const double OFF_TANGENT = 4e-3, OFF_TANGENT_AT_PEAK = 2e-4,
                    OFF_TANGENT_AFTER_BREAK = 2e-2; // of the peak load
static const double CRACK_OVERSHOOT = 0.025, SOFTENING = 0.02;
static const double OF_ENERGY = 5e-4;

static StepSize size_between(const Path *path, const double *increment, const double *base) {
  const System *system = path->system;
  double allowed = fmax(OF_REFERENCE * path->reference_movement,
                        OF_MOVEMENT * system_distance(system, system->committed, path->start));
  StepSize size = {.movement = system_distance(system, increment, base) / (allowed * path->step_size)};
  if (system->failure)
    size.cohesive = system->failure->cohesive_advance(system, increment, base);
  size.cohesive.any /= OF_SEPARATION * path->step_size;
  size.cohesive.softening /= OF_SEPARATION * path->step_size;
  return size;
}

StepSize step_size_of(const Path *path, const double *increment) {
  return size_between(path, increment, NULL);
}

static double off_tangent(const Path *path, double peak, double predicted) {
  const System *system = path->system;
  double change = path->direction * (system->factor - system->committed_factor),
         hoped = path->direction * predicted;
  double load = fmax(peak, path->reference_factor / 2);
  // A step that may have cut across the peak is held far closer.
  bool at_peak = path->direction * system->committed_factor + hoped > peak && change < hoped / 2;
  // A break leaves yielded material just unloaded, so the tangent after it is a poor guide.
  double elsewhere = path->jumped && system->cracked ? OFF_TANGENT_AFTER_BREAK : OFF_TANGENT;
  // The strength that the last commit took moves the load whatever the step's length.
  double lag = system->committed_limits.softening;
  return fabs(change - hoped) / (load * ((at_peak ? OFF_TANGENT_AT_PEAK : elsewhere) + lag));
}

double step_overrun(const Path *path, const StepRequest *request, double predicted_factor_change) {
  const System *system = path->system;
  const LimitRatios *limits = &system->limits;
  StepSize size = size_between(path, system->state, system->committed);
  double energy = fmax(fmax(request->largest_work, system->committed_stored),
                       path->reference_factor * system->load_magnitude * path->reference_movement / 8);
  const double measures[] = {
      size.movement / 2,
      size.cohesive.any / 2,
      off_tangent(path, request->peak_factor, predicted_factor_change),
      (limits->growing - 1) / (CRACK_OVERSHOOT * fmin(1, path->step_size)),
      limits->growing > 1 && limits->growing > limits->next
          ? (path->direction * system->factor / request->peak_factor - 1) / OFF_TANGENT
          : 0,
      limits->softening / SOFTENING,
      fabs(system_step_imbalance(system)) / (OF_ENERGY * energy),
      limits->overshot ? 3 : 0,
  };
  double worst = 0;
  for (size_t i = 0; i < sizeof measures / sizeof *measures; i++)
    worst = measures[i] > worst ? measures[i] : worst;
  return worst;
}
