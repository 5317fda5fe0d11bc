#include "model/solid/loads.h"

#include "model/cross_section.h"
#include "model/solid/build.h"

#include <string.h>

typedef struct {
  const Solid *solid;
  double *forces;
  LoadTotals *totals;
  bool failed;
} Target;

static double or_zero(double value) {
  return isnan(value) ? 0 : value;
}

// On the top face.
static void add_line(Target *target, int column, double force_per_length) {
  const Solid *solid = target->solid;
  double force = force_per_length * mesh_column_length(&solid->mesh, column);
  for (int place = 0; place < 3; place++)
    target->forces[2 * block_node(&solid->beam, 2 * column + place, 2 * solid->beam.rows) + 1] -=
        simpson(place) * force;
  load_totals_add(target->totals, force, 0);
}

static Measure place_of(const Solid *solid, const Load *load) {
  int line = mesh_nearest_line(&solid->mesh, load->at);
  if (load->on < 0 && load->kind == LOAD_POINT)
    return measure_bearing(solid, load->at, load->bearing_length, 2 * solid->beam.rows);
  if (load->on < 0)
    return solid->sections[line][load->kind == LOAD_AXIAL ? HOLD_ALONG : HOLD_TURN];
  const Layer *layer = &solid->layers[load->on];
  return measure_mean(&solid->mesh, (Cut){&layer->block, 2 * line, layer->own_row, layer->own_rows},
                      load->kind == LOAD_POINT, 1, solid->arena);
}

static void add_at_point(Target *target, const Load *load, double value) {
  const Measure place = place_of(target->solid, load);
  target->failed |= !place.terms;
  if (place.terms)
    measure_spread(&place, load->kind == LOAD_AXIAL ? value : -value, target->forces);
  if (load->kind == LOAD_MOMENT)
    target->totals->magnitude += fabs(value) / target->solid->input->beam.length;
  else
    load_totals_add(target->totals, load->kind == LOAD_POINT ? value : 0,
                    load->kind == LOAD_AXIAL ? value : 0);
}

static double mass_per_length(const Solid *solid, int column) {
  const Case *input = solid->input;
  const CaseSection *section = &input->beam.section;
  double x = mesh_station_x(&solid->mesh, 2 * column + 1), mass = cladding_at(input, x);
  for (const Lamination *ply = section->laminations; ply < section->laminations + section->lamination_count;
       ply++)
    mass += or_zero(solid_material(solid, ply->material)->density) * ply->thickness * section->width;
  for (const Reinforcement *piece = input->reinforcements;
       piece < input->reinforcements + input->reinforcement_count; piece++) {
    double displaced =
        piece->external ? 0 : or_zero(solid_material(solid, section->laminations->material)->density);
    if (piece->from < x && x < piece->to)
      mass += (or_zero(solid_material(solid, piece->material)->density) - displaced) * piece->area *
              piece_thinning(piece, x);
  }
  return mass;
}

static void add_load(Target *target, const Load *load, double value) {
  const Solid *solid = target->solid;
  if (load->kind == LOAD_LINE) {
    for (int column = mesh_nearest_line(&solid->mesh, load->from);
         column < mesh_nearest_line(&solid->mesh, load->to); column++)
      add_line(target, column, value);
  } else if (load->kind == LOAD_SELF_WEIGHT) {
    for (int column = 0; column < solid->mesh.column_count; column++)
      add_line(target, column, value * GRAVITY * mass_per_length(solid, column));
    for (const PointMass *mass = solid->input->masses; mass < solid->input->masses + solid->input->mass_count;
         mass++)
      add_at_point(target, &(Load){.kind = LOAD_POINT, .at = mass->at, .bearing_length = NAN, .on = -1},
                   value * GRAVITY * mass->mass);
  } else {
    add_at_point(target, load, value);
  }
}

bool solid_sum_loads(const Solid *solid, const double *stage_factors, double *forces, LoadTotals *totals) {
  Target target = {solid, forces, totals, false};
  memset(forces, 0, (size_t)solid_size(solid) * sizeof *forces);
  *totals = (LoadTotals){0};
  for (int s = 0; s < solid->input->stage_count; s++) {
    const Stage *stage = &solid->input->stages[s];
    for (int i = 0; i < stage->load_count && stage_factors[s] != 0; i++)
      add_load(&target, &stage->loads[i], stage_factors[s] * stage->loads[i].value);
  }
  load_totals_finish(totals);
  return !target.failed;
}

// `inside` is a place in the same column, which tells the step that it lies on.
static double prestress_at(const Reinforcement *piece, double x, double inside) {
  int steps = piece->prestress_grading.steps;
  double at = steps > 0 ? inside : x;
  double share = fmin(1, fmin(at - piece->from, piece->to - at) / piece->prestress_grading.length);
  return piece->prestress * (steps > 0 ? floor(share * steps) / steps : share);
}

void solid_pend_prestress(Solid *solid, int reinforcement) {
  const Reinforcement *piece = &solid->input->reinforcements[reinforcement];
  const SolidMesh *mesh = &solid->mesh;
  for (int e = 0; e < mesh->element_count; e++) {
    const SolidRegion *region = &mesh->regions[mesh->elements[e].region];
    int station = 2 * mesh->elements[e].column;
    for (int i = 0; region->kind == REGION_PIECE && region->reinforcement == reinforcement && i < 3; i++) {
      double x = mesh_station_x(mesh, station + i);
      double stretch = prestress_at(piece, x, mesh_station_x(mesh, station + 1)) /
                       (region->E * piece->area * piece_thinning(piece, x));
      solid->pending[e].along[i] -= stretch;
      solid->pending[e].across[i] += region->poisson * stretch;
    }
  }
}

// The case gives no expansion for glue, so it takes that of its piece.
void solid_pend_climate(Solid *solid, const Stage *stage) {
  for (int e = 0; e < solid->mesh.element_count; e++) {
    const SolidRegion *region = &solid->mesh.regions[solid->mesh.elements[e].region];
    int r = region->reinforcement;
    const Material *material =
        solid_material(solid, r < 0 ? region->material : solid->input->reinforcements[r].material);
    for (int i = 0; (r < 0 || solid->layers[r].placed) && i < 3; i++)
      solid->pending[e].along[i] += or_zero(material->thermal_expansion) * stage->temperature_change +
                                    or_zero(material->moisture_expansion) * stage->moisture_change;
  }
}

void solid_absorb_pending(Solid *solid) {
  for (int e = 0; e < solid->mesh.element_count; e++) {
    for (int i = 0; i < 3; i++) {
      solid->free[e].along[i] += solid->pending_share * solid->pending[e].along[i];
      solid->free[e].across[i] += solid->pending_share * solid->pending[e].across[i];
    }
    solid->pending[e] = (FreeStrain){0};
  }
  solid->pending_share = 0;
}
