#include "analysis/shot_strain.h"

#include "analysis/run.h"

static const double RATE_MEMORY = 1.0 / 1000; // of the first period: the time that rates are smoothed over

bool strain_gauge_place(StrainGauge *gauge, Run *run) {
  const Model *model = &run->model;
  gauge->count = model->element_count * model->rule.count;
  gauge->sums = ARENA_NEW(model->arena, StrainSum, gauge->count + 1);
  return gauge->sums || fail_out_of_memory(run->error);
}

static void add_step(StrainGauge *gauge, const Run *run, double step) {
  const Model *model = &run->model;
  const double *now = model->system.state, *before = model->system.committed;
  double kept = exp(-step / (RATE_MEMORY * run->shots.first_period)), gained = (1 - kept) / step;
  double stretch = 0, turn = 0, x = 0;
  StrainSum *sum = gauge->sums;
  for (const Element *element = model->elements; element < model->elements + model->element_count; element++)
    for (int point = 0; point < model->rule.count; point++) {
      // A zone's edge may have split the point's section; its twins follow the element's first sections.
      for (int s = point; s < element->beam.section_count; s = s == point ? model->rule.count : s + 1) {
        const Section *section = &element->beam.sections[s];
        int i = element->offset + beam_section_index(&element->beam, s);
        double length = section->point == point ? section_weight(section) : 0;
        x += length;
        stretch += length * (now[i + AXIAL] - before[i + AXIAL]);
        turn += length * (now[i + BENDING] - before[i + BENDING]);
      }
      sum++;
      *sum = (StrainSum){x, kept * sum->stretching + gained * stretch, kept * sum->turning + gained * turn};
    }
}

// Of the windows that start at the edge of a point's share and run the way `way`, 1 or -1.
static double largest_mean(const StrainGauge *gauge, int way, double window, double below, double above) {
  const StrainSum *from = gauge->sums + (way > 0 ? 0 : gauge->count), *to = from + way,
                  *end = gauge->sums + (way > 0 ? gauge->count : 0);
  double largest = 0;
  for (; way * (end->x - from->x) >= window; from += way) {
    while (way * (to->x - from->x) < window)
      to += way;
    const StrainSum *inner = to - way;
    double share = (from->x + way * window - inner->x) / (to->x - inner->x);
    double stretching = inner->stretching + share * (to->stretching - inner->stretching) - from->stretching;
    double turning = inner->turning + share * (to->turning - inner->turning) - from->turning;
    largest =
        greater(greater(fabs(stretching + below * turning), fabs(stretching - above * turning)), largest);
  }
  return largest / window;
}

double strain_gauge_read(StrainGauge *gauge, const Run *run, double step) {
  add_step(gauge, run, step);
  double depth = run->input->beam.section.depth, below = run->model.cross.axis;
  double window = fmin(depth, gauge->sums[gauge->count].x);
  return fmax(largest_mean(gauge, 1, window, below, depth - below),
              largest_mean(gauge, -1, window, below, depth - below));
}
