#include "model/zones.h"

#include "elements/rupture.h"
#include "model/loads.h"

#include <stdlib.h>

// Demands within this fraction of each other count as equal.
static const double TIE = 1e-6;
// Real timber varies by far more than it takes to make up this share of a demand.
static const double LEVEL = 0.98;
enum { WINDOWS_TRIED = 512 };

// A section beside a zone is like it if it falls short of it by no more than this factor.
static const double ALIKE = 0.95;

Zone *zone_of(const Model *model, const Section *section) {
  double middle = (section->from + section->to) / 2;
  for (Zone *zone = model->zones; zone && section->in_hinge; zone = zone->next)
    if (middle > zone->hinge.from && middle < zone->hinge.to)
      return zone;
  return NULL;
}

static bool is_weaker(const Section *section, const Section *other) {
  for (int p = 0; p < section->body_count; p++)
    if (part_material(&section->body[p])->tensile_strength <
        ALIKE * part_material(&other->body[p])->tensile_strength)
      return true;
  return centroidal_bending_stiffness(section_elastic_stiffness(section)) <
         ALIKE * centroidal_bending_stiffness(section_elastic_stiffness(other));
}

bool zone_shields(const Model *model, const Section *section) {
  const double halo = model->input->beam.hinge_length / 2, excess = 1.05;
  double moment = section->force[BENDING];
  for (const Zone *zone = model->zones; zone; zone = zone->next) {
    const Hinge *hinge = &zone->hinge;
    if (section->x < hinge->from - halo || section->x > hinge->to + halo || is_weaker(section, hinge->origin))
      continue;
    for (int s = 0; s < hinge->section_count; s++)
      if (excess * hinge->sections[s]->force[BENDING] * moment >= moment * moment)
        return true;
  }
  return false;
}

// The demand along the beam, straight between the integration points, with its running integral.
typedef struct {
  Section *section;
  double x, demand, integral;
  double slope; // towards the next
} Station;

// `*from` is the station to look on from, so calls that share it must come with x rising.
static double integral_to(const Station *stations, int count, double x, int *from) {
  while (*from < count - 2 && stations[*from + 1].x <= x)
    ++*from;
  const Station *station = &stations[*from];
  double into = x - station->x;
  return station->integral + into * (station->demand + station->slope * into / 2);
}

// Of equally worked points, the one nearest the middle of them, so that a mirrored beam gives a mirrored
// zone.
static int middle_of_ties(const Model *model, const Station *stations, int count, const Section *origin,
                          double demand) {
  double first = origin->x, last = origin->x, nearest = INFINITY;
  int chosen = 0;
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < count; i++) {
      const Section *section = stations[i].section;
      bool tied = fabs(stations[i].demand - demand) <= TIE * demand && !section->in_hinge &&
                  !zone_shields(model, section);
      if (!tied && !(section->x == origin->x && section->point == origin->point))
        continue;
      first = fmin(first, section->x);
      last = fmax(last, section->x);
      double distance = fabs(section->x - (first + last) / 2);
      if (pass == 1 && distance < nearest - TIE * model->input->beam.length) {
        nearest = distance;
        chosen = i;
      }
    }
  return chosen;
}

// How far a zone may run from a station. It stops where the moment changes sign. It shares one crack, so it
// passes a reinforcement's end by the less, the more that changes the section.
static double free_run(const Model *model, const Station *stations, int count, int start, int direction) {
  const Section *origin = stations[start].section, *last = origin;
  double farthest = INFINITY;
  for (int i = start + direction; i >= 0 && i < count; i += direction) {
    const Section *next = stations[i].section;
    double before = last->force[BENDING], after = next->force[BENDING];
    bool bent = fabs(origin->force[BENDING]) > TIE * fabs(origin->force[AXIAL]) * (origin->to - origin->from);
    if (bent && after * origin->force[BENDING] < 0)
      return direction *
             fmin(farthest, direction * (last->x + (next->x - last->x) * before / (before - after)));
    farthest = fmin(farthest, direction * next->x +
                                  (1 - sections_differ(origin, next)) * model->input->beam.hinge_length);
    last = next;
  }
  return direction * fmin(farthest, direction * last->x);
}

// Of the windows that hold `at`, the start of the one with the highest mean demand.
static double best_window(const Station *stations, int count, double at, double low, double high,
                          double length) {
  double earliest = fmax(low, at - length), latest = fmax(earliest, fmin(at, high - length));
  double sums[WINDOWS_TRIED + 1], best = -INFINITY, step = (latest - earliest) / WINDOWS_TRIED;
  for (int i = 0, left = 0, right = 0; i <= WINDOWS_TRIED; i++) {
    double start = earliest + i * step;
    sums[i] =
        integral_to(stations, count, start + length, &right) - integral_to(stations, count, start, &left);
    best = greater(sums[i], best);
  }
  int first = 0;
  while (first < WINDOWS_TRIED && sums[first] < best - TIE * fabs(best))
    first++;
  int last = first;
  while (last < WINDOWS_TRIED && sums[last + 1] >= best - TIE * fabs(best))
    last++;
  return earliest + step * (first + last) / 2;
}

static void integrate_demand(Station *stations, int count) {
  for (Station *here = stations + 1; here < stations + count; here++) {
    Station *before = here - 1;
    double gap = here->x - before->x;
    here->integral = before->integral + gap * (here->demand + before->demand) / 2;
    before->slope = gap > 0 ? (here->demand - before->demand) / gap : 0;
  }
}

// Whether the demand stays level so far past the window that it might as well have lain there.
static bool could_shift(const Station *stations, int count, double demand, const Window *window, double low,
                        double high) {
  double length = window->to - window->from;
  for (const Station *station = stations; station < stations + count; station++) {
    double beyond = fmax(window->from - station->x, station->x - window->to);
    if (station->x >= low && station->x <= high && beyond > length / 10 && beyond < length / 2 &&
        station->demand > LEVEL * demand)
      return true;
  }
  return false;
}

bool zone_window(const Model *model, Section **origin, Demand demand, Window *window, Error *error) {
  int points = model->rule.count, count = model->element_count * points;
  Station *stations = count > 0 ? calloc((size_t)count, sizeof *stations) : NULL;
  if (!stations)
    return fail_out_of_memory(error);
  for (int i = 0; i < count; i++) {
    Section *section = &model->elements[i / points].beam.sections[i % points];
    stations[i] = (Station){section, section->x, demand.at(section, demand.reinforcement), 0, 0};
  }
  int start = middle_of_ties(model, stations, count, *origin, demand.at(*origin, demand.reinforcement));
  if (!stations[start].section->in_hinge)
    *origin = stations[start].section;
  integrate_demand(stations, count);
  double low = free_run(model, stations, count, start, -1), high = free_run(model, stations, count, start, 1);
  for (const Zone *zone = model->zones; zone; zone = zone->next)
    if (zone->hinge.to < ((*origin)->from + (*origin)->to) / 2)
      low = fmax(low, zone->hinge.to);
    else
      high = fmin(high, zone->hinge.from);
  double length = fmin(model->input->beam.hinge_length, high - low);
  window->from = best_window(stations, count, (*origin)->x, low, high, length);
  window->to = window->from + length;
  window->could_shift = could_shift(stations, count, stations[start].demand, window, low, high);
  free(stations);
  return true;
}

// Cuts the section whose length holds `x` in two, which go on from the same state at the same point.
// The original keeps the side that holds the point.
static bool cut_section(Model *model, double x, Error *error) {
  Element *element = model_element_at(model, x);
  Beam *beam = &element->beam;
  double sliver = 1e-3 * model->input->beam.hinge_length;
  for (int s = 0; s < beam->section_count && beam->section_count < model->rule.count + SPARE_SECTIONS; s++) {
    Section *section = &beam->sections[s], *twin = &beam->sections[beam->section_count];
    if (section->in_hinge || x < section->from + sliver || x > section->to - sliver)
      continue;
    if (!cross_section_copy(&model->cross, section, twin, error))
      return false;
    if (section->x < x)
      section->to = twin->from = x;
    else
      section->from = twin->to = x;
    beam_part_twins(beam, section, twin);
    int original = element->offset + beam_section_index(beam, s),
        copy = element->offset + beam_section_index(beam, beam->section_count++);
    for (int i = 0; i < SECTION_FORCES; i++)
      model->system.state[copy + i] = model->system.committed[copy + i] =
          model->system.committed[original + i];
    beam->tangent_changed = true;
    model_scale_residuals(model, element);
    loads_rebuild(model);
    break;
  }
  return true;
}

// With `found` NULL it only counts.
static int sections_within(const Model *model, double from, double to, Section **found) {
  int count = 0;
  for (int e = 0; e < model->element_count; e++)
    for (int s = 0; s < model->elements[e].beam.section_count; s++) {
      Section *section = &model->elements[e].beam.sections[s];
      double middle = (section->from + section->to) / 2;
      if (section->in_hinge || middle < from || middle > to)
        continue;
      if (found)
        found[count] = section;
      count++;
    }
  return count;
}

Zone *zone_open(Model *model, Section *origin, Demand demand, bool by_crushing, Error *error) {
  Window window = {0};
  if (!zone_window(model, &origin, demand, &window, error) || !cut_section(model, window.from, error) ||
      !cut_section(model, window.to, error))
    return NULL;
  const double from = window.from, to = window.to;
  Zone *zone = ARENA_NEW(model->arena, Zone, 1);
  Section **sections = ARENA_NEW(model->arena, Section *, sections_within(model, from, to, NULL) + 1);
  double *storage = ARENA_NEW(model->arena, double, hinge_storage(origin));
  if (!zone || !sections || !storage) {
    fail_out_of_memory(error);
    return NULL;
  }
  int count = sections_within(model, from, to, sections);
  // At the window's edge the origin may stand for a length outside it. Its like across the node then takes
  // its place; if it has none, it joins the zone.
  const Section *centre = NULL;
  double least = demand.at(origin, demand.reinforcement) * (1 - TIE);
  for (int s = 0; s < count; s++)
    if (sections[s] == origin || (!centre && fabs(sections[s]->x - origin->x) <= TIE * (to - from) &&
                                  demand.at(sections[s], demand.reinforcement) >= least))
      centre = sections[s];
  if (!centre)
    centre = sections[count++] = origin;
  *zone = (Zone){.hinge = hinge_open(sections, count, centre, by_crushing, storage),
                 .cracking_part = -1,
                 .could_shift = window.could_shift,
                 .next = model->zones};
  model->system.cracked = true;
  return model->zones = zone;
}
