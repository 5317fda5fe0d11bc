#include "commands/section/cut.h"

#include "model/simple_span.h"

#include <math.h>

Bender cut_bender(const Cut *cut, double axial_force) {
  const CrossSection *cross = &cut->cross;
  return (Bender){cut->section, axial_force, cross->input->beam.section.depth,
                  cut->section->deformation[AXIAL]};
}

static void measure_gross_section(Cut *cut) {
  const CrossSection *cross = &cut->cross;
  for (int part = 0; part < cross->part_count; part++) {
    AreaMoments moments = outline_moments(cross->input, part, 0, -INFINITY, INFINITY);
    cut->area += moments.area;
    cut->second_moment += moments.second - cross->axis * moments.first;
  }
}

static void bond_pieces(Cut *cut, int stage, double x) {
  Section *section = cut->section;
  for (Piece *piece = section->pieces; piece < section->pieces + section->piece_count; piece++) {
    const Reinforcement *reinforcement = &cut->cross.input->reinforcements[piece->reinforcement];
    if (reinforcement->bonded_at != stage)
      continue;
    double prestrain = piece_place(piece, section, reinforcement, x);
    piece->part.free_strain += prestrain;
  }
}

static bool is_bonding_stage(const Cut *cut, int stage) {
  for (int i = 0; i < cut->section->piece_count; i++)
    if (cut->cross.input->reinforcements[cut->section->pieces[i].reinforcement].bonded_at == stage)
      return true;
  return false;
}

static double bonding_moment(Reading *reading, const SectionRequest *request, const Cut *cut, int stage) {
  double moment = moment_before_stage(case_of(reading), cut->weight, stage, request->at);
  if (!isnan(moment))
    return moment;
  reading_warn(reading, reading->values, "section",
               "statics does not give the moment at the start of stage '%s', so its reinforcement is bonded "
               "at zero moment; set section.moment_at_bonding",
               case_of(reading)->stages[stage].name);
  return 0;
}

static bool bond_in_turn(Reading *reading, SectionRequest *request, Cut *cut, double x) {
  section_unplace_pieces(cut->section);
  bond_pieces(cut, 0, x);

  Bender bender = cut_bender(cut, request->axial_force);
  double given = request->moment_at_bonding;
  request->moment_at_bonding = NAN;
  for (int stage = 1; stage < case_of(reading)->stage_count; stage++) {
    if (!is_bonding_stage(cut, stage))
      continue;
    request->moment_at_bonding = isnan(given) ? bonding_moment(reading, request, cut, stage) : given;
    if (!bend_to_moment(&bender, request->moment_at_bonding))
      return reading_refuse(reading, reading->values, "section",
                            "it fails under the %.4g kN m that acts before it is reinforced; lower that load",
                            request->moment_at_bonding / 1e6);
    bond_pieces(cut, stage, x);
  }
  if (!isnan(given) && isnan(request->moment_at_bonding))
    return reading_refuse(reading, request->block, "moment_at_bonding",
                          "no reinforcement here is bonded after the first stage; give it `bonded_at`");
  return bend_to_moment(&bender, 0) ||
         reading_refuse(reading, reading->values, "section",
                        "it fails under its axial force and prestress alone; lower them");
}

bool cut_prepare(Reading *reading, SectionRequest *request, Cut *cut) {
  const Case *input = case_of(reading);
  *cut = (Cut){.section = ARENA_NEW(reading->arena, Section, 1)};
  if (!cut->section)
    return fail_out_of_memory(reading->error);
  *cut->section = (Section){.x = request->at, .from = request->at, .to = request->at + 1};
  // At a reinforcement's very end, the side towards the middle of the beam counts.
  double inside = request->at + copysign(1e-8 * input->beam.length, input->beam.length / 2 - request->at);
  if (!cross_section_prepare(&cut->cross, input, NULL, reading->arena, reading->error))
    return false;
  cross_section_set_dynamic(&cut->cross, request->dynamic_strengths);
  if (!cross_section_fill(&cut->cross, inside, cut->section, reading->error))
    return false;
  measure_gross_section(cut);
  cut->weight = GRAVITY * cross_section_mass_per_length(&cut->cross, cut->section);
  return bond_in_turn(reading, request, cut, inside);
}
