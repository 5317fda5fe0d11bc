lamella: 1
materials: {w: {preset: C24}, s: {preset: steel-15M, G: 80 GPa}}
beam: {length: 3 m, section: {width: 90 mm, depth: 0.2 m, material: w}}
supports: [{at: 0 m, type: pin}, {at: 3 m, type: roller}]
stages: [{name: a, loads: [{at: 1 m, force: 1 kN}]}]
characterise:
  grades: {w: {test_length: 3 m, E: {cov: 0.1}, tensile_strength: {cov: 0.3}, compressive_strength: {cov: 0.2},
               correlations: {E_tension: 0.7, E_compression: 0.4}}}
