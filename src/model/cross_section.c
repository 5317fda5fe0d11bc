#include "model/cross_section.h"

#include "model/shear_plane.h"

#include <math.h>
#include <string.h>

enum { MOST_SPARE = 1 << 17 }; // doubles set aside at once for fibre histories

struct PreparedMaterial {
  FibreLaw law; // first, so that a part's law leads back to its material
  Material material;
  PreparedMaterial *next;
};

// The beam's own fibres where one set of reinforcement is present.
struct Body {
  ReinforcementSet present;
  Fibres *fibres;
  ShearPlane shear;
  Body *next;
};

const Material *part_material(const Part *part) {
  return &((const PreparedMaterial *)part->law)->material;
}

static PreparedMaterial *add_material(CrossSection *cross, const Material *material) {
  PreparedMaterial *prepared = ARENA_NEW(cross->arena, PreparedMaterial, 1);
  if (prepared) {
    *prepared = (PreparedMaterial){fibre_law_prepare(material, cross->dynamic), *material, cross->materials};
    cross->materials = prepared;
  }
  return prepared;
}

void cross_section_set_dynamic(CrossSection *cross, bool dynamic) {
  if (dynamic == cross->dynamic)
    return;
  cross->dynamic = dynamic;
  for (PreparedMaterial *prepared = cross->materials; prepared; prepared = prepared->next)
    prepared->law = fibre_law_prepare(&prepared->material, dynamic);
}

bool cross_section_has_strength(const CrossSection *cross) {
  for (int p = 0; p < cross->part_count; p++)
    if (material_law(body_material(cross->input, p))->has_strength)
      return true;
  return false;
}

static double density_of(const Material *material) {
  return isnan(material->density) ? 0 : material->density;
}

static void measure_gross_section(CrossSection *cross) {
  double area = 0, first = 0, stiff_first = 0, stiff_second = 0;
  for (int p = 0; p < cross->part_count; p++) {
    const Material *material = body_material(cross->input, p);
    AreaMoments m = outline_moments(cross->input, p, 0, -INFINITY, INFINITY);
    area += m.area;
    first += m.first;
    cross->axial_stiffness += material->E * m.area;
    stiff_first += material->E * m.first;
    stiff_second += material->E * m.second;
    cross->shear_stiffness += SHEAR_FACTOR * material->G * m.area;
    cross->mass_per_length += density_of(material) * m.area;
  }
  cross->axis = first / area;
  cross->bending_stiffness = stiff_second - stiff_first * stiff_first / cross->axial_stiffness;
}

bool cross_section_prepare(CrossSection *cross, const Case *input, const Variation *variation, Arena *arena,
                           Error *error) {
  *cross = (CrossSection){
      .input = input, .variation = variation, .arena = arena, .part_count = outline_part_count(input)};
  measure_gross_section(cross);
  cross->plain_materials = ARENA_NEW(arena, PreparedMaterial *, input->material_count);
  cross->reinforcement_fibres = ARENA_NEW(arena, Fibres, input->reinforcement_count);
  bool ok = cross->plain_materials && cross->reinforcement_fibres;
  int most = input->mesh.layers + 2 * FIBRE_LANES;
  for (int m = 0; ok && m < input->material_count; m++) {
    cross->plain_materials[m] = add_material(cross, &input->materials[m].properties);
    ok = cross->plain_materials[m] != NULL;
  }
  for (int r = 0; ok && r < input->reinforcement_count; r++) {
    ok = outline_reinforcement_fibres(input, r, 1, cross->axis, arena, &cross->reinforcement_fibres[r]);
    most = (int)fmax(most, cross->reinforcement_fibres[r].padded);
  }
  double *whole = ARENA_NEW(arena, double, most);
  cross->broken = ARENA_NEW(arena, double, most);
  if (!ok || !whole || !cross->broken)
    return fail_out_of_memory(error);
  for (int i = 0; i < most; i++)
    whole[i] = 1;
  cross->whole = whole;
  return true;
}

ReinforcementSet reinforcements_at(const Case *input, double x) {
  ReinforcementSet present = 0;
  for (int r = 0; r < input->reinforcement_count; r++)
    if (x > input->reinforcements[r].from && x < input->reinforcements[r].to)
      present |= (ReinforcementSet)1 << r;
  return present;
}

static const Body *body_for(CrossSection *cross, ReinforcementSet present, Error *error) {
  for (const Body *body = cross->bodies; body; body = body->next)
    if (body->present == present)
      return body;
  const Case *input = cross->input;
  int overcut = outline_overcut(input, present);
  if (overcut >= 0) {
    fail(error, ERROR_INPUT,
         "%s:%d: reinforcement.%s: it takes out more than the section has at that height; move it, or make "
         "it narrower",
         input->path, input->reinforcements[overcut].line, input->reinforcements[overcut].name);
    return NULL;
  }
  Body *body = ARENA_NEW(cross->arena, Body, 1);
  Fibres *fibres = ARENA_NEW(cross->arena, Fibres, cross->part_count);
  bool ok = body && fibres, can_split = false;
  for (int p = 0; ok && p < cross->part_count; p++) {
    ok = outline_fibres(input, p, present, cross->axis, cross->arena, &fibres[p]);
    can_split |= !isnan(body_material(input, p)->shear_strength);
  }
  if (!ok) {
    fail_out_of_memory(error);
    return NULL;
  }
  *body = (Body){.present = present, .fibres = fibres, .next = cross->bodies};
  if (can_split)
    body->shear = find_shear_plane(cross, present);
  return cross->bodies = body;
}

// Histories are kept apart, so that the sections, which every iteration walks, lie close together.
static bool allocate_history(CrossSection *cross, Part *part) {
  int size = part->fibres->padded;
  if (cross->spare_count < 4 * size) {
    cross->spare_count = (int)fmax(4 * size, fmin((double)cross->history_count, MOST_SPARE));
    cross->spare = ARENA_NEW(cross->arena, double, cross->spare_count);
  }
  double *block = cross->spare;
  if (!block)
    return false;
  cross->spare += 4 * size;
  cross->spare_count -= 4 * size;
  cross->history_count += 4 * (size_t)size;
  part->committed = (FibreHistory){block, block + size};
  part->trial = (FibreHistory){block + 2 * size, block + 3 * size};
  return true;
}

// `lamination` or `reinforcement` is -1. Returns false when memory runs out.
static bool make_part(CrossSection *cross, const Section *section, int lamination, int reinforcement,
                      double strength_factor, const Fibres *fibres, Part *part) {
  const Case *input = cross->input;
  int index = lamination >= 0 ? outline_part_material(input, lamination)
                              : input->reinforcements[reinforcement].material;
  const PreparedMaterial *prepared = cross->plain_materials[index];
  if (cross->variation || strength_factor != 1) {
    Material own = prepared->material;
    if (cross->variation)
      cross->variation->adjust(cross->variation->context, lamination, reinforcement, section->from,
                               section->to, &own);
    material_scale_strengths(&own, strength_factor);
    prepared = add_material(cross, &own);
  }
  if (!prepared)
    return false;
  *part = (Part){.fibres = fibres,
                 .law = &prepared->law,
                 .intact = cross->whole,
                 .bridging_factor = prepared->material.bridging_factor};
  return allocate_history(cross, part);
}

static bool make_piece(CrossSection *cross, Section *section, int r, Piece *piece) {
  const Reinforcement *reinforcement = &cross->input->reinforcements[r];
  const Fibres *fibres = &cross->reinforcement_fibres[r];
  double from_end = fmin(section->x - reinforcement->from, reinforcement->to - section->x);
  if (from_end < reinforcement->taper.length) {
    double tip = reinforcement->taper.end_thickness / reinforcement->extent;
    Fibres *thin = ARENA_NEW(cross->arena, Fibres, 1);
    if (!thin || !outline_reinforcement_fibres(cross->input, r,
                                               tip + (1 - tip) * from_end / reinforcement->taper.length,
                                               cross->axis, cross->arena, thin))
      return false;
    fibres = thin;
  }
  *piece = (Piece){.reinforcement = r, .field = -1, .placed = true};
  if (!make_part(cross, section, -1, r, 1, fibres, &piece->part))
    return false;
  double side = reinforcement->face == FACE_TOP ? -1 : reinforcement->face == FACE_BOTTOM;
  piece->pivot_y =
      reinforcement->height - cross->axis + side * (reinforcement->extent + reinforcement->glue_line) / 2;
  piece->shear_stiffness =
      SHEAR_FACTOR * material_shear_modulus(part_material(&piece->part)) * fibres->total_area;
  return true;
}

static void take_shear_plane(Section *section, const Body *body) {
  section->shear_area = body->shear.area;
  section->shear_y = body->shear.y;
  section->shear_part = body->shear.part;
  section->net_shear = body->shear.net.area > 0 ? &body->shear.net : NULL;
  section->composite = body->present && body->shear.area > 0 ? &body->shear.composite : NULL;
}

// The let-in pieces that end at `x`, seen from `inside` beyond them. A piece's tip carries neither force nor
// moment, so the timber there must carry all on its net section.
static ReinforcementSet empty_grooves(const Case *input, double x, double inside) {
  ReinforcementSet beyond = reinforcements_at(input, x + 1e-3 * (x - inside)),
                   here = reinforcements_at(input, inside), empty = 0;
  for (int r = 0; r < input->reinforcement_count; r++) {
    const Reinforcement *piece = &input->reinforcements[r];
    if (!piece->external && (here & ~beyond) >> r & 1) // another takes over
      return 0;
    empty |= (ReinforcementSet)!piece->external << r;
  }
  return empty & beyond & ~here;
}

bool cross_section_fill(CrossSection *cross, double inside, Section *section, Error *error) {
  const Case *input = cross->input;
  const Body *body = body_for(cross, reinforcements_at(input, inside), error);
  const Body *net =
      body ? body_for(cross, body->present | empty_grooves(input, section->x, inside), error) : NULL;
  if (!net)
    return false;
  double strength_factor = 1;
  for (int d = 0; d < input->beam.defect_count; d++)
    if (inside > input->beam.defects[d].from && inside < input->beam.defects[d].to)
      strength_factor *= input->beam.defects[d].strength_factor;
  section->bottom = -cross->axis;
  section->top = input->beam.section.depth - cross->axis;
  section->body_count = cross->part_count;
  section->body = ARENA_NEW(cross->arena, Part, cross->part_count);
  section->pieces = ARENA_NEW(cross->arena, Piece, __builtin_popcount(body->present));
  section->shear_stiffness = cross->shear_stiffness;
  take_shear_plane(section, body->present ? body : net);
  bool ok = section->body && section->pieces;
  for (int p = 0; ok && p < cross->part_count; p++)
    ok = make_part(cross, section, p, -1, strength_factor, &net->fibres[p], &section->body[p]);
  for (int r = 0; ok && r < input->reinforcement_count; r++)
    if (body->present >> r & 1)
      ok = make_piece(cross, section, r, &section->pieces[section->piece_count++]);
  return ok || fail_out_of_memory(error);
}

static bool copy_history(CrossSection *cross, const Part *original, Part *copy) {
  if (!allocate_history(cross, copy))
    return false;
  size_t bytes = (size_t)original->fibres->padded * sizeof(double);
  memcpy(copy->committed.plastic, original->committed.plastic, bytes);
  memcpy(copy->committed.hardening, original->committed.hardening, bytes);
  return true;
}

bool cross_section_copy(CrossSection *cross, const Section *original, Section *copy, Error *error) {
  *copy = *original;
  copy->body = ARENA_NEW(cross->arena, Part, copy->body_count);
  copy->pieces = ARENA_NEW(cross->arena, Piece, copy->piece_count);
  bool ok = copy->body && copy->pieces;
  for (int p = 0; ok && p < copy->body_count; p++) {
    copy->body[p] = original->body[p];
    ok = copy_history(cross, &original->body[p], &copy->body[p]);
  }
  for (int p = 0; ok && p < copy->piece_count; p++) {
    copy->pieces[p] = original->pieces[p];
    ok = copy_history(cross, &original->pieces[p].part, &copy->pieces[p].part);
  }
  return ok || fail_out_of_memory(error);
}

double section_shear_creep_factor(const Section *section) {
  double at_first = 0, in_time = 0;
  for (const Part *part = section->body; part < section->body + section->body_count; part++) {
    double stiffness = part_material(part)->G * part->fibres->total_area;
    at_first += stiffness;
    in_time += stiffness / (1 + part_material(part)->creep_factor);
  }
  return at_first / in_time - 1;
}

// The glue in a groove is taken to weigh as much as the timber it replaces.
double cross_section_mass_per_length(const CrossSection *cross, const Section *section) {
  double mass = cross->mass_per_length;
  for (int i = 0; i < section->piece_count; i++) {
    const Piece *piece = &section->pieces[i];
    double density = density_of(part_material(&piece->part));
    if (!cross->input->reinforcements[piece->reinforcement].external)
      density -= density_of(part_material(&section->body[0]));
    mass += density * piece->part.fibres->total_area;
  }
  return fmax(mass, 0);
}

void section_unplace_pieces(Section *section) {
  for (int i = 0; i < section->piece_count; i++)
    section->pieces[i].placed = false;
}

double piece_place(Piece *piece, Section *section, const Reinforcement *r, double inside) {
  piece->placed = true;
  piece->bonded_strain = piece->part.free_strain = section->deformation[AXIAL];
  piece->part.free_curvature = section->deformation[BENDING];
  piece->free_shear = section->deformation[TRANSVERSE];
  int steps = r->prestress_grading.steps;
  double x = steps > 0 ? inside : section->x;
  double share = fmin(1, fmin(x - r->from, r->to - x) / r->prestress_grading.length);
  return -r->prestress * (steps > 0 ? floor(share * steps) / steps : share) /
         part_elastic_stiffness(&piece->part).axial;
}
