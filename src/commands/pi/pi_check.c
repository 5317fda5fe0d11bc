// Checks a finished curve. Its asymptotes rest on one mode and a sudden pulse, and its points do not.
#include "analysis/warnings.h"
#include "commands/pi/pi.h"

#include <math.h>

// Shares of an asymptote, beyond the search's tolerance. Higher modes alone take up to 15% off the impulse
// that deflects a simple span, so only a wider gap says that the SDOF system is a poor model.
static const double SAME = 0.01, FAR = 0.2;

typedef struct {
  const char *name, *unit;
  double factor, *asymptote;
  double least; // of the points
  bool reached; // the point at its end of the curve was found
} Approach;

static void check_approach(const PiPlan *plan, int limit, Approach approach, const Observer *observer) {
  const char *name = plan->limits[limit].bounds.name;
  double balanced = *approach.asymptote, excess = approach.least / balanced - 1;
  if (excess < -SAME - plan->tolerance)
    *approach.asymptote = approach.least;
  if (excess < -FAR - plan->tolerance)
    warn(observer,
         "limit '%s': the curve falls %.0f%% below its %s asymptote by energy balance, %.4g %s, which leaves "
         "out "
         "higher modes, other spans and suction; the asymptote given is the least of the points, and pulses "
         "beyond their range may need less",
         name, -100 * excess, approach.name, approach.factor * balanced, approach.unit);
  else if (excess > FAR + plan->tolerance && approach.reached)
    warn(
        observer,
        "limit '%s': the curve stays %.0f%% above its %s asymptote of %.4g %s, which is that of one undamped "
        "mode under a sudden pulse with no suction; use the points",
        name, 100 * excess, approach.name, approach.factor * balanced, approach.unit);
}

static void check_suction(const PiDiagram *diagram, int limit, const PiPoint *points,
                          const Observer *observer) {
  const Pulse *shape = &diagram->input->stages[diagram->plan.stage].pulse;
  double suction = -pulse_least(shape) / fabs(pulse_peak(shape));
  int count = 0;
  for (int i = 0; i < diagram->plan.points; i++)
    count += suction * points[i].pressure > ATMOSPHERE;
  if (count > 0)
    warn(observer,
         "limit '%s': the suction is scaled with the peak, so it passes a vacuum at the %d of its points "
         "that lie "
         "above %.4g kPa",
         diagram->plan.limits[limit].bounds.name, count, 1e3 * ATMOSPHERE / suction);
}

void pi_check_curve(PiDiagram *diagram, int limit, const PiPoint *points, const Observer *observer) {
  PiThreshold *threshold = &diagram->thresholds[limit];
  const PiPoint *last = points + diagram->plan.points - 1;
  Approach impulse = {"impulse", "kPa ms", 1e6, &threshold->impulse_asymptote, NAN, !isnan(points->impulse)},
           pressure = {"pressure", "kPa", 1e3, &threshold->pressure_asymptote, NAN, !isnan(last->pressure)};
  for (const PiPoint *point = points; point <= last; point++) {
    impulse.least = fmin(impulse.least, point->impulse);
    pressure.least = fmin(pressure.least, point->pressure);
  }
  check_approach(&diagram->plan, limit, impulse, observer);
  check_approach(&diagram->plan, limit, pressure, observer);
  check_suction(diagram, limit, points, observer);
}
