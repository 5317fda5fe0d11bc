#include "commands/characterise/characterise.h"

#include "schema/fingerprint.h"
#include "schema/path.h"

#include <string.h>

static bool belongs_to_all_cells(const char *path) {
  static const char block[] = "characterise";
  if (strncmp(path, block, strlen(block)) != 0)
    return false;
  for (const char *const *own = CHOICES(".grades", ".reinforcement", ".method"); *own; own++)
    if (strncmp(path + strlen(block), *own, strlen(*own)) == 0)
      return false;
  return true;
}

static bool change_case(Reading *base, const Value *cell, Document *document) {
  if (cell->node->kind != NODE_MAP)
    return reading_refuse(
        base, cell, NULL,
        "give paths and their values, as in {beam.length: 6 m}, or {} for the case as written");
  for (const Node *change = cell->node->children; change < cell->node->children + cell->node->count;
       change++) {
    if (belongs_to_all_cells(change->key))
      return reading_refuse(base, cell, NULL, "%s is the same for all cells; set it in `characterise` itself",
                            change->key);
    if (!document_set_node(document, change->key, change, change->origin, base->error))
      return reading_locate(base, cell, NULL);
  }
  return true;
}

static void pass_on_warnings(const Reading *from, Reading *to) {
  for (int i = 0; i < from->warning_count; i++) {
    bool known = false;
    for (int j = 0; j < to->warning_count; j++)
      known |= strcmp(from->warnings[i], to->warnings[j]) == 0;
    if (!known && to->warning_count < MAX_WARNINGS)
      to->warnings[to->warning_count++] = from->warnings[i];
  }
}

static bool prepare_cell(Reading *base, const Value *changes, Cell *cell, uint64_t *fingerprint,
                         Error *error) {
  Document document = document_variant(&base->document, base->arena);
  cell->name = changes ? changes->name : "beam";
  if (!document_remove(&document, "study", error) ||
      !document_remove(&document, "characterise.cells", error) ||
      (changes && !change_case(base, changes, &document)))
    return false;
  uint64_t own = 0;
  if (!case_resolve(&document, base->arena, &cell->reading, error) ||
      !layup_read(&cell->reading, value_child(cell->reading.values, "characterise"), &cell->layup) ||
      !reading_fingerprint(&cell->reading, &own, error)) {
    const Error cause = *error;
    return changes && fail(error, cause.kind, "%s (in the cell %s)", cause.message, cell->name);
  }
  *fingerprint = fingerprint_add(*fingerprint, &own, sizeof own);
  pass_on_warnings(&cell->reading, base);
  return true;
}

bool characterisation_prepare(Reading *reading, Characterisation *whole, uint64_t *fingerprint,
                              Error *error) {
  const Value *block = value_child(reading->values, "characterise"), *cells = value_child(block, "cells");
  if (!block)
    return fail(error, ERROR_INPUT,
                "%s has no `characterise` block with the statistics of its boards; for a start, see lamella "
                "example characterise-d7199",
                reading->document.path);
  *whole = (Characterisation){.cell_count = cells ? cells->count : 1,
                              .samples = value_integer(block, "samples"),
                              .seed = (uint64_t)value_number(block, "seed")};
  if ((double)whole->cell_count * whole->samples > MAX_BEAMS)
    return reading_refuse(reading, block, "samples", "all the cells together have at most %d beams",
                          MAX_BEAMS);
  whole->cells = ARENA_NEW(reading->arena, Cell, whole->cell_count);
  if (!whole->cells)
    return fail_out_of_memory(error);
  for (int i = 0; i < whole->cell_count; i++)
    if (!prepare_cell(reading, cells ? &cells->children[i] : NULL, &whole->cells[i], fingerprint, error))
      return false;
  return beam_tests_read(reading, value_child(block, "beam_tests"), whole);
}

void characterisation_free(Characterisation *whole) {
  specimen_free(&whole->specimen);
}

bool characterisation_run_beam(void *context, int job, Bytes *answer, Error *error) {
  Characterisation *whole = context;
  const Layup *layup = &whole->cells[job / whole->samples].layup;
  TestResult result;
  WarningList warnings = {0};
  bool ok = specimen_draw(layup, whole->seed, job % whole->samples, &whole->specimen, error) &&
            (layup->by_sections ? test_by_sections(&whole->specimen, &result, error)
                                : test_by_beam_model(&whole->specimen, &result, &warnings, error));
  result.floored = whole->specimen.floored;
  ok = ok && bytes_append(answer, &result, sizeof result, error) &&
       warning_list_pack(&warnings, answer, error);
  warning_list_free(&warnings);
  return ok;
}
