// A case as understood: validated, defaults filled in, in N, mm, s and tonne.
// An optional number left out is NAN, an optional count 0, an optional reference -1.
// Signs are the user's: heights up from the soffit, transverse forces and deflections down.
// `line` is where an item starts in the file, for later messages.
#pragma once

#include "load/pulse.h"
#include "materials/bond.h"
#include "materials/material.h"

#include <stdbool.h>

enum {
  MAX_REINFORCEMENTS = 32,
  MAX_RELATIVE_FIELDS = 24, // at one section: 1 for each slipping reinforcement, 3 with peel
  MAX_LAMINATIONS = 100,
  MAX_SUPPORTS = 64,
  MAX_ELEMENTS = 20000,
  MAX_LAYERS = 20000,
  MIN_POINTS = 3,
  MAX_POINTS = 10,
  MAX_STEPS = 10000000,
  MAX_FIBRES = 20000000, // elements x points x layers
  MAX_STAGES = 1000,
  MAX_ITEMS = 1000, // of any other list or set of names
};

// Only a whole case can be mixed.
typedef enum { BASIS_MEAN, BASIS_CHARACTERISTIC, BASIS_DESIGN, BASIS_MIXED } StrengthBasis;

const char *basis_name(StrengthBasis basis); // "mean", "characteristic", "design" or "mixed"

typedef struct {
  const char *name;
  int line;
  Material properties; // after any design or size factors
  StrengthBasis basis;
  const char *source;     // of a preset, or NULL
  double strength_factor; // the design or mean conversion, already applied to every strength; else 1
  double size_factor;     // already applied to the tensile strength; else 1
  bool used;              // by the beam or a reinforcement
} CaseMaterial;

typedef struct {
  const char *name;
  int line;
  Bond properties; // with an adhesive the stiffnesses are NAN: they depend on what is glued to what
  struct {
    double E, G, thickness;
  } adhesive;
} CaseBond;

typedef struct {
  double thickness;
  int material;
} Lamination;

typedef struct {
  const char *name; // a physical surface of the section file
  int material;
} SectionRegion;

typedef struct {
  int line;
  double width, depth;     // for a file, of its bounding box
  Lamination *laminations; // from the soffit up; a plain rectangle has one, a file none
  int lamination_count;
  const char *file; // .geo or .msh, or NULL
  double file_unit; // mm per unit of the file's coordinates
  SectionRegion *regions;
  int region_count;
  const struct SectionMesh *mesh; // the file's triangles (mesh/section_file.h), region by region
} CaseSection;

// A length of beam whose timber strengths are multiplied by `strength_factor`.
typedef struct {
  int line;
  double from, to, strength_factor;
} Defect;

typedef enum { GEOMETRY_LINEAR, GEOMETRY_COROTATIONAL } Geometry;

typedef struct {
  int line;
  double length;
  CaseSection section;
  double hinge_length; // always set; the default is the lesser of 4 depths and a third of the longest span
  Geometry geometry;
  Defect *defects;
  int defect_count;
} CaseBeam;

typedef struct {
  double from, to;
} Interval;

typedef enum { FACE_NONE, FACE_BOTTOM, FACE_TOP, FACE_SIDES } Face;
typedef enum { ENDS_BOTH, ENDS_LEFT, ENDS_RIGHT } Ends;
typedef enum { ANCHORAGE_NONE, ANCHORAGE_SPRING, ANCHORAGE_CLAMP } AnchorageKind;

typedef struct {
  const char *name;
  int line;
  int material;
  int bond; // -1 for perfect
  int count;
  double from, to;
  double height; // of the centroid; negative under the soffit
  Face face;     // the face it is glued on, or that its grooves are cut into
  double glue_line;
  struct {
    double area, diameter;
  } bar;
  struct {
    double width, thickness;
    bool upright; // the width runs up the section
  } plate;
  struct {
    double width, depth; // across and into the face
  } groove;

  // Derived from the above, for all `count` pieces together.
  bool external;    // glued on a face, not let in
  double area;      // mm2
  double extent;    // its size up the section; 0 for a bar, which is one fibre
  double perimeter; // bonded
  struct {
    double bottom, top, width; // timber removed between `from` and `to`; width 0 for none
  } cut;

  int bonded_at;    // index of the stage at whose start it is bonded; 0 by default
  double prestress; // 0 for none
  struct {
    double length; // over which the prestress falls to nothing at each end; NAN for none
    int steps; // 0 for a straight line; else that many equal plateaus, at 0, 1/steps, ... of the full value
  } prestress_grading;
  struct {
    double length, end_thickness; // plates on the top or bottom face; both ends
  } taper;
  struct {
    AnchorageKind kind; // a spring holds slip; a clamp holds opening too
    Ends ends;
    double stiffness; // N/mm; optional for a clamp
    double capacity;  // N, at which it slides; optional
  } anchorage;
  double averaging_length; // of the stresses at its ends; always set, by default a tenth of the depth
  Interval *unbonded;      // from left to right, and apart
  int unbonded_count;
} Reinforcement;

typedef enum { SUPPORT_PIN, SUPPORT_ROLLER, SUPPORT_FIXED } SupportKind;

// Each stiffness is optional and makes that freedom a spring, whether the kind holds it or not.
typedef struct {
  int line;
  double at;
  SupportKind kind;
  double stiffness, capacity; // transverse; a capacity needs a stiffness
  double axial_stiffness;
  double rotational_stiffness, moment_capacity;
  double bearing_length; // optional
} Support;

typedef struct {
  int line;
  double at, mass;
} PointMass;

// Mass along the beam that adds no stiffness.
typedef struct {
  double from, to, mass_per_length;
} Cladding;

// In a dynamic stage `value` is per unit pressure: an area at a point, a width along a line.
typedef enum { LOAD_POINT, LOAD_AXIAL, LOAD_MOMENT, LOAD_LINE, LOAD_SELF_WEIGHT } LoadKind;

typedef struct {
  int line;
  LoadKind kind;
  double at, from, to;
  double bearing_length; // of a point force; optional
  double value;          // a moment is clockwise; self-weight is a factor on it
  int on;                // the reinforcement that takes a point or axial load; -1 for the beam
} Load;

typedef enum { STAGE_STATIC, STAGE_DYNAMIC, STAGE_LONG_TERM } StageKind;
typedef enum { CONTROL_ARC_LENGTH, CONTROL_DISPLACEMENT, CONTROL_LOAD } Control;

typedef struct {
  double ratio; // of critical, at both modes; 0 for none
  int modes[2]; // counted from 1; by default 1 and 3
} Damping;

typedef struct {
  const char *name; // of the level reached when any of its limits is passed
  double deflection, support_rotation, ductility;
} DamageLimit;

typedef struct {
  const char *name;
  int line;
  StageKind kind;
  Load *loads;
  int load_count;
  int max_steps; // the solver gives up past it; always set

  // Static
  Control control;
  int steps;
  double step_size; // factor on the automatic steps; 1 by default
  struct {
    double deflection, load_factor, load_drop, slip; // at least one is set
    bool past_debonding;                             // `load_drop` waits until the timber has broken
  } until;
  int *unload; // earlier static stages whose loads come off at load factor 1; in place of `loads`
  int unload_count;
  bool dynamic_strengths; // apply the dynamic increase factors all the same

  // Dynamic
  Pulse pulse;
  double duration, time_step; // both optional
  bool ignores_late_rebound;  // for `pi`: it may end under a falling pressure, once its main swings are past
  double beta, gamma;         // Newmark; 0.25 and 0.5 by default
  double spectral_radius;     // optional: generalised-alpha in place of Newmark
  Damping damping;
  bool one_mass;
  DamageLimit *damage_limits; // mildest first
  int damage_limit_count;

  // Long-term
  bool creep;
  double temperature_change, moisture_change; // 0 for none
} Stage;

typedef enum { FIELDS_AUTOMATIC, FIELDS_NONE, FIELDS_EVERY } FieldOutput;

typedef struct Case {
  const char *path; // as the user gave it
  const char *title;
  CaseMaterial *materials;
  int material_count;
  CaseBond *bonds;
  int bond_count;
  CaseBeam beam;
  Reinforcement *reinforcements;
  int reinforcement_count;
  Support *supports;
  int support_count;
  PointMass *masses;
  int mass_count;
  Cladding *cladding;
  int cladding_count;
  struct {
    int line;
    int elements;       // 0 for graded automatically
    int points, layers; // always set; 5 and 64 by default
    double refinement;  // divides the automatic element sizes; 1 by default
  } mesh;
  double monitor;
  struct {
    FieldOutput fields;
    int every;   // steps between frames, for FIELDS_EVERY
    bool fibres; // whether frames hold fibre fields; true by default
  } output;
  Stage *stages;
  int stage_count;
  StrengthBasis basis; // of the materials in use
} Case;

double longest_span(const Case *input); // an overhang counts as one

// The mass per length just right of `x`.
double cladding_at(const Case *input, double x);
