#include "base/text.h"
#include "base/words.h"
#include "case/resolve.h"
#include "mesh/section_file.h"

#include <math.h>
#include <string.h>

static const Key lamination_keys[] = {
    {"thickness", POSITIVE(LENGTH), .required = true, .usual = {0.5, 2000}, .help = "Of one lamination."},
    {"material", KEY_TEXT, .required = true, .help = "A name under `materials`."},
    {"count", KEY_INTEGER, .least = 1, .most = MAX_LAMINATIONS, .fallback = "1",
     .help = "So many alike, one on another."},
    {0}};

static const Key section_keys[] = {
    {"width", POSITIVE(LENGTH), .usual = {5, 4000}, .help = "Of a rectangle or a layup."},
    {"depth", POSITIVE(LENGTH), .usual = {5, 5000},
     .help = "Of a rectangle. A layup's is the sum of its laminations."},
    {"material", KEY_TEXT,
     .help = "Of a rectangle, or of every region of a `file`: a name under `materials`."},
    {"laminations", KEY_LIST, .least = 1, .most = MAX_LAMINATIONS, .item = BLOCKS_OF(lamination_keys),
     .help = "A layup, from the soffit up."},
    {"file", KEY_FILE, .help = "A Gmsh section, .geo or .msh, with x across and y up."},
    {"unit", KEY_TEXT, .help = "The unit of the file's coordinates, such as `mm`. A file needs it."},
    {"regions", KEY_NAMED, .least = 1, .most = MAX_ITEMS, .item = &(const Key){.type = KEY_TEXT},
     .help = "The material of each physical surface of the file, by its name."},
    {0}};

static const Key defect_keys[] = {
    {"from", POSITION, .required = true, .help = "Where the weaker length starts."},
    {"to", POSITION, .required = true, .help = "Where it ends."},
    {"strength_factor", POSITIVE(NONE), .required = true, .usual = {0.01, 3},
     .help = "Multiplies the timber's strengths there."},
    {0}};

const Key beam_keys[] = {
    {"length", POSITIVE(LENGTH), .required = true, .usual = {100, 1e5},
     .help = "From end to end, overhangs included."},
    {"section", KEY_BLOCK, .required = true, .keys = section_keys,
     .help = "`{width, depth, material}`, `{width, laminations}` or `{file, unit, regions}`."},
    {"hinge_length", POSITIVE(LENGTH), .otherwise = "the lesser of 4 depths and a third of the longest span",
     .help = "The length of beam that a rupture unloads."},
    {"geometry", KEY_CHOICE, .choices = CHOICES("linear", "corotational"), .fallback = "linear",
     .help = "`corotational` follows large rotations and the effect of axial force on bending."},
    {"defects", KEY_LIST, .most = MAX_ITEMS, .item = BLOCKS_OF(defect_keys),
     .help = "Lengths of weaker timber."},
    {0}};

int section_material_count(const CaseSection *section) {
  return section->file ? section->region_count : section->lamination_count;
}

int section_material(const CaseSection *section, int part) {
  return section->file ? section->regions[part].material : section->laminations[part].material;
}

static bool rectangle_resolve(Reading *reading, const Value *block, CaseSection *section) {
  const char *reason = "a rectangle needs width, depth and material";
  if (!value_require(reading, block, "depth", reason) || !value_require(reading, block, "material", reason))
    return false;
  section->depth = value_number(block, "depth");
  section->lamination_count = 1;
  section->laminations = ARENA_NEW(reading->arena, Lamination, 1);
  if (!section->laminations)
    return fail_out_of_memory(reading->error);
  *section->laminations = (Lamination){section->depth, material_of(reading, block)};
  return section->laminations->material >= 0;
}

static bool layup_resolve(Reading *reading, const Value *block, CaseSection *section) {
  if (!value_forbid(reading, block, "material", "each lamination names its own material"))
    return false;
  const Value *list = value_child(block, "laminations");
  section->laminations = ARENA_NEW(reading->arena, Lamination, MAX_LAMINATIONS);
  if (!section->laminations)
    return fail_out_of_memory(reading->error);
  for (const Value *item = list->children; item < list->children + list->count; item++) {
    Lamination lamination = {value_number(item, "thickness"), material_of(reading, item)};
    int count = value_integer(item, "count");
    if (lamination.material < 0)
      return false;
    if (section->lamination_count + count > MAX_LAMINATIONS)
      return reading_refuse(reading, list, NULL,
                            "more than the limit of %d laminations; join neighbours of one material",
                            MAX_LAMINATIONS);
    for (int i = 0; i < count; i++) {
      section->laminations[section->lamination_count++] = lamination;
      section->depth += lamination.thickness;
    }
  }
  double written = value_number(block, "depth");
  if (fabs(written - section->depth) > ROUND_OFF * section->depth)
    return reading_refuse(reading, block, "depth",
                          "is %.10g mm, but the laminations add up to %.10g mm; remove it, or correct them",
                          written, section->depth);
  return true;
}

static const SectionMesh *read_mesh_once(Reading *reading, const Value *block, const CaseSection *section) {
  const char *label = text_format(reading->arena, "section %a %s", section->file_unit, section->file);
  const SectionMesh *known = label ? document_recall(&reading->document, label) : NULL;
  if (known)
    return known;
  SectionMesh *mesh = ARENA_NEW(document_lasting_arena(&reading->document), SectionMesh, 1);
  if (!label || !mesh) {
    fail_out_of_memory(reading->error);
    return NULL;
  }
  if (!section_file_read(section->file, section->file_unit, document_lasting_arena(&reading->document), mesh,
                         reading->error)) {
    reading_locate(reading, block, "file");
    return NULL;
  }
  return document_keep(&reading->document, label, mesh, reading->error) ? mesh : NULL;
}

static bool region_resolve(Reading *reading, const Value *entry, CaseSection *section) {
  Suggestion suggestion = {.wrong = entry->name};
  for (int i = 0; i < section->region_count; i++) {
    SectionRegion *region = &section->regions[i];
    if (strcmp(region->name, entry->name) == 0) {
      region->material = reading_find(reading, entry, "materials", entry->text);
      return region->material >= 0;
    }
    suggestion_offer(&suggestion, region->name);
  }
  return reading_refuse(reading, entry, NULL, "the file has no physical surface of this name; %s",
                        suggestion_text(&suggestion));
}

static bool regions_resolve(Reading *reading, const Value *block, CaseSection *section) {
  const Value *entries = value_child(block, "regions");
  int everywhere = entries ? -1 : material_of(reading, block);
  if (!entries && everywhere < 0)
    return false;
  section->region_count = section->mesh->region_count;
  section->regions = ARENA_NEW(reading->arena, SectionRegion, section->region_count);
  if (!section->regions)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < section->region_count; i++)
    section->regions[i] = (SectionRegion){section->mesh->region_names[i], everywhere};
  for (int i = 0; entries && i < entries->count; i++)
    if (!region_resolve(reading, &entries->children[i], section))
      return false;
  for (int i = 0; i < section->region_count; i++)
    if (section->regions[i].material < 0)
      return reading_refuse(reading, entries, NULL, "the file's region '%s' has no material; add it",
                            section->regions[i].name);
  return true;
}

static bool file_resolve(Reading *reading, const Value *block, CaseSection *section) {
  const char *reason = "the file gives the shape";
  if (!value_forbid(reading, block, "width", reason) || !value_forbid(reading, block, "depth", reason) ||
      !value_forbid(reading, block, "laminations", reason) ||
      !value_require(reading, block, "unit", "say what the file's coordinates are in, such as `unit: mm`"))
    return false;
  if (value_child(block, "regions")
          ? !value_forbid(reading, block, "material", "`regions` names the materials")
          : !value_require(reading, block, "material", "give it, or `regions: {NAME: material}`"))
    return false;
  if (!unit_factor(value_text(block, "unit"), DIMENSION_LENGTH, &section->file_unit, reading->error))
    return reading_locate(reading, block, "unit");
  section->mesh = read_mesh_once(reading, block, section);
  if (!section->mesh)
    return false;
  section->width = section->mesh->width;
  section->depth = section->mesh->depth;
  const double *usual = key_find(section_keys, "depth")->usual;
  if (section->depth < usual[0] || section->depth > usual[1])
    reading_warn(reading, block, "unit", "makes the section %g mm deep, which is unusual; check the unit",
                 section->depth);
  return regions_resolve(reading, block, section);
}

static bool section_resolve(Reading *reading, const Value *block, CaseSection *section) {
  *section = (CaseSection){.line = value_line(block), .file = value_text(block, "file"), .file_unit = NAN};
  if (section->file)
    return file_resolve(reading, block, section);
  const char *reason = "this goes with a section `file`";
  if (!value_forbid(reading, block, "unit", reason) || !value_forbid(reading, block, "regions", reason) ||
      !value_require(reading, block, "width", "a section needs a width, unless it comes from a `file`"))
    return false;
  section->width = value_number(block, "width");
  return value_child(block, "laminations") ? layup_resolve(reading, block, section)
                                           : rectangle_resolve(reading, block, section);
}

bool beam_resolve(Reading *reading) {
  const Value *block = value_child(reading->values, "beam");
  const Value *defects = value_child(block, "defects");
  CaseBeam *beam = &case_of(reading)->beam;
  beam->line = value_line(block);
  beam->length = value_number(block, "length");
  beam->geometry = (Geometry)value_choice(block, "geometry");
  beam->defect_count = value_count(defects);
  beam->defects = ARENA_NEW(reading->arena, Defect, beam->defect_count);
  if (!beam->defects)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < beam->defect_count; i++) {
    const Value *item = &defects->children[i];
    Defect *defect = &beam->defects[i];
    *defect = (Defect){.line = value_line(item), .strength_factor = value_number(item, "strength_factor")};
    if (!stretch_resolve(reading, item, &defect->from, &defect->to))
      return false;
  }
  if (!section_resolve(reading, value_child(block, "section"), &beam->section))
    return false;
  if (beam->length < 2 * beam->section.depth)
    reading_warn(reading, block, "length",
                 "%g mm is under twice the depth, too short for beam theory; check the number and its unit",
                 beam->length);
  return true;
}
