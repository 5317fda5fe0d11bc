#include "batch/journal.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const char journal_prefix[] = "journal-";

enum { MEMBER_PATH_SIZE = PATH_MAX + NAME_MAX + 2, LOCK_TRIES_PER_SECOND = 20 };

typedef struct {
  int32_t job;
  uint32_t size;
  uint64_t checksum;
} EntryHeader;

static uint64_t checksum(int32_t job, const Bytes *answer) {
  return fingerprint_add(fingerprint_add(0, &job, sizeof job), answer->data, answer->size);
}

static void member_path(const WorkFolder *folder, const char *name, char path[MEMBER_PATH_SIZE]) {
  (void)snprintf(path, MEMBER_PATH_SIZE, "%s/%s", folder->path, name);
}

static bool fail_in_folder(const WorkFolder *folder, const char *action, Error *error) {
  const bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
  return fail(error, ERROR_SYSTEM, "cannot %s %s: %s%s", action, folder->path, strerror(errno),
              full ? ". What is finished is kept: make room on the disk, then go on with --resume" : "");
}

bool work_folder_name(WorkFolder *folder, const char *output, uint64_t fingerprint, int count, Error *error) {
  *folder = (WorkFolder){.fingerprint = fingerprint, .count = count, .lock = -1};
  if (snprintf(folder->path, sizeof folder->path, "%s.work", output) >= (int)sizeof folder->path)
    return fail(error, ERROR_INPUT, "the name of the output is too long");
  return true;
}

// The holder removes the lock's file as it leaves, so a lock counts only while its file is still in place.
static bool try_lock(int file, const char *path) {
  if (flock(file, LOCK_EX | LOCK_NB) != 0)
    return errno != EWOULDBLOCK; // some cluster file systems have no locks; journals are safe without
  struct stat held, named;
  return fstat(file, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

bool work_folder_lock(WorkFolder *folder, double patience, Error *error) {
  char path[MEMBER_PATH_SIZE];
  member_path(folder, "lock", path);
  for (int tries = 0; tries <= 2 + (int)(patience * LOCK_TRIES_PER_SECOND); tries++) {
    if (mkdir(folder->path, 0777) != 0 && errno != EEXIST)
      return fail_in_folder(folder, "make the folder", error);
    const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0 && errno != ENOENT)
      return fail_in_folder(folder, "write in", error);
    if (file >= 0 && try_lock(file, path)) {
      folder->lock = file;
      return true;
    }
    if (file >= 0)
      close(file);
    usleep(1000000 / LOCK_TRIES_PER_SECOND);
  }
  return fail(error, ERROR_INPUT, "another run is at work in %s: wait for it, or name another output with -o",
              folder->path);
}

static void forget_scan(WorkFolder *folder) {
  for (int i = 0; i < folder->journal_count; i++)
    (void)fclose(folder->journals[i]);
  free((void *)folder->journals);
  free(folder->places);
  folder->journals = NULL;
  folder->places = NULL;
  folder->journal_count = folder->done = 0;
  folder->has_own = folder->has_foreign = false;
}

// Stops at the first entry that is torn or damaged: the jobs after it are simply run again.
static bool scan_entries(WorkFolder *folder, FILE *journal, int64_t length, Error *error) {
  Bytes answer = {0};
  EntryHeader entry;
  bool ok = true;
  for (int64_t offset = sizeof folder->fingerprint; fread(&entry, sizeof entry, 1, journal) == 1;) {
    offset += (int64_t)sizeof entry;
    if (entry.job < 0 || entry.job >= folder->count || entry.size == 0 || entry.size > length - offset)
      break;
    ok = bytes_resize(&answer, entry.size, error);
    if (!ok || fread(answer.data, entry.size, 1, journal) != 1 ||
        checksum(entry.job, &answer) != entry.checksum)
      break;
    if (folder->places[entry.job].size == 0) {
      folder->places[entry.job] = (AnswerPlace){fileno(journal), entry.size, offset};
      folder->done++;
    }
    offset += entry.size;
  }
  bytes_free(&answer);
  return ok;
}

static bool scan_journal(WorkFolder *folder, const char *name, Error *error) {
  char path[MEMBER_PATH_SIZE];
  member_path(folder, name, path);
  FILE *journal = fopen(path, "rbe");
  if (!journal)
    return fail_in_folder(folder, "read a journal in", error);
  folder->journals[folder->journal_count++] = journal;
  struct stat status;
  uint64_t fingerprint = 0;
  if (fstat(fileno(journal), &status) != 0 || fread(&fingerprint, sizeof fingerprint, 1, journal) != 1)
    return true;
  if (fingerprint != folder->fingerprint) {
    folder->has_foreign |= status.st_size > (off_t)sizeof fingerprint;
    return true;
  }
  folder->has_own = true;
  return scan_entries(folder, journal, status.st_size, error);
}

static int is_journal(const struct dirent *entry) {
  return strncmp(entry->d_name, journal_prefix, strlen(journal_prefix)) == 0;
}

static void free_listing(struct dirent **entries, int count) {
  for (int i = 0; i < count; i++)
    free(entries[i]);
  free((void *)entries);
}

// A thousand ranks leave more journals than a process may hold open by default.
static void allow_many_open_files(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
    limit.rlim_cur = limit.rlim_max;
    (void)setrlimit(RLIMIT_NOFILE, &limit);
  }
}

bool work_folder_scan(WorkFolder *folder, Error *error) {
  forget_scan(folder);
  allow_many_open_files();
  struct dirent **entries = NULL;
  const int count = scandir(folder->path, &entries, is_journal, alphasort);
  if (count < 0)
    return fail_in_folder(folder, "list", error);
  folder->places = calloc((size_t)folder->count + 1, sizeof *folder->places);
  folder->journals = (FILE **)calloc((size_t)count + 1, sizeof(FILE *));
  bool ok = folder->places && folder->journals;
  if (!ok)
    fail_out_of_memory(error);
  for (int i = 0; ok && i < count; i++)
    ok = scan_journal(folder, entries[i]->d_name, error);
  free_listing(entries, count);
  return ok;
}

bool work_folder_read(const WorkFolder *folder, int job, Bytes *answer, Error *error) {
  const AnswerPlace place = folder->places[job];
  if (!bytes_resize(answer, place.size, error))
    return false;
  if (place.size > 0 && pread(place.file, answer->data, place.size, place.offset) != (ssize_t)place.size)
    return fail_in_folder(folder, "read a journal in", error);
  return true;
}

uint64_t work_folder_size(const WorkFolder *folder) {
  uint64_t size = sizeof folder->fingerprint + (uint64_t)folder->done * sizeof(EntryHeader);
  for (int job = 0; job < folder->count; job++)
    size += folder->places[job].size;
  return size;
}

// Journals shorter than `kept_size` go.
static void remove_journals(const WorkFolder *folder, off_t kept_size) {
  struct dirent **entries = NULL;
  const int count = scandir(folder->path, &entries, is_journal, alphasort);
  for (int i = 0; i < count; i++) {
    char path[MEMBER_PATH_SIZE];
    member_path(folder, entries[i]->d_name, path);
    struct stat status;
    if (stat(path, &status) == 0 && status.st_size < kept_size)
      (void)unlink(path);
  }
  free_listing(entries, count);
}

void work_folder_clear(WorkFolder *folder) {
  forget_scan(folder);
  remove_journals(folder, INT64_MAX);
}

void work_folder_close(WorkFolder *folder) {
  forget_scan(folder);
  if (folder->lock < 0)
    return;
  remove_journals(folder, sizeof folder->fingerprint + 1);
  char path[MEMBER_PATH_SIZE];
  member_path(folder, "lock", path);
  (void)unlink(path);
  close(folder->lock);
  folder->lock = -1;
  (void)rmdir(folder->path); // refused while it holds anything
}

bool journal_open(Journal *journal, const WorkFolder *folder, Error *error) {
  char path[MEMBER_PATH_SIZE];
  (void)snprintf(path, sizeof path, "%s/%sXXXXXX", folder->path, journal_prefix);
  *journal = (Journal){.folder = folder, .file = mkostemp(path, O_CLOEXEC)};
  if (journal->file < 0 && errno == ENOENT)
    return fail(error, ERROR_SYSTEM, "a rank cannot see %s: put the output on a disk that all ranks share",
                folder->path);
  if (journal->file < 0)
    return fail_in_folder(folder, "write in", error);
  return bytes_append(&journal->unwritten, &folder->fingerprint, sizeof folder->fingerprint, error) &&
         journal_flush(journal, error);
}

bool journal_flush(Journal *journal, Error *error) {
  const size_t size = journal->unwritten.size;
  journal->unwritten.size = 0;
  for (size_t written = 0; written < size;) {
    const ssize_t count = write(journal->file, journal->unwritten.data + written, size - written);
    if (count < 0 && errno != EINTR)
      return fail_in_folder(journal->folder, "write in", error);
    written += count > 0 ? (size_t)count : 0;
  }
  return true;
}

bool journal_close(Journal *journal, Error *error) {
  bool ok = true;
  if (journal->file >= 0) {
    ok = journal_flush(journal, error);
    if (close(journal->file) != 0 && ok) // a network disk may report being full only now
      ok = fail_in_folder(journal->folder, "write in", error);
  }
  bytes_free(&journal->unwritten);
  journal->file = -1;
  return ok;
}

bool journal_encode(Bytes *entries, int job, const Bytes *answer, Error *error) {
  if (answer->size == 0 || answer->size > UINT32_MAX)
    return fail(error, ERROR_SYSTEM, "job %d gave an answer of %zu bytes, which cannot be kept", job,
                answer->size);
  const EntryHeader entry = {job, (uint32_t)answer->size, checksum(job, answer)};
  return bytes_append(entries, &entry, sizeof entry, error) &&
         bytes_append(entries, answer->data, answer->size, error);
}
