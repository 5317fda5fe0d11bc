#include "base/interrupt.h"
#include "base/runtime.h"
#include "commands/common/batch_command.h"
#include "commands/common/warning_groups.h"
#include "commands/pi/pi_result.h"
#include "commands/pi/words.h"
#include "results/json.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  PiDiagram diagram;
  Arena *arena;
} Drawing;

static bool find_point(void *context, int job, Bytes *answer, Error *error) {
  const PiDiagram *diagram = context;
  PiPoint point;
  WarningList warnings = {0};
  const bool ok = pi_find_point(diagram, job / diagram->plan.points, job % diagram->plan.points, &point,
                                &warnings, error) &&
                  bytes_append(answer, &point, sizeof point, error) &&
                  warning_list_pack(&warnings, answer, error);
  warning_list_free(&warnings);
  return ok;
}

static void warn_of_unchecked_shear(Reading *reading, const PiPlan *plan) {
  const Case *input = case_of(reading);
  bool can_shear = false;
  for (const CaseMaterial *material = input->materials; material < input->materials + input->material_count;
       material++)
    can_shear |= material->properties.law->has_grain && !isnan(material->properties.shear_strength);
  if (can_shear && plan->model == PI_SDOF)
    reading_warn(
        reading, reading->values, "pi",
        "one mass misses the early shear of a short pulse, so the timber may fail in shear below its curves; "
        "compare `model: beam`");
}

// The static shape may leave an overhang nearly still, which in a shot whips.
static void warn_of_overhang(Reading *reading, const PiPlan *plan) {
  const Case *input = case_of(reading);
  double first = input->beam.length, last = 0;
  for (const Support *support = input->supports; support < input->supports + input->support_count;
       support++) {
    first = fmin(first, support->at);
    last = fmax(last, support->at);
  }
  if (plan->model == PI_SDOF && input->support_count > 1 &&
      fmax(first, input->beam.length - last) > 2 * input->beam.section.depth)
    reading_warn(reading, reading->values, "pi",
                 "one mass misses the swing of an overhang, so its curves may be twice too high; compare "
                 "`model: beam`");
}

static void warn_of_unchecked_ductility(Reading *reading, const PiDiagram *diagram) {
  const PiPlan *plan = &diagram->plan;
  for (const PiLimit *limit = plan->limits; limit < plan->limits + plan->limit_count; limit++)
    if (!isnan(limit->bounds.ductility) && isnan(diagram->system.elastic_limit))
      reading_warn(reading, reading->values, "pi",
                   "the beam has no elastic limit ahead of it, so the ductility of '%s' is not checked",
                   limit->bounds.name);
}

static bool prepare(void *context, Reading *reading, Jobs *jobs, Error *error) {
  Drawing *drawing = context;
  PiPlan plan;
  if (!pi_plan(reading, &plan) || !runtime_start(error) ||
      !pi_prepare(case_of(reading), &plan, reading->arena, &drawing->diagram, error))
    return false;
  warn_of_unchecked_ductility(reading, &drawing->diagram);
  warn_of_unchecked_shear(reading, &plan);
  warn_of_overhang(reading, &plan);
  drawing->arena = reading->arena;
  drawing->diagram.interrupted = interrupt_requested;
  jobs->count = plan.limit_count * plan.points;
  jobs->context = &drawing->diagram;
  jobs->run = find_point;
  return true;
}

static void add_warning(void *summary, const char *message) {
  json_add_warning(summary, "%s", message);
}

// One limit's points, and their warnings.
static bool gather(const PiPlan *plan, int limit, Runner *runner, PiPoint *points, json_t *summary,
                   Error *error) {
  Bytes answer = {0};
  WarningGroups warnings = {0};
  bool done = true;
  for (int index = 0; done && index < plan->points; index++) {
    const int job = limit * plan->points + index;
    points[job] = (PiPoint){NAN, NAN, NAN, CAUSE_NOT_RUN, 0};
    done = runner_answer(runner, job, &answer, error);
    if (!done || answer.size == 0)
      continue;
    memcpy(&points[job], answer.data, sizeof *points);
    warning_groups_add(&warnings, index, (const char *)answer.data + sizeof *points);
  }
  char owner[ERROR_MESSAGE_SIZE];
  (void)snprintf(owner, sizeof owner, "limit '%s', ", plan->limits[limit].bounds.name);
  warning_groups_report(&warnings, owner, "point", plan->points, summary);
  bytes_free(&answer);
  return done;
}

static bool write_diagram(void *context, Runner *runner, Hdf5File *file, Csv *csv, json_t *summary,
                          Error *error) {
  Drawing *drawing = context;
  PiDiagram *diagram = &drawing->diagram;
  int count = diagram->plan.limit_count * diagram->plan.points;
  PiPoint *points = ARENA_NEW(drawing->arena, PiPoint, count);
  if (!points)
    return fail_out_of_memory(error);
  const Observer observer = {.context = summary, .warning = add_warning};
  pi_warn(diagram, &observer);
  for (int limit = 0; limit < diagram->plan.limit_count; limit++) {
    if (!gather(&diagram->plan, limit, runner, points, summary, error))
      return false;
    pi_check_curve(diagram, limit, &points[(ptrdiff_t)limit * diagram->plan.points], &observer);
  }
  for (int job = 0; job < count && runner_done(runner) == count; job++)
    if (isnan(points[job].pressure))
      json_object_set_new(summary, "status", json_string("solver_failed"));
  pi_add_summary(summary, diagram, points);
  if (csv)
    pi_write_csv(csv, diagram, points);
  return pi_write_hdf5(file, diagram, points, drawing->arena, error);
}

static bool run(const Options *options, Error *error) {
  Drawing drawing = {0};
  return batch_command_run(&(BatchCommand){"pi", "points", &drawing, prepare, write_diagram, pi_conclude},
                           options, error);
}

const Command command_pi = {
    .name = "pi",
    .operand = "CASE",
    .purpose = "pressure-impulse diagram",
    .options = OPTIONS_OF_AN_ANALYSIS | OPTION_RESUME | OPTION_PETSC,
    .every_rank = true,
    .run = run,
};
