// What the path follower needs to know of a solid's bonds.
#include "model/solid/build.h"
#include "model/solid/condensed.h"
#include "model/solid/links.h"

#include <string.h>

static const Layer *layer_of(const Condensed *c, const LiveLink *live) {
  return &c->solid->layers[live->link->reinforcement];
}

static bool can_soften(const Condensed *c, const LiveLink *live) {
  return layer_of(c, live)->placed && !live->link->unbonded && live->committed.energy_share < 1;
}

// A side sheet has its shear law in both directions.
static int law_mode(const Layer *layer, int mode) {
  return layer->kind == LAYER_ON_SIDES ? SHEAR : mode;
}

static double failure_separation(const Layer *layer, int mode) {
  return layer->bond.law->failure_separation(&layer->bond, law_mode(layer, mode));
}

static LimitRatios check_limits(System *system) {
  Condensed *c = (Condensed *)system;
  return (LimitRatios){.next = c->limit_ratio ? c->limit_ratio(c->context) : 0};
}

static double no_yield(const System *system) {
  (void)system;
  return 0;
}

static double cohesive_advance(const System *system, const double *increment, const double *base) {
  const Condensed *c = (const Condensed *)system;
  double most = 0;
  for (const LiveLink *live = c->links; live < c->links + c->link_count; live++)
    for (int mode = 0; can_soften(c, live) && mode < BOND_MODES; mode++) {
      int at = live->coordinate + mode;
      most = fmax(most,
                  fabs(increment[at] - (base ? base[at] : 0)) / failure_separation(layer_of(c, live), mode));
    }
  return most;
}

static double share_of_strength(const Condensed *c, const LiveLink *live, const double *response) {
  const Layer *layer = layer_of(c, live);
  double share = 0;
  for (int mode = 0; can_soften(c, live) && mode < BOND_MODES; mode++)
    share = fmax(share, fabs(response[live->coordinate + mode] * live->link->response.tangent[mode][mode]) /
                            bond_mode(&layer->bond, law_mode(layer, mode))->strength);
  return share;
}

// The stress at a corner has no limit, so it is the mean over an averaging length that says where a bond ends
// being elastic.
static double elastic_limit(const System *system, const double *response, double direction) {
  (void)direction;
  const Condensed *c = (const Condensed *)system;
  double most = 0, sum = 0, area = 0;
  for (const LiveLink *live = c->links, *first = live; live < c->links + c->link_count; live++) {
    int r = live->link->reinforcement;
    sum += live->link->area * share_of_strength(c, live, response);
    area += live->link->area;
    for (; first->link->reinforcement != r || live->link->x - first->link->x > averaging_length(c->solid, r);
         first++) {
      sum -= first->link->area * share_of_strength(c, first, response);
      area -= first->link->area;
    }
    most = fmax(
        most, sum / fmax(area, averaging_length(c->solid, r) * c->solid->input->reinforcements[r].perimeter));
  }
  return 1 / most;
}

// Damage at a corner starts under almost any load, and for long says little of where the path is going.
static bool softening_matters(const Condensed *c) {
  const double WELL_SOFTENED = 0.25, FAIR_SHARE_OF_WORK = 0.05;
  bool matters = c->system.last_step.cohesive > FAIR_SHARE_OF_WORK * c->system.last_step.work;
  for (const LiveLink *live = c->links; live < c->links + c->link_count; live++)
    matters |= live->last_dissipation > 0 && live->committed.energy_share > WELL_SOFTENED;
  return matters;
}

static bool softening_normal(const System *system, double *normal) {
  const Condensed *c = (const Condensed *)system;
  bool softens = false;
  memset(normal, 0, (size_t)system->size * sizeof *normal);
  for (const LiveLink *live = c->links; live < c->links + c->link_count; live++)
    for (int mode = 0; mode < BOND_MODES; mode++)
      if (live->advance[mode] != 0) {
        double separation = failure_separation(layer_of(c, live), mode);
        normal[live->coordinate + mode] = live->link->area * live->advance[mode] / (separation * separation);
        softens = true;
      }
  return softens && softening_matters(c);
}

// No crack grows between steps. A stop at a slip needs every link, so it is among the limits.
const FailureMethods CONDENSED_STEERING = {.check_limits = check_limits,
                                           .yield_ratio = no_yield,
                                           .elastic_limit = elastic_limit,
                                           .cohesive_advance = cohesive_advance,
                                           .softening_normal = softening_normal};
