#include "model/solid/strength.h"

#include "materials/law.h"
#include "model/solid/build.h"
#include "model/solid/links.h"
#include "model/solid/resultants.h"

#include <string.h>

// Shares of the depth. Within the first of a bond's end the beam's stresses are left out. The stress along
// the grain is raised farther, and is that of the plane section within the second of an end or a debonding
// front.
static const double CORNER_RADIUS = 0.1, DISTURBED_LENGTH = 0.5;

enum { STRESS_KINDS = STRENGTH_COMPRESSION_ACROSS + 1 };

static bool is_near_end_of(const Solid *solid, int r, const double at[2], double radius) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  const Layer *layer = &solid->layers[r];
  double low = solid->mesh.nodes[2 * layer->beam_row][1];
  double high = solid->mesh.nodes[2 * (layer->beam_row + layer->beam_rows)][1];
  double along = fmin(fabs(at[0] - layer->tips[0]), fabs(at[0] - layer->tips[1]));
  for (const Interval *gap = piece->unbonded; gap < piece->unbonded + piece->unbonded_count; gap++)
    along = fmin(along, fmin(fabs(at[0] - gap->from), fabs(at[0] - gap->to)));
  return hypot(along, fmax(0, fmax(low - at[1], at[1] - high))) < radius * (1 - 1e-6);
}

static bool is_near_corner(const Solid *solid, const SolidRegion *region, const double at[2]) {
  const Case *input = solid->input;
  int own = region->reinforcement;
  if (own >= 0)
    return solid->layers[own].kind == LAYER_ON_FACE &&
           is_near_end_of(solid, own, at,
                          input->reinforcements[own].glue_line + piece_height(&input->reinforcements[own]));
  for (int r = 0; r < input->reinforcement_count; r++)
    if (is_near_end_of(solid, r, at, CORNER_RADIUS * input->beam.section.depth))
      return true;
  return false;
}

bool strength_check_create(StrengthCheck *check, const Solid *solid) {
  const SolidMesh *mesh = &solid->mesh;
  *check = (StrengthCheck){.solid = solid};
  check->near_corner = arena_allocate(solid->arena, (size_t)mesh->element_count, sizeof *check->near_corner);
  for (int e = 0; check->near_corner && e < mesh->element_count; e++)
    for (int n = 0; n < QUAD_CORNERS; n++)
      check->near_corner[e][n] = is_near_corner(solid, &mesh->regions[mesh->elements[e].region],
                                                mesh->nodes[mesh->elements[e].nodes[n]]);
  check->disturbed = ARENA_NEW(solid->arena, bool, mesh->column_count);
  return check->near_corner && check->disturbed;
}

double strength_increase(const StrengthCheck *check, const Material *material) {
  return check->dynamic ? material->dynamic_increase : 1;
}

// NULL for glue, and for a piece that is not yet bonded.
static const Material *material_of(const Solid *solid, int element) {
  const SolidRegion *region = &solid->mesh.regions[solid->mesh.elements[element].region];
  bool acts = region->reinforcement < 0 || solid->layers[region->reinforcement].placed;
  return region->kind != REGION_GLUE && acts ? solid_material(solid, region->material) : NULL;
}

static double left_by_defects(const Solid *solid, int column) {
  const CaseBeam *beam = &solid->input->beam;
  double factor = 1, x = mesh_station_x(&solid->mesh, 2 * column + 1);
  for (const Defect *defect = beam->defects; defect < beam->defects + beam->defect_count; defect++)
    factor *= defect->from < x && x < defect->to ? defect->strength_factor : 1;
  return factor;
}

double strength_left_at_end(const Solid *solid, int reinforcement, bool right) {
  double length = averaging_length(solid, reinforcement), least = INFINITY;
  double from = solid->layers[reinforcement].tips[right] - (right ? length : 0);
  int last = mesh_nearest_line(&solid->mesh, from + length);
  for (int column = mesh_nearest_line(&solid->mesh, from); column < last; column++)
    least = fmin(least, left_by_defects(solid, column));
  return least;
}

static double strength_factor(const StrengthCheck *check, int e, const Material *material) {
  const SolidMesh *mesh = &check->solid->mesh;
  const SolidElement *element = &mesh->elements[e];
  bool of_beam = mesh->regions[element->region].kind == REGION_BEAM;
  return strength_increase(check, material) * (of_beam ? left_by_defects(check->solid, element->column) : 1);
}

// Each is NAN without its strength. Along the grain it is the end of the linear range that counts.
static void stress_ratios(const Material *material, PlaneStress stress, double ratios[STRESS_KINDS]) {
  double tension = fmin(material->yield_strength, fmin(material->knee_stress, material->tensile_strength));
  ratios[STRENGTH_TENSION] = stress.along / tension;
  ratios[STRENGTH_COMPRESSION] =
      -stress.along / fmin(material->yield_strength, material->compressive_strength);
  ratios[STRENGTH_SHEAR] = fabs(stress.shear) / material->shear_strength;
  ratios[STRENGTH_TENSION_ACROSS] = stress.across / material->tensile_strength_across;
  ratios[STRENGTH_COMPRESSION_ACROSS] = -stress.across / material->compressive_strength_across;
}

static void keep_worst(Demand *demand, double ratio, const double at[2]) {
  // Of two equal places the left one is named.
  if (ratio > demand->ratio * (1 + 1e-7))
    *demand = (Demand){ratio, at[0], at[1]};
}

static void mark_disturbed_columns(const StrengthCheck *check) {
  const Solid *solid = check->solid;
  const SolidMesh *mesh = &solid->mesh;
  double reach = DISTURBED_LENGTH * solid->input->beam.section.depth;
  memset(check->disturbed, 0, (size_t)mesh->column_count * sizeof *check->disturbed);
  for (const Layer *layer = solid->layers; layer < solid->layers + solid->input->reinforcement_count; layer++)
    for (int i = 0; layer->placed && i < layer->link_count; i++) {
      const Link *link = &layer->links[i];
      bool is_edge = i == 0 || i + 1 == layer->link_count || link_is_loose(link) != link_is_loose(link - 1);
      if (!is_edge && (link->response.onset < 1 || link_is_loose(link)))
        continue;
      int last = mesh_nearest_line(mesh, link->x + reach);
      for (int column = mesh_nearest_line(mesh, link->x - reach); column < last; column++)
        check->disturbed[column] = true;
    }
}

// `planes` has the strain of the element's two sides, or is NULL where its own stress along the beam counts.
static void check_element(const StrengthCheck *check, int e, const PlaneStrain *planes, Demand *demands) {
  const SolidMesh *mesh = &check->solid->mesh;
  const SolidElement *element = &mesh->elements[e];
  const Material *material = material_of(check->solid, e);
  // A groove of the full width leaves no timber to be stressed.
  if (!material || !material_law(material)->has_strength || element->net < 1e-3)
    return;
  int r = mesh->regions[element->region].reinforcement;
  double scale = 1 / strength_factor(check, e, material), ratios[STRESS_KINDS];
  for (int n = 0; n < QUAD_CORNERS; n++) {
    const double *at = mesh->nodes[element->nodes[n]];
    PlaneStress stress = check->near_corner[e][n] ? (PlaneStress){0} : check->solid->stresses[e][n];
    if (planes)
      stress.along = material->E * plane_strain_at(planes[QUAD_STATION[n] / 2], at[1]);
    stress_ratios(material, stress, ratios);
    for (int kind = 0; kind < STRESS_KINDS; kind++)
      keep_worst(&demands[r < 0 ? kind : STRENGTH_OF_PIECE + r], scale * ratios[kind], at);
  }
}

void strength_find_demands(const StrengthCheck *check, Demand demands[STRENGTH_KINDS]) {
  const Solid *solid = check->solid;
  const Block *beam = &solid->beam;
  memset(demands, 0, STRENGTH_KINDS * sizeof *demands);
  mark_disturbed_columns(check);
  for (int column = 0; column < beam->columns; column++) {
    PlaneStrain planes[2];
    for (int side = 0; check->disturbed[column] && side < 2; side++)
      planes[side] = solid_plane_strain(solid, column, 2 * side);
    for (int row = 0; row < beam->rows; row++)
      check_element(check, block_element(beam, column, row), check->disturbed[column] ? planes : NULL,
                    demands);
  }
  for (int e = beam->columns * beam->rows; e < solid->mesh.element_count; e++)
    check_element(check, e, NULL, demands);
  for (const Restraint *held = solid->restraints; held < solid->restraints + solid->restraint_count; held++)
    keep_worst(&demands[held->support >= 0 ? STRENGTH_OF_SUPPORT : STRENGTH_OF_ANCHORAGE],
               fabs(restraint_force(solid, held)) / held->capacity, (double[]){held->x, NAN});
}

static double index_of(const Material *material, PlaneStress stress) {
  const Law *law = material_law(material);
  if (law->ductile)
    return sqrt(stress.along * stress.along - stress.along * stress.across + stress.across * stress.across +
                3 * stress.shear * stress.shear) /
           material->yield_strength;
  double ratios[STRESS_KINDS], index = law->has_grain    ? criterion_tsai_wu(material, stress)
                                       : law->has_matrix ? criterion_puck_interfibre(material, stress)
                                                         : NAN;
  stress_ratios(material, stress, ratios);
  ratios[STRENGTH_TENSION] = stress.along / material->tensile_strength;
  for (int kind = 0; kind < STRESS_KINDS; kind++)
    index = fmax(index, ratios[kind]);
  return index < 0 ? 0 : index;
}

void strength_indices(const StrengthCheck *check, int element, double indices[QUAD_NODES]) {
  const Material *material = material_of(check->solid, element);
  for (int n = 0; n < QUAD_NODES; n++)
    indices[n] = material ? index_of(material, check->solid->stresses[element][n]) /
                                strength_factor(check, element, material)
                          : NAN;
}
