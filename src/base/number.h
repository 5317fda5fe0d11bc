// Numbers as text, with a decimal point in any locale.
#pragma once

#include <locale.h>

locale_t plain_locale(void); // "C"

// Reads a finite decimal number at the start of `text`. Returns what follows it, or NULL.
const char *number_scan(const char *text, double *number);

// The shortest text that reads back as exactly `number`. Returns `text`.
enum { NUMBER_TEXT_SIZE = 32 };
const char *number_format(double number, char text[NUMBER_TEXT_SIZE]);

double number_tidy(double number); // rounded to 15 digits

// Reads the number that a quantity starts with. Returns its unit, or NULL if there is no number.
const char *quantity_split(const char *text, double *number);
