// The steps from checked values to a Case, in the order that they run.
#pragma once

#include "case/reading.h"

// Lengths that differ by less than this fraction of the beam's are the same.
#define ROUND_OFF 1e-9

extern const Key material_keys[], bond_keys[], beam_keys[], reinforcement_keys[], stage_keys[];
extern const Key support_keys[], mass_keys[], load_keys[], pulse_keys[];

bool stages_name(Reading *reading);
bool positions_snap(Reading *reading);
bool beam_resolve(Reading *reading);
bool supports_resolve(Reading *reading);
bool masses_resolve(Reading *reading);
bool materials_resolve(Reading *reading);
bool bonds_resolve(Reading *reading);
bool reinforcements_resolve(Reading *reading);
bool stages_resolve(Reading *reading);

// For the steps above.
bool stretch_resolve(Reading *reading, const Value *block, double *from, double *to); // by default, the beam
int material_of(Reading *reading, const Value *block); // that its `material` names; -1 after a refusal
const Value *material_block(const Reading *reading, int material);
int section_material_count(const CaseSection *section); // laminations or regions
int section_material(const CaseSection *section, int part);
bool strength_factors_apply(Reading *reading, const Value *block, CaseMaterial *material);
bool placement_resolve(Reading *reading, const Value *block, Reinforcement *piece);
bool placement_check_together(Reading *reading, const Value *blocks);
bool loads_resolve(Reading *reading, const Value *block, int index);
bool densities_check(Reading *reading, bool needed, const char *purpose); // else a warning
bool dynamic_stage_resolve(Reading *reading, const Value *block, Stage *stage);
bool pulse_resolve(Reading *reading, const Value *block, Pulse *pulse);
bool static_stage_resolve(Reading *reading, const Value *block, int index);
