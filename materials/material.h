// Parameters of a fibre material. Units everywhere in lamella: N, mm, s, tonne, so stress is in MPa.
// An optional value that the case leaves out is NAN.
#pragma once

typedef struct Law Law;

typedef struct {
  const Law *law;
  double E, G, density;
  double poisson; // the major ratio

  double tensile_strength;     // timber, FRP
  double compressive_strength; // timber; optional for FRP, which then crushes at constant stress
  double softening;            // timber: falling slope in compression, as a fraction of E
  double bridging_factor;      // timber: on tensile strength, along bonded tension reinforcement

  double yield_strength;                                       // steel
  double ultimate_strength, hardening_strain, ultimate_strain; // steel: all three, or none

  double knee_stress, E_after_knee; // hybrid FRP: both, or neither

  // Timber and FRP, all optional. Only `shear_strength` of the beam's timber can end an analysis.
  double shear_strength, tensile_strength_across, compressive_strength_across, E_across;
  double interfibre_tensile_strength, interfibre_compressive_strength; // FRP, along the fibres

  double dynamic_increase;          // on every strength; for steel, on yield
  double dynamic_increase_ultimate; // steel

  double creep_factor;
  double thermal_expansion;  // strain per kelvin
  double moisture_expansion; // strain per unit moisture content (0.01 is one percentage point)
} Material;

// Without `G`, that of an isotropic material is assumed, which loads the bond of a sheet the most.
double material_shear_modulus(const Material *material);

// Without `E_across`, E / 30 as for softwoods in EN 338; or E, if its G is above E / 6.
double material_modulus_across(const Material *material);

// Multiplies every strength, and so keeps the ratios between them.
void material_scale_strengths(Material *material, double factor);
