#include "base/unit_spelling.h"

#include "base/array.h"
#include "base/text.h"
#include "base/words.h"

#include <stdio.h>
#include <string.h>

static const struct {
  const char *written; // in any case
  const char *meaning;
} spellings[] = {
    {"m", "m"},           {"cm", "cm"},
    {"mm", "mm"},         {"in", "inch"},
    {"ft", "foot"},       {"N", "N"},
    {"kN", "kN"},         {"Nm", "N m"},
    {"Nmm", "N mm"},      {"kNm", "kN m"},
    {"kNcm", "kN cm"},    {"kNmm", "kN mm"},
    {"Pa", "Pa"},         {"kPa", "kPa"},
    {"MPa", "MPa"},       {"GPa", "GPa"},
    {"kPams", "kPa ms"},  {"kg", "kg"},
    {"s", "s"},           {"sec", "s"},
    {"ms", "ms"},         {"msec", "ms"},
    {"lbm", "pound"},     {"lbf", "lbf"},
    {"kip", "kip"},       {"kips", "kip"},
    {"psi", "lbf/inch2"}, {"psig", "lbf/inch2"},
    {"ksi", "kip/inch2"}, {"Msi", "kkip/inch2"},
    {"psf", "lbf/foot2"}, {"ksf", "kip/foot2"},
    {"plf", "lbf/foot"},  {"klf", "kip/foot"},
    {"pli", "lbf/inch"},  {"pcf", "pound/foot3"},
    {"pci", "lbf/inch3"}, {"deg", "arc_degree"},
    {"degC", "K"},        {"C", "K"},
    {"degF", "degR"},     {"F", "degR"},
    {"kJ", "kJ"},         {"MNm", "MN m"},
};

// Here the case of a letter is an SI prefix or a symbol of its own, so it is left as written.
static const char *const exact_symbols = "mPa Mm Ms nm mNm";
static const char *const ambiguous_words = "ton tons mn";
static const char *const pounds = "lb lbs pound pounds";

static const struct {
  const char *written, *plain;
} signs[] = {{"²", "2"},      {"³", "3"},      {"⁴", "4"},   {"¹", "1"},   {"⁻", "-"},    {"\u00B5", "u"},
             {"\u03BC", "u"}, {"·", "*"},      {"⋅", "*"},   {"∙", "*"},   {"•", "*"},    {"×", "*"},
             {"–", "-"},      {"° ", "deg"},   {"°", "deg"}, {"º", "deg"}, {"℃", "degC"}, {"℉", "degF"},
             {"**", "^"},     {" per ", "/"},  {" - ", "*"}, {"''", "in"}, {"\"", "in"},  {"″", "in"},
             {"'", "ft"},     {"deg ", "deg"}, {"′", "ft"},  {"\t", " "}};

static void append(char expression[UNIT_EXPRESSION_SIZE], const char *text, size_t length) {
  size_t used = strlen(expression);
  (void)snprintf(expression + used, UNIT_EXPRESSION_SIZE - used, "%.*s", (int)length, text);
}

static void replace_signs(const char *unit, char plain[UNIT_EXPRESSION_SIZE]) {
  while (*unit) {
    size_t i = 0;
    while (i < COUNT_OF(signs) && !starts_with(unit, signs[i].written))
      i++;
    bool found = i < COUNT_OF(signs);
    append(plain, found ? signs[i].plain : unit, found ? strlen(signs[i].plain) : 1);
    unit += found ? strlen(signs[i].written) : 1;
  }
}

static const char *meaning_of(const char *word, const char *lower, bool pound_is_mass) {
  if (word_listed(lower, pounds))
    return pound_is_mass ? "pound" : "lbf";
  if (word_listed(word, exact_symbols))
    return word;
  for (size_t i = 0; i < COUNT_OF(spellings); i++)
    if (same_word(word, spellings[i].written))
      return spellings[i].meaning;
  return word;
}

// Returns what follows the word, or NULL if it has several meanings.
static const char *respell_word(const char *at, bool pound_is_mass, char *expression) {
  char word[UNIT_EXPRESSION_SIZE] = "";
  char lower[UNIT_EXPRESSION_SIZE] = "";
  for (size_t i = 0; is_letter(*at) || *at == '_'; i++, at++) {
    word[i] = *at;
    lower[i] = (char)(is_letter(*at) ? *at | 0x20 : *at);
  }
  if (word_listed(lower, ambiguous_words) && !word_listed(word, "MN mN"))
    return NULL;
  const char *meaning = meaning_of(word, lower, pound_is_mass);
  append(expression, "(", 1);
  append(expression, meaning, strlen(meaning));
  append(expression, ")", 1);
  return at;
}

// A power is one digit, straight after its unit: mm2, mm^2, K-1.
static const char *respell_power(const char *at, char *expression) {
  const char *power = at + (*at == '^');
  size_t length = *power == '-' ? 2 : 1;
  if (!is_digit(power[length - 1]))
    return at;
  append(expression, "^", 1);
  append(expression, power, length);
  return power + length;
}

static bool refuse_spelling(const char *unit, Error *error) {
  if (strpbrk(unit, "0123456789"))
    return fail(error, ERROR_INPUT, "'%s' is not a unit; write one decimal number and one unit", unit);
  return fail(error, ERROR_INPUT, "'%s' is not a unit", unit);
}

bool unit_respell(const char *unit, bool pound_is_mass, char expression[UNIT_EXPRESSION_SIZE], Error *error) {
  if (strlen(unit) > MAX_UNIT_LENGTH)
    return fail(error, ERROR_INPUT, "'%.40s...' is not a unit", unit);
  char plain[UNIT_EXPRESSION_SIZE] = "";
  replace_signs(unit, plain);
  const char *at = plain + starts_with(plain, "1/");
  expression[0] = 0;
  append(expression, "1", *at == '/');
  bool after_factor = false;
  while (*at) {
    if (strchr(" *.-", *at) && (*at == ' ' || after_factor)) {
      at++;
      continue;
    }
    if (after_factor && (is_letter(*at) || *at == '('))
      append(expression, "*", 1);
    after_factor = is_letter(*at) || *at == ')';
    if (is_letter(*at))
      at = respell_word(at, pound_is_mass, expression);
    else if (strchr("/()", *at))
      append(expression, at++, 1);
    else
      return refuse_spelling(unit, error);
    if (!at)
      return fail(error, ERROR_INPUT, "the unit '%s' has several meanings; use t, kg, lb, kN, MN or kip",
                  unit);
    if (after_factor)
      at = respell_power(at, expression);
  }
  return true;
}
