#include "case/law_keys.h"

#include "base/words.h"
#include "schema/messages.h"

KeyUse law_parameter_use(LawParameters parameters, const char *name) {
  if (parameters.needed && word_listed(name, parameters.needed))
    return USE_REQUIRED;
  return parameters.optional && word_listed(name, parameters.optional) ? USE_OPTIONAL : USE_NONE;
}

bool law_accepts(Reading *reading, const Value *block, Objection objection) {
  return !objection.key || reading_refuse(reading, block, objection.key, objection.reason,
                                          objection.values[0], objection.values[1]);
}
