#include "base/stream.h"

#include <Random123/philox.h>
#include <gsl/gsl_cdf.h>
#include <string.h>

Stream stream_open(uint64_t seed, uint64_t label, uint64_t index) {
  return (Stream){.seed = seed, .label = label, .index = index};
}

double stream_uniform(Stream *stream) {
  const uint64_t place = stream->drawn++ % 4;
  if (place == 0) {
    const philox4x64_ctr_t counter = {{stream->index, stream->drawn}};
    const philox4x64_key_t key = {{stream->seed, stream->label}};
    const philox4x64_ctr_t block = philox4x64(counter, key);
    memcpy(stream->block, block.v, sizeof stream->block);
  }
  return ((double)(stream->block[place] >> 12) + 0.5) * 0x1p-52;
}

double stream_normal(Stream *stream) {
  return gsl_cdf_ugaussian_Pinv(stream_uniform(stream));
}
