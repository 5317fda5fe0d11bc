// Builds the model.
#include "model/model.h"

#include "model/joints.h"
#include "model/nodes.h"

#include <math.h>

_Static_assert((int)MOST_FIELDS >= (int)PLATE_FIELDS * MAX_RELATIVE_FIELDS &&
                   (int)LOBATTO_MOST >= (int)MAX_POINTS,
               "the element must hold what a case may ask for");

// Above this many fibres in all, their histories alone would take 3 GB.
static const double MOST_FIBRES = 1e8;
enum { SHEET_LEVELS = 5 };

int model_nearest_node(const Model *model, double x) {
  int low = 0, high = model->node_count - 1;
  while (high - low > 1) {
    int middle = (low + high) / 2;
    *(model->node_x[middle] > x ? &high : &low) = middle;
  }
  return x - model->node_x[low] <= model->node_x[high] - x ? low : high;
}

Element *model_element_at(const Model *model, double x) {
  int node = model_nearest_node(model, x);
  return &model->elements[node - (node == model->element_count || (node > 0 && x < model->node_x[node]))];
}

const Section *model_section_at_node(const Model *model, int node) {
  bool last = node == model->element_count;
  return &model->elements[node - last].beam.sections[last ? model->rule.count - 1 : 0];
}

int model_field_index(const Model *model, int element, int point, int field) {
  const Element *e = &model->elements[element];
  if (point == 0 || point == model->rule.count - 1)
    return model_index(model, element + (point > 0), e->freedom[field]);
  return e->offset + beam_inner_index(&e->beam, point, field);
}

Piece *section_piece(const Section *section, int reinforcement) {
  for (int i = 0; i < section->piece_count; i++)
    if (section->pieces[i].reinforcement == reinforcement)
      return &section->pieces[i];
  return NULL;
}

const Interface *element_interface(const Element *element, int reinforcement) {
  for (int i = 0; i < element->beam.interface_count; i++)
    if (element->beam.interfaces[i].reinforcement == reinforcement)
      return &element->beam.interfaces[i];
  return NULL;
}

static int field_count(const Model *model, int r) {
  return model->bonds[r].has_peel || is_side_sheet(&model->input->reinforcements[r]) ? PLATE_FIELDS : 1;
}

static bool number_freedoms(Model *model, Error *error) {
  model->block = NODE_FREEDOMS;
  for (int r = 0; r < model->input->reinforcement_count; r++) {
    model->first_freedom[r] = -1;
    if (model->input->reinforcements[r].bond < 0)
      continue;
    if (!joint_bond(&model->cross, r, &model->bonds[r], error))
      return false;
    model->first_freedom[r] = model->block;
    model->block += field_count(model, r);
  }
  return true;
}

// A side sheet has a spring at each of several levels, its edges among them.
static bool add_springs(Model *model, const Beam *beam, Interface *interface) {
  const Reinforcement *reinforcement = &model->input->reinforcements[interface->reinforcement];
  const Lobatto levels = interface->in_plane ? lobatto_rule(SHEET_LEVELS)
                                             : (Lobatto){.count = 1, .position = {0.5}, .weight = {1}};
  interface->levels = levels.count;
  interface->spring_count = model->rule.count * levels.count;
  interface->springs = ARENA_NEW(model->arena, Spring, interface->spring_count);
  for (int i = 0; interface->springs && i < interface->spring_count; i++) {
    int point = i / levels.count, level = i % levels.count;
    interface->springs[i] = (Spring){.point = point,
                                     .area = model->rule.weight[point] * beam->length *
                                             reinforcement->perimeter * levels.weight[level],
                                     .lever = (levels.position[level] - 0.5) * reinforcement->extent};
  }
  return interface->springs != NULL;
}

static bool add_interface(Model *model, Element *element, int r, Error *error) {
  const Reinforcement *reinforcement = &model->input->reinforcements[r];
  Beam *beam = &element->beam;
  const Bond *bond = &model->bonds[r];
  if (beam->fields + field_count(model, r) > MOST_FIELDS)
    return fail(error, ERROR_INPUT,
                "%s:%d: reinforcement.%s: too many slip and peel fields at one section; join like pieces "
                "with `count`",
                model->input->path, reinforcement->line, reinforcement->name);
  Interface *interface = &beam->interfaces[beam->interface_count++];
  *interface = (Interface){.bond = bond,
                           .law = bond_law(bond),
                           .reinforcement = r,
                           .field = beam->fields,
                           .side = reinforcement->face == FACE_TOP ? -1 : 1,
                           .piece = (int)(section_piece(beam->sections, r) - beam->sections->pieces),
                           .field_count = field_count(model, r),
                           .in_plane = is_side_sheet(reinforcement),
                           .coarse = beam->length > front_element_size(&model->cross, r, bond)};
  for (int mode = 0; mode < BOND_MODES; mode++) {
    interface->stiffness[mode] = interface->law->initial_stiffness(bond, interface->in_plane ? SHEAR : mode);
    interface->failure_separation[mode] =
        interface->law->failure_separation(bond, interface->in_plane ? SHEAR : mode);
  }
  double decay_length = joint_shear_length(&model->cross, r, interface->stiffness[SHEAR], 1);
  for (int f = 0; f < field_count(model, r); f++)
    element->freedom[beam->fields++] = model->first_freedom[r] + f;
  for (int s = 0; s < beam->section_count; s++) {
    Piece *piece = section_piece(&beam->sections[s], r);
    piece->field = interface->field;
    piece->peel = bond->has_peel;
    piece->looseness = fmax(0, 1 - model->input->beam.hinge_length / decay_length);
    piece->rotates = interface->field_count > 1;
  }
  return add_springs(model, beam, interface) || fail_out_of_memory(error);
}

static bool build_element(Model *model, int e, Error *error) {
  Element *element = &model->elements[e];
  Beam *beam = &element->beam;
  double x = model->node_x[e], length = model->node_x[e + 1] - x, edge = x;
  element->present = reinforcements_at(model->input, x + length / 2);
  *beam = (Beam){.rule = &model->rule,
                 .x = x,
                 .length = length,
                 .sections = ARENA_NEW(model->arena, Section, model->rule.count + SPARE_SECTIONS),
                 .section_count = model->rule.count,
                 .interfaces = ARENA_NEW(model->arena, Interface, __builtin_popcount(element->present)),
                 .tangent_changed = true};
  if (!beam->sections || !beam->interfaces)
    return fail_out_of_memory(error);
  for (int p = 0; p < model->rule.count; p++) {
    Section *section = &beam->sections[p];
    *section = (Section){.x = x + length * model->rule.position[p], .from = edge, .point = p};
    section->to = edge += length * model->rule.weight[p];
    if (!cross_section_fill(&model->cross, x + length / 2, section, error))
      return false;
    element->mass_per_length += model->rule.weight[p] * cross_section_mass_per_length(&model->cross, section);
    section_unplace_pieces(section);
  }
  for (int r = 0; r < model->input->reinforcement_count; r++)
    if ((element->present >> r & 1) && model->first_freedom[r] >= 0 &&
        !add_interface(model, element, r, error))
      return false;
  element->bow_length = model->system.large_rotations ? length : 0;
  element->offset = model->system.size;
  model->system.size += beam_unknowns(beam);
  element->mass_per_length += cladding_at(model->input, x + length / 2);
  model->node_mass[e] += element->mass_per_length * length / 2;
  model->node_mass[e + 1] += element->mass_per_length * length / 2;
  beam->matrix = ARENA_NEW(model->arena, double, beam_storage(beam));
  return beam->matrix || fail_out_of_memory(error);
}

static void add_spring(Model *model, int index, double stiffness, double capacity, int support,
                       int reinforcement) {
  model->springs[model->spring_count++] = (NodeSpring){.index = index,
                                                       .stiffness = stiffness,
                                                       .capacity = isnan(capacity) ? INFINITY : capacity,
                                                       .support = support,
                                                       .reinforcement = reinforcement};
}

static void add_support(Model *model, int s) {
  const Support *support = &model->input->supports[s];
  const bool holds[NODE_FREEDOMS] = {support->kind != SUPPORT_ROLLER, true, support->kind == SUPPORT_FIXED};
  const double stiffness[NODE_FREEDOMS] = {support->axial_stiffness, support->stiffness,
                                           support->rotational_stiffness};
  const double capacity[NODE_FREEDOMS] = {NAN, support->capacity, support->moment_capacity};
  model->support_node[s] = model_nearest_node(model, support->at);
  for (int f = 0; f < NODE_FREEDOMS; f++) {
    int index = model_index(model, model->support_node[s], f);
    if (stiffness[f] > 0)
      add_spring(model, index, stiffness[f], capacity[f], s, -1);
    else if (isnan(stiffness[f]))
      model->fixed[index] = holds[f];
  }
}

static void add_anchorages(Model *model, int r) {
  const Reinforcement *reinforcement = &model->input->reinforcements[r];
  double stiffness = reinforcement->anchorage.stiffness;
  if (isnan(stiffness)) // a clamp gives as little as a thousandth of a depth of the reinforcement itself
    stiffness = 1000 * model->input->materials[reinforcement->material].properties.E * reinforcement->area /
                model->input->beam.section.depth;
  for (int right = 0; right < 2; right++) {
    if (reinforcement->anchorage.ends == (right ? ENDS_LEFT : ENDS_RIGHT))
      continue;
    int node = model_nearest_node(model, right ? reinforcement->to : reinforcement->from);
    int index = model_index(model, node, model->first_freedom[r]);
    double capacity = reinforcement->anchorage.capacity, height = reinforcement->extent;
    add_spring(model, index + SLIP, stiffness, capacity, -1, r);
    // It holds a plate on its axis, and a sheet evenly over its height.
    const Piece *piece =
        section_piece(&model->elements[node - right].beam.sections[right ? model->rule.count - 1 : 0], r);
    if (piece->peel)
      model->springs[model->spring_count - 1].lever = fibres_centroid(piece->part.fibres) - piece->pivot_y;
    if (is_side_sheet(reinforcement))
      add_spring(model, index + TWIST, stiffness * height * height / 12, capacity * height / 4, -1, r);
    if (is_side_sheet(reinforcement) || (piece->peel && reinforcement->anchorage.kind == ANCHORAGE_CLAMP))
      add_spring(model, index + OPENING, stiffness, capacity, -1, r);
  }
}

static bool takes_a_load(const Case *input, int r) {
  for (int s = 0; s < input->stage_count; s++)
    for (int i = 0; i < input->stages[s].load_count; i++)
      if (input->stages[s].loads[i].on == r)
        return true;
  return false;
}

// A built-in end of the beam holds the whole section, as it does with perfect bond. A reinforcement that is
// anchored there, or that is being pulled, is left as the case describes it.
static void build_in(Model *model, int r, int node) {
  const Reinforcement *reinforcement = &model->input->reinforcements[r];
  bool anchored = reinforcement->anchorage.kind != ANCHORAGE_NONE &&
                  reinforcement->anchorage.ends != (node == 0 ? ENDS_RIGHT : ENDS_LEFT);
  if (model->first_freedom[r] < 0 || anchored || takes_a_load(model->input, r))
    return;
  for (int f = 0; f < field_count(model, r); f++)
    model->fixed[model_index(model, node, model->first_freedom[r] + f)] = true;
}

static void restrain(Model *model) {
  // A relative field is free only where its reinforcement is.
  for (int i = 0; i < model->nodal_size; i++)
    model->fixed[i] = i % model->block >= NODE_FREEDOMS;
  for (int e = 0; e < model->element_count; e++)
    for (int f = 0; f < model->elements[e].beam.fields; f++)
      for (int node = e; node <= e + 1; node++)
        model->fixed[model_index(model, node, model->elements[e].freedom[f])] = false;
  for (int s = 0; s < model->input->support_count; s++) {
    add_support(model, s);
    int node = model->support_node[s];
    bool built_in =
        model->input->supports[s].kind == SUPPORT_FIXED && (node == 0 || node == model->element_count);
    for (int r = 0; built_in && r < model->input->reinforcement_count; r++)
      build_in(model, r, node);
  }
  for (int r = 0; r < model->input->reinforcement_count; r++)
    if (model->input->reinforcements[r].anchorage.kind != ANCHORAGE_NONE)
      add_anchorages(model, r);
}

void model_scale_residuals(Model *model, const Element *element) {
  const Beam *beam = &element->beam;
  double depth = model->input->beam.section.depth, length = model->input->beam.length;
  double *scale = model->system.residual_scale + element->offset;
  scale[0] = model->cross.axial_stiffness / length;
  scale[1] = scale[2] = model->cross.bending_stiffness / (length * depth);
  for (int i = BASIC; i < beam_section_index(beam, 0); i++)
    scale[i] = 1;
  for (int s = 0; s < beam->section_count; s++)
    for (int i = 0; i < SECTION_FORCES; i++)
      scale[beam_section_index(beam, s) + i] =
          1 / (section_weight(&beam->sections[s]) * (i == BENDING ? depth : 1));
}

static bool allocate_vectors(Model *model, Error *error) {
  double **vectors[] = {&model->system.held,          &model->system.pattern,  &model->system.state,
                        &model->system.committed,     &model->system.residual, &model->system.residual_scale,
                        &model->system.movement_scale};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++) {
    *vectors[i] = ARENA_NEW(model->arena, double, model->system.size);
    if (!*vectors[i])
      return fail_out_of_memory(error);
  }
  for (int i = 0; i < model->nodal_size; i++)
    model->system.residual_scale[i] = i % model->block == ROTATION ? 1 / model->input->beam.section.depth : 1;
  for (int e = 0; e < model->element_count; e++)
    model_scale_residuals(model, &model->elements[e]);
  return true;
}

static bool check_size(const Model *model, Error *error) {
  const Case *input = model->input;
  double fibres = (double)model->element_count * input->mesh.points *
                  (input->mesh.layers + FIBRE_LANES * (model->cross.part_count + input->reinforcement_count));
  if (model->element_count > 2 * MAX_ELEMENTS || fibres > MOST_FIBRES)
    return fail(error, ERROR_INPUT,
                "%s:%d: mesh: %d elements with %.3g fibres in all are past the limits of %d and %.3g; use "
                "fewer elements, points or layers",
                input->path, input->mesh.line, model->element_count, fibres, 2 * MAX_ELEMENTS, MOST_FIBRES);
  return true;
}

bool model_build(Model *model, const Case *input, const Variation *variation, Arena *arena, Error *error) {
  *model = (Model){.input = input,
                   .arena = arena,
                   .rule = lobatto_rule(input->mesh.points),
                   .vector_unit = best_vector_unit(),
                   .system = {.large_rotations = input->beam.geometry == GEOMETRY_COROTATIONAL}};
  if (!cross_section_prepare(&model->cross, input, variation, arena, error) ||
      !number_freedoms(model, error) ||
      !place_nodes(&model->cross, model->bonds, &model->node_x, &model->node_count, error))
    return false;
  model->element_count = model->node_count - 1;
  if (!check_size(model, error))
    return false;
  model->system.size = model->nodal_size = model->node_count * model->block;
  model->node_mass = ARENA_NEW(arena, double, model->node_count);
  model->elements = ARENA_NEW(arena, Element, model->element_count);
  model->springs =
      ARENA_NEW(arena, NodeSpring,
                NODE_FREEDOMS * input->support_count + 2 * PLATE_FIELDS * input->reinforcement_count);
  model->fixed = ARENA_NEW(arena, bool, model->nodal_size);
  model->support_force = ARENA_NEW(arena, double, model->nodal_size);
  model->support_node = ARENA_NEW(arena, int, input->support_count);
  model->held_factors = ARENA_NEW(arena, double, input->stage_count);
  model->pattern_factors = ARENA_NEW(arena, double, input->stage_count);
  if (!model->node_mass || !model->elements || !model->springs || !model->fixed || !model->support_force ||
      !model->support_node || !model->held_factors || !model->pattern_factors)
    return fail_out_of_memory(error);
  for (int e = 0; e < model->element_count; e++)
    if (!build_element(model, e, error))
      return false;
  for (int i = 0; i < input->mass_count; i++)
    model->node_mass[model_nearest_node(model, input->masses[i].at)] += input->masses[i].mass;
  model->monitor_node = model_nearest_node(model, input->monitor);
  restrain(model);
  return allocate_vectors(model, error);
}
