// The steps from checked values to a Case, in the order that they run.
#pragma once

#include "case/internal.h"

// Lengths that differ by less than this fraction of the beam's are the same.
#define ROUND_OFF 1e-9

// The fields that most keys share, to keep their tables readable.
#define POSITIVE(kind) KEY_NUMBER, .dimension = DIMENSION_##kind, .range = RANGE_POSITIVE
#define NOT_NEGATIVE(kind) KEY_NUMBER, .dimension = DIMENSION_##kind, .range = RANGE_NOT_NEGATIVE
#define SIGNED(kind) KEY_NUMBER, .dimension = DIMENSION_##kind
#define POSITION KEY_NUMBER, .dimension = DIMENSION_LENGTH, .position = true
#define BLOCKS_OF(table) (&(const Key){.type = KEY_BLOCK, .keys = (table)})

extern const Key support_keys[], mass_keys[], load_keys[], pulse_keys[];
extern const char *const preset_names[];

// presets.c
bool preset_inherit(Reading *reading, const Value *material, const Node **base);
const char *preset_source(int preset);
bool preset_values(int preset, Arena *arena, Node *map); // false when memory runs out

bool stages_name(Reading *reading);
bool positions_snap(Reading *reading);
bool beam_resolve(Reading *reading);
bool supports_resolve(Reading *reading); // and the point masses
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
double longest_span(const Case *input);
bool strength_factors_apply(Reading *reading, const Value *block, CaseMaterial *material);
bool placement_resolve(Reading *reading, const Value *block, Reinforcement *piece);
bool placement_check_together(Reading *reading, const Value *blocks);
bool loads_resolve(Reading *reading, const Value *block, int index);
bool densities_check(Reading *reading, bool needed, const char *purpose); // else a warning
bool dynamic_stage_resolve(Reading *reading, const Value *block, Stage *stage);
bool pulse_resolve(Reading *reading, const Value *block, Pulse *pulse);
bool static_stage_resolve(Reading *reading, const Value *block, int index);
