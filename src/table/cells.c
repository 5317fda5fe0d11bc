#include "table/cells.h"

#include "base/array.h"
#include "base/number.h"
#include "base/text.h"
#include "base/units.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_QUOTED_CELL = 4096, LONGEST_NUMBER = 100 };

static bool is_blank(char letter) {
  return letter == ' ' || letter == '\t';
}

static bool ends_cell(char letter, char delimiter) {
  return letter == 0 || letter == '\n' || letter == delimiter || (delimiter == ' ' && letter == '\t');
}

static char *skip_padding(char *text, char delimiter) {
  while (is_blank(*text) && (*text != delimiter || delimiter == ' '))
    text++;
  return text;
}

// NULL where the quote does not enclose a whole cell, and so is only text.
static char *closing_quote(char *opening, char delimiter) {
  for (char *letter = opening + 1; *letter && letter - opening < LONGEST_QUOTED_CELL; letter++) {
    if (*letter != '"')
      continue;
    if (letter[1] != '"')
      return ends_cell(letter[1], delimiter) || ends_cell(*skip_padding(letter + 1, delimiter), delimiter)
                 ? letter
                 : NULL;
    letter++;
  }
  return NULL;
}

// Returns where the cell ends: at a delimiter or at the end of the row.
static char *cut_cell(char *text, char delimiter, Cell *cell, int *line) {
  char *start = skip_padding(text, delimiter);
  char *closing = *start == '"' ? closing_quote(start, delimiter) : NULL;
  char *end = closing ? closing : start;
  while (!ends_cell(*end, delimiter))
    end++;
  char *last = closing ? closing : end;
  if (closing)
    for (const char *letter = ++start; letter < closing; letter++)
      *line += *letter == '\n';
  while (start < last && is_blank(*start))
    start++;
  while (last > start && is_blank(last[-1]))
    last--;
  *cell = (Cell){start, (int)(last - start), closing != NULL};
  return end;
}

// A column called #, a specimen #3 and a spreadsheet's #N/A start no comment.
static bool starts_comment(char *text, char delimiter) {
  if (*text != '#' || is_digit(text[1]) || (text[1] == delimiter && delimiter != ' '))
    return false;
  return !cell_is_void((Cell){text, (int)strcspn(text, ",;|\t \n"), false});
}

void row_cut(Row *row, char *text, int line, char delimiter) {
  row->start = text;
  row->line = line;
  row->width = 0;
  text = skip_padding(text, delimiter);
  row->comment = starts_comment(text, delimiter);
  if (row->comment)
    text += strspn(text, "#");
  for (int column = 0;; column++, text++) {
    Cell cell;
    text = cut_cell(text, delimiter, &cell, &line);
    if (column < MAX_TABLE_COLUMNS)
      row->cells[column] = cell;
    row->count = column + 1;
    if (cell.length > 0)
      row->width = row->count;
    if (*text == 0 || *text == '\n')
      break;
  }
  row->next = *text ? text + 1 : text;
  row->next_line = line + 1;
}

bool row_advance(Row *row, char delimiter) {
  while (*row->next) {
    row_cut(row, row->next, row->next_line, delimiter);
    if (row->width > 0)
      return true;
  }
  return false;
}

typedef bool (*HeadingEnds)(Cell word, Cell next);

static bool ends_at_bracket(Cell word, Cell next) {
  (void)next;
  return word.length > 0 && strchr(")]", word.start[word.length - 1]);
}

static bool ends_unless_bracket_follows(Cell word, Cell next) {
  (void)word;
  return *next.start != '(' && *next.start != '[';
}

static bool ends_at_gap(Cell word, Cell next) {
  const char *end = word.start + word.length;
  return next.start - end > 1 || *end == '\t';
}

static bool join_words(Row *row, int width, HeadingEnds ends) {
  int headings = 1;
  for (int i = 1; i < row->width; i++)
    headings += ends(row->cells[i - 1], row->cells[i]);
  if (headings != width)
    return false;
  Cell *heading = row->cells;
  for (int i = 1; i < row->width; i++) {
    Cell word = row->cells[i];
    if (ends(*heading, word))
      *++heading = word;
    else
      heading->length = (int)(word.start + word.length - heading->start);
  }
  row->width = width;
  return true;
}

void row_join_words(Row *row, int width) {
  if (row->width > width && row->width <= MAX_TABLE_COLUMNS &&
      !join_words(row, width, ends_unless_bracket_follows) && !join_words(row, width, ends_at_gap))
    join_words(row, width, ends_at_bracket);
}

char *cell_copy(Cell cell, char *text) {
  int length = 0;
  for (int i = 0; i < cell.length; i++) {
    text[length++] = cell.start[i];
    i += cell.quoted && cell.start[i] == '"';
  }
  text[length] = 0;
  return text;
}

static int count_digits(const char *text, const char *end) {
  int count = 0;
  while (text + count < end && is_digit(text[count]))
    count++;
  return count;
}

static bool groups_thousands(char letter, char mark) {
  return letter == ' ' || letter == '\'' || letter == (mark == '.' ? ',' : '.');
}

static const char *skip_sign(const char *text, const char *end) {
  return text + (text < end && (*text == '-' || *text == '+'));
}

static bool is_number(Cell cell, char mark) {
  const char *end = cell.start + cell.length;
  const char *text = skip_sign(cell.start, end);
  int digits = count_digits(text, end);
  bool may_group = digits >= 1 && digits <= 3 && *text != '0';
  bool grouped = false;
  text += digits;
  for (; may_group && text < end && groups_thousands(*text, mark) && count_digits(text + 1, end) == 3;
       text += 4)
    grouped = true;
  if (text < end && *text == mark) {
    int decimals = count_digits(text + 1, end);
    digits += decimals;
    text += 1 + decimals;
  }
  if (digits == 0 || text == end || grouped || !strchr("eEdD", *text))
    return digits > 0 && text == end;
  text = skip_sign(text + 1, end);
  return text < end && text + count_digits(text, end) == end;
}

int cell_marks(Cell cell) {
  if (cell.length > LONGEST_NUMBER)
    return 0;
  return (is_number(cell, '.') ? MARK_POINT : 0) | (is_number(cell, ',') ? MARK_COMMA : 0);
}

bool cell_value(Cell cell, char mark, double *value) {
  char plain[LONGEST_NUMBER + 1];
  int length = 0;
  for (int i = 0; i < cell.length; i++) {
    char letter = cell.start[i];
    if (letter == mark)
      plain[length++] = '.';
    else if (letter == 'd' || letter == 'D') // Fortran's exponent
      plain[length++] = 'e';
    else if (!groups_thousands(letter, mark))
      plain[length++] = letter;
  }
  plain[length] = 0;
  const char *rest = number_scan(plain, value);
  return rest && !*rest;
}

bool cell_is_void(Cell cell) {
  static const char *const words[] = {"nan", "-nan", "inf", "+inf", "-inf", "n/a", "#n/a", "#nv"};
  for (size_t i = 0; i < COUNT_OF(words); i++)
    if (cell.length == (int)strlen(words[i]) && strncasecmp(cell.start, words[i], (size_t)cell.length) == 0)
      return true;
  return cell.length > 2 && cell.start[0] == '#' && cell.start[cell.length - 1] == '!';
}
