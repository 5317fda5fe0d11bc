// Fills the grid with nodes, elements and regions.
#include "model/solid/build.h"

#include <math.h>

// Its factors take about 1 GB.
enum { MOST_NODES = 200000 };
// What is left of a modulus that should be nothing, so that no node floats.
static const double TRACE = 1e-6;

int mesh_nearest_line(const SolidMesh *mesh, double x) {
  int low = 0, high = mesh->column_count;
  while (high - low > 1) {
    int middle = (low + high) / 2;
    *(mesh->lines[middle] > x ? &high : &low) = middle;
  }
  return x - mesh->lines[low] <= mesh->lines[high] - x ? low : high;
}

static int nearest_edge(const Edges *edges, double at) {
  int nearest = 0;
  for (int i = 1; i < edges->count; i++)
    if (fabs(edges->at[i] - at) < fabs(edges->at[nearest] - at))
      nearest = i;
  return nearest;
}

static double edge_or_middle(const Edges *edges, int level) {
  return (edges->at[level / 2] + edges->at[(level + 1) / 2]) / 2;
}

static int add_region(Solid *solid, RegionKind kind, int material, int reinforcement, double width) {
  const Material *own = solid_material(solid, material);
  solid->mesh.regions[solid->mesh.region_count] = (SolidRegion){
      kind,
      material,
      reinforcement,
      width,
      own->E,
      own->poisson,
      plane_moduli(own->E, material_modulus_across(own), material_shear_modulus(own), own->poisson)};
  return solid->mesh.region_count++;
}

// Where the links hold the bond's flexibility, the glue line only keeps the piece at its distance.
static int add_glue_region(Solid *solid, int r) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  double stiff = solid_material(solid, piece->material)->E;
  SolidRegion region = {
      REGION_GLUE, -1, r, piece->perimeter, TRACE * stiff, 0, {TRACE * stiff, 0, stiff, stiff}};
  if (solid->layers[r].has_glue) {
    const CaseBond *bond = &solid->input->bonds[piece->bond];
    region.E = bond->adhesive.E;
    region.poisson = fmin(0.5, fmax(0, region.E / (2 * bond->adhesive.G) - 1));
    region.moduli = plane_moduli(region.E, region.E, bond->adhesive.G, region.poisson);
  }
  solid->mesh.regions[solid->mesh.region_count] = region;
  return solid->mesh.region_count++;
}

static Block reserve_block(SolidMesh *mesh, double from, double to, int rows) {
  int first = mesh_nearest_line(mesh, from), columns = mesh_nearest_line(mesh, to) - first;
  Block block = {first, columns, rows, mesh->node_count, mesh->element_count};
  mesh->node_count += (2 * columns + 1) * (2 * rows + 1);
  mesh->element_count += columns * rows;
  return block;
}

static void reserve_layer(Solid *solid, const Grid *grid, int r) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  Layer *layer = &solid->layers[r];
  int rows = 0;
  if (layer->kind == LAYER_ON_FACE) {
    int glue_rows = nearest_edge(&grid->through[r], piece->glue_line);
    rows = grid->through[r].count - 1;
    layer->beam_row = piece->face == FACE_TOP ? solid->beam.rows : 0;
    layer->own_row = piece->face == FACE_TOP ? glue_rows : 0;
    layer->own_rows = rows - glue_rows;
  } else {
    layer->beam_row = nearest_edge(&grid->up, piece->height - piece_height(piece) / 2);
    layer->beam_rows = nearest_edge(&grid->up, piece->height + piece_height(piece) / 2) - layer->beam_row;
    layer->own_rows = rows = layer->kind == LAYER_ON_SIDES ? layer->beam_rows : 1;
  }
  layer->block = reserve_block(&solid->mesh, piece->from, piece->to, rows);
}

static double layer_node_height(const Solid *solid, const Grid *grid, int r, double x, int level) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  const Layer *layer = &solid->layers[r];
  if (layer->kind == LAYER_ON_SIDES)
    return edge_or_middle(&grid->up, 2 * layer->beam_row + level);
  if (layer->kind == LAYER_LET_IN)
    return (grid->up.at[layer->beam_row] * (2 - level) +
            grid->up.at[layer->beam_row + layer->beam_rows] * level) /
           2;
  bool top = piece->face == FACE_TOP;
  double out = edge_or_middle(&grid->through[r], top ? level : 2 * layer->block.rows - level);
  if (out > piece->glue_line)
    out = piece->glue_line + (out - piece->glue_line) * piece_thinning(piece, x);
  else if (layer->gap > 0)
    out = (out + piece->glue_line) / 2;
  return top ? solid->input->beam.section.depth + out : -out;
}

// `r` is -1 for the beam.
static void fill_block(Solid *solid, const Grid *grid, const Block *block, int r) {
  SolidMesh *mesh = &solid->mesh;
  for (int station = 2 * block->first_column; station <= 2 * (block->first_column + block->columns);
       station++)
    for (int level = 0; level <= 2 * block->rows; level++) {
      double *node = mesh->nodes[block_node(block, station, level)];
      node[0] = mesh_station_x(mesh, station);
      node[1] = r < 0 ? edge_or_middle(&grid->up, level) : layer_node_height(solid, grid, r, node[0], level);
    }
  for (int column = block->first_column; column < block->first_column + block->columns; column++)
    for (int row = 0; row < block->rows; row++) {
      SolidElement *element = &mesh->elements[block_element(block, column, row)];
      *element = (SolidElement){.column = column, .net = 1};
      for (int n = 0; n < QUAD_NODES; n++)
        element->nodes[n] = block_node(block, 2 * column + QUAD_STATION[n], 2 * row + QUAD_LEVEL[n]);
    }
}

static double net_share(const Case *input, const double at[2]) {
  double net = 1;
  for (const Reinforcement *piece = input->reinforcements;
       piece < input->reinforcements + input->reinforcement_count; piece++)
    if (piece->from < at[0] && at[0] < piece->to && piece->cut.bottom < at[1] && at[1] < piece->cut.top)
      net -= piece->cut.width / input->beam.section.width;
  return fmax(net, TRACE);
}

static void fill_beam(Solid *solid, const Grid *grid) {
  const CaseSection *section = &solid->input->beam.section;
  fill_block(solid, grid, &solid->beam, -1);
  for (int i = 0; i < section->lamination_count; i++)
    add_region(solid, REGION_BEAM, section->laminations[i].material, -1, section->width);
  for (int e = 0; e < solid->beam.columns * solid->beam.rows; e++) {
    SolidElement *element = &solid->mesh.elements[e];
    const double *centre = solid->mesh.nodes[element->nodes[QUAD_NODES - 1]];
    double top = section->laminations[0].thickness;
    while (top < centre[1] && element->region + 1 < section->lamination_count)
      top += section->laminations[++element->region].thickness;
    element->net = net_share(solid->input, centre);
  }
}

static void fill_layer(Solid *solid, const Grid *grid, int r) {
  const Reinforcement *piece = &solid->input->reinforcements[r];
  const Layer *layer = &solid->layers[r];
  const Block *block = &layer->block;
  fill_block(solid, grid, block, r);
  int glue = layer->own_rows < block->rows ? add_glue_region(solid, r) : -1;
  int own = add_region(solid, REGION_PIECE, piece->material, r, piece->area / piece_height(piece));
  for (int i = 0; i < block->columns * block->rows; i++) {
    int row = i % block->rows - layer->own_row;
    solid->mesh.elements[block->first_element + i].region = row >= 0 && row < layer->own_rows ? own : glue;
  }
}

static bool reserve(Solid *solid, const Grid *grid, Error *error) {
  const Case *input = solid->input;
  double nodes = 4.0 * grid->along.count * grid->up.count;
  if (nodes <= MOST_NODES)
    solid->beam = reserve_block(&solid->mesh, 0, input->beam.length, grid->up.count - 1);
  for (int r = 0; nodes <= MOST_NODES && r < input->reinforcement_count; r++) {
    reserve_layer(solid, grid, r);
    nodes = solid->mesh.node_count;
    if (solid->layers[r].block.columns == 0 || solid->layers[r].own_rows == 0)
      return fail(
          error, ERROR_INPUT,
          "%s:%d: reinforcement.%s: is too short or too thin to mesh beside this beam; check its units",
          input->path, input->reinforcements[r].line, input->reinforcements[r].name);
  }
  return nodes <= MOST_NODES ||
         fail(
             error, ERROR_INPUT,
             "%s:%d: mesh.refinement: the solid would have %.0f nodes or more, and the limit is %d; lower it",
             input->path, input->mesh.line, nodes, MOST_NODES);
}

bool mesh_fill(Solid *solid, const Grid *grid, Error *error) {
  const Case *input = solid->input;
  SolidMesh *mesh = &solid->mesh;
  *mesh = (SolidMesh){.lines = grid->along.at, .column_count = grid->along.count - 1};
  if (!reserve(solid, grid, error))
    return false;
  mesh->nodes = arena_allocate(solid->arena, (size_t)mesh->node_count, sizeof *mesh->nodes);
  mesh->elements = ARENA_NEW(solid->arena, SolidElement, mesh->element_count);
  mesh->regions = ARENA_NEW(solid->arena, SolidRegion,
                            input->beam.section.lamination_count + 2 * input->reinforcement_count);
  if (!mesh->nodes || !mesh->elements || !mesh->regions)
    return fail_out_of_memory(error);
  fill_beam(solid, grid);
  for (int r = 0; r < input->reinforcement_count; r++)
    fill_layer(solid, grid, r);
  return true;
}
