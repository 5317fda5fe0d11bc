#include "commands/section/curve.h"

#include "base/root.h"
#include "elements/rupture.h"

#include <math.h>

enum { MOST_POINTS = 4000, ELASTIC_STEPS = 25, MOST_CRACK_PASSES = 500 };

static const double STEP_GROWTH = 0.0125;    // of the curvature so far
static const double LAST_STRAIN_RANGE = 0.2; // from face to face
static const double ELASTIC_STRAIN_RANGE = 0.01;
static const double MOMENT_DROP = 0.1;                          // of the peak moment
static const double AT_LIMIT = 1 - 1e-6, PAST_LIMIT = 1 + 1e-6; // of a utilisation

typedef struct {
  Bender *bender;
  Curve *curve;
  double direction;
  Hinge hinge; // of this one section: it holds the crack
  const double *nothing_intact;
  bool ahead[ONSET_COUNT]; // the onsets that the next step must not pass
} Tracer;

typedef struct {
  double ratio[ONSET_COUNT];
  const Part *part[ONSET_COUNT];
} Utilisations;

// The nearest zero at which `function` rises, which is the stable one. `slope` bounds its slope.
static double rising_root(double (*function)(double, void *), void *context, double start, double slope,
                          double range) {
  double value = function(start, context), longest = range / 200;
  double step = copysign(fmin(longest, fmax(fabs(value) / slope, 1e-12 * range)), -value);
  for (double x = start; fabs(x) < range;) {
    double next = function(x + step, context);
    if (value * next <= 0)
      return value == 0 ? x : root_between(function, context, fmin(x, x + step), fmax(x, x + step));
    x += step;
    value = next;
    step = copysign(fmin(longest, 1.5 * fabs(step)), step);
  }
  return NAN;
}

typedef struct {
  Bender *bender;
  double target; // a curvature or a moment
} Goal;

static double axial_imbalance(double strain, void *context) {
  const Goal *goal = context;
  Section *section = goal->bender->section;
  section_respond(section, (double[]){strain, goal->target, 0}, NULL,
                  (Linearisation){.kind = TANGENT_LOADING, .unit = best_vector_unit()});
  return section->force[AXIAL] - goal->bender->axial_force;
}

// Leaves the section in its trial state at this curvature.
static bool balance(Bender *bender, double curvature) {
  Goal goal = {bender, curvature};
  double slope = section_elastic_stiffness(bender->section).axial;
  double strain = rising_root(axial_imbalance, &goal, bender->strain, slope, LAST_STRAIN_RANGE);
  if (isnan(strain))
    return false;
  bender->strain = strain;
  axial_imbalance(strain, &goal);
  return true;
}

// Where equilibrium is lost it changes sign, which ends the search.
static double moment_imbalance(double curvature, void *context) {
  const Goal *goal = context;
  return balance(goal->bender, curvature) ? goal->bender->section->force[BENDING] - goal->target
                                          : copysign(1, curvature);
}

bool bend_to_moment(Bender *bender, double moment) {
  Section *section = bender->section;
  double slope = centroidal_bending_stiffness(section_elastic_stiffness(section));
  double range = LAST_STRAIN_RANGE / bender->depth;
  double curvature =
      rising_root(moment_imbalance, &(Goal){bender, moment}, section->deformation[BENDING], slope, range);
  if (isnan(curvature) || !balance(bender, curvature) ||
      fabs(section->force[BENDING] - moment) > 1e-8 * slope * range)
    return false;
  int part = 0;
  if (section_rupture_utilisation(section, &part).ratio > 1)
    return false;
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++)
    if (piece_can_rupture(piece) && piece_rupture_utilisation(piece).ratio > 1)
      return false;
  section_commit(section);
  return true;
}

static void consider(Utilisations *utilisations, Onset onset, double ratio, const Part *part) {
  if (ratio > utilisations->ratio[onset]) {
    utilisations->ratio[onset] = ratio;
    utilisations->part[onset] = part;
  }
}

static Utilisations measure_utilisations(const Tracer *tracer) {
  const Section *section = tracer->bender->section;
  Utilisations utilisations = {0};
  int cracking = 0;
  double ratio = hinge_utilisation(&tracer->hinge, &cracking).ratio;
  consider(&utilisations, ONSET_BEAM_RUPTURE, ratio, &section->body[cracking]);
  for (int i = 0; i < section_part_count(section); i++) {
    const Part *part = section_part(section, i);
    const Law *law = part_law(part);
    if (law->ductile || law->has_grain)
      consider(&utilisations, law->has_grain ? ONSET_CRUSHING : ONSET_YIELD,
               part_yield_utilisation(part).ratio, part);
  }
  for (const Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++)
    if (piece_can_rupture(piece))
      consider(&utilisations, ONSET_PIECE_RUPTURE, piece_rupture_utilisation(piece).ratio, &piece->part);
  return utilisations;
}

// A section that has lost its equilibrium counts as past every limit.
static double overshoot(double curvature, void *context) {
  const Tracer *tracer = context;
  Bender trial = *tracer->bender;
  if (!balance(&trial, curvature))
    return 1;
  Utilisations utilisations = measure_utilisations(tracer);
  double worst = 0;
  for (int onset = 0; onset < ONSET_COUNT; onset++)
    worst = fmax(worst, tracer->ahead[onset] ? utilisations.ratio[onset] : 0);
  return worst - 1;
}

// Shortens the step to end on the first limit that it would pass. A growing crack is always at its limit.
static double end_of_step(Tracer *tracer, double from, double to) {
  Utilisations before = measure_utilisations(tracer);
  for (int onset = 0; onset < ONSET_COUNT; onset++)
    tracer->ahead[onset] =
        before.ratio[onset] < AT_LIMIT && (onset >= ONSET_BEAM_RUPTURE || tracer->curve->first[onset] < 0);
  if (overshoot(to, tracer) <= 0)
    return to;
  double at_limit = root_between(overshoot, tracer, fmin(from, to), fmax(from, to));
  return fabs(at_limit - from) > 1e-6 * fabs(to - from) ? at_limit : to;
}

static void save_profile(const Section *section, Curve *curve) {
  for (int i = 0, row = 0; i < section_part_count(section); i++) {
    const Part *part = section_part(section, i);
    for (int fibre = 0; fibre < part->fibres->count; fibre++, row++) {
      curve->strain[row] = part->strain - part->fibres->y[fibre] * part->curvature;
      curve->stress[row] = part_fibre(part, fibre).stress;
    }
  }
}

static double moment_at(const Tracer *tracer, int point) {
  return tracer->direction * tracer->curve->points[point].moment;
}

static void add_point(Tracer *tracer) {
  Section *section = tracer->bender->section;
  Curve *curve = tracer->curve;
  int point = curve->count++;
  curve->points[point] =
      (CurvePoint){section->deformation[BENDING], section->force[BENDING], section->deformation[AXIAL]};
  Utilisations utilisations = measure_utilisations(tracer);
  bool sound = curve->first[ONSET_BEAM_RUPTURE] < 0 && curve->first[ONSET_PIECE_RUPTURE] < 0;
  bool is_peak = point == 0 || (sound && moment_at(tracer, point) > moment_at(tracer, curve->peak));
  if (is_peak) {
    curve->peak = point;
    curve->ruptured = NULL;
    save_profile(section, curve);
  }
  for (int onset = 0; onset < ONSET_COUNT; onset++) {
    if (utilisations.ratio[onset] < AT_LIMIT)
      continue;
    if (curve->first[onset] < 0)
      curve->first[onset] = point;
    if (is_peak && onset >= ONSET_BEAM_RUPTURE)
      curve->ruptured = part_law(utilisations.part[onset]);
  }
  section_commit(section);
}

// Grows the crack until its tip is within its strength, and adds the point. False without equilibrium.
static bool settle(Tracer *tracer, double curvature) {
  bool balanced = balance(tracer->bender, curvature);
  int part = 0;
  for (int pass = 0; balanced && pass < MOST_CRACK_PASSES; pass++) {
    if (hinge_utilisation(&tracer->hinge, &part).ratio < PAST_LIMIT)
      break;
    hinge_crack(&tracer->hinge, 1);
    balanced = balance(tracer->bender, curvature);
  }
  if (balanced)
    add_point(tracer);
  return balanced;
}

static bool break_pieces(Tracer *tracer) {
  Section *section = tracer->bender->section;
  bool broken = false;
  for (Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++)
    if (piece_can_rupture(piece) && piece_rupture_utilisation(piece).ratio >= AT_LIMIT) {
      piece->part.intact = tracer->nothing_intact;
      piece->part.weakened = broken = true;
    }
  return broken;
}

// The change of curvature that would reach the first limit elastically; infinite without one.
static double elastic_range(const Bender *bender) {
  double strain = INFINITY;
  for (int i = 0; i < section_part_count(bender->section); i++) {
    const FibreLaw *law = section_part(bender->section, i)->law;
    strain = fmin(strain, fmin(law->rupture_strain, fmin(law->elastic_compression, law->elastic_tension)));
  }
  return 2 * strain / bender->depth;
}

// Returns the stop reason.
static const char *follow(Tracer *tracer) {
  Curve *curve = tracer->curve;
  double depth = tracer->bender->depth, range = elastic_range(tracer->bender);
  double last = (isinf(range) ? ELASTIC_STRAIN_RANGE : LAST_STRAIN_RANGE) / depth;
  double start = tracer->bender->section->deformation[BENDING], curvature = start;
  for (bool balanced = settle(tracer, start); balanced;) {
    double travelled = fabs(curvature - start);
    if (moment_at(tracer, curve->count - 1) < MOMENT_DROP * moment_at(tracer, curve->peak) && curve->peak > 0)
      return "moment_drop";
    if (travelled >= AT_LIMIT * last || curve->count + 2 > MOST_POINTS)
      return "curvature_limit";
    double step = travelled > range / 2 ? STEP_GROWTH * travelled : fmin(range, last) / ELASTIC_STEPS;
    curvature = end_of_step(tracer, curvature, start + tracer->direction * fmin(travelled + step, last));
    balanced = settle(tracer, curvature) && (!break_pieces(tracer) || settle(tracer, curvature));
  }
  return "axial_failure";
}

static bool has_elastic_body(const Section *section) {
  for (int i = 0; i < section->body_count; i++)
    if (!part_law(&section->body[i])->has_strength)
      return true;
  return false;
}

bool curve_trace(Bender *bender, double direction, Arena *arena, Curve *curve, Error *error) {
  Section *section = bender->section;
  int fibres = 0;
  for (int i = 0; i < section_part_count(section); i++)
    fibres += section_part(section, i)->fibres->padded;
  *curve = (Curve){.points = ARENA_NEW(arena, CurvePoint, MOST_POINTS),
                   .first = {-1, -1, -1, -1},
                   .strain = ARENA_NEW(arena, double, fibres),
                   .stress = ARENA_NEW(arena, double, fibres)};
  double *crack = ARENA_NEW(arena, double, hinge_storage(section));
  Tracer tracer = {bender, curve, direction, .nothing_intact = ARENA_NEW(arena, double, fibres)};
  if (!curve->points || !curve->strain || !curve->stress || !crack || !tracer.nothing_intact)
    return fail_out_of_memory(error);

  tracer.hinge = hinge_open(&bender->section, 1, section, false, crack);
  for (int i = 0; i < section->body_count; i++)
    section->body[i].softening_held = false; // one section has no one to share it with
  curve->stop_reason = follow(&tracer);
  if (curve->count == 0)
    return fail(error, ERROR_SOLVER, "the section has no equilibrium at zero moment");
  if (curve->peak == curve->count - 1 && !curve->ruptured && has_elastic_body(section))
    curve->peak = -1;
  return true;
}
