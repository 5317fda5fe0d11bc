#include "analysis/linear_geometry.h"

#include "analysis/run.h"
#include "analysis/warnings.h"

// Lever arms are then 0.5% short.
static const double SMALL_ROTATION = 0.1;
// Of the Euler load of the longest span; deflections are then that much too small.
static const double SMALL_COMPRESSION = 0.05;
static const char REMEDY[] = "set beam.geometry to corotational";

// With an overhang counted twice, as a cantilever buckles.
static double buckling_length(const Model *model) {
  const Case *input = model->input;
  double longest = 0;
  for (int s = 0; s < input->support_count; s++) {
    double at = input->supports[s].at, next = 2 * input->beam.length - at;
    bool leftmost = true;
    for (int other = 0; other < input->support_count; other++) {
      leftmost &= input->supports[other].at >= at;
      next = input->supports[other].at > at ? fmin(next, input->supports[other].at) : next;
    }
    longest = fmax(longest, fmax(next - at, leftmost ? 2 * at : 0));
  }
  return longest;
}

// Euler's load, with what spring supports take off it by Dunkerley's sum.
static double buckling_load(const Model *model) {
  const Case *input = model->input;
  double span = buckling_length(model),
         inverse = span * span / (M_PI * M_PI * model->cross.bending_stiffness);
  for (const Support *support = input->supports; support < input->supports + input->support_count;
       support++) {
    if (input->support_count == 1 && support->rotational_stiffness > 0)
      inverse += span / 2 / support->rotational_stiffness;
    for (const Support *other = input->supports; other < input->supports + input->support_count; other++)
      if (other != support && support->stiffness > 0)
        inverse += 1 / (support->stiffness * fabs(other->at - support->at));
  }
  return 1 / inverse;
}

// Axial inertia sends waves along a beam in a shot. They cancel in the mean between two supports that hold it
// lengthwise, and with only one, the lasting force is that which earlier stages were judged by.
static double lasting_compression(const Model *model) {
  int first = model->node_count, last = 0;
  for (int s = 0; s < model->input->support_count; s++) {
    int node = model->support_node[s], along = model_index(model, node, ALONG);
    bool holds = model->fixed[along];
    for (int i = 0; i < model->spring_count; i++)
      holds |= model->springs[i].index == along;
    first = holds && node < first ? node : first;
    last = holds && node > last ? node : last;
  }
  double sum = 0;
  for (int e = first; e < last; e++)
    sum -= model->system.state[model->elements[e].offset] * model->elements[e].beam.length;
  return first < last ? sum / (model->node_x[last] - model->node_x[first]) : 0;
}

static double square_of_slope(const Model *model, int e) {
  const double *state = model->system.state;
  double slope = (state[model_index(model, e + 1, UP)] - state[model_index(model, e, UP)]) /
                 model->elements[e].beam.length;
  return slope * slope;
}

// That load knows nothing of creep or hinges; the shape that the beam has taken does. By
// Rayleigh's quotient, the share of the loads left out is the work of the axial force on the slopes, over
// theirs.
static void track_sway(Run *run) {
  const Model *model = &run->model;
  const System *system = &model->system;
  double axial = 0, loads = system_dot(system, system->held, system->state) +
                            system->factor * system_dot(system, system->pattern, system->state);
  for (int node = 0; node < model->node_count; node++) {
    int along = model_index(model, node, ALONG);
    loads -= (system->held[along] + system->factor * system->pattern[along]) * system->state[along];
  }
  for (int e = 0; e < model->element_count; e++)
    axial -=
        system->state[model->elements[e].offset] * square_of_slope(model, e) * model->elements[e].beam.length;
  run->sway.largest_load_work = fmax(run->sway.largest_load_work, loads);
  // What follows the peak is less certain for other reasons.
  if (run->history.peak.direction * system->factor >= run->history.peak.value)
    run->sway = (Sway){run->sway.largest_load_work, axial, run->history.now.deflection};
}

// In a shot it is the energy that the compression from before it would have given, over that of the pulse.
static void track_shot_sway(Run *run, double compression) {
  const Model *model = &run->model;
  ShotSway *sway = &run->shot_sway;
  bool starts = run->history.now.time == 0;
  sway->compression = starts ? compression : sway->compression;
  if (!(sway->compression > model->system.least_force_scale))
    return;
  double shortening = 0;
  for (int e = 0; e < model->element_count; e++)
    shortening += square_of_slope(model, e) * model->elements[e].beam.length / 2;
  sway->first_shortening = starts ? shortening : sway->first_shortening;
  sway->most_shortening = starts ? shortening : fmax(shortening, sway->most_shortening);
}

static void warn_of_shot_sway(Run *run) {
  const ShotSway *sway = &run->shot_sway;
  double share =
      sway->compression * (sway->most_shortening - sway->first_shortening) / run->balance.largest_work;
  if (share > SMALL_COMPRESSION && run->summary->stop_reason != STOP_COLLAPSE &&
      first_time(run, WARNED_COMPRESSION))
    warn(&run->observer,
         "stage '%s': the axial compression would add %.0f%% to the work of the pulse, and a linear analysis "
         "leaves "
         "that out, so the deflection and the damage are too low; %s",
         run->stage->name, 100 * share, REMEDY);
  run->shot_sway = (ShotSway){0};
}

void linear_geometry_end_stage(Run *run) {
  if (run->stage->kind == STAGE_DYNAMIC)
    warn_of_shot_sway(run);
  const Sway *sway = &run->sway;
  // A beam that its axial force alone has bent is left to Euler's load.
  bool is_loaded = sway->largest_load_work > 1e-6 * run->balance.most_stored;
  if (is_loaded && fabs(sway->axial_work) > SMALL_COMPRESSION * sway->largest_load_work &&
      first_time(run, WARNED_COMPRESSION))
    warn(&run->observer,
         "stage '%s': at a deflection of %.3g mm, the axial %s %.0f%% %s the effect of the "
         "loads, "
         "and a linear analysis leaves that out; %s",
         run->stage->name, sway->deflection, sway->axial_work > 0 ? "compression adds" : "tension takes",
         100 * fabs(sway->axial_work) / sway->largest_load_work, sway->axial_work > 0 ? "to" : "off", REMEDY);
}

void linear_geometry_watch(Run *run) {
  const Model *model = &run->model;
  double rotation = 0, deflection = 0, compression = 0, axial_force = 0;
  int held = 0;
  for (int e = 0; e < model->element_count; e++) {
    double turn = fabs(model->system.state[model_index(model, e, ROTATION)]),
           sag = fabs(model->system.state[model_index(model, e + 1, UP)]);
    double push = -model->system.state[model->elements[e].offset];
    rotation = turn > rotation ? turn : rotation;
    deflection = sag > deflection ? sag : deflection;
    axial_force = greater(fabs(push), axial_force);
    compression = push > compression ? push : compression;
  }
  rotation = fmax(rotation, fabs(model->system.state[model_index(model, model->element_count, ROTATION)]));
  for (int s = 0; s < run->input->support_count; s++)
    held += model->fixed[model_index(model, model->support_node[s], ALONG)];
  const char *stage = run->stage->name;
  if (rotation > SMALL_ROTATION && first_time(run, WARNED_ROTATION))
    warn(&run->observer,
         "stage '%s': from a deflection of %.3g mm, %srotations pass the %g rad that a linear analysis is "
         "good "
         "for; %s",
         stage, run->history.now.deflection, model->zones ? "with the timber failed, " : "", SMALL_ROTATION,
         REMEDY);
  if (held > 1 && deflection > run->input->beam.section.depth / 4 && first_time(run, WARNED_MEMBRANE))
    warn(&run->observer,
         "stage '%s': the beam is held lengthwise at two supports and deflects more than a quarter of its "
         "depth, where a linear analysis misses the change of its axial force; %s",
         stage, REMEDY);
  if (run->stage->kind == STAGE_DYNAMIC)
    track_shot_sway(run, compression);
  if (run->stage->kind == STAGE_DYNAMIC && model->zones)
    compression = lasting_compression(model);
  if (compression > model->system.least_force_scale &&
      compression > SMALL_COMPRESSION * buckling_load(model) && first_time(run, WARNED_COMPRESSION))
    warn(&run->observer,
         "stage '%s': the axial compression passes %g%% of the Euler load, and a linear analysis leaves out "
         "the moment it adds; %s",
         stage, 100 * SMALL_COMPRESSION, REMEDY);
  if (run->stage->kind != STAGE_DYNAMIC && axial_force > model->system.least_force_scale)
    track_sway(run);
}
