#include "analysis/events.h"

#include "analysis/reinforcement.h"
#include "analysis/run.h"
#include "analysis/sensitivity.h"
#include "model/joints.h"
#include "model/limit_check.h"

#include <string.h>

// Debonding that has cost no load is the failure mode only once this share of a bond is gone.
static const double SERIOUS_DEBONDING = 0.1;

const char *event_name(EventKind kind) {
  static const char *const NAMES[EVENT_KIND_COUNT] = {
      [EVENT_YIELD] = "yield",
      [EVENT_CRUSHING] = "crushing",
      [EVENT_TIMBER_RUPTURE] = "timber_rupture",
      [EVENT_BUMPER_RUPTURE] = "bumper_rupture",
      [EVENT_TIMBER_SHEAR] = "timber_shear",
      [EVENT_STEEL_RUPTURE] = "steel_rupture",
      [EVENT_FRP_RUPTURE] = "frp_rupture",
      [EVENT_CRUSHING_HINGE] = "crushing_hinge",
      [EVENT_DEBONDING_ONSET] = "debonding_onset",
      [EVENT_DEBONDING] = "debonding",
      [EVENT_DEBONDING_INSTABILITY] = "debonding_instability",
      [EVENT_PULL_OUT] = "pull_out",
      [EVENT_SUPPORT_YIELD] = "support_yield",
      [EVENT_ANCHORAGE_YIELD] = "anchorage_yield",
  };
  return NAMES[kind];
}

// In a shot a connection can yield, or the timber shear, before the span has bent. The load is then what the
// supports have taken on.
static Standing on_supports(const Run *run) {
  Standing now = run->history.now;
  if (run->stage->kind != STAGE_DYNAMIC)
    return now;
  now.load = -run->model.held_totals.transverse;
  for (int s = 0; s < run->input->support_count; s++)
    now.load += run->history.reactions[s];
  return now;
}

static void watch_bonds_before_break(Run *run);

static void note_break(void *context, EventKind kind, int reinforcement, double x, double y) {
  Run *run = context;
  watch_bonds_before_break(run);
  audit_rupture(run, kind, reinforcement, x);
  sensitivity_of_break(run, kind, reinforcement, x);
  // Within a run of breaks no state is observed, and the last may be past the strength.
  const Limit *limit = &run->model.check.next;
  if (reinforcement >= 0 && limit->section) {
    double *largest = &run->summary->reinforcements[reinforcement].largest.force;
    *largest =
        fmax(*largest, section_piece(limit->section, reinforcement)->part.response.force / limit->ratio);
  }
  const Standing when = kind == EVENT_TIMBER_SHEAR ? on_supports(run) : run->history.now;
  events_add(run, kind, reinforcement, x, y, &when);
}

bool events_create(Run *run) {
  run->model.listener = (DamageListener){run, note_break};
  run->events.reinforcements =
      ARENA_NEW(run->model.arena, ReinforcementEvents, run->input->reinforcement_count);
  return run->events.reinforcements || fail_out_of_memory(run->error);
}

static void set_failure(Run *run, const char *mode, int reinforcement, double x) {
  if (run->summary->failure_mode)
    return;
  run->summary->failure_mode = mode;
  run->summary->failure_reinforcement = reinforcement;
  run->summary->failure_x = x;
}

// The failure mode that an event amounts to; NULL for none.
static const char *failure_of(EventKind kind) {
  switch (kind) {
  case EVENT_TIMBER_RUPTURE:
  case EVENT_BUMPER_RUPTURE:
  case EVENT_TIMBER_SHEAR:
  case EVENT_STEEL_RUPTURE:
  case EVENT_FRP_RUPTURE:
  case EVENT_PULL_OUT:
    return event_name(kind);
  case EVENT_CRUSHING_HINGE:
    return "timber_crushing";
  case EVENT_DEBONDING_INSTABILITY:
    return "debonding";
  default:
    return NULL;
  }
}

void events_add(Run *run, EventKind kind, int reinforcement, double x, double y, const Standing *when) {
  const Event event = {.kind = kind,
                       .stage = run->stage_index,
                       .sample = run->history.rows - run->history.reported,
                       .reinforcement = reinforcement,
                       .x = x,
                       .height = y + run->model.cross.axis,
                       .time = when->time,
                       .load_factor = when->load_factor,
                       .load = when->load,
                       .deflection = when->deflection};
  if (!outcome_add_event(run->outcome, &event, run->error)) {
    run_stop(run, STOP_NO_CONVERGENCE);
    return;
  }
  if (failure_of(kind))
    set_failure(run, failure_of(kind), reinforcement, x);
  if (run->observer.event && !run->observer.event(run->observer.context, &event))
    run_stop(run, STOP_INTERRUPTED);
}

// Where, within the last step, a ratio passed 1.
static Standing crossing(const Run *run, double ratio_before, double ratio_now) {
  const Standing *a = &run->history.before, *b = &run->history.now;
  double f = (1 - ratio_before) / (ratio_now - ratio_before);
  return (Standing){a->time + f * (b->time - a->time), a->load_factor + f * (b->load_factor - a->load_factor),
                    a->load + f * (b->load - a->load), a->deflection + f * (b->deflection - a->deflection)};
}

// `last_ratio` is that of the step before, and stays at 1 or more once the event has been reported.
static void note_yield(Run *run, Limit limit, double *last_ratio) {
  if (limit.ratio >= 1) {
    Standing when = crossing(run, *last_ratio, limit.ratio);
    events_add(run, limit.kind, limit.reinforcement, limit.section->x, limit.y, &when);
  }
  *last_ratio = limit.ratio;
}

static bool is_pulled(const Run *run, int r) {
  return joint_is_pulled_at(run->input, r, false) || joint_is_pulled_at(run->input, r, true);
}

// A pulled piece's stress follows the load, whereas its strain runs away within the step in which it yields.
static Limit piece_yield_limit(Run *run, int r) {
  Limit limit = limit_check_yield(&run->model, r);
  double before = run->history.before.load_factor, ratio_before = run->events.reinforcements[r].yield_ratio;
  if (limit.ratio > 1 && before != 0 && is_pulled(run, r))
    limit.ratio = fmax(1, fmin(limit.ratio, ratio_before * run->history.now.load_factor / before));
  return limit;
}

// Where a mark was first passed.
typedef struct {
  Passage passage;
  double x;
} FirstPassage;

// Of two equal ends the left one is named.
static void keep_first(FirstPassage *first, const Passage *passage, double x) {
  const Passage *kept = &first->passage;
  if (passage->trial > 0 && (kept->trial == 0 || passage->trial < kept->trial ||
                             (passage->trial == kept->trial && passage->onset > kept->onset * (1 + 1e-6))))
    *first = (FirstPassage){*passage, x};
}

typedef struct {
  double onset, onset_x; // of the spring nearest its strength, or farthest past it
  double advance;        // of the one that softened most in the last step, over its failure separation
  FirstPassage strength, failure;
  const Spring *ends[2];
} BondState;

static BondState bond_state(const Model *model, int reinforcement) {
  BondState state = {0};
  for (int e = 0; e < model->element_count; e++) {
    const Interface *interface = element_interface(&model->elements[e], reinforcement);
    if (!interface)
      continue;
    for (const Spring *spring = interface->springs; spring < interface->springs + interface->spring_count;
         spring++) {
      double x = model->elements[e].beam.sections[spring->point].x;
      double advance = fabs(spring->advance[SHEAR]) / interface->failure_separation[SHEAR] +
                       fabs(spring->advance[PEEL]) / interface->failure_separation[PEEL];
      if (spring->response.onset > state.onset * (1 + 1e-6)) {
        state.onset = spring->response.onset;
        state.onset_x = x;
      }
      state.advance = fmax(state.advance, advance);
      keep_first(&state.strength, &spring->strength, x);
      keep_first(&state.failure, &spring->failure, x);
    }
    state.ends[0] = state.ends[0] ? state.ends[0] : interface_spring_at(interface, 0);
    state.ends[1] = interface_spring_at(interface, model->rule.count - 1);
  }
  return state;
}

// A stage of moments alone has no load to name; its events give the load factor.
static double load_of(const Run *run, const Standing *when) {
  return model_unit_load(&run->model) != 0 ? when->load : NAN;
}

static bool can_debond(const Model *model, int reinforcement) {
  return model->first_freedom[reinforcement] >= 0 && bond_law(&model->bonds[reinforcement])->can_fail;
}

static void add_bond_event(Run *run, EventKind kind, int r, double x, const Standing *when) {
  events_add(run, kind, r, x, run->input->reinforcements[r].height - run->model.cross.axis, when);
}

// A bar or plate in the timber slides out where a plate on a face comes away. A pulled end loses its bond
// early, and by yielding too; that is no failure while the load holds and the other end does.
static void watch_pull_out(Run *run, int r, const BondState *bond, bool unstable, const Standing *when) {
  const Reinforcement *reinforcement = &run->input->reinforcements[r];
  if (!bond->ends[0] || !bond->ends[1])
    return;
  int end = bond->ends[1]->response.onset > bond->ends[0]->response.onset * (1 + 1e-6);
  if (!unstable && joint_is_pulled_at(run->input, r, end))
    end = !end;
  const BondResult *spring = &bond->ends[end]->response;
  if (reinforcement->external || run->events.reinforcements[r].pulled_out ||
      !(unstable ? spring->onset >= 1 : spring->energy_share >= 1))
    return;
  run->events.reinforcements[r].pulled_out = true;
  add_bond_event(run, EVENT_PULL_OUT, r, end ? reinforcement->to : reinforcement->from, when);
}

static void watch_bond(Run *run, int r) {
  ReinforcementEvents *pending = &run->events.reinforcements[r];
  const Reinforcement *reinforcement = &run->input->reinforcements[r];
  double debonded = run->history.reinforcements[r].debonded_length;
  BondState bond = bond_state(&run->model, r);
  if (pending->onset_ratio < 1 && bond.strength.passage.trial > 0) {
    Standing when = crossing(run, pending->onset_ratio, fmax(1, bond.onset));
    run->summary->reinforcements[r].onset_load = load_of(run, &when);
    add_bond_event(run, EVENT_DEBONDING_ONSET, r, bond.strength.x, &when);
  }
  pending->onset_ratio = bond.strength.passage.trial > 0 ? 1 : bond.onset;
  if (debonded > 0 && !pending->debonded)
    add_bond_event(run, EVENT_DEBONDING, r, bond.failure.x, &run->history.now);
  pending->debonded |= debonded > 0;
  watch_pull_out(run, r, &bond, false, &run->history.now);
  double serious = SERIOUS_DEBONDING * (reinforcement->to - reinforcement->from);
  if (debonded > pending->debonded_length && debonded > serious && !is_pulled(run, r)) {
    // More of a loss that was serious already must not hide what else fails in this stage.
    if (pending->debonded_length <= serious)
      set_failure(run, "debonding", r, bond.failure.x);
    pending->spread_stage = run->stage;
    pending->spread_x = bond.failure.x;
  }
  pending->debonded_length = debonded;
}

// A snap can take a plate off and overload the timber in one step, whose state is never observed. The bond
// went first.
static void watch_bonds_before_break(Run *run) {
  if (run->stage->kind == STAGE_DYNAMIC || run->summary->failure_mode || !(run->balance.energies.bond > 0))
    return;
  reinforcement_measure(&run->model, run->history.reinforcements);
  for (int r = 0; r < run->input->reinforcement_count; r++)
    if (can_debond(&run->model, r))
      watch_bond(run, r);
}

static void watch_springs(Run *run) {
  Model *model = &run->model;
  for (int i = 0; i < model->spring_count; i++) {
    NodeSpring *spring = &model->springs[i];
    if (spring->has_yielded || (spring->plastic == spring->earlier_plastic &&
                                fabs(spring->response.force) < (1 - LIMIT_TOLERANCE) * spring->capacity))
      continue;
    spring->has_yielded = true;
    double x = model->node_x[spring->index / model->block];
    const Standing when = on_supports(run);
    if (spring->support >= 0)
      events_add(run, EVENT_SUPPORT_YIELD, -1, x, 0, &when);
    else
      add_bond_event(run, EVENT_ANCHORAGE_YIELD, spring->reinforcement, x, &run->history.now);
  }
}

void events_begin_shot(Run *run) {
  Model *model = &run->model;
  for (NodeSpring *spring = model->springs; spring < model->springs + model->spring_count; spring++)
    if (spring->support >= 0) {
      spring->has_yielded = false;
      spring->earlier_plastic = spring->plastic;
    }
}

void events_watch(Run *run) {
  if (run->events.crushing_ratio < 1)
    note_yield(run, limit_check_body_yield(&run->model, EVENT_CRUSHING), &run->events.crushing_ratio);
  if (run->events.yield_ratio < 1)
    note_yield(run, limit_check_body_yield(&run->model, EVENT_YIELD), &run->events.yield_ratio);
  for (int r = 0; r < run->input->reinforcement_count; r++) {
    if (run->events.reinforcements[r].yield_ratio < 1)
      note_yield(run, piece_yield_limit(run, r), &run->events.reinforcements[r].yield_ratio);
    if (can_debond(&run->model, r))
      watch_bond(run, r);
  }
  watch_springs(run);
}

void events_bond_instability(Run *run, const Standing *peak) {
  BondState worst = {0};
  int culprit = -1;
  for (int r = 0; r < run->input->reinforcement_count; r++) {
    BondState bond = can_debond(&run->model, r) ? bond_state(&run->model, r) : (BondState){0};
    if (bond.onset >= 1 && (culprit < 0 || bond.advance > worst.advance ||
                            (bond.advance == worst.advance && bond.onset > worst.onset))) {
      worst = bond;
      culprit = r;
    }
  }
  if (culprit < 0)
    return;
  watch_pull_out(run, culprit, &worst, true, peak);
  if (run->events.reinforcements[culprit].unstable)
    return;
  run->events.reinforcements[culprit].unstable = true;
  run->summary->reinforcements[culprit].instability_load = load_of(run, peak);
  add_bond_event(run, EVENT_DEBONDING_INSTABILITY, culprit,
                 worst.failure.passage.trial > 0 ? worst.failure.x : worst.onset_x, peak);
}

// Where the beam is most bent, or a support has given way.
static double weakest_place(const Model *model) {
  double x = NAN, most = 0;
  for (int i = 0; i < model->spring_count; i++)
    if (model->springs[i].response.tangent < model->springs[i].stiffness)
      return model->node_x[model->springs[i].index / model->block];
  for (int e = 0; e < model->element_count; e++)
    for (int s = 0; s < model->elements[e].beam.section_count; s++) {
      const Section *section = &model->elements[e].beam.sections[s];
      if (fabs(section->deformation[BENDING]) > most * (1 + 1e-6)) {
        most = fabs(section->deformation[BENDING]);
        x = section->x;
      }
    }
  return x;
}

void events_name_failure(Run *run, const char *fallback) {
  const Outcome *outcome = run->outcome;
  // A pulled piece that draws out at its yield force loses bond as it stretches, but that is not the cause.
  bool mechanism = fallback && strcmp(fallback, "plastic_collapse") == 0;
  for (const Event *event = outcome->events; mechanism && event < outcome->events + outcome->event_count;
       event++)
    if (event->kind == EVENT_YIELD && event->reinforcement >= 0 && is_pulled(run, event->reinforcement))
      set_failure(run, fallback, event->reinforcement, event->x);
  for (int i = 0; i < outcome->event_count; i++)
    if (outcome->events[i].stage == run->stage_index && outcome->events[i].kind == EVENT_DEBONDING)
      set_failure(run, "debonding", outcome->events[i].reinforcement, outcome->events[i].x);
  for (int r = 0; r < run->input->reinforcement_count; r++)
    if (run->events.reinforcements[r].spread_stage == run->stage)
      set_failure(run, "debonding", r, run->events.reinforcements[r].spread_x);
  for (int i = 0; run->stage->kind == STAGE_DYNAMIC && i < outcome->event_count; i++)
    if (outcome->events[i].stage == run->stage_index && outcome->events[i].kind == EVENT_SUPPORT_YIELD)
      set_failure(run, event_name(EVENT_SUPPORT_YIELD), -1, outcome->events[i].x);
  // A beam that broke in an earlier stage and gives way now does so for the same reason.
  for (int s = 0; fallback && s < run->stage_index; s++)
    if (outcome->stages[s].failure_mode &&
        strcmp(outcome->stages[s].failure_mode, event_name(EVENT_SUPPORT_YIELD)) != 0)
      set_failure(run, outcome->stages[s].failure_mode, outcome->stages[s].failure_reinforcement,
                  outcome->stages[s].failure_x);
  if (fallback)
    set_failure(run, fallback, -1, weakest_place(&run->model));
}
