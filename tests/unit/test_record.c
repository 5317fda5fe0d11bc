#include "load/record.h"
#include "within.h"

#include <string.h>

typedef struct {
  const char *text;
  const char *column, *unit, *time_unit;
  const char *message; // part of the refusal
} Example;

static const RecordOptions no_options = {
    .interval = NAN, .start = NAN, .end = NAN, .scale = NAN, .baseline = NAN};

static bool parse(const char *text, TableKind kind, Arena *arena, Table *table, Error *error) {
  return table_parse(arena_copy_text(arena, text), "shot.csv", kind, arena, table, error);
}

static bool read_text(const char *text, RecordOptions options, Arena *arena, Record *record, Error *error) {
  Table table = {0};
  return parse(text, TABLE_RECORD, arena, &table, error) &&
         record_from_table(&table, &options, arena, record, error);
}

static bool read_example(const Example *example, Arena *arena, Record *record, Error *error) {
  RecordOptions options = no_options;
  options.column = example->column;
  options.unit = example->unit;
  options.time_unit = example->time_unit;
  return read_text(example->text, options, arena, record, error);
}

static bool has_size(const Record *record, double kPa, double kPa_ms) {
  return fabs(pulse_peak(&record->pulse) * 1e3 / kPa - 1) < 1e-6 &&
         fabs(pulse_impulse(&record->pulse, INFINITY) * 1e6 / kPa_ms - 1) < 1e-6;
}

#define LABVIEW_CLOCKS(intervals)                                                                            \
  "Y_Unit_Label\tkPa\tkPa\nX_Dimension\tTime\tTime\nX0\t0\t0\nDelta_X\t" intervals "\n***End_of_Header***\n" \
  "X_Value\tFront\tBack\n\t1.5\t60.5\n\t1.0\t45.375\n\t1.0\t30.25\n\t0.5\t15.125\n\t0.0\t0.0\n"

// Each holds the same triangle: 60.5 kPa, falling to nothing in 15 ms.
static const Example triangles[] = {
    {.text = "time_ms,pressure_kPa\n0,60.5\n15,0\n"},
    {.text = "Time (s);Pressure [psi]\n0;8,774783\n0,015;0"},
    {.text = "t/ms\tp/kPa\n0\t60,5\n7,5\t30,25\n15\t0\n"},
    {.text = "  Time (ms)   Reflected pressure (kPa)\n  0.0   60.5\n 15.0    0.0\n"},
    {.text = "Time (ms) Reflected pressure (kPa)\n0 60,5\n15 0\n"},
    {.text = "# made by savetxt\n# time_s pressure_Pa\n0.0e+00 6.05e+04\n1.5e-02 0.0e+00\n"},
    {.text = "time_s pressure_Pa\n-----  -----\n0.0D+00 6.05D+04\n1.5D-02 0.0D+00\n"},
    {.text = "Shot 12, 5\" gauge\nRate,1000\n2\n\nTime,Channel A\n(ms),(kPa)\n\n0,60.5\n15,0\n"},
    {.text = "Time;Druck\nms;bar\n0;0,605\n15;0\n;\n;\n"},
    {.text = "sep=;\n\"time, ms\";\"pressure, Pa\";\n0;60.500,0;\n15;0;\n"},
    {.text = "\"Time (ms)\",\"p (kPa)\"\n\"0\",\"60,5\"\n\"15\",\"0\"\n"},
    {.text = "Time (ms),p (Pa)\n0,\"60,500\"\n15.0,0\n"},
    {.text = ",pressure in kPa,time in ms,note\n0,60.5,0,\"peak, sharp\"\n1,0,15,\n"},
    {.text = "stamp,time_ms,p_kPa\n2024-03-01 10:00:00,0,60.5\n2024-03-01 10:00:01,15,0\n"},
    {.text = "time_ms,p_kPa\n# gauge 2\n-2,0\n0,0\n0,60.5\n# remark\n15,0\nEnd of data\n"},
    {.text = "time_ms,P1_kPa,P2_kPa\n0,1,60.5\n15,1,0\n", .column = "p2"},
    {.text = "time_ms,P1 (kPa),P2 (kPa)\n0,1,60.5\n15,1,0\n", .column = "3"},
    {.text = "time_ms,strain (ue),p (kPa)\n0,1,60.5\n15,1,0\n"},
    {.text = "0,60.5\n15,0\n", .unit = "kPa", .time_unit = "ms"},
    {.text = "Shot 3\nTIME_S,PRESSURE_KPA\n0,60.5\n0.015,0\nEnd\n"},
    {.text = "Time\tp\tT\nms\tkPa\tK\n0\t60,5\t1\n7,5\t30,25\t1\n15\t0\t1\n\nPeaks\np\tT\n70\t2\n"},
    {.text = "Time (msec),Pressure (front)\nms,kPa\n0,60.5\n15,0\n"},
    {.text = LABVIEW_CLOCKS("0.001\t0.00375"), .column = "Back"},
    {.text = "time_s,p_kPa\n1000,60.5\n1000.015,0\n"},
    {.text =
         "LabVIEW "
         "Measurement\t\nDecimal_Separator\t,\n***End_of_Header***\t\n\t\nChannels\t2\t\t\nSamples\t2\t2\t\n"
         "Y_Unit_Label\tkPa\tm/"
         "s^2\t\nX_Dimension\tTime\tTime\t\nX0\t0,0E+0\t0,0E+0\t\nDelta_X\t1,5E-2\t1,5E-2\t\n"
         "***End_of_Header***\t\t\t\nX_Value\tFront\tFrame\tComment\n\t60,5\t1,2\n\t0,0\t1,3\n"},
};

static void every_dialect_gives_the_same_pulse(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(triangles); i++) {
    Arena arena = {0};
    Record record = {0};
    Error error = {0};
    if (!read_example(&triangles[i], &arena, &record, &error) || !has_size(&record, 60.5, 453.75))
      fail_msg("misread %s\n%s", triangles[i].text, error.message);
    arena_free(&arena);
  }
}

static const Example refusals[] = {
    {"", .message = "no rows of numbers"},
    {"time,pressure\n0,60\n15,0\n", .message = "`time_unit: ms`"},
    {"time_ms,pressure\n0,60\n15,0\n", .message = "`unit: kPa`"},
    {"time_ms,p_kPa\n0,60\n15,0\n", .unit = "psi", .message = "another unit"},
    {"time_ms,p (V)\n0,6\n15,0\n", .unit = "kPa", .message = "`scale`"},
    {"time_ms,P1_kPa,P2_kPa\n0,60,50\n15,0,0\n", .message = "2 \"P1_kPa\", 3 \"P2_kPa\""},
    {"time_ms,P1_kPa,P2_kPa\n0,60,50\n15,0,0\n", .column = "P3", .message = "no column is called"},
    {"time_ms,1,2\n0,60,50\n15,0,0\n", .column = "2", .message = "both the name"},
    {"time_ms,p_kPa\n0,60\n15,0\n", .column = "1", .message = "the one of time"},
    {"time_ms;p_kPa\n0;1,500\n15;0\n", .message = "shot.csv:2: column 2 (p_kPa): \"1,500\" is ambiguous"},
    {"time_ms;p_kPa\n0;1.500\n15;0\n", .message = "is ambiguous"},
    {"time_ms,p_kPa\n0,0,60,5\n15,0,0,0\n", .message = "semicolons"},
    {"time_ms,p_kPa\n0,60\n5,NaN\n15,0\n", .message = "shot.csv:3: column 2"},
    {"time_ms,p_kPa\n0,60\n#N/A,40\n15,0\n", .message = "shot.csv:3: column 1"},
    {"time_ms,p_kPa\nO,60\n5,40\n15,0\n", .message = "shot.csv:2: column 1"},
    {"time_ms,p_kPa\n0,\n5,40\n15,0\n", .message = "shot.csv:2: column 2 (p_kPa): \"\" is empty"},
    {"time_ms,p_kPa\n0,60\n5,40\n15", .message = "shot.csv:4: column 2"},
    {"time_ms,p_kPa\n0,60\n15,0\ntime_ms,p_kPa\n0,50\n15,0\n", .message = "shot.csv:4:"},
    {"time_ms,p_kPa\n0,60\n15,0\n5,40\n", .message = "shot.csv:4: time goes back"},
    {"time_ms,p_kPa\n0,60\n0,50\n0,40\n1,0\n", .message = "more digits"},
    {"time_ms,p_kPa\n0,9.9e37\n15,0\n", .message = "too large"},
    {"time_ms,p_kPa\n0,0\n15,0\n", .message = "zero throughout"},
    {"time_ms,p_kPa\n0,60\n", .message = "two times"},
    {"time_ms,p_kPa,note\nabout 0,60,a\n5,40,b\n15,0,c\n", .message = "shot.csv:2: column 1"},
    {"Time S,Pressure K Pa\n0,60\n15,0\n", .message = "`unit: kPa`"},
    {"time_ms,pressure_kilo_Pa\n0,600\n15,0\n", .message = "`unit: kPa`"},
    {"Time micro s,p_kPa\n0,60\n15,0\n", .message = "`time_unit: ms`"},
    {"Time (ms),p (psi)\nms,kPa\n0,60\n15,0\n", .message = "shot.csv:2: column 2 (p (psi)) is in \"kPa\""},
    {LABVIEW_CLOCKS("0.001\t"), .column = "Back", .message = "no Delta_X for column 3"},
    {"Time_Ms,p_kPa\n0,60\n15,0\n", .message = "`time_unit: ms`"},
    {"p_kPa\n60\n0\n", .message = "`interval`"},
    {"time,pressure\n0 ms,50 kPa\n10 ms,0 kPa\n", .message = "move those to the headings"},
    {"time (ms),pressure\n0,50 kPa\n10,0 kPa\n", .message = "move those to the headings"},
};

static void what_is_unclear_is_refused_with_its_cause(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(refusals); i++) {
    Arena arena = {0};
    Record record = {0};
    Error error = {0};
    if (read_example(&refusals[i], &arena, &record, &error) || !strstr(error.message, refusals[i].message))
      fail_msg("%s\ngave: %s", refusals[i].text, error.message);
    arena_free(&arena);
  }
}

static void one_column_of_volts_takes_an_interval_and_a_scale(void **state) {
  (void)state;
  Arena arena = {0};
  Record record = {0};
  Error error;
  RecordOptions options = {
      .unit = "kPa", .interval = 5e-3, .start = NAN, .end = NAN, .scale = 100, .baseline = 0.01};
  assert_true(read_text("gauge [V]\n0,7\n0,5\n0,3\n0,1\n", options, &arena, &record, &error));
  assert_true(has_size(&record, 60, 450));
  options.start = 2.5e-3;
  options.end = 7.5e-3;
  assert_true(read_text("gauge [V]\n0,7\n0,5\n0,3\n0,1\n", options, &arena, &record, &error));
  assert_true(has_size(&record, 50, 200));
  arena_free(&arena);
}

static void a_wave_that_arrives_before_the_trigger_is_kept_whole(void **state) {
  (void)state;
  Arena arena = {0};
  Record record = {0};
  Error error;
  assert_true(read_text("time_ms,p_kPa\n-9,0\n-2,0\n-1,60\n13,0\n", no_options, &arena, &record, &error));
  assert_true(has_size(&record, 60, 450));
  assert_true(record.warning_count > 0 && strstr(record.warnings[0], "starts at -2 ms"));
  assert_true(read_text("time_ms,p_kPa\n-9,2\n0,2\n1,62\n15,2\n", no_options, &arena, &record, &error));
  assert_true(record.warning_count > 0 && strstr(record.warnings[0], "`baseline`"));
  arena_free(&arena);
}

static void load_that_is_left_out_gets_a_warning(void **state) {
  (void)state;
  Arena arena = {0};
  Record record = {0};
  Error error;
  const char *two_waves = "time_ms,p_kPa\n-1000,0\n-12,0\n-11,40\n-1,0\n0,0\n1,60\n15,0\n";
  assert_true(read_text(two_waves, no_options, &arena, &record, &error));
  assert_true(record.warning_count == 1 && strstr(record.warnings[0], "reach 40 kPa"));
  RecordOptions options = no_options;
  options.end = 15e-3;
  assert_true(read_text("time_ms,p_kPa\n0,60\n5,50\n", options, &arena, &record, &error));
  assert_true(record.warning_count == 1 && strstr(record.warnings[0], "ends at 50 kPa"));
  arena_free(&arena);
}

static void lists_keep_their_text_and_find_their_header(void **state) {
  (void)state;
  const char *lists[] = {
      "case,beam.length,MOR (MPa)\n\"a, \"\"b\"\"\",300 mm,45.5\nc,2 m,50\n",
      ("Tests, March, 2024\n\ncase;beam.length;MOR\n;;MPa\n\"a, \"\"b\"\"\";300 mm;45,5\n\n# spare\nc;2 "
       "m;50\n"),
      "Tests\t\t\ncase\tbeam.length\tMOR [MPa]\na, \"b\"\t300 mm\t45,5\nc\t2 m\t50",
  };
  for (int i = 0; i < 3; i++) {
    Arena arena = {0};
    Table table = {0};
    Error error;
    double strength = 0;
    assert_true(parse(lists[i], TABLE_LIST, &arena, &table, &error));
    assert_int_equal(table.row_count, 2);
    assert_string_equal(table_text(&table, 0, 0), "a, \"b\"");
    assert_string_equal(table_text(&table, 0, table_find_column(&table, "beam.length")), "300 mm");
    assert_string_equal(table.columns[2].unit, "MPa");
    assert_true(table_number(&table, 0, table_find_column(&table, "mor"), &strength, &error) &&
                strength == 45.5);
    arena_free(&arena);
  }
}

static void empty_last_cells_do_not_hide_the_delimiter(void **state) {
  (void)state;
  Arena arena = {0};
  Table table = {0};
  Error error;
  assert_true(parse("Board;E;UTS;UCS\n0;11,5;42,1;\n1;12,2;29,0;\n2;11,5;;42,1\n3;12,2;;29,0\n", TABLE_LIST,
                    &arena, &table, &error));
  assert_int_equal(table.row_count, 4);
  assert_string_equal(table_text(&table, 3, table_find_column(&table, "UCS")), "29,0");
  arena_free(&arena);
}

static void a_list_of_one_column_is_not_cut(void **state) {
  (void)state;
  const char *lists[][2] = {{"MOR (MPa)\n45,5\n50,1\n", "45,5"}, {"plate end\n300 mm\n400 mm\n", "300 mm"}};
  for (int i = 0; i < 2; i++) {
    Arena arena = {0};
    Table table = {0};
    Error error;
    assert_true(parse(lists[i][0], TABLE_LIST, &arena, &table, &error));
    assert_int_equal(table.column_count, 1);
    assert_string_equal(table_text(&table, 0, 0), lists[i][1]);
    arena_free(&arena);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_dialect_gives_the_same_pulse),
      cmocka_unit_test(what_is_unclear_is_refused_with_its_cause),
      cmocka_unit_test(one_column_of_volts_takes_an_interval_and_a_scale),
      cmocka_unit_test(a_wave_that_arrives_before_the_trigger_is_kept_whole),
      cmocka_unit_test(load_that_is_left_out_gets_a_warning),
      cmocka_unit_test(lists_keep_their_text_and_find_their_header),
      cmocka_unit_test(empty_last_cells_do_not_hide_the_delimiter),
      cmocka_unit_test(a_list_of_one_column_is_not_cut),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
