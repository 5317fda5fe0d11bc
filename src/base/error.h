// How a failure travels up to the caller: functions return false and fill an Error.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// The values are the command's exit statuses.
typedef enum { ERROR_NONE = 0, ERROR_SYSTEM = 1, ERROR_INPUT = 2, ERROR_SOLVER = 3 } ErrorKind;

enum { ERROR_MESSAGE_SIZE = 1024 };

typedef struct {
  ErrorKind kind;
  char message[ERROR_MESSAGE_SIZE];
} Error;

// Fills `error` and returns false, so that `return fail(...)` reads well.
bool fail(Error *error, ErrorKind kind, const char *format, ...) __attribute__((format(printf, 3, 4)));

bool fail_out_of_memory(Error *error);
