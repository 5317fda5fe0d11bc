#include "commands/characterise/specimen.h"

#include "base/stream.h"

#include <math.h>
#include <string.h>

const char *const failure_mode_names[MODE_COUNT] = {
    "timber_rupture", "finger_joint_rupture", "crushing",     "reinforcement_rupture",
    "debonding",      "reinforcement_end",    "timber_shear", "unfinished"};

static const double LEAST_DRAW = 0.01; // of a variable's mean
enum { LEADING_BOARDS = 4 };           // cut off before the beam starts, so that no joint favours its end

typedef struct {
  Specimen *specimen;
  const Grade *grade;
  const Material *material;
  Stream stream;
  Error *error;
} Draw;

static double positive_value(Draw *draw, const Distribution *distribution, double score) {
  const double value = distribution_value(distribution, score);
  const bool can_be_negative =
      distribution->kind == DISTRIBUTION_NORMAL || distribution->kind == DISTRIBUTION_UNIFORM;
  if (!can_be_negative || value >= LEAST_DRAW * distribution->mean)
    return value;
  draw->specimen->floored++;
  return LEAST_DRAW * distribution->mean;
}

static double draw_value(Draw *draw, const Distribution *distribution) {
  return positive_value(draw, distribution, stream_normal(&draw->stream));
}

static void draw_scores(Draw *draw, double scores[PROPERTIES]) {
  for (int p = 0; p < PROPERTIES; p++)
    scores[p] = stream_normal(&draw->stream);
  correlation_apply(draw->grade->factor, PROPERTIES, scores);
}

static Board new_board(const Draw *draw, double from, double to) {
  return (Board){.from = from,
                 .to = to,
                 .material = *draw->material,
                 .first_segment = (int)(draw->specimen->segment_storage.size / sizeof(Segment))};
}

static bool add_segment(Draw *draw, Board *board, double from, double to, double rupture_strain) {
  board->segment_count++;
  return bytes_append(&draw->specimen->segment_storage, &(Segment){from, to, rupture_strain}, sizeof(Segment),
                      draw->error);
}

// `joints` are the strengths at its two ends, NAN at an end of the beam.
static bool add_timber_board(Draw *draw, double from, double to, const double joints[2]) {
  const Grade *grade = draw->grade;
  const WeakSections *sections = &grade->weak_sections;
  double scores[PROPERTIES];
  draw_scores(draw, scores);
  Board board = new_board(draw, from, to);
  board.material.E = positive_value(draw, &grade->properties[STIFFNESS], scores[STIFFNESS]);
  board.material.compressive_strength =
      positive_value(draw, &grade->properties[COMPRESSION], scores[COMPRESSION]);
  board.law = fibre_law_prepare(&board.material, false);
  const double per_stress = grade->laminating_factor / board.material.E;
  bool ok = isnan(joints[0]) || add_segment(draw, &board, from, from, per_stress * joints[0]);
  while (ok && from < to) {
    const double end =
        sections->within > 0 ? fmin(to, from - sections->spacing * log(stream_uniform(&draw->stream))) : to;
    const double score = weak_section_test_score(sections, scores[TENSION], stream_normal(&draw->stream));
    ok = add_segment(draw, &board, from, end,
                     per_stress * positive_value(draw, &grade->properties[TENSION], score));
    from = end;
  }
  return ok && (isnan(joints[1]) || add_segment(draw, &board, to, to, per_stress * joints[1])) &&
         bytes_append(&draw->specimen->board_storage, &board, sizeof board, draw->error);
}

static bool add_lamination(Draw *draw, double length) {
  const Grade *grade = draw->grade;
  double next = length, joints[2] = {NAN, NAN};
  if (grade->jointed)
    next = -(LEADING_BOARDS + stream_uniform(&draw->stream)) * grade->board_length.mean;
  double from = 0;
  while (from < length) {
    while (next <= from)
      next += draw_value(draw, &grade->board_length);
    joints[0] = joints[1];
    joints[1] = next < length ? draw_value(draw, &grade->joint_strength) : NAN;
    if (!add_timber_board(draw, from, fmin(next, length), joints))
      return false;
    from = next;
  }
  return true;
}

static bool add_reinforcement(Draw *draw, double length) {
  Board board = new_board(draw, 0, length);
  if (draw->grade->name) {
    double scores[PROPERTIES];
    draw_scores(draw, scores);
    const double stiffer = positive_value(draw, &draw->grade->properties[STIFFNESS], scores[STIFFNESS]);
    const double stronger = positive_value(draw, &draw->grade->properties[TENSION], scores[TENSION]);
    Material *material = &board.material;
    material->E *= stiffer;
    material->E_after_knee *= stiffer;
    material->tensile_strength *= stronger;
    material->compressive_strength *= stronger;
    material->knee_stress *= stronger;
    material->yield_strength *= stronger;
    material->ultimate_strength *= stronger;
  }
  board.law = fibre_law_prepare(&board.material, false);
  return add_segment(draw, &board, 0, length, board.law.rupture_strain) &&
         bytes_append(&draw->specimen->board_storage, &board, sizeof board, draw->error);
}

bool specimen_draw(const Layup *layup, uint64_t seed, int number, Specimen *specimen, Error *error) {
  specimen->layup = layup;
  specimen->floored = 0;
  specimen->board_storage.size = specimen->segment_storage.size = 0;
  for (int i = 0, laminations = 0; i < layup->member_count; i++) {
    const Member *member = &layup->members[i];
    const CaseMaterial *material = &layup->input->materials[member->material];
    // All of a beam's reinforcement of one material is from one batch, and so draws from one stream.
    const uint64_t label =
        member->timber ? (uint64_t)laminations++ : fingerprint_add(0, material->name, strlen(material->name));
    Draw draw = {specimen, &layup->grades[member->material], &material->properties,
                 stream_open(seed, label, (uint64_t)number), error};
    if (!(member->timber ? add_lamination : add_reinforcement)(&draw, layup->input->beam.length))
      return false;
    specimen->first_board[i + 1] = (int)(specimen->board_storage.size / sizeof(Board));
  }
  specimen->boards = (const Board *)specimen->board_storage.data;
  specimen->segments = (const Segment *)specimen->segment_storage.data;
  return true;
}

void specimen_free(Specimen *specimen) {
  bytes_free(&specimen->board_storage);
  bytes_free(&specimen->segment_storage);
}
