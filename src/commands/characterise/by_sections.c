// The bending test of a beam whose moments follow from statics and whose sections stay plane.
//
// The span is cut wherever a board or a hinge zone ends. The stretch that fails at the least load breaks a
// member, which is lost all along its hinge zone; this repeats until the beam's strength has dropped.
#include "commands/characterise/stretch.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

enum { MAX_ZONES = 1000 };

typedef struct {
  double from, to;
  bool broken[MAX_MEMBERS];
} Zone;

// A stretch as a link of the chain that the weakest one breaks.
typedef struct {
  Stretch stretch;
  Zone *zone; // or NULL
  Failure next;
  bool exact;         // else `next` is a lower bound
  double flexibility; // its share of the beam's
} Link;

typedef struct {
  const Specimen *specimen;
  FibreRoom room;
  Link *links; // from the left
  int link_count;
  Zone *zones;
  int zone_count, most_zones;
} Span;

static double flexibility_of(const Stretch *stretch) {
  return layup_virtual_work(stretch->specimen->layup, stretch->from, stretch->to) /
         stretch_bending_stiffness(stretch);
}

static void assess(Link *link) {
  link->flexibility = flexibility_of(&link->stretch);
  link->next = stretch_failure(&link->stretch, true, &link->exact);
}

static bool make_room(const Layup *layup, Arena *arena, FibreRoom *room) {
  const int size = layup->most_fibres, all = size * layup->member_count;
  double *values = ARENA_NEW(arena, double, (2 * size + 2 * all));
  if (!values)
    return false;
  for (int i = 0; i < size; i++)
    values[i] = 1;
  double *zeros = values + size;
  *room = (FibreRoom){.ones = values,
                      .zeros = zeros,
                      .virgin = {zeros, zeros},
                      .trial = {values + 2 * size, values + 2 * size + all},
                      .unit = best_vector_unit()};
  return true;
}

static bool cut_span(Span *span, Arena *arena) {
  const Specimen *specimen = span->specimen;
  const Layup *layup = specimen->layup;
  const int boards = specimen->first_board[layup->member_count];
  const int most = layup->station_count + boards;
  // Zones open at least half their length apart.
  span->most_zones =
      (int)fmin(MAX_ZONES, 2 * (layup->span.right - layup->span.left) / layup->input->beam.hinge_length + 3);
  double *stations = ARENA_NEW(arena, double, most);
  span->links = ARENA_NEW(arena, Link, (most + 2 * span->most_zones));
  span->zones = ARENA_NEW(arena, Zone, span->most_zones);
  if (!stations || !span->links || !span->zones || !make_room(layup, arena, &span->room))
    return false;
  int count = layup->station_count;
  memcpy(stations, layup->stations, (size_t)count * sizeof *stations);
  for (int i = 0; i < boards; i++)
    stations[count++] = fmax(layup->span.left, fmin(specimen->boards[i].to, layup->span.right));
  gsl_sort(stations, 1, (size_t)count);
  for (int i = 1; i < count; i++)
    if (stations[i] > stations[i - 1]) {
      Link *link = &span->links[span->link_count++];
      link->stretch = (Stretch){specimen, &span->room, stations[i - 1], stations[i], NULL};
      assess(link);
    }
  return true;
}

static double flexibility(const Span *span) {
  double sum = 0;
  for (int i = 0; i < span->link_count; i++)
    sum += span->links[i].flexibility;
  return sum;
}

static double flexibility_without_bumper(const Span *span) {
  const Layup *layup = span->specimen->layup;
  bool broken[MAX_MEMBERS];
  for (int i = 0; i < layup->member_count; i++)
    broken[i] = layup->members[i].bumper;
  double sum = 0;
  for (int i = 0; i < span->link_count; i++) {
    Stretch stretch = span->links[i].stretch;
    stretch.broken = broken;
    sum += flexibility_of(&stretch);
  }
  return sum;
}

static double least_failure_load(Span *span) {
  for (;;) {
    Link *weakest = span->links;
    for (Link *link = span->links; link < span->links + span->link_count; link++)
      if (link->next.load < weakest->next.load)
        weakest = link;
    if (weakest->exact)
      return weakest->next.load;
    weakest->next = stretch_failure(&weakest->stretch, false, &weakest->exact);
  }
}

static bool fails_at(Link *link, double load) {
  if (!link->exact && !load_is_below(load, link->next.load))
    link->next = stretch_failure(&link->stretch, false, &link->exact);
  return !load_is_below(load, link->next.load);
}

// A cut at a load or at the monitor does not change the beam, so a weak length fails as one across it.
// Lengths that fail at the same load but lie apart take their turns from the left.
static Failure next_failure(Span *span, Zone **zone) {
  const double load = least_failure_load(span);
  Link *link = span->links;
  while (!fails_at(link, load))
    link++;
  Failure failure = link->next;
  *zone = link->zone;
  for (link++; link < span->links + span->link_count; link++)
    if (link->zone != *zone || !fails_at(link, load) || !failure_join(&failure, &link->next))
      break;
  return failure;
}

// The middle of what is most loaded in the failing length.
static double place_of(const Layup *layup, const Failure *failure) {
  const double from = failure->from, to = failure->to;
  return (fmax(from, fmin(layup->top_from, to)) + fmax(from, fmin(layup->top_to, to))) / 2;
}

static void split_at(Span *span, double x) {
  for (int i = 0; i < span->link_count; i++) {
    Link *link = &span->links[i];
    if (link->stretch.from < x && x < link->stretch.to) {
      memmove(link + 1, link, (size_t)(span->link_count++ - i) * sizeof *link);
      link[0].stretch.to = link[1].stretch.from = x;
      assess(&link[0]);
      assess(&link[1]);
      return;
    }
  }
}

// A crack runs both ways along the grain, as far as any other zone.
static Zone *open_zone(Span *span, double x) {
  const double half = span->specimen->layup->input->beam.hinge_length / 2;
  double from = x - half, to = x + half;
  for (const Zone *other = span->zones; other < span->zones + span->zone_count; other++) {
    if (other->to <= x)
      from = fmax(from, other->to);
    else
      to = fmin(to, other->from);
  }
  Zone *zone = &span->zones[span->zone_count++];
  zone->from = from;
  zone->to = to;
  split_at(span, from);
  split_at(span, to);
  return zone;
}

static void break_member(Span *span, Zone *zone, int member) {
  zone->broken[member] = true;
  for (Link *link = span->links; link < span->links + span->link_count; link++)
    if (link->stretch.from >= zone->from && link->stretch.to <= zone->to) {
      link->zone = zone;
      link->stretch.broken = zone->broken;
      assess(link);
    }
}

static FailureMode mode_of(const Layup *layup, const Failure *failure) {
  if (failure->member < 0)
    return MODE_CRUSHING;
  if (!layup->members[failure->member].timber)
    return MODE_REINFORCEMENT_RUPTURE;
  return segment_is_joint(failure->segment) ? MODE_FINGER_JOINT : MODE_TIMBER_RUPTURE;
}

// As in a testing machine the deflection is held through each break, so the load drops with the stiffness.
// A member that is already past its strength breaks at that deflection: the load need not fall to its own.
static void load_to_failure(Span *span, TestResult *result) {
  const Layup *layup = span->specimen->layup;
  for (double deflection = 0;;) { // the elastic part
    const double compliance = flexibility(span) + layup->shear_flexibility;
    if (deflection / compliance < (1 - layup->load_drop) * result->peak)
      return;
    Zone *zone = NULL;
    const Failure failure = next_failure(span, &zone);
    const double x = place_of(layup, &failure);
    deflection = fmax(deflection, failure.load * compliance);
    if (load_is_below(result->peak, failure.load)) {
      result->peak = failure.load;
      result->mode = mode_of(layup, &failure);
      result->failure_x = x;
    }
    if (failure.member < 0)
      return;
    if (layup->members[failure.member].timber)
      result->first_rupture = fmin(result->first_rupture, result->peak);
    if (layup->members[failure.member].bumper)
      result->bumper_rupture = fmin(result->bumper_rupture, result->peak);
    if (!zone && span->zone_count == span->most_zones) {
      result->mode = MODE_UNFINISHED;
      return;
    }
    break_member(span, zone ? zone : open_zone(span, x), failure.member);
  }
}

bool test_by_sections(const Specimen *specimen, TestResult *result, Error *error) {
  const Layup *layup = specimen->layup;
  Arena arena = {0};
  Span span = {.specimen = specimen};
  const bool ok = cut_span(&span, &arena);
  if (ok) {
    *result =
        (TestResult){.first_rupture = INFINITY,
                     .bumper_rupture = INFINITY,
                     .flexibility = flexibility(&span),
                     .flexibility_after_bumper = layup->has_bumper ? flexibility_without_bumper(&span) : NAN};
    load_to_failure(&span, result);
  }
  arena_free(&arena);
  return ok || fail_out_of_memory(error);
}
