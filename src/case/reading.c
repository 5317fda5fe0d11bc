#include "case/reading.h"

#include "base/text.h"
#include "case/resolve.h"
#include "case/solid_scope.h"
#include "materials/law.h"
#include "schema/validate.h"

#include <math.h>
#include <string.h>

enum { FEW_LAYERS = 10 };

// Another code page, or UTF-8 with a stray byte, reads in Windows-1252 as runs of accented letters.
static bool looks_garbled(const char *text) {
  int run = 0;
  for (const char *at = text; *at; at++) {
    unsigned char byte = (unsigned char)*at;
    run = byte < 0x80 ? 0 : run + (byte >= 0xC0);
    if (run >= 3 || (starts_with(at, "Ã") && (unsigned char)at[strlen("Ã")] >= 0x80))
      return true;
  }
  return false;
}

static void title_resolve(Reading *reading) {
  const char *path = reading->document.path;
  const char *title = value_text(reading->values, "title");
  const char *file_name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
  case_of(reading)->path = path;
  case_of(reading)->title = title                                        ? title
                            : text_is_utf8(file_name, strlen(file_name)) ? file_name
                                                                         : "untitled";
  if (title && reading->document.code_page_assumed && looks_garbled(title))
    reading_warn(reading, NULL, "title",
                 "may be garbled: the file is not Unicode, so it was read as Windows-1252; save it as UTF-8");
}

static bool mesh_resolve(Reading *reading) {
  const Value *block = value_child(reading->values, "mesh");
  Case *input = case_of(reading);
  input->mesh.line = value_line(block);
  input->mesh.elements = value_integer(block, "elements");
  input->mesh.points = value_integer(block, "points");
  input->mesh.layers = value_integer(block, "layers");
  input->mesh.refinement = value_number(block, "refinement");
  double fibres = (double)input->mesh.elements * input->mesh.points * input->mesh.layers;
  if (fibres > MAX_FIBRES)
    return reading_refuse(reading, block, NULL,
                          "elements x points x layers is %.0f, above the limit of %d; use fewer", fibres,
                          MAX_FIBRES);
  if (input->mesh.layers < FEW_LAYERS)
    reading_warn(reading, block, "layers", "too few to follow crushing and rupture; use 30 or more");
  if (input->mesh.elements > 0 && input->mesh.refinement != 1)
    reading_warn(reading, block, "refinement", "acts only on the automatic mesh, which `elements` replaces");
  return true;
}

static void output_resolve(Reading *reading) {
  const Value *block = value_child(reading->values, "output");
  Case *input = case_of(reading);
  int choice = value_choice(block, "fields");
  input->output.fields = choice < 0 ? FIELDS_EVERY : (FieldOutput)choice;
  input->output.every = choice < 0 ? value_integer(block, "fields") : 0;
  input->output.fibres = value_boolean(block, "fibres");
  input->monitor = value_default(reading->values, "monitor", input->beam.length / 2);
}

static bool hinge_resolve(Reading *reading) {
  const Value *block = value_child(reading->values, "beam");
  CaseBeam *beam = &case_of(reading)->beam;
  beam->hinge_length =
      value_default(block, "hinge_length", fmin(4 * beam->section.depth, longest_span(case_of(reading)) / 3));
  if (beam->hinge_length > beam->length * (1 + ROUND_OFF))
    return reading_refuse(reading, block, "hinge_length", "%g mm is longer than the beam, %g mm; shorten it",
                          beam->hinge_length, beam->length);
  if (value_written(block, "hinge_length") && beam->hinge_length < beam->section.depth / 20)
    reading_warn(reading, block, "hinge_length",
                 "%g mm is unusually small beside the depth; check the number and its unit",
                 beam->hinge_length);
  return true;
}

static void basis_resolve(Reading *reading) {
  Case *input = case_of(reading);
  for (int i = 0; i < section_material_count(&input->beam.section); i++)
    input->materials[section_material(&input->beam.section, i)].used = true;
  for (int i = 0; i < input->reinforcement_count; i++)
    input->materials[input->reinforcements[i].material].used = true;
  const CaseMaterial *first = NULL;
  for (int i = 0; i < input->material_count; i++) {
    const CaseMaterial *material = &input->materials[i];
    if (!material->used || !material->properties.law->has_strength)
      continue;
    if (!first) {
      first = material;
      input->basis = material->basis;
    } else if (material->basis != first->basis) {
      input->basis = BASIS_MIXED;
      reading_warn(reading, material_block(reading, i), "basis",
                   "its strengths are %s values, but those of '%s' are %s, so the results rest on a mixture; "
                   "give all materials one `basis`",
                   basis_name(material->basis), first->name, basis_name(first->basis));
    }
  }
}

static bool resolve(const Document *document, bool stages_needed, Arena *arena, Reading *reading,
                    Error *error) {
  if (!validate_document(document, arena, reading, error))
    return false;
  reading->resolved = ARENA_NEW(arena, Case, 1);
  if (!reading->resolved)
    return fail_out_of_memory(error);
  if (stages_needed && value_count(value_child(reading->values, "stages")) == 0)
    return reading_refuse(reading, NULL, "stages", "missing; add a list of at least one stage");
  title_resolve(reading);
  if (!stages_name(reading) || !positions_snap(reading) || !beam_resolve(reading) ||
      !supports_resolve(reading) || !masses_resolve(reading) || !hinge_resolve(reading) ||
      !materials_resolve(reading) || !bonds_resolve(reading) || !reinforcements_resolve(reading) ||
      !mesh_resolve(reading))
    return false;
  output_resolve(reading);
  basis_resolve(reading);
  return stages_resolve(reading) && verify_blocks(reading);
}

bool case_resolve(const Document *document, Arena *arena, Reading *reading, Error *error) {
  return resolve(document, true, arena, reading, error) && beam_scope_check(reading);
}

bool case_resolve_for_solid(const Document *document, Arena *arena, Reading *reading, Error *error) {
  return resolve(document, true, arena, reading, error) && solid_scope_check(reading);
}

bool case_resolve_for_either(const Document *document, Arena *arena, Reading *reading, Error *error) {
  return resolve(document, true, arena, reading, error) &&
         (!case_needs_solid(case_of(reading)) || solid_scope_check(reading));
}

bool case_resolve_without_stages(const Document *document, Arena *arena, Reading *reading, Error *error) {
  return resolve(document, false, arena, reading, error) && beam_scope_check(reading);
}
