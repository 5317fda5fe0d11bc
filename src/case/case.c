#include "case/case.h"

const char *basis_name(StrengthBasis basis) {
  static const char *const names[] = {"mean", "characteristic", "design", "mixed"};
  return names[basis];
}
