// The bending test of a beam with slip, partial-length reinforcement or shear failure, by the solver.
#include "analysis/analysis.h"
#include "commands/characterise/specimen.h"

#include <math.h>

static const double AT_PEAK = 0.005;    // how near, relatively, a load is to count as the peak
static const double GONE = 1e-6;        // what is left of a bumper's stiffness and strength
static const double SLIGHT_LOAD = 1e-3; // of the peak: enough to measure a stiffness

typedef struct {
  const Specimen *specimen;
  bool without_bumper;
  double largest_load; // so far
  bool rising;
  Energies at_peak, after_peak;
  TestResult *result; // NULL where only the outcome is wanted
  WarningList *warnings;
  bool gave_up;
} Trial;

// A point takes the mean stiffness of the length it stands for, and fails at the least strains in it.
static void adjust(void *context, int lamination, int reinforcement, double from, double to,
                   Material *material) {
  const Trial *trial = context;
  const Specimen *specimen = trial->specimen;
  const int member =
      lamination >= 0 ? lamination : specimen->layup->input->beam.section.lamination_count + reinforcement;
  const Board *board = &specimen->boards[specimen->first_board[member]];
  *material = board->material;
  if (!specimen->layup->members[member].timber)
    return;
  double E = 0, rupture = INFINITY, crushing = INFINITY;
  for (; board < &specimen->boards[specimen->first_board[member + 1]]; board++) {
    const double length = fmin(to, board->to) - fmax(from, board->from);
    if (length <= 0)
      continue;
    E += board->material.E * length / (to - from);
    crushing = fmin(crushing, board->law.elastic_compression);
    for (int i = board->first_segment; i < board->first_segment + board->segment_count; i++)
      if (segment_within(&specimen->segments[i], from, to))
        rupture = fmin(rupture, specimen->segments[i].rupture_strain);
  }
  material->E = trial->without_bumper && specimen->layup->members[member].bumper ? GONE * E : E;
  material->tensile_strength = material->E * rupture;
  material->compressive_strength = material->E * crushing;
}

static int lamination_at(const Layup *layup, double height) {
  int found = 0;
  for (int i = 0; i < layup->input->beam.section.lamination_count; i++)
    if (layup->members[i].bottom <= height + 1e-6)
      found = i;
  return found;
}

static bool note_sample(void *context, const Sample *sample, double stage_progress) {
  (void)stage_progress;
  Trial *trial = context;
  if (trial->rising)
    trial->after_peak = sample->energies;
  trial->rising = sample->load_factor >= trial->largest_load;
  if (trial->rising) {
    trial->largest_load = sample->load_factor;
    trial->at_peak = trial->after_peak = sample->energies;
  }
  return true;
}

static bool note_event(void *context, const Event *event) {
  Trial *trial = context;
  const Layup *layup = trial->specimen->layup;
  if (event->kind != EVENT_TIMBER_RUPTURE && event->kind != EVENT_BUMPER_RUPTURE)
    return true;
  const double load = fmax(trial->largest_load, event->load_factor);
  trial->result->first_rupture = fmin(trial->result->first_rupture, load);
  if (layup->members[lamination_at(layup, event->height)].bumper)
    trial->result->bumper_rupture = fmin(trial->result->bumper_rupture, load);
  return true;
}

static void note_warning(void *context, const char *message) {
  warning_list_add_kind(((Trial *)context)->warnings, message);
}

// To the drop in load or, if it is given, to a load factor.
static bool analyse(Trial *trial, double load_factor, Outcome *outcome, Error *error) {
  const Layup *layup = trial->specimen->layup;
  Case input = *layup->input;
  Stage stage = input.stages[0];
  stage.control = CONTROL_ARC_LENGTH;
  stage.steps = 0;
  stage.until.deflection = stage.until.slip = NAN;
  stage.until.load_factor = load_factor;
  stage.until.load_drop = layup->load_drop;
  input.stages = &stage;
  const Observer observer = {.context = trial,
                             .sample = note_sample,
                             .event = trial->result ? note_event : NULL,
                             .warning = note_warning};
  if (analysis_run(&input, &(Variation){trial, adjust}, &observer, outcome, error))
    return true;
  trial->gave_up = error->kind == ERROR_SOLVER && outcome->stages;
  if (trial->gave_up)
    note_warning(trial, error->message);
  return trial->gave_up;
}

// The solver knows a zone's weakest strength but not what set it: the most worked segment near the break.
static FailureMode rupture_mode(const Specimen *specimen, const Event *event) {
  const Layup *layup = specimen->layup;
  const int member = lamination_at(layup, event->height);
  if (!layup->members[member].timber)
    return MODE_REINFORCEMENT_RUPTURE;
  const double from = event->x - layup->input->beam.hinge_length / 2,
               to = from + layup->input->beam.hinge_length;
  const Board *last = &specimen->boards[specimen->first_board[member + 1] - 1];
  FailureMode mode = MODE_TIMBER_RUPTURE;
  double most = 0;
  for (int i = specimen->boards[specimen->first_board[member]].first_segment;
       i < last->first_segment + last->segment_count; i++) {
    const Segment *segment = &specimen->segments[i];
    const double demand = layup_largest_moment(layup, fmax(from, segment->from), fmin(to, segment->to)) /
                          segment->rupture_strain;
    if (segment_within(segment, from, to) && demand > most) {
      most = demand;
      mode = segment_is_joint(segment) ? MODE_FINGER_JOINT : MODE_TIMBER_RUPTURE;
    }
  }
  return mode;
}

// MODE_COUNT for an event that cannot end the rise of the load.
static FailureMode mode_of_event(const Specimen *specimen, const Event *event) {
  switch (event->kind) {
  case EVENT_TIMBER_RUPTURE:
  case EVENT_BUMPER_RUPTURE:
    return rupture_mode(specimen, event);
  case EVENT_TIMBER_SHEAR:
    return MODE_TIMBER_SHEAR;
  case EVENT_STEEL_RUPTURE:
  case EVENT_FRP_RUPTURE:
    return MODE_REINFORCEMENT_RUPTURE;
  case EVENT_CRUSHING_HINGE:
    return MODE_CRUSHING;
  case EVENT_DEBONDING_INSTABILITY:
  case EVENT_PULL_OUT:
    return MODE_DEBONDING;
  default:
    return MODE_COUNT;
  }
}

// A zone reports only its first rupture, and a smooth peak is no event. What took most energy in the step
// after the peak then names the mode.
static void find_mode(const Trial *trial, const Outcome *outcome, TestResult *result) {
  double nearest = INFINITY;
  for (const Event *event = outcome->events; event < outcome->events + outcome->event_count; event++) {
    const FailureMode mode = mode_of_event(trial->specimen, event);
    if (mode != MODE_COUNT && fabs(event->load_factor - result->peak) < nearest) {
      nearest = fabs(event->load_factor - result->peak);
      result->mode = mode;
      result->failure_x = event->x;
    }
  }
  if (nearest <= AT_PEAK * result->peak)
    return;
  const double released = trial->after_peak.released - trial->at_peak.released;
  const double bond = trial->after_peak.bond - trial->at_peak.bond;
  const double plastic = trial->after_peak.plastic - trial->at_peak.plastic;
  if (released <= fmax(bond, plastic))
    result->mode = bond > plastic ? MODE_DEBONDING : MODE_CRUSHING;
  else if (result->mode != MODE_FINGER_JOINT)
    result->mode = MODE_TIMBER_RUPTURE;
}

// The least load factor at which an index at a reinforcement's end reaches 1, from those that passed it.
static double end_failure_load(const Layup *layup, const StageSummary *stage, double *x) {
  double least = INFINITY;
  for (int r = 0; r < layup->input->reinforcement_count; r++)
    for (const Termination *end = stage->reinforcements[r].ends; end < stage->reinforcements[r].ends + 2;
         end++) {
      const double index =
          fmax(fmax(end->tsai_wu, end->maximum_stress), fmax(end->puck_fibre, end->puck_interfibre));
      if (index > 1 && end->x > layup->span.left && end->x < layup->span.right &&
          end->load / index / layup->load < least) {
        least = end->load / index / layup->load;
        *x = end->x;
      }
    }
  return least;
}

// Stresses past the peak say nothing of strength, so the ends are judged by a run that stops short of it.
static bool limit_by_ends(const Specimen *specimen, TestResult *result, WarningList *warnings, Error *error) {
  Outcome outcome = {0};
  Trial trial = {.specimen = specimen, .warnings = warnings};
  const bool ok = analyse(&trial, (1 - AT_PEAK) * result->peak, &outcome, error);
  double x = NAN;
  const double load = ok ? end_failure_load(specimen->layup, &outcome.stages[0], &x) : INFINITY;
  if (load < result->peak) {
    result->peak = load;
    result->mode = MODE_REINFORCEMENT_END;
    result->failure_x = x;
  } else if (trial.gave_up) { // an end may fail between the load that it reached and the peak
    result->peak = fmin(result->peak, fmax(outcome.stages[0].peak_load_factor, 0));
    result->mode = MODE_UNFINISHED;
  }
  outcome_free(&outcome);
  return ok;
}

static double bending_flexibility(const Layup *layup, const StageSummary *stage) {
  return layup->load / stage->stiffness - layup->shear_flexibility;
}

static bool measure_without_bumper(const Specimen *specimen, TestResult *result, WarningList *warnings,
                                   Error *error) {
  Outcome outcome = {0};
  const bool ok = analyse(&(Trial){.specimen = specimen, .without_bumper = true, .warnings = warnings},
                          SLIGHT_LOAD * result->peak, &outcome, error);
  if (ok)
    result->flexibility_after_bumper = bending_flexibility(specimen->layup, &outcome.stages[0]);
  outcome_free(&outcome);
  return ok;
}

bool test_by_beam_model(const Specimen *specimen, TestResult *result, WarningList *warnings, Error *error) {
  const Layup *layup = specimen->layup;
  *result = (TestResult){.mode = MODE_CRUSHING,
                         .failure_x = NAN,
                         .first_rupture = INFINITY,
                         .bumper_rupture = INFINITY,
                         .flexibility_after_bumper = NAN};
  Outcome outcome = {0};
  Trial trial = {.specimen = specimen, .result = result, .warnings = warnings};
  const bool ok = analyse(&trial, NAN, &outcome, error);
  double end_load = INFINITY, x = NAN;
  if (ok) {
    const StageSummary *stage = &outcome.stages[0];
    result->peak = fmax(stage->peak_load_factor, 0);
    result->flexibility = bending_flexibility(layup, stage);
    find_mode(&trial, &outcome, result);
    if (trial.gave_up)
      result->mode = MODE_UNFINISHED;
    end_load = end_failure_load(layup, stage, &x);
  }
  outcome_free(&outcome);
  if (!ok || result->peak == 0)
    return ok;
  return (isinf(end_load) || limit_by_ends(specimen, result, warnings, error)) &&
         (!layup->has_bumper || measure_without_bumper(specimen, result, warnings, error));
}
