#include "case/solid_scope.h"

#include "case/resolve.h"
#include "materials/bond_law.h"
#include "materials/law.h"

#include <math.h>

static const Value *item_of(const Value *block, const char *list, int index) {
  return &value_child(block, list)->children[index];
}

bool case_needs_solid(const Case *input) {
  for (int r = 0; r < input->reinforcement_count; r++)
    if (input->reinforcements[r].unbonded_count > 0)
      return true;
  return false;
}

// Calls `visit` for each support and load that has a `bearing_length`.
static void visit_bearings(Reading *reading, void (*visit)(Reading *reading, const Value *block)) {
  const Case *input = case_of(reading);
  for (int i = 0; i < input->support_count; i++)
    if (!isnan(input->supports[i].bearing_length))
      visit(reading, item_of(reading->values, "supports", i));
  for (int s = 0; s < input->stage_count; s++)
    for (int i = 0; i < input->stages[s].load_count; i++)
      if (!isnan(input->stages[s].loads[i].bearing_length))
        visit(reading, item_of(item_of(reading->values, "stages", s), "loads", i));
}

static void warn_of_unused_bearing(Reading *reading, const Value *block) {
  reading_warn(
      reading, block, "bearing_length",
      "has no effect on the beam model, where the force acts at a point; `lamella solid` spreads it");
}

// The stresses at the ends of such a plate come from a local solid, which has the bearings.
static bool has_glued_face_plate(const Case *input) {
  for (const Reinforcement *piece = input->reinforcements;
       piece < input->reinforcements + input->reinforcement_count; piece++)
    if (piece->external && piece->face != FACE_SIDES && piece->bond >= 0 &&
        input->bonds[piece->bond].adhesive.thickness > 0)
      return true;
  return false;
}

bool beam_scope_check(Reading *reading) {
  for (int r = 0; r < case_of(reading)->reinforcement_count; r++)
    if (case_of(reading)->reinforcements[r].unbonded_count > 0)
      return reading_refuse(reading, item_of(reading->values, "reinforcement", r), "unbonded",
                            "only `lamella solid` models unbonded lengths; use that, or remove them");
  if (!has_glued_face_plate(case_of(reading)))
    visit_bearings(reading, warn_of_unused_bearing);
  return true;
}

static void warn_of_odd_bearing(Reading *reading, const Value *block) {
  const Case *input = case_of(reading);
  double at = value_number(block, "at"), half = value_number(block, "bearing_length") / 2;
  double past = fmax(half - at, at + half - input->beam.length);
  if (past > ROUND_OFF * input->beam.length)
    reading_warn(reading, block, "bearing_length",
                 "reaches %g mm past the beam's end, so the part that is on the beam takes the force, and a "
                 "couple on the section keeps it at %g mm; lengthen the beam for a true bearing",
                 past, at);
  Face face = value_child(block, "type") ? FACE_BOTTOM : FACE_TOP;
  for (const Reinforcement *piece = input->reinforcements;
       piece < input->reinforcements + input->reinforcement_count; piece++)
    if (piece->external && piece->face == face && piece->from < at + half && piece->to > at - half)
      reading_warn(
          reading, block, "bearing_length",
          "lies on reinforcement '%s', but the force enters the timber itself, and does not press on "
          "that bond",
          piece->name);
}

static bool check_beam(Reading *reading) {
  const Value *beam = value_child(reading->values, "beam"), *mesh = value_child(reading->values, "mesh");
  const Case *input = case_of(reading);
  if (input->beam.section.file)
    return reading_refuse(reading, value_child(beam, "section"), "file",
                          "the solid is the side of a rectangular section; give `width` with `depth` or "
                          "`laminations`, or use `lamella run`");
  if (input->beam.geometry != GEOMETRY_LINEAR)
    return reading_refuse(reading, beam, "geometry",
                          "the solid follows small rotations only; set it to `linear`, or use `lamella run`");
  if (value_written(beam, "hinge_length"))
    reading_warn(reading, beam, "hinge_length", "has no effect on the solid, whose timber does not rupture");
  static const char *const of_the_beam[] = {"elements", "points", "layers"};
  for (size_t i = 0; i < sizeof of_the_beam / sizeof *of_the_beam; i++)
    if (value_written(mesh, of_the_beam[i]))
      reading_warn(reading, mesh, of_the_beam[i],
                   "has no effect on the solid; `mesh.refinement` sets its mesh");
  return true;
}

static bool is_in_beam(const CaseSection *section, int material) {
  for (int i = 0; i < section->lamination_count; i++)
    if (section->laminations[i].material == material)
      return true;
  return false;
}

static bool check_material(Reading *reading, int index) {
  const Case *input = case_of(reading);
  const Material *material = &input->materials[index].properties;
  const Value *block = material_block(reading, index);
  double across = material_modulus_across(material);
  if (material->poisson * material->poisson * across >= material->E)
    return reading_refuse(reading, block, "poisson",
                          "must be under sqrt(E / E_across) = %.3g, or the material would give out energy; "
                          "lower it, or check E_across",
                          sqrt(material->E / across));
  if (isnan(material->E_across) && across != material->E && is_in_beam(&input->beam.section, index))
    reading_warn(
        reading, block, "E_across",
        "not given, so the solid assumes E / 30 = %.4g MPa; its stresses across the grain depend on it",
        across);
  if (isnan(material->G) && material_law(material)->has_matrix)
    reading_warn(
        reading, block, "G",
        "not given, so the solid assumes E / 2.6, which is far too stiff for fibres in one direction");
  return true;
}

static bool has_line_load_at(const Case *input, double x) {
  for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++)
    for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++)
      if (stage->kind == STAGE_STATIC && load->kind == LOAD_LINE && load->from <= x && x <= load->to)
        return true;
  return false;
}

static void warn_of_disturbed_ends(Reading *reading, const Value *block, const Reinforcement *piece) {
  const Case *input = case_of(reading);
  if (piece->external && piece->face == FACE_TOP &&
      ((piece->from > 0 && has_line_load_at(input, piece->from)) ||
       (piece->to < input->beam.length && has_line_load_at(input, piece->to))))
    reading_warn(reading, block, "face",
                 "a line load enters the timber under this piece; one that rests on it would take its "
                 "pressure off the "
                 "peel at the ends");
  if (!piece->external && piece->extent > input->beam.section.depth / 4 &&
      (piece->from > 0 || piece->to < input->beam.length))
    reading_warn(reading, block, "plate",
                 "a deep let-in plate takes its own moment by bearing on the timber near its ends, which the "
                 "solid ties; "
                 "its end stresses, indices and energy release rate leave that out, and are far too low");
  const Bond *bond = piece->bond < 0 ? NULL : &input->bonds[piece->bond].properties;
  if (piece->unbonded_count > 0 && bond && bond->law->can_fail && !bond->law->implies_stiffness &&
      (bond->has_peel || bond->friction > 0))
    reading_warn(reading, block, "unbonded",
                 "once a bilinear bond with peel or friction softens, the energy release rate can be 30%% "
                 "too low or 20%% "
                 "too high; take it from a run with an elastic bond");
  for (const Interval *gap = piece->unbonded; gap < piece->unbonded + piece->unbonded_count; gap++)
    if (gap->from > piece->from && gap->to < piece->to &&
        fmin(gap->from - piece->from, piece->to - gap->to) < piece->averaging_length)
      reading_warn(
          reading, block, "unbonded",
          "a void lies within the averaging length of an end, so the means there count it as bonded, and the "
          "glue has more; give a shorter averaging_length");
}

static bool check_piece(Reading *reading, int r) {
  const Case *input = case_of(reading);
  const Reinforcement *piece = &input->reinforcements[r];
  const Value *block = item_of(reading->values, "reinforcement", r);
  const CaseBond *bond = piece->bond < 0 ? NULL : &input->bonds[piece->bond];
  bool on_face = piece->external && piece->face != FACE_SIDES;
  if (on_face && bond && !bond->properties.law->implies_stiffness &&
      fabs(piece->glue_line - bond->adhesive.thickness) > ROUND_OFF * bond->adhesive.thickness)
    return reading_refuse(
        reading, block, "glue_line",
        "the solid meshes the glue, so this must be the adhesive's thickness, %g mm; remove it",
        bond->adhesive.thickness);
  warn_of_disturbed_ends(reading, block, piece);
  if (piece->anchorage.kind != ANCHORAGE_NONE)
    reading_warn(reading, block, "anchorage",
                 "the solid spreads its force over the whole section, so the stresses at that end leave out "
                 "those around its bolts or clamp");
  if (piece->unbonded_count > 0 && piece->external && piece->face == FACE_SIDES && piece->extent > 0)
    reading_warn(reading, block, "unbonded",
                 "a side sheet gets no energy release rate, as that varies over its height; for the load at "
                 "which it debonds, give its bond a strength and an energy");
  for (const Reinforcement *other = input->reinforcements; other < piece; other++)
    if ((other->to == piece->from || other->from == piece->to) && other->bond < 0 && piece->bond < 0 &&
        other->height == piece->height)
      reading_warn(
          reading, block, NULL,
          "meets '%s' end to end: the solid has a butt joint there, where the beam model has a splice",
          other->name);
  return true;
}

// Whether its links give, and so have a slip to stop at.
static bool slips(const Case *input, const Reinforcement *piece) {
  const CaseBond *bond = piece->bond < 0 ? NULL : &input->bonds[piece->bond];
  bool on_face = piece->external && piece->face != FACE_SIDES;
  return bond && (bond->properties.law->can_fail || isnan(bond->adhesive.thickness) || !on_face);
}

static bool check_stage(Reading *reading, int index) {
  const Case *input = case_of(reading);
  const Stage *stage = &input->stages[index];
  const Value *block = item_of(reading->values, "stages", index);
  if (stage->kind == STAGE_DYNAMIC) {
    if (index == 0 || (index + 1 < input->stage_count && stage[1].kind != STAGE_DYNAMIC))
      return reading_refuse(reading, block, "type",
                            "the solid has no dynamics; remove this stage, or use `lamella run`");
    reading_warn(reading, block, "type", "the solid has no dynamics, so this stage is not run");
    return true;
  }
  if (stage->kind == STAGE_LONG_TERM && stage->creep)
    return reading_refuse(reading, block, "creep",
                          "the solid does not creep; set `creep: false` to keep a change of temperature or "
                          "moisture, or use `lamella run`");
  bool can_slip = false;
  for (int r = 0; r < input->reinforcement_count; r++)
    can_slip |= input->reinforcements[r].bonded_at <= index && slips(input, &input->reinforcements[r]);
  if (stage->kind == STAGE_STATIC && !isnan(stage->until.slip) && !can_slip)
    return reading_refuse(
        reading, value_child(block, "until"), "slip",
        "in the solid an elastic adhesive strains, and nothing slips; give a `load_factor` or "
        "a `deflection`");
  return true;
}

bool solid_scope_check(Reading *reading) {
  const Case *input = case_of(reading);
  bool suits = check_beam(reading);
  for (int s = 0; suits && s < input->stage_count; s++)
    suits = check_stage(reading, s);
  for (int i = 0; suits && i < input->material_count; i++)
    suits = !input->materials[i].used || check_material(reading, i);
  for (int r = 0; suits && r < input->reinforcement_count; r++)
    suits = check_piece(reading, r);
  if (suits)
    visit_bearings(reading, warn_of_odd_bearing);
  return suits;
}
