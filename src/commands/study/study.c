// One case of a study, from its number to its answer: a header, the curve, the message, the warnings, and the
// summary values.
#include "commands/study/study.h"

#include "analysis/analysis.h"
#include "base/interrupt.h"
#include "commands/common/warning_list.h"

#include <math.h>
#include <string.h>

typedef struct {
  int32_t status, point_count;
} AnswerHeader;

enum { VALUE_NONE, VALUE_NUMBER, VALUE_TEXT };

typedef struct {
  const Study *study;
  Arena arena;
  Reading reading;
  Outcome outcome;
  Bytes *answer;
  int point_count;
  WarningList warnings;
  char ending[ERROR_MESSAGE_SIZE]; // why the last stage was not reached
  Error error;
} CaseRun;

bool study_prepare(Reading *reading, Study *study, Error *error) {
  const Value *block = value_child(reading->values, "study");
  if (!block)
    return fail(error, ERROR_INPUT,
                "%s has no `study` block to say what varies; for a start, see lamella example study-grid",
                reading->document.path);
  *study = (Study){.reading = reading,
                   .summary_columns = summary_columns(case_of(reading), reading->arena),
                   .summary_count = summary_column_count(case_of(reading))};
  if (!study->summary_columns)
    return fail_out_of_memory(error);
  const int warnings = reading->warning_count; // the block gave its own when the case was resolved
  const bool ok = plan_read(reading, block, &study->plan);
  reading->warning_count = warnings;
  return ok && (!study->plan.hypercube || sampling_stratify(&study->plan.sampling, reading->arena, error));
}

static void note_warning(void *context, const char *message) {
  warning_list_add(&((CaseRun *)context)->warnings, message);
}

static bool note_sample(void *context, const Sample *sample, double stage_progress) {
  (void)stage_progress;
  CaseRun *run = context;
  if (run->study->plan.curves) {
    const CurvePoint point = {sample->stage, sample->time, sample->load, sample->resistance,
                              sample->deflection};
    if (!bytes_append(run->answer, &point, sizeof point, &run->error))
      return false;
    run->point_count++;
  }
  return !interrupt_requested();
}

// Those of the case as written were shown once, at the start.
static void note_own_warnings(CaseRun *run) {
  const Reading *base = run->study->reading;
  for (int i = 0; i < run->reading.warning_count; i++) {
    bool shown = false;
    for (int j = 0; j < base->warning_count; j++)
      shown |= strcmp(run->reading.warnings[i], base->warnings[j]) == 0;
    if (!shown)
      note_warning(run, run->reading.warnings[i]);
  }
}

// A row describes the last stage alone, in which an old crack that grows is a failure too.
static void warn_of_earlier_failure(CaseRun *run) {
  const Case *input = case_of(&run->reading);
  for (int stage = 0; stage < input->stage_count - 1 && !*run->ending; stage++)
    if (run->outcome.stages[stage].failure_mode) {
      char text[ERROR_MESSAGE_SIZE];
      snprintf(text, sizeof text,
               "the beam had failed by %s in stage %s, so its row describes a damaged beam and not its first "
               "failure",
               run->outcome.stages[stage].failure_mode, input->stages[stage].name);
      note_warning(run, text);
      return;
    }
}

static CaseStatus analyse(CaseRun *run, int index) {
  Document document;
  const Observer observer = {.context = run, .sample = note_sample, .warning = note_warning};
  bool ok = plan_document(&run->study->plan, index, &run->arena, &document, &run->error) &&
            case_resolve(&document, &run->arena, &run->reading, &run->error);
  if (ok)
    note_own_warnings(run);
  ok = ok && analysis_run(case_of(&run->reading), NULL, &observer, &run->outcome, &run->error);
  if (!ok && run->error.kind == ERROR_INPUT)
    return CASE_INVALID;
  if (!ok)
    return run->error.kind == ERROR_SOLVER ? CASE_SOLVER_FAILED : CASE_FAILED;
  const Case *input = case_of(&run->reading);
  for (int stage = 1; stage < input->stage_count; stage++)
    if (run->outcome.stages[stage].stop_reason == STOP_NOT_RUN &&
        run->outcome.stages[stage - 1].stop_reason != STOP_NOT_RUN)
      snprintf(run->ending, sizeof run->ending, "the analysis ended in stage %s (%s), before the last",
               input->stages[stage - 1].name, stop_reason_name(run->outcome.stages[stage - 1].stop_reason));
  note_warning(run, run->ending);
  warn_of_earlier_failure(run);
  return CASE_COMPLETED;
}

static bool same_reinforcement(const Case *first, const Case *second) {
  bool same = first->reinforcement_count == second->reinforcement_count;
  for (int i = 0; same && i < first->reinforcement_count; i++)
    same = strcmp(first->reinforcements[i].name, second->reinforcements[i].name) == 0;
  return same;
}

// Puts the values of a case whose reinforcement differs from the written case's under the study's columns.
static bool match_columns(CaseRun *run, const SummaryValue *own, SummaryValue *values) {
  const Study *study = run->study;
  const Column *columns = summary_columns(case_of(&run->reading), &run->arena);
  for (int i = 0; columns && i < summary_column_count(case_of(&run->reading)); i++) {
    int place = 0;
    while (place < study->summary_count && strcmp(study->summary_columns[place].name, columns[i].name) != 0)
      place++;
    if (place < study->summary_count)
      values[place] = own[i];
    else
      note_warning(run, "the table has no columns for reinforcement that the case as written lacks");
  }
  return columns != NULL;
}

static void clear_values(const Study *study, SummaryValue *values) {
  for (int i = 0; i < study->summary_count; i++)
    values[i] = (SummaryValue){NAN, NULL};
}

// NULL when memory runs out.
static SummaryValue *last_stage_values(CaseRun *run, CaseStatus status) {
  const Case *input = case_of(&run->reading);
  SummaryValue *values = ARENA_NEW(&run->arena, SummaryValue, run->study->summary_count);
  if (values)
    clear_values(run->study, values);
  if (!values || !run->outcome.stages || (status != CASE_COMPLETED && status != CASE_SOLVER_FAILED))
    return values;
  SummaryValue *own = ARENA_NEW(&run->arena, SummaryValue, summary_column_count(input));
  if (!own)
    return NULL;
  summary_values(input, &run->outcome.stages[input->stage_count - 1], own);
  if (same_reinforcement(input, case_of(run->study->reading)))
    return own;
  return match_columns(run, own, values) ? values : NULL;
}

static bool pack_value(Bytes *answer, SummaryValue value, Error *error) {
  const char tag = value.text ? VALUE_TEXT : isnan(value.number) ? VALUE_NONE : VALUE_NUMBER;
  if (!bytes_append(answer, &tag, 1, error))
    return false;
  if (value.text)
    return bytes_append(answer, value.text, strlen(value.text) + 1, error);
  return tag == VALUE_NONE || bytes_append(answer, &value.number, sizeof value.number, error);
}

static bool pack(CaseRun *run, CaseStatus status, Error *error) {
  const SummaryValue *values = last_stage_values(run, status);
  if (!values)
    return fail_out_of_memory(error);
  memcpy(run->answer->data, &(AnswerHeader){status, run->point_count}, sizeof(AnswerHeader));
  const char *warning = *run->ending ? run->ending : warning_list_texts(&run->warnings);
  const char *message = status == CASE_COMPLETED ? warning : run->error.message;
  for (char *end = run->error.message; (end = strchr(end, '\n'));) // a row stays on one line
    *end = ' ';
  bool ok = bytes_append(run->answer, message, strlen(message) + 1, error) &&
            warning_list_pack(&run->warnings, run->answer, error);
  for (int i = 0; ok && i < run->study->summary_count; i++)
    ok = pack_value(run->answer, values[i], error);
  return ok;
}

bool study_run_case(void *context, int index, Bytes *answer, Error *error) {
  CaseRun run = {.study = context, .answer = answer};
  const bool ok =
      bytes_resize(answer, sizeof(AnswerHeader), error) && pack(&run, analyse(&run, index), error);
  warning_list_free(&run.warnings);
  outcome_free(&run.outcome);
  arena_free(&run.arena);
  return ok;
}

CaseResult study_unpack(const Study *study, const Bytes *answer, SummaryValue *values) {
  clear_values(study, values);
  if (answer->size == 0)
    return (CaseResult){.status = CASE_NOT_RUN, .message = "", .warnings = ""};
  const AnswerHeader *header = (const AnswerHeader *)answer->data;
  const CurvePoint *curve = (const CurvePoint *)(header + 1);
  const char *message = (const char *)(curve + header->point_count);
  const char *warnings = message + strlen(message) + 1, *next = warnings;
  while (*next)
    next = warning_after(next);
  next++;
  for (int i = 0; i < study->summary_count; i++) {
    const char tag = *next++;
    if (tag == VALUE_TEXT) {
      values[i].text = next;
      next += strlen(next) + 1;
    } else if (tag == VALUE_NUMBER) {
      memcpy(&values[i].number, next, sizeof(double));
      next += sizeof(double);
    }
  }
  return (CaseResult){(CaseStatus)header->status, message, warnings, curve, header->point_count};
}
