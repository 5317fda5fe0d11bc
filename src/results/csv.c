#include "results/csv.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_output(const struct stat *facts) {
  struct stat standard;
  return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == facts->st_dev &&
         standard.st_ino == facts->st_ino;
}

static bool cannot_write(Csv *csv, Error *error) {
  fail(error, ERROR_SYSTEM, "cannot write %s: %s", csv->output.path, strerror(errno));
  csv_discard(csv);
  return false;
}

bool csv_open(Csv *csv, const char *path, bool replace, Error *error) {
  *csv = (Csv){0};
  struct stat facts;
  bool exists = stat(path, &facts) == 0;
  if (exists && (is_standard_output(&facts) || S_ISFIFO(facts.st_mode) || S_ISCHR(facts.st_mode))) {
    snprintf(csv->output.path, sizeof csv->output.path, "%s", path);
    csv->stream = is_standard_output(&facts) ? fdopen(dup(STDOUT_FILENO), "w") : fopen(path, "we");
  } else {
    if (!output_claim(&csv->output, path, replace, error))
      return false;
    csv->stream = fopen(csv->output.draft, "we");
  }
  return csv->stream || cannot_write(csv, error);
}

static void begin_cell(Csv *csv) {
  if (csv->row_begun)
    fputc(',', csv->stream);
  csv->row_begun = true;
}

// Spreadsheets skip blanks before they look for a formula.
static bool starts_like_a_formula(const char *text) {
  char first = text[strspn(text, " \t\r\n")];
  return first && strchr("=+-@", first);
}

void csv_text(Csv *csv, const char *text) {
  begin_cell(csv);
  if (!text)
    return;
  bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
  if (quoted)
    fputc('"', csv->stream);
  if (starts_like_a_formula(text))
    fputc('\'', csv->stream);
  for (const char *letter = text; *letter; letter++) {
    fputc(*letter, csv->stream);
    if (*letter == '"')
      fputc('"', csv->stream);
    // Where lists are separated by semicolons or tabs, a spreadsheet starts a cell after each.
    else if (strchr(";\t\r\n", *letter) && starts_like_a_formula(letter + 1))
      fputc('\'', csv->stream);
  }
  if (quoted)
    fputc('"', csv->stream);
}

void csv_number(Csv *csv, double value) {
  begin_cell(csv);
  if (!isfinite(value))
    return;
  char text[40];
  strfromd(text, sizeof text, "%.15g", value + 0.0); // the sum turns -0 into 0
  if (strtod(text, NULL) != value)
    strfromd(text, sizeof text, "%.17g", value);
  // Whatever the locale puts between the digits is its decimal mark.
  static const char plain[] = "0123456789+-e";
  size_t whole = strspn(text, plain);
  fwrite(text, 1, whole, csv->stream);
  if (text[whole]) {
    fputc('.', csv->stream);
    fputs(text + whole + strcspn(text + whole, plain), csv->stream);
  }
}

void csv_end_row(Csv *csv) {
  fputc('\n', csv->stream);
  csv->row_begun = false;
}

bool csv_close(Csv *csv, Error *error) {
  bool written = !ferror(csv->stream);
  written = fclose(csv->stream) == 0 && written;
  csv->stream = NULL;
  if (!written)
    return cannot_write(csv, error);
  bool published = !csv->output.claimed || output_publish(&csv->output, error);
  csv_discard(csv);
  return published;
}

void csv_discard(Csv *csv) {
  if (csv->stream)
    fclose(csv->stream);
  csv->stream = NULL;
  output_release(&csv->output, false);
}
