#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

bool fail(Error *error, ErrorKind kind, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  error->kind = kind;
  (void)vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
  return false;
}

bool fail_out_of_memory(Error *error) {
  return fail(error, ERROR_SYSTEM, "out of memory; use fewer elements, layers or steps");
}
