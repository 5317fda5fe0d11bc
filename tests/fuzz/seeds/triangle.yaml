lamella: 1
materials: {w: {preset: C24}, s: {preset: steel-15M, G: 80 GPa}}
beam: {length: 3 m, section: {width: 90 mm, depth: 0.2 m, material: w}}
supports: [{at: 0 m, type: pin}, {at: 3 m, type: roller}]
stages:
  - {type: dynamic, loads: [{width: 1 m}], duration: 20 ms,
     pulse: {shape: triangular, peak: 9 psi, duration: 9 ms, rise_time: 1 ms,
             negative_phase: {peak: 9 kPa, duration: 20 ms}}}
pi: {points: 5, limits: {low: {ductility: 2, rupture: true}}}
