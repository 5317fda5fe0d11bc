// The bond's stresses come from one thing: the gap that would open between the glue and the timber if the
// bond were cut. The beam model knows that gap, as the sum of the elastic strains that its bond causes in
// plate, timber and springs. It therefore holds every load, prestress and free strain, less what has been
// lost to yielding or damage. The local solid is made to close the same gap.
#include "analysis/end_correction.h"

#include "analysis/end_shear.h"

// A station of the local solid, in an element of the beam.
typedef struct {
  int element;
  double shapes[LOBATTO_MOST];
} Station;

struct EndCorrection {
  int reinforcement;
  double inward, side; // the signs of the local solid's x and y in the beam's
  double E, poisson; // of the timber at the face; the ratio is scaled by the share of the width that is glued
  EndInfluence influence;
  double of_earlier_shear[END_MEANS]; // the face had warped by that much when the plate was bonded
  int first_station, last_station, first_element;
  Station stations[END_MOST_STATIONS];
  EndShear shear;
};

static void place_stations(EndCorrection *correction, const Model *model, const EndMesh *mesh, double end) {
  const Reinforcement *plate = &model->input->reinforcements[correction->reinforcement];
  int first = model_nearest_node(model, plate->from), last = model_nearest_node(model, plate->to) - 1;
  correction->first_element = correction->inward > 0 ? first : last;
  for (int s = correction->first_station; s <= correction->last_station; s++) {
    double x = end + correction->inward * end_mesh_x(mesh, s);
    int e = end_element_at(model, x);
    Station *station = &correction->stations[s];
    station->element = e < first ? first : e > last ? last : e;
    const Beam *beam = &model->elements[station->element].beam;
    lobatto_shapes(&model->rule, (x - beam->x) / beam->length, station->shapes);
  }
}

EndCorrection *end_correction_create(const Model *model, int reinforcement, bool right, const EndMesh *mesh) {
  const Reinforcement *plate = &model->input->reinforcements[reinforcement];
  EndCorrection *correction = ARENA_NEW(model->arena, EndCorrection, 1);
  if (!correction || !end_solid_influence(mesh, &correction->influence))
    return NULL;
  const EndRow *face = &mesh->row[mesh->face_row];
  correction->reinforcement = reinforcement;
  correction->inward = right ? -1 : 1;
  correction->side = plate->face == FACE_TOP ? -1 : 1;
  correction->E = face->E;
  correction->poisson = face->moduli.coupling / face->moduli.across * plate->perimeter / face->width;
  correction->first_station = 2 * mesh->end_line;
  correction->last_station = 2 * mesh->last_line;
  double end = right ? plate->to : plate->from;
  place_stations(correction, model, mesh, end);
  correction->shear = (EndShear){.influence = &correction->influence,
                                 .end = end,
                                 .inward = correction->inward,
                                 .side = correction->side};
  if (!end_shear_weigh(&correction->shear, model, mesh))
    return NULL;
  end_shear_add(&correction->shear, model, correction->of_earlier_shear);
  correction->of_earlier_shear[MEAN_TIMBER] = 0; // the timber keeps its own stress from that
  return correction;
}

// A plane of strain, given at the level of the glued face.
typedef struct {
  double strain, curvature;
} FaceStrain;

static double face_level(const EndCorrection *correction, const Section *section) {
  return correction->side > 0 ? section->bottom : section->top;
}

static FaceStrain strain_of_timber(const EndCorrection *correction, const Section *section,
                                   const Part *plate) {
  const EndInfluence *timber = &correction->influence;
  double arm = correction->side * timber->centroid, force = plate->response.force;
  double curvature =
      -(plate->response.moment + force * (face_level(correction, section) + arm)) / timber->bending;
  return (FaceStrain){arm * curvature - force / timber->axial, curvature};
}

static FaceStrain strain_of_plate(const Part *plate, double face) {
  if (part_is_virgin(plate))
    return (FaceStrain){plate->strain - face * plate->curvature, plate->curvature};
  const Stiffness elastic = part_elastic_stiffness(plate);
  double y = fibres_centroid(plate->fibres), force = plate->response.force, curvature = plate->curvature;
  if (plate->fibres->count > 1)
    curvature = (plate->response.moment + y * force) / centroidal_bending_stiffness(elastic);
  return (FaceStrain){force / elastic.axial - (face - y) * curvature, curvature};
}

double end_correction_relief(const EndCorrection *correction, const Section *section) {
  return correction->E *
         strain_of_timber(correction, section, &section_piece(section, correction->reinforcement)->part)
             .strain;
}

// Integrates along an element, from the value `*carried` at the side nearer the plate's end. That is left
// with the value at the other side.
static void integrate(const Beam *beam, double inward, const double *slope, double *carried, double *values) {
  int count = beam->rule->count;
  for (int i = 0; i < count; i++) {
    values[i] = 0;
    for (int j = 0; j < count; j++)
      values[i] += beam->length * beam->rule->integral[i][j] * slope[j];
  }
  double offset = *carried - values[inward > 0 ? 0 : count - 1];
  for (int i = 0; i < count; i++)
    values[i] += offset;
  *carried = values[inward > 0 ? count - 1 : 0];
}

// Of the plate against the timber.
typedef struct {
  double along, turn, up;
} Movement;

// At each point of an element, along the beam and up.
static void find_gap(const EndCorrection *correction, const Element *element, Movement *carried,
                     double gap[2][LOBATTO_MOST]) {
  const Beam *beam = &element->beam;
  const Interface *interface = element_interface(element, correction->reinforcement);
  double strain[LOBATTO_MOST] = {0}, curvature[LOBATTO_MOST] = {0}, shear[LOBATTO_MOST] = {0};
  double lift[LOBATTO_MOST] = {0}, slope[LOBATTO_MOST] = {0};
  int count = beam->rule->count;
  for (int i = 0; i < count; i++) {
    const Section *section = &beam->sections[i];
    const Piece *piece = &section->pieces[interface->piece];
    const FaceStrain own = strain_of_plate(&piece->part, face_level(correction, section));
    const FaceStrain timber = strain_of_timber(correction, section, &piece->part);
    strain[i] = own.strain - timber.strain;
    curvature[i] = own.curvature - timber.curvature;
    if (piece->peel) {
      shear[i] =
          piece->shear_force / piece->shear_stiffness - section->body_shear_force / section->shear_stiffness;
      lift[i] =
          -correction->side * interface->springs[i].response.traction[PEEL] / interface->stiffness[PEEL];
    }
  }
  integrate(beam, correction->inward, strain, &carried->along, gap[0]);
  integrate(beam, correction->inward, curvature, &carried->turn, slope);
  for (int i = 0; i < count; i++)
    slope[i] += shear[i];
  integrate(beam, correction->inward, slope, &carried->up, gap[1]);
  for (int i = 0; i < count; i++) {
    // The springs' slip is that of the middle of the glue, about which the plate turns.
    double turn = -shear[i];
    for (int j = 0; j < count; j++)
      turn += beam->rule->slope[i][j] * lift[j] / beam->length;
    double lever =
        face_level(correction, beam->sections) - beam->sections[i].pieces[interface->piece].pivot_y;
    gap[0][i] -= interface->springs[i].response.traction[SHEAR] / interface->stiffness[SHEAR] - lever * turn;
    gap[1][i] -= lift[i];
  }
}

static void add_gap(const EndCorrection *correction, const Model *model, double means[END_MEANS]) {
  const double sign[2] = {correction->inward, correction->side};
  double gap[2][LOBATTO_MOST] = {0};
  Movement carried = {0};
  int e = correction->first_element;
  find_gap(correction, &model->elements[e], &carried, gap);
  for (int s = correction->first_station; s <= correction->last_station; s++) {
    const Station *station = &correction->stations[s];
    while (e != station->element) {
      e += (int)correction->inward;
      find_gap(correction, &model->elements[e], &carried, gap);
    }
    for (int direction = 0; direction < 2; direction++) {
      double here = 0;
      for (int i = 0; i < model->rule.count; i++)
        here += station->shapes[i] * gap[direction][i];
      for (int mean = 0; mean < END_MEANS; mean++)
        means[mean] += sign[direction] * here * correction->influence.of_gap[s][direction][mean];
    }
  }
}

// The gap takes the glue to follow the plate, but the glue has no prestress and does not swell.
static void add_glue_strain(const EndCorrection *correction, const Model *model, double means[END_MEANS]) {
  for (int s = correction->first_station; s <= correction->last_station; s++) {
    const Station *station = &correction->stations[s];
    const Element *element = &model->elements[station->element];
    const Interface *interface = element_interface(element, correction->reinforcement);
    double strain = 0;
    for (int i = 0; i < model->rule.count; i++) {
      const Piece *piece = &element->beam.sections[i].pieces[interface->piece];
      double imposed = piece->part.free_strain - piece->part.creep_strain - piece->bonded_strain;
      strain -= station->shapes[i] * imposed * (1 - interface->springs[i].response.energy_share);
    }
    for (int mean = 0; mean < END_MEANS; mean++)
      means[mean] += strain * correction->influence.of_glue_strain[s][mean];
  }
}

EndMeans end_correction_apply(const EndCorrection *correction, const Model *model, EndMeans beam,
                              double relief) {
  double means[END_MEANS];
  for (int mean = 0; mean < END_MEANS; mean++)
    means[mean] = -correction->of_earlier_shear[mean];
  add_gap(correction, model, means);
  add_glue_strain(correction, model, means);
  end_shear_add(&correction->shear, model, means);
  double along = beam.timber.along - relief + means[MEAN_TIMBER] + correction->poisson * means[MEAN_PEEL];
  return (EndMeans){
      {.along = along, .across = means[MEAN_PEEL], .shear = -correction->inward * means[MEAN_SHEAR]},
      means[MEAN_PLATE]};
}
