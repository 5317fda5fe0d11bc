#include "results/output.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const char *path, Error *error) {
  int cause = errno;
  bool bad_name = cause == ENOENT || cause == ENOTDIR || cause == ENAMETOOLONG || cause == EISDIR;
  return fail(error, bad_name ? ERROR_INPUT : ERROR_SYSTEM, "cannot write %s: %s", path,
              cause == ENOENT ? "its folder does not exist" : strerror(cause));
}

static bool in_use(const char *path, Error *error) {
  return fail(error, ERROR_INPUT, "another run is writing %s; wait for it, or choose another name", path);
}

// These locks belong to the open file, so they follow a rename and outlast HDF5's own descriptor. On a
// file system without locks, runs go on unprotected.
static bool take_lock(int descriptor) {
  struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
  return fcntl(descriptor, F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

static bool is_being_written(const char *path) {
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return false;
  struct flock lock = {.l_type = F_RDLCK, .l_whence = SEEK_SET};
  bool locked = fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
  close(descriptor);
  return locked;
}

static bool choose_names(Output *output, const char *path, Error *error) {
  struct stat facts;
  char target[PATH_MAX];
  if (lstat(path, &facts) == 0 && S_ISLNK(facts.st_mode) && realpath(path, target))
    path = target; // replace what a link points to, and keep the link
  if (!*path)
    return fail(error, ERROR_INPUT, "the name of an output file is empty");
  if (snprintf(output->draft, sizeof output->draft, "%s.partial", path) >= (int)sizeof output->draft) {
    errno = ENAMETOOLONG;
    return cannot_write(path, error);
  }
  snprintf(output->path, sizeof output->path, "%s", path);
  return true;
}

static bool check_target(Output *output, bool replace, Error *error) {
  struct stat facts;
  output->replaces = false;
  if (stat(output->path, &facts) != 0)
    return true;
  if (!S_ISREG(facts.st_mode))
    return fail(error, ERROR_INPUT, "cannot write %s: it is %s; name a file", output->path,
                S_ISDIR(facts.st_mode) ? "a folder" : "a device or a pipe");
  if (is_being_written(output->path))
    return in_use(output->path, error);
  output->replaces = facts.st_size > 0;
  if (output->replaces && !replace)
    return fail(error, ERROR_INPUT, "%s exists; add --force to replace it, or choose another name",
                output->path);
  return true;
}

static bool lock_draft(Output *output, Error *error) {
  int descriptor = open(output->draft, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  if (descriptor < 0)
    return cannot_write(output->path, error);
  // Another run may have published this very file between our opening and our locking it.
  struct stat opened, named;
  if (!take_lock(descriptor) || fstat(descriptor, &opened) != 0 || stat(output->draft, &named) != 0 ||
      !same_inode(&opened, &named)) {
    close(descriptor);
    return in_use(output->path, error);
  }
  output->descriptor = descriptor;
  output->claimed = true;
  return true;
}

bool output_claim(Output *output, const char *path, bool replace, Error *error) {
  *output = (Output){0};
  // The first check spares an earlier draft; the second, under the lock, is the one that cannot race.
  if (choose_names(output, path, error) && check_target(output, replace, error) &&
      lock_draft(output, error) && check_target(output, replace, error) &&
      (ftruncate(output->descriptor, 0) == 0 || cannot_write(output->draft, error)))
    return true;
  output_release(output, false);
  return false;
}

bool output_publish(Output *output, Error *error) {
  if (!output->published && rename(output->draft, output->path) != 0)
    return cannot_write(output->path, error);
  output->published = true;
  return true;
}

const char *output_location(const Output *output) {
  return output->published ? output->path : output->draft;
}

void output_release(Output *output, bool keep_draft) {
  if (!output->claimed)
    return;
  if (!output->published && !keep_draft)
    unlink(output->draft);
  close(output->descriptor);
  output->claimed = false;
}
