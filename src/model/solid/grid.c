// Where the edges of the elements lie: graded along the beam and up it, towards each corner.
#include "model/solid/build.h"

#include <math.h>
#include <stdlib.h>

// From one element to the next, away from a corner. A bond that can fail needs short elements all along it,
// and its stresses are bounded, so it has fewer rows.
static const double GROWTH = 1.7, GROWTH_OVER_SOFTENING = 2.2;
// Places closer than this share of the depth are one.
static const double SAME_PLACE = 1e-6;

// What one direction asks of the grader. With no arrays it only counts.
typedef struct {
  double *stations;
  SizeBound *bounds;
  int station_count, bound_count;
  double length, refinement;
} Wishes;

static void add_station(Wishes *wishes, double at) {
  if (!(at >= 0 && at <= wishes->length))
    return;
  if (wishes->stations)
    wishes->stations[wishes->station_count] = at;
  wishes->station_count++;
}

static void add_bound(Wishes *wishes, double from, double to, double size) {
  if (!isfinite(size))
    return;
  if (wishes->bounds)
    wishes->bounds[wishes->bound_count] = (SizeBound){from, to, size / wishes->refinement};
  wishes->bound_count++;
}

static void add_corner(Wishes *wishes, double at, double size) {
  add_station(wishes, at);
  add_bound(wishes, at, at, size);
}

// The mean stress along the grain converges slowly at a singular corner. Elements that shrink fast cure that
// at little cost.
static void nest_in_corner(Wishes *wishes, const Reinforcement *piece, const Layer *layer, double at) {
  const int NESTED = 3;
  const double RATIO = 4;
  if (layer->kind != LAYER_ON_FACE || !layer->is_tied || piece->unbonded_count > 0)
    return;
  for (int level = 1; level <= NESTED; level++)
    for (int side = -1; side <= 1; side += 2)
      add_station(wishes, at + side * layer->corner_size / (wishes->refinement * pow(RATIO, level)));
}

static void add_point_force(Wishes *wishes, double at, double bearing_length, double depth) {
  add_corner(wishes, at, depth / 8);
  for (int side = -1; side <= 1 && bearing_length > 0; side += 2)
    add_corner(wishes, at + side * bearing_length / 2, fmin(bearing_length, depth) / 8);
}

// The closure of a crack needs equal elements on both sides of its tip.
static void add_crack_tip(Wishes *wishes, const Layer *layer, double at) {
  int count = (int)ceil(2 * wishes->refinement);
  for (int i = -count; i <= count; i++)
    add_station(wishes, at + i * closure_length(layer) / count);
  add_bound(wishes, at - closure_length(layer), at + closure_length(layer), 1.01 * layer->corner_size);
}

static void wish_along_layer(const Solid *solid, int r, Wishes *wishes) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  const Layer *layer = &solid->layers[r];
  for (int right = 0; right < 2; right++) {
    double end = right ? piece->to : piece->from, tip = layer->tips[right], inward = right ? -1 : 1;
    add_corner(wishes, end, tip == end ? layer->corner_size : piece->averaging_length);
    nest_in_corner(wishes, piece, layer, end);
    if (tip != end)
      add_crack_tip(wishes, layer, tip);
    if (tip != end && layer->kind == LAYER_ON_FACE && mode_length(solid, r, right) > closure_length(layer)) {
      double length = mode_length(solid, r, right);
      add_corner(wishes, tip + inward * length, length / 8);
    }
    add_station(wishes, tip + averaging_length(solid, r));
    add_station(wishes, tip - averaging_length(solid, r));
    add_station(wishes, end + inward * piece->taper.length);
    if (layer->has_glue && !layer->is_tied)
      add_station(wishes, tip + inward * piece->glue_line);
    int steps = piece->prestress_grading.steps > 0 ? piece->prestress_grading.steps : 1;
    for (int step = 1; step <= steps && piece->prestress_grading.length > 0; step++)
      add_corner(wishes, end + inward * piece->prestress_grading.length * step / steps,
                 piece->averaging_length / 4);
  }
  for (const Interval *gap = piece->unbonded; gap < piece->unbonded + piece->unbonded_count; gap++)
    if (gap->from != piece->from && gap->to != piece->to) {
      add_corner(wishes, gap->from, layer->corner_size);
      add_corner(wishes, gap->to, layer->corner_size);
    }
  add_bound(wishes, layer->tips[0], layer->tips[1], layer->front_size);
}

static void wish_along(const Solid *solid, int unused, Wishes *wishes) {
  (void)unused;
  const Case *input = solid->input;
  double depth = input->beam.section.depth;
  add_station(wishes, input->monitor);
  for (const Support *support = input->supports; support < input->supports + input->support_count; support++)
    add_point_force(wishes, support->at, support->bearing_length, depth);
  for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++)
    for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++) {
      add_station(wishes, load->from);
      add_station(wishes, load->to);
      if (!isnan(load->at))
        add_point_force(wishes, load->at, load->bearing_length, depth);
    }
  for (int i = 0; i < input->mass_count; i++)
    add_station(wishes, input->masses[i].at);
  for (int i = 0; i < input->cladding_count; i++) {
    add_station(wishes, input->cladding[i].from);
    add_station(wishes, input->cladding[i].to);
  }
  for (int i = 0; i < input->beam.defect_count; i++) {
    add_station(wishes, input->beam.defects[i].from);
    add_station(wishes, input->beam.defects[i].to);
  }
  for (int r = 0; r < input->reinforcement_count; r++)
    wish_along_layer(solid, r, wishes);
}

static void wish_up(const Solid *solid, int unused, Wishes *wishes) {
  (void)unused;
  const Case *input = solid->input;
  double depth = input->beam.section.depth, height = 0;
  for (int i = 0; i + 1 < input->beam.section.lamination_count; i++)
    add_station(wishes, height += input->beam.section.laminations[i].thickness);
  for (const Support *support = input->supports; support < input->supports + input->support_count; support++)
    add_bound(wishes, 0, 0, support->bearing_length / 8);
  for (const Stage *stage = input->stages; stage < input->stages + input->stage_count; stage++)
    for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++)
      add_bound(wishes, depth, depth, load->bearing_length / 8);
  for (int r = 0; r < input->reinforcement_count; r++) {
    const Reinforcement *piece = &input->reinforcements[r];
    const Layer *layer = &solid->layers[r];
    if (layer->kind == LAYER_ON_FACE) {
      add_corner(wishes, piece->face == FACE_TOP ? depth : 0, layer->corner_size);
      nest_in_corner(wishes, piece, layer, piece->face == FACE_TOP ? depth : 0);
      continue;
    }
    for (int side = -1; side <= 1; side += 2)
      add_corner(wishes, fmin(depth, fmax(0, piece->height + side * piece_height(piece) / 2)),
                 fmin(piece_height(piece), depth / 10) / 2);
    if (piece->cut.width > 0) {
      add_station(wishes, piece->cut.bottom);
      add_station(wishes, piece->cut.top);
    }
  }
}

static void wish_through(const Solid *solid, int r, Wishes *wishes) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  const Layer *layer = &solid->layers[r];
  add_station(wishes, piece->glue_line);
  nest_in_corner(wishes, piece, layer, 0);
  add_bound(wishes, 0, layer->has_glue ? 0 : piece->glue_line,
            layer->has_glue || piece->glue_line == 0 ? layer->corner_size : piece->glue_line);
  add_bound(wishes, piece->glue_line, wishes->length, piece_height(piece) / 2);
  add_bound(wishes, piece->glue_line, piece->glue_line, 4 * layer->corner_size);
}

static int by_value(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

typedef struct {
  void (*wish)(const Solid *solid, int reinforcement, Wishes *wishes);
  int reinforcement;
  double length, largest, growth;
} Direction;

static bool divide(const Solid *solid, Direction direction, Grader *grade, Edges *edges, Error *error) {
  double refinement = solid->input->mesh.refinement, close = SAME_PLACE * solid->input->beam.section.depth;
  Wishes counted = {.length = direction.length, .refinement = refinement}, wishes = counted;
  direction.wish(solid, direction.reinforcement, &counted);
  wishes.stations = ARENA_NEW(solid->arena, double, counted.station_count + 2);
  wishes.bounds = ARENA_NEW(solid->arena, SizeBound, counted.bound_count);
  if (!wishes.stations || !wishes.bounds)
    return fail_out_of_memory(error);
  add_station(&wishes, 0);
  direction.wish(solid, direction.reinforcement, &wishes);
  qsort(wishes.stations, (size_t)wishes.station_count, sizeof(double), by_value);
  int count = 1;
  for (int i = 1; i < wishes.station_count; i++)
    if (wishes.stations[i] > wishes.stations[count - 1] + close && wishes.stations[i] < wishes.length - close)
      wishes.stations[count++] = wishes.stations[i];
  wishes.stations[count++] = wishes.length;
  const AxisRequest request = {.stations = wishes.stations,
                               .station_count = count,
                               .bounds = wishes.bounds,
                               .bound_count = wishes.bound_count,
                               .growth = pow(direction.growth, 1 / refinement) - 1,
                               .largest = direction.largest / refinement};
  return grade(&request, solid->arena, &edges->at, &edges->count, error);
}

bool grid_place(const Solid *solid, Grader *grade, Grid *grid, Error *error) {
  const Case *input = solid->input;
  double length = input->beam.length, depth = input->beam.section.depth;
  double longest = fmin(length / 16, fmax(depth / 2, length / 100));
  bool softens = false;
  for (int r = 0; r < input->reinforcement_count; r++)
    softens |= bond_law(&solid->layers[r].bond)->can_fail;
  double growth = softens ? GROWTH_OVER_SOFTENING : GROWTH;
  if (!divide(solid, (Direction){wish_along, -1, length, longest, GROWTH}, grade, &grid->along, error) ||
      !divide(solid, (Direction){wish_up, -1, depth, depth / (softens ? 4 : 6), growth}, grade, &grid->up,
              error))
    return false;
  for (int r = 0; r < input->reinforcement_count; r++) {
    double thickness = input->reinforcements[r].glue_line + piece_height(&input->reinforcements[r]);
    if (solid->layers[r].kind == LAYER_ON_FACE &&
        !divide(solid, (Direction){wish_through, r, thickness, thickness, growth}, grade, &grid->through[r],
                error))
      return false;
  }
  return true;
}
