// The fields of a solid: along the beam as the beam model gives them, and over its side.
#include "analysis/solid/overlay.h"
#include "analysis/solid/run.h"
#include "model/solid/links.h"
#include "model/solid/resultants.h"

// Automatic output gives about this many frames a stage, one at each event, and one at least every so many
// rows.
enum { FRAMES_PER_STAGE = 6, ROWS_PER_FRAME = 40 };
enum { FORCE, SLIPPING, OPEN, BOND_SHEAR, BOND_PEEL, DAMAGE, REINFORCEMENT_FIELDS };

struct SolidFrames {
  Layout layout;
  SolidLayout mesh;
  Frame frame;
  SolidFrame fields;
  Overlay overlay;
  ReinforcementFrame reinforcements[MAX_REINFORCEMENTS];
  double *nodal, *along, *reinforcement; // each holds its fields one after another
  float *displacement, *stresses;
  int events; // at the last frame
  double progress;
  double end_severity[MAX_REINFORCEMENTS][2];
  int worsened[MAX_REINFORCEMENTS][2]; // the count of rows when each end last grew worse
};

static bool describe_points(const SolidMesh *mesh, Arena *arena, Layout *layout) {
  int points = 3 * mesh->column_count;
  double *x = ARENA_NEW(arena, double, points), *weight = ARENA_NEW(arena, double, points);
  for (int i = 0; x && weight && i < points; i++) {
    x[i] = mesh_station_x(mesh, 2 * (i / 3) + i % 3);
    weight[i] = simpson(i % 3) * mesh_column_length(mesh, i / 3);
  }
  *layout = (Layout){.node_count = mesh->column_count + 1,
                     .point_count = points,
                     .node_x = mesh->lines,
                     .point_x = x,
                     .point_weight = weight};
  return x && weight;
}

static bool describe_mesh(const SolidMesh *mesh, Arena *arena, SolidLayout *layout) {
  int elements = mesh->element_count, regions = mesh->region_count;
  int *nodes = ARENA_NEW(arena, int, QUAD_NODES *elements), *region = ARENA_NEW(arena, int, elements);
  int *of_region = ARENA_NEW(arena, int, 3 * regions);
  double *width = ARENA_NEW(arena, double, regions);
  if (!nodes || !region || !of_region || !width)
    return false;
  for (int e = 0; e < elements; e++) {
    region[e] = mesh->elements[e].region;
    for (int n = 0; n < QUAD_NODES; n++)
      nodes[QUAD_NODES * e + n] = mesh->elements[e].nodes[n];
  }
  for (int i = 0; i < regions; i++) {
    of_region[i] = (int)mesh->regions[i].kind;
    of_region[regions + i] = mesh->regions[i].material;
    of_region[2 * regions + i] = mesh->regions[i].reinforcement;
    width[i] = mesh->regions[i].width;
  }
  *layout = (SolidLayout){.node_count = mesh->node_count,
                          .element_count = elements,
                          .region_count = regions,
                          .nodes = (const double *)mesh->nodes,
                          .elements = nodes,
                          .element_region = region,
                          .region_kind = of_region,
                          .region_material = of_region + regions,
                          .region_reinforcement = of_region + 2 * regions,
                          .region_width = width};
  return true;
}

static bool allocate_fields(const Solid *solid, SolidFrames *frames) {
  size_t nodes = (size_t)frames->layout.node_count, points = (size_t)frames->layout.point_count;
  size_t count = (size_t)solid->input->reinforcement_count,
         cells = QUAD_NODES * (size_t)solid->mesh.element_count;
  double *n = frames->nodal = ARENA_NEW(solid->arena, double, HOLD_KINDS *nodes);
  double *a = frames->along = ARENA_NEW(solid->arena, double, 4 * points);
  float *s = frames->stresses = ARENA_NEW(solid->arena, float, 4 * cells);
  frames->reinforcement = ARENA_NEW(solid->arena, double, count *REINFORCEMENT_FIELDS *points);
  frames->displacement = ARENA_NEW(solid->arena, float, solid_size(solid));
  if (!n || !a || !s || !frames->reinforcement || !frames->displacement)
    return false;
  for (size_t r = 0; r < count; r++) {
    double *f = frames->reinforcement + r * REINFORCEMENT_FIELDS * points;
    for (size_t i = 0; i < REINFORCEMENT_FIELDS * points; i++)
      f[i] = NAN;
    frames->reinforcements[r] =
        (ReinforcementFrame){f + FORCE * points,      f + SLIPPING * points,  f + OPEN * points,
                             f + BOND_SHEAR * points, f + BOND_PEEL * points, f + DAMAGE * points};
  }
  frames->fields = (SolidFrame){frames->displacement, s, s + cells, s + 2 * cells, s + 3 * cells, NULL};
  frames->frame = (Frame){.sample = -1,
                          .axial_displacement = n,
                          .deflection = n + nodes,
                          .rotation = n + 2 * nodes,
                          .axial_force = a,
                          .moment = a + points,
                          .shear = a + 2 * points,
                          .curvature = a + 3 * points,
                          .reinforcements = frames->reinforcements,
                          .solid = &frames->fields};
  return true;
}

bool solid_frames_create(SolidRun *run) {
  const Solid *solid = &run->solid;
  bool sends = run->observer.frame && run->input->output.fields != FIELDS_NONE;
  if (!sends && !run->observer.begin)
    return true;
  SolidFrames *frames = ARENA_NEW(solid->arena, SolidFrames, 1);
  if (!frames || !describe_points(&solid->mesh, solid->arena, &frames->layout) ||
      !describe_mesh(&solid->mesh, solid->arena, &frames->mesh) ||
      (sends &&
       !(allocate_fields(solid, frames) && overlay_create(&frames->overlay, run->input, solid->arena))))
    return fail_out_of_memory(run->error);
  frames->layout.solid = &frames->mesh;
  frames->mesh.beam_point_count = frames->overlay.point_count;
  frames->mesh.beam_point_x = frames->overlay.point_x;
  run->frames = sends ? frames : NULL;
  if (run->observer.begin && !run->observer.begin(run->observer.context, &frames->layout))
    solid_stop(run, STOP_INTERRUPTED);
  return true;
}

static void fill_layer(const Solid *solid, SolidFrames *frames, int r, int column, int place) {
  const Layer *layer = &solid->layers[r];
  size_t points = (size_t)frames->layout.point_count;
  double *field = frames->reinforcement + (size_t)r * REINFORCEMENT_FIELDS * points + 3 * column + place;
  field[FORCE * points] = solid_piece_forces(solid, r, column, place).axial;
  if (layer->kind == LAYER_ON_SIDES && layer->is_tied)
    return;
  const Link *link = layer_worst_link(layer, column, place);
  bool on_face = layer->kind == LAYER_ON_FACE, gives = !layer->is_tied || link->unbonded;
  field[SLIPPING * points] = gives ? link_shear(layer, link->separation) : NAN;
  field[OPEN * points] = gives && on_face ? link->separation[PEEL] : NAN;
  field[BOND_SHEAR * points] = link_shear(layer, link->response.traction);
  field[BOND_PEEL * points] = on_face ? link->response.traction[PEEL] : NAN;
  field[DAMAGE * points] = link->unbonded ? 1 : link->response.energy_share;
}

static void fill_along(const Solid *solid, SolidFrames *frames) {
  int nodes = frames->layout.node_count, points = frames->layout.point_count;
  for (int line = 0; line < nodes; line++)
    for (int hold = 0; hold < HOLD_KINDS; hold++)
      frames->nodal[hold * nodes + line] =
          0 + (hold == HOLD_ALONG ? 1 : -1) * measure_of(&solid->sections[line][hold], solid->displacement);
  const double *clockwise = frames->frame.rotation;
  for (int i = 0; i < points; i++) {
    int column = i / 3;
    const SectionForces forces = solid_section_forces(solid, column, i % 3);
    frames->along[i] = forces.axial;
    frames->along[points + i] = forces.moment;
    frames->along[2 * points + i] = forces.shear;
    frames->along[3 * points + i] =
        (clockwise[column] - clockwise[column + 1]) / mesh_column_length(&solid->mesh, column);
    for (int r = 0; r < solid->input->reinforcement_count; r++)
      if (layer_acts_in(&solid->layers[r], column))
        fill_layer(solid, frames, r, column, i % 3);
  }
}

static void fill_side(const SolidRun *run, SolidFrames *frames) {
  const Solid *solid = &run->solid;
  size_t cells = QUAD_NODES * (size_t)solid->mesh.element_count;
  for (int i = 0; i < solid_size(solid); i++)
    frames->displacement[i] = (float)(i % 2 ? 0 - solid->displacement[i] : solid->displacement[i]);
  for (int e = 0; e < solid->mesh.element_count; e++) {
    int r = solid->mesh.regions[solid->mesh.elements[e].region].reinforcement;
    double indices[QUAD_NODES], absent = r < 0 || solid->layers[r].placed ? 0 : NAN;
    strength_indices(&run->strength, e, indices);
    for (int n = 0; n < QUAD_NODES; n++) {
      float *cell = frames->stresses + QUAD_NODES * (size_t)e + n;
      cell[0] = (float)(solid->stresses[e][n].along + absent);
      cell[cells] = (float)(solid->stresses[e][n].across + absent);
      cell[2 * cells] = (float)(solid->stresses[e][n].shear + absent);
      cell[3 * cells] = (float)indices[n];
    }
  }
}

// The summary gives each end at its worst, which is known only a row later. That row is the nearest to show.
static bool passed_worst_of_an_end(const SolidHistory *history, int count, SolidFrames *frames) {
  bool passed = false;
  for (int r = 0; r < count; r++)
    for (int end = 0; end < 2; end++) {
      if (history->end_severity[r][end] > frames->end_severity[r][end])
        frames->worsened[r][end] = history->rows;
      frames->end_severity[r][end] = history->end_severity[r][end];
      passed |= frames->worsened[r][end] == history->rows - 1 && frames->frame.sample < history->rows - 2;
    }
  return passed;
}

static bool is_due(const SolidRun *run, SolidFrames *frames) {
  if (run->input->output.fields == FIELDS_EVERY)
    return run->summary->steps % run->input->output.every == 0;
  int rows = run->history.rows - 1 - frames->frame.sample;
  return passed_worst_of_an_end(&run->history, run->input->reinforcement_count, frames) ||
         frames->events != run->outcome->event_count ||
         (run->history.progress - frames->progress) * FRAMES_PER_STAGE >= 1 ||
         (run->stage->steps == 0 && rows >= ROWS_PER_FRAME && rows >= run->summary->steps / FRAMES_PER_STAGE);
}

bool solid_frames_offer(SolidRun *run, bool wanted) {
  SolidFrames *frames = run->frames;
  const SolidHistory *history = &run->history;
  if (!frames || frames->frame.sample == history->rows - 1 || !(is_due(run, frames) || wanted))
    return true;
  fill_along(&run->solid, frames);
  fill_side(run, frames);
  double factor = history->now.load_factor;
  frames->fields.beam = overlay_at(&frames->overlay, (OverlayPlace){run->stage_index, factor,
                                                                    fabs(factor) < history->peak * (1 - 1e-6),
                                                                    history->stage_rows > 1});
  frames->frame.sample = history->rows - 1;
  frames->events = run->outcome->event_count;
  frames->progress = history->progress;
  return run->observer.frame(run->observer.context, &frames->frame);
}
