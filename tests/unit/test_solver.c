// The solver on a system of its own: a softening spring, pulled through an elastic one by a mass.
//
//   |--cohesive--o--elastic--O --> load        state = {opening of the first, movement of the mass}
#include "base/interrupt.h"
#include "solve/modes.h"
#include "solve/path.h"
#include "solve/time_step.h"
#include "within.h"

#include <signal.h>

// The cohesive spring carries STRENGTH * d * exp(1 - d) at the opening d, and unloads to the origin. Its
// steepest fall is STRENGTH / e, so behind a softer elastic spring the pair snaps back.
static const double STRENGTH = 10, MASS = 2;

typedef struct {
  System system;
  double elastic;
  double largest, trial_largest; // opening so far
  double tangent;                // of the cohesive spring
  bool softening;
  double vectors[6][2];
  Inertia inertia;
  Arena arena;
  Newton newton;
} Pair;

static double envelope(double opening) {
  return STRENGTH * opening * exp(1 - opening);
}

static double dissipated(double opening) {
  return STRENGTH * (M_E - (1 + opening) * exp(1 - opening)) - envelope(opening) * opening / 2;
}

static void respond(System *system, TangentKind kind) {
  Pair *pair = (Pair *)system;
  double opening = system->state[0], stretch = system->state[1] - opening, pull = pair->elastic * stretch;
  pair->trial_largest = fmax(pair->largest, opening);
  double secant = STRENGTH * exp(1 - pair->trial_largest);
  pair->tangent = opening >= pair->largest && kind != TANGENT_POSITIVE ? secant * (1 - opening) : secant;
  system->residual[0] = secant * opening - pull;
  system->residual[1] = pull - system->factor;
  system->force_scale = fabs(pull);
  system->stored = (secant * opening * opening + pull * stretch) / 2;
  system->cohesive_dissipation = dissipated(pair->trial_largest) - dissipated(pair->largest);
  system->tangent_changed = true;
  system_add_inertia_forces(system);
}

static void factorise(System *system) {
  (void)system; // two equations are solved as they stand
}

static double determinant(const Pair *pair) {
  double k = pair->elastic;
  return (pair->tangent + k) * (k + pair->inertia.effective_stiffness) - k * k;
}

static bool solve(System *system, const double *rhs, double *solution) {
  const Pair *pair = (Pair *)system;
  double k = pair->elastic;
  solution[0] = ((k + pair->inertia.effective_stiffness) * rhs[0] + k * rhs[1]) / determinant(pair);
  solution[1] = (k * rhs[0] + (pair->tangent + k) * rhs[1]) / determinant(pair);
  return !system->faulted && determinant(pair) != 0;
}

static bool is_stable(System *system) {
  return determinant((Pair *)system) > 0;
}

static void commit(System *system) {
  Pair *pair = (Pair *)system;
  pair->softening = pair->trial_largest > pair->largest;
  pair->largest = pair->trial_largest;
}

static LimitRatios check_limits(System *system) {
  (void)system;
  return (LimitRatios){0};
}

static double yield_ratio(const System *system) {
  (void)system;
  return 0;
}

static double elastic_limit(const System *system, const double *response, double direction) {
  (void)system, (void)direction;
  return 1 / response[0];
}

static double cohesive_advance(const System *system, const double *increment, const double *base) {
  (void)system;
  return fabs(increment[0] - (base ? base[0] : 0));
}

static bool softening_normal(const System *system, double *normal) {
  normal[0] = 1;
  normal[1] = 0;
  return ((const Pair *)system)->softening;
}

static double largest_slip(const System *system, const double *vector) {
  (void)system;
  return vector[0];
}

static void create(Pair *pair, double elastic) {
  static const SystemMethods METHODS = {respond, factorise, solve, is_stable, commit, NULL};
  static const FailureMethods FAILURE = {
      check_limits, NULL, yield_ratio, elastic_limit, cohesive_advance, softening_normal, largest_slip};
  *pair = (Pair){.elastic = elastic,
                 .vectors = {[3] = {0, 1}, [4] = {1, 1}, [5] = {0, 1}},
                 .inertia = {.index = 1, .mass = MASS}};
  pair->system = (System){.methods = &METHODS,
                          .failure = &FAILURE,
                          .size = 2,
                          .state = pair->vectors[0],
                          .committed = pair->vectors[1],
                          .residual = pair->vectors[2],
                          .pattern = pair->vectors[3],
                          .residual_scale = pair->vectors[4],
                          .movement_scale = pair->vectors[5],
                          .load_magnitude = 1,
                          .least_force_scale = 1e-9,
                          .movement_size = 2,
                          .length_scale = 100,
                          .monitor = 1,
                          .monitor_sign = 1,
                          .inertia = &pair->inertia,
                          .inertia_count = 1};
  assert_true(newton_create(&pair->newton, &pair->system, &DEFAULT_SOLVER_OPTIONS, &pair->arena));
  system_respond(&pair->system, TANGENT_LOADING);
}

static void begin(Pair *pair, Path *path) {
  assert_true(path_create(path, &pair->newton, &pair->arena));
  path_begin(path, 1, INFINITY, 1);
}

static void the_path_is_followed_through_a_snap_back(void **state) {
  (void)state;
  Pair pair;
  Path path;
  create(&pair, 1);
  begin(&pair, &path);
  System *system = &pair.system;
  StepRequest request = {.stops = {.monitor = NAN, .load_factor = NAN, .slip = 6, .least_factor = NAN}};
  double went_back = 0;
  for (int steps = 0; system->state[0] < 6 * (1 - LIMIT_TOLERANCE); steps++) {
    assert_true(steps < 200);
    assert_int_equal(path_step(&path, &request), SOLVE_CONVERGED);
    assert_false(path.jumped);
    assert_true(system->state[0] > system->committed[0]);
    assert_true(fabs(system->factor - envelope(system->state[0])) < 1e-6 * STRENGTH);
    went_back += fmax(0, system->committed[1] - system->state[1]);
    request.peak_factor = fmax(request.peak_factor, system->factor);
    system_commit(system);
  }
  assert_true(fabs(request.peak_factor / STRENGTH - 1) < 1e-3);
  assert_true(fabs(system->state[0] - 6) < 1e-5);
  // The movement d + envelope(d) turns where (d - 1) exp(1 - d) = 0.1, at d = 1.11183 and 4.57715.
  double exact = 1.11183 + envelope(1.11183) - 4.57715 - envelope(4.57715);
  assert_true(fabs(went_back / exact - 1) < 0.01);
  arena_free(&pair.arena);
}

static void a_jump_lands_on_the_far_branch(void **state) {
  (void)state;
  Pair pair;
  Path path;
  create(&pair, 1);
  begin(&pair, &path);
  StepRequest request = {.stops = {.monitor = NAN, .load_factor = NAN, .slip = 1.11183, .least_factor = NAN}};
  while (pair.system.state[0] < 1.1118) {
    assert_int_equal(path_step(&path, &request), SOLVE_CONVERGED);
    system_commit(&pair.system);
  }
  assert_int_equal(path_jump(&path, &request.stops), SOLVE_CONVERGED);
  assert_true(path.jumped && pair.system.state[1] > pair.system.committed[1] &&
              pair.system.state[0] > 4.57715);
  assert_true(fabs(pair.system.factor - envelope(pair.system.state[0])) < 1e-6 * STRENGTH);
  arena_free(&pair.arena);
}

static void each_failure_gives_its_reason(void **state) {
  (void)state;
  Pair pair;
  create(&pair, 1);
  const Constraint within = {HOLD_FACTOR, NULL, 0.9 * STRENGTH}, beyond = {HOLD_FACTOR, NULL, 1.1 * STRENGTH};
  SolverOptions hasty = DEFAULT_SOLVER_OPTIONS;
  hasty.newton.downhill_iterations = 1;
  pair.newton.options = &hasty;
  assert_int_equal(newton_solve(&pair.newton, &within, SEARCH_DOWNHILL), SOLVE_RETRY_SMALLER);
  assert_false(pair.newton.ran_away); // too few iterations say nothing of the spring

  pair.newton.options = &DEFAULT_SOLVER_OPTIONS;
  system_revert(&pair.system);
  assert_int_equal(newton_solve(&pair.newton, &beyond, SEARCH_DOWNHILL), SOLVE_RETRY_SMALLER);
  assert_true(pair.newton.ran_away);

  system_revert(&pair.system);
  assert_int_equal(newton_solve(&pair.newton, &within, SEARCH_NEARBY), SOLVE_CONVERGED);
  pair.system.faulted = true;
  assert_int_equal(newton_solve(&pair.newton, &beyond, SEARCH_NEARBY), SOLVE_GAVE_UP);
  arena_free(&pair.arena);
}

// So small that the cohesive spring stays linear.
static const double SUDDEN_LOAD = 1e-5;

static double sudden_load(const void *context, double time) {
  (void)context, (void)time;
  return SUDDEN_LOAD;
}

static double sudden_impulse(const void *context, double time) {
  return sudden_load(context, time) * time;
}

static void a_sudden_load_swings_to_twice_its_static_movement(void **state) {
  (void)state;
  Pair pair;
  create(&pair, 5);
  double stiffness = 1 / (1 / 5.0 + 1 / (M_E * STRENGTH)), period = 2 * M_PI * sqrt(MASS / stiffness);
  double scratch[4], found = 0;
  assert_true(find_periods(&pair.newton, scratch, scratch + 2, 1, &found));
  assert_true(fabs(found / period - 1) < 1e-12);

  TimeStepper stepper;
  Motion motion;
  MotionEnergies energies = {0};
  assert_int_equal(newmark_begin(&stepper.newmark, &pair.newton, (Scheme){0.25, 0.5, NAN},
                                 (LoadHistory){NULL, sudden_load, sudden_impulse}, &motion, scratch),
                   SOLVE_CONVERGED);
  assert_true(time_step_begin(&stepper, &pair.newton, period / 400, &pair.arena));
  while (stepper.newmark.time < period / 2) {
    assert_int_equal(time_step_solve(&stepper, period / 2), SOLVE_CONVERGED);
    newmark_advance(&stepper.newmark, stepper.reached, &energies);
    system_commit(&pair.system);
    double exact = SUDDEN_LOAD / stiffness * (1 - cos(2 * M_PI * stepper.reached / period));
    assert_true(fabs(pair.system.state[1] - exact) < 1e-4 * SUDDEN_LOAD / stiffness);
  }
  assert_true(fabs((pair.system.stored + energies.kinetic) / energies.work - 1) < 1e-5);
  arena_free(&pair.arena);
}

static void factorise_and_terminate(System *system) {
  (void)system;
  raise(SIGTERM);
}

// A request to stop cannot be taken back, so this test comes last.
static void a_signal_ends_a_step_after_the_iteration_in_hand(void **state) {
  (void)state;
  Pair pair;
  Path path;
  create(&pair, 1);
  begin(&pair, &path);
  SystemMethods methods = *pair.system.methods;
  methods.factorise = factorise_and_terminate;
  pair.system.methods = &methods;
  interrupt_catch();
  const Constraint near_peak = {HOLD_FACTOR, NULL, 0.99 * STRENGTH};
  system_revert(&pair.system);
  assert_int_equal(newton_solve(&pair.newton, &near_peak, SEARCH_DOWNHILL), SOLVE_GAVE_UP);
  const StepRequest request = {.stops = {NAN, NAN, NAN, NAN}};
  assert_int_equal(path_step(&path, &request), SOLVE_GAVE_UP);
  assert_int_equal(path_jump(&path, &request.stops), SOLVE_GAVE_UP);
  assert_true(pair.newton.interrupted);
  assert_int_equal(pair.newton.iterations, 1);
  arena_free(&pair.arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_path_is_followed_through_a_snap_back),
      cmocka_unit_test(a_jump_lands_on_the_far_branch),
      cmocka_unit_test(each_failure_gives_its_reason),
      cmocka_unit_test(a_sudden_load_swings_to_twice_its_static_movement),
      cmocka_unit_test(a_signal_ends_a_step_after_the_iteration_in_hand),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
