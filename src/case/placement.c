// Where reinforcement lies in the section, what it removes, and whether it fits.
#include "case/resolve.h"
#include "mesh/section_file.h"
#include "schema/validate.h"

#include <math.h>
#include <string.h>

static const char *const face_names[] = {
    [FACE_BOTTOM] = "bottom", [FACE_TOP] = "top", [FACE_SIDES] = "sides"};

// Wide enough for sizes rounded to six digits in another unit, and far below any saw's.
static double slack(const Reading *reading) {
  return 1e-6 * case_of(reading)->beam.section.depth;
}

static bool is_plate(const Reinforcement *piece) {
  return !isnan(piece->plate.width);
}

static double size_up(const Reinforcement *piece) {
  return !is_plate(piece)       ? piece->bar.diameter
         : piece->plate.upright ? piece->plate.width
                                : piece->plate.thickness;
}

static double size_across(const Reinforcement *piece) {
  return !is_plate(piece)       ? piece->bar.diameter
         : piece->plate.upright ? piece->plate.thickness
                                : piece->plate.width;
}

static double chord(const Triangle *triangle, double height) {
  double left = INFINITY;
  double right = -INFINITY;
  for (int i = 0; i < 3; i++) {
    int j = (i + 1) % 3;
    if ((triangle->height[i] <= height) == (triangle->height[j] <= height))
      continue;
    double share = (height - triangle->height[i]) / (triangle->height[j] - triangle->height[i]);
    double across = triangle->across[i] + share * (triangle->across[j] - triangle->across[i]);
    left = fmin(left, across);
    right = fmax(right, across);
  }
  return fmax(0, right - left);
}

// The least width of timber between two heights, from nine samples.
static double room_between(const Reading *reading, double bottom, double top) {
  enum { INTERVALS = 8 };
  const CaseSection *section = &case_of(reading)->beam.section;
  double room = section->width;
  for (int k = 0; section->mesh && k <= INTERVALS; k++) {
    double height = bottom + slack(reading) + (top - bottom - 2 * slack(reading)) * k / INTERVALS;
    height = fmax(slack(reading), fmin(section->depth - slack(reading), height));
    double width = 0;
    for (int i = 0; i < section->mesh->triangle_count; i++)
      width += chord(&section->mesh->triangles[i], height);
    room = fmin(room, width);
  }
  return room;
}

static bool orient(Reading *reading, const Value *block, Reinforcement *piece, bool upright_by_default) {
  const Value *plate = value_child(block, "plate");
  if (plate &&
      !value_fill(reading, plate, "orientation", node_scalar(upright_by_default ? "upright" : "flat")))
    return false;
  piece->plate.upright = plate && strcmp(value_text(plate, "orientation"), "upright") == 0;
  return true;
}

static bool fix_height(Reading *reading, const Value *block, Reinforcement *piece, double height,
                       const char *cause) {
  piece->height = height;
  if (fabs(value_default(block, "height", height) - height) > slack(reading))
    return reading_refuse(reading, block, "height", "`%s` puts the centroid at %g mm; remove one of the two",
                          cause, height);
  return true;
}

static bool check_within_depth(Reading *reading, const Value *block, const Reinforcement *piece,
                               double size) {
  double depth = case_of(reading)->beam.section.depth;
  double bottom = piece->height - size / 2;
  if (bottom >= -slack(reading) && bottom + size <= depth + slack(reading))
    return true;
  return reading_refuse(reading, block, value_written(block, "height") ? "height" : NULL,
                        "it would reach from %g to %g mm, outside the section's 0 to %g mm; move it, or glue "
                        "it on with `face: bottom` or `face: top`",
                        bottom, bottom + size, depth);
}

static bool check_sides(Reading *reading, const Value *block, const Reinforcement *piece) {
  if (piece->count > 2)
    return reading_refuse(
        reading, block, "count",
        "the sides take one piece each at a height; give other heights entries of their own");
  return value_require(reading, block, "height",
                       "on the sides, give the height of the centroid above the soffit");
}

static bool place_on_face(Reading *reading, const Value *block, Reinforcement *piece) {
  bool sides = piece->face == FACE_SIDES;
  double depth = case_of(reading)->beam.section.depth;
  if (!orient(reading, block, piece, sides))
    return false;
  if (is_plate(piece) && piece->plate.upright != sides)
    return reading_refuse(reading, value_child(block, "plate"), "orientation",
                          "a plate glued on a face lies parallel to it; remove this, or add a `groove`");
  piece->external = true;
  piece->perimeter = piece->count * (is_plate(piece) ? piece->plate.width : M_PI * piece->bar.diameter);
  if (!sides) {
    double offset = piece->glue_line + size_up(piece) / 2;
    return fix_height(reading, block, piece, piece->face == FACE_BOTTOM ? -offset : depth + offset, "face");
  }
  piece->height = value_default(block, "height", size_up(piece) >= depth - slack(reading) ? depth / 2 : NAN);
  return check_sides(reading, block, piece) && check_within_depth(reading, block, piece, size_up(piece));
}

static bool groove_face_resolve(Reading *reading, const Value *block, Reinforcement *piece) {
  double depth = case_of(reading)->beam.section.depth;
  double height = value_number(block, "height");
  if (piece->face == FACE_NONE) {
    bool upper = height > depth / 2;
    bool inner = (upper ? depth - height : height) > piece->groove.depth;
    piece->face = inner ? FACE_SIDES : upper ? FACE_TOP : FACE_BOTTOM;
    if (inner)
      reading_warn(reading, block, "height",
                   "lies beyond a groove in the top or bottom, so the grooves are taken to be in the sides; "
                   "confirm it with `face: sides`");
  }
  double half = piece->groove.depth / 2;
  piece->height = value_default(block, "height",
                                piece->face == FACE_BOTTOM ? half
                                : piece->face == FACE_TOP  ? depth - half
                                                           : NAN);
  return value_fill(reading, block, "face", node_scalar(face_names[piece->face])) &&
         (piece->face != FACE_SIDES || check_sides(reading, block, piece));
}

// The wood left between the piece and the mouth of its groove; negative if the piece stands proud.
// Nothing says how far into a side groove a piece lies, so it is taken to be at the bottom.
static double cover(const Reading *reading, const Reinforcement *piece) {
  if (piece->face == FACE_SIDES)
    return piece->groove.depth - size_across(piece);
  double from_face =
      piece->face == FACE_BOTTOM ? piece->height : case_of(reading)->beam.section.depth - piece->height;
  return from_face - size_up(piece) / 2;
}

static bool lies_in_groove(const Reading *reading, const Reinforcement *piece) {
  bool sides = piece->face == FACE_SIDES;
  double along = sides ? size_up(piece) : size_across(piece);
  double inward = sides ? size_across(piece) : size_up(piece);
  return along <= piece->groove.width + slack(reading) && cover(reading, piece) >= -slack(reading) &&
         cover(reading, piece) + inward <= piece->groove.depth + slack(reading);
}

static bool check_groove(Reading *reading, const Value *block, const Reinforcement *piece) {
  const Value *groove = value_child(block, "groove");
  double depth = case_of(reading)->beam.section.depth;
  if (piece->face != FACE_SIDES && piece->groove.depth >= depth)
    return reading_refuse(reading, groove, "depth",
                          "cuts through the section, which is %g mm deep; make it shallower", depth);
  if (!check_within_depth(reading, block, piece, piece->face == FACE_SIDES ? piece->groove.width : 0))
    return false;
  if (!lies_in_groove(reading, piece))
    return reading_refuse(
        reading, groove, NULL,
        "a piece %g mm across and %g mm high, centred at a height of %g mm, does not fit a groove %g mm wide "
        "and %g mm deep in the %s; enlarge the groove, or change `height` or `face`",
        size_across(piece), size_up(piece), piece->height, piece->groove.width, piece->groove.depth,
        face_names[piece->face]);
  double groove_area = piece->groove.width * piece->groove.depth;
  if (piece->area / piece->count > groove_area * (1 + 1e-6))
    return reading_refuse(reading, value_child(block, "bar"), "area",
                          "is more than its groove's %g mm2; give the area of one bar", groove_area);
  return true;
}

static bool place_in_groove(Reading *reading, const Value *block, Reinforcement *piece) {
  if (!groove_face_resolve(reading, block, piece))
    return false;
  bool sides = piece->face == FACE_SIDES;
  piece->plate.upright = !sides; // with its width running into the groove, if that fits
  if (!orient(reading, block, piece, lies_in_groove(reading, piece) ? !sides : sides) ||
      !check_groove(reading, block, piece))
    return false;
  double depth = case_of(reading)->beam.section.depth;
  double height = sides ? piece->groove.width : piece->groove.depth;
  piece->cut.bottom = sides                     ? fmax(0, piece->height - height / 2)
                      : piece->face == FACE_TOP ? depth - height
                                                : 0;
  piece->cut.top = piece->face == FACE_TOP ? depth : fmin(depth, piece->cut.bottom + height);
  piece->cut.width = piece->count * (sides ? piece->groove.depth : piece->groove.width);
  double exposed = cover(reading, piece) > slack(reading) ? 0 : sides ? size_up(piece) : size_across(piece);
  piece->perimeter =
      piece->count * (is_plate(piece) ? 2 * (piece->plate.width + piece->plate.thickness) - exposed
                                      : M_PI * piece->bar.diameter);
  return true;
}

static bool lay_on_lamination(Reading *reading, const Value *block, Reinforcement *piece) {
  const CaseSection *section = &case_of(reading)->beam.section;
  int below = value_integer(block, "above_lamination");
  if (below >= section->lamination_count)
    return reading_refuse(reading, block, "above_lamination",
                          "no lamination lies above number %d, as the section has %d; use a lower one, "
                          "`height`, or `face: top`",
                          below, section->lamination_count);
  double underside = 0;
  for (int i = 0; i < below; i++)
    underside += section->laminations[i].thickness;
  return fix_height(reading, block, piece, underside + size_up(piece) / 2, "above_lamination");
}

static bool place_inside(Reading *reading, const Value *block, Reinforcement *piece) {
  piece->height = value_number(block, "height");
  if (!orient(reading, block, piece, false) ||
      (value_child(block, "above_lamination") && !lay_on_lamination(reading, block, piece)) ||
      !value_require(reading, block, "height",
                     "say where it lies, with `face`, `groove`, `height` or `above_lamination`") ||
      !check_within_depth(reading, block, piece, size_up(piece)))
    return false;
  double depth = case_of(reading)->beam.section.depth;
  piece->cut.bottom = fmax(0, piece->height - size_up(piece) / 2);
  piece->cut.top = fmin(depth, piece->height + size_up(piece) / 2);
  piece->cut.width = piece->area / size_up(piece);
  int faces = (piece->cut.bottom > slack(reading)) + (piece->cut.top < depth - slack(reading));
  int edges =
      piece->cut.width < room_between(reading, piece->cut.bottom, piece->cut.top) - slack(reading) ? 2 : 0;
  piece->perimeter = piece->count * (is_plate(piece) ? faces * size_across(piece) + edges * size_up(piece)
                                                     : M_PI * piece->bar.diameter);
  return piece->perimeter > 0 ||
         reading_refuse(reading, block, NULL,
                        "fills the whole section and leaves no timber; make it smaller");
}

bool placement_resolve(Reading *reading, const Value *block, Reinforcement *piece) {
  const Value *groove = value_child(block, "groove");
  piece->face = (Face)(value_choice(block, "face") + FACE_BOTTOM);
  piece->groove.width = value_number(groove, "width");
  piece->groove.depth = value_number(groove, "depth");
  bool inside = !groove && piece->face == FACE_NONE;
  if (!inside && !value_forbid(reading, block, "above_lamination",
                               "a piece on a face or in a groove does not lie between laminations"))
    return false;
  if (!(groove ? place_in_groove : inside ? place_inside : place_on_face)(reading, block, piece))
    return false;
  piece->extent = is_plate(piece) ? size_up(piece) : 0;
  return true;
}

// What a reinforcement takes up: a band of heights, some width in it, and some of the two sides.
typedef struct {
  double bottom, top, width;
  int sides;
} Claim;

static Claim claim_of(const Reading *reading, const Reinforcement *piece) {
  int sides = piece->face == FACE_SIDES ? piece->count : 0;
  double width = piece->count * size_across(piece);
  if (!piece->external)
    return (Claim){piece->cut.bottom, piece->cut.top, fmax(width, piece->cut.width), sides};
  if (sides > 0)
    return (Claim){piece->height - size_up(piece) / 2, piece->height + size_up(piece) / 2, 0, sides};
  // Whatever their thickness, all on one face compete for its width.
  double bottom = piece->face == FACE_TOP ? case_of(reading)->beam.section.depth : -1 - 2 * slack(reading);
  return (Claim){bottom, bottom + 1 + 2 * slack(reading), width, 0};
}

// Looks just above the underside of reinforcement `index`, at the place `at`.
static bool check_room(Reading *reading, const Value *blocks, int index, double at) {
  const Case *input = case_of(reading);
  const Reinforcement *own = &input->reinforcements[index];
  Claim band = claim_of(reading, own);
  Claim all = {band.bottom, band.top, 0, 0};
  const char *neighbour = NULL;
  for (const Reinforcement *piece = input->reinforcements;
       piece < input->reinforcements + input->reinforcement_count; piece++) {
    Claim claim = claim_of(reading, piece);
    double height = band.bottom + slack(reading);
    if (piece != own && (at < piece->from || at >= piece->to || height < claim.bottom || height >= claim.top))
      continue;
    all.top = fmin(all.top, claim.top);
    all.width += claim.width;
    all.sides += piece->external == own->external ? claim.sides : 0;
    neighbour = piece == own ? neighbour : piece->name;
  }
  double room = room_between(reading, all.bottom, all.top);
  bool severs = own->face == FACE_SIDES && !own->external && all.width >= room - slack(reading);
  if (all.sides <= 2 && !severs && all.width <= room + slack(reading))
    return true;
  const Value *block = &blocks->children[index];
  if (all.sides > 2)
    return reading_refuse(reading, block, NULL,
                          "overlaps '%s' on the sides; change a height, or `from` and `to`", neighbour);
  if (neighbour)
    return reading_refuse(reading, block, NULL,
                          "overlaps '%s' at %g mm: together they take %g mm of the section's width of %g mm; "
                          "move or narrow one",
                          neighbour, at, all.width, room);
  return reading_refuse(reading, block, NULL,
                        "does not fit: with a count of %d it takes %g mm of the section's width of %g mm; "
                        "use fewer or narrower pieces or grooves",
                        own->count, all.width, room);
}

bool placement_check_together(Reading *reading, const Value *blocks) {
  const Case *input = case_of(reading);
  for (int i = input->reinforcement_count - 1; i >= 0; i--)
    for (int j = 0; j < input->reinforcement_count; j++) {
      double at = input->reinforcements[j].from;
      if (at >= input->reinforcements[i].from && at < input->reinforcements[i].to &&
          !check_room(reading, blocks, i, at))
        return false;
    }
  return true;
}
