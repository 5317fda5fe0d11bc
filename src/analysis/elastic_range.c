#include "analysis/elastic_range.h"

#include "analysis/run.h"
#include "base/root.h"
#include "model/limit_check.h"
#include "model/response.h"

#include <string.h>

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

bool find_elastic_range(Run *run, const double *response, double *scratch, ElasticRange *range) {
  Model *model = &run->model;
  ElasticRange *sound = &run->shots.sound;
  if (run->shots.damaged) {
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
  if (!run->shots.held)
    return fail_out_of_memory(run->error);
  memcpy(run->shots.held, model->system.held, (size_t)model->system.size * sizeof *run->shots.held);
  *range = *sound;
  return true;
}
