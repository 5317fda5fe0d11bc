// Makes the solver's sections for any place along a case's beam.
#pragma once

#include "base/error.h"
#include "elements/section.h"
#include "model/outline.h"
#include "model/variation.h"

#define GRAVITY 9806.65        // mm/s2
#define SHEAR_FACTOR (5.0 / 6) // shear area over gross area

typedef struct PreparedMaterial PreparedMaterial;
typedef struct Body Body;

typedef struct {
  const Case *input;
  const Variation *variation;
  Arena *arena;

  // Of the gross beam section, without grooves or reinforcement.
  double axis; // height of its centroid, from which fibres' y is measured
  double axial_stiffness, bending_stiffness, shear_stiffness;
  double mass_per_length; // 0 without densities

  int part_count;
  Fibres *reinforcement_fibres;
  const double *whole, *broken; // `intact` for any part
  bool dynamic;
  PreparedMaterial *materials, **plain_materials;
  Body *bodies;
  double *spare; // for fibre histories
  int spare_count;
  size_t history_count;
} CrossSection;

// `variation` may be NULL.
bool cross_section_prepare(CrossSection *cross, const Case *input, const Variation *variation, Arena *arena,
                           Error *error);

static inline const Material *body_material(const Case *input, int part) {
  return &input->materials[outline_part_material(input, part)].properties;
}

static inline bool is_side_sheet(const Reinforcement *reinforcement) {
  return reinforcement->external && reinforcement->face == FACE_SIDES && reinforcement->extent > 0;
}

// Whether any of the beam's own materials can break.
bool cross_section_has_strength(const CrossSection *cross);

ReinforcementSet reinforcements_at(const Case *input, double x);

// Fills in an unstrained section whose `x`, `from` and `to` are set. `inside` is a place beside `x` that
// says on which side of a reinforcement's end, or a defect's, it lies. Every reinforcement comes placed,
// perfectly bonded and without prestress.
bool cross_section_fill(CrossSection *cross, double inside, Section *section, Error *error);

// A second section with the same state.
bool cross_section_copy(CrossSection *cross, const Section *original, Section *copy, Error *error);

// Switches the dynamic increase factors of every section made so far, and of later ones.
void cross_section_set_dynamic(CrossSection *cross, bool dynamic);

// The factor on a material's strengths as things stand.
static inline double cross_section_strength_factor(const CrossSection *cross, const Material *material) {
  return cross->dynamic ? material->dynamic_increase : 1;
}

// The material of a part made here, with any defect or variation.
const Material *part_material(const Part *part);

// The mean over the area of the beam's own parts, which carry the shear together.
double section_shear_creep_factor(const Section *section);

double cross_section_mass_per_length(const CrossSection *cross, const Section *section);

// Takes all reinforcement off a fresh section, until `piece_place` puts it back.
void section_unplace_pieces(Section *section);

// Bonds a reinforcement, free of stress, to the section as it stands. Returns the free strain that its
// prestress adds on release. `inside` says on which side of a step of prestress the section lies.
double piece_place(Piece *piece, Section *section, const Reinforcement *reinforcement, double inside);
