// The identity of files, whatever their paths.
#pragma once

#include <stdbool.h>
#include <sys/stat.h>

bool same_inode(const struct stat *first, const struct stat *second);

// Whether two paths, which need not exist, name one file.
bool same_file(const char *first, const char *second);
