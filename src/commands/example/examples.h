// The files of cases/, built into the command by embed_examples.cmake.
#pragma once

typedef struct {
  const char *file; // NULL ends the list
  const char *text;
} Example;

extern const Example examples[];
