// YAML, paths, printing and fingerprints.
#include "api/full_format.h"
#include "base/text.h"
#include "case/notes.h"
#include "case_fixture.h"
#include "schema/path.h"
#include "schema/understood.h"
#include "schema/yaml_read.h"

#include <unistd.h>

static const char *edited(const char *path, const char *old, const char *new) {
  assert_true(document_load(path, full_format(), &arena, &document, &error));
  const char *at = strstr(document.text, old);
  assert_non_null(at);
  return text_format(&arena, "%.*s%s%s", (int)(at - document.text), document.text, new, at + strlen(old));
}

static void faults_name_file_line_and_key(void **state) {
  (void)state;
  static const char *const table[][3] = {
      {"softening:", "softenning:",
       "typed.yaml:11: materials.spruce.softenning: unknown key; did you mean 'softening'?"},
      {"    G: 819", "    E: 819", "typed.yaml:8: E: repeated key, first given on line 7"},
      {"819 MPa", "819", "typed.yaml:8: materials.spruce.G: the unit is missing"},
      {"819 MPa", "819 mm", "typed.yaml:8: materials.spruce.G: 'mm' is a unit of length"},
      {"819 MPa", "", "typed.yaml:8: materials.spruce.G: has no value"},
      {"    E: 13435 MPa\n", "", "typed.yaml:5: materials.spruce.E: missing"},
      {"    G: 819", "\tG: 819", "typed.yaml:8: a tab indents this line"},
      {"length: 2235", "length: 2,235", "typed.yaml:29: beam.length: '2,235 mm' is ambiguous"},
      {"depth: 189.5", "depth: 189,5", "typed.yaml:30: depth: '189,5 mm' is ambiguous"},
      {"depth: 189.5 mm", "depth:189.5 mm", "put a space after the colon"},
      {"material: spruce}", "material: spruce", "not valid YAML"},
      {"  hinge_length", "  monitor", "beam.monitor: unknown key here; it belongs one level further out"},
      {"at: 1490 mm", "at: 2490 mm",
       "typed.yaml:51: stages.bending.loads.1.at: 2490 mm lies outside the beam"},
      {"lamella: 1", "lamella: 2\nnovelty: 1", "typed.yaml:1: lamella: this lamella reads version 1"},
      {"supports:", "---\nsupports:", "a second YAML document"},
      {"title: G", "title: !!python/object G", "no YAML tags"},
      {"title: G", "title: \"\\e[2J\" # G", "control character"},
      {"lamella: 1", "```yaml\nlamella: 1", "Markdown"},
      {"bond: epoxy", "bond: *epoxy", "no complete anchor"},
  };
  for (size_t i = 0; i < COUNT(table); i++)
    assert_refused(try_text(edited(NSM, table[i][0], table[i][1])), table[i][2]);
  assert_refused(try_text("# nothing\n"), "the file is empty");
  assert_refused(try_text("time,load\n1,2\n"), "not a case file");
}

static void layout_and_spelling_change_nothing(void **state) {
  (void)state;
  static const char *const table[][2] = {
      {"lamella: 1", "%YAML 1.1\n---\nlamella: 1"},
      {"beam:", "\t\n\t# the beam\nbeam:\t"},
      {"13435 MPa", "'13.435\u00A0GPa'"},
      {"law: timber", "law: Timber"},
      {"at: 2235 mm", "at: 2.2350000001 m"},
      {"stages:", "masses: null\nmesh: {points: 5}\nstages:"},
      {"- {at: 745 mm, force: 0.5 kN}\n      - {at: 1490 mm, force: 0.5 kN}",
       "- &first {at: 745 mm, force: 500 N}\n      - {<<: *first, at: 1490 mm}"},
  };
  accept_case(NSM, NULL);
  uint64_t clean = fingerprint();
  for (size_t i = 0; i < COUNT(table); i++) {
    if (!try_text(edited(NSM, table[i][0], table[i][1])))
      fail_msg("%s", error.message);
    assert_int_equal(fingerprint(), clean);
  }
  accept_case(NSM, SET("materials.spruce.E=13435.000001 MPa"));
  assert_int_not_equal(fingerprint(), clean);
}

static const char *repeated(const char *start, const char *piece, int count) {
  char *text = ARENA_NEW(&arena, char, strlen(start) + strlen(piece) * (size_t)count + 1);
  char *end = stpcpy(text, start);
  for (int i = 0; i < count; i++)
    end = stpcpy(end, piece);
  return text;
}

static void a_message_that_shortens_text_is_still_utf8(void **state) {
  (void)state;
  assert_refused(try_case(NSM, SET(repeated("beam.length=x", "é", 200))), "é?' is not a finite number");
  json_t *text = json_string(error.message);
  assert_non_null(text);
  json_decref(text);
}

static void a_title_in_another_code_page_gets_a_warning(void **state) {
  (void)state;
  assert_true(try_text(edited(NSM, "title: ", "title: \xC9t\xE9 cr\xE9\xE9 ")));
  assert_holds(case_of(&reading)->title, "Été créé");
  assert_int_equal(reading.warning_count, 0);
  assert_true(try_text(edited(NSM, "title: ", "title: \xC1\xE0\xEB\xEA\xE0 "))); // Cyrillic
  assert_holds(reading.warnings[0], "save it as UTF-8");
}

static void limits_stop_runaway_files(void **state) {
  (void)state;
  assert_refused(try_text(repeated("a: ", "[", 100000)), "nested deeper than the limit");
  assert_refused(try_text(repeated("a: &a 1\nb: [", "*a,", MAX_ALIASES)), "anchors and aliases");
  assert_refused(try_text(repeated("", "#", MAX_CASE_BYTES + 1)), "larger than the limit");
  assert_refused(try_text("a: &a [*a]"), "no complete anchor");
  const char *wide = "k0: &k0 [1]\n";
  const char *deep = wide;
  for (int i = 0; i < MAX_NESTING; i++) {
    wide = text_format(&arena, "%sk%d: &k%d [*k%d, *k%d, *k%d]\n", wide, i + 1, i + 1, i, i, i);
    deep = text_format(&arena, "%sk%d: &k%d [*k%d]\n", deep, i + 1, i + 1, i);
  }
  assert_refused(try_text(wide), "with aliases expanded");
  assert_refused(try_text(deep), "nested deeper than the limit");
}

static void set_reaches_any_value(void **state) {
  (void)state;
  const Case *input =
      accept_case(NSM, SET("reinforcement.bars.from = 300 mm", "mesh.elements=12",
                           "stages.bending.until={load_drop: 0.3}", "stages[0].loads[1].force=2 kN",
                           "stages.0.loads.2={self_weight: true}", "title=Beam #3: 1 = 2",
                           "materials.oak={preset: C24}", "materials.oak.E=9 GPa", "stages.0.name=to 1.5",
                           "stages.to 1.5.step_size=2", "masses.0.at=1 m", "masses.0.mass=5 kg"));
  assert_close(input->reinforcements[0].from, 300);
  assert_int_equal(input->mesh.elements, 12);
  assert_close(input->stages[0].until.load_drop, 0.3);
  assert_true(isnan(input->stages[0].until.deflection));
  assert_close(input->stages[0].loads[1].value, 2000);
  assert_int_equal(input->stages[0].loads[2].kind, LOAD_SELF_WEIGHT);
  assert_string_equal(input->title, "Beam #3: 1 = 2");
  assert_close(input->materials[2].properties.E, 9000);
  assert_close(input->stages[0].step_size, 2);
  assert_close(input->masses[0].mass, 5e-3);

  input = accept_case(NSM, SET("reinforcement.bars=null", "stages.bending.loads.0=null"));
  assert_int_equal(input->reinforcement_count, 0);
  assert_int_equal(input->stages[0].load_count, 1);
  assert_close(input->stages[0].loads[0].at, 1490);
}

static void removing_an_absent_key_makes_no_block(void **state) {
  (void)state;
  accept_case(BLAST, NULL);
  uint64_t original = fingerprint();
  accept_case(BLAST, SET("bonds.epoxy.peel.stiffness=null", "stages.shot.damping.ratio=null"));
  assert_int_equal(fingerprint(), original);
}

static void set_names_itself_in_errors(void **state) {
  (void)state;
  static const char *const table[][2] = {
      {"beam.lenght=3 m", "did you mean 'length'?"},
      {"beam.length=3", "unit is missing"},
      {"beam.length", "write PATH=VALUE"},
      {"beam..length=3 m", "a key is missing"},
      {"beam.length.x=3 m", "set it as a whole"},
      {"stages.bendng.steps=3", "did you mean 'bending'?"},
      {"supports.3.at=1 m", "no '3' among the 2"},
      {"materials.sprice.E=9 GPa", "did you mean 'spruce'?"},
      {"reinforcement.bar=null", "did you mean 'bars'?"},
      {"stages.bending.until={deflection: 3 mm", "not valid YAML"},
      {"stages.bending.until={deflection: 3}", "until.deflection: the unit is missing"},
  };
  for (size_t i = 0; i < COUNT(table); i++) {
    assert_refused(try_case(NSM, SET(table[i][0])), table[i][1]);
    assert_holds(error.message, text_format(&arena, "--set \"%s\"", table[i][0]));
  }
}

static void variants_leave_their_base_alone(void **state) {
  (void)state;
  accept_case(PLATE, NULL);
  uint64_t before = fingerprint();
  for (int i = 1; i <= 3; i++) {
    Arena own = {0};
    Document variant = document_variant(&document, &own);
    Reading varied = {0};
    assert_true(document_set_number(&variant, "materials.cfrp.E", 500.0 / i, "GPa", "study", &error));
    assert_true(case_resolve(&variant, &own, &varied, &error));
    assert_close(case_of(&varied)->materials[1].properties.E, 5e5 / i);
    arena_free(&own);
  }
  assert_true(case_resolve(&document, &arena, &reading, &error));
  assert_int_equal(fingerprint(), before);
}

static void paths_are_looked_up(void **state) {
  (void)state;
  accept_case(PLATE, NULL);
  PathFacts facts;
  assert_true(reading_look_up(&reading, "materials.cfrp.E", &facts, &error));
  assert_string_equal(facts.unit, "GPa");
  assert_close(facts.number, 165000);
  assert_close(facts.factor, 1000);
  assert_true(reading_look_up(&reading, "beam.hinge_length", &facts, &error));
  assert_close(facts.number, 4 * 200);
  assert_true(reading_look_up(&reading, "reinforcement.plate.prestress", &facts, &error));
  assert_true(isnan(facts.number) && facts.key->dimension == DIMENSION_FORCE);
  assert_refused(reading_look_up(&reading, "materials.cfpr.E", &facts, &error), "did you mean 'cfrp'?");

  accept_case(PLATE, SET("reinforcement.plate=null"));
  assert_refused(reading_look_up(&reading, "reinforcement.plate.from", &facts, &error), "no 'plate'");
}

static void printed_cases_read_back_the_same(void **state) {
  (void)state;
  accept_case(BLAST,
              SET("title='null'",
                  "materials.rebar={preset: steel-15M, ultimate_strength: null, hardening_strain: ~}",
                  "materials.rebar.ultimate_strain=null",
                  "materials.no={preset: GL24h, design: {k_mod: 0.9, gamma_m: 1.3}, size_factor: csa-o86}",
                  "beam.section.material=no", "beam.length=7.4 ft", "reinforcement.bars.bar={area: 0.31 in2}",
                  "stages.shot.damping={ratio: 2%}",
                  "stages.shot.damage_limits=[{name: 'a: b', support_rotation: 0.03 rad}]",
                  "stages.1={loads: [{force_per_length: 70 plf}]}", "stages.2={unload: all}"));
  uint64_t original = fingerprint();
  json_t *json = reading_json(&reading);
  char *dumped = json_dumps(json, 0);
  const char *forms[] = {document_print(&document, &arena), case_yaml(&reading, &arena),
                         arena_copy_text(&arena, dumped)};
  free(dumped);
  json_decref(json);
  for (size_t i = 0; i < COUNT(forms); i++) {
    if (!try_text(forms[i]))
      fail_msg("%s", error.message);
    assert_int_equal(fingerprint(), original);
    assert_true(isnan(case_of(&reading)->materials[1].properties.ultimate_strength));
  }
}

static void write_record(const char *path, int peak) {
  FILE *file = fopen(path, "w");
  assert_non_null(file);
  fprintf(file, "time (ms),pressure (kPa)\n0,%d\n10,0\n", peak);
  fclose(file);
}

static void files_lie_beside_the_case_and_count_in_its_fingerprint(void **state) {
  (void)state;
  char folder[] = "/tmp/lamella é XXXXXX";
  assert_non_null(mkdtemp(folder));
  const char *record = text_format(&arena, "%s/shot.csv", folder);
  const char *text =
      edited(BLAST, "{shape: triangular, peak: 99.9 kPa, impulse: 1012 kPa*ms}", "{file: .\\shot.csv}");
  uint64_t fingerprints[2];
  for (int i = 0; i < 2; i++) {
    write_record(record, 50 + i);
    assert_true(document_parse(text, strlen(text), text_format(&arena, "%s/case.yaml", folder), full_format(),
                               &arena, &document, &error));
    assert_true(case_resolve(&document, &arena, &reading, &error));
    fingerprints[i] = fingerprint();
  }
  assert_int_not_equal(fingerprints[0], fingerprints[1]);
  const char *printed = document_print(&document, &arena);
  assert_true(try_text(printed));
  assert_int_equal(fingerprint(), fingerprints[1]);
  unlink(record);
  rmdir(folder);
  assert_refused(try_text(printed), "pulse.file: cannot read");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(faults_name_file_line_and_key),
      cmocka_unit_test(layout_and_spelling_change_nothing),
      cmocka_unit_test(limits_stop_runaway_files),
      cmocka_unit_test(a_title_in_another_code_page_gets_a_warning),
      cmocka_unit_test(a_message_that_shortens_text_is_still_utf8),
      cmocka_unit_test(set_reaches_any_value),
      cmocka_unit_test(removing_an_absent_key_makes_no_block),
      cmocka_unit_test(set_names_itself_in_errors),
      cmocka_unit_test(variants_leave_their_base_alone),
      cmocka_unit_test(paths_are_looked_up),
      cmocka_unit_test(printed_cases_read_back_the_same),
      cmocka_unit_test(files_lie_beside_the_case_and_count_in_its_fingerprint)};
  return cmocka_run_group_tests(tests, NULL, free_case);
}
