#include "case/case.h"

#include <math.h>

const char *basis_name(StrengthBasis basis) {
  static const char *const names[] = {"mean", "characteristic", "design", "mixed"};
  return names[basis];
}

double longest_span(const Case *input) {
  double longest = 0;
  for (int i = -1; i < input->support_count; i++) {
    double start = i < 0 ? 0 : input->supports[i].at;
    double end = input->beam.length;
    for (int j = 0; j < input->support_count; j++)
      if (input->supports[j].at > start)
        end = fmin(end, input->supports[j].at);
    longest = fmax(longest, end - start);
  }
  return longest;
}

double cladding_at(const Case *input, double x) {
  double sum = 0;
  for (int i = 0; i < input->cladding_count; i++)
    if (input->cladding[i].from <= x && x < input->cladding[i].to)
      sum += input->cladding[i].mass_per_length;
  return sum;
}
