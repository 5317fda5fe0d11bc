#include "model/pulse_resolution.h"

#include <math.h>

// Lumped masses and Newmark's method both slow the shortest waves, which blunts the front that carries the
// largest shear. These counts are from the modal sums of the beam and of its discrete model.
static const double ELEMENTS_IN_A_FRONT = 48, ELEMENTS_IN_A_WAVE = 20, STEPS_IN_A_PULSE = 80;
static const double ELEMENT_SLACK = 1.5, STEP_SLACK = 2;
// The cost grows with the square of the resolution, so the defaults stop here: at what does for 0.1 ms.
static const double SHORTEST_PULSE = 1.4e-4, MOST_ELEMENTS = 2000;

typedef struct {
  double bending, shear, mass; // stiffnesses, and mass per length
} Waveguide;

// Where it is heaviest, and its waves slowest.
static Waveguide waveguide_of(const CrossSection *cross) {
  const Case *input = cross->input;
  double cladding = 0;
  for (int i = 0; i < input->cladding_count; i++)
    cladding = fmax(cladding, cladding_at(input, input->cladding[i].from));
  return (Waveguide){cross->bending_stiffness, cross->shear_stiffness, cross->mass_per_length + cladding};
}

static double period_of_wave(Waveguide beam, double wavelength) {
  double square = pow(2 * M_PI / wavelength, 2);
  return 2 * M_PI * sqrt(beam.mass / square * (1 / (beam.bending * square) + 1 / beam.shear));
}

// The inverse of the above.
static double wavelength_at(Waveguide beam, double period) {
  double inertia = beam.mass * pow(2 * M_PI / period, 2), half = inertia / beam.shear / 2;
  return 2 * M_PI / sqrt(half + sqrt(half * half + inertia / beam.bending));
}

// The time over which a point mass passes a blow on to the beam each side of it; 0 if any load meets none.
static double cushion_time(const Case *input, const Stage *stage, double impedance) {
  double lightest = INFINITY;
  for (const Load *load = stage->loads; load < stage->loads + stage->load_count; load++) {
    double mass = 0;
    for (int i = 0; i < input->mass_count && load->kind == LOAD_POINT; i++)
      mass += input->masses[i].at == load->at ? input->masses[i].mass : 0;
    lightest = fmin(lightest, mass);
  }
  return lightest / impedance;
}

PulseResolution pulse_resolution(const CrossSection *cross, const Stage *stage) {
  const PulseResolution any = {INFINITY, INFINITY, INFINITY, INFINITY};
  const Case *input = cross->input;
  Waveguide beam = waveguide_of(cross);
  if (stage->kind != STAGE_DYNAMIC || !(beam.mass > 0))
    return any;
  double half_period = period_of_wave(beam, 2 * longest_span(input)) / 2;
  double duration = pulse_equivalent_duration(&stage->pulse, half_period);
  duration += cushion_time(input, stage, beam.mass * wavelength_at(beam, duration) / duration);
  if (!(duration < half_period))
    return any;
  double speed = sqrt(beam.shear / beam.mass), sizes[2],
         durations[2] = {duration, fmax(duration, SHORTEST_PULSE)};
  for (int i = 0; i < 2; i++)
    sizes[i] = fmin(speed * durations[i] / ELEMENTS_IN_A_FRONT,
                    wavelength_at(beam, durations[i]) / ELEMENTS_IN_A_WAVE);
  return (PulseResolution){.element = fmax(sizes[1], input->beam.length / MOST_ELEMENTS),
                           .step = durations[1] / STEPS_IN_A_PULSE,
                           .longest_element = ELEMENT_SLACK * sizes[0],
                           .longest_step = STEP_SLACK * duration / STEPS_IN_A_PULSE};
}

double pulse_element_size(const CrossSection *cross) {
  double size = INFINITY;
  for (int s = 0; s < cross->input->stage_count; s++)
    size = fmin(size, pulse_resolution(cross, &cross->input->stages[s]).element);
  return size;
}
