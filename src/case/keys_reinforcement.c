#include "base/words.h"
#include "case/law_keys.h"
#include "case/resolve.h"
#include "materials/law.h"

#include <math.h>

static const Key bar_keys[] = {
    {"area", POSITIVE(AREA), .usual = {2, 2e4}, .otherwise = "that of the circle", .help = "Of one bar."},
    {"diameter", POSITIVE(LENGTH), .usual = {1, 160}, .otherwise = "that of the circle",
     .help = "Sets the bonded perimeter."},
    {0}};

static const Key plate_keys[] = {
    {"width", POSITIVE(LENGTH), .required = true, .usual = {2, 3000}, .help = "Of one plate."},
    {"thickness", POSITIVE(LENGTH), .required = true, .usual = {0.08, 80}, .help = "Of one plate."},
    {"orientation", KEY_CHOICE, .choices = CHOICES("flat", "upright"),
     .otherwise = "parallel to its face; in a groove, as it fits, and width first if both ways do; else flat",
     .help = "An upright plate has its width up the section."},
    {0}};

static const Key groove_keys[] = {
    {"width", POSITIVE(LENGTH), .required = true, .usual = {1, 1000},
     .help = "Along the face; for a side groove, up the section."},
    {"depth", POSITIVE(LENGTH), .required = true, .usual = {1, 1000}, .help = "Into the face."},
    {0}};

static const Key grading_keys[] = {
    {"length", POSITIVE(LENGTH), .required = true, .usual = {10, 2e4},
     .help = "Over which the prestress falls to nothing, at each end."},
    {"steps", KEY_INTEGER, .least = 1, .most = 100, .otherwise = "a straight line",
     .help = "So many equal plateaus, at 0, 1/steps, 2/steps, ... of the full force."},
    {0}};

static const Key taper_keys[] = {
    {"length", POSITIVE(LENGTH), .required = true, .usual = {2, 5000}, .help = "Of the taper at each end."},
    {"end_thickness", POSITIVE(LENGTH), .required = true, .usual = {0.02, 80}, .help = "At the very end."},
    {0}};

static const Key anchorage_keys[] = {{"type", KEY_CHOICE, .required = true,
                                      .choices = CHOICES("spring", "clamp"),
                                      .help = "A spring holds slip; a clamp holds opening too."},
                                     {"ends", KEY_CHOICE, .choices = CHOICES("both", "left", "right"),
                                      .fallback = "both", .help = "Which ends have one."},
                                     {"stiffness", POSITIVE(FORCE_PER_LENGTH), .usual = {500, 1e9},
                                      .help = "Against slip, for all pieces together. A spring needs it."},
                                     {"capacity", POSITIVE(FORCE), .usual = {500, 3e6},
                                      .otherwise = "unlimited", .help = "The force at which it slides."},
                                     {0}};

static const Key unbonded_keys[] = {
    {"from", POSITION, .required = true, .help = "Where the unbonded length starts."},
    {"to", POSITION, .required = true, .help = "Where it ends."},
    {0}};

const Key reinforcement_keys[] = {
    {"material", KEY_TEXT, .required = true, .help = "A name under `materials`."},
    {"count", KEY_INTEGER, .least = 1, .most = MAX_ITEMS, .fallback = "1",
     .help = "Pieces side by side; on the sides, 1 or 2."},
    {"bar", KEY_BLOCK, .keys = bar_keys, .help = "A round bar. Give this or `plate`."},
    {"plate", KEY_BLOCK, .keys = plate_keys, .help = "A plate, strip or sheet."},
    {"face", KEY_CHOICE, .choices = CHOICES("bottom", "top", "sides"),
     .otherwise = "with a groove, the face that `height` lies in",
     .help = "The face that it is glued on, or that its grooves are cut into."},
    {"groove", KEY_BLOCK, .keys = groove_keys,
     .help = "One for each piece. Its glue carries no axial stress."},
    {"height", SIGNED(LENGTH), .otherwise = "from the top or bottom face; there, half way into a groove",
     .help = "Of the centroid, above the soffit. Given alone, the piece displaces its own area of timber."},
    {"above_lamination", KEY_INTEGER, .least = 1, .most = MAX_LAMINATIONS,
     .help = "Lays it on that lamination, counted from 1 at the soffit. It displaces timber of the next."},
    {"glue_line", NOT_NEGATIVE(LENGTH), .usual = {0.02, 20}, .otherwise = "the adhesive's thickness, or 0",
     .help = "Between a face and the piece."},
    {"from", POSITION, .otherwise = "the left end", .help = "Where it starts."},
    {"to", POSITION, .otherwise = "the right end", .help = "Where it ends."},
    {"bond", KEY_TEXT, .required = true, .help = "A name under `bonds`, or `perfect`."},
    {"bonded_at", KEY_TEXT, .otherwise = "the first", .help = "The stage at whose start it is bonded."},
    {"prestress", NOT_NEGATIVE(FORCE), .usual = {500, 1e7},
     .help = "The tension held in all pieces together when they are bonded, and then released."},
    {"prestress_grading", KEY_BLOCK, .keys = grading_keys, .help = "Lowers the prestress towards the ends."},
    {"taper", KEY_BLOCK, .keys = taper_keys, .help = "Thins both ends of a plate on the top or bottom face."},
    {"anchorage", KEY_BLOCK, .keys = anchorage_keys, .help = "Holds the ends. It needs a bond that slips."},
    {"averaging_length", POSITIVE(LENGTH), .usual = {0.5, 1000}, .otherwise = "a tenth of the beam's depth",
     .help = "Over which the stresses at its ends are averaged."},
    {"unbonded", KEY_LIST, .most = MAX_ITEMS, .item = BLOCKS_OF(unbonded_keys),
     .help = "For `solid`: lengths with no bond from the start, from left to right. Contact remains."},
    {0}};

static bool shape_resolve(Reading *reading, const Value *block, Reinforcement *piece) {
  const Value *bar = value_child(block, "bar");
  const Value *plate = value_child(block, "plate");
  if (!bar == !plate)
    return reading_refuse(reading, block, NULL,
                          "give either `bar: {area, diameter}` or `plate: {width, thickness}`");
  if (bar && !value_child(bar, "area") &&
      !value_require(reading, bar, "diameter", "a bar needs its diameter, its area or both"))
    return false;
  piece->plate.width = value_number(plate, "width");
  piece->plate.thickness = value_number(plate, "thickness");
  piece->bar.diameter = value_default(bar, "diameter", sqrt(4 * value_number(bar, "area") / M_PI));
  double circle = M_PI / 4 * piece->bar.diameter * piece->bar.diameter;
  piece->bar.area = value_default(bar, "area", circle);
  if (piece->bar.area > 1.3 * circle || piece->bar.area < circle / 2)
    reading_warn(reading, bar, "area",
                 "%g mm2 is far from the %.4g mm2 of a circle of this diameter; the area is that of one bar",
                 piece->bar.area, circle);
  piece->area = piece->count * (bar ? piece->bar.area : piece->plate.width * piece->plate.thickness);
  return true;
}

static bool references_resolve(Reading *reading, const Value *block, Reinforcement *piece) {
  piece->material = material_of(reading, block);
  if (piece->material < 0)
    return false;
  const Value *stage = value_child(block, "bonded_at");
  piece->bonded_at = stage ? reading_find(reading, stage, "stages", stage->text) : 0;
  if (piece->bonded_at < 0)
    return false;
  const Value *bond = value_child(block, "bond");
  piece->bond = -1;
  if (same_word(bond->text, "perfect"))
    return true;
  piece->bond = reading_find(reading, bond, "bonds", bond->text);
  if (piece->bond < 0) {
    Error cause = *reading->error;
    return fail(reading->error, cause.kind, "%s (or write `perfect`)", cause.message);
  }
  return true;
}

static void glue_line_resolve(Reading *reading, const Value *block, Reinforcement *piece) {
  double adhesive = piece->bond < 0 ? NAN : case_of(reading)->bonds[piece->bond].adhesive.thickness;
  piece->glue_line = value_default(block, "glue_line", isnan(adhesive) ? 0 : adhesive);
  bool on_face = value_child(block, "face") && !value_child(block, "groove");
  if (!on_face && isnan(adhesive) && piece->glue_line > 0)
    reading_warn(reading, block, "glue_line", "has no effect: it moves only a piece glued on a face");
  if (fabs(piece->glue_line - adhesive) > ROUND_OFF * adhesive)
    reading_warn(reading, block, "glue_line",
                 "differs from the adhesive's thickness, %g mm, which alone sets the bond's stiffness",
                 adhesive);
}

static bool is_face_plate(const Reinforcement *piece) {
  return piece->external && piece->face != FACE_SIDES && !isnan(piece->plate.width);
}

static bool check_peel(Reading *reading, const Value *block, const Reinforcement *piece) {
  const Case *input = case_of(reading);
  const CaseBond *bond = piece->bond < 0 ? NULL : &input->bonds[piece->bond];
  if (!bond || !bond->properties.has_peel)
    return true;
  if (!is_face_plate(piece))
    return reading_refuse(
        reading, block, "bond",
        "'%s' has `peel`, which is only for a plate glued on the top or bottom face; use a bond without it",
        bond->name);
  if (!value_require(reading, material_block(reading, piece->material), "G",
                     "a plate that peels deforms in shear, so it needs a shear modulus"))
    return false;
  const CaseSection *section = &input->beam.section;
  int parts = section_material_count(section);
  for (int i = 0; i < parts && !isnan(bond->adhesive.E); i++) {
    int material = section_material(section, i);
    bool glued_to = section->file || i == (piece->face == FACE_BOTTOM ? 0 : parts - 1);
    bool orthotropic =
        law_parameter_use(input->materials[material].properties.law->parameters, "E_across") != USE_NONE;
    if (glued_to && orthotropic &&
        !value_require(reading, material_block(reading, material), "E_across",
                       "the peel stiffness of an adhesive includes the timber's own, across the grain"))
      return false;
  }
  return true;
}

static bool fits_twice(Reading *reading, const Value *block, const Reinforcement *piece) {
  double half = (piece->to - piece->from) / 2;
  return value_number(block, "length") <= half * (1 + ROUND_OFF) ||
         reading_refuse(reading, block, "length",
                        "applies at both ends, so it can be at most half the reinforcement's length, %g mm",
                        half);
}

static double elastic_limit_of(Reading *reading, const Reinforcement *piece) {
  const Material *material = &case_of(reading)->materials[piece->material].properties;
  return fmin(material->yield_strength, fmin(material->knee_stress, material->tensile_strength));
}

static bool prestress_resolve(Reading *reading, const Value *block, Reinforcement *piece) {
  const Value *grading = value_child(block, "prestress_grading");
  piece->prestress = value_number_or(block, "prestress", 0);
  piece->prestress_grading.length = value_number(grading, "length");
  piece->prestress_grading.steps = value_integer(grading, "steps");
  double elastic_limit = elastic_limit_of(reading, piece);
  if (piece->prestress / piece->area >= elastic_limit)
    return reading_refuse(
        reading, block, "prestress",
        "gives a stress of %g MPa, and the material is linear only to %g MPa; keep it under %g kN",
        piece->prestress / piece->area, elastic_limit, elastic_limit * piece->area / 1000);
  return !grading ||
         (value_require(reading, block, "prestress", "`prestress_grading` needs a prestress to grade") &&
          fits_twice(reading, grading, piece));
}

static bool taper_resolve(Reading *reading, const Value *taper, Reinforcement *piece) {
  piece->taper.length = value_number(taper, "length");
  piece->taper.end_thickness = value_number(taper, "end_thickness");
  if (!taper)
    return true;
  if (!is_face_plate(piece))
    return reading_refuse(reading, taper, NULL,
                          "only a plate glued on the top or bottom face can be tapered; remove it");
  if (piece->taper.end_thickness > piece->plate.thickness)
    return reading_refuse(reading, taper, "end_thickness", "must be at most the plate's thickness, %g mm",
                          piece->plate.thickness);
  return fits_twice(reading, taper, piece);
}

// A graded force grows faster than the thickness, so the stress is largest where the force is first whole.
static void warn_of_prestressed_taper(Reading *reading, const Value *block, const Reinforcement *piece) {
  double from_end = fmax(0, piece->prestress_grading.length), limit = elastic_limit_of(reading, piece);
  if (!(from_end < piece->taper.length))
    return;
  double tip = piece->taper.end_thickness / piece->plate.thickness;
  double area = piece->area * (tip + (1 - tip) * from_end / piece->taper.length);
  if (!(piece->prestress / area >= limit))
    return;
  double grading = piece->taper.length * (piece->prestress / (limit * piece->area) - tip) / (1 - tip);
  reading_warn(
      reading, block, "prestress",
      "gives a stress of %.4g MPa in the taper, %g mm from each end, and the material is linear only "
      "to %g MPa; keep it under %.4g kN, thicken the taper's end, or give `prestress_grading` a length "
      "of more than %.4g mm",
      piece->prestress / area, from_end, limit, limit * area / 1000, grading);
}

static bool anchorage_resolve(Reading *reading, const Value *anchorage, Reinforcement *piece) {
  piece->anchorage.stiffness = value_number(anchorage, "stiffness");
  piece->anchorage.capacity = value_number(anchorage, "capacity");
  if (!anchorage)
    return true;
  piece->anchorage.kind = (AnchorageKind)(ANCHORAGE_SPRING + value_choice(anchorage, "type"));
  piece->anchorage.ends = (Ends)value_choice(anchorage, "ends");
  if (piece->bond < 0)
    return reading_refuse(
        reading, anchorage, NULL,
        "a perfect bond never slips, so there is nothing to hold; name a bond, or remove it");
  return piece->anchorage.kind != ANCHORAGE_SPRING ||
         value_require(reading, anchorage, "stiffness", "a spring needs its stiffness");
}

static bool unbonded_resolve(Reading *reading, const Value *list, Reinforcement *piece) {
  piece->unbonded_count = value_count(list);
  piece->unbonded = ARENA_NEW(reading->arena, Interval, piece->unbonded_count);
  if (!piece->unbonded)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < piece->unbonded_count; i++) {
    const Value *item = &list->children[i];
    Interval *gap = &piece->unbonded[i];
    if (!stretch_resolve(reading, item, &gap->from, &gap->to))
      return false;
    if (gap->from < piece->from || gap->to > piece->to)
      return reading_refuse(reading, item, gap->from < piece->from ? "from" : "to",
                            "'%s' runs only from %g to %g mm; keep the unbonded length within it",
                            piece->name, piece->from, piece->to);
    if (i > 0 && gap->from <= gap[-1].to)
      return reading_refuse(reading, item, "from",
                            "must lie beyond the length before, which ends at %g mm; list them from left to "
                            "right, and join any that touch",
                            gap[-1].to);
    if (gap->from == piece->from && gap->to == piece->to)
      return reading_refuse(reading, item, NULL,
                            "leaves no bond at all; shorten it, or remove the reinforcement");
  }
  return true;
}

static bool reinforcement_resolve(Reading *reading, const Value *block, Reinforcement *piece) {
  *piece =
      (Reinforcement){.name = block->name, .line = value_line(block), .count = value_integer(block, "count")};
  piece->averaging_length =
      value_default(block, "averaging_length", case_of(reading)->beam.section.depth / 10);
  if (!references_resolve(reading, block, piece) || !shape_resolve(reading, block, piece) ||
      !stretch_resolve(reading, block, &piece->from, &piece->to))
    return false;
  if (piece->averaging_length > (piece->to - piece->from) * (1 + ROUND_OFF))
    reading_warn(reading, block, "averaging_length",
                 "is longer than the reinforcement, so the stresses are averaged over all its %g mm",
                 piece->to - piece->from);
  glue_line_resolve(reading, block, piece);
  if (!placement_resolve(reading, block, piece) || !check_peel(reading, block, piece) ||
      !prestress_resolve(reading, block, piece) ||
      !taper_resolve(reading, value_child(block, "taper"), piece))
    return false;
  warn_of_prestressed_taper(reading, block, piece);
  return anchorage_resolve(reading, value_child(block, "anchorage"), piece) &&
         unbonded_resolve(reading, value_child(block, "unbonded"), piece);
}

// Two that meet end to end share a node, so both count there.
static bool check_relative_fields(Reading *reading, const Value *blocks) {
  const Case *input = case_of(reading);
  for (int i = 0; i < input->reinforcement_count; i++) {
    double at = input->reinforcements[i].from;
    int fields = 0;
    for (int j = 0; j < input->reinforcement_count; j++) {
      const Reinforcement *piece = &input->reinforcements[j];
      if (piece->bond >= 0 && piece->from <= at && at <= piece->to)
        fields += input->bonds[piece->bond].properties.has_peel ? 3 : 1;
    }
    if (fields > MAX_RELATIVE_FIELDS)
      return reading_refuse(reading, blocks, NULL,
                            "at %g mm the bonds need %d fields (1 for slip, 3 with peel), and the limit is "
                            "%d; join like pieces with `count`",
                            at, fields, MAX_RELATIVE_FIELDS);
  }
  return true;
}

bool reinforcements_resolve(Reading *reading) {
  const Value *blocks = value_child(reading->values, "reinforcement");
  Case *input = case_of(reading);
  input->reinforcement_count = value_count(blocks);
  input->reinforcements = ARENA_NEW(reading->arena, Reinforcement, input->reinforcement_count);
  if (!input->reinforcements)
    return fail_out_of_memory(reading->error);
  for (int i = 0; i < input->reinforcement_count; i++)
    if (!reinforcement_resolve(reading, &blocks->children[i], &input->reinforcements[i]))
      return false;
  return placement_check_together(reading, blocks) && check_relative_fields(reading, blocks);
}
