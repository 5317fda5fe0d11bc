// Supports and anchorages. Each acts on the mean movement of a section or a bearing, so none is a corner.
#include "model/solid/build.h"

#include <math.h>

double solid_rigid_stiffness(const Case *input) {
  const CaseSection *section = &input->beam.section;
  return 1e4 * input->materials[section->laminations[0].material].properties.E * section->width;
}

static Cut whole_depth(const Solid *solid, int line) {
  return (Cut){&solid->beam, 2 * line, 0, solid->beam.rows};
}

static PlaneMovement movement_of(Hold hold, double height) {
  return (PlaneMovement){hold == HOLD_ALONG, height, hold == HOLD_UP, hold == HOLD_TURN};
}

Measure measure_bearing(const Solid *solid, double at, double bearing_length, int level) {
  const SolidMesh *mesh = &solid->mesh;
  const Measure *section = solid->sections[mesh_nearest_line(mesh, at)];
  if (isnan(bearing_length))
    return section[HOLD_UP];
  int first = mesh_nearest_line(mesh, at - bearing_length / 2);
  int last = mesh_nearest_line(mesh, at + bearing_length / 2);
  if (first == last)
    return section[HOLD_UP];
  Measure face = measure_face(mesh, &solid->beam, level, first, last, solid->arena);
  // Where the beam's end cuts the bearing short, a couple on the section keeps the force at its place.
  return measure_sum(face, at - (mesh->lines[first] + mesh->lines[last]) / 2, section[HOLD_TURN],
                     solid->arena);
}

static void add_support(Solid *solid, int s) {
  const Support *support = &solid->input->supports[s];
  const bool holds[HOLD_KINDS] = {support->kind != SUPPORT_ROLLER, true, support->kind == SUPPORT_FIXED};
  const double given[HOLD_KINDS] = {support->axial_stiffness, support->stiffness,
                                    support->rotational_stiffness};
  const double capacity[HOLD_KINDS] = {NAN, support->capacity, support->moment_capacity};
  for (Hold hold = 0; hold < HOLD_KINDS; hold++) {
    if (!holds[hold] && isnan(given[hold]))
      continue;
    double arm = hold == HOLD_TURN ? solid->input->beam.section.depth : 1;
    solid->restraints[solid->restraint_count++] = (Restraint){
        .measure = hold == HOLD_UP ? measure_bearing(solid, support->at, support->bearing_length, 0)
                                   : solid->sections[mesh_nearest_line(&solid->mesh, support->at)][hold],
        .hold = hold,
        .support = s,
        .reinforcement = -1,
        .x = support->at,
        .stiffness = isnan(given[hold]) ? solid_rigid_stiffness(solid->input) * arm * arm : given[hold],
        .capacity = capacity[hold]};
  }
}

// Joins the end of a piece to the beam's plane section, as the beam model does.
static void hold_end(Solid *solid, int r, int line, Hold hold, double stiffness, double capacity) {
  const Layer *layer = &solid->layers[r];
  const SolidMesh *mesh = &solid->mesh;
  const Cut own = {&layer->block, 2 * line, layer->own_row, layer->own_rows};
  double low = mesh->nodes[block_node(own.block, own.station, 2 * own.row)][1];
  double high = mesh->nodes[block_node(own.block, own.station, 2 * (own.row + own.rows))][1];
  const PlaneMovement movement = movement_of(hold, (low + high) / 2);
  bool turns = hold == HOLD_TURN;
  solid->restraints[solid->restraint_count++] =
      (Restraint){.measure = measure_sum(
                      measure_section(mesh, own, movement, solid->arena), -1,
                      measure_section(mesh, whole_depth(solid, line), movement, solid->arena), solid->arena),
                  .hold = hold,
                  .support = -1,
                  .reinforcement = r,
                  .x = mesh->lines[line],
                  .stiffness = stiffness * (turns ? (high - low) * (high - low) / 12 : 1),
                  .capacity = capacity * (turns ? (high - low) / 4 : 1)};
}

// A piece that is held to the plane section would be torn from timber that warps beside it.
static void keep_section_plane(Solid *solid, int r, int line) {
  const SolidMesh *mesh = &solid->mesh;
  for (int level = 0; level <= 2 * solid->beam.rows; level++) {
    Term own = {block_node(&solid->beam, 2 * line, level), {1, 0}};
    const Measure plane = measure_section(mesh, whole_depth(solid, line),
                                          movement_of(HOLD_ALONG, mesh->nodes[own.node][1]), solid->arena);
    solid->restraints[solid->restraint_count++] =
        (Restraint){.measure = measure_sum((Measure){&own, 1}, -1, plane, solid->arena),
                    .hold = HOLD_ALONG,
                    .support = -1,
                    .reinforcement = r,
                    .x = mesh->lines[line],
                    .stiffness = solid_rigid_stiffness(solid->input),
                    .capacity = NAN};
  }
}

static bool is_built_in(const Case *input, int r, double x) {
  for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++)
    for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++)
      if (load->on == r)
        return false;
  for (const Support *support = input->supports; support < input->supports + input->support_count; support++)
    if (support->kind == SUPPORT_FIXED && support->at == x)
      return x == 0 || x == input->beam.length;
  return false;
}

static void add_end(Solid *solid, int r, bool right) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  const Layer *layer = &solid->layers[r];
  double x = right ? piece->to : piece->from, rigid = solid_rigid_stiffness(solid->input);
  int line = mesh_nearest_line(&solid->mesh, x);
  bool anchored =
      piece->anchorage.kind != ANCHORAGE_NONE && piece->anchorage.ends != (right ? ENDS_LEFT : ENDS_RIGHT);
  bool sheet = layer->kind == LAYER_ON_SIDES, clamp = piece->anchorage.kind == ANCHORAGE_CLAMP;
  const bool holds[HOLD_KINDS] = {true, sheet || (clamp && layer->bond.has_peel), sheet};
  for (Hold hold = 0; hold < HOLD_KINDS; hold++)
    if (anchored && holds[hold])
      hold_end(solid, r, line, hold, isnan(piece->anchorage.stiffness) ? rigid : piece->anchorage.stiffness,
               piece->anchorage.capacity);
    else if (!anchored && is_built_in(solid->input, r, x))
      hold_end(solid, r, line, hold, rigid, NAN);
  if (!anchored && is_built_in(solid->input, r, x))
    keep_section_plane(solid, r, line);
}

bool restraints_build(Solid *solid, Error *error) {
  const Case *input = solid->input;
  solid->sections =
      arena_allocate(solid->arena, (size_t)solid->mesh.column_count + 1, sizeof *solid->sections);
  int for_an_end = HOLD_KINDS + 2 * solid->beam.rows + 1;
  solid->restraints =
      ARENA_NEW(solid->arena, Restraint,
                HOLD_KINDS * input->support_count + 2 * for_an_end * input->reinforcement_count);
  bool made = solid->sections && solid->restraints;
  for (int line = 0; made && line <= solid->mesh.column_count; line++)
    for (Hold hold = 0; made && hold < HOLD_KINDS; hold++) {
      solid->sections[line][hold] = measure_section(&solid->mesh, whole_depth(solid, line),
                                                    movement_of(hold, solid->axis), solid->arena);
      made = solid->sections[line][hold].terms != NULL;
    }
  for (int s = 0; made && s < input->support_count; s++)
    add_support(solid, s);
  for (int r = 0; made && r < input->reinforcement_count; r++) {
    add_end(solid, r, false);
    add_end(solid, r, true);
  }
  for (int i = 0; made && i < solid->restraint_count; i++)
    made = solid->restraints[i].measure.terms != NULL;
  return made || fail_out_of_memory(error);
}
