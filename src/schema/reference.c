#include "schema/reference.h"

enum { PATH_SIZE = 256 };

static void write_number(FILE *file, const Key *form) {
  static const char *const ranges[] = {[RANGE_ANY] = "",
                                       [RANGE_POSITIVE] = " > 0",
                                       [RANGE_NOT_NEGATIVE] = " ≥ 0",
                                       [RANGE_FRACTION] = " > 0 and < 1",
                                       [RANGE_BETWEEN] = ""};
  char least[QUANTITY_TEXT_SIZE];
  char most[QUANTITY_TEXT_SIZE];
  fprintf(file, "%s%s",
          form->position                      ? "position"
          : form->dimension == DIMENSION_NONE ? "number"
                                              : dimension_name(form->dimension),
          ranges[form->range]);
  if (form->range == RANGE_BETWEEN)
    fprintf(file, ", %s to %s", quantity_format(form->least, form->dimension, least),
            quantity_format(form->most, form->dimension, most));
}

static void write_choices(FILE *file, const Key *form) {
  if (form->choices_link) {
    fputs(form->choices_link, file);
    return;
  }
  for (const char *const *choice = form->choices; *choice; choice++)
    fprintf(file, "%s`%s`", choice == form->choices ? "" : ", ", *choice);
}

static void write_kind(FILE *file, const Key *form) {
  static const char *const words[] = {
      [KEY_BOOLEAN] = "`true`, `false`", [KEY_TEXT] = "text",    [KEY_FILE] = "path", [KEY_BLOCK] = "block",
      [KEY_LIST] = "list of: ",          [KEY_NAMED] = "NAME: ", [KEY_ANY] = "any"};
  if (form->type == KEY_NUMBER)
    write_number(file, form);
  else if (form->type == KEY_CHOICE)
    write_choices(file, form);
  else if (form->type == KEY_INTEGER && form->most > 0)
    fprintf(file, "integer, %.0f to %.0f", form->least, form->most);
  else if (form->type == KEY_INTEGER)
    fprintf(file, "integer ≥ %.0f", form->least);
  else
    fputs(words[form->type], file);
  for (const Key *item = form->item; item; item = key_next_form(item)) {
    fputs(item == form->item ? "" : " or ", file);
    write_kind(file, item);
  }
}

static void write_default(FILE *file, const Key *key, const Key *selector) {
  if (key_is_required(key, selector))
    fputs("**required**", file);
  else if (key->otherwise)
    fputs(key->otherwise, file);
  else if (key->fallback && key->type != KEY_BLOCK)
    fprintf(file, "`%s`", key->fallback);
}

static void write_row(FILE *file, const Key *form, const Key *selector, bool first, const char *path) {
  char words[KEY_WORDS_SIZE];
  fprintf(file, "| %s`%s` | ", first ? "" : "or ", path);
  write_kind(file, form);
  fputs(" | ", file);
  if (first)
    write_default(file, form, selector);
  fputs(" | ", file);
  if (selector && key_is_selected(form)) {
    fputs("(", file);
    for (const char *at = key_owners(form, selector, words); *at; at++)
      fprintf(file, *at == ' ' ? ",%c" : "%c", *at);
    fputs(") ", file);
  }
  fprintf(file, "%s |\n", key_help(form, words));
}

static void write_parts(FILE *file, const Key *form, const char *path) {
  char inner[PATH_SIZE];
  const char *dot = *path ? "." : "";
  for (const Key *item = form->item; item; item = key_next_form(item)) {
    snprintf(inner, sizeof inner, "%s%s%s", path, form->type == KEY_LIST ? "" : dot,
             !*path                   ? ""
             : form->type == KEY_LIST ? "[]"
             : form->names_are_paths  ? "PATH"
                                      : "NAME");
    write_parts(file, item, inner);
  }
  const Key *selector = form->selector ? key_find(form->keys, form->selector) : NULL;
  for (const Key *key = form->keys; key && key->name; key++) {
    snprintf(inner, sizeof inner, "%s%s%s", path, dot, key->name);
    write_row(file, key, selector, key == key_find(form->keys, key->name), inner);
    write_parts(file, key, inner);
  }
}

void reference_write(FILE *file, const Key *format) {
  const char *head = "| Key | Value | Default | Meaning |\n|---|---|---|---|\n";
  fputs(head, file);
  for (const Key *key = format->keys; key->name; key++)
    write_row(file, key, NULL, true, key->name);
  for (const Key *key = format->keys; key->name; key++) {
    if (!key->keys && !key->item)
      continue;
    fprintf(file, "\n### `%s%s`\n%s", key->name,
            key->type == KEY_LIST    ? "[]"
            : key->type == KEY_NAMED ? ".NAME"
                                     : "",
            head);
    write_parts(file, key, "");
  }
}
