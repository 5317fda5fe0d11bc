// The warnings of one job, kept in its answer so that they reach the summary from any rank or earlier run.
#pragma once

#include "base/bytes.h"

// Start from {0}.
typedef struct {
  Bytes texts;
  bool out_of_memory;
} WarningList;

// The same for warnings that differ only in their figures. Digits in names and paths count as text.
uint64_t warning_kind(const char *message);

void warning_list_add(WarningList *list, const char *message);      // unless it has that very text
void warning_list_add_kind(WarningList *list, const char *message); // unless it has one of that kind
void warning_list_free(WarningList *list);

// Texts lie end to end, each on one line, and an empty one ends them:
//
//   for (const char *text = warning_list_texts(&list); *text; text = warning_after(text))
const char *warning_list_texts(const WarningList *list);
const char *warning_after(const char *text);

// Appends the texts, the empty one included.
bool warning_list_pack(const WarningList *list, Bytes *answer, Error *error);
