// Gives an observer a warning, whatever the model.
#pragma once

#include "analysis/analysis.h"

void warn(const Observer *observer, const char *format, ...) __attribute__((format(printf, 2, 3)));
