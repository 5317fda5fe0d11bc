// The composite cross-section at one integration point (theory, eqs. E1 and E2).
#pragma once

#include "elements/part.h"

#include <math.h>

// Section deformations (axial strain, curvature, shear strain) and their forces (N, M, V).
enum { AXIAL, BENDING, TRANSVERSE, SECTION_FORCES };

// A slipping reinforcement's fields, counted from its first. A plate with peel has all three, and so has
// a side sheet, whose OPENING is its slip down the side. Any other has only SLIP.
enum { SLIP, OPENING, TWIST, PLATE_FIELDS };

enum { SPARE_SECTIONS = 2 }; // in an element, for hinge zones, whose edges cut a section's length in two

// A reinforcement at a section.
typedef struct {
  Part part;
  int reinforcement;
  int field;              // its first among the element's relative fields; -1 for perfect bond
  bool rotates;           // it has all three fields
  bool peel;              // and lies on a face, so that it shares the beam's shear
  bool placed;            // false until the stage at which it is bonded; it then carries nothing
  double bonded_strain;   // the free strain that it had when it was placed
  double debonded;        // how far its bond is gone here, as of the last `beam_update_bridging`
  double looseness;       // 0, or up to 1 for a bond too soft to pass force across a knot
  double pivot_y;         // about which it rotates: its glue line, or a sheet's centroid
  double shear_stiffness; // if it rotates
  double free_shear, shear_force;
  double tilt, string_force; // its slope against the beam and the force on that, where that counts (eq. E7)
  double buckling_force;     // of a loose length that cannot open; 0 until it has buckled
} Piece;

// Where the timber that grooves leave would split, if their glue carried no shear.
typedef struct {
  double area; // shear force over stress
  double width, gross_width;
  int part;
} NetShearPlane;

// What the timber takes in shear where the pieces do less than in an elastic section with perfect bond.
enum { ACTION_STEPS = 8 };
typedef struct {
  double moment_share; // of the pieces, with full composite action
  // The shear demand over that with full action, on the gross width and on the net. The steps go from all of
  // the force on the bare timber to all of it on the composite section, and on to all on the bare timber the
  // other way.
  double overload[2 * ACTION_STEPS + 1], net_overload[2 * ACTION_STEPS + 1];
} CompositeShear;

typedef struct {
  double shear, bare_shear;
  double missing_moment; // by which the pieces fell short of full action
} LockedShear;

typedef struct {
  double x, from, to;                // where it is, and the length it stands for
  int point;                         // in its element's rule
  double twin_slope[SPARE_SECTIONS]; // of the modes that let a field differ between sections at one point
  double bottom, top;                // y of the beam's faces
  Part *body;                        // the beam's own laminations or regions
  int body_count;
  Piece *pieces;
  int piece_count;
  double shear_stiffness, free_shear, pending_shear; // the free one is all creep
  double shear_area, shear_y;      // shear force over stress where the timber would split; 0 if it cannot
  const NetShearPlane *net_shear;  // NULL with no groove
  const CompositeShear *composite; // NULL with no piece, or no shear strength
  double bare_shear; // the part of the shear force that the timber takes alone, as of the last limit check
  LockedShear at_bonding; // of its last piece
  int shear_part;
  bool in_hinge;

  double deformation[SECTION_FORCES], force[SECTION_FORCES];
  double committed_curvature, committed_moment;
  double body_shear_force;
  Stiffness stiffness;
  double shear_tangent;
  double stored, dissipated; // per unit length
} Section;

static inline double section_weight(const Section *section) {
  return section->to - section->from;
}

// The beam's own parts, then the pieces.
static inline int section_part_count(const Section *section) {
  return section->body_count + section->piece_count;
}

static inline Part *section_part(const Section *section, int index) {
  return index < section->body_count ? &section->body[index]
                                     : &section->pieces[index - section->body_count].part;
}

static inline bool piece_is_whole(const Piece *piece) {
  return piece->placed && piece->part.intact[0] > 0;
}

// The elastic stiffness of the beam's own parts and the pieces that are whole.
Stiffness section_elastic_stiffness(const Section *section);

// Past its buckling force it shortens by bowing, at no more force.
void piece_respond_buckled(Piece *piece, double strain, double curvature, Linearisation how);

static inline void piece_respond(Piece *piece, const double deformation[], const double *relative_strain,
                                 Linearisation how) {
  double strain = deformation[AXIAL], curvature = deformation[BENDING];
  if (relative_strain && piece->field >= 0) {
    const double *relative = relative_strain + piece->field;
    strain += relative[SLIP];
    if (piece->rotates) {
      strain += piece->pivot_y * relative[TWIST];
      curvature += relative[TWIST];
      double shared = piece->peel ? deformation[TRANSVERSE] - piece->free_shear : 0;
      piece->shear_force = piece->shear_stiffness * (shared + relative[OPENING]);
    }
  }
  if (piece->buckling_force > 0)
    piece_respond_buckled(piece, strain, curvature, how);
  else
    part_respond(&piece->part, strain, curvature, how);
}

// `relative_strain` has one entry per relative field: s', the plate's extra shear strain, and r'.
// It may be NULL where every bond is perfect. Returns whether the tangent differs from the last one.
static inline bool section_respond(Section *section, const double deformation[SECTION_FORCES],
                                   const double *relative_strain, Linearisation how) {
  Resultants sum = {0};
  for (int i = 0; i < section->body_count; i++) {
    part_respond(&section->body[i], deformation[AXIAL], deformation[BENDING], how);
    resultants_add(&sum, &section->body[i].response);
  }
  double shear_strain = deformation[TRANSVERSE] - section->free_shear;
  double shear = section->body_shear_force = section->shear_stiffness * shear_strain;
  sum.stored += 0.5 * shear * shear_strain;
  section->shear_tangent = section->shear_stiffness;
  for (int i = 0; i < section->piece_count; i++) {
    Piece *piece = &section->pieces[i];
    if (!piece->placed)
      continue;
    piece_respond(piece, deformation, relative_strain, how);
    resultants_add(&sum, &piece->part.response);
    if (piece->peel) {
      shear += piece->shear_force;
      section->shear_tangent += piece->shear_stiffness;
    }
    if (piece->rotates)
      sum.stored += 0.5 * piece->shear_force * piece->shear_force / piece->shear_stiffness;
  }
  for (int i = 0; i < SECTION_FORCES; i++)
    section->deformation[i] = deformation[i];
  section->force[AXIAL] = sum.force;
  section->force[BENDING] = sum.moment;
  section->force[TRANSVERSE] = shear;
  bool changed =
      sum.stiffness.axial != section->stiffness.axial || sum.stiffness.bending != section->stiffness.bending;
  section->stiffness = sum.stiffness;
  section->stored = sum.stored;
  section->dissipated = sum.dissipated;
  return changed;
}

static inline void section_commit(Section *section) {
  for (int i = 0; i < section->body_count; i++)
    part_commit(&section->body[i]);
  for (int i = 0; i < section->piece_count; i++)
    part_commit(&section->pieces[i].part);
  section->dissipated = 0;
  section->committed_curvature = section->deformation[BENDING];
  section->committed_moment = section->force[BENDING];
}

// Bending stiffness at constant axial force, over the elastic one of the body; 0 at the peak moment.
double section_stiffness_left(const Section *section);

// Whether it has bent further since the last commit, and carries less.
static inline bool section_gives_way(const Section *section) {
  return (section->deformation[BENDING] - section->committed_curvature) * section->committed_moment > 0 &&
         section->force[BENDING] * section->committed_moment <
             section->committed_moment * section->committed_moment;
}

// Whether timber is losing strength here on its own, outside any hinge zone.
bool section_is_softening(const Section *section);

// The largest committed crushing strain at a face of the beam's own parts.
double section_crushing(const Section *section);
