#include "elements/interface.h"

// A bond is often far stiffer than what it joins, so it keeps a lower residual stiffness than a fibre.
static const double RESIDUAL_SHARE = 1e-3;

bool spring_respond(Spring *spring, const Interface *interface, double slip, double opening,
                    Linearisation how) {
  spring->separation[SHEAR] = slip;
  spring->separation[PEEL] = opening;
  TangentKind kind = how.kind == TANGENT_RELOADING ? TANGENT_LOADING : how.kind;
  BondResult response =
      interface->law->respond(interface->bond, &spring->committed, spring->separation, kind);
  bool changed = false;
  for (int mode = 0; mode < BOND_MODES; mode++) {
    if (response.energy_share > 0)
      response.tangent[mode][mode] += RESIDUAL_SHARE * how.residual_stiffness * interface->stiffness[mode];
    for (int by = 0; by < BOND_MODES; by++)
      changed |= response.tangent[mode][by] != spring->response.tangent[mode][by];
  }
  spring->response = response;
  return changed;
}

void spring_commit(Spring *spring) {
  const BondResult *r = &spring->response;
  bool softening = r->onset >= 1 && r->energy_share > spring->committed_energy_share && r->energy_share < 1;
  for (int mode = 0; mode < BOND_MODES; mode++) {
    bool in_contact = mode == PEEL && spring->separation[mode] < 0;
    spring->advance[mode] =
        softening && !in_contact ? spring->separation[mode] - spring->committed_separation[mode] : 0;
    spring->committed_separation[mode] = spring->separation[mode];
  }
  spring->committed = r->history;
  spring->committed_energy_share = r->energy_share;
  spring->response.dissipated = 0;
}
