#include "analysis/frames.h"

#include "analysis/run.h"

// Automatic output gives about this many frames a stage, one at each event, and one at least every so many
// static rows.
enum { FRAMES_PER_STAGE = 12, ROWS_PER_FRAME = 40 };
enum { FORCE, SLIPPING, OPEN, BOND_SHEAR, BOND_PEEL, DAMAGE, REINFORCEMENT_FIELDS };

struct Frames {
  Layout layout;
  Frame frame;
  double *nodal, *along, *reinforcement; // each holds its fields one after another
  float *strain, *stress;
  uint8_t *condition;
  int first_fibre[MAX_REINFORCEMENTS];
  int stage, events; // at the last frame
  double progress;
};

static bool describe_fibres(const Model *model, Frames *frames) {
  const Case *input = model->input;
  Layout *layout = &frames->layout;
  const Section *section = model->elements[0].beam.sections;
  int parts = section->body_count + input->reinforcement_count;
  for (int p = 0; p < parts; p++)
    layout->fibre_count +=
        (p < section->body_count ? section->body[p].fibres
                                 : &model->cross.reinforcement_fibres[p - section->body_count])
            ->count;
  double *bottom = ARENA_NEW(model->arena, double, layout->fibre_count),
         *top = ARENA_NEW(model->arena, double, layout->fibre_count);
  int *material = ARENA_NEW(model->arena, int, layout->fibre_count),
      *owner = ARENA_NEW(model->arena, int, layout->fibre_count);
  if (!bottom || !top || !material || !owner)
    return false;
  for (int p = 0, next = 0; p < parts; p++) {
    int r = p < section->body_count ? -1 : p - section->body_count;
    const Fibres *fibres = r < 0 ? section->body[p].fibres : &model->cross.reinforcement_fibres[r];
    if (r >= 0)
      frames->first_fibre[r] = next;
    for (int i = 0; i < fibres->count; i++, next++) {
      bottom[next] = fibres->bottom[i] + model->cross.axis;
      top[next] = fibres->top[i] + model->cross.axis;
      material[next] = r < 0 ? outline_part_material(input, p) : input->reinforcements[r].material;
      owner[next] = r;
    }
  }
  layout->fibre_bottom = bottom;
  layout->fibre_top = top;
  layout->fibre_material = material;
  layout->fibre_reinforcement = owner;
  return true;
}

static bool describe_points(const Model *model, Layout *layout) {
  int points = model->rule.count;
  *layout = (Layout){.node_count = model->node_count,
                     .point_count = model->element_count * points,
                     .node_x = model->node_x,
                     .node_mass = model->node_mass};
  double *x = ARENA_NEW(model->arena, double, layout->point_count),
         *weight = ARENA_NEW(model->arena, double, layout->point_count);
  for (int i = 0; x && weight && i < layout->point_count; i++) {
    const Section *section = &model->elements[i / points].beam.sections[i % points];
    x[i] = section->x;
    weight[i] = section_weight(section);
  }
  layout->point_x = x;
  layout->point_weight = weight;
  return x && weight;
}

static bool allocate_fields(const Model *model, Frames *frames) {
  Arena *arena = model->arena;
  size_t nodes = (size_t)model->node_count, points = (size_t)frames->layout.point_count;
  size_t count = (size_t)model->input->reinforcement_count,
         cells = points * (size_t)frames->layout.fibre_count;
  double *n = frames->nodal = ARENA_NEW(arena, double, NODE_FREEDOMS *nodes),
         *a = frames->along = ARENA_NEW(arena, double, 4 * points);
  frames->reinforcement = ARENA_NEW(arena, double, count *REINFORCEMENT_FIELDS *points);
  ReinforcementFrame *reinforcements = ARENA_NEW(arena, ReinforcementFrame, count);
  if (!n || !a || !frames->reinforcement || !reinforcements)
    return false;
  for (size_t r = 0; r < count; r++) {
    double *f = frames->reinforcement + r * REINFORCEMENT_FIELDS * points;
    for (size_t i = 0; i < REINFORCEMENT_FIELDS * points; i++)
      f[i] = NAN;
    reinforcements[r] =
        (ReinforcementFrame){f + FORCE * points,      f + SLIPPING * points,  f + OPEN * points,
                             f + BOND_SHEAR * points, f + BOND_PEEL * points, f + DAMAGE * points};
  }
  frames->frame = (Frame){.sample = -1,
                          .axial_displacement = n,
                          .deflection = n + nodes,
                          .rotation = n + 2 * nodes,
                          .axial_force = a,
                          .moment = a + points,
                          .shear = a + 2 * points,
                          .curvature = a + 3 * points,
                          .reinforcements = reinforcements};
  if (!model->input->output.fibres)
    return true;
  frames->frame.fibre_strain = frames->strain = ARENA_NEW(arena, float, cells);
  frames->frame.fibre_stress = frames->stress = ARENA_NEW(arena, float, cells);
  frames->frame.fibre_condition = frames->condition = ARENA_NEW(arena, uint8_t, cells);
  if (!frames->strain || !frames->stress || !frames->condition)
    return false;
  for (size_t i = 0; i < cells; i++) {
    frames->strain[i] = frames->stress[i] = NAN;
    frames->condition[i] = FIBRE_ABSENT;
  }
  return true;
}

bool frames_create(Run *run) {
  const Model *model = &run->model;
  bool sends = run->observer.frame && run->input->output.fields != FIELDS_NONE;
  if (!sends && !run->observer.begin)
    return true;
  Frames *frames = ARENA_NEW(model->arena, Frames, 1);
  if (!frames || !describe_points(model, &frames->layout) || !describe_fibres(model, frames) ||
      (sends && !allocate_fields(model, frames)))
    return fail_out_of_memory(run->error);
  frames->stage = -1;
  run->frames = sends ? frames : NULL;
  if (run->observer.begin && !run->observer.begin(run->observer.context, &frames->layout))
    run_stop(run, STOP_INTERRUPTED);
  return true;
}

static void fill_fibres(Frames *frames, const Part *part, size_t first) {
  const Fibres *fibres = part->fibres;
  float *restrict strain = frames->strain + first, *restrict stress = frames->stress + first;
  uint8_t *restrict condition = frames->condition + first;
  uint8_t beyond_yield = part_law(part)->ductile ? FIBRE_YIELDED : FIBRE_CRUSHED;
  double E = part->law->E, at_axis = part->strain, curvature = part->curvature;
  const double *y = fibres->y, *area = fibres->area;
  for (int i = 0, count = fibres->count; i < count; i++) {
    float own = (float)(at_axis - y[i] * curvature) + (area[i] > 0 ? 0 : NAN);
    strain[i] = own;
    stress[i] = (float)E * own;
  }
  for (int i = 0, count = fibres->count; i < count; i++)
    condition[i] = area[i] > 0 ? FIBRE_ELASTIC : FIBRE_ABSENT;
  int below = part->weakened ? fibres->count : part->inelastic.below,
      above = fibres->padded - part->inelastic.above;
  for (int i = below > 0 ? 0 : above; i < fibres->count;
       i = i + 1 == below && above > below ? above : i + 1) {
    bool yielded = part->committed.plastic[i] != 0;
    if (fibres->area[i] == 0 || (!yielded && part->intact[i] == 1 && strain[i] < part->law->elastic_tension))
      continue;
    stress[i] = (float)part_fibre(part, i).stress;
    if (part->intact[i] < 1)
      condition[i] = FIBRE_BROKEN;
    else if (yielded)
      condition[i] = beyond_yield;
  }
}

static void fill_piece(Frames *frames, const Element *element, const Section *section, const Piece *piece,
                       size_t point) {
  size_t points = (size_t)frames->layout.point_count;
  double *field =
      frames->reinforcement + (size_t)piece->reinforcement * REINFORCEMENT_FIELDS * points + point;
  field[FORCE * points] = piece->part.response.force;
  if (frames->strain)
    fill_fibres(frames, &piece->part,
                point * (size_t)frames->layout.fibre_count +
                    (size_t)frames->first_fibre[piece->reinforcement]);
  if (piece->field < 0)
    return;
  const Interface *interface = element_interface(element, piece->reinforcement);
  const Spring *spring = interface_spring_at(interface, section->point);
  field[SLIPPING * points] = interface_shear(interface, spring->separation);
  field[BOND_SHEAR * points] = interface_largest_shear(interface, section->point);
  field[DAMAGE * points] = interface_energy_share(interface, section->point);
  field[OPEN * points] = piece->peel ? spring->separation[PEEL] : NAN;
  field[BOND_PEEL * points] = piece->peel ? spring->response.traction[PEEL] : NAN;
}

HOT static void fill(const Model *model, Frames *frames) {
  size_t points = (size_t)frames->layout.point_count;
  for (int node = 0; node < model->node_count; node++)
    for (int f = 0; f < NODE_FREEDOMS; f++)
      frames->nodal[f * model->node_count + node] =
          0 + (f == ALONG ? 1 : -1) * model->system.state[model_index(model, node, f)];
  for (size_t i = 0; i < points; i++) {
    const Element *element = &model->elements[i / (size_t)model->rule.count];
    const Section *section = &element->beam.sections[i % (size_t)model->rule.count];
    frames->along[i] = section->force[AXIAL];
    frames->along[points + i] = section->force[BENDING];
    frames->along[2 * points + i] = 0 - section->force[TRANSVERSE];
    frames->along[3 * points + i] = section->deformation[BENDING];
    size_t first = i * (size_t)frames->layout.fibre_count;
    for (int p = 0; frames->strain && p < section->body_count; p++) {
      fill_fibres(frames, &section->body[p], first);
      first += (size_t)section->body[p].fibres->count;
    }
    for (int p = 0; p < section->piece_count; p++)
      if (section->pieces[p].placed)
        fill_piece(frames, element, section, &section->pieces[p], i);
  }
}

static bool is_due(const Run *run, const Frames *frames) {
  if (run->input->output.fields == FIELDS_EVERY)
    return run->summary->steps % run->input->output.every == 0;
  bool uneven_rows = run->stage->kind == STAGE_STATIC && run->stage->steps == 0;
  int rows = run->history.rows - 1 - frames->frame.sample;
  return frames->stage != run->stage_index || frames->events != run->outcome->event_count ||
         (run->history.progress - frames->progress) * FRAMES_PER_STAGE >= 1 ||
         (uneven_rows && rows >= ROWS_PER_FRAME && rows >= run->summary->steps / FRAMES_PER_STAGE);
}

bool frames_offer(Run *run, bool wanted) {
  Frames *frames = run->frames;
  if (!frames || frames->frame.sample == run->history.rows - 1 || !(wanted || is_due(run, frames)))
    return true;
  fill(&run->model, frames);
  frames->frame.sample = run->history.rows - 1;
  frames->stage = run->stage_index;
  frames->events = run->outcome->event_count;
  frames->progress = run->history.progress;
  return run->observer.frame(run->observer.context, &frames->frame);
}
