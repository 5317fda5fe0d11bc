// Whether the broken beam still stands.
#pragma once

#include "model/model.h"

// Whether the beam would be free to move if each hinge zone were a pin.
bool zones_form_mechanism(const Model *model);
