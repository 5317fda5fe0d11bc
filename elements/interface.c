#include "elements/interface.h"

// A bond is often far stiffer than what it joins, so its residual stiffness is lower than a fibre's.
static const double RESIDUAL_SHARE = 1e-3;
// Halvings of a step, in looking for the traction at which a spring passed its strength.
enum { HALVINGS = 24 };

const Spring *interface_spring_at(const Interface *interface, int point) {
  const Spring *springs = interface->springs + point * interface->levels, *most = springs;
  for (int k = 1; k < interface->levels; k++)
    if (fabs(interface_shear(interface, springs[k].separation)) >
        fabs(interface_shear(interface, most->separation)))
      most = &springs[k];
  return most;
}

double interface_largest_shear(const Interface *interface, int point) {
  double largest = 0;
  for (int k = point * interface->levels; k < (point + 1) * interface->levels; k++) {
    double shear = interface_shear(interface, interface->springs[k].response.traction);
    largest = fabs(shear) > fabs(largest) ? shear : largest;
  }
  return largest;
}

static BondResult respond_at(const Spring *spring, const Interface *interface,
                             const double separation[BOND_MODES], TangentKind kind) {
  return (interface->in_plane ? bond_respond_in_plane : interface->law->respond)(
      interface->bond, &spring->committed, separation, kind);
}

static void note_passage(Passage *passage, const Spring *spring, bool passed) {
  if (passage->trial > 0 && passage->trial <= spring->committed_trials)
    return;
  if (!passed)
    passage->trial = 0;
  else if (passage->trial == 0)
    *passage = (Passage){
        spring->trials, spring->response.onset, {spring->separation[SHEAR], spring->separation[PEEL]}};
}

bool spring_respond(Spring *spring, const Interface *interface, Linearisation how) {
  BondResult response = respond_at(spring, interface, spring->separation,
                                   how.kind == TANGENT_RELOADING ? TANGENT_LOADING : how.kind);
  bool changed = false;
  for (int mode = 0; mode < BOND_MODES; mode++) {
    if (response.energy_share > 0)
      response.tangent[mode][mode] += RESIDUAL_SHARE * how.residual_stiffness * interface->stiffness[mode];
    for (int by = 0; by < BOND_MODES; by++)
      changed |= response.tangent[mode][by] != spring->response.tangent[mode][by];
  }
  spring->response = response;
  spring->trials++;
  note_passage(&spring->strength, spring, response.onset >= 1);
  note_passage(&spring->failure, spring, response.energy_share >= 1);
  return changed;
}

// On the straight way to the first trial state that was past the strength.
static void find_traction_at_strength(Spring *spring, const Interface *interface) {
  const double *from = spring->committed_separation, *to = spring->strength.separation;
  double share = 0;
  for (int halving = 1; halving <= HALVINGS; halving++) {
    double next = share + ldexp(1, -halving);
    const double between[] = {from[0] + next * (to[0] - from[0]), from[1] + next * (to[1] - from[1])};
    BondResult response = respond_at(spring, interface, between, TANGENT_LOADING);
    if (response.onset >= 1)
      continue;
    share = next;
    for (int mode = 0; mode < BOND_MODES; mode++)
      spring->traction_at_strength[mode] = response.traction[mode];
  }
}

static void spring_commit(Spring *spring, const Interface *interface) {
  const BondResult *r = &spring->response;
  if (spring->strength.trial > spring->committed_trials)
    find_traction_at_strength(spring, interface);
  bool softening = r->onset >= 1 && r->energy_share > spring->committed_energy_share && r->energy_share < 1;
  for (int mode = 0; mode < BOND_MODES; mode++) {
    bool in_contact = mode == PEEL && interface_peel(interface, spring->separation) < 0;
    spring->advance[mode] =
        softening && !in_contact ? spring->separation[mode] - spring->committed_separation[mode] : 0;
    spring->committed_separation[mode] = spring->separation[mode];
  }
  spring->committed = r->history;
  spring->committed_energy_share = r->energy_share;
  spring->committed_trials = spring->trials;
  spring->response.dissipated = 0;
}

void interface_commit(Interface *interface) {
  for (Spring *spring = interface->springs; spring < interface->springs + interface->spring_count; spring++)
    spring_commit(spring, interface);
}
