#include "elements/section.h"

static Stiffness elastic_stiffness(const Section *section, int part_count) {
  Resultants sum = {0};
  for (int p = 0; p < part_count; p++)
    if (p < section->body_count || piece_is_whole(&section->pieces[p - section->body_count]))
      resultants_add(&sum, &(Resultants){.stiffness = part_elastic_stiffness(section_part(section, p))});
  return sum.stiffness;
}

Stiffness section_elastic_stiffness(const Section *section) {
  return elastic_stiffness(section, section_part_count(section));
}

double section_stiffness_left(const Section *section) {
  Stiffness elastic = elastic_stiffness(section, section->body_count);
  if (section->stiffness.axial <= 0)
    return section->stiffness.axial / elastic.axial;
  return centroidal_bending_stiffness(section->stiffness) / centroidal_bending_stiffness(elastic);
}

bool section_is_softening(const Section *section) {
  for (int i = 0; i < section->body_count; i++) {
    const Part *part = &section->body[i];
    if (part->response.dissipated > 0 && part->law->softening_modulus > 0 && !part->softening_held)
      return true;
  }
  return false;
}

double section_crushing(const Section *section) {
  double most = 0;
  for (const Part *part = section->body; part < section->body + section->body_count; part++) {
    const double *plastic = part->committed.plastic;
    most = fmax(most, -fmin(plastic[part->fibres->lowest], plastic[part->fibres->highest]));
  }
  return most;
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
