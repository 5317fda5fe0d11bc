#include "model/solid/condensed.h"

#include "model/solid/links.h"
#include "solve/options.h"

#include <string.h>

// A side sheet has links all over its face. The flexibility of more coordinates would take over 128 MB.
enum { MOST_SHEET_COORDINATES = 4000 };
// With more changes than this in one tangent, the whole solid is factorised as quickly as they are.
enum { MOST_CHANGES = 1000 };
// A tangent within this share of the folded one is taken as that. Newton's method then gains a factor of 30
// or more in each iteration, and links that have hardly changed cost nothing.
static const double SAME_TANGENT = 0.03;
// Of a link's first stiffness or force: less is round-off.
static const double NOISE = 1e-12;
// A link that keeps its stiffness for this many tangents, about two steps, is worth folding in.
enum { STEADY_TANGENTS = 8 };
// Fewer links than this cannot hold a piece.
enum { LEAST_LINKS = 3 };

static const Measure *monitor_of(const Solid *solid) {
  return &solid->sections[mesh_nearest_line(&solid->mesh, solid->input->monitor)][HOLD_UP];
}

static void spread(const Condensed *c, const double *forces, double *nodal) {
  measure_spread(monitor_of(c->solid), forces[MONITOR_COORDINATE], nodal);
  if (forces[LOAD_COORDINATE] != 0)
    vector_add(solid_size(c->solid), nodal, forces[LOAD_COORDINATE] / c->system.load_magnitude, c->pattern);
  for (const LiveLink *live = c->links; live < c->links + c->link_count; live++)
    for (int mode = 0; mode < BOND_MODES; mode++)
      measure_spread(&live->link->measure[mode], forces[live->coordinate + mode], nodal);
}

static double load_displacement(const Condensed *c, const double *nodal) {
  double magnitude = c->system.load_magnitude;
  return magnitude > 0 ? vector_dot(solid_size(c->solid), c->pattern, nodal) / magnitude : 0;
}

static bool solve_nodal(Condensed *c, SparseSystem *matrix, double *solution) {
  bool solved = sparse_system_solve(matrix, c->forces, solution);
  c->system.faulted |= sparse_system_fault(matrix) != NULL;
  return solved;
}

// `movements` may be `forces`.
static bool solve_whole(Condensed *c, SparseSystem *matrix, const double *forces, double *movements) {
  memset(c->forces, 0, (size_t)solid_size(c->solid) * sizeof *c->forces);
  spread(c, forces, c->forces);
  if (!solve_nodal(c, matrix, c->movement))
    return false;
  movements[MONITOR_COORDINATE] = measure_of(monitor_of(c->solid), c->movement);
  movements[LOAD_COORDINATE] = load_displacement(c, c->movement);
  for (const LiveLink *live = c->links; live < c->links + c->link_count; live++)
    for (int mode = 0; mode < BOND_MODES; mode++)
      movements[live->coordinate + mode] = measure_of(&live->link->measure[mode], c->movement);
  return true;
}

static bool respond_to_unit_force(void *context, int coordinate, double *movements) {
  Condensed *c = context;
  memset(movements, 0, (size_t)c->coordinates * sizeof *movements);
  movements[coordinate] = 1;
  return solve_whole(c, c->solid->matrix, movements, movements);
}

// A piece that has let go would make the tangent singular, and a search may ask for a stiffer one.
static void add_residual_stiffness(Condensed *c, const int *holding) {
  const double OF_A_STIFF_LINK = 1e-3; // or it would outweigh the bending of a loose plate
  double share = c->system.residual_stiffness;
  bool stiffened = share > DEFAULT_SOLVER_OPTIONS.newton.residual_stiffness;
  for (LiveLink *live = c->links; live < c->links + c->link_count; live++) {
    Link *link = live->link;
    for (int mode = 0; mode < BOND_MODES; mode++)
      if (holding[link->reinforcement] < LEAST_LINKS || (stiffened && link->response.energy_share > 0))
        link->response.tangent[mode][mode] += share * OF_A_STIFF_LINK * link->stiffness[mode];
  }
}

static void respond(System *system, TangentKind kind) {
  Condensed *c = (Condensed *)system;
  const double *z = system->state, *p = z + c->coordinates;
  const double *last_z = system->committed, *last_p = last_z + c->coordinates;
  int holding[MAX_REINFORCEMENTS] = {0};
  double gain =
      (p[LOAD_COORDINATE] + last_p[LOAD_COORDINATE]) / 2 * (z[LOAD_COORDINATE] - last_z[LOAD_COORDINATE]);
  system->cohesive_dissipation = 0;
  system->force_scale = fabs(system->factor) * system->load_magnitude;
  system->residual[LOAD_COORDINATE] = p[LOAD_COORDINATE] - system->factor * system->load_magnitude;
  for (LiveLink *live = c->links; live < c->links + c->link_count; live++) {
    Link *link = live->link;
    for (int mode = 0; mode < BOND_MODES; mode++)
      link->separation[mode] = z[live->coordinate + mode] - link->reference[mode];
    link_respond(c->solid, link, kind);
    for (int mode = 0; mode < BOND_MODES; mode++) {
      int at = live->coordinate + mode;
      double assembled = link->stiffness[mode] * link->separation[mode];
      double excess = link->response.traction[mode] - assembled;
      system->residual[at] = p[at] + (fabs(excess) > NOISE * fabs(assembled) ? link->area * excess : 0);
      double on_the_rest =
          p[at] + last_p[at] -
          link->area * (assembled + link->stiffness[mode] * live->committed_separation[mode]);
      gain += on_the_rest / 2 * (z[at] - last_z[at]);
    }
    gain += link->area * (link->response.stored - live->committed.stored);
    system->cohesive_dissipation += link->area * link->response.dissipated;
    holding[link->reinforcement] += link->unbonded ? 0 : link->response.energy_share < 1;
  }
  add_residual_stiffness(c, holding);
  system->stored = system->committed_stored + gain;
  system->tangent_changed |= c->link_count > 0;
  c->expanded = false;
}

static bool differs(const Link *link, int mode, double stiffness, double from) {
  return fabs(stiffness - from) > SAME_TANGENT * fabs(from) + NOISE * link->area * link->stiffness[mode];
}

static bool has_changed(const LiveLink *live) {
  const Link *link = live->link;
  const double(*tangent)[BOND_MODES] = link->response.tangent;
  double coupling = link->area * fmax(fabs(tangent[SHEAR][PEEL]), fabs(tangent[PEEL][SHEAR]));
  return differs(link, SHEAR, link->area * tangent[SHEAR][SHEAR], live->folded[SHEAR]) ||
         differs(link, PEEL, link->area * tangent[PEEL][PEEL], live->folded[PEEL]) ||
         coupling > SAME_TANGENT * sqrt(live->folded[SHEAR] * live->folded[PEEL]) +
                        NOISE * link->area * link->stiffness[SHEAR];
}

// A stiff bond is elastic over so little slip that an iteration can throw it from one softening branch to the
// other, and the next one back again. The chord between the two leads in between.
static void damp_reversal(LiveLink *live) {
  Link *link = live->link;
  double slip = link->separation[SHEAR], stress = link->response.traction[SHEAR];
  if (stress * live->last_stress < 0 && slip != live->committed_separation[SHEAR]) {
    double *tangent = &link->response.tangent[SHEAR][SHEAR];
    *tangent =
        fmax(*tangent, fmin(link->stiffness[SHEAR], (stress - live->last_stress) / (slip - live->last_slip)));
  }
  live->last_slip = slip;
  live->last_stress = stress;
}

static void note_steadiness(LiveLink *live) {
  for (int mode = 0; mode < BOND_MODES; mode++) {
    double tangent = live->link->area * live->link->response.tangent[mode][mode];
    bool stays = tangent >= 0 && !differs(live->link, mode, tangent, live->steady[mode]);
    live->steady_count[mode] = stays ? live->steady_count[mode] + 1 : 0;
    live->steady[mode] = stays ? live->steady[mode] : tangent;
  }
}

// What stiffens goes first, so that nothing is loose on the way.
static void fold_steady_links(Condensed *c) {
  for (LiveLink *live = c->links; live < c->links + c->link_count; live++)
    note_steadiness(live);
  for (int stiffens = 1; stiffens >= 0; stiffens--)
    for (LiveLink *live = c->links; live < c->links + c->link_count; live++)
      for (int mode = 0; mode < BOND_MODES; mode++) {
        double change = live->steady[mode] - live->folded[mode];
        if ((change > 0) == stiffens && (!c->is_whole || link_is_loose(live->link)) &&
            live->steady_count[mode] >= STEADY_TANGENTS && live->steady[mode] >= 0 &&
            differs(live->link, mode, live->steady[mode], live->folded[mode]) &&
            flexibility_fold(c->flexibility, live->coordinate + mode, change))
          live->folded[mode] = live->steady[mode];
      }
}

// Returns how many entries differ from the folded stiffnesses. `exact` keeps slight differences too.
static int list_changes(Condensed *c, bool exact, bool *is_new) {
  int count = 0;
  for (LiveLink *live = c->links; live < c->links + c->link_count; live++) {
    bool own = exact || has_changed(live);
    for (int i = 0; i < BOND_MODES; i++)
      for (int j = 0; j < BOND_MODES; j++) {
        double folded = i == j ? live->folded[i] : 0;
        double used = own ? live->link->area * live->link->response.tangent[i][j] : folded;
        *is_new |= used != live->used[i][j];
        live->used[i][j] = used;
        if (used != folded)
          c->changes[count++] = (StiffnessChange){live->coordinate + i, live->coordinate + j, used - folded};
      }
  }
  return count;
}

static void factorise(System *system) {
  Condensed *c = (Condensed *)system;
  for (LiveLink *live = c->links; live < c->links + c->link_count; live++)
    damp_reversal(live);
  if (c->flexibility)
    fold_steady_links(c);
  bool is_new = !c->factorised || !c->is_whole;
  int count = c->flexibility ? list_changes(c, false, &is_new) : 0;
  c->is_whole = !c->flexibility || count > MOST_CHANGES;
  if (!c->is_whole) {
    c->factorised = flexibility_factorise(c->flexibility, c->changes, count);
    return;
  }
  list_changes(c, true, &is_new);
  if (is_new)
    c->factorised = solid_assemble(c->solid, &c->tangent, true, c->error);
}

static bool solve(System *system, const double *rhs, double *solution) {
  Condensed *c = (Condensed *)system;
  if (!c->is_whole)
    return c->factorised && flexibility_solve(c->flexibility, rhs, solution + c->coordinates, solution);
  if (!c->factorised || !solve_whole(c, c->tangent, rhs, solution))
    return false;
  double *forces = memcpy(solution + c->coordinates, rhs, (size_t)c->coordinates * sizeof *rhs);
  for (const LiveLink *live = c->links; live < c->links + c->link_count; live++)
    for (int i = 0; i < BOND_MODES; i++)
      for (int j = 0; j < BOND_MODES; j++) {
        double assembled = i == j ? live->link->area * live->link->stiffness[i] : 0;
        if (fabs(live->used[i][j] - assembled) > NOISE * assembled)
          forces[live->coordinate + i] -= (live->used[i][j] - assembled) * solution[live->coordinate + j];
      }
  return true;
}

// Each mode's share is that of the area that it has swept between the old secant and the new. A link that was
// sound has no such area, and shares by what it would store.
static void share_out_dissipation(LiveLink *live) {
  Link *link = live->link;
  double swept[BOND_MODES];
  for (int mode = 0; mode < BOND_MODES; mode++) {
    double now = mode == PEEL ? fmax(0, link->separation[mode]) : link->separation[mode];
    swept[mode] = live->committed.energy_share == 0
                      ? link->stiffness[mode] * now * now
                      : fabs(live->committed.traction[mode] * link->separation[mode] -
                             link->response.traction[mode] * live->committed_separation[mode]);
  }
  double total = swept[SHEAR] + swept[PEEL];
  for (int mode = 0; mode < BOND_MODES && total > 0; mode++)
    link->dissipated[mode] += link->response.dissipated * swept[mode] / total;
}

static void commit_link(const Solid *solid, LiveLink *live) {
  Link *link = live->link;
  const BondResult *now = &link->response;
  bool softens = now->onset >= 1 && now->energy_share > live->committed.energy_share && now->energy_share < 1;
  bool opens = solid->layers[link->reinforcement].kind == LAYER_ON_SIDES || link->separation[PEEL] > 0;
  share_out_dissipation(live);
  for (int mode = 0; mode < BOND_MODES; mode++) {
    live->advance[mode] =
        softens && (mode == SHEAR || opens) ? link->separation[mode] - live->committed_separation[mode] : 0;
    live->committed_separation[mode] = link->separation[mode];
  }
  live->last_dissipation = link->area * now->dissipated;
  link->history = now->history;
  link->response.dissipated = 0;
  live->committed = *now;
}

static void commit(System *system) {
  Condensed *c = (Condensed *)system;
  for (LiveLink *live = c->links; live < c->links + c->link_count; live++)
    commit_link(c->solid, live);
}

// The solid has small rotations and no time steps, so nothing asks for its stability or its damping.
static const SystemMethods METHODS = {
    .respond = respond, .factorise = factorise, .solve = solve, .commit = commit};

bool condensed_create(Condensed *condensed, Solid *solid, Error *error) {
  Condensed *c = condensed;
  *c = (Condensed){.solid = solid, .error = error, .coordinates = FIRST_LINK_COORDINATE};
  c->links = ARENA_NEW(solid->arena, LiveLink, solid->link_count);
  for (Link *link = solid->links; c->links && link < solid->links + solid->link_count; link++)
    if (link_can_change(solid, link)) {
      c->links[c->link_count++] = (LiveLink){.link = link, .coordinate = c->coordinates};
      c->coordinates += BOND_MODES;
    }
  System *system = &c->system;
  *system = (System){.methods = &METHODS,
                     .failure = &CONDENSED_STEERING,
                     .size = 2 * c->coordinates,
                     .least_force_scale =
                         1e-11 * solid_rigid_stiffness(solid->input) * solid->input->beam.section.depth,
                     .movement_size = FIRST_LINK_COORDINATE,
                     .length_scale = solid->input->beam.length,
                     .monitor = MONITOR_COORDINATE,
                     .monitor_sign = -1};
  double **own[] = {&system->state,    &system->committed,      &system->pattern,       &system->held,
                    &system->residual, &system->residual_scale, &system->movement_scale};
  double **nodal[] = {&c->held, &c->pattern, &c->forces, &c->movement};
  c->changes = ARENA_NEW(solid->arena, StiffnessChange, BOND_MODES * c->coordinates);
  bool made = c->links && c->changes;
  for (size_t i = 0; made && i < sizeof own / sizeof *own; i++)
    made = (*own[i] = ARENA_NEW(solid->arena, double, system->size)) != NULL;
  for (size_t i = 0; made && i < sizeof nodal / sizeof *nodal; i++)
    made = (*nodal[i] = ARENA_NEW(solid->arena, double, solid_size(solid))) != NULL;
  for (int i = 0; made && i < c->coordinates; i++)
    system->residual_scale[i] = system->movement_scale[i] = 1;
  return made || fail_out_of_memory(error);
}

void condensed_release(Condensed *condensed) {
  flexibility_destroy(condensed->flexibility);
  sparse_system_destroy(condensed->tangent);
  condensed->flexibility = NULL;
  condensed->tangent = NULL;
}

static bool has_live_sheet(const Condensed *c) {
  for (const LiveLink *live = c->links; live < c->links + c->link_count; live++)
    if (c->solid->layers[live->link->reinforcement].kind == LAYER_ON_SIDES)
      return true;
  return false;
}

bool condensed_begin(Condensed *condensed, double magnitude) {
  Condensed *c = condensed;
  System *system = &c->system;
  system->load_magnitude = system->pattern[LOAD_COORDINATE] = magnitude;
  system->factor = system->committed_factor = 0;
  system->state[LOAD_COORDINATE] = load_displacement(c, c->solid->displacement);
  system->state[c->coordinates + LOAD_COORDINATE] = 0;
  memcpy(system->committed, system->state, (size_t)system->size * sizeof *system->state);
  system->pattern_changed = system->tangent_changed = true;
  system->last_step = (StepEnergies){0};
  c->factorised = false;
  for (Link *link = c->solid->links; link < c->solid->links + c->solid->link_count; link++)
    link_respond(c->solid, link, TANGENT_UNLOADING);
  for (LiveLink *live = c->links; live < c->links + c->link_count; live++) {
    live->committed = live->link->response;
    for (int mode = 0; mode < BOND_MODES; mode++) {
      live->folded[mode] =
          c->flexibility ? live->folded[mode] : live->link->area * live->link->stiffness[mode];
      live->committed_separation[mode] = live->link->separation[mode];
    }
  }
  system_respond(system, TANGENT_UNLOADING);
  if (c->coordinates > MOST_SHEET_COORDINATES && has_live_sheet(c))
    return true;
  if (!c->flexibility)
    c->flexibility = flexibility_create(c->coordinates, respond_to_unit_force, c);
  return c->flexibility ? flexibility_renew(c->flexibility, LOAD_COORDINATE) : fail_out_of_memory(c->error);
}

double condensed_drift(const Condensed *condensed) {
  const Condensed *c = condensed;
  const double *z = c->system.state, *u = c->solid->displacement;
  double drift = fmax(fabs(z[MONITOR_COORDINATE] - measure_of(monitor_of(c->solid), u)),
                      fabs(z[LOAD_COORDINATE] - load_displacement(c, u)));
  for (const LiveLink *live = c->links; live < c->links + c->link_count; live++)
    for (int mode = 0; mode < BOND_MODES; mode++)
      drift = fmax(drift, fabs(z[live->coordinate + mode] - measure_of(&live->link->measure[mode], u)));
  return drift;
}

bool condensed_expand(Condensed *condensed) {
  Condensed *c = condensed;
  Solid *solid = c->solid;
  if (c->expanded)
    return true;
  memcpy(c->forces, c->held, (size_t)solid_size(solid) * sizeof *c->forces);
  spread(c, c->system.state + c->coordinates, c->forces);
  if (!solve_nodal(c, solid->matrix, solid->displacement))
    return false;
  for (Link *link = solid->links; link < solid->links + solid->link_count; link++) {
    if (link_can_change(solid, link))
      continue;
    for (int mode = 0; mode < BOND_MODES; mode++)
      link->separation[mode] = measure_of(&link->measure[mode], solid->displacement) - link->reference[mode];
    link_respond(solid, link, TANGENT_LOADING);
  }
  solid_find_stresses(solid);
  c->expanded = true;
  c->expansions++;
  return true;
}
