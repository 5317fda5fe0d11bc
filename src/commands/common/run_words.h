// The summary of a run in plain words, on standard output.
#pragma once

#include <jansson.h>

void describe_run(const json_t *summary);
void describe_pulse(const json_t *pulse);
