#include "base/bytes.h"

#include <stdlib.h>
#include <string.h>

bool bytes_resize(Bytes *bytes, size_t size, Error *error) {
  if (size > bytes->capacity) {
    unsigned char *data = realloc(bytes->data, 2 * size);
    if (!data)
      return fail_out_of_memory(error);
    bytes->data = data;
    bytes->capacity = 2 * size;
  }
  bytes->size = size;
  return true;
}

bool bytes_append(Bytes *bytes, const void *data, size_t size, Error *error) {
  if (size == 0)
    return true;
  if (!bytes_resize(bytes, bytes->size + size, error))
    return false;
  memcpy(bytes->data + bytes->size - size, data, size);
  return true;
}

void bytes_free(Bytes *bytes) {
  free(bytes->data);
  *bytes = (Bytes){0};
}

// FNV-1a, held relative to its offset basis so that it can start from 0.
uint64_t fingerprint_add(uint64_t fingerprint, const void *data, size_t size) {
  const uint64_t basis = 0xcbf29ce484222325U, prime = 0x100000001b3U;
  uint64_t hash = fingerprint ^ basis;
  for (size_t i = 0; i < size; i++)
    hash = (hash ^ ((const unsigned char *)data)[i]) * prime;
  return hash ^ basis;
}
