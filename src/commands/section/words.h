// The summary of `lamella section` in plain words.
#pragma once

#include "commands/section/section_analysis.h"

void section_describe(const json_t *summary, const SectionAnalysis *analysis);
