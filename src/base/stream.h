// Counter-based random numbers: a draw depends on the seed, the stream's label and index, and its place in
// the stream, and on nothing drawn elsewhere.
#pragma once

#include <stdint.h>

typedef struct {
  uint64_t seed, label, index;
  uint64_t drawn, block[4];
} Stream;

Stream stream_open(uint64_t seed, uint64_t label, uint64_t index);
double stream_uniform(Stream *stream); // above 0 and below 1
double stream_normal(Stream *stream);
