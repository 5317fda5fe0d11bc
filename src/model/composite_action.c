#include "model/composite_action.h"

// Sums along the beam from its left end, over the gaps between integration points.
typedef struct {
  double possible; // the change in the pieces' moment that full action would give
  double lost;     // what they fall short of that
  double whole;    // the change in the section's moment
} Sums;

typedef struct {
  const Model *model;
  int next; // the gap that ends at this point of the whole beam is the first not in `sums`
  Sums sums;
} Walker;

static const Section *section_at(const Model *model, int point) {
  return &model->elements[point / model->rule.count].beam.sections[point % model->rule.count];
}

static double missing_moment(const Section *section) {
  double missing = section->composite->moment_share * section->force[BENDING];
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++)
    missing -= piece->placed ? piece->part.response.moment : 0;
  return missing;
}

static double shear_since_bonding(const Section *section) {
  return section->force[TRANSVERSE] - section->at_bonding.shear;
}

static void add_gap(Sums *sums, const Section *left, const Section *right, double share) {
  if (!left->composite || left->composite != right->composite || left->piece_count != right->piece_count)
    return;
  double left_shear = shear_since_bonding(left), right_shear = shear_since_bonding(right);
  // The moment falls where the shear force is positive.
  double growth = -(copysign(0.5, left_shear) + copysign(0.5, right_shear));
  double whole = share * fabs(left_shear + right_shear) / 2 * (right->x - left->x);
  sums->whole += whole;
  sums->possible += whole * left->composite->moment_share;
  sums->lost += share * growth *
                (missing_moment(right) - right->at_bonding.missing_moment -
                 (missing_moment(left) - left->at_bonding.missing_moment));
}

// Calls must come with x rising.
static Sums sums_to(Walker *walker, double x) {
  const Model *model = walker->model;
  for (; walker->next < model->element_count * model->rule.count; walker->next++) {
    const Section *left = section_at(model, walker->next - 1), *right = section_at(model, walker->next);
    if (right->x > x) {
      Sums sums = walker->sums;
      if (x > left->x)
        add_gap(&sums, left, right, (x - left->x) / (right->x - left->x));
      return sums;
    }
    add_gap(&walker->sums, left, right, 1);
  }
  return walker->sums;
}

// `lost` of the `possible` share in the section's moment. A piece on the neutral axis has none to lose.
static double action_of(double lost, double possible, double whole) {
  possible = fabs(possible) + 1e-6 * whole;
  return possible > 0 ? 1 - lesser(1, greater(0, lost / possible)) : 1;
}

// Slip changes the action over a length, but yielding does so at the very section.
static double action_of_tangent(const Section *section) {
  Stiffness pieces = {0}, all = section->stiffness;
  bool yields = false;
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++) {
    yields |= piece->placed && piece->part.response.dissipated > 0;
    pieces.coupling += piece->placed ? piece->part.response.stiffness.coupling : 0;
    pieces.bending += piece->placed ? piece->part.response.stiffness.bending : 0;
  }
  double determinant = all.axial * all.bending - all.coupling * all.coupling,
         full = section->composite->moment_share;
  if (!yields || !(determinant > 0))
    return 1;
  return action_of(full - (pieces.bending * all.axial - pieces.coupling * all.coupling) / determinant, full,
                   1);
}

void composite_action_update(Model *model) {
  // Beam theory says nothing of how bond stress spreads over less than a depth.
  const double reach = model->input->beam.section.depth;
  Walker behind = {model, 1, {0, 0, 0}}, ahead = behind;
  for (Element *element = model->elements; element < model->elements + model->element_count; element++) {
    double along[LOBATTO_MOST] = {0};
    for (int s = 0; s < element->beam.section_count; s++) {
      Section *section = &element->beam.sections[s];
      if (!section->composite)
        continue;
      if (s < model->rule.count && section->piece_count > 0) {
        Sums from = sums_to(&behind, section->x - reach), to = sums_to(&ahead, section->x + reach);
        along[s] = action_of(to.lost - from.lost, to.possible - from.possible, to.whole - from.whole);
      }
      double action = lesser(along[section->point], action_of_tangent(section));
      section->bare_shear = section->at_bonding.bare_shear + (1 - action) * shear_since_bonding(section);
    }
  }
}

void composite_action_lock(Section *section) {
  if (section->composite)
    section->at_bonding =
        (LockedShear){section->force[TRANSVERSE], section->bare_shear, missing_moment(section)};
}

double section_shear_demand(const Section *section, double shear, bool on_net_width) {
  if (!section->composite)
    return fabs(shear);
  const double *overload = on_net_width ? section->composite->net_overload : section->composite->overload;
  // What a lumped pressure adds at a support is shared as the force since bonding is.
  double since = shear_since_bonding(section), bare = section->bare_shear;
  if (since != 0)
    bare += (shear - section->force[TRANSVERSE]) * (bare - section->at_bonding.bare_shear) / since;
  double composite = shear - bare, total = fabs(bare) + fabs(composite);
  if (!(total > 0))
    return 0;
  double place = ACTION_STEPS * (1 - (composite < 0 ? -bare : bare) / total);
  int step = (int)lesser(place, 2 * ACTION_STEPS - 1);
  return total * (overload[step] + (place - step) * (overload[step + 1] - overload[step]));
}
