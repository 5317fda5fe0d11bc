// The block of a case that belongs to `lamella study`.
#pragma once

#include "schema/key.h"

extern const Key study_block;
