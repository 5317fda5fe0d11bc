#include "analysis/end_locked_stress.h"

#include "model/joints.h"

static bool has_free_strains(const Case *input, int r, int last_stage) {
  bool found = false;
  for (int stage = 0; stage <= last_stage; stage++)
    found |= input->stages[stage].kind == STAGE_LONG_TERM;
  for (int other = 0; other < input->reinforcement_count; other++)
    found |= other != r && input->reinforcements[other].prestress > 0;
  return found;
}

// Of prestress and climate.
static double imposed_strain(const Section *section, int p) {
  const Part *part = section_part(section, p);
  double bonded = p < section->body_count ? 0 : section->pieces[p - section->body_count].bonded_strain;
  return part->free_strain - part->creep_strain - bonded;
}

// The stress at the lower or upper edge of the beam's part `body`, with no load and without reinforcement
// `r`. It is 0 past the beam's ends, where `section` is NULL.
static double locked_stress(const Section *section, int r, int body, bool upper) {
  if (!section || !(section->body[body].fibres->total_area > 0))
    return 0;
  Resultants sum = {0};
  for (int p = 0; p < section_part_count(section); p++) {
    const Piece *piece = p < section->body_count ? NULL : &section->pieces[p - section->body_count];
    if (piece && (piece->reinforcement == r || !piece->placed))
      continue;
    const Stiffness own = part_elastic_stiffness(section_part(section, p));
    double strain = imposed_strain(section, p);
    resultants_add(&sum, &(Resultants){own.axial * strain, own.coupling * strain, own, 0, 0});
  }
  const Stiffness all = sum.stiffness;
  double curvature = (sum.moment - sum.force * all.coupling / all.axial) / centroidal_bending_stiffness(all);
  double strain = (sum.force - all.coupling * curvature) / all.axial;
  const Fibres *fibres = section->body[body].fibres;
  double y = upper ? fibres->top[fibres->highest] : fibres->bottom[fibres->lowest];
  return section->body[body].law->E * (strain - y * curvature - imposed_strain(section, body));
}

static double largest_jump(const Model *model, int r, int node) {
  const Section *left = node > 0 ? &model->elements[node - 1].beam.sections[model->rule.count - 1] : NULL;
  const Section *right = node < model->element_count ? model->elements[node].beam.sections : NULL;
  double jump = 0;
  for (int body = 0; body < model->cross.part_count; body++)
    for (int upper = 0; upper < 2; upper++)
      jump = fmax(jump, fabs(locked_stress(left, r, body, upper) - locked_stress(right, r, body, upper)));
  return jump;
}

// In an orthotropic strip, a stress along the grain is let go through a shear of sqrt(G / E) times its size,
// which fades over the length of Saint-Venant's principle.
StressRelease end_locked_stress_release(const Model *model, int reinforcement, bool right, int stage) {
  const double REACH = 6; // in those lengths
  StressRelease worst = {0};
  if (!has_free_strains(model->input, reinforcement, stage))
    return worst;
  const Reinforcement *plate = &model->input->reinforcements[reinforcement];
  const Joint joint = joint_describe(model->input, reinforcement);
  double ratio = sqrt(material_shear_modulus(joint.timber) / joint.timber->E);
  double fading = joint.beam_depth / (2 * M_PI * ratio), end = right ? plate->to : plate->from;
  for (int node = 0; node <= model->element_count; node++) {
    double distance = fabs(model->node_x[node] - end) / fading;
    double shear = distance < REACH ? ratio * exp(-distance) * largest_jump(model, reinforcement, node) : 0;
    if (shear > worst.shear)
      worst = (StressRelease){shear, node == 0 || node == model->element_count};
  }
  return worst;
}
