// Runs of bytes, and their fingerprints.
#pragma once

#include "base/error.h"

#include <stdint.h>

// Start from `Bytes bytes = {0}`.
typedef struct {
  unsigned char *data; // aligned as by malloc
  size_t size, capacity;
} Bytes;

// Keeps the content; what is added is not initialised.
bool bytes_resize(Bytes *bytes, size_t size, Error *error);
bool bytes_append(Bytes *bytes, const void *data, size_t size, Error *error);
void bytes_free(Bytes *bytes);

// Folds bytes into a fingerprint. Start from 0.
uint64_t fingerprint_add(uint64_t fingerprint, const void *data, size_t size);
