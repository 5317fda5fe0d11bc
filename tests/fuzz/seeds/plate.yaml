lamella: 1
materials: {w: {preset: C24}, s: {preset: steel-15M, G: 80 GPa}}
beam: {length: 3 m, section: {width: 90 mm, depth: 0.2 m, material: w}}
supports: [{at: 0 m, type: pin}, {at: 3 m, type: roller}]
bonds: {e: {law: exponential, shear: {strength: 6 MPa, energy: 1 N/mm}, peel: {strength: 2 MPa, energy: 0.5 N/mm}}}
reinforcement:
  p: {material: s, bond: e, plate: {width: 8 cm, thickness: 2 mm}, face: top, from: 0.3 m,
      anchorage: {type: spring, ends: left, stiffness: 9 kN/mm}}
stages: [{name: a, loads: [{at: 1 m, force: 1 kN}]}]
section: {at: 1 m, bending: hogging}
