#include "analysis/resistance.h"

#include "analysis/run.h"
#include "analysis/warnings.h"

// Of the most at any node: with less work than this, the gauge would show mostly higher modes.
static const double UNBENT = 0.01;

// A unit kink between two supports, or one that turns an overhang. At a support it turns the overhang beside
// it, if there is one, and otherwise nothing.
static ResistanceGauge kink_at(const Model *model, int node) {
  int left = -1, right = model->node_count, outermost[2] = {model->node_count, -1};
  for (int s = 0; s < model->input->support_count; s++) {
    int at = model->support_node[s];
    left = at <= node && at > left ? at : left;
    right = at >= node && at < right ? at : right;
    outermost[0] = at < outermost[0] ? at : outermost[0];
    outermost[1] = at > outermost[1] ? at : outermost[1];
  }
  if (node <= outermost[0] && node > 0)
    return (ResistanceGauge){0, node, node, {-1, 0}, 0, 0};
  if (node >= outermost[1] && node < model->element_count)
    return (ResistanceGauge){node, node, model->element_count, {0, 1}, 0, 0};
  if (left < 0 || right == model->node_count || left == right)
    return (ResistanceGauge){node, node, node, {0, 0}, 0, 0};
  const double *x = model->node_x, share = (x[node] - x[left]) / (x[right] - x[left]);
  return (ResistanceGauge){left, node, right, {1 - share, -share}, 0, 0};
}

// Sums of the pattern's nodal forces up to each node, and of their moments about x = 0.
typedef struct {
  double force, moment;
} LoadSum;

static void sum_loads(const Model *model, LoadSum *sums) {
  LoadSum sum = {0, 0};
  for (int node = 0; node < model->node_count; node++) {
    double force = model->system.pattern[model_index(model, node, UP)];
    sums[node] = sum = (LoadSum){sum.force + force, sum.moment + force * model->node_x[node]};
  }
}

// Of the loads from node `first` to `last`, on a straight movement that is zero at `pivot`.
static double work_along(const LoadSum *sums, int first, int last, double slope, double pivot) {
  LoadSum before = first > 0 ? sums[first - 1] : (LoadSum){0, 0};
  return slope * (sums[last].moment - before.moment - pivot * (sums[last].force - before.force));
}

static double load_work(const Model *model, const LoadSum *sums, const ResistanceGauge *gauge) {
  const double *x = model->node_x;
  return work_along(sums, gauge->first, gauge->kink, gauge->slopes[0],
                    x[gauge->kink == gauge->last ? gauge->last : gauge->first]) +
         work_along(sums, gauge->kink + 1, gauge->last, gauge->slopes[1],
                    x[gauge->kink == gauge->first ? gauge->first : gauge->last]);
}

// At an end of the beam that turns freely the moment cannot change, whatever round-off the solver leaves
// there.
static double end_moment(const Model *model, int element, int end) {
  int node = element + end, rotation = model_index(model, node, ROTATION);
  bool turns = (node == 0 || node == model->element_count) && !model->fixed[rotation];
  for (int i = 0; turns && i < model->spring_count; i++)
    turns = model->springs[i].index != rotation;
  return turns ? 0 : model->elements[element].beam.sections[end * (model->rule.count - 1)].force[BENDING];
}

static double restoring_work(const Model *model, const ResistanceGauge *gauge) {
  double work = 0;
  for (int e = gauge->first; e < gauge->last; e++) {
    const Element *element = &model->elements[e];
    double left[NODE_FREEDOMS] = {0}, right[NODE_FREEDOMS] = {0};
    const double basic[BASIC] = {element->beam.sections->force[AXIAL], -end_moment(model, e, 0),
                                 end_moment(model, e, 1)};
    chord_add_forces(&element->chord, 1, basic, left, right);
    work += right[UP] * gauge->slopes[e >= gauge->kink] * element->beam.length;
  }
  return work;
}

// The kink in the monitor's span or overhang that the loads work most on; of equals, the most central.
static ResistanceGauge kink_in_span(const Model *model, const LoadSum *sums) {
  const int monitor = model->monitor_node;
  int left = -1, right = model->node_count;
  for (int s = 0; s < model->input->support_count; s++) {
    int at = model->support_node[s];
    left = at <= monitor && at > left ? at : left;
    right = at >= monitor && at < right ? at : right;
  }
  if (left < 0 || right == model->node_count)
    return kink_at(model, left < 0 ? right : left);
  const double *x = model->node_x;
  ResistanceGauge best = kink_at(model, monitor);
  double most = 0;
  for (int node = left + 1; node < right; node++) {
    ResistanceGauge gauge = kink_at(model, node);
    double off_centre = fabs((x[node] - x[left]) / (x[right] - x[left]) - 0.5);
    double work = fabs(load_work(model, sums, &gauge)) * (1 - 1e-6 * off_centre);
    if (work > most) {
      most = work;
      best = gauge;
    }
  }
  return best;
}

bool resistance_gauge_place(ResistanceGauge *gauge, Run *run) {
  const Model *model = &run->model;
  LoadSum *sums = ARENA_NEW(model->arena, LoadSum, model->node_count);
  if (!sums)
    return fail_out_of_memory(run->error);
  sum_loads(model, sums);
  *gauge = kink_in_span(model, sums);
  ResistanceGauge best = *gauge;
  for (int node = 0; node < model->node_count; node++) {
    ResistanceGauge other = kink_at(model, node);
    if (fabs(load_work(model, sums, &other)) > fabs(load_work(model, sums, &best)))
      best = other;
  }
  if (fabs(load_work(model, sums, gauge)) < UNBENT * fabs(load_work(model, sums, &best))) {
    *gauge = best;
    warn(
        &run->observer,
        "stage '%s': the loads hardly bend the beam at the monitor, or lie in other spans, so the resistance "
        "is taken from the moment at %.4g mm",
        run->stage->name, model->node_x[gauge->kink]);
  }
  double work = load_work(model, sums, gauge);
  gauge->start_work = restoring_work(model, gauge);
  gauge->load_per_work = work != 0 ? model->totals.transverse / work : 0;
  return true;
}

double resistance_gauge_read(const ResistanceGauge *gauge, const Run *run) {
  return 0 + (restoring_work(&run->model, gauge) - gauge->start_work) * gauge->load_per_work;
}
