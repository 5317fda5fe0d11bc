#include "case/notes.h"
#include "case/solid_scope.h"
#include "commands/common/case_input.h"
#include "commands/common/phrases.h"
#include "commands/common/run_words.h"
#include "results/json.h"
#include "results/run_summary.h"
#include "schema/understood.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void note_warning(void *warnings, const char *message) {
  print_warning(message);
  json_array_append_new(warnings, json_text_or_null(message));
}

static json_t *reinforcement_json(const Case *input, const ModelFacts *facts) {
  json_t *all = json_object();
  for (int index = 0; index < input->reinforcement_count; index++) {
    const Reinforcement *part = &input->reinforcements[index];
    const Bond *bond = part->bond >= 0 ? &facts->bonds[index] : NULL;
    json_t *object = json_object();
    json_add_number(object, "area_mm2", part->area);
    json_add_number(object, "height_mm", part->height);
    json_add_number(object, "bonded_perimeter_mm", bond ? part->perimeter : NAN);
    json_add_number(object, "shear_stiffness_MPa_per_mm", bond ? bond->shear.stiffness : NAN);
    json_add_number(object, "peel_stiffness_MPa_per_mm", bond && bond->has_peel ? bond->peel.stiffness : NAN);
    json_object_set_new(all, part->name, object);
  }
  return all;
}

static json_t *model_json(const Case *input, const ModelFacts *facts) {
  json_t *model = json_pack("{s:i, s:i, s:i}", "elements", facts->elements, "points", input->mesh.points,
                            "layers", facts->layers);
  json_add_number(model, "shortest_element_mm", facts->shortest_element);
  json_add_number(model, "longest_element_mm", facts->longest_element);
  json_add_number(model, "mass_kg", 1000 * facts->mass);
  json_object_set_new(model, "reinforcement", reinforcement_json(input, facts));
  json_t *pulses = json_object();
  for (int index = 0; index < input->stage_count; index++)
    if (input->stages[index].kind == STAGE_DYNAMIC)
      json_object_set_new(pulses, input->stages[index].name, pulse_summary(&input->stages[index]));
  json_object_set_new(model, "pulses", pulses);
  return model;
}

static bool print_json(const Reading *reading, json_t *model, json_t *warnings, Error *error) {
  json_t *summary = json_summary_new(case_of(reading), "valid");
  json_add_number(summary, "hinge_length_mm", case_of(reading)->beam.hinge_length);
  json_object_set(summary, "warnings", warnings);
  json_object_set(summary, "model", model ? model : json_null());
  json_object_set_new(summary, "case", reading_json(reading));
  char *text = json_to_text(summary);
  json_decref(summary);
  if (!text)
    return fail_out_of_memory(error);
  puts(text);
  free(text);
  return true;
}

// The facts are comments, so that the whole output is a case file.
static bool print_yaml(const Reading *reading, const json_t *model, Error *error) {
  const char *yaml = case_yaml(reading, reading->arena);
  if (!yaml)
    return fail_out_of_memory(error);
  printf("%s\n# The case is valid. It rests on %s strengths.\n", yaml, basis_name(case_of(reading)->basis));
  if (!model) {
    puts(case_needs_solid(case_of(reading)) ? "# It has unbonded lengths, so it is one for lamella solid."
                                            : "# It has no stages, so it is not one for lamella run.");
    return true;
  }
  say(model, "elements", 1, "# Mesh: %s elements");
  say(model, "shortest_element_mm", 1, " of %s");
  say(model, "longest_element_mm", 1, " to %s mm");
  say(model, "points", 1, ", %s points each");
  say(model, "layers", 1, ", %s layers.\n");
  printf("# Hinge length: %s mm.\n", figure(case_of(reading)->beam.hinge_length).text);
  say(model, "mass_kg", 1, "# Mass: %s kg.\n");
  const char *name = NULL;
  json_t *item = NULL;
  json_object_foreach(json_object_get(model, "reinforcement"), name, item) {
    printf("# Reinforcement %s: ", name);
    say(item, "area_mm2", 1, "%s mm2");
    say(item, "height_mm", 1, " at a height of %s mm");
    if (!say(item, "bonded_perimeter_mm", 1, "; bonded perimeter %s mm"))
      fputs("; perfect bond", stdout);
    say(item, "shear_stiffness_MPa_per_mm", 1, ", stiffness %s MPa/mm in shear");
    say(item, "peel_stiffness_MPa_per_mm", 1, " and %s MPa/mm in peel");
    puts(".");
  }
  json_object_foreach(json_object_get(model, "pulses"), name, item) {
    printf("# Pulse of stage %s: ", name);
    describe_pulse(item);
  }
  return true;
}

// A case with a standalone block needs no stages. Any other with supports must have them.
static bool needs_stages(const Document *document) {
  const Node *root = &document->root;
  if (node_child(root, "stages"))
    return true;
  for (const Key *key = document->format->keys; key->name; key++)
    if (key->standalone && node_child(root, key->name))
      return false;
  return node_child(root, "supports") != NULL;
}

static bool check(const Options *options, Arena *arena, json_t *warnings, Error *error) {
  Document document;
  Reading reading;
  if (!load_document(options, arena, &document, error))
    return false;
  bool staged = needs_stages(&document);
  if (!(staged ? case_resolve_for_either : case_resolve_without_stages)(&document, arena, &reading, error))
    return false;
  for (int index = 0; index < reading.warning_count; index++)
    note_warning(warnings, reading.warnings[index]);
  ModelFacts facts;
  bool has_model = staged && !case_needs_solid(case_of(&reading));
  if (has_model && !analysis_check(case_of(&reading),
                                   &(Observer){.context = warnings, .warning = note_warning}, &facts, error))
    return false;
  json_t *model = has_model ? model_json(case_of(&reading), &facts) : NULL;
  bool printed = options->json ? print_json(&reading, model, warnings, error)
                               : options->quiet || print_yaml(&reading, model, error);
  json_decref(model);
  return printed;
}

static bool run(const Options *options, Error *error) {
  Arena arena = {0};
  json_t *warnings = json_array();
  bool valid = check(options, &arena, warnings, error);
  json_decref(warnings);
  arena_free(&arena);
  return valid;
}

const Command command_check = {
    .name = "check",
    .operand = "CASE",
    .purpose = "validate a case, and print it as understood",
    .options = OPTION_JSON | OPTION_SET | OPTION_QUIET,
    .run = run,
};
