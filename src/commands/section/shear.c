#include "commands/section/shear.h"

#include <math.h>

enum { LEVELS = 200 };

static const double HAIR = 1e-5; // mm; far wider than round-off, and far thinner than any part

typedef struct {
  const Cut *cut;
  ReinforcementSet present;
  double neutral_y, bending_stiffness;
} Transformed;

static bool is_sheet(const Cut *cut, int part) {
  const Reinforcement *reinforcements = cut->cross.input->reinforcements;
  int index = cut_reinforcement(cut, part);
  return index >= 0 && reinforcements[index].external && reinforcements[index].face == FACE_SIDES;
}

// Of what a part has between two levels, from its outline: its strips would blur a groove's edge.
// The first moment is about the beam's axis.
static AreaMoments moments_between(const Transformed *transformed, int part, double low, double high) {
  const Cut *cut = transformed->cut;
  const double axis = cut->cross.axis;
  if (part < cut->section->body_count) {
    AreaMoments net = outline_moments(cut->cross.input, part, transformed->present, axis + low, axis + high);
    return (AreaMoments){.area = net.area, .first = net.first - axis * net.area};
  }
  const Fibres *fibres = section_part(cut->section, part)->fibres;
  double bottom = fibres->bottom[0], top = fibres->top[fibres->count - 1];
  double from = fmax(low, bottom), to = fmin(high, top);
  double area = to < from ? 0 : fibres->total_area * (top > bottom ? (to - from) / (top - bottom) : 1);
  return (AreaMoments){.area = area, .first = area > 0 ? area * (from + to) / 2 : 0};
}

// Just above y.
static double width_at(const Transformed *transformed, int part, double y) {
  double width = moments_between(transformed, part, y, y + HAIR).area / HAIR;
  return width > 1e-6 * transformed->cut->cross.input->beam.section.width ? width : 0;
}

// The shear force per unit length on the plane at y, for a unit shear force.
static double shear_flow(const Transformed *transformed, double y) {
  const Section *section = transformed->cut->section;
  double first_moment = 0;
  for (int p = 0; p < section_part_count(section); p++) {
    AreaMoments above = moments_between(transformed, p, y, INFINITY);
    first_moment += section_part(section, p)->law->E * (above.first - transformed->neutral_y * above.area);
  }
  return fabs(first_moment) / transformed->bending_stiffness;
}

// The parts side by side at y share the flow in proportion to E times width; when cracked, only the sheets.
static ShearStresses stresses_at(const Transformed *transformed, double y, bool cracked) {
  const Cut *cut = transformed->cut;
  double stiffness = 0;
  for (int p = 0; p < section_part_count(cut->section); p++)
    if (!cracked || is_sheet(cut, p))
      stiffness += section_part(cut->section, p)->law->E * width_at(transformed, p, y);
  double flow = shear_flow(transformed, y);
  ShearStresses here = {NAN, NAN, NAN, NAN, NAN, NAN, false};
  for (int p = 0; p < section_part_count(cut->section); p++) {
    const Part *part = section_part(cut->section, p);
    bool sheet = is_sheet(cut, p), timber = !cracked && p < cut->section->body_count;
    if (!(sheet || timber) || width_at(transformed, p, y) == 0)
      continue;
    double stress = flow * part->law->E / stiffness, *largest = sheet ? &here.sheets : &here.timber_largest;
    *largest = fmax(*largest, stress);
    const Material *material = part_material(part);
    double strength = material->shear_strength * cross_section_strength_factor(&cut->cross, material);
    here.capacity = fmin(here.capacity, strength / stress);
  }
  return here;
}

// On both sides of y, since the stress jumps where a part or a groove ends.
static void include_level(const Transformed *transformed, double y, ShearStresses *worst) {
  for (int side = -1; side <= 1; side += 2) {
    ShearStresses here = stresses_at(transformed, y + side * 2 * HAIR, false);
    worst->timber_largest = fmax(worst->timber_largest, here.timber_largest);
    worst->sheets = fmax(worst->sheets, here.sheets);
    worst->capacity = fmin(worst->capacity, here.capacity);
  }
}

ShearStresses shear_stresses(const Cut *cut) {
  const Section *section = cut->section;
  Stiffness elastic = section_elastic_stiffness(section);
  Transformed transformed = {cut, 0, -elastic.coupling / elastic.axial,
                             centroidal_bending_stiffness(elastic)};
  for (int i = 0; i < section->piece_count; i++)
    transformed.present |= (ReinforcementSet)1 << section->pieces[i].reinforcement;
  ShearStresses worst = {NAN, NAN, NAN, NAN, NAN, NAN, false};
  include_level(&transformed, transformed.neutral_y, &worst);
  ShearStresses cracked = stresses_at(&transformed, transformed.neutral_y + 2 * HAIR, true);
  worst.timber_at_neutral_axis = worst.timber_largest;
  worst.sheets_cracked = cracked.sheets;
  worst.capacity_cracked = cracked.capacity;

  double depth = cut->cross.input->beam.section.depth;
  for (int level = 1; level < LEVELS; level++)
    include_level(&transformed, depth * level / LEVELS - cut->cross.axis, &worst);
  for (int i = 0; i < section->piece_count; i++) {
    const Reinforcement *piece = &cut->cross.input->reinforcements[section->pieces[i].reinforcement];
    include_level(&transformed, piece->cut.bottom - cut->cross.axis, &worst);
    include_level(&transformed, piece->cut.top - cut->cross.axis, &worst);
  }
  bool strengths_known = true;
  for (int p = 0; p < section_part_count(section); p++) {
    const Fibres *fibres = section_part(section, p)->fibres;
    include_level(&transformed, fibres->bottom[fibres->lowest], &worst);
    include_level(&transformed, fibres->top[fibres->highest], &worst);
    const Material *material = part_material(section_part(section, p));
    worst.sheets_unchecked |= is_sheet(cut, p) && isnan(material->shear_strength);
    if (p < section->body_count && material_law(material)->has_grain)
      strengths_known = strengths_known && !isnan(material->shear_strength);
  }
  worst.capacity = strengths_known ? worst.capacity : NAN;
  return worst;
}
