#include "results/run_tables.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  const char *name, *unit;
  size_t offset;
} Member;

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static const Member sample_members[] = {
    {"time_s", "s", offsetof(Sample, time)},
    {"load_N", "N", offsetof(Sample, load)},
    {"deflection_mm", "mm", offsetof(Sample, deflection)},
    {"load_factor", "1", offsetof(Sample, load_factor)},
    {"axial_load_N", "N", offsetof(Sample, axial_load)},
    {"load_displacement_mm", "mm", offsetof(Sample, load_displacement)},
    {"moment_Nmm", "N mm", offsetof(Sample, moment)},
    {"support_rotation_rad", "rad", offsetof(Sample, support_rotation)},
    {"pressure_MPa", "MPa", offsetof(Sample, pressure)},
    {"velocity_mm_per_s", "mm/s", offsetof(Sample, velocity)},
    {"resistance_N", "N", offsetof(Sample, resistance)},
    {"strain_rate_per_s", "1/s", offsetof(Sample, strain_rate)},
    {"energy.work_Nmm", "N mm", offsetof(Sample, energies.work)},
    {"energy.stored_Nmm", "N mm", offsetof(Sample, energies.stored)},
    {"energy.kinetic_Nmm", "N mm", offsetof(Sample, energies.kinetic)},
    {"energy.plastic_Nmm", "N mm", offsetof(Sample, energies.plastic)},
    {"energy.bond_Nmm", "N mm", offsetof(Sample, energies.bond)},
    {"energy.released_Nmm", "N mm", offsetof(Sample, energies.released)},
    {"energy.damped_Nmm", "N mm", offsetof(Sample, energies.damped)},
};

static const Member reinforcement_sample_members[] = {
    {"force_N", "N", offsetof(ReinforcementSample, force)},
    {"slip_mm", "mm", offsetof(ReinforcementSample, slip)},
    {"end_slip_mm", "mm", offsetof(ReinforcementSample, end_slip)},
    {"shear_MPa", "MPa", offsetof(ReinforcementSample, shear)},
    {"peel_MPa", "MPa", offsetof(ReinforcementSample, peel)},
    {"debonded_length_mm", "mm", offsetof(ReinforcementSample, debonded_length)},
};

static const Member node_members[] = {
    {"axial_displacement_mm", "mm", offsetof(Frame, axial_displacement)},
    {"deflection_mm", "mm", offsetof(Frame, deflection)},
    {"rotation_rad", "rad", offsetof(Frame, rotation)},
};

static const Member point_members[] = {
    {"axial_force_N", "N", offsetof(Frame, axial_force)},
    {"moment_Nmm", "N mm", offsetof(Frame, moment)},
    {"shear_N", "N", offsetof(Frame, shear)},
    {"curvature_per_mm", "1/mm", offsetof(Frame, curvature)},
};

static const Member reinforcement_frame_members[] = {
    {"force_N", "N", offsetof(ReinforcementFrame, force)},
    {"slip_mm", "mm", offsetof(ReinforcementFrame, slip)},
    {"opening_mm", "mm", offsetof(ReinforcementFrame, opening)},
    {"shear_MPa", "MPa", offsetof(ReinforcementFrame, shear)},
    {"peel_MPa", "MPa", offsetof(ReinforcementFrame, peel)},
    {"damage", "1", offsetof(ReinforcementFrame, damage)},
};

static void add_column(RunTable *table, const char *name, const char *unit, int length) {
  table->columns[table->count++] = (Column){name, unit, COLUMN_NUMBER, length};
}

static void add_members(RunTable *table, const Member *members, int count, int length) {
  for (int index = 0; index < count; index++)
    add_column(table, members[index].name, members[index].unit, length);
}

static void add_reinforcement_members(RunTable *table, const Case *input, const Member *members, int count,
                                      int length, Arena *arena) {
  for (int part = 0; part < input->reinforcement_count; part++)
    for (int index = 0; index < count; index++)
      add_column(
          table,
          text_format(arena, "reinforcement.%s.%s", input->reinforcements[part].name, members[index].name),
          members[index].unit, length);
}

static bool begin_table(RunTable *table, const char *index_name, int others, Arena *arena) {
  *table = (RunTable){.columns = ARENA_NEW(arena, Column, 1 + others), .count = 1};
  if (table->columns)
    table->columns[0] = (Column){index_name, "1", COLUMN_INTEGER, 0};
  return table->columns != NULL;
}

static bool end_table(RunTable *table, Arena *arena) {
  size_t cells = 0;
  for (int index = 0; index < table->count; index++) {
    if (!table->columns[index].name)
      return false;
    cells += table->columns[index].length ? table->columns[index].length : 1;
  }
  table->row = ARENA_NEW(arena, Cell, cells);
  return table->row != NULL;
}

bool history_table(const Case *input, Arena *arena, RunTable *table) {
  int count = COUNT(sample_members) + 2 * input->support_count +
              COUNT(reinforcement_sample_members) * input->reinforcement_count;
  if (!begin_table(table, "stage", count, arena))
    return false;
  add_members(table, sample_members, COUNT(sample_members), 0);
  for (int support = 0; support < input->support_count; support++) {
    add_column(table, text_format(arena, "support.%d.reaction_N", support), "N", 0);
    add_column(table, text_format(arena, "support.%d.moment_Nmm", support), "N mm", 0);
  }
  add_reinforcement_members(table, input, reinforcement_sample_members, COUNT(reinforcement_sample_members),
                            0, arena);
  return end_table(table, arena);
}

bool field_table(const Case *input, const Layout *layout, Arena *arena, RunTable *table) {
  int count = COUNT(node_members) + COUNT(point_members) +
              COUNT(reinforcement_frame_members) * input->reinforcement_count;
  if (!begin_table(table, "step", count, arena))
    return false;
  add_members(table, node_members, COUNT(node_members), layout->node_count);
  add_members(table, point_members, COUNT(point_members), layout->point_count);
  add_reinforcement_members(table, input, reinforcement_frame_members, COUNT(reinforcement_frame_members),
                            layout->point_count, arena);
  return end_table(table, arena);
}

bool bond_table(const Case *input, int point_count, Arena *arena, RunTable *table) {
  if (!begin_table(table, "step", COUNT(reinforcement_frame_members) * input->reinforcement_count, arena))
    return false;
  add_reinforcement_members(table, input, reinforcement_frame_members, COUNT(reinforcement_frame_members),
                            point_count, arena);
  return end_table(table, arena);
}

static Cell *copy_numbers(Cell *row, const void *source, const Member *members, int count) {
  for (int index = 0; index < count; index++)
    memcpy(row++, (const char *)source + members[index].offset, sizeof *row);
  return row;
}

static Cell *copy_arrays(Cell *row, const void *source, const Member *members, int count, int length) {
  for (int index = 0; index < count; index++, row += length) {
    const double *values = *(const double *const *)((const char *)source + members[index].offset);
    for (int place = 0; place < length; place++)
      row[place].number = values ? values[place] : NAN;
  }
  return row;
}

void history_row(const Case *input, const Sample *sample, Cell *row) {
  (row++)->integer = sample->stage;
  row = copy_numbers(row, sample, sample_members, COUNT(sample_members));
  for (int support = 0; support < input->support_count; support++) {
    (row++)->number = sample->reactions[support];
    (row++)->number = sample->reaction_moments[support];
  }
  for (int part = 0; part < input->reinforcement_count; part++)
    row = copy_numbers(row, &sample->reinforcements[part], reinforcement_sample_members,
                       COUNT(reinforcement_sample_members));
}

void field_row(const Case *input, const Layout *layout, const Frame *frame, Cell *row) {
  (row++)->integer = frame->sample;
  row = copy_arrays(row, frame, node_members, COUNT(node_members), layout->node_count);
  row = copy_arrays(row, frame, point_members, COUNT(point_members), layout->point_count);
  for (int part = 0; part < input->reinforcement_count; part++)
    row = copy_arrays(row, &frame->reinforcements[part], reinforcement_frame_members,
                      COUNT(reinforcement_frame_members), layout->point_count);
}

void bond_row(const Case *input, int point_count, int sample, const ReinforcementFrame *frames, Cell *row) {
  (row++)->integer = sample;
  for (int part = 0; part < input->reinforcement_count; part++)
    row = copy_arrays(row, &frames[part], reinforcement_frame_members, COUNT(reinforcement_frame_members),
                      point_count);
}

const Column event_columns[EVENT_COLUMNS] = {
    {"kind", "", COLUMN_TEXT, EVENT_NAME_SIZE}, {"stage", "1", COLUMN_INTEGER, 0},
    {"step", "1", COLUMN_INTEGER, 0},           {"reinforcement", "1", COLUMN_INTEGER, 0},
    {"x_mm", "mm", COLUMN_NUMBER, 0},           {"height_mm", "mm", COLUMN_NUMBER, 0},
    {"time_s", "s", COLUMN_NUMBER, 0},          {"load_factor", "1", COLUMN_NUMBER, 0},
    {"load_N", "N", COLUMN_NUMBER, 0},          {"deflection_mm", "mm", COLUMN_NUMBER, 0},
};

EventRow event_row(const Event *event) {
  EventRow row = {.stage = event->stage,
                  .step = event->sample,
                  .reinforcement = event->reinforcement,
                  .x = event->x,
                  .height = event->height,
                  .time = event->time,
                  .load_factor = event->load_factor,
                  .load = event->load,
                  .deflection = event->deflection};
  snprintf(row.kind, sizeof row.kind, "%s", event_name(event->kind));
  return row;
}
