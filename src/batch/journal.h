// The folder OUTPUT.work, where finished jobs are kept until the result is written.
//
// It holds a lock and append-only journals, one for each process that has worked there. A journal is a
// fingerprint followed by checksummed answers, so a kill or a full disk costs only its torn end.
#pragma once

#include "base/bytes.h"

#include <limits.h>
#include <stdio.h>

typedef struct {
  int file; // descriptor of the journal
  uint32_t size;
  int64_t offset;
} AnswerPlace;

typedef struct {
  char path[PATH_MAX];
  uint64_t fingerprint;
  int count;
  int lock; // descriptor, or -1

  // From the latest scan.
  AnswerPlace *places; // per job; size 0 for none
  int done;
  bool has_own, has_foreign; // a journal of this fingerprint; answers of another
  FILE **journals;
  int journal_count;
} WorkFolder;

bool work_folder_name(WorkFolder *folder, const char *output, uint64_t fingerprint, int count, Error *error);

// Makes the folder and takes its lock, waiting up to `patience` seconds for a dying holder.
bool work_folder_lock(WorkFolder *folder, double patience, Error *error);
bool work_folder_scan(WorkFolder *folder, Error *error);
bool work_folder_read(const WorkFolder *folder, int job, Bytes *answer, Error *error);
uint64_t work_folder_size(const WorkFolder *folder); // of one journal holding every answer
void work_folder_clear(WorkFolder *folder);

// Lets go of the lock, and removes the folder if it holds no finished job.
void work_folder_close(WorkFolder *folder);

typedef struct {
  const WorkFolder *folder;
  int file; // descriptor, or -1
  Bytes unwritten;
} Journal;

bool journal_open(Journal *journal, const WorkFolder *folder, Error *error);
bool journal_flush(Journal *journal, Error *error);
bool journal_close(Journal *journal, Error *error);

// Appends an answer to `entries` in the form that a journal holds it.
bool journal_encode(Bytes *entries, int job, const Bytes *answer, Error *error);
