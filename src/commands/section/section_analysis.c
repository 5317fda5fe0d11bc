#include "commands/section/section_analysis.h"

#include "model/shear_plane.h"

#include <math.h>

static HandProblem hand_problem(const SectionAnalysis *analysis) {
  return (HandProblem){.input = analysis->cut.cross.input,
                       .curve = &analysis->curve,
                       .bending_stiffness = centroidal_bending_stiffness(analysis->elastic),
                       .shear_stiffness = analysis->cut.section->shear_stiffness,
                       .weight = analysis->cut.weight,
                       .axial_force = analysis->request.axial_force};
}

// Gharaibeh's Eq. A2, for any loads: what shear leaves of the measured deflection is bending.
static bool find_measured_modulus(Reading *reading, SectionAnalysis *analysis) {
  Case bare = *case_of(reading);
  bare.reinforcement_count = bare.beam.defect_count = 0;
  HandProblem problem = hand_problem(analysis);
  problem.input = &bare;
  HandMethod method;
  if (!hand_method(&problem, reading->arena, &method, reading->error))
    return false;
  const Value *block = analysis->request.block;
  if (method.obstacle)
    return reading_refuse(reading, block, "measured_stiffness", "gives no modulus, as %s; leave it out",
                          method.obstacle);
  double in_shear = method.shear_flexibility / problem.shear_stiffness;
  double in_bending = 1 / analysis->request.measured_stiffness - in_shear;
  if (in_bending / method.bending_flexibility <= 0)
    return reading_refuse(reading, block, "measured_stiffness",
                          "is more than shear alone allows, %.4g N/mm; check its unit and the beam's G",
                          1 / in_shear);
  analysis->measured_modulus = method.bending_flexibility / in_bending / analysis->cut.second_moment;
  return true;
}

static bool has_axial_load(const Case *input) {
  for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++)
    for (int i = 0; i < stage->load_count; i++)
      if (stage->loads[i].kind == LOAD_AXIAL)
        return true;
  return false;
}

static void warn_of_what_is_left_out(Reading *reading, const SectionAnalysis *analysis) {
  if (has_axial_load(case_of(reading)) && !value_written(analysis->request.block, "axial_force"))
    reading_warn(reading, reading->values, "section",
                 "the stages' axial loads are not applied to the section; set section.axial_force");
  if (fabs(analysis->request.moment_at_bonding) > 0 && !isnan(analysis->shear.capacity))
    reading_warn(
        reading, reading->values, "section",
        "the shear capacity is that of the composite section, but the load from before bonding is on the "
        "bare timber, so the beam has less; `lamella run` counts both");
  double share = true_shear_stiffness_share(&analysis->cut.cross);
  if (share < UNLIKE_SHEAR_SHARE)
    reading_warn(reading, reading->values, "beam", UNLIKE_SHEAR_MODULI, 100 * share);
  double shear_load = analysis->shear.capacity / analysis->hand.shear_per_load;
  if (fabs(analysis->hand.peak_load) > shear_load)
    reading_warn(
        reading, reading->values, "section",
        "the beam reaches its shear strength under %.4g kN, before the hand method's peak in bending",
        shear_load / 1000);
}

bool section_analyse(Reading *reading, SectionAnalysis *analysis) {
  *analysis = (SectionAnalysis){.request = section_request(reading), .measured_modulus = NAN};
  Cut *cut = &analysis->cut;
  if (!cut_prepare(reading, &analysis->request, cut))
    return false;
  analysis->elastic = section_elastic_stiffness(cut->section);
  analysis->shear = shear_stresses(cut);

  Bender bender = cut_bender(cut, analysis->request.axial_force);
  HandProblem problem = hand_problem(analysis);
  if (!curve_trace(&bender, analysis->request.direction, reading->arena, &analysis->curve, reading->error) ||
      !hand_method(&problem, reading->arena, &analysis->hand, reading->error))
    return false;
  warn_of_what_is_left_out(reading, analysis);
  return isnan(analysis->request.measured_stiffness) || find_measured_modulus(reading, analysis);
}
