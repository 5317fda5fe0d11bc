#include "analysis/shot_resolution.h"

#include "analysis/warnings.h"
#include "model/pulse_resolution.h"
#include "solve/shared_mass.h"

// The default time step is at most these shares of the first and third periods, the positive phase and the
// duration. On a point mass a very short pulse acts by its impulse alone, which any step applies exactly.
static const double OF_FIRST_PERIOD = 1.0 / 1000, OF_THIRD_PERIOD = 1.0 / 40, OF_PULSE = 1.0 / 20,
                    OF_DURATION = 1.0 / 200;
static const double LEAST_FOR_PULSE = 1.0 / 10000; // of the first period
// A step of the user's longer than this share of the first period misses the peak by 1% or more.
static const double COARSE = 1.0 / 25;
// With this ratio the modes that a mesh misses have died away before they meet.
static const double ENOUGH_DAMPING = 0.01;

#define AT_STAKE "so reactions and shear may be more than 5%% out, and a shear failure missed"

static double longest_element(const Model *model) {
  double longest = 0;
  for (int e = 0; e < model->element_count; e++)
    longest = fmax(longest, model->elements[e].beam.length);
  return longest;
}

static double default_time_step(const Run *run, double period, double for_waves) {
  const Stage *stage = run->stage;
  double step = fmin(fmin(OF_FIRST_PERIOD * period, OF_THIRD_PERIOD * run->summary->periods[2]), for_waves);
  step = fmin(step, fmax(OF_PULSE * pulse_positive_duration(&stage->pulse), LEAST_FOR_PULSE * period));
  if (isnan(stage->duration))
    return step;
  return stage->duration / ceil(stage->duration / fmin(step, OF_DURATION * stage->duration) - 1e-6);
}

// Whether they are reported, or can fail the timber in shear.
static bool reads_forces(const Run *run) {
  return !run->observer.wants_only_limits || run->model.elements->beam.sections->shear_area > 0;
}

void choose_time_step(Run *run) {
  const Stage *stage = run->stage;
  const PulseResolution waves = pulse_resolution(&run->model.cross, stage);
  // A cracked beam is as stiff as a sound one when it swings back and the crack closes.
  double period = run->shots.first_period = fmin(run->shots.first_period, run->summary->periods[0]);
  double step = run->summary->time_step =
      isnan(stage->time_step)
          ? default_time_step(run, period,
                              pulse_time_step(&run->model.cross, &waves, longest_element(&run->model)))
          : stage->time_step;
  if (step > COARSE * period)
    warn(&run->observer,
         "stage '%s': the time step of %.3g ms is coarse beside the first period of %.3g ms; leave out "
         "time_step to have it chosen",
         stage->name, 1e3 * step, 1e3 * period);
  else if (step > waves.longest_step * (1 + 1e-9))
    warn(&run->observer,
         "stage '%s': the time step of %.3g ms is too coarse for so short a pulse, " AT_STAKE
         "; give a time_step of %.3g ms or less",
         stage->name, 1e3 * step, 0.99e3 * waves.longest_step);
  if (waves.disperses && !(stage->damping.ratio >= ENOUGH_DAMPING) && reads_forces(run))
    warn(&run->observer,
         "stage '%s': bending carries the waves of so short a pulse, and with under 1%% of damping the "
         "largest "
         "reaction, shear and uplift hang on how many high modes meet; they may be 25%% out; give "
         "`damping: {ratio: 0.01}` or more, and they converge",
         stage->name);
}

bool share_mass_for_pulse(Run *run, Newmark *newmark, double *scratch) {
  Model *model = &run->model;
  if (!pulse_resolution(&model->cross, run->stage).shares_mass)
    return true;
  for (int e = 0; e < model->element_count; e++)
    model->system.inertia[e].shared_mass =
        pulse_shared_mass(&model->cross, model->elements[e].beam.length, model->elements[e].mass_per_length,
                          run->summary->time_step);
  return shared_mass_begin(newmark, scratch);
}

void warn_of_mesh_for_pulses(const Model *model, const Observer *observer) {
  const Case *input = model->input;
  double longest = longest_element(model);
  for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++) {
    const PulseResolution waves = pulse_resolution(&model->cross, stage);
    if (longest > waves.longest_element)
      warn(observer,
           "stage '%s': the mesh is too coarse for so short a pulse, " AT_STAKE
           "; it needs elements of %.3g mm or less, and has %.3g mm; %s",
           stage->name, waves.longest_element, longest,
           input->mesh.elements > 0 ? "leave out mesh.elements" : "raise mesh.refinement");
  }
}
