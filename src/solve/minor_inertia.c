#include "solve/minor_inertia.h"

#include <stdlib.h>

static double acting_mass(const System *system, const MinorInertia *minor) {
  return minor->waits_for_crack && !system->cracked ? 0 : minor->term.mass;
}

void minor_inertia_aim(System *system, double step) {
  system->minor_acts = true;
  for (MinorInertia *minor = system->minor; minor < system->minor + system->minor_count; minor++) {
    double per_velocity = acting_mass(system, minor) / step;
    system_set_term(system, &minor->term, per_velocity / step, -per_velocity * minor->velocity);
  }
}

double minor_inertia_kinetic(const System *system) {
  double kinetic = 0;
  for (const MinorInertia *minor = system->minor; minor < system->minor + system->minor_count; minor++)
    kinetic += minor->term.mass * minor->velocity * minor->velocity / 2;
  return kinetic;
}

// A mass starts to act from rest, since the snaps of a freedom without one would give it energy.
void minor_inertia_advance(System *system, double step) {
  for (MinorInertia *minor = system->minor; minor < system->minor + system->minor_count; minor++)
    if (minor->term.effective_stiffness > 0)
      minor->velocity = (system->state[minor->term.index] - system->committed[minor->term.index]) / step;
}

static int compare_index(const void *index, const void *minor) {
  return *(const int *)index - ((const MinorInertia *)minor)->term.index;
}

double minor_inertia_force(const System *system, int index) {
  const MinorInertia *minor = system->minor_acts ? bsearch(&index, system->minor, (size_t)system->minor_count,
                                                           sizeof *minor, compare_index)
                                                 : NULL;
  return minor ? minor->term.resistance : 0;
}

void minor_inertia_stop(System *system) {
  for (MinorInertia *minor = system->minor; minor < system->minor + system->minor_count; minor++) {
    minor->velocity = 0;
    system_set_term(system, &minor->term, 0, 0);
  }
}
