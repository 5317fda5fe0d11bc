#include "elements/section.h"

static double free_bending(Stiffness s) {
  return s.bending - s.coupling * s.coupling / s.axial;
}

double section_stiffness_left(const Section *section) {
  Resultants sum = {0};
  for (int i = 0; i < section->body_count; i++)
    resultants_add(&sum, &(Resultants){.stiffness = part_elastic_stiffness(&section->body[i])});
  Stiffness elastic = sum.stiffness;
  if (section->stiffness.axial <= 0)
    return section->stiffness.axial / elastic.axial;
  return free_bending(section->stiffness) / free_bending(elastic);
}

bool section_is_softening(const Section *section) {
  for (int i = 0; i < section->body_count; i++) {
    const Part *part = &section->body[i];
    if (part->response.dissipated > 0 && part->law->softening_modulus > 0 && !part->softening_held)
      return true;
  }
  return false;
}

void piece_respond_buckled(Piece *piece, double strain, double curvature, Linearisation how) {
  Part *part = &piece->part;
  const Fibres *fibres = part->fibres;
  double elastic = strain - part->free_strain - fibres_centroid(fibres) * (curvature - part->free_curvature);
  for (int i = 0; i < fibres->count; i++)
    elastic -= part->committed.plastic[i] * fibres->area[i] / fibres->total_area;
  double bowing = fmin(0, elastic + piece->buckling_force / part_elastic_stiffness(part).axial);
  part_respond(part, strain - bowing, curvature, how);
  if (bowing == 0)
    return;
  Stiffness *k = &part->response.stiffness;
  double lost = 1 - how.residual_stiffness;
  *k = (Stiffness){k->axial - lost * k->axial, k->coupling - lost * k->coupling,
                   k->bending - lost * k->coupling * k->coupling / k->axial};
  part->response.stored -= piece->buckling_force * bowing;
}
