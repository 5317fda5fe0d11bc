#include "model/pulse_resolution.h"

#include <math.h>

// These counts come from comparing the modal sums of the beam and of its discrete model.
static const double ELEMENTS_IN_A_SHEAR_WAVE = 20, ELEMENTS_IN_A_BENDING_WAVE = 12;
static const double LEAST_STEPS_IN_A_PULSE = 18, MOST_STEPS_IN_A_PULSE = 40;
static const double SLACK = 1.25; // on the size of an element
// The cost grows with the square of the resolution, so the defaults stop here.
static const double SHORTEST_PULSE = 5e-5, MOST_ELEMENTS = 2000;
// Against modal sums, reactions were over 5% out only for waves under this share of the span and of shear.
static const double DISPERSING_WAVE = 0.75, DISPERSING_SHEAR = 0.3;
// Of an element's mass. At a quarter, a zigzag would have no inertia.
static const double MOST_SHARED = 0.2;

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

// The share of a wave's flexibility that is shear.
static double share_in_shear(Waveguide beam, double wavelength) {
  return 1 / (1 + beam.shear / (beam.bending * pow(2 * M_PI / wavelength, 2)));
}

// Lumped mass keeps the speed of a bending wave far better than that of a shear wave.
static double element_for(Waveguide beam, double duration) {
  double wavelength = wavelength_at(beam, duration), in_shear = share_in_shear(beam, wavelength);
  return wavelength / (in_shear * ELEMENTS_IN_A_SHEAR_WAVE + (1 - in_shear) * ELEMENTS_IN_A_BENDING_WAVE);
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
  const PulseResolution any = {INFINITY, INFINITY, INFINITY, INFINITY, false, false};
  const Case *input = cross->input;
  Waveguide beam = waveguide_of(cross);
  if (stage->kind != STAGE_DYNAMIC || !(beam.mass > 0))
    return any;
  double half_period = period_of_wave(beam, 2 * longest_span(input)) / 2;
  double duration = pulse_equivalent_duration(&stage->pulse, half_period);
  duration += cushion_time(input, stage, beam.mass * wavelength_at(beam, duration) / duration);
  if (!(duration < half_period))
    return any;
  double needed = element_for(beam, duration), afforded = fmax(duration, SHORTEST_PULSE),
         wavelength = wavelength_at(beam, duration);
  return (PulseResolution){.element = fmax(element_for(beam, afforded), input->beam.length / MOST_ELEMENTS),
                           .least_step = afforded / MOST_STEPS_IN_A_PULSE,
                           .longest_element = SLACK * needed,
                           .longest_step = duration / LEAST_STEPS_IN_A_PULSE,
                           .shares_mass = wavelength < longest_span(input),
                           .disperses = wavelength < DISPERSING_WAVE * longest_span(input) &&
                                        share_in_shear(beam, wavelength) < DISPERSING_SHEAR};
}

double pulse_time_step(const CrossSection *cross, const PulseResolution *resolution, double longest_element) {
  Waveguide beam = waveguide_of(cross);
  double crossing = longest_element * sqrt(beam.mass / beam.shear);
  return fmax(fmin(M_SQRT1_2 * crossing, resolution->longest_step), resolution->least_step);
}

double pulse_shared_mass(const CrossSection *cross, double length, double mass_per_length, double step) {
  double mass = mass_per_length * length, shear = cross->shear_stiffness;
  double in_shear = 1 / (1 + shear * length * length / cross->bending_stiffness);
  return mass > 0 ? fmin(MOST_SHARED * mass, in_shear * (mass + 2 * shear * step * step / length) / 12) : 0;
}

double pulse_element_size(const CrossSection *cross) {
  double size = INFINITY;
  for (int s = 0; s < cross->input->stage_count; s++)
    size = fmin(size, pulse_resolution(cross, &cross->input->stages[s]).element);
  return size;
}
