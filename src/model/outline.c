#include "model/outline.h"

#include "mesh/section_file.h"

#include <math.h>

int outline_part_count(const Case *input) {
  const CaseSection *section = &input->beam.section;
  return section->mesh ? section->region_count : section->lamination_count;
}

int outline_part_material(const Case *input, int part) {
  const CaseSection *section = &input->beam.section;
  return section->mesh ? section->regions[part].material : section->laminations[part].material;
}

static void part_heights(const CaseSection *section, int part, double *bottom, double *top) {
  if (!section->mesh) {
    *bottom = 0;
    for (int i = 0; i < part; i++)
      *bottom += section->laminations[i].thickness;
    *top = *bottom + section->laminations[part].thickness;
    return;
  }
  *bottom = INFINITY;
  *top = -INFINITY;
  for (int t = 0; t < section->mesh->triangle_count; t++)
    for (int corner = 0; corner < 3 && section->mesh->triangles[t].region == part; corner++) {
      *bottom = fmin(*bottom, section->mesh->triangles[t].height[corner]);
      *top = fmax(*top, section->mesh->triangles[t].height[corner]);
    }
}

// Adds what lies between `bottom` and `top` of a shape whose width changes linearly from `low` to `high`.
static void add_trapezium(AreaMoments *sum, double low, double high, double low_width, double high_width,
                          double bottom, double top) {
  double from = fmax(low, bottom), to = fmin(high, top);
  if (to <= from)
    return;
  for (int side = -1; side <= 1; side += 2) { // two Gauss points are exact for a cubic
    double y = (from + to) / 2 + side * (to - from) / sqrt(12);
    double area = (to - from) / 2 * (low_width + (high_width - low_width) * (y - low) / (high - low));
    sum->area += area;
    sum->first += area * y;
    sum->second += area * y * y;
  }
}

static void add_triangle(AreaMoments *sum, const Triangle *triangle, double bottom, double top) {
  const double *x = triangle->across, *y = triangle->height;
  double low = fmin(y[0], fmin(y[1], y[2])), high = fmax(y[0], fmax(y[1], y[2]));
  if (high <= bottom || low >= top || high == low)
    return;
  double middle = fmax(fmin(y[0], y[1]), fmin(fmax(y[0], y[1]), y[2]));
  double widest = fabs((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / (high - low);
  add_trapezium(sum, low, middle, 0, widest, bottom, top);
  add_trapezium(sum, middle, high, widest, 0, bottom, top);
}

// With `part` -1, of the whole section.
static AreaMoments gross_moments(const CaseSection *section, int part, double bottom, double top) {
  AreaMoments sum = {0};
  if (section->mesh) {
    for (int t = 0; t < section->mesh->triangle_count; t++)
      if (part < 0 || section->mesh->triangles[t].region == part)
        add_triangle(&sum, &section->mesh->triangles[t], bottom, top);
    return sum;
  }
  double low = 0, high = section->depth;
  if (part >= 0)
    part_heights(section, part, &low, &high);
  add_trapezium(&sum, low, high, section->width, section->width, bottom, top);
  return sum;
}

static bool cuts(const Case *input, ReinforcementSet set, int r) {
  return (set >> r & 1) && input->reinforcements[r].cut.width > 0;
}

AreaMoments outline_moments(const Case *input, int part, ReinforcementSet cut_by, double bottom, double top) {
  const CaseSection *section = &input->beam.section;
  AreaMoments net = gross_moments(section, part, bottom, top);
  for (int r = 0; r < input->reinforcement_count; r++) {
    const Reinforcement *reinforcement = &input->reinforcements[r];
    double from = fmax(bottom, reinforcement->cut.bottom), to = fmin(top, reinforcement->cut.top);
    if (!cuts(input, cut_by, r) || to <= from)
      continue;
    // Parts that lie side by side each lose their share.
    AreaMoments own = gross_moments(section, part, from, to);
    double share =
        own.area > 0 ? reinforcement->cut.width * (to - from) / gross_moments(section, -1, from, to).area : 0;
    net.area -= share * own.area;
    net.first -= share * own.first;
    net.second -= share * own.second;
  }
  return net;
}

int outline_overcut(const Case *input, ReinforcementSet cut_by) {
  enum { SLICES = 16 };
  for (int r = 0; input->beam.section.mesh && r < input->reinforcement_count; r++) {
    const Reinforcement *reinforcement = &input->reinforcements[r];
    double slice = (reinforcement->cut.top - reinforcement->cut.bottom) / SLICES;
    for (int i = 0; i < SLICES && cuts(input, cut_by, r); i++) {
      double bottom = reinforcement->cut.bottom + i * slice, left = 0;
      for (int part = 0; part < outline_part_count(input); part++)
        left += outline_moments(input, part, cut_by, bottom, bottom + slice).area;
      if (left < -1e-6 * reinforcement->cut.width * slice ||
          gross_moments(&input->beam.section, -1, bottom, bottom + slice).area <= 0)
        return r;
    }
  }
  return -1;
}

static bool allocate_fibres(int count, Arena *arena, Fibres *fibres) {
  int padded = (count + FIBRE_LANES - 1) / FIBRE_LANES * FIBRE_LANES;
  double *block = ARENA_NEW(arena, double, 4 * padded);
  AreaMoments *below = ARENA_NEW(arena, AreaMoments, padded / FIBRE_LANES + 1);
  if (!block || !below)
    return false;
  *fibres = (Fibres){.count = count, .padded = padded, .y = block, .area = block + padded, .below = below};
  fibres->bottom = fibres->area + padded;
  fibres->top = fibres->bottom + padded;
  return true;
}

// Fibres at strip centres miss each strip's own second moment. Spreading them a little restores it.
static void finish_fibres(Fibres *fibres, double second_moment) {
  double lumped = 0;
  for (int i = 0; i < fibres->count; i++) {
    if (fibres->area[i] == 0)
      continue;
    if (fibres->total_area == 0)
      fibres->lowest = i;
    fibres->highest = i;
    fibres->total_area += fibres->area[i];
    fibres->first_moment += fibres->area[i] * fibres->y[i];
  }
  double centre = fibres->total_area > 0 ? fibres->first_moment / fibres->total_area : 0;
  for (int i = 0; i < fibres->count; i++)
    lumped += fibres->area[i] * (fibres->y[i] - centre) * (fibres->y[i] - centre);
  double own = second_moment - centre * fibres->first_moment;
  double spread = fibres->highest > fibres->lowest && own > lumped ? sqrt(own / lumped) : 1;
  for (int i = 0; i < fibres->count; i++)
    fibres->y[i] = centre + spread * (fibres->y[i] - centre);
  AreaMoments sum = {0};
  for (int i = 0; i < fibres->padded; i++) {
    double area = fibres->area[i], y = fibres->y[i];
    sum = (AreaMoments){sum.area + area, sum.first + area * y, sum.second + area * y * y};
    fibres->below[i / FIBRE_LANES + 1] = sum;
  }
  fibres->second_moment = sum.second;
}

// A plate as wide as the beam leaves no timber at its level, so a strip's face moves to the plate's.
static void trim_strip(const Case *input, ReinforcementSet cut_by, double *bottom, double *top) {
  for (int r = 0; r < input->reinforcement_count; r++) {
    const Reinforcement *reinforcement = &input->reinforcements[r];
    if (!cuts(input, cut_by, r) || reinforcement->cut.width < input->beam.section.width * (1 - 1e-9))
      continue;
    double slack = 1e-9 * input->beam.section.depth, low = reinforcement->cut.bottom,
           high = reinforcement->cut.top;
    if (low <= *bottom + slack && high > *bottom && high < *top)
      *bottom = high;
    else if (high >= *top - slack && low < *top && low > *bottom)
      *top = low;
  }
}

bool outline_fibres(const Case *input, int part, ReinforcementSet cut_by, double axis, Arena *arena,
                    Fibres *fibres) {
  double low = 0, high = 0, second_moment = 0;
  part_heights(&input->beam.section, part, &low, &high);
  int count = (int)fmax(2, round(input->mesh.layers * (high - low) / input->beam.section.depth + 1e-6));
  if (!allocate_fibres(count, arena, fibres))
    return false;
  for (int i = 0; i < count; i++) {
    double bottom = low + (high - low) * i / count, top = low + (high - low) * (i + 1) / count;
    AreaMoments strip = outline_moments(input, part, cut_by, bottom, top);
    bool empty = strip.area < 1e-7 * input->beam.section.width * (top - bottom);
    if (!empty) {
      trim_strip(input, cut_by, &bottom, &top);
      second_moment += strip.second - 2 * axis * strip.first + axis * axis * strip.area;
    }
    fibres->area[i] = empty ? 0 : strip.area;
    fibres->y[i] = (empty ? (bottom + top) / 2 : strip.first / strip.area) - axis;
    fibres->bottom[i] = bottom - axis;
    fibres->top[i] = top - axis;
  }
  finish_fibres(fibres, second_moment);
  return true;
}

bool outline_reinforcement_fibres(const Case *input, int reinforcement, double thinning, double axis,
                                  Arena *arena, Fibres *fibres) {
  const Reinforcement *r = &input->reinforcements[reinforcement];
  double layers = round(input->mesh.layers * r->extent / input->beam.section.depth + 1e-6);
  int count = r->extent == 0 ? 1 : (int)fmax(4, layers);
  if (!allocate_fibres(count, arena, fibres))
    return false;
  double extent = thinning * r->extent, area = thinning * r->area;
  double centre = r->height - axis + (r->face == FACE_TOP ? -1 : 1) * (r->extent - extent) / 2;
  for (int i = 0; i < count; i++) {
    fibres->bottom[i] = centre + extent * ((double)i / count - 0.5);
    fibres->top[i] = fibres->bottom[i] + extent / count;
    fibres->y[i] = (fibres->bottom[i] + fibres->top[i]) / 2;
    fibres->area[i] = area / count;
  }
  finish_fibres(fibres, area * (centre * centre + extent * extent / 12));
  return true;
}
