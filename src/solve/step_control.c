#include "solve/step_control.h"

#include <stddef.h>

static StepSize size_between(const Path *path, const double *increment, const double *base) {
  const System *system = path->system;
  double allowed =
      fmax(path->options->step.of_reference * path->reference_movement,
           path->options->step.of_movement * system_distance(system, system->committed, path->start));
  StepSize size = {.movement = system_distance(system, increment, base) / (allowed * path->step_size)};
  if (system->failure)
    size.cohesive = system->failure->cohesive_advance(system, increment, base) /
                    (path->options->step.of_separation * path->step_size);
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
  // The tangent has the drag in it and the load has not, so this keeps the drag under the slack load.
  if (path->takes_up_play && fabs(system->factor) < path->play_factor)
    return fabs(change - hoped) / path->slack_factor;
  // A step that may have cut across the peak is held far closer.
  bool at_peak = path->direction * system->committed_factor + hoped > peak && change < hoped / 2;
  return fabs(change - hoped) /
         fmax(load * (at_peak ? path->options->step.off_tangent_at_peak : path->options->step.off_tangent),
              peak < path->slack_factor ? path->slack_factor / 10 : 0);
}

double step_overrun(const Path *path, const StepRequest *request, double predicted_factor_change) {
  const System *system = path->system;
  const LimitRatios *limits = &system->limits;
  StepSize size = size_between(path, system->state, system->committed);
  double energy = fmax(fmax(request->largest_work, system->committed_stored),
                       path->reference_factor * system->load_magnitude * path->reference_movement / 8);
  // The load that a crack sheds in catching up must not carry anything else far past its limit.
  double crack_overshoot = fmin(path->options->step.crack_overshoot * fmin(1, path->step_size),
                                fmax(1 - limits->next, path->options->step.off_tangent));
  const double measures[] = {
      // These two were planned in full, so only twice as much counts as too long.
      size.movement / 2,
      size.cohesive / 2,
      off_tangent(path, request->peak_factor, predicted_factor_change),
      (limits->growing - 1) / crack_overshoot,
      // A crack that lags must not raise the peak.
      limits->growing > 1 && limits->growing > limits->next
          ? (path->direction * system->factor / request->peak_factor - 1) / path->options->step.off_tangent
          : 0,
      limits->softening / path->options->step.softening,
      fabs(system_step_imbalance(system) - system->viscous_work) /
          (path->options->step.energy_imbalance * energy),
      limits->overshot ? 1.2 * path->options->path.overrun : 0,
  };
  double worst = 0;
  for (size_t i = 0; i < sizeof measures / sizeof *measures; i++)
    worst = measures[i] > worst ? measures[i] : worst;
  return worst;
}
