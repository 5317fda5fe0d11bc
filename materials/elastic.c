// Linear without limit.
#include "materials/fibre_loop.h"

ALWAYS_INLINE FibreResult fibre(const FibreLaw *law, FibreMode mode, FibreInput in) {
  (void)mode;
  double stress = law->E * in.strain;
  FibreResult result = {.stress = stress, .tangent = law->E, .stored = 0.5 * stress * in.strain};
  return with_crack(result, in.intact);
}

DEFINE_FIBRE_LOOPS(fibre)

const Law elastic_law = {.parameters = {.optional = "E_across"}, .fibre = fibre, .loops = FIBRE_LOOPS};
