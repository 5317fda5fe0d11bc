// What all the beams of one population share: the cross-section, the span and the pattern of load.
#pragma once

#include "commands/characterise/grade.h"
#include "elements/section.h"
#include "model/simple_span.h"

enum { MAX_MEMBERS = MAX_LAMINATIONS + MAX_REINFORCEMENTS };

// Of the beam's mid-depth.
typedef enum { SIDE_NEITHER, SIDE_BELOW, SIDE_ABOVE } Side;

// A lamination or a reinforcement. The laminations come first, from the soffit up.
typedef struct {
  int material;
  bool timber, bumper;
  bool absent; // where the moment is largest
  Side side;
  double bottom, top; // heights
  Fibres fibres;      // their y is a height
} Member;

typedef struct {
  const Case *input;
  const Grade *grades; // per material
  Member *members;
  int member_count;
  int most_fibres; // of one member, padded

  double width, depth;                     // gross, with any plates on the faces
  double tension_ratio, compression_ratio; // after D7199, 3.3

  bool has_bumper;
  bool by_sections; // else through the beam model

  SimpleSpan span;            // under the pattern
  double load;                // the sum of the pattern
  double peak_x, peak_moment; // of the pattern
  double top_from, top_to;    // where its moment is within 1% of that
  double *stations;           // rising: the supports, the loads and the monitor
  int station_count;
  double shear_flexibility; // the deflection at the monitor from shear
  double unit_flexibility;  // the deflection at the monitor, at a bending stiffness of 1
  double load_drop;         // that ends a beam's test
} Layup;

// Refuses what D7199 or the simulation does not cover.
bool layup_read(Reading *reading, const Value *block, Layup *layup);

// Under the pattern of load at factor 1; the second is the largest between two places.
double layup_moment(const Layup *layup, double x);
double layup_largest_moment(const Layup *layup, double from, double to);

// The deflection at the monitor that comes from a length between stations, at a bending stiffness of 1.
double layup_virtual_work(const Layup *layup, double from, double to);
