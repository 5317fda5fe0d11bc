// Strain compatibility and equilibrium of one cross-section (D7199, 4.2 and 4.3), with the solver's own
// fibre laws. Curvature only rises, so each state is reached from the virgin one.
#include "commands/characterise/stretch.h"

#include <math.h>

static const double CURVATURE_STEP = 0.15, LEAST_CURVATURE_STEP = 0.002; // relative
static const double CRUSHED_STRAIN = 0.1; // at the top: what has not failed by then has reached its plateau
static const double ELASTIC_STRAIN = 1e-9;
enum { NEWTON_ITERATIONS = 20, SECANT_ITERATIONS = 3 };

// The members that have area, with their boards.
typedef struct {
  const Stretch *stretch;
  int count;
  int members[MAX_MEMBERS];
  const Board *boards[MAX_MEMBERS];
  double neutral_axis, bending; // elastic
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

// As in the beam model, only whole reinforcement on the tension side bridges the timber's knots.
static bool is_bridged(const Profile *profile) {
  const int laminations = profile->stretch->specimen->layup->input->beam.section.lamination_count;
  for (int i = profile->count - 1; i >= 0 && profile->members[i] >= laminations; i--)
    if (member_of(profile, i)->side == SIDE_BELOW && !is_broken(profile, i))
      return true;
  return false;
}

// A broken member still carries compression.
static Resultants respond(const Profile *profile, double strain, double curvature) {
  const FibreRoom *room = profile->stretch->room;
  Resultants sum = {0};
  Part part = {.committed = room->virgin, .trial = room->trial};
  for (int i = 0; i < profile->count; i++) {
    part.weakened = is_broken(profile, i);
    if (part.weakened && strain > member_of(profile, i)->top * curvature)
      continue;
    part.fibres = &member_of(profile, i)->fibres;
    part.law = &profile->boards[i]->law;
    part.intact = part.weakened ? room->zeros : room->ones;
    part_respond(&part, strain, curvature, (Linearisation){TANGENT_LOADING, 0, room->unit});
    resultants_add(&sum, &part.response);
  }
  return sum;
}

static State advance(const Profile *profile, const State *from, double curvature) {
  State state = {.curvature = curvature,
                 .strain = from->strain + from->strain_rate * (curvature - from->curvature)};
  const double depth = profile->stretch->specimen->layup->depth;
  for (int iteration = 0; iteration < NEWTON_ITERATIONS; iteration++) {
    const Resultants sum = respond(profile, state.strain, curvature);
    if (sum.stiffness.axial <= 0)
      break;
    const double correction = -sum.force / sum.stiffness.axial;
    state.strain += correction;
    if (fabs(correction) < 1e-8 * curvature * depth) {
      state.moment = sum.moment + sum.stiffness.coupling * correction;
      state.strain_rate = -sum.stiffness.coupling / sum.stiffness.axial;
      state.rising = sum.stiffness.bending + sum.stiffness.coupling * state.strain_rate > 0 &&
                     state.moment >= from->moment;
      break;
    }
  }
  return state;
}

// While the section is elastic its response is in proportion to its curvature, cracks and all.
static void make_profile(const Stretch *stretch, Profile *profile) {
  const Specimen *specimen = stretch->specimen;
  profile->stretch = stretch;
  profile->count = 0;
  for (int m = 0; m < specimen->layup->member_count; m++) {
    if (specimen->layup->members[m].fibres.total_area <= 0)
      continue;
    const Board *board = &specimen->boards[specimen->first_board[m]];
    while (board->to <= stretch->from)
      board++;
    profile->members[profile->count] = m;
    profile->boards[profile->count++] = board;
  }
  const double depth = specimen->layup->depth, curvature = ELASTIC_STRAIN / depth;
  const State slight = advance(profile, &(State){.strain_rate = depth / 2}, curvature);
  profile->neutral_axis = slight.strain / curvature;
  profile->bending = fmax(slight.moment / curvature, 0);
}

static double strain_at(const State *state, double height) {
  return state->strain - height * state->curvature;
}

// The moment at which the strain at `height` reaches `limit`, between two states, by false position.
static double moment_at_strain(const Profile *profile, State below, State above, double height,
                               double limit) {
  double share = 0;
  for (int iteration = 0;; iteration++) {
    const double low = strain_at(&below, height);
    share = (limit - low) / (strain_at(&above, height) - low);
    if (below.curvature == 0 || iteration == SECANT_ITERATIONS) // the first range is elastic
      break;
    const State middle =
        advance(profile, &below, below.curvature + share * (above.curvature - below.curvature));
    if (!middle.rising)
      break;
    *(strain_at(&middle, height) < limit ? &below : &above) = middle;
  }
  return below.moment + share * (above.moment - below.moment);
}

bool failure_join(Failure *failure, const Failure *next) {
  if (next->member != failure->member || next->from != failure->to ||
      load_is_below(failure->load, next->load) || load_is_below(next->load, failure->load))
    return false;
  failure->to = next->to;
  return true;
}

// Lowers `first` to any segment whose lower face reaches its strength between the two states.
static void find_ruptures(const Profile *profile, const State *below, const State *above, Failure *first) {
  const Stretch *stretch = profile->stretch;
  const Layup *layup = stretch->specimen->layup;
  const bool bridged = is_bridged(profile);
  for (int i = 0; i < profile->count; i++) {
    const Member *member = member_of(profile, i);
    const Board *board = profile->boards[i];
    const double bridging = member->timber && bridged ? board->material.bridging_factor : 1;
    const double low = strain_at(below, member->bottom), high = strain_at(above, member->bottom);
    const Segment *segments = &stretch->specimen->segments[board->first_segment];
    for (const Segment *segment = segments;
         high > 0 && !is_broken(profile, i) && segment < segments + board->segment_count; segment++) {
      const double limit = bridging * segment->rupture_strain;
      if (limit <= low || limit > high || !segment_within(segment, stretch->from, stretch->to))
        continue;
      const double from = fmax(segment->from, stretch->from), to = fmin(segment->to, stretch->to);
      const double moment = layup_largest_moment(layup, from, to);
      if (below->moment >= first->load * moment)
        continue;
      const double load = moment_at_strain(profile, *below, *above, member->bottom, limit) / moment;
      const Failure rupture = {load, profile->members[i], segment, from, to};
      if (moment > 0 && !failure_join(first, &rupture) && load_is_below(load, first->load))
        *first = rupture;
    }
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
