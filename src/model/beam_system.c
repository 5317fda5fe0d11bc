#include "model/beam_system.h"

#include "model/damage.h"
#include "model/dashpots.h"
#include "model/limit_check.h"
#include "model/masses.h"
#include "model/response.h"
#include "model/steering.h"
#include "model/tangent.h"

// A strain so small that its force is the least worth resolving.
static const double NEGLIGIBLE_STRAIN = 1e-7;

static void respond(System *system, TangentKind kind) {
  model_respond((Model *)system, kind);
}

static void factorise(System *system) {
  tangent_factorise(((Model *)system)->tangent);
}

static bool solve(System *system, const double *rhs, double *solution) {
  Tangent *tangent = ((Model *)system)->tangent;
  if (tangent_solve(tangent, rhs, solution))
    return true;
  system->faulted = tangent_fault(tangent) != NULL;
  return false;
}

static bool is_stable(System *system) {
  return tangent_is_stable(((Model *)system)->tangent);
}

static void commit(System *system) {
  model_commit((Model *)system);
}

static void renew_damping(System *system) {
  dashpots_renew((Model *)system);
}

static LimitRatios check_limits(System *system) {
  Model *model = (Model *)system;
  const LimitCheck *check = &model->check;
  model->check = limit_check(model);
  return (LimitRatios){check->next.ratio, check->growing.ratio, check->softening, check->stiffness_left < 0};
}

static void grow_cracks(System *system) {
  damage_grow_cracks((Model *)system);
}

static double yield_ratio(const System *system) {
  return model_connection_demand((const Model *)system);
}

static double elastic_limit(const System *system, const double *response, double direction) {
  return model_elastic_limit((const Model *)system, response, direction);
}

static double cohesive_advance(const System *system, const double *increment, const double *base) {
  return model_bond_advance((const Model *)system, increment, base);
}

static bool softening_normal(const System *system, double *normal) {
  return model_softening_normal((const Model *)system, normal);
}

static double largest_slip(const System *system, const double *vector) {
  return model_largest_slip((const Model *)system, vector);
}

bool model_begin_solving(Model *model, Error *error) {
  static const SystemMethods METHODS = {respond, factorise, solve, is_stable, commit, renew_damping};
  static const FailureMethods FAILURE = {check_limits,     grow_cracks,      yield_ratio, elastic_limit,
                                         cohesive_advance, softening_normal, largest_slip};
  System *system = &model->system;
  system->methods = &METHODS;
  system->failure = &FAILURE;
  system->tangent_changed = true;
  system->least_force_scale = NEGLIGIBLE_STRAIN * model->cross.axial_stiffness;
  system->movement_size = model->nodal_size;
  system->length_scale = model->input->beam.length;
  system->monitor = model_index(model, model->monitor_node, UP);
  system->monitor_sign = -1;
  if (!masses_create(model) || !dashpots_create(model))
    return fail_out_of_memory(error);
  model->tangent = tangent_create(model, error);
  return model->tangent != NULL;
}

void model_end_solving(Model *model) {
  tangent_destroy(model->tangent);
  model->tangent = NULL;
}
