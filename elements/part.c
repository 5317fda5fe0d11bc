#include "elements/part.h"

#include <string.h>

static bool is_elastic(const Part *part, int fibre) {
  double strain = part->strain - part->fibres->y[fibre] * part->curvature;
  return strain > -part->law->elastic_compression && strain < part->law->elastic_tension;
}

// Strain is linear in height, so the fibres that leave the elastic range lie at the two faces.
static InelasticRange inelastic_at_trial(const Part *part) {
  const Fibres *f = part->fibres;
  InelasticRange inelastic = part->inelastic;
  if (part->weakened)
    return (InelasticRange){f->padded, 0};
  while (inelastic.below + inelastic.above < f->padded && !is_elastic(part, inelastic.below))
    inelastic.below += FIBRE_LANES;
  while (inelastic.below + inelastic.above < f->padded &&
         !is_elastic(part, (inelastic.above > 0 ? f->padded - inelastic.above : f->count) - 1))
    inelastic.above += FIBRE_LANES;
  return inelastic;
}

static void add_fibres(Part *part, int first, int count, Linearisation how) {
  const Fibres *f = part->fibres;
  FibreBatch batch = {.count = count,
                      .y = f->y + first,
                      .area = f->area + first,
                      .intact = part->intact + first,
                      .committed = {part->committed.plastic + first, part->committed.hardening + first},
                      .trial = {part->trial.plastic + first, part->trial.hardening + first},
                      .strain = part->strain,
                      .curvature = part->curvature,
                      .mode = {how.kind, part->softening_held}};
  Resultants sum;
  part->law->law->loops[how.unit](part->law, &batch, &sum);
  resultants_add(&part->response, &sum);
}

// A bar is one fibre, for which a vector loop would be all overhead.
static void respond_one_fibre(Part *part, Linearisation how) {
  double y = part->fibres->y[0], area = part->fibres->area[0];
  FibreInput input = {part->strain - y * part->curvature, part->committed.plastic[0],
                      part->committed.hardening[0], part->intact[0]};
  FibreResult r = part->law->law->fibre(part->law, (FibreMode){how.kind, part->softening_held}, input);
  double axial = r.tangent * area;
  part->trial.plastic[0] = r.plastic;
  part->trial.hardening[0] = r.hardening;
  part->response = (Resultants){r.stress * area,
                                -r.stress * area * y,
                                {axial, -axial * y, axial * y * y},
                                r.stored * area,
                                r.dissipated * area};
}

static void add_drag(Part *part, Stiffness elastic, double drag) {
  double strain = part->strain - part->committed_strain,
         curvature = part->curvature - part->committed_curvature;
  double force = drag * (elastic.axial * strain + elastic.coupling * curvature),
         moment = drag * (elastic.coupling * strain + elastic.bending * curvature);
  part->response.force += force;
  part->response.moment += moment;
  part->drag_work = force * strain + moment * curvature;
}

HOT void part_respond_inelastic(Part *part, Linearisation how) {
  const Fibres *f = part->fibres;
  InelasticRange inelastic = part->trial_inelastic = inelastic_at_trial(part);
  if (f->count == 1) {
    respond_one_fibre(part, how);
  } else {
    const AreaMoments *low = &f->below[inelastic.below / FIBRE_LANES],
                      *high = &f->below[(f->padded - inelastic.above) / FIBRE_LANES];
    double E = part->law->E;
    part_respond_elastic(part, (Stiffness){E * (high->area - low->area), E * (low->first - high->first),
                                           E * (high->second - low->second)});
    if (inelastic.below > 0)
      add_fibres(part, 0, inelastic.below, how);
    if (inelastic.above > 0)
      add_fibres(part, f->padded - inelastic.above, inelastic.above, how);
  }
  Stiffness elastic = part_elastic_stiffness(part), *tangent = &part->response.stiffness;
  double share = how.residual_stiffness;
  if (part->weakened && how.drag > 0) {
    add_drag(part, elastic, how.drag);
    share += how.drag;
  }
  tangent->axial += share * elastic.axial;
  tangent->coupling += share * elastic.coupling;
  tangent->bending += share * elastic.bending;
}

static inline void keep(const Part *part, int first, int count) {
  for (int i = first; i < first + count; i += FIBRE_LANES) {
    memcpy(part->committed.plastic + i, part->trial.plastic + i, FIBRE_LANES * sizeof(double));
    memcpy(part->committed.hardening + i, part->trial.hardening + i, FIBRE_LANES * sizeof(double));
  }
}

HOT void part_commit_history(Part *part) {
  part->inelastic = part->trial_inelastic;
  part->trial_inelastic = (InelasticRange){0, 0};
  part->response.dissipated = 0;
  keep(part, 0, part->inelastic.below);
  keep(part, part->fibres->padded - part->inelastic.above, part->inelastic.above);
}

FibreResult part_fibre(const Part *part, int fibre) {
  FibreInput input = {part->strain - part->fibres->y[fibre] * part->curvature, part->committed.plastic[fibre],
                      part->committed.hardening[fibre], part->intact[fibre]};
  return part->law->law->fibre(part->law, (FibreMode){TANGENT_LOADING, part->softening_held}, input);
}
