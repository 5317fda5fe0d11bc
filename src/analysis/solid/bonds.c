// The bonds of a solid: their largest values, and the events of their failure.
#include "analysis/solid/run.h"
#include "model/solid/links.h"
#include "model/solid/resultants.h"

#include <string.h>

static bool can_fail(const Layer *layer) {
  return layer->placed && bond_law(&layer->bond)->can_fail;
}

// Where the links neither give nor fail, the largest stress is that at the corner, which has no limit.
static ReinforcementSample measure_layer(const Solid *solid, int r) {
  const Layer *layer = &solid->layers[r];
  double slips = layer->is_tied ? NAN : 0, peels = layer->bond.has_peel ? slips : NAN;
  ReinforcementSample largest = {0, slips, slips, slips, peels, slips, peels};
  for (int i = 0; i < 3 * layer->block.columns; i++)
    largest.force = fmax(largest.force,
                         fabs(solid_piece_forces(solid, r, layer->block.first_column + i / 3, i % 3).axial));
  const Link *last = layer->links + layer->link_count - 1;
  for (const Link *link = layer->links; layer->placed && !layer->is_tied && link <= last; link++) {
    double slip = fabs(link_shear(layer, link->separation));
    largest.slip = fmax(largest.slip, slip);
    largest.shear = fmax(largest.shear, fabs(link_shear(layer, link->response.traction)));
    if (link->x == layer->links->x || link->x == last->x)
      largest.end_slip = fmax(largest.end_slip, slip);
    if (link->response.energy_share >= 1)
      largest.debonded_length += link->area / solid->input->reinforcements[r].perimeter;
    if (layer->bond.has_peel) {
      largest.peel = fmax(largest.peel, link->response.traction[PEEL]);
      largest.opening = fmax(largest.opening, link->separation[PEEL]);
    }
  }
  return largest;
}

void solid_measure_bonds(const SolidRun *run, ReinforcementSample *samples) {
  for (int r = 0; r < run->input->reinforcement_count; r++)
    samples[r] = measure_layer(&run->solid, r);
}

double solid_largest_slip(const Solid *solid) {
  double largest = 0;
  for (const Link *link = solid->links; link < solid->links + solid->link_count; link++)
    if (solid->layers[link->reinforcement].placed)
      largest = fmax(largest, fabs(link_shear(&solid->layers[link->reinforcement], link->separation)));
  return largest;
}

bool solid_can_debond(const Solid *solid) {
  for (const Link *link = solid->links; link < solid->links + solid->link_count; link++)
    if (can_fail(&solid->layers[link->reinforcement]) && !link_is_loose(link))
      return true;
  return false;
}

bool solid_bonds_are_spent(const Solid *solid) {
  for (const Layer *layer = solid->layers; layer < solid->layers + solid->input->reinforcement_count;
       layer++) {
    double lost = 0, left = 0;
    for (const Link *link = layer->links; can_fail(layer) && link < layer->links + layer->link_count; link++)
      *(link->response.energy_share >= 1 ? &lost : &left) += link->unbonded ? 0 : link->area;
    if (left > lost)
      return false;
  }
  return true;
}

static void add_event(SolidRun *run, EventKind kind, int r, double x, const SolidStanding *when) {
  const Event event = {.kind = kind,
                       .stage = run->stage_index,
                       .sample = run->history.rows - run->history.reported,
                       .reinforcement = r,
                       .x = x,
                       .height = run->input->reinforcements[r].height,
                       .load_factor = when->load_factor,
                       .load = when->load,
                       .deflection = when->deflection};
  if (!outcome_add_event(run->outcome, &event, run->error))
    solid_stop(run, STOP_NO_CONVERGENCE);
  else if (run->observer.event && !run->observer.event(run->observer.context, &event))
    solid_stop(run, STOP_INTERRUPTED);
}

// A stage of moments alone has no load to name; its events give the load factor.
static double load_of(const SolidRun *run, const SolidStanding *when) {
  return solid_unit_load(run) != 0 || run->imposing ? when->load : NAN;
}

// The link nearest its strength, or farthest past it. Beside a region of glue the corner passes any strength
// at once, so links count from one glue line's thickness inward.
static const Link *most_stretched(const SolidRun *run, int r) {
  const Layer *layer = &run->solid.layers[r];
  double margin = layer->has_glue ? run->input->reinforcements[r].glue_line * (1 - 1e-6) : 0;
  const Link *worst = layer->links + layer->link_count / 2;
  for (const Link *link = layer->links; link < layer->links + layer->link_count; link++)
    if (link->response.onset > worst->response.onset * (1 + 1e-6) &&
        fmin(link->x - layer->tips[0], layer->tips[1] - link->x) >= margin - 1e-9)
      worst = link;
  return worst;
}

static void watch_bond(SolidRun *run, int r) {
  BondWatch *watch = &run->bonds[r];
  const SolidStanding *a = &run->history.before, *b = &run->history.now;
  const Link *worst = most_stretched(run, r);
  if (watch->onset_ratio < 1 && worst->response.onset >= 1 - LIMIT_TOLERANCE) {
    double f = fmin(1, (1 - watch->onset_ratio) / (worst->response.onset - watch->onset_ratio));
    const SolidStanding when = {a->load_factor + f * (b->load_factor - a->load_factor),
                                a->load + f * (b->load - a->load),
                                a->deflection + f * (b->deflection - a->deflection)};
    run->summary->reinforcements[r].onset_load = load_of(run, &when);
    add_event(run, EVENT_DEBONDING_ONSET, r, worst->x, &when);
    watch->onset_ratio = 1;
  } else if (watch->onset_ratio < 1) {
    watch->onset_ratio = worst->response.onset;
  }
  double debonded = run->history.reinforcements[r].debonded_length;
  if (debonded > 0 && watch->debonded_length == 0) {
    watch->first_loose_x = worst->x;
    add_event(run, EVENT_DEBONDING, r, worst->x, b);
  }
  watch->spread |= debonded > watch->debonded_length;
  watch->debonded_length = debonded;
}

double solid_next_onset(const SolidRun *run) {
  double most = 0;
  for (int r = 0; r < run->input->reinforcement_count; r++)
    if (can_fail(&run->solid.layers[r]) && run->bonds[r].onset_ratio < 1)
      most = fmax(most, most_stretched(run, r)->response.onset);
  return most;
}

void solid_watch_bonds(SolidRun *run) {
  for (int r = 0; r < run->input->reinforcement_count; r++)
    if (can_fail(&run->solid.layers[r]))
      watch_bond(run, r);
}

static void set_failure(SolidRun *run, EventKind kind, int r, double x, double load) {
  if (run->summary->failure_mode)
    return;
  run->summary->failure_mode = event_name(kind);
  run->summary->failure_reinforcement = r;
  run->summary->failure_x = x;
  run->summary->failure_load = load;
}

void solid_note_instability(SolidRun *run, const SolidStanding *peak) {
  double softening[MAX_REINFORCEMENTS] = {0};
  const Condensed *condensed = &run->condensed;
  for (const LiveLink *live = condensed->links; live < condensed->links + condensed->link_count; live++)
    softening[live->link->reinforcement] += live->last_dissipation;
  int r = 0;
  for (int other = 1; other < run->input->reinforcement_count; other++)
    r = softening[other] > softening[r] * (1 + 1e-6) ? other : r;
  if (run->bonds[r].unstable)
    return;
  run->bonds[r].unstable = true;
  const Layer *layer = &run->solid.layers[r];
  double x = run->bonds[r].debonded_length > 0 ? run->bonds[r].first_loose_x : most_stretched(run, r)->x;
  double end = layer->tips[x - layer->tips[0] > layer->tips[1] - x];
  // A piece in the timber slides out where one on a face comes away.
  if (!run->input->reinforcements[r].external &&
      fabs(x - end) < run->input->reinforcements[r].averaging_length) {
    add_event(run, EVENT_PULL_OUT, r, end, peak);
    set_failure(run, EVENT_PULL_OUT, r, end, peak->load);
  }
  run->summary->reinforcements[r].instability_load = load_of(run, peak);
  add_event(run, EVENT_DEBONDING_INSTABILITY, r, x, peak);
  set_failure(run, EVENT_DEBONDING, r, x, peak->load);
}

void solid_name_failure(SolidRun *run) {
  const Outcome *outcome = run->outcome;
  for (const Event *event = outcome->events; event < outcome->events + outcome->event_count; event++)
    if (event->stage == run->stage_index && event->kind == EVENT_DEBONDING)
      set_failure(run, EVENT_DEBONDING, event->reinforcement, event->x, event->load);
  for (int r = 0; r < run->input->reinforcement_count; r++) {
    if (run->bonds[r].spread)
      set_failure(run, EVENT_DEBONDING, r, run->bonds[r].first_loose_x, NAN);
    run->bonds[r].spread = false;
  }
}
