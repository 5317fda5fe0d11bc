lamella: 1
materials: {w: {preset: C24}, s: {preset: steel-15M, G: 80 GPa}}
beam: {length: 3 m, section: {width: 90 mm, depth: 0.2 m, material: w}}
supports: [{at: 0 m, type: pin}, {at: 3 m, type: roller}]
mesh: {elements: 6, layers: 20}
stages: [{loads: [{at: 1 m, force: 1 kN}], control: displacement, steps: 9, until: {deflection: 9 mm}}, {unload: all}]
#@stages.0.loads[1]={from: 1 m, force_per_length: 70 plf}
#@title=Été
