#include "commands/characterise/layup.h"

#include "analysis/analysis.h"
#include "base/root.h"
#include "model/cross_section.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

static const double THICKEST_LAMINATION = 50.8; // D7199, 3.2.4
static const double DEFAULT_LOAD_DROP = 0.5;
static const double NEAR_PEAK = 0.99;   // of the largest moment
static const double SAME_HEIGHT = 1e-6; // mm

// The moment under a unit force at `at`. Between the supports this is cheaper than
// `simple_span_actions`, and every simulated beam needs thousands of them.
static double influence(const Layup *layup, double at, double x) {
  return (fmin(at, x) - layup->span.left) * (layup->span.right - fmax(at, x)) /
         (layup->span.right - layup->span.left);
}

double layup_moment(const Layup *layup, double x) {
  const Stage *stage = &layup->input->stages[0];
  double moment = 0;
  for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++) {
    if (load->kind == LOAD_POINT) {
      moment += load->value * influence(layup, load->at, x);
      continue;
    }
    const double split = fmax(load->from, fmin(x, load->to));
    moment += load->value * ((split - load->from) * influence(layup, (load->from + split) / 2, x) +
                             (load->to - split) * influence(layup, (split + load->to) / 2, x));
  }
  return moment;
}

// Loads that all act downward make the diagram concave.
double layup_largest_moment(const Layup *layup, double from, double to) {
  return layup_moment(layup, fmax(from, fmin(layup->peak_x, to)));
}

// Simpson's rule is exact between stations.
double layup_virtual_work(const Layup *layup, double from, double to) {
  double sum = 0;
  for (int i = 0; i <= 2; i++) {
    const double x = from + (to - from) * i / 2;
    sum += (i == 1 ? 4 : 1) * layup_moment(layup, x) * influence(layup, layup->input->monitor, x);
  }
  return sum * (to - from) / 6;
}

static bool make_stations(Layup *layup, Arena *arena) {
  const Stage *stage = &layup->input->stages[0];
  double *stations = layup->stations = ARENA_NEW(arena, double, (3 + 2 * stage->load_count));
  if (!stations)
    return false;
  stations[layup->station_count++] = layup->span.left;
  stations[layup->station_count++] = layup->span.right;
  stations[layup->station_count++] = layup->input->monitor;
  for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++) {
    stations[layup->station_count++] = load->kind == LOAD_POINT ? load->at : load->from;
    stations[layup->station_count++] = load->kind == LOAD_POINT ? load->at : load->to;
  }
  gsl_sort(stations, 1, (size_t)layup->station_count);
  for (int i = 1; i < layup->station_count; i++)
    layup->unit_flexibility += layup_virtual_work(layup, stations[i - 1], stations[i]);
  return true;
}

static double moment_above_top(double x, void *context) {
  const Layup *layup = context;
  return layup_moment(layup, x) - NEAR_PEAK * layup->peak_moment;
}

// A ternary search, since the diagram is concave and may have corners or a flat top.
static void find_peak(Layup *layup) {
  double low = layup->span.left, high = layup->span.right;
  for (int i = 0; i < 100; i++) {
    const double third = (high - low) / 3;
    if (layup_moment(layup, low + third) < layup_moment(layup, high - third))
      low += third;
    else
      high -= third;
  }
  layup->peak_x = low;
  layup->peak_moment = layup_moment(layup, low);
  layup->top_from = root_between(moment_above_top, layup, layup->span.left, low);
  layup->top_to = root_between(moment_above_top, layup, low, layup->span.right);
}

static bool read_span(Reading *reading, Layup *layup) {
  const Case *input = layup->input;
  if (!simple_span_of(input, NAN, &layup->span))
    return reading_refuse(
        reading, reading->values, "supports",
        "characteristic values are those of a simple span: give one rigid pin and one rigid roller");
  return (input->monitor > layup->span.left && input->monitor < layup->span.right) ||
         reading_refuse(reading, reading->values, "monitor",
                        "the MOE comes from the deflection here, so put it between the supports");
}

static bool read_loads(Reading *reading, Layup *layup) {
  const Stage *stage = &layup->input->stages[0];
  const Value *stages = value_child(reading->values, "stages");
  if (layup->input->stage_count != 1 || stage->kind != STAGE_STATIC || stage->dynamic_strengths)
    return reading_refuse(
        reading, stages, NULL,
        "characteristic values come from one static stage, the bending test, at static strengths");
  for (int i = 0; i < stage->load_count; i++) {
    const Load *load = &stage->loads[i];
    const bool point = load->kind == LOAD_POINT;
    if ((!point && load->kind != LOAD_LINE) || load->value < 0 || load->on >= 0 ||
        (point ? load->at : load->from) < layup->span.left ||
        (point ? load->at : load->to) > layup->span.right)
      return reading_refuse(
          reading, &value_child(&stages->children[0], "loads")->children[i], NULL,
          "the bending test takes only downward point and line loads on the beam, between its supports");
  }
  simple_span_load(&layup->span, stage);
  layup->load = simple_span_total_load(&layup->span);
  find_peak(layup);
  if (!(layup->peak_moment > 0))
    return reading_refuse(reading, &stages->children[0], "loads", "these loads do not bend the beam");
  layup->load_drop = isnan(stage->until.load_drop) ? DEFAULT_LOAD_DROP : stage->until.load_drop;
  if (!isnan(stage->until.deflection) || !isnan(stage->until.load_factor) || !isnan(stage->until.slip))
    reading_warn(reading, &stages->children[0], "until",
                 "every beam is loaded until its load has dropped by %g; the other limits are not used",
                 layup->load_drop);
  return true;
}

static bool check_timber(Reading *reading, const Value *block, const Layup *layup) {
  const Case *input = layup->input;
  const Value *beam = value_child(reading->values, "beam");
  if (input->beam.section.file)
    return reading_refuse(reading, beam, "section",
                          "characteristic values need a rectangle of `laminations`");
  if (input->beam.defect_count > 0)
    return reading_refuse(reading, beam, "defects",
                          "the simulation places its own weak sections; remove these");
  if (input->basis != BASIS_MEAN)
    return reading_refuse(
        reading, reading->values, "materials",
        "the simulation starts from mean strengths; give those, with no strength class or design factors");
  double thickest = 0;
  for (int i = 0; i < input->beam.section.lamination_count; i++) {
    const Lamination *lamination = &input->beam.section.laminations[i];
    const CaseMaterial *material = &input->materials[lamination->material];
    if (!material_law(&material->properties)->has_grain)
      continue;
    if (!layup->grades[lamination->material].name)
      return reading_refuse(reading, block, "grades", "add %s, which the beam is made of", material->name);
    const Value *entry = &value_child(reading->values, "materials")->children[lamination->material];
    if (material->size_factor != 1)
      return reading_refuse(reading, entry, "size_factor",
                            "the simulation finds the size effect itself (D7199, 4.5); remove this");
    if (material->properties.softening == 0 && i == input->beam.section.lamination_count - 1)
      reading_warn(reading, entry, "softening",
                   "with no falling slope (D7199, 4.1.1.2) the top of the beam never crushes, which "
                   "overstates a heavily reinforced one");
    thickest = fmax(thickest, lamination->thickness);
  }
  if (thickest > THICKEST_LAMINATION)
    reading_warn(reading, beam, "section",
                 "a lamination of %g mm is simulated as one board; D7199 covers up to 2 in. List the "
                 "`laminations` one by one",
                 thickest);
  return thickest > 0 || reading_refuse(reading, beam, "section", "no lamination has the law timber");
}

static bool has_end_strengths(const Layup *layup) {
  for (int i = 0; i < layup->input->beam.section.lamination_count; i++) {
    const Material *material =
        &layup->input->materials[layup->input->beam.section.laminations[i].material].properties;
    if (material_law(material)->has_grain &&
        isnan(material->shear_strength + material->tensile_strength_across +
              material->compressive_strength_across))
      return false;
  }
  return true;
}

static bool check_reinforcement(Reading *reading, int index, Layup *layup) {
  const Reinforcement *reinforcement = &layup->input->reinforcements[index];
  const Value *entry = &value_child(reading->values, "reinforcement")->children[index];
  if (reinforcement->prestress != 0)
    return reading_refuse(reading, entry, "prestress", "D7199 does not cover prestressed reinforcement");
  if (material_law(&layup->input->materials[reinforcement->material].properties)->has_grain)
    return reading_refuse(reading, entry, "material",
                          "list timber among the beam's laminations, where its strength is simulated");
  const bool partial = reinforcement->from > layup->span.left || reinforcement->to < layup->span.right;
  if (partial && reinforcement->bond < 0)
    reading_warn(
        reading, entry, "bond",
        "a perfect bond cannot fail at the ends of partial-length reinforcement (D7199, 4.8); name a bond");
  if (partial && !has_end_strengths(layup))
    reading_warn(reading, entry, NULL,
                 "the timber at its ends is not checked (D7199, 4.8) without shear_strength, "
                 "tensile_strength_across and compressive_strength_across");
  if (partial || reinforcement->bond >= 0 || reinforcement->taper.length > 0)
    layup->by_sections = false;
  return true;
}

static double centre_of(const Member *member) {
  return (member->bottom + member->top) / 2;
}

// The section where the moment is largest.
static bool make_members(Layup *layup, Arena *arena) {
  const Case *input = layup->input;
  const int laminations = input->beam.section.lamination_count;
  const ReinforcementSet present = reinforcements_at(input, (layup->top_from + layup->top_to) / 2);
  layup->member_count = laminations + input->reinforcement_count;
  layup->members = ARENA_NEW(arena, Member, layup->member_count);
  for (int i = 0; layup->members && i < layup->member_count; i++) {
    Member *member = &layup->members[i];
    Fibres *fibres = &member->fibres;
    const int r = i - laminations;
    if (r < 0 ? !outline_fibres(input, i, present, 0, arena, fibres)
              : !outline_reinforcement_fibres(input, r, 1, 0, arena, fibres))
      return false;
    member->material = r < 0 ? outline_part_material(input, i) : input->reinforcements[r].material;
    member->timber = material_law(&input->materials[member->material].properties)->has_grain;
    member->absent = r >= 0 && !(present >> r & 1);
    member->bottom = fibres->bottom[fibres->lowest];
    member->top = fibres->top[fibres->highest];
    double above = 2 * centre_of(member) / input->beam.section.depth - 1;
    member->side = fabs(above) < 1e-6 ? SIDE_NEITHER : above < 0 ? SIDE_BELOW : SIDE_ABOVE;
    layup->most_fibres = (int)fmax(layup->most_fibres, fibres->padded);
  }
  return layup->members != NULL;
}

// Area over the gross area between its centroid and the far face.
static double reinforcement_ratio(const Layup *layup, Side side, double far_face) {
  double area = 0, moment = 0;
  for (int i = 0; i < layup->member_count; i++) {
    const Member *member = &layup->members[i];
    if (member->timber || member->absent || member->side != side)
      continue;
    area += member->fibres.total_area;
    moment += member->fibres.total_area * centre_of(member);
  }
  return area > 0 ? area / (layup->width * fabs(far_face - moment / area)) : 0;
}

static void measure_section(Layup *layup) {
  const Case *input = layup->input;
  const CaseSection *section = &input->beam.section;
  double bottom = 0, top = section->depth, lowest_reinforcement = INFINITY, shear_stiffness = 0;
  for (int i = 0; i < layup->member_count; i++) {
    const Member *member = &layup->members[i];
    const Material *material = &input->materials[member->material].properties;
    const bool lamination = i < section->lamination_count;
    bottom = fmin(bottom, member->bottom);
    top = fmax(top, member->top);
    if (lamination)
      shear_stiffness += SHEAR_FACTOR * material->G * section->width * section->laminations[i].thickness;
    if (!member->timber && member->side == SIDE_BELOW &&
        (lamination || input->reinforcements[i - section->lamination_count].face == FACE_NONE))
      lowest_reinforcement = fmin(lowest_reinforcement, centre_of(member));
    layup->by_sections &= !(member->timber && material->shear_strength > 0);
  }
  for (Member *member = layup->members; member < layup->members + layup->member_count; member++) {
    member->bumper =
        member->timber && isfinite(lowest_reinforcement) && member->top <= lowest_reinforcement + SAME_HEIGHT;
    layup->has_bumper |= member->bumper;
  }
  layup->shear_flexibility = layup_moment(layup, input->monitor) / shear_stiffness;
  layup->width = section->width;
  layup->depth = top - bottom;
  layup->tension_ratio = reinforcement_ratio(layup, SIDE_BELOW, top);
  layup->compression_ratio = reinforcement_ratio(layup, SIDE_ABOVE, bottom);
}

bool layup_read(Reading *reading, const Value *block, Layup *layup) {
  const Case *input = case_of(reading);
  *layup = (Layup){.input = input,
                   .grades = grades_read(reading, block),
                   .by_sections = strcmp(value_text(block, "method"), "automatic") == 0 &&
                                  input->beam.geometry == GEOMETRY_LINEAR};
  if (!layup->grades || !read_span(reading, layup) || !read_loads(reading, layup) ||
      !check_timber(reading, block, layup))
    return false;
  for (int i = 0; i < input->reinforcement_count; i++)
    if (!check_reinforcement(reading, i, layup))
      return false;
  ModelFacts facts;
  if (!analysis_check(input, NULL, &facts, reading->error))
    return false;
  if (!make_members(layup, reading->arena) || !make_stations(layup, reading->arena))
    return fail_out_of_memory(reading->error);
  measure_section(layup);
  return true;
}
