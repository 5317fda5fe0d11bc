// The block of a case that belongs to `lamella section`.
#pragma once

#include "schema/key.h"

extern const Key section_block;
