#include "model/shear_plane.h"

#include <math.h>

static bool is_let_in_plate(const Reinforcement *r) {
  return !r->external && r->extent > 0;
}

// Modulus-weighted moments of the timber above a height, with the grooves of `cut_by`.
static AreaMoments body_above(const CrossSection *cross, ReinforcementSet cut_by, double height) {
  AreaMoments sum = {0};
  for (int p = 0; p < cross->part_count; p++) {
    AreaMoments m = outline_moments(cross->input, p, cut_by, height, INFINITY);
    double E = body_material(cross->input, p)->E;
    sum = (AreaMoments){sum.area + E * m.area, sum.first + E * m.first, sum.second + E * m.second};
  }
  return sum;
}

// The same of all that lies above it.
static AreaMoments stiffness_above(const CrossSection *cross, ReinforcementSet present, double height) {
  const Case *input = cross->input;
  AreaMoments sum = body_above(cross, present, height);
  for (int r = 0; r < input->reinforcement_count; r++) {
    if (!(present >> r & 1))
      continue;
    const Reinforcement *piece = &input->reinforcements[r];
    double E = input->materials[piece->material].properties.E;
    // The level may pass through a plate or a sheet. A bar has no extent.
    double top = piece->height + piece->extent / 2, rise = fmax(0, fmin(piece->extent, top - height));
    double share = piece->extent > 0 ? rise / piece->extent : top > height;
    double stiffness = E * piece->area * share, y = top - rise / 2;
    sum = (AreaMoments){sum.area + stiffness, sum.first + stiffness * y,
                        sum.second + stiffness * (y * y + rise * rise / 12)};
  }
  return sum;
}

typedef struct {
  const CrossSection *cross;
  ReinforcementSet present;
  ShearPlane plane;
  double neutral, bending;
  double weakest, weakest_net; // shear forces
  AreaMoments bare;
} PlaneSearch;

// The mean over a slab about `height`. `part` is the timber there that is weakest in shear, or -1.
static double body_width(const CrossSection *cross, ReinforcementSet cut_by, double height, double slab,
                         int *part) {
  double width = 0, strength = INFINITY;
  *part = -1;
  for (int p = 0; p < cross->part_count; p++) {
    const Material *material = body_material(cross->input, p);
    double area = outline_moments(cross->input, p, cut_by, height - slab / 2, height + slab / 2).area;
    width += area / slab;
    if (area > 0 && material_law(material)->has_grain && material->shear_strength < strength) {
      strength = material->shear_strength;
      *part = p;
    }
  }
  return width;
}

// Of the timber alone, for a unit shear force.
static double bare_flow(const PlaneSearch *search, double height) {
  AreaMoments above = body_above(search->cross, search->present, height), all = search->bare;
  double neutral = all.first / all.area;
  return fabs(above.first - neutral * above.area) / (all.second - neutral * all.first);
}

// The shear force is carried in part by the composite section, and for the rest by the bare one.
static void keep_worst(double worst[2 * ACTION_STEPS + 1], double bare_demand, double composite_demand) {
  for (int step = 0; step <= 2 * ACTION_STEPS; step++) {
    double bare = 1 - (double)step / ACTION_STEPS;
    worst[step] = fmax(worst[step], fabs(bare * bare_demand + (1 - fabs(bare)) * composite_demand));
  }
}

// A let-in plate shares the shear flow with the timber beside it, in proportion to E times width.
static void try_level(PlaneSearch *search, double height, double slab) {
  const CrossSection *cross = search->cross;
  const Case *input = cross->input;
  ShearPlane *plane = &search->plane;
  int part = -1;
  double width = body_width(cross, 0, height, slab, &part);
  if (part < 0)
    return;
  const Material *timber = body_material(input, part);
  double cut = 0, plates = 0, plates_as_timber = 0;
  for (int r = 0; r < input->reinforcement_count; r++) {
    const Reinforcement *piece = &input->reinforcements[r];
    if (!(search->present >> r & 1) || height <= piece->cut.bottom || height >= piece->cut.top ||
        piece->external)
      continue;
    cut += piece->cut.width;
    if (is_let_in_plate(piece) && fabs(height - piece->height) < piece->extent / 2) {
      plates += piece->area / piece->extent;
      plates_as_timber +=
          piece->area / piece->extent * input->materials[piece->material].properties.E / timber->E;
    }
  }
  double least = 1e-6 * width;
  if (width - plates < least) // no timber at this level
    return;
  AreaMoments above = stiffness_above(cross, search->present, height);
  double first_moment = fabs(above.first - search->neutral * above.area);
  double area = (width - plates + plates_as_timber) * search->bending / first_moment;
  double bare = search->present ? bare_flow(search, height) / timber->shear_strength : 0;
  keep_worst(plane->composite.overload, bare / (width - plates), 1 / (area * timber->shear_strength));
  if (area * timber->shear_strength < search->weakest) {
    search->weakest = area * timber->shear_strength;
    plane->area = area;
    plane->y = height - cross->axis;
    plane->part = part;
  }
  double net_area = (width - cut + plates_as_timber) * search->bending / first_moment;
  if (cut - plates <= least || width - cut <= least)
    return;
  keep_worst(plane->composite.net_overload, bare / (width - cut), 1 / (net_area * timber->shear_strength));
  if (net_area * timber->shear_strength < search->weakest_net) {
    search->weakest_net = net_area * timber->shear_strength;
    plane->net = (NetShearPlane){net_area, width - cut, width, part};
  }
}

ShearPlane find_shear_plane(const CrossSection *cross, ReinforcementSet present) {
  enum { LEVELS = 255 };
  const Case *input = cross->input;
  AreaMoments all = stiffness_above(cross, present, -INFINITY);
  double neutral = all.first / all.area, depth = input->beam.section.depth;
  PlaneSearch search = {cross,
                        present,
                        {.area = 0},
                        neutral,
                        all.second - neutral * all.first,
                        INFINITY,
                        INFINITY,
                        body_above(cross, present, -INFINITY)};
  double slab = depth / LEVELS, hair = 1e-5 * depth;
  for (int level = 0; level < LEVELS; level++)
    try_level(&search, (level + 0.5) * slab, slab);
  for (int r = 0; r < input->reinforcement_count; r++) { // the stress jumps where a plate or a groove ends
    const Reinforcement *piece = &input->reinforcements[r];
    if (!(present >> r & 1) || piece->external)
      continue;
    double edges[] = {piece->cut.bottom, piece->cut.top, piece->height - piece->extent / 2,
                      piece->height + piece->extent / 2};
    for (size_t i = 0; i < sizeof edges / sizeof *edges; i++)
      for (int side = -1; side <= 1; side += 2)
        try_level(&search, edges[i] + side * hair, hair);
  }
  AreaMoments body = search.bare;
  double body_moment = body.second - (neutral + cross->axis) * body.first + neutral * cross->axis * body.area;
  search.plane.composite.moment_share = 1 - body_moment / search.bending;
  for (int step = 0; step <= 2 * ACTION_STEPS; step++) {
    search.plane.composite.overload[step] *= search.weakest;
    search.plane.composite.net_overload[step] *= search.plane.net.area > 0 ? search.weakest_net : 0;
  }
  return search.plane;
}

// The integral of the squared shear flow over G times width, down the depth.
static double stiffness_by_energy(const CrossSection *cross) {
  enum { LEVELS = 255 };
  PlaneSearch search = {.cross = cross, .bare = body_above(cross, 0, -INFINITY)};
  double slab = cross->input->beam.section.depth / LEVELS, flexibility = 0;
  for (int level = 0; level < LEVELS; level++) {
    double stiffness = 0, flow = bare_flow(&search, (level + 0.5) * slab);
    for (int p = 0; p < cross->part_count; p++)
      stiffness += body_material(cross->input, p)->G *
                   outline_moments(cross->input, p, 0, level * slab, (level + 1) * slab).area;
    flexibility += stiffness > 0 ? flow * flow * slab * slab / stiffness : 0;
  }
  return 1 / flexibility;
}

double true_shear_stiffness_share(const CrossSection *cross) {
  double least = INFINITY, most = 0;
  for (int p = 0; p < cross->part_count; p++) {
    least = fmin(least, body_material(cross->input, p)->G);
    most = fmax(most, body_material(cross->input, p)->G);
  }
  // Grades of one timber lie within this, and their sum is near enough.
  const double alike = 2;
  return most > alike * least ? stiffness_by_energy(cross) / cross->shear_stiffness : 1;
}
