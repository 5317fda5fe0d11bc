lamella: 1
materials: {w: {preset: C24}, s: {preset: steel-15M, G: 80 GPa}}
beam: {length: 3 m, section: {width: 90 mm, depth: 0.2 m, material: w}}
supports: [{at: 0 m, type: pin}, {at: 3 m, type: roller}]
masses: [{at: 1 m, mass: 90 kg}]
stages:
  - {type: dynamic, loads: [{at: 1 m, area: 2 m2}], duration: 20 ms, time_step: 50 us, newmark: {beta: 0.3},
     pulse: {shape: friedlander, peak: 90 kPa, impulse: 300 kPa*ms, duration: 9 ms, negative_phase: true}}
