#include "base/interrupt.h"

#include <signal.h>
#include <stddef.h>
#include <time.h>

static volatile sig_atomic_t requested;
static volatile time_t first_request; // s

// `timeout` and some launchers send one request twice in a moment; that is no second Ctrl-C.
static void note_request(int number) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  if (!requested) {
    first_request = now.tv_sec;
    requested = 1;
  } else if (number == SIGINT && now.tv_sec > first_request + 1) {
    signal(SIGINT, SIG_DFL);
    raise(SIGINT);
  }
}

void interrupt_catch(void) {
  struct sigaction action = {.sa_handler = note_request, .sa_flags = SA_RESTART};
  sigfillset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
}

bool interrupt_requested(void) {
  return requested;
}
