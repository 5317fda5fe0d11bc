#include "model/joints.h"

#include "materials/bond_law.h"

#include <math.h>

static const Material *material_of(const CrossSection *cross, int reinforcement) {
  return &cross->input->materials[cross->input->reinforcements[reinforcement].material].properties;
}

// The beam's material nearest to a height.
static const Material *timber_at(const Case *input, double height) {
  double depth = input->beam.section.depth, near = 1e-3 * depth, most = -1;
  double level = fmin(fmax(height, near), depth - near);
  int found = 0;
  for (int p = 0; p < outline_part_count(input); p++) {
    double area = outline_moments(input, p, 0, level - near, level + near).area;
    if (area > most) {
      most = area;
      found = p;
    }
  }
  return &input->materials[outline_part_material(input, found)].properties;
}

Joint joint_describe(const Case *input, int reinforcement) {
  const Reinforcement *r = &input->reinforcements[reinforcement];
  double stiffness = input->materials[r->material].properties.E * r->area;
  Joint joint = {.kind =
                     r->face == FACE_SIDES ? JOINT_AT_SIDES : (r->external ? JOINT_ON_FACE : JOINT_LET_IN),
                 .timber = timber_at(input, r->height),
                 .beam_width = input->beam.section.width,
                 .beam_depth = input->beam.section.depth,
                 .count = r->count,
                 .perimeter = r->perimeter,
                 .axial_stiffness = stiffness,
                 .bending_stiffness = stiffness * r->extent * r->extent / 12,
                 .height = r->height,
                 .size_up = r->extent};
  if (r->external) {
    joint.size_across = r->area / (r->count * r->extent);
  } else {
    joint.height = (r->cut.bottom + r->cut.top) / 2;
    joint.size_up = r->cut.top - r->cut.bottom;
    joint.size_across = r->cut.width / r->count;
  }
  return joint;
}

bool joint_bond(const CrossSection *cross, int reinforcement, Bond *bond, Error *error) {
  const Case *input = cross->input;
  const CaseBond *given = &input->bonds[input->reinforcements[reinforcement].bond];
  *bond = given->properties;
  if (!(given->adhesive.thickness > 0))
    return true;
  Joint joint = joint_describe(input, reinforcement);
  *bond = bond_from_adhesive(
      *bond, (Adhesive){given->adhesive.E, given->adhesive.G, given->adhesive.thickness}, &joint);
  return joint_check_energy(input, reinforcement, bond, error);
}

bool joint_check_energy(const Case *input, int reinforcement, const Bond *bond, Error *error) {
  const CaseBond *given = &input->bonds[input->reinforcements[reinforcement].bond];
  const BondLaw *law = bond_law(bond);
  for (int mode = 0; law->least_energy && mode < (bond->has_peel ? BOND_MODES : 1); mode++) {
    const BondMode *m = bond_mode(bond, mode);
    double least = law->least_energy(bond, mode);
    if (m->energy <= least)
      return fail(error, ERROR_INPUT,
                  "%s:%d: bonds.%s.%s.energy: glue and timber give reinforcement '%s' a stiffness of %.4g "
                  "MPa/mm, which stores %.3g N/mm at the strength; give a greater energy than that, or a "
                  "lower strength",
                  input->path, given->line, given->name, mode == SHEAR ? "shear" : "peel",
                  input->reinforcements[reinforcement].name, m->stiffness, least);
  }
  return true;
}

double joint_shear_length(const CrossSection *cross, int reinforcement, double stiffness, double thinning) {
  const Reinforcement *r = &cross->input->reinforcements[reinforcement];
  double arm = r->height - cross->axis;
  double compliance = 1 / (material_of(cross, reinforcement)->E * r->area * thinning) +
                      1 / cross->axial_stiffness + arm * arm / cross->bending_stiffness;
  return 1 / sqrt(stiffness * r->perimeter * compliance);
}

double joint_peel_length(const CrossSection *cross, int reinforcement, double stiffness, double thinning) {
  const Reinforcement *r = &cross->input->reinforcements[reinforcement];
  const Material *material = material_of(cross, reinforcement);
  double area = thinning * r->area, thickness = thinning * r->extent, bed = stiffness * r->perimeter;
  double in_bending = 12 / (material->E * area * thickness * thickness) + 1 / cross->bending_stiffness;
  double in_shear = 1 / (material_shear_modulus(material) * area) + 1 / cross->shear_stiffness;
  return fmin(pow(4 / (bed * in_bending), 0.25), 1 / sqrt(bed * in_shear));
}

bool joint_is_pulled_at(const Case *input, int reinforcement, bool right) {
  const Reinforcement *r = &input->reinforcements[reinforcement];
  for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++)
    for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++)
      if (load->on == reinforcement && load->kind == LOAD_AXIAL &&
          fabs(load->at - (right ? r->to : r->from)) <= 1e-7 * input->beam.length)
        return true;
  return false;
}
