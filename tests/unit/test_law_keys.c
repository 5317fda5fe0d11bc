// The laws' tables against the keys of a case: a parameter that the reader does not know would be ignored.
#include "case/resolve.h"
#include "materials/registry.h"
#include "within.h"

#include <stdio.h>

static void check_listed(const Key *keys, const char *law_name, int law, const char *words, KeyUse expected) {
  char name[64];
  for (int length = 0; words && sscanf(words, "%63s%n", name, &length) == 1; words += length) {
    const Key *key = key_find(keys, name);
    if (!key || !key->use || key->use(law, name) != expected)
      fail_msg("the %s law lists '%s', which is no key with `.use = by_law`, or lists it twice", law_name,
               name);
  }
}

static void check_parameters(const Key *keys, const char *law_name, int law, LawParameters parameters) {
  check_listed(keys, law_name, law, parameters.needed, USE_REQUIRED);
  check_listed(keys, law_name, law, parameters.optional, USE_OPTIONAL);
}

static void every_listed_parameter_is_a_key(void **state) {
  (void)state;
  for (int law = 0; fibre_law_names[law]; law++)
    check_parameters(material_keys, fibre_law_names[law], law, fibre_laws[law]->parameters);
  for (int law = 0; bond_law_names[law]; law++)
    check_parameters(bond_keys, bond_law_names[law], law, bond_laws[law]->parameters);
}

static void every_key_belongs_to_some_law(void **state) {
  (void)state;
  const Key *const tables[] = {material_keys, bond_keys};
  for (size_t i = 0; i < COUNT(tables); i++)
    for (const Key *key = tables[i]; key->name; key++) {
      char owners[KEY_WORDS_SIZE];
      if (!*key_owners(key, key_find(tables[i], "law"), owners))
        fail_msg("no law takes the key '%s'", key->name);
    }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(every_listed_parameter_is_a_key),
                                     cmocka_unit_test(every_key_belongs_to_some_law)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
