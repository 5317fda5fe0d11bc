#include "base/files.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

bool same_inode(const struct stat *first, const struct stat *second) {
  return first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

// Returns the last part of the path, or NULL if the folder before it does not exist.
static const char *find_folder(const char *path, struct stat *folder) {
  const char *slash = strrchr(path, '/');
  const char *name = slash ? slash + 1 : path;
  char folder_path[PATH_MAX];
  snprintf(folder_path, sizeof folder_path, "%.*s.", (int)(name - path), path);
  return stat(folder_path, folder) == 0 ? name : NULL;
}

bool same_file(const char *first, const char *second) {
  struct stat first_facts, second_facts;
  if (stat(first, &first_facts) == 0 && stat(second, &second_facts) == 0)
    return same_inode(&first_facts, &second_facts);
  const char *first_name = find_folder(first, &first_facts);
  const char *second_name = find_folder(second, &second_facts);
  return first_name && second_name && same_inode(&first_facts, &second_facts) &&
         strcmp(first_name, second_name) == 0;
}
