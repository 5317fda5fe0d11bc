#pragma once

#include <jansson.h>

// Of a reinforcement in a stage of `run`: its end stresses, or why they are to be doubted.
void describe_end_stresses(const char *name, const json_t *part);
