#include "solve/integrator.h"

#include "model/response.h"

// N/mm: beside any beam, a tether this stiff is rigid.
static const double RIGID = 1e16;

// A node without mass passes its load on at once. Each mass gets what it would take to hold it still.
static bool find_drives(Integrator *integrator) {
  Run *run = integrator->run;
  Model *model = &run->model;
  bool passed_on = false;
  for (int node = 0; node < model->node_count; node++) {
    Motion *motion = &integrator->motions[node];
    int up = model_index(model, node, UP);
    motion->drive = motion->load = model->pattern[up];
    passed_on |= motion->load != 0 && model->node_mass[node] == 0 && !model->fixed[up];
  }
  if (!passed_on)
    return true;
  for (int node = 0; node < model->node_count; node++)
    model_set_tether(model, node, model->node_mass[node] > 0 ? RIGID : 0, 0);
  double *response = run->scratch[0];
  bool solved = newton_linear_solve(&run->newton, model->pattern, response);
  for (int node = 0; node < model->node_count; node++) {
    integrator->motions[node].drive = model->tethers[node].stiffness * response[model_index(model, node, UP)];
    model_set_tether(model, node, 0, 0);
  }
  return solved;
}

bool integrator_begin(Integrator *integrator, Run *run) {
  Model *model = &run->model;
  const Stage *stage = run->stage;
  double pressure = pulse_pressure(&stage->pulse, 0), radius = stage->spectral_radius;
  *integrator = (Integrator){.run = run,
                             .motions = ARENA_NEW(model->arena, Motion, model->node_count),
                             .undamped = ARENA_NEW(model->arena, Reaction, run->input->support_count),
                             .beta = stage->beta,
                             .gamma = stage->gamma,
                             .pressure = pressure,
                             .auxiliary_pressure = pressure};
  if (!integrator->motions || !integrator->undamped)
    return fail_out_of_memory(run->error);
  if (!isnan(radius)) { // Chung and Hulbert's choice
    integrator->alpha_m = (2 * radius - 1) / (radius + 1);
    integrator->alpha_f = radius / (radius + 1);
    integrator->gamma = 0.5 - integrator->alpha_m + integrator->alpha_f;
    integrator->beta = (integrator->gamma + 0.5) * (integrator->gamma + 0.5) / 4;
  }
  if (!find_drives(integrator))
    return false;
  for (int node = 0; node < model->node_count; node++) {
    Motion *motion = &integrator->motions[node];
    if (model->node_mass[node] > 0 && !model->fixed[model_index(model, node, UP)])
      motion->auxiliary = motion->acceleration = pressure * motion->drive / model->node_mass[node];
  }
  return true;
}

// A node's motion at the end of the step, had it moved by `movement`.
static inline Motion motion_after(const Integrator *integrator, const Motion *before, double mass,
                                  double movement) {
  double h = integrator->step, kick = mass > 0 ? integrator->missed_pressure * before->drive / mass : 0;
  Motion after = *before;
  after.auxiliary =
      (movement - h * before->velocity - h * h * ((0.5 - integrator->beta) * before->auxiliary + kick / 2)) *
      (1 / (integrator->beta * h * h));
  after.velocity +=
      h * ((1 - integrator->gamma) * before->auxiliary + integrator->gamma * after.auxiliary + kick);
  after.acceleration =
      ((1 - integrator->alpha_m) * after.auxiliary + integrator->alpha_m * before->auxiliary -
       integrator->alpha_f * before->acceleration) *
      (1 / (1 - integrator->alpha_f));
  return mass > 0 ? after : (Motion){.load = before->load, .velocity = movement / h};
}

HOT void integrator_aim(Integrator *integrator, double time, bool stiffness_damps) {
  Model *model = &integrator->run->model;
  const Pulse *pulse = &integrator->run->stage->pulse;
  // Steps that differ by round-off alone share one factorisation.
  if (fabs(time - integrator->time - integrator->step) > 1e-8 * integrator->step)
    integrator->step = time - integrator->time;
  double h = integrator->step;
  integrator->next_pressure = pulse_pressure(pulse, time);
  integrator->next_impulse = pulse_impulse(pulse, time);
  integrator->next_auxiliary_pressure =
      ((1 - integrator->alpha_f) * integrator->next_pressure + integrator->alpha_f * integrator->pressure -
       integrator->alpha_m * integrator->auxiliary_pressure) /
      (1 - integrator->alpha_m);
  integrator->missed_pressure = (integrator->next_impulse - integrator->impulse) / h -
                                (1 - integrator->gamma) * integrator->auxiliary_pressure -
                                integrator->gamma * integrator->next_auxiliary_pressure;
  integrator->relaxation = stiffness_damps ? integrator->stiffness_damping : 0;
  double viscous = integrator->relaxation / h, share = 1 / (1 + viscous);
  double per_mass = ((1 - integrator->alpha_m) / (1 - integrator->alpha_f) +
                     integrator->mass_damping * h * integrator->gamma) /
                    (integrator->beta * h * h);
  for (int node = 0; node < model->node_count; node++) {
    const Motion *motion = &integrator->motions[node];
    double mass = model->node_mass[node];
    Motion still = motion_after(integrator, motion, mass, 0);
    double force = mass * (still.acceleration + integrator->mass_damping * still.velocity) -
                   integrator->next_pressure * motion->load - viscous * motion->restoring;
    model_set_tether(model, node, share * mass * per_mass, share * force);
  }
}

static double movement_of(const Model *model, int node) {
  return model->state[model_index(model, node, UP)] - model->committed[model_index(model, node, UP)];
}

bool integrator_damping_is_spurious(const Integrator *integrator) {
  const Model *model = &integrator->run->model;
  double power = 0;
  for (int node = 0; integrator->relaxation > 0 && node < model->node_count; node++)
    power +=
        (-model->tethers[node].resistance - integrator->motions[node].restoring) * movement_of(model, node);
  return power < 0;
}

HOT void integrator_advance(Integrator *integrator) {
  const Model *model = &integrator->run->model;
  Energies *energies = &integrator->run->energies;
  double mean_pressure = (integrator->pressure + integrator->next_pressure) / 2, kinetic = 0,
         viscous = integrator->relaxation / integrator->step;
  // The beam between the masses takes up the first pressure as a spring does, with half the work.
  double unworked = integrator->time == 0 ? integrator->pressure / 2 : 0;
  for (int node = 0; node < model->node_count; node++) {
    Motion *motion = &integrator->motions[node];
    int up = model_index(model, node, UP);
    double mass = model->fixed[up] ? 0 : model->node_mass[node], movement = movement_of(model, node);
    Motion after = motion_after(integrator, motion, mass, movement);
    after.restoring = -model->tethers[node].resistance;
    after.viscous = viscous * (after.restoring - motion->restoring);
    double kick = integrator->missed_pressure * motion->drive;
    double gain = mass * (after.velocity * after.velocity - motion->velocity * motion->velocity) / 2;
    double damping = (mass * integrator->mass_damping * (motion->velocity + after.velocity) +
                      motion->viscous + after.viscous) /
                     2;
    energies->work +=
        (mean_pressure * motion->load + kick - unworked * (motion->load - motion->drive)) * movement;
    energies->damped += damping * movement;
    // What the inertia forces take and the masses do not keep is the method's own damping.
    if (integrator->gamma != 0.5 || integrator->beta != 0.25)
      energies->damped += (mass * (motion->acceleration + after.acceleration) / 2 + kick) * movement - gain;
    kinetic += mass * after.velocity * after.velocity / 2;
    *motion = after;
  }
  energies->kinetic = kinetic;
  integrator->time += integrator->step;
  integrator->pressure = integrator->next_pressure;
  integrator->auxiliary_pressure = integrator->next_auxiliary_pressure;
  integrator->impulse = integrator->next_impulse;
}

void integrator_add_reactions(Integrator *integrator, double *forces, double *moments) {
  const Model *model = &integrator->run->model;
  double viscous = integrator->relaxation > 0 ? integrator->relaxation / integrator->step : 0;
  for (int s = 0; s < model->input->support_count; s++) {
    Reaction before = integrator->undamped[s];
    integrator->undamped[s] = (Reaction){forces[s], moments[s]};
    forces[s] += viscous * (forces[s] - before.force);
    moments[s] += viscous * (moments[s] - before.moment);
    int node = model->support_node[s];
    if (model->fixed[model_index(model, node, UP)])
      forces[s] -= integrator->pressure * integrator->motions[node].load;
  }
}
