#include "commands/section/section_analysis.h"

#include <math.h>

typedef struct {
  const char *name, *unit;
} Heading;

enum { CURVE_COLUMNS = 7, PROFILE_COLUMNS = 5 };

static const Heading CURVE[CURVE_COLUMNS] = {
    {"curvature_per_mm", "1/mm"}, {"moment_Nmm", "N mm"}, {"neutral_axis_mm", "mm"}, {"soffit_strain", "1"},
    {"top_strain", "1"},          {"load_N", "N"},        {"deflection_mm", "mm"}};

static const Heading PROFILE[PROFILE_COLUMNS] = {
    {"bottom_mm", "mm"}, {"top_mm", "mm"}, {"area_mm2", "mm2"}, {"strain", "1"}, {"stress_MPa", "MPa"}};

static double curve_cell(const SectionAnalysis *analysis, int row, int column) {
  CurvePoint point = analysis->curve.points[row];
  double axis = analysis->cut.cross.axis, depth = analysis->cut.cross.input->beam.section.depth;
  const double cells[CURVE_COLUMNS] = {
      point.curvature,
      point.moment,
      fabs(point.curvature) * depth > 1e-10 ? axis + point.strain / point.curvature : NAN,
      point.strain + axis * point.curvature,
      point.strain - (depth - axis) * point.curvature,
      analysis->hand.load[row],
      analysis->hand.deflection[row]};
  return cells[column];
}

void section_write_csv(const SectionAnalysis *analysis, Csv *csv) {
  for (int column = 0; column < CURVE_COLUMNS; column++)
    csv_text(csv, CURVE[column].name);
  csv_end_row(csv);
  for (int row = 0; row < analysis->curve.count; row++) {
    for (int column = 0; column < CURVE_COLUMNS; column++)
      csv_number(csv, curve_cell(analysis, row, column));
    csv_end_row(csv);
  }
}

static void write_column(Hdf5File *file, const char *group, Heading heading, const double *values,
                         int count) {
  char name[64];
  (void)snprintf(name, sizeof name, "%s/%s", group, heading.name);
  hdf5_write_doubles(file, name, heading.unit, values, count);
}

static bool write_curve(const SectionAnalysis *analysis, Hdf5File *file, Arena *arena) {
  double *values = ARENA_NEW(arena, double, analysis->curve.count);
  for (int column = 0; values && column < CURVE_COLUMNS; column++) {
    for (int row = 0; row < analysis->curve.count; row++)
      values[row] = curve_cell(analysis, row, column);
    write_column(file, "curve", CURVE[column], values, analysis->curve.count);
  }
  return values;
}

static bool write_profile(const SectionAnalysis *analysis, Hdf5File *file, Arena *arena) {
  const Cut *cut = &analysis->cut;
  int count = 0;
  for (int p = 0; p < section_part_count(cut->section); p++)
    count += section_part(cut->section, p)->fibres->count;
  double *bottom = ARENA_NEW(arena, double, count), *top = ARENA_NEW(arena, double, count);
  double *area = ARENA_NEW(arena, double, count);
  int *material = ARENA_NEW(arena, int, count), *owner = ARENA_NEW(arena, int, count);
  if (!bottom || !top || !area || !material || !owner)
    return false;
  for (int p = 0, row = 0; p < section_part_count(cut->section); p++) {
    const Fibres *fibres = section_part(cut->section, p)->fibres;
    const Case *input = cut->cross.input;
    int reinforcement = cut_reinforcement(cut, p);
    for (int i = 0; i < fibres->count; i++, row++) {
      bottom[row] = cut->cross.axis + fibres->bottom[i];
      top[row] = cut->cross.axis + fibres->top[i];
      area[row] = fibres->area[i];
      material[row] =
          reinforcement < 0 ? outline_part_material(input, p) : input->reinforcements[reinforcement].material;
      owner[row] = reinforcement;
    }
  }
  const double *columns[PROFILE_COLUMNS] = {bottom, top, area, analysis->curve.strain,
                                            analysis->curve.stress};
  for (int column = 0; column < PROFILE_COLUMNS; column++)
    write_column(file, "profile", PROFILE[column], columns[column], count);
  hdf5_write_ints(file, "profile/material", "1", material, count);
  hdf5_write_ints(file, "profile/reinforcement", "1", owner, count);
  return true;
}

static bool write_names(const Case *input, Hdf5File *file, Arena *arena) {
  const char **names = ARENA_NEW(arena, const char *, input->material_count + input->reinforcement_count);
  if (!names)
    return false;
  for (int i = 0; i < input->material_count; i++)
    names[i] = input->materials[i].name;
  hdf5_write_texts(file, "names/materials", names, input->material_count);
  for (int i = 0; i < input->reinforcement_count; i++)
    names[i] = input->reinforcements[i].name;
  hdf5_write_texts(file, "names/reinforcement", names, input->reinforcement_count);
  return true;
}

bool section_write_datasets(const SectionAnalysis *analysis, Hdf5File *file, Error *error) {
  Arena arena = {0};
  bool written = write_curve(analysis, file, &arena) && write_profile(analysis, file, &arena) &&
                 write_names(analysis->cut.cross.input, file, &arena);
  arena_free(&arena);
  return written || fail_out_of_memory(error);
}
