#include "analysis/warnings.h"

#include "analysis/linear_geometry.h"
#include "model/composite_action.h"
#include "model/nodes.h"
#include "model/shear_plane.h"
#include "model/zones.h"

#include <stdarg.h>
#include <stdio.h>

enum { FEW_LAYERS = 8 };

// Higher modes alone put an undamped rebound within this of the first swing.
static const double STRONGER_REBOUND = 1.25;
static const double SMALL_ENERGY_ERROR = 0.02;

void warn(const Observer *observer, const char *format, ...) {
  if (!observer || !observer->warning)
    return;
  char message[ERROR_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  observer->warning(observer->context, message);
}

static bool can_yield(const Section *section) {
  for (int p = 0; p < section->body_count; p++)
    if (isfinite(section->body[p].law->elastic_compression))
      return true;
  return false;
}

// With perfect bond each has its full force at its very end, so no section of the joint is bare.
static void warn_of_butt_joints(const Model *model, const Observer *observer) {
  const Case *input = model->input;
  const Reinforcement *first = input->reinforcements, *end = first + input->reinforcement_count;
  for (const Reinforcement *left = first; left < end; left++)
    for (const Reinforcement *right = first; right < end; right++)
      if (left != right && left->bond < 0 && right->bond < 0 &&
          model_nearest_node(model, left->to) == model_nearest_node(model, right->from) &&
          (left->height - model->cross.axis) * (right->height - model->cross.axis) > 0)
        warn(observer,
             "%s:%d: reinforcement.%s: starts where '%s' ends, and with perfect bond the two act as one "
             "spliced piece, so the peak load may be far too high; for a butt joint, leave a gap of 1 mm",
             input->path, right->line, right->name, left->name);
}

// A column that is pinned or fixed at both ends is held lengthwise at both.
static void warn_of_axial_loads_on_supports(const Model *model, const Observer *observer) {
  const Case *input = model->input;
  for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++)
    for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++) {
      if (load->kind != LOAD_AXIAL || load->on >= 0)
        continue;
      int along = model_index(model, model_nearest_node(model, load->at), ALONG);
      bool held = model->fixed[along];
      for (int i = 0; i < model->spring_count; i++)
        held |= model->springs[i].index == along && input->support_count > 1;
      if (held)
        warn(observer,
             "%s:%d: stages.%s: the axial load at %.0f mm acts on a support that holds the beam lengthwise, "
             "so the "
             "beam gets %s of it; put it at a roller or a free end",
             input->path, stage->line, stage->name, load->at, model->fixed[along] ? "none" : "only a part");
    }
}

void warn_of_mesh(const Model *model, const Observer *observer) {
  const Case *input = model->input;
  warn_of_butt_joints(model, observer);
  warn_of_axial_loads_on_supports(model, observer);
  double share = true_shear_stiffness_share(&model->cross);
  if (share < UNLIKE_SHEAR_SHARE)
    warn(observer, "%s: " UNLIKE_SHEAR_MODULI, input->path, 100 * share);
  if (input->mesh.layers < FEW_LAYERS && can_yield(model->elements[0].beam.sections))
    warn(observer,
         "%s: %d layers are exact while the beam is elastic, but too few once it yields; use %d or more",
         input->path, input->mesh.layers, FEW_LAYERS);
  for (int r = 0; r < input->reinforcement_count; r++) {
    const Reinforcement *reinforcement = &input->reinforcements[r];
    if (reinforcement->bond < 0)
      continue;
    int first = model_nearest_node(model, reinforcement->from),
        last = model_nearest_node(model, reinforcement->to) - 1;
    double at_ends = fmax(first > 0 ? model->elements[first].beam.length : 0,
                          last < model->element_count - 1 ? model->elements[last].beam.length : 0);
    double longest = 0, for_ends = end_element_size(&model->cross, r, &model->bonds[r]);
    double for_front = front_element_size(&model->cross, r, &model->bonds[r]);
    for (int e = first; e <= last; e++)
      longest = fmax(longest, model->elements[e].beam.length);
    const char *remedy =
        input->mesh.elements > 0 ? "leave out mesh.elements to have it graded" : "raise mesh.refinement";
    if (at_ends > for_ends)
      warn(observer,
           "%s: the stresses at the ends of '%s' need elements of %.3g mm or less, and have %.3g mm; %s",
           input->path, reinforcement->name, for_ends, at_ends, remedy);
    else if (longest > 2 * for_front)
      warn(observer, "%s: debonding of '%s' needs elements of %.3g mm or less, and has %.3g mm; %s",
           input->path, reinforcement->name, for_front, longest, remedy);
  }
}

static void warn_of_net_shear(Run *run) {
  const Model *model = &run->model;
  const Section *worst = NULL;
  double most = 1;
  for (const Element *element = model->elements; element < model->elements + model->element_count; element++)
    for (int s = 0; s < element->beam.section_count; s++) {
      const Section *section = &element->beam.sections[s];
      if (!section->net_shear)
        continue;
      const Material *timber = part_material(&section->body[section->net_shear->part]);
      double strength = timber->shear_strength * cross_section_strength_factor(&model->cross, timber);
      double ratio = section_shear_demand(section, section->force[TRANSVERSE], true) /
                     (section->net_shear->area * strength);
      // A groove near a face is not where the timber splits.
      double gross =
          section_shear_demand(section, section->force[TRANSVERSE], false) / (section->shear_area * strength);
      if (ratio > most && ratio > (1 + LIMIT_TOLERANCE) * gross) {
        most = ratio;
        worst = section;
      }
    }
  if (worst && first_time(run, WARNED_NET_SHEAR))
    warn(&run->observer,
         "stage '%s': the shear force at %.0f mm passes the %.4g kN that the timber carries on its net width "
         "of %.4g mm, which `lamella section` uses; this analysis fails it only on the gross width of %.4g "
         "mm, "
         "so higher loads rely on the glue or bars there to carry shear",
         run->stage->name, worst->x, fabs(worst->force[TRANSVERSE]) / most / 1000, worst->net_shear->width,
         worst->net_shear->gross_width);
}

// A reinforcement's force changes sharply at the edge of a hinge zone.
static void warn_of_stiff_bond(Run *run, double edge) {
  const Model *model = &run->model;
  const Beam *beam = &model_element_at(model, edge)->beam;
  for (const Interface *interface = beam->interfaces; interface < beam->interfaces + beam->interface_count;
       interface++) {
    double needed = crack_element_size(&model->cross, interface->reinforcement, interface->bond);
    if (!interface->law->can_fail && beam->length > 2 * needed && first_time(run, WARNED_STIFF_BOND))
      warn(
          &run->observer,
          "stage '%s': the bond stress of '%s' beside the timber's failure at %.0f mm needs elements of %.3g "
          "mm or less, and has %.3g mm, so its largest shear and slip are too low; raise mesh.refinement",
          run->stage->name, run->input->reinforcements[interface->reinforcement].name, edge, 2 * needed,
          beam->length);
  }
}

// Fibres buckle in the resin at 50 to 80% of their tensile strength.
static void warn_of_compressed_frp(Run *run, int r) {
  const Model *model = &run->model;
  const Reinforcement *reinforcement = &run->input->reinforcements[r];
  const Material *material = &run->input->materials[reinforcement->material].properties;
  double limit = material->tensile_strength / 2 * reinforcement->area;
  if (material_law(material)->ductile || !isnan(material->compressive_strength) ||
      !(run->history.reinforcements[r].force > limit))
    return;
  for (const Element *element = model->elements; element < model->elements + model->element_count; element++)
    for (int s = 0; s < element->beam.section_count; s++) {
      const Piece *piece = section_piece(&element->beam.sections[s], r);
      if (piece && -piece->part.response.force > limit && first_time(run, WARNED_FRP_COMPRESSION))
        warn(&run->observer,
             "stage '%s': from a deflection of %.3g mm, '%s' carries over half its tensile strength in "
             "compression, and cannot crush; give its material a compressive_strength",
             run->stage->name, run->history.now.deflection, reinforcement->name);
    }
}

void warn_of_state(Run *run) {
  const Model *model = &run->model;
  if (!run->observer.warning)
    return;
  if (!(run->warned & WARNED_NET_SHEAR))
    warn_of_net_shear(run);
  for (int r = 0; r < run->input->reinforcement_count && !(run->warned & WARNED_FRP_COMPRESSION); r++)
    warn_of_compressed_frp(run, r);
  if (model->zones && !(run->warned & WARNED_STIFF_BOND)) {
    warn_of_stiff_bond(run, model->zones->hinge.from);
    warn_of_stiff_bond(run, model->zones->hinge.to);
  }
  if (!model->system.large_rotations)
    linear_geometry_watch(run);
}

void warn_of_stage(Run *run) {
  const StageSummary *summary = run->summary;
  const Stage *stage = run->stage;
  bool fell_short = summary->stop_reason == STOP_COLLAPSE || summary->stop_reason == STOP_DEFLECTION_LIMIT;
  if (stage->kind == STAGE_STATIC && fell_short && !isnan(stage->until.load_factor))
    warn(&run->observer, "stage '%s': the beam cannot carry load factor %g; it reached %.4g", stage->name,
         stage->until.load_factor, run->history.peak.direction * run->history.peak.value);
  linear_geometry_end_stage(run);
  if (stage->kind == STAGE_DYNAMIC && run->history.peak.opposite > STRONGER_REBOUND * run->history.peak.value)
    warn(&run->observer,
         "stage '%s': the resistance reaches %.4g kN against the direction of the pulse, and "
         "peak_resistance_N "
         "counts only that with it",
         stage->name, run->history.peak.opposite / 1000);
  if (summary->approximate_steps > 0)
    warn(&run->observer,
         "stage '%s': %d steps were accepted before a crack had caught up, so the resistance after rupture "
         "may be too high; give a shorter time_step",
         stage->name, summary->approximate_steps);
  if (summary->energy_error > SMALL_ENERGY_ERROR)
    warn(&run->observer,
         "stage '%s': energy balances only within %.2g%%; run it again with smaller steps and compare",
         stage->name, 100 * summary->energy_error);
}
