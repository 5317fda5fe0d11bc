// What can happen to a beam, and how near each thing is.
#pragma once

#include "elements/section.h"

typedef enum {
  EVENT_YIELD,    // first in a steel part
  EVENT_CRUSHING, // first in the timber
  EVENT_TIMBER_RUPTURE,
  EVENT_BUMPER_RUPTURE,
  EVENT_TIMBER_SHEAR,
  EVENT_STEEL_RUPTURE,
  EVENT_FRP_RUPTURE,
  EVENT_CRUSHING_HINGE, // a section passes its peak moment
  EVENT_DEBONDING_ONSET,
  EVENT_DEBONDING,             // the first length of a bond is gone
  EVENT_DEBONDING_INSTABILITY, // the load falls because the bond does
  EVENT_PULL_OUT,              // a let-in bar or plate slides out at an end
  EVENT_SUPPORT_YIELD,
  EVENT_ANCHORAGE_YIELD,
  EVENT_KIND_COUNT
} EventKind;

typedef struct {
  double ratio; // 1 breaks it
  EventKind kind;
  Section *section;  // NULL for a zone's crack
  struct Zone *zone; // NULL outside one
  int part;          // of the body
  int reinforcement; // -1 for the beam
  double y;
} Limit;

typedef struct {
  Limit next;    // of what is sound: a step must end where it breaks
  Limit growing; // of cracks that are growing: they follow each step
  double stiffness_left;
  Section *softest;   // NULL if no section softens on its own
  double softening;   // the largest share of strength that the zones will lose on commit
  bool buckles;       // a loose length carries more compression than it can
  Section *past_peak; // of those that soften and have lost moment, the one that has crushed most
} LimitCheck;

// Is told of each break as it is made. `y` is measured from the beam's axis.
typedef struct {
  void *context;
  void (*broke)(void *context, EventKind kind, int reinforcement, double x, double y);
} DamageListener;
