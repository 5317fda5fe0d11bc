// The block of a case that belongs to `lamella pi`.
#pragma once

#include "schema/key.h"

extern const Key pi_block;
