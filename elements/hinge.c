#include "elements/hinge.h"

#include "elements/rupture.h"

#include <math.h>

// Fibres are averaged over the zone in runs of this many, which needs no allocation.
enum { RUN = 64 };

size_t hinge_storage(const Section *origin) {
  size_t size = (size_t)origin->body_count;
  for (int p = 0; p < origin->body_count; p++)
    size += (size_t)origin->body[p].fibres->padded;
  return size;
}

static double zone_length(const Hinge *hinge) {
  return hinge->to - hinge->from;
}

static int run_length(const Fibres *fibres, int first) {
  return fibres->count - first < RUN ? fibres->count - first : RUN;
}

// Zone-mean utilisation at height y in each fibre of a run is `at_axis - y * per_height`.
typedef struct {
  double at_axis[RUN], per_height[RUN];
} MeanUtilisation;

static void mean_utilisation(const Hinge *hinge, int p, int first, MeanUtilisation *restrict mean) {
  int count = run_length(hinge->origin->body[p].fibres, first);
  *mean = (MeanUtilisation){{0}, {0}};
  for (int s = 0; s < hinge->section_count; s++) {
    const Section *section = hinge->sections[s];
    const Part *part = &section->body[p];
    double share = hinge->peak_over_mean[p] * section_weight(section) /
                   (zone_length(hinge) * body_rupture_strain(section, p));
    // In a zone either all fibres have a trial history or none has.
    const double *plastic =
        (part->trial_inelastic.below == part->fibres->padded ? part->trial : part->committed).plastic + first;
    const double *y = part->fibres->y + first, strain = part->strain, curvature = part->curvature;
    const bool ductile = part_law(part)->ductile;
    for (int i = 0; i < count; i++) {
      TensileStrain fibre = fibre_tensile_strain(strain, curvature, y[i], plastic[i], ductile);
      mean->at_axis[i] += share * fibre.at_axis;
      mean->per_height[i] += fibre.uniform ? 0 : share * curvature;
    }
  }
}

// A fibre breaks from its more stretched edge, so this is where its unbroken share begins.
static double crack_tip(const Fibres *fibres, int i, double intact, double per_height) {
  double sound = intact * (fibres->top[i] - fibres->bottom[i]);
  return per_height >= 0 ? fibres->top[i] - sound : fibres->bottom[i] + sound;
}

// Peak over mean of how weak a part is along the zone: above 1 where it holds a knot or a joint.
static double weakness_ratio(const Hinge *hinge, int p) {
  double peak = 0, mean = 0;
  for (int s = 0; s < hinge->section_count; s++) {
    double weakness = 1 / hinge->sections[s]->body[p].law->rupture_strain;
    peak = fmax(peak, weakness);
    mean += weakness * section_weight(hinge->sections[s]) / zone_length(hinge);
  }
  return mean > 0 ? peak / mean : 1;
}

void hinge_follow_peak(Hinge *hinge) {
  if (hinge->cracked)
    return;
  for (int p = 0; p < hinge->origin->body_count; p++)
    hinge->peak_over_mean[p] = 1;
  Utilisation peak = {0};
  int critical = 0;
  for (int s = 0; s < hinge->section_count; s++) {
    int p = 0;
    Utilisation here = section_rupture_utilisation(hinge->sections[s], &p);
    if (here.ratio > peak.ratio) {
      peak = here;
      critical = p;
    }
  }
  MeanUtilisation mean;
  mean_utilisation(hinge, critical, peak.fibre, &mean);
  double mean_ratio = mean.at_axis[0] - peak.y * mean.per_height[0];
  double ratio = fmin(mean_ratio > 0 ? peak.ratio / mean_ratio : 1, hinge->opening_ratio);
  hinge->opening_ratio = isinf(hinge->opening_ratio) ? ratio : hinge->opening_ratio;
  // What is left once the critical part's own weak spots are taken out comes from the moment diagram.
  double from_moment = ratio / weakness_ratio(hinge, critical);
  for (int p = 0; p < hinge->origin->body_count; p++)
    hinge->peak_over_mean[p] = p == critical ? ratio : fmax(1, from_moment * weakness_ratio(hinge, p));
}

static double largest_moment(const Hinge *hinge) {
  double largest = 0;
  for (int s = 0; s < hinge->section_count; s++)
    largest = greater(largest, fabs(hinge->sections[s]->force[BENDING]));
  return largest;
}

static double crushing_peak_over_mean(const Hinge *hinge) {
  double peak = 0, mean = 0;
  for (int s = 0; s < hinge->section_count; s++) {
    const Section *section = hinge->sections[s];
    double worst = section_crushing(section);
    peak = fmax(peak, worst);
    mean += worst * section_weight(section) / zone_length(hinge);
  }
  return mean > 0 ? peak / mean : 1;
}

Hinge hinge_open(Section **sections, int section_count, const Section *origin, bool by_crushing,
                 double *storage) {
  Hinge hinge = {.from = origin->from,
                 .to = origin->to,
                 .sections = sections,
                 .section_count = section_count,
                 .origin = origin,
                 .opening_ratio = INFINITY,
                 .peak_over_mean = storage,
                 .intact = storage + origin->body_count};
  for (size_t i = 0; i < hinge_storage(origin); i++)
    storage[i] = 1;
  for (int s = 0; s < section_count; s++) {
    Section *section = sections[s];
    hinge.from = fmin(hinge.from, section->from);
    hinge.to = fmax(hinge.to, section->to);
    section->in_hinge = true;
    const double *intact = hinge.intact;
    for (int p = 0; p < section->body_count; p++) {
      Part *part = &section->body[p];
      part->intact = intact;
      part->softening_held = part->weakened = true;
      intact += part->fibres->padded;
    }
  }
  hinge_follow_peak(&hinge);
  hinge.crushing_ratio = by_crushing ? crushing_peak_over_mean(&hinge) : 1;
  hinge.peak_moment = largest_moment(&hinge);
  return hinge;
}

HOT Utilisation hinge_utilisation(const Hinge *hinge, int *part) {
  Utilisation worst = {0};
  *part = 0;
  for (int p = 0; p < hinge->origin->body_count; p++) {
    const Part *body = &hinge->origin->body[p];
    for (int first = 0; first < body->fibres->count; first += RUN) {
      MeanUtilisation mean;
      mean_utilisation(hinge, p, first, &mean);
      for (int i = 0; i < run_length(body->fibres, first); i++) {
        double y = crack_tip(body->fibres, first + i, body->intact[first + i], mean.per_height[i]);
        double ratio = mean.at_axis[i] - y * mean.per_height[i];
        if (ratio > worst.ratio && body->intact[first + i] > 0 && body->fibres->area[first + i] > 0) {
          worst = (Utilisation){ratio, y, first + i};
          *part = p;
        }
      }
    }
  }
  return worst;
}

bool hinge_crack(Hinge *hinge, double utilisation) {
  bool cracked = false;
  double *intact = hinge->intact;
  for (int p = 0; p < hinge->origin->body_count; p++) {
    const Fibres *fibres = hinge->origin->body[p].fibres;
    for (int first = 0; first < fibres->count; first += RUN) {
      MeanUtilisation mean;
      mean_utilisation(hinge, p, first, &mean);
      for (int i = 0; i < run_length(fibres, first); i++) {
        double *share = &intact[first + i], slope = mean.per_height[i];
        double overstress =
            mean.at_axis[i] - crack_tip(fibres, first + i, *share, slope) * slope - utilisation;
        if (*share == 0 || overstress <= 0)
          continue;
        double across = fabs(slope) * (fibres->top[first + i] - fibres->bottom[first + i]);
        *share = overstress < *share * across ? *share - overstress / across : 0;
        cracked = true;
      }
    }
    intact += fibres->padded;
  }
  hinge->cracked |= cracked;
  return cracked;
}

// By its mean alone a zone would soften more slowly than its worst section did, and so climb past the peak.
static double crushing_factor(const Hinge *hinge) {
  return hinge->crushing_ratio > 1 && largest_moment(hinge) >= hinge->peak_moment ? hinge->crushing_ratio : 1;
}

static void mean_crushing(const Hinge *hinge, int p, int first, double crushing[restrict RUN]) {
  int count = run_length(hinge->origin->body[p].fibres, first);
  for (int i = 0; i < RUN; i++)
    crushing[i] = 0;
  double factor = crushing_factor(hinge);
  for (int s = 0; s < hinge->section_count; s++) {
    const Part *part = &hinge->sections[s]->body[p];
    double share = factor * section_weight(hinge->sections[s]) / zone_length(hinge);
    for (int i = 0; i < count; i++)
      crushing[i] += share * (part->committed.plastic[first + i] - part->trial.plastic[first + i]);
  }
}

HOT double hinge_pending_softening(const Hinge *hinge) {
  double most = 0;
  for (int p = 0; p < hinge->origin->body_count; p++) {
    const Part *body = &hinge->origin->body[p];
    double per_strain = body->law->softening_modulus / (body->law->E * body->law->elastic_compression);
    for (int first = 0; per_strain > 0 && first < body->fibres->count; first += RUN) {
      double crushing[RUN];
      mean_crushing(hinge, p, first, crushing);
      for (int i = 0; i < run_length(body->fibres, first); i++)
        if (per_strain * crushing[i] > most)
          most = fmax(most,
                      fmin(per_strain * crushing[i], 1 - per_strain * body->committed.hardening[first + i]));
    }
  }
  return most;
}

HOT void hinge_soften(Hinge *hinge) {
  for (int p = 0; p < hinge->origin->body_count; p++) {
    const Part *body = &hinge->origin->body[p];
    for (int first = 0; body->law->softening_modulus > 0 && first < body->fibres->count; first += RUN) {
      double crushing[RUN];
      int count = run_length(body->fibres, first);
      mean_crushing(hinge, p, first, crushing);
      for (int s = 0; s < hinge->section_count; s++)
        for (int i = 0; i < count; i++)
          hinge->sections[s]->body[p].trial.hardening[first + i] += crushing[i];
    }
  }
}

double hinge_reinforcement_utilisation(const Hinge *hinge, int reinforcement) {
  double sum = 0, length = 0;
  for (int s = 0; s < hinge->section_count; s++) {
    const Section *section = hinge->sections[s];
    for (int i = 0; i < section->piece_count; i++)
      if (section->pieces[i].reinforcement == reinforcement && piece_can_rupture(&section->pieces[i])) {
        sum += section_weight(section) * piece_rupture_utilisation(&section->pieces[i]).ratio;
        length += section_weight(section);
      }
  }
  return length > 0 ? sum / length : 0;
}

Utilisation hinge_unkinked_utilisation(const Hinge *hinge, const Section *section, const Piece *piece) {
  double mean = 0;
  for (int s = 0; s < hinge->section_count; s++)
    mean +=
        hinge->sections[s]->deformation[BENDING] * section_weight(hinge->sections[s]) / zone_length(hinge);
  double kink = section->deformation[BENDING] - mean;
  Piece smoothed = *piece;
  if (kink * section->deformation[BENDING] > 0) {
    smoothed.part.curvature -= kink;
    smoothed.part.strain -= kink * fibres_centroid(piece->part.fibres);
  }
  return piece_rupture_utilisation(&smoothed);
}

// Where a piece slips, the timber can kink at one section, by a curvature that the mesh decides. A piece with
// no rotation of its own is made to follow that, so it is judged as bent to the zone's mean curvature.
Utilisation hinge_piece_utilisation(const Hinge *hinge, const Section *section, const Piece *piece) {
  return piece->field < 0 || piece->rotates ? piece_rupture_utilisation(piece)
                                            : hinge_unkinked_utilisation(hinge, section, piece);
}
