#include "model/nodes.h"

#include "materials/bond_law.h"
#include "mesh/axis.h"
#include "model/joints.h"
#include "model/pulse_resolution.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

// Places nearer than this fraction of the length share a node.
static const double SAME_PLACE = 1e-7;
// No automatic element is shorter than these fractions of the depth and of a reinforcement's length.
static const double SHORTEST_END = 1.0 / 2000, SHORTEST_FRONT = 1.0 / 1000;
static const double SHORTEST_BESIDE_CRACK = 1.0 / 8; // of the depth

// With `x` NULL it only counts.
typedef struct {
  double *x;
  int count;
} Places;

static void add(Places *places, double x) {
  if (places->x)
    places->x[places->count] = x;
  places->count++;
}

static void add_both_ends(Places *places, const Reinforcement *r, double inset) {
  add(places, r->from + inset);
  add(places, r->to - inset);
}

static void list_stations(const Case *input, Places *places) {
  add(places, 0);
  add(places, input->beam.length);
  add(places, input->monitor);
  for (int i = 0; i < input->support_count; i++)
    add(places, input->supports[i].at);
  for (int i = 0; i < input->mass_count; i++)
    add(places, input->masses[i].at);
  for (int i = 0; i < input->cladding_count; i++) {
    add(places, input->cladding[i].from);
    add(places, input->cladding[i].to);
  }
  for (int i = 0; i < input->beam.defect_count; i++) {
    add(places, input->beam.defects[i].from);
    add(places, input->beam.defects[i].to);
  }
  for (int i = 0; i < input->reinforcement_count; i++) {
    const Reinforcement *r = &input->reinforcements[i];
    add_both_ends(places, r, 0);
    if (!isnan(r->taper.length))
      add_both_ends(places, r, r->taper.length);
    int steps = r->prestress_grading.steps > 0 ? r->prestress_grading.steps : 1;
    for (int step = 1; step <= steps && !isnan(r->prestress_grading.length); step++)
      add_both_ends(places, r, r->prestress_grading.length * step / steps);
  }
  for (int s = 0; s < input->stage_count; s++)
    for (int i = 0; i < input->stages[s].load_count; i++) {
      const Load *load = &input->stages[s].loads[i];
      if (load->kind == LOAD_LINE) {
        add(places, load->from);
        add(places, load->to);
      } else if (load->kind != LOAD_SELF_WEIGHT) {
        add(places, load->at);
      }
    }
}

static void sort_and_merge(Places *places, double length) {
  gsl_sort(places->x, 1, (size_t)places->count);
  int kept = 1;
  for (int i = 1; i < places->count; i++)
    if (places->x[i] - places->x[kept - 1] > SAME_PLACE * length)
      places->x[kept++] = places->x[i];
  places->x[kept - 1] = length;
  places->count = kept;
}

// An even division, less the nodes that would leave a sliver beside a station.
static void add_even_nodes(Places *places, int elements, double length) {
  int stations = places->count, next = 0;
  double size = length / elements, sliver = 0.01 * size;
  for (int i = 1; i < elements; i++) {
    double x = i * size;
    while (next < stations - 1 && places->x[next] < x - sliver)
      next++;
    if (places->x[next] > x + sliver)
      add(places, x);
  }
  sort_and_merge(places, length);
}

// The sizes below are for five points an element.
static double order_factor(const Case *input) {
  double degree = (input->mesh.points - 1) / 4.0;
  return degree < 1 ? degree * degree * degree : degree;
}

static double end_thinning(const Reinforcement *r) {
  return isnan(r->taper.length) ? 1 : r->taper.end_thickness / r->extent;
}

double end_element_size(const CrossSection *cross, int reinforcement, const Bond *bond) {
  const BondLaw *law = bond_law(bond);
  double thinning = end_thinning(&cross->input->reinforcements[reinforcement]);
  double size = 2.5 * joint_shear_length(cross, reinforcement, law->initial_stiffness(bond, SHEAR), thinning);
  if (bond->has_peel)
    size =
        fmin(size, 3 * joint_peel_length(cross, reinforcement, law->initial_stiffness(bond, PEEL), thinning));
  else if (is_side_sheet(&cross->input->reinforcements[reinforcement]))
    size = fmin(size, 3 * joint_peel_length(cross, reinforcement, law->initial_stiffness(bond, SHEAR), 1));
  return size * order_factor(cross->input);
}

static bool is_prised_off(const Case *input, int reinforcement) {
  for (int s = 0; s < input->stage_count; s++)
    for (int i = 0; i < input->stages[s].load_count; i++)
      if (input->stages[s].loads[i].on == reinforcement && input->stages[s].loads[i].kind == LOAD_POINT)
        return true;
  return false;
}

static double falling_slope(const BondMode *mode) {
  return mode->strength * mode->strength / (2 * mode->energy);
}

double front_element_size(const CrossSection *cross, int reinforcement, const Bond *bond) {
  if (!bond_law(bond)->can_fail)
    return INFINITY;
  double softening = joint_shear_length(cross, reinforcement, falling_slope(&bond->shear), 1);
  // The rise ahead of the front matters too, but less the steeper it is.
  double rising = joint_shear_length(cross, reinforcement, bond_law(bond)->initial_stiffness(bond, SHEAR), 1);
  double size = fmin(1.5 * softening, fmax(3.5 * rising, softening));
  if (bond->has_peel) {
    // Unless a load prises the plate off, a travelling front is driven by shear.
    double lengths = is_prised_off(cross->input, reinforcement) ? 1.5 : 8;
    size = fmin(size, lengths * joint_peel_length(cross, reinforcement, falling_slope(&bond->peel), 1));
  }
  return size * order_factor(cross->input);
}

// At a pulled end, the bond spring of the outermost point takes load that never passes through the piece.
// Over this length it takes about BYPASS of the force at which the piece yields or breaks.
static double pulled_end_size(const Case *input, int reinforcement, const Bond *bond) {
  const double BYPASS = 0.001;
  const Reinforcement *r = &input->reinforcements[reinforcement];
  const Material *material = &input->materials[r->material].properties;
  if (!bond_law(bond)->can_fail || !material_law(material)->has_strength)
    return INFINITY;
  double force = fmin(material->yield_strength, material->tensile_strength) * r->area * end_thinning(r);
  double end_weight = 1.0 / (input->mesh.points * (input->mesh.points - 1));
  return BYPASS * force / (bond->shear.strength * r->perimeter * end_weight);
}

double crack_element_size(const CrossSection *cross, int reinforcement, const Bond *bond) {
  return 2 * joint_shear_length(cross, reinforcement, bond_law(bond)->initial_stiffness(bond, SHEAR), 1);
}

static double largest_size(const Case *input) {
  double divisions = input->beam.geometry == GEOMETRY_COROTATIONAL ? 48 : 24;
  // A little slack, so that round-off in a unit's conversion cannot add an element.
  return (1 + 1e-9) * input->beam.length / (divisions * fmax(1, (input->support_count - 1) / 1.5));
}

static bool grade(const CrossSection *cross, const Bond *bonds, const Places *stations, double **nodes,
                  int *node_count, Error *error) {
  const Case *input = cross->input;
  double refinement = input->mesh.refinement, depth = input->beam.section.depth;
  int most_bounds = 0;
  for (int i = 0; i < input->reinforcement_count; i++)
    most_bounds += 2 * (input->reinforcements[i].prestress_grading.steps + 1) + 5;
  SizeBound *bounds = ARENA_NEW(cross->arena, SizeBound, most_bounds);
  if (!bounds)
    return fail_out_of_memory(error);
  AxisRequest request = {.stations = stations->x,
                         .station_count = stations->count,
                         .bounds = bounds,
                         .growth = 1 / refinement,
                         .largest = fmin(largest_size(input), pulse_element_size(cross)) / refinement};
  for (int i = 0; i < input->reinforcement_count; i++) {
    const Reinforcement *r = &input->reinforcements[i];
    if (r->bond < 0)
      continue;
    // The automatic mesh keeps a margin on the sizes that just do.
    double end = fmax(end_element_size(cross, i, &bonds[i]) / 2, SHORTEST_END * depth) / refinement;
    double front =
        fmax(front_element_size(cross, i, &bonds[i]) / 2, SHORTEST_FRONT * (r->to - r->from)) / refinement;
    // Each step of prestress is an end in small.
    for (int step = 0; step <= r->prestress_grading.steps; step++) {
      double inset = step > 0 ? r->prestress_grading.length * step / r->prestress_grading.steps : 0;
      bounds[request.bound_count++] = (SizeBound){r->from + inset, r->from + inset, end};
      bounds[request.bound_count++] = (SizeBound){r->to - inset, r->to - inset, end};
    }
    double pulled = fmax(pulled_end_size(input, i, &bonds[i]) / 2, SHORTEST_END * depth) / refinement;
    for (int right = 0; right < 2; right++)
      if (pulled < end && joint_is_pulled_at(input, i, right))
        bounds[request.bound_count++] = (SizeBound){right ? r->to : r->from, right ? r->to : r->from, pulled};
    if (front < request.largest)
      bounds[request.bound_count++] = (SizeBound){r->from, r->to, front};
    // A bond that cannot fail still changes its force sharply beside a crack in the timber.
    double beside_crack =
        fmax(crack_element_size(cross, i, &bonds[i]), SHORTEST_BESIDE_CRACK * depth) / refinement;
    if (isinf(front) && cross_section_has_strength(cross) && beside_crack < request.largest)
      bounds[request.bound_count++] = (SizeBound){r->from, r->to, beside_crack};
    // The load at which an end lets go is the one that users design by, so its first stretch is finer.
    double stretch = fmin(4 * front * refinement, r->to - r->from);
    if (front / 2 < request.largest) {
      bounds[request.bound_count++] = (SizeBound){r->from, r->from + stretch, front / 2};
      bounds[request.bound_count++] = (SizeBound){r->to - stretch, r->to, front / 2};
    }
  }
  return axis_mesh(&request, cross->arena, nodes, node_count, error);
}

bool place_nodes(const CrossSection *cross, const Bond *bonds, double **nodes, int *node_count,
                 Error *error) {
  const Case *input = cross->input;
  Places places = {0};
  list_stations(input, &places);
  places = (Places){.x = ARENA_NEW(cross->arena, double, places.count + input->mesh.elements)};
  if (!places.x)
    return fail_out_of_memory(error);
  list_stations(input, &places);
  sort_and_merge(&places, input->beam.length);
  if (input->mesh.elements == 0)
    return grade(cross, bonds, &places, nodes, node_count, error);
  add_even_nodes(&places, input->mesh.elements, input->beam.length);
  *nodes = places.x;
  *node_count = places.count;
  return true;
}
