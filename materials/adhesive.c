// An elastic joint loaded with wavenumber w has a flexibility K(w). The Wiener-Hopf solution for a
// reinforcement that ends takes up its force over the mean length (1/pi) Int ln(K(w)/K(0)) dw/w^2.
// Each spring stiffness is the one that gives beam theory the same length.
#include "materials/adhesive.h"

#include <complex.h>
#include <math.h>

enum { SERIES_TERMS = 96, SAMPLES_BELOW = 8, SAMPLES_ABOVE = 22 };

typedef struct {
  const Joint *joint;
  double E, G, E_across;
  double glue_compliance; // per unit length of the joint
} Strip;

static double square(double value) {
  return value * value;
}

static double sinc(double angle) {
  return angle == 0 ? 1 : sin(angle) / angle;
}

// From mid-depth, in half depths.
static double eccentricity(const Joint *joint) {
  return joint->kind == JOINT_ON_FACE ? 1 : fmin(1, fabs(2 * joint->height / joint->beam_depth - 1));
}

// The rate at which a lateral or vertical mode of wavenumber k fades through the section.
static double fading_rate(const Strip *strip, double k, double w) {
  return sqrt(k * k + w * w * strip->E / strip->G);
}

// Surface strain per unit force, exact for an orthotropic strip in plane stress with no Poisson effect.
static double plane_flexibility(const Strip *strip, double w) {
  double sum = strip->E / strip->G, product = strip->E / strip->E_across;
  double complex spread = csqrt(sum * sum - 4 * product) + 1e-3; // keeps equal roots apart
  double half_depth = strip->joint->beam_depth / 2;
  double complex p = w * csqrt((sum + spread) / 2), q = w * w * sqrt(product) / p;
  double complex tanh_p = ctanh(p * half_depth), tanh_q = ctanh(q * half_depth);
  double complex stretching = 1 / (p * tanh_p - q * tanh_q), bending = 1 / (p / tanh_p - q / tanh_q);
  return creal((p * p - q * q) * (stretching + bending)) / (2 * strip->E * strip->joint->beam_width);
}

// Adds the shear that spreads the force from plates narrower than the beam.
static double face_flexibility(const Strip *strip, double w) {
  const Joint *joint = strip->joint;
  double covered = fmin(1, joint->perimeter / joint->beam_width), spreading = 0;
  for (int m = 1; m <= SERIES_TERMS; m++) {
    double rate = fading_rate(strip, 2 * M_PI * m * joint->count / joint->beam_width, w);
    spreading += 2 * square(sinc(M_PI * m * covered)) / (rate * tanh(rate * joint->beam_depth));
  }
  return plane_flexibility(strip, w) + w * w * spreading / (strip->G * joint->beam_width);
}

// Mean response of a band of width `band`, repeated every `period`, to a unit force spread over it.
static double band_response(double rate, double band, double period) {
  double edges = expm1(-rate * band) * expm1(-rate * (period - band)) / -expm1(-rate * period);
  return period / band * (1 - edges / (rate * band)) / (rate * rate);
}

// Shear lag in the cross-section, as a cosine series up the depth, with the force spread over the groove.
// Pieces at the sides meet their mirror images. The last term lets the section rotate freely.
static double let_in_flexibility(const Strip *strip, double w) {
  const Joint *joint = strip->joint;
  bool sides = joint->kind == JOINT_AT_SIDES;
  double period = joint->beam_width / (sides ? 1 : joint->count), depth = joint->beam_depth;
  double band = fmin(period, fmax(1e-3 * period, (sides ? 2 : 1) * joint->size_across)), response = 0;
  for (int n = 0; n < SERIES_TERMS; n++) {
    double k = n * M_PI / depth, share = cos(k * joint->height) * sinc(k * joint->size_up / 2);
    response += (n ? 2 : 1) * share * share * band_response(fading_rate(strip, k, w), band, period);
  }
  double pd = fading_rate(strip, 0, w) * depth / 2, offset = eccentricity(joint);
  double lever = (exp(pd * (offset - 1)) - exp(-pd * (offset + 1))) / (1 + exp(-2 * pd));
  response += square(lever * depth / 2) / (pd * (pd - tanh(pd)));
  return w * w * response / (strip->G * joint->beam_width * depth);
}

static double shear_flexibility(const Strip *strip, double w) {
  double timber =
      strip->joint->kind == JOINT_ON_FACE ? face_flexibility(strip, w) : let_in_flexibility(strip, w);
  return 1 / strip->joint->axial_stiffness + timber + w * w * strip->glue_compliance;
}

// Over that of the plate alone. The timber is a half-plane for short waves and a squeezed beam, of
// compliance 13 h / 35 E_across, for long ones. Rolling shear is too soft to spread the load sideways.
static double peel_flexibility(const Strip *strip, double w) {
  double half_plane = sqrt((1 / strip->G + 2 / sqrt(strip->E * strip->E_across)) / strip->E_across) / w;
  double squeezed = 13 * strip->joint->beam_depth / (35 * strip->E_across);
  double timber = half_plane * tanh(squeezed / half_plane) / strip->joint->perimeter;
  return 1 + strip->joint->bending_stiffness * square(w * w) * (timber + strip->glue_compliance);
}

// The trapezoidal rule in ln w, about the wavenumber `centre`.
static double transfer_length(double (*flexibility)(const Strip *, double), const Strip *strip,
                              double at_rest, double centre) {
  const double step = 0.6;
  double sum = 0;
  for (int i = -SAMPLES_BELOW; i <= SAMPLES_ABOVE; i++) {
    double w = centre * exp(i * step);
    double weight = i == -SAMPLES_BELOW ? 1 / -expm1(-step) : 1; // the integrand is level below it
    sum += weight * log(flexibility(strip, w) / at_rest) / w;
  }
  return sum * step / M_PI;
}

static double shear_stiffness(Strip strip, Adhesive adhesive) {
  const Joint *joint = strip.joint;
  strip.glue_compliance = adhesive.thickness / (adhesive.G * joint->perimeter);
  double shear_lag = sqrt(strip.G / strip.E) / joint->beam_depth;
  double at_rest = 1 / joint->axial_stiffness +
                   (1 + 3 * square(eccentricity(joint))) / (strip.E * joint->beam_width * joint->beam_depth);
  double centre = fmin(4 * shear_lag, sqrt(at_rest / strip.glue_compliance));
  double length = transfer_length(shear_flexibility, &strip, at_rest, centre);
  return 1 / (at_rest * length * length * joint->perimeter);
}

static double peel_stiffness(Strip strip, Adhesive adhesive) {
  const Joint *joint = strip.joint;
  strip.glue_compliance = adhesive.thickness / (adhesive.E * joint->perimeter);
  double centre = fmin(cbrt(strip.E_across * joint->perimeter / joint->bending_stiffness),
                       pow(joint->bending_stiffness * strip.glue_compliance, -0.25));
  double length = transfer_length(peel_flexibility, &strip, 1, centre);
  return 4 * joint->bending_stiffness / (square(length * length) * joint->perimeter);
}

Bond bond_from_adhesive(Bond bond, Adhesive adhesive, const Joint *joint) {
  const Material *timber = joint->timber;
  Strip strip = {joint, timber->E, timber->G, material_modulus_across(timber), 0};
  bond.shear.stiffness = shear_stiffness(strip, adhesive);
  if (bond.has_peel)
    bond.peel.stiffness = peel_stiffness(strip, adhesive);
  return bond;
}
