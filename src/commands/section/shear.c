#include "commands/section/shear.h"

#include <math.h>

enum { LEVELS = 200 };

static const double HAIR = 1e-5; // mm; wider than the gaps that rounding leaves between strips

typedef struct {
  const Cut *cut;
  double neutral_y, bending_stiffness;
} Transformed;

static bool is_sheet(const Cut *cut, int part) {
  const Reinforcement *reinforcements = cut->cross.input->reinforcements;
  int index = cut_reinforcement(cut, part);
  return index >= 0 && reinforcements[index].external && reinforcements[index].face == FACE_SIDES;
}

static double width_at(const Fibres *fibres, double y) {
  double width = 0;
  for (int i = 0; i < fibres->count; i++)
    if (y > fibres->bottom[i] - HAIR && y < fibres->top[i] + HAIR && fibres->top[i] > fibres->bottom[i])
      width = fmax(width, fibres->area[i] / (fibres->top[i] - fibres->bottom[i]));
  return width;
}

// The shear force per unit length on the plane at y, for a unit shear force.
static double shear_flow(const Transformed *transformed, double y) {
  const Section *section = transformed->cut->section;
  double first_moment = 0;
  for (int p = 0; p < section_part_count(section); p++) {
    const Fibres *fibres = section_part(section, p)->fibres;
    for (int i = 0; i < fibres->count; i++) {
      double bottom = fibres->bottom[i], top = fibres->top[i];
      double share = y <= bottom ? 1 : y >= top ? 0 : (top - y) / (top - bottom);
      double centre = share == 1 ? fibres->y[i] : (top + y) / 2;
      first_moment +=
          section_part(section, p)->law->E * share * fibres->area[i] * (centre - transformed->neutral_y);
    }
  }
  return fabs(first_moment) / transformed->bending_stiffness;
}

// The parts side by side at y share the flow in proportion to E times width; when cracked, only the sheets.
static ShearStresses stresses_at(const Transformed *transformed, double y, bool cracked) {
  const Cut *cut = transformed->cut;
  double stiffness = 0;
  for (int p = 0; p < section_part_count(cut->section); p++)
    if (!cracked || is_sheet(cut, p))
      stiffness += section_part(cut->section, p)->law->E * width_at(section_part(cut->section, p)->fibres, y);
  double flow = shear_flow(transformed, y);
  ShearStresses here = {NAN, NAN, NAN, NAN, NAN, NAN, false};
  for (int p = 0; p < section_part_count(cut->section); p++) {
    const Part *part = section_part(cut->section, p);
    bool sheet = is_sheet(cut, p), timber = !cracked && p < cut->section->body_count;
    if (!(sheet || timber) || width_at(part->fibres, y) == 0)
      continue;
    double stress = flow * part->law->E / stiffness, *largest = sheet ? &here.sheets : &here.timber_largest;
    *largest = fmax(*largest, stress);
    const Material *material = part_material(part);
    double strength = material->shear_strength * cross_section_strength_factor(&cut->cross, material);
    here.capacity = fmin(here.capacity, strength / stress);
  }
  return here;
}

static void include_level(const Transformed *transformed, double y, ShearStresses *worst) {
  ShearStresses here = stresses_at(transformed, y, false);
  worst->timber_largest = fmax(worst->timber_largest, here.timber_largest);
  worst->sheets = fmax(worst->sheets, here.sheets);
  worst->capacity = fmin(worst->capacity, here.capacity);
}

ShearStresses shear_stresses(const Cut *cut) {
  const Section *section = cut->section;
  Stiffness elastic = section_elastic_stiffness(section);
  Transformed transformed = {cut, -elastic.coupling / elastic.axial, centroidal_bending_stiffness(elastic)};
  ShearStresses worst = stresses_at(&transformed, transformed.neutral_y, false);
  ShearStresses cracked = stresses_at(&transformed, transformed.neutral_y, true);
  worst.timber_at_neutral_axis = worst.timber_largest;
  worst.sheets_cracked = cracked.sheets;
  worst.capacity_cracked = cracked.capacity;

  double depth = cut->cross.input->beam.section.depth;
  for (int level = 1; level < LEVELS; level++)
    include_level(&transformed, depth * level / LEVELS - cut->cross.axis, &worst);
  bool strengths_known = true;
  for (int p = 0; p < section_part_count(section); p++) { // the stress jumps where a part ends
    const Fibres *fibres = section_part(section, p)->fibres;
    for (int side = -1; side <= 1; side += 2) {
      include_level(&transformed, fibres->bottom[fibres->lowest] + side * 2 * HAIR, &worst);
      include_level(&transformed, fibres->top[fibres->highest] + side * 2 * HAIR, &worst);
    }
    const Material *material = part_material(section_part(section, p));
    worst.sheets_unchecked |= is_sheet(cut, p) && isnan(material->shear_strength);
    if (p < section->body_count && material_law(material)->has_grain)
      strengths_known = strengths_known && !isnan(material->shear_strength);
  }
  worst.capacity = strengths_known ? worst.capacity : NAN;
  return worst;
}
