// The block of a case that belongs to `lamella characterise`.
#pragma once

#include "schema/key.h"

extern const Key characterise_block;
