// Ctrl-C and SIGTERM as a request to stop at the next step or iteration.
#pragma once

#include <stdbool.h>

// Call it once there is work to save. Another Ctrl-C, two seconds on, ends the process at once.
void interrupt_catch(void);

bool interrupt_requested(void);
