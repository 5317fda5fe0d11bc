#include "results/solid_file.h"

enum { ELEMENT_NODES = 9 };

static void write_mesh(Hdf5File *hdf5, const SolidLayout *layout) {
  int regions = layout->region_count;
  hdf5_write_array(hdf5, "/solid/nodes", "mm", H5T_NATIVE_DOUBLE, 2, (hsize_t[]){layout->node_count, 2},
                   layout->nodes);
  hdf5_write_array(hdf5, "/solid/elements", "1", H5T_NATIVE_INT, 2,
                   (hsize_t[]){layout->element_count, ELEMENT_NODES}, layout->elements);
  hdf5_write_ints(hdf5, "/solid/element_region", "1", layout->element_region, layout->element_count);
  hdf5_write_ints(hdf5, "/solid/region_kind", "1", layout->region_kind, regions);
  hdf5_write_ints(hdf5, "/solid/region_material", "1", layout->region_material, regions);
  hdf5_write_ints(hdf5, "/solid/region_reinforcement", "1", layout->region_reinforcement, regions);
  hdf5_write_doubles(hdf5, "/solid/region_width", "mm", layout->region_width, regions);
}

bool solid_file_begin(SolidFile *file, Hdf5File *hdf5, const Case *input, const SolidLayout *layout,
                      Arena *arena) {
  static const char *const names[][2] = {[SOLID_DISPLACEMENT] = {"/solid/displacement", "mm"},
                                         [SOLID_ALONG] = {"/solid/stress_along", "MPa"},
                                         [SOLID_ACROSS] = {"/solid/stress_across", "MPa"},
                                         [SOLID_SHEAR] = {"/solid/stress_shear", "MPa"},
                                         [SOLID_INDEX] = {"/solid/failure_index", "1"}};
  write_mesh(hdf5, layout);
  const hsize_t of_nodes[] = {layout->node_count, 2}, of_elements[] = {layout->element_count, ELEMENT_NODES};
  for (int i = 0; input->output.fibres && input->output.fields != FIELDS_NONE && i < SOLID_BEAM; i++)
    series_create_array(&file->series[i], hdf5, names[i][0], names[i][1], H5T_NATIVE_FLOAT, 2,
                        i == SOLID_DISPLACEMENT ? of_nodes : of_elements);
  file->beam_points = layout->beam_point_count;
  if (file->beam_points == 0)
    return true;
  if (!bond_table(input, file->beam_points, arena, &file->beam))
    return false;
  hdf5_write_doubles(hdf5, "/beam/point_x", "mm", layout->beam_point_x, file->beam_points);
  series_create_table(&file->series[SOLID_BEAM], hdf5, "/beam/fields", file->beam.columns, file->beam.count);
  return true;
}

size_t solid_file_add_frame(SolidFile *file, const Case *input, const Frame *frame) {
  const SolidFrame *fields = frame->solid;
  if (file->beam_points > 0)
    bond_row(input, file->beam_points, frame->sample, fields->beam, file->beam.row);
  const void *rows[SOLID_SERIES_COUNT] = {fields->displacement, fields->along,         fields->across,
                                          fields->shear,        fields->failure_index, file->beam.row};
  size_t bytes = 0;
  for (int i = 0; i < SOLID_SERIES_COUNT; i++)
    if (file->series[i].file) {
      series_append(&file->series[i], rows[i]);
      bytes += file->series[i].row_size;
    }
  return bytes;
}
