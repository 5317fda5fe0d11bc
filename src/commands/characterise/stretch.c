// Strain compatibility and equilibrium of one cross-section (D7199, 4.2 and 4.3), with the solver's own
// fibre laws. Curvature only rises, so each state is reached from the virgin one.
#include "commands/characterise/stretch.h"

#include "base/root.h"
#include "elements/rupture.h"

#include <math.h>

static const double CURVATURE_STEP = 0.15, LEAST_CURVATURE_STEP = 0.002; // relative
static const double CRUSHED_STRAIN = 0.1; // at the top: what has not failed by then has reached its plateau
static const double ELASTIC_STRAIN = 1e-9;
static const double RUPTURE_TOLERANCE = 1e-3; // on the curvature; interpolation then squares it
enum { NEWTON_ITERATIONS = 20 };

// The members that have area, as a section whose y is the height over the soffit.
typedef struct {
  const Stretch *stretch;
  Section section;
  Part body[MAX_LAMINATIONS];
  Piece pieces[MAX_REINFORCEMENTS];
  int count; // of the section's parts, in whose order the arrays below are
  int members[MAX_MEMBERS];
  const Board *boards[MAX_MEMBERS];
  double utilisation[MAX_MEMBERS]; // at the last state that was searched for ruptures
  double neutral_axis, bending;    // elastic
} Profile;

typedef struct {
  double curvature, strain; // the latter at the soffit
  double moment;
  double strain_rate; // by curvature, at no axial force
  bool rising;        // in equilibrium, and short of the peak moment
} State;

static const Member *member_of(const Profile *profile, int i) {
  return &profile->stretch->specimen->layup->members[profile->members[i]];
}

static bool is_broken(const Profile *profile, int i) {
  return profile->stretch->broken && profile->stretch->broken[profile->members[i]];
}

// As `section_respond`, without shear and without the fibres of a member that is broken and wholly stretched.
// Those would add 40% to the time.
static void respond(Profile *profile, double strain, double curvature) {
  const Linearisation how = {.kind = TANGENT_LOADING, .unit = profile->stretch->room->unit};
  Section *section = &profile->section;
  Resultants sum = {0};
  for (int i = 0; i < profile->count; i++) {
    Part *part = section_part(section, i);
    if (part->weakened && strain > member_of(profile, i)->top * curvature) {
      part->response = (Resultants){0};
      continue;
    }
    part_respond(part, strain, curvature, how);
    resultants_add(&sum, &part->response);
  }
  section->deformation[AXIAL] = strain;
  section->deformation[BENDING] = curvature;
  section->force[AXIAL] = sum.force;
  section->force[BENDING] = sum.moment;
  section->stiffness = sum.stiffness;
}

// At the last response, against the strength of the board's material; each segment has a multiple of that.
static double utilisation(const Profile *profile, int i) {
  const Section *section = &profile->section;
  return i < section->body_count ? body_rupture_utilisation(section, i).ratio
                                 : piece_rupture_utilisation(&section->pieces[i - section->body_count]).ratio;
}

// Newton's method on the axial force. Through GSL's, a population takes 6% more instructions.
static State advance(Profile *profile, const State *from, double curvature) {
  State state = {.curvature = curvature,
                 .strain = from->strain + from->strain_rate * (curvature - from->curvature)};
  const double depth = profile->stretch->specimen->layup->depth;
  const Section *section = &profile->section;
  for (int iteration = 0; iteration < NEWTON_ITERATIONS; iteration++) {
    respond(profile, state.strain, curvature);
    if (section->stiffness.axial <= 0)
      break;
    const double correction = -section->force[AXIAL] / section->stiffness.axial;
    state.strain += correction;
    if (fabs(correction) < 1e-8 * curvature * depth) {
      state.moment = section->force[BENDING] + section->stiffness.coupling * correction;
      state.strain_rate = -section->stiffness.coupling / section->stiffness.axial;
      state.rising = section->stiffness.bending + section->stiffness.coupling * state.strain_rate > 0 &&
                     state.moment >= from->moment;
      break;
    }
  }
  return state;
}

// A broken member still carries compression.
static void add_member(Profile *profile, int m, const Board *board) {
  const Layup *layup = profile->stretch->specimen->layup;
  const FibreRoom *room = profile->stretch->room;
  const int i = profile->count++, own = m * layup->most_fibres;
  profile->members[i] = m;
  profile->boards[i] = board;
  profile->utilisation[i] = 0;
  const Part part = {.fibres = &layup->members[m].fibres,
                     .law = &board->law,
                     .weakened = is_broken(profile, i),
                     .bridging_factor = board->material.bridging_factor,
                     .intact = is_broken(profile, i) ? room->zeros : room->ones,
                     .committed = room->virgin,
                     .trial = {room->trial.plastic + own, room->trial.hardening + own}};
  const int reinforcement = m - layup->input->beam.section.lamination_count;
  if (reinforcement < 0)
    profile->body[profile->section.body_count++] = part;
  else
    profile->pieces[profile->section.piece_count++] =
        (Piece){.part = part, .reinforcement = reinforcement, .field = -1, .placed = true};
}

// While the section is elastic its response is in proportion to its curvature, cracks and all.
static void make_profile(const Stretch *stretch, Profile *profile) {
  const Specimen *specimen = stretch->specimen;
  profile->stretch = stretch;
  profile->section = (Section){
      .body = profile->body, .pieces = profile->pieces, .top = specimen->layup->input->beam.section.depth};
  profile->count = 0;
  for (int m = 0; m < specimen->layup->member_count; m++) {
    if (specimen->layup->members[m].fibres.total_area <= 0)
      continue;
    const Board *board = &specimen->boards[specimen->first_board[m]];
    while (board->to <= stretch->from)
      board++;
    add_member(profile, m, board);
  }
  const double depth = specimen->layup->depth, curvature = ELASTIC_STRAIN / depth;
  const State slight = advance(profile, &(State){.strain_rate = depth / 2}, curvature);
  profile->neutral_axis = slight.strain / curvature;
  profile->bending = fmax(slight.moment / curvature, 0);
}

static double strain_at(const State *state, double height) {
  return state->strain - height * state->curvature;
}

// Two states on either side of where a part's utilisation is `target`.
typedef struct {
  Profile *profile;
  int part;
  double target;
  State below, above;
  double low, high; // the part's utilisation in each
} Bracket;

// Narrows the bracket. A state that is off the rising curve ends the search.
static double utilisation_misfit(double curvature, void *context) {
  Bracket *bracket = context;
  if (curvature <= bracket->below.curvature)
    return bracket->low - bracket->target;
  if (curvature >= bracket->above.curvature)
    return bracket->high - bracket->target;
  const State state = advance(bracket->profile, &bracket->below, curvature);
  if (!state.rising)
    return 0;
  const double ratio = utilisation(bracket->profile, bracket->part);
  *(ratio < bracket->target ? &bracket->below : &bracket->above) = state;
  *(ratio < bracket->target ? &bracket->low : &bracket->high) = ratio;
  return ratio - bracket->target;
}

static double moment_at_target(Bracket bracket) {
  if (bracket.below.curvature > 0) // the first range is elastic
    root_within(utilisation_misfit, &bracket, bracket.below.curvature, bracket.above.curvature,
                RUPTURE_TOLERANCE);
  const double share = (bracket.target - bracket.low) / (bracket.high - bracket.low);
  return bracket.below.moment + share * (bracket.above.moment - bracket.below.moment);
}

bool failure_join(Failure *failure, const Failure *next) {
  if (next->member != failure->member || next->from != failure->to ||
      load_is_below(failure->load, next->load) || load_is_below(next->load, failure->load))
    return false;
  failure->to = next->to;
  return true;
}

// Lowers `first` to any segment of the bracket's part that reaches its strength within the bracket.
static void find_rupture(Bracket *bracket, Failure *first) {
  const Profile *profile = bracket->profile;
  const Stretch *stretch = profile->stretch;
  const Board *board = profile->boards[bracket->part];
  const double per_strain = 1 / board->law.rupture_strain;
  const Segment *segments = &stretch->specimen->segments[board->first_segment];
  for (const Segment *segment = segments; segment < segments + board->segment_count; segment++) {
    bracket->target = per_strain * segment->rupture_strain;
    if (bracket->target <= bracket->low || bracket->target > bracket->high ||
        !segment_within(segment, stretch->from, stretch->to))
      continue;
    const double from = fmax(segment->from, stretch->from), to = fmin(segment->to, stretch->to);
    const double moment = layup_largest_moment(stretch->specimen->layup, from, to);
    if (bracket->below.moment >= first->load * moment)
      continue;
    const double load = moment_at_target(*bracket) / moment;
    const Failure rupture = {load, profile->members[bracket->part], segment, from, to};
    if (moment > 0 && !failure_join(first, &rupture) && load_is_below(load, first->load))
      *first = rupture;
  }
}

// From the state that was last searched to `above`, which must be that of the last response.
static void find_ruptures(Profile *profile, const State *below, const State *above, Failure *first) {
  const int count = profile->count;
  double high[MAX_MEMBERS];
  for (int i = 0; i < count; i++)
    high[i] = is_broken(profile, i) ? 0 : utilisation(profile, i);
  for (int i = 0; i < count; i++) {
    if (high[i] > 0)
      find_rupture(&(Bracket){profile, i, 0, *below, *above, profile->utilisation[i], high[i]}, first);
    profile->utilisation[i] = high[i];
  }
}

static State elastic_limit(const Profile *profile) {
  double curvature = CRUSHED_STRAIN / profile->stretch->specimen->layup->depth;
  for (int i = 0; i < profile->count; i++) {
    const Member *member = member_of(profile, i);
    const FibreLaw *law = &profile->boards[i]->law;
    if (member->top > profile->neutral_axis)
      curvature = fmin(curvature, law->elastic_compression / (member->top - profile->neutral_axis));
    if (member->bottom < profile->neutral_axis && !is_broken(profile, i))
      curvature = fmin(curvature, law->elastic_tension / (profile->neutral_axis - member->bottom));
  }
  return (State){curvature, curvature * profile->neutral_axis, curvature * profile->bending,
                 profile->neutral_axis, true};
}

double stretch_bending_stiffness(const Stretch *stretch) {
  Profile profile;
  make_profile(stretch, &profile);
  return profile.bending;
}

// Every place in the stretch follows the same curve of moment and curvature, each at its own moment. So the
// curve is followed until the most loaded place has passed the least failure load found.
Failure stretch_failure(const Stretch *stretch, bool bound_only, bool *exact) {
  const Layup *layup = stretch->specimen->layup;
  const double largest = layup_largest_moment(layup, stretch->from, stretch->to);
  Profile profile;
  make_profile(stretch, &profile);
  State state = elastic_limit(&profile);
  Failure first = {.load = INFINITY, .member = -1};
  respond(&profile, state.strain, state.curvature);
  find_ruptures(&profile, &(State){0}, &state, &first);
  *exact = !bound_only || state.moment >= first.load * largest;
  for (double step = CURVATURE_STEP; *exact && step > LEAST_CURVATURE_STEP;) {
    if (state.moment >= first.load * largest)
      return first;
    const State next = advance(&profile, &state, state.curvature * (1 + step));
    if (!next.rising || strain_at(&next, layup->depth) < -CRUSHED_STRAIN) {
      step /= 2;
      continue;
    }
    find_ruptures(&profile, &state, &next, &first);
    state = next;
  }
  return state.moment >= first.load * largest
             ? first
             : (Failure){state.moment / largest, -1, NULL, stretch->from, stretch->to};
}
