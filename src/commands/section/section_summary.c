#include "commands/section/section_analysis.h"

#include "results/json.h"

#include <math.h>

static void add_properties(json_t *summary, const SectionAnalysis *analysis) {
  const Cut *cut = &analysis->cut;
  double reinforcement_area = 0;
  for (int i = 0; i < cut->section->piece_count; i++)
    reinforcement_area += cut->section->pieces[i].part.fibres->total_area;
  json_add_number(summary, "area_mm2", cut->area);
  json_add_number(summary, "reinforcement_ratio", reinforcement_area / cut->area);
  json_add_number(summary, "axial_stiffness_N", analysis->elastic.axial);
  json_add_number(summary, "bending_stiffness_Nmm2", centroidal_bending_stiffness(analysis->elastic));
  json_add_number(summary, "unreinforced_bending_stiffness_Nmm2", cut->cross.bending_stiffness);
  json_add_number(summary, "shear_stiffness_N", cut->section->shear_stiffness);
  json_add_number(summary, "neutral_axis_mm",
                  cut->cross.axis - analysis->elastic.coupling / analysis->elastic.axial);
  json_add_number(summary, "initial_curvature_per_mm", analysis->curve.points[0].curvature);
  json_add_number(summary, "shear_free_modulus_MPa", analysis->measured_modulus);
}

// Whether an onset's point exists, and is no later than `last`.
static bool reached_by(int point, int last) {
  return point >= 0 && point <= last;
}

static const char *failure_cause(const Curve *curve) {
  if (curve->peak < 0)
    return NULL;
  if (curve->ruptured)
    return curve->ruptured->has_grain ? "timber_rupture"
           : curve->ruptured->ductile ? "steel_rupture"
                                      : "frp_rupture";
  return reached_by(curve->first[ONSET_CRUSHING], curve->peak) ? "crushing"
         : reached_by(curve->first[ONSET_YIELD], curve->peak)  ? "yield"
                                                               : NULL;
}

static json_t *describe_point(const Curve *curve, int point) {
  if (point < 0)
    return json_null();
  return json_pack("{s:o, s:o}", "moment_Nmm", json_number_or_null(curve->points[point].moment),
                   "curvature_per_mm", json_number_or_null(curve->points[point].curvature));
}

// The largest moment that the section regains once it has ruptured, if that is above its capacity.
static double second_peak(const Curve *curve) {
  int highest = curve->peak;
  for (int i = curve->peak + 1; highest >= 0 && i < curve->count; i++)
    if (fabs(curve->points[i].moment) > fabs(curve->points[highest].moment))
      highest = i;
  return highest == curve->peak ? NAN : curve->points[highest].moment;
}

static void add_capacity(json_t *summary, const SectionAnalysis *analysis) {
  const Curve *curve = &analysis->curve;
  const Cut *cut = &analysis->cut;
  CurvePoint peak = curve->peak < 0 ? (CurvePoint){NAN, NAN, NAN} : curve->points[curve->peak];
  double to_tension_face = analysis->request.direction > 0
                               ? cut->cross.axis
                               : cut->cross.input->beam.section.depth - cut->cross.axis;
  json_add_number(summary, "capacity_Nmm", peak.moment);
  json_add_number(summary, "curvature_at_capacity_per_mm", peak.curvature);
  json_add_number(summary, "MOR_MPa", fabs(peak.moment) * to_tension_face / cut->second_moment);
  json_add_number(summary, "second_peak_Nmm", second_peak(curve));
  int mode = reached_by(curve->first[ONSET_CRUSHING], curve->peak) ? 2 : 1;
  json_object_set_new(summary, "failure_mode",
                      curve->ruptured && curve->ruptured->has_grain ? json_integer(mode) : json_null());
  json_object_set_new(summary, "failure_cause", json_text_or_null(failure_cause(curve)));

  int beam = curve->first[ONSET_BEAM_RUPTURE], piece = curve->first[ONSET_PIECE_RUPTURE];
  json_object_set_new(summary, "first_yield", describe_point(curve, curve->first[ONSET_YIELD]));
  json_object_set_new(summary, "first_crushing", describe_point(curve, curve->first[ONSET_CRUSHING]));
  json_object_set_new(summary, "first_rupture",
                      describe_point(curve, beam < 0 || reached_by(piece, beam) ? piece : beam));
  json_object_set_new(summary, "stop_reason", json_string(curve->stop_reason));
}

static json_t *describe_shear(const ShearStresses *shear, double force) {
  json_t *object = json_object();
  json_add_number(object, "force_N", force);
  json_add_number(object, "timber_at_neutral_axis_MPa", force * shear->timber_at_neutral_axis);
  json_add_number(object, "timber_MPa", force * shear->timber_largest);
  json_add_number(object, "sheets_MPa", force * shear->sheets);
  json_add_number(object, "sheets_cracked_MPa", force * shear->sheets_cracked);
  json_add_number(object, "capacity_N", shear->capacity);
  json_add_number(object, "capacity_cracked_N", shear->capacity_cracked);
  return object;
}

static json_t *describe_hand_method(const HandMethod *method) {
  if (method->obstacle)
    return json_null();
  json_t *object = json_pack("{s:o}", "stage", json_text_or_null(method->stage->name));
  json_add_number(object, "stiffness_N_per_mm", method->stiffness);
  json_add_number(object, "peak_load_N", method->peak_load);
  json_add_number(object, "deflection_at_peak_mm", method->deflection_at_peak);
  json_add_number(object, "deflection_at_half_peak_mm", method->deflection_at_half_peak);
  return object;
}

json_t *section_summary(const SectionAnalysis *analysis) {
  const SectionRequest *request = &analysis->request;
  json_t *summary = json_summary_new(analysis->cut.cross.input, "completed");
  json_add_number(summary, "at_mm", request->at);
  json_object_set_new(summary, "bending", json_string(request->direction > 0 ? "sagging" : "hogging"));
  json_add_number(summary, "axial_force_N", request->axial_force);
  json_add_number(summary, "moment_at_bonding_Nmm", request->moment_at_bonding);
  json_object_set_new(summary, "dynamic_strengths", json_boolean(request->dynamic_strengths));
  add_properties(summary, analysis);
  add_capacity(summary, analysis);
  json_object_set_new(summary, "shear", describe_shear(&analysis->shear, request->shear_force));
  json_object_set_new(summary, "hand_method", describe_hand_method(&analysis->hand));
  return summary;
}
