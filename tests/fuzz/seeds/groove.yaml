lamella: 1
materials: {w: {preset: C24}, s: {preset: steel-15M, G: 80 GPa}}
beam: {length: 3 m, section: {width: 90 mm, depth: 0.2 m, material: w}}
supports: [{at: 0 m, type: pin}, {at: 3 m, type: roller}]
bonds: {e: {law: bilinear, shear: {stiffness: 200 MPa/mm, strength: 9 MPa, energy: 4 N/mm}, friction: 1 MPa}}
reinforcement:
  b: {material: s, bond: e, count: 2, bar: {diameter: 16 mm}, height: 12 mm, groove: {width: 22 mm, depth: 25 mm}}
  c: {material: s, bond: perfect, plate: {width: 5 cm, thickness: 2 mm}, face: sides, height: 0.1 m}
stages: [{name: a, loads: [{at: 1 m, force: 1 kN}]}]
