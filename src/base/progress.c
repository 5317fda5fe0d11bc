#include "base/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 24 };

// Seconds until the first showing, and between later ones.
static const double bar_delay = 0.3, bar_interval = 0.1, line_delay = 2, line_interval = 10;

double wall_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Progress progress_begin(bool quiet, double fraction) {
  const char *kind = getenv("TERM");
  bool terminal = isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
  double now = wall_seconds();
  return (Progress){.quiet = quiet,
                    .terminal = terminal,
                    .start = now,
                    .next = now + (terminal ? bar_delay : line_delay),
                    .start_fraction = fraction};
}

static void describe_time_left(double seconds, char *text, size_t size) {
  if (!(seconds >= 0 && seconds < 1e8))
    text[0] = '\0';
  else if (seconds < 100)
    snprintf(text, size, ", %.0f s left", ceil(seconds));
  else if (seconds < 6000)
    snprintf(text, size, ", %.0f min left", seconds / 60);
  else
    snprintf(text, size, ", %.1f h left", seconds / 3600);
}

void progress_update(Progress *progress, const char *label, double fraction) {
  if (progress->quiet)
    return;
  double now = wall_seconds();
  if (now < progress->next)
    return;
  progress->next = now + (progress->terminal ? bar_interval : line_interval);
  fraction = fmin(fmax(fraction, 0), 1);
  char left[32];
  describe_time_left((now - progress->start) * (1 - fraction) / (fraction - progress->start_fraction), left,
                     sizeof left);
  if (!progress->terminal) {
    fprintf(stderr, "%s: %.0f%%%s\n", label, floor(100 * fraction), left);
    return;
  }
  char bar[BAR_WIDTH + 1] = {0};
  for (int cell = 0; cell < BAR_WIDTH; cell++)
    bar[cell] = cell + 1 <= fraction * BAR_WIDTH ? '#' : '.';
  fprintf(stderr, "\r%.32s [%s] %.0f%%%s\033[K", label, bar, floor(100 * fraction), left);
  progress->drawn = true;
}

void progress_clear(Progress *progress) {
  if (progress->drawn)
    fputs("\r\033[K", stderr);
  progress->drawn = false;
}
