// The summary of `lamella study` in plain words.
#pragma once

#include "base/error.h"

#include <jansson.h>

// The `conclude` of its BatchCommand.
bool study_conclude(const json_t *summary, bool in_words, Error *error);
