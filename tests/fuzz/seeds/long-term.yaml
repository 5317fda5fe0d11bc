lamella: 1
materials: {w: {preset: C24}, s: {preset: steel-15M, G: 80 GPa}}
beam: {length: 3 m, section: {width: 90 mm, depth: 0.2 m, material: w}}
supports: [{at: 0 m, type: pin}, {at: 3 m, type: roller}]
stages: [{loads: [{self_weight: 1.35}], until: {load_factor: 1}}, {type: long-term, temperature_change: -36 °F}]
#@materials.w.thermal_expansion=5e-6/K
#@materials.w.specified_to_mean={cov: 0.16}
#@materials.s.dynamic_increase={yield: 1.2, ultimate: 1.1}
