#include "analysis/elastic_range.h"

#include "analysis/run.h"
#include "analysis/warnings.h"
#include "base/root.h"
#include "model/limit_check.h"
#include "model/response.h"

#include <string.h>

// Each moves an elastic limit by about 3%: the squared cosine between two patterns, and an axial strain.
static const double ALIKE = 0.97, SMALL_STRAIN = 1e-4;

typedef struct {
  Model *model;
  const double *response; // to a unit pressure
} ElasticLoading;

// How far past the first yield, crushing or rupture the elastic response to a pressure is; -1 for no demand.
static double elastic_excess(double pressure, void *context) {
  const ElasticLoading *loading = context;
  Model *model = loading->model;
  for (int i = 0; i < model->system.size; i++)
    model->system.state[i] = model->system.committed[i] + pressure * loading->response[i];
  model_respond(model, TANGENT_UNLOADING);
  double ratio = limit_check(model).next.ratio;
  ratio = fmax(ratio, limit_check_body_yield(model, EVENT_CRUSHING).ratio);
  ratio = fmax(ratio, limit_check_body_yield(model, EVENT_YIELD).ratio);
  for (int r = 0; r < model->input->reinforcement_count; r++)
    ratio = fmax(ratio, limit_check_yield(model, r).ratio);
  for (int i = 0; i < model->spring_count; i++)
    ratio = fmax(ratio, node_spring_demand(model, &model->springs[i]));
  return ratio - 1;
}

// The monitor's movement to the elastic limit; NAN for a beam that has none within its own length.
static double elastic_limit(Run *run, const double *response, double sign) {
  Model *model = &run->model;
  ElasticLoading loading = {model, response};
  double farthest = sign * run->input->beam.length / system_movement(&model->system, response);
  double limit = elastic_excess(0, &loading) < 0
                     ? root_between(elastic_excess, &loading, fmin(0, farthest), fmax(0, farthest))
                     : NAN;
  system_revert(&model->system);
  double movement = fabs(limit * model_deflection(model, response));
  return movement > 0 ? movement : NAN;
}

// The range of the sound beam holds for the section, the pattern and the axial load that it was found with.
static void warn_of_another_loading(const Run *run) {
  const Model *model = &run->model;
  const System *system = &model->system;
  const double *now = system->pattern, *then = run->shots.pattern, both = system_dot(system, now, then);
  bool same_pattern = both * both > ALIKE * system_dot(system, now, now) * system_dot(system, then, then);
  bool same_axial_load =
      fabs(model->held_totals.axial - run->shots.axial_load) < SMALL_STRAIN * model->cross.axial_stiffness;
  bool same_section = true;
  for (int r = 0; r < run->input->reinforcement_count; r++) {
    int bonded_at = run->input->reinforcements[r].bonded_at;
    same_section &= bonded_at <= run->shots.stage || bonded_at > run->stage_index;
  }
  const char *change = !same_pattern     ? "under another pattern of load"
                       : same_axial_load ? "before it was strengthened"
                                         : "under another axial load";
  if (!same_pattern || !same_axial_load || !same_section)
    warn(&run->observer,
         "stage '%s': the elastic limits are those of an earlier shot, which damaged the beam %s; do "
         "not trust the ductility, or a damage level that rests on it; take the limits from this shot run "
         "alone",
         run->stage->name, change);
}

// The limit lies along the first tangent, which has none of the tension that supports then build up.
static void warn_of_membrane(const Run *run, const ElasticRange *range) {
  const Model *model = &run->model;
  int held = 0;
  for (const Support *support = run->input->supports;
       support < run->input->supports + run->input->support_count; support++)
    held +=
        support->axial_stiffness > 0 || (support->kind != SUPPORT_ROLLER && isnan(support->axial_stiffness));
  if (model->system.large_rotations && held > 1 &&
      fmin(range->down, range->up) > run->input->beam.section.depth / 10)
    warn(&run->observer,
         "stage '%s': the elastic limit leaves out the membrane tension of a beam that is held lengthwise, "
         "so it may be "
         "twice too high; do not trust the ductility, or a damage level that rests on it",
         run->stage->name);
}

bool find_elastic_range(Run *run, const double *response, double *scratch, ElasticRange *range) {
  Model *model = &run->model;
  ElasticRange *sound = &run->shots.sound;
  if (run->shots.damaged) {
    warn_of_another_loading(run);
    double *added = scratch, *movement = scratch + model->system.size;
    for (int i = 0; i < model->system.size; i++)
      added[i] = model->system.held[i] - run->shots.held[i];
    if (!newton_linear_solve(&run->newton, added, movement))
      return false;
    double taken = model_deflection(model, movement);
    bool passed = taken >= sound->down || -taken >= sound->up;
    *range =
        (ElasticRange){.down = passed ? NAN : sound->down - taken, .up = passed ? NAN : sound->up + taken};
    return true;
  }
  double downward = copysign(1, model_deflection(model, response));
  sound->down = elastic_limit(run, response, downward);
  sound->up = elastic_limit(run, response, -downward);
  run->shots.held = ARENA_NEW(model->arena, double, model->system.size);
  run->shots.pattern = ARENA_NEW(model->arena, double, model->system.size);
  run->shots.axial_load = model->held_totals.axial;
  run->shots.stage = run->stage_index;
  if (!run->shots.held || !run->shots.pattern)
    return fail_out_of_memory(run->error);
  memcpy(run->shots.held, model->system.held, (size_t)model->system.size * sizeof *run->shots.held);
  memcpy(run->shots.pattern, model->system.pattern, (size_t)model->system.size * sizeof *run->shots.pattern);
  *range = *sound;
  warn_of_membrane(run, range);
  return true;
}
