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

static void add_gap(Sums *sums, const Section *left, const Section *right, double share) {
  if (!left->composite || left->composite != right->composite || left->piece_count != right->piece_count)
    return;
  // The moment falls where the shear force is positive.
  double growth = -(copysign(0.5, left->force[TRANSVERSE]) + copysign(0.5, right->force[TRANSVERSE]));
  double whole = share * fabs(left->force[TRANSVERSE] + right->force[TRANSVERSE]) / 2 * (right->x - left->x);
  sums->whole += whole;
  sums->possible += whole * left->composite->moment_share;
  sums->lost += share * growth * (missing_moment(right) - missing_moment(left));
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

static double action_between(Sums from, Sums to) {
  // A piece on the neutral axis has no moment to lose.
  double possible = fabs(to.possible - from.possible) + 1e-6 * (to.whole - from.whole);
  return possible > 0 ? 1 - lesser(1, greater(0, (to.lost - from.lost) / possible)) : 1;
}

double section_shear_overload(const Section *section, bool on_net_width) {
  if (!section->composite)
    return 1;
  const double *overload = on_net_width ? section->composite->net_overload : section->composite->overload;
  int step = (int)lesser(section->composite_action * ACTION_STEPS, ACTION_STEPS - 1);
  double part = section->composite_action * ACTION_STEPS - step;
  return (1 - part) * overload[step] + part * overload[step + 1];
}

void composite_action_update(Model *model) {
  // Beam theory says nothing of shear stress over less than a depth.
  const double reach = model->input->beam.section.depth;
  Walker behind = {model, 1, {0, 0, 0}}, ahead = behind;
  for (Element *element = model->elements; element < model->elements + model->element_count; element++) {
    Section *sections = element->beam.sections;
    for (int s = 0; s < element->beam.section_count; s++)
      if (s >= model->rule.count)
        sections[s].composite_action = sections[sections[s].point].composite_action;
      else if (sections[s].composite && sections[s].piece_count > 0)
        sections[s].composite_action =
            action_between(sums_to(&behind, sections[s].x - reach), sums_to(&ahead, sections[s].x + reach));
  }
}
