// The format of a case file, with the block of every command. So any command reads any case.
#pragma once

#include "schema/key.h"

const Key *full_format(void);
