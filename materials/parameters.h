// What a law tells the case reader of its parameters. They go by their keys in a case.
#pragma once

// Keys between spaces, or NULL for none. Those that every law takes are not listed.
typedef struct {
  const char *needed, *optional;
} LawParameters;

// Why a law refuses its parameters. Without a key, it accepts them.
typedef struct {
  const char *key;
  const char *reason; // may hold a %g for each of `values`
  double values[2];
} Objection;

#define NO_OBJECTION ((Objection){0})
