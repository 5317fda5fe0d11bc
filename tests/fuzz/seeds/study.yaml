lamella: 1
materials: {w: {preset: C24}, s: {preset: steel-15M, G: 80 GPa}}
beam: {length: 3 m, section: {width: 90 mm, depth: 0.2 m, material: w}}
supports: [{at: 0 m, type: pin}, {at: 3 m, type: roller}]
stages: [{name: a, loads: [{at: 1 m, force: 1 kN}]}]
study:
  vary: {materials.w.E: [9 GPa, 11 GPa], beam.section.width: {from: 8 cm, to: 9 cm, count: 3}}
  random: {materials.w.G: {distribution: normal, cov: 0.1}, materials.s.E: {distribution: weibull, cov: 0.1}}
  correlations: [{between: [materials.w.G, materials.s.E], coefficient: 0.5}]
  samples: 4
