// The geometry of the beam's own cross-section, cut into horizontal strips.
// A part is a lamination, or a region of a section file. Heights are from the soffit.
#pragma once

#include "base/arena.h"
#include "case/case.h"
#include "elements/part.h"

#include <stdint.h>

// Bit r is set where reinforcement r is present.
typedef uint32_t ReinforcementSet;

int outline_part_count(const Case *input);
int outline_part_material(const Case *input, int part);

// About the soffit, of a part between two heights, less the timber that `cut_by` takes out.
AreaMoments outline_moments(const Case *input, int part, ReinforcementSet cut_by, double bottom, double top);

// The reinforcement that takes out more than is there, or -1.
int outline_overcut(const Case *input, ReinforcementSet cut_by);

// Strips whose area and first and second moments are exact, about an axis at height `axis`.
// Both return false when memory runs out.
bool outline_fibres(const Case *input, int part, ReinforcementSet cut_by, double axis, Arena *arena,
                    Fibres *fibres);

// `thinning` scales a face plate's thickness towards its glue line.
bool outline_reinforcement_fibres(const Case *input, int reinforcement, double thinning, double axis,
                                  Arena *arena, Fibres *fibres);
