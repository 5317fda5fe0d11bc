#include "commands/characterise/keys.h"

#include "commands/characterise/characterise.h"

#define SHAPE_KEY                                                                                            \
  { "distribution", KEY_CHOICE, .choices = distribution_names, .fallback = "lognormal", .help = "Its shape." }
#define COV_KEY(needed)                                                                                      \
  {                                                                                                          \
    "cov", KEY_NUMBER, .range = RANGE_BETWEEN, .most = 1, .required = (needed),                              \
                       .help = "Its standard deviation over its mean."                                       \
  }
#define CORRELATION KEY_NUMBER, .range = RANGE_BETWEEN, .least = -1, .most = 1

static const Key scatter_keys[] = {SHAPE_KEY, COV_KEY(false), {0}};

static const Key spacing_keys[] = {
    SHAPE_KEY,
    {"mean", POSITIVE(LENGTH), .required = true, .usual = {200, 30000}, .help = "Its mean."},
    COV_KEY(true),
    {0}};

static const Key joint_strength_keys[] = {
    SHAPE_KEY,
    {"mean", POSITIVE(STRESS), .required = true, .usual = {3, 300}, .help = "Its mean."},
    COV_KEY(true),
    {0}};

static const Key joint_keys[] = {
    {"spacing", KEY_BLOCK, .keys = spacing_keys, .required = true, .help = "The length of a board."},
    {"strength", KEY_BLOCK, .keys = joint_strength_keys, .required = true,
     .help = "The tensile strength of a joint."},
    {0}};

static const Key correlation_keys[] = {
    {"E_tension", CORRELATION, .otherwise = "from `tests`", .help = "Of E and tensile strength."},
    {"E_compression", CORRELATION, .otherwise = "from `tests`", .help = "Of E and compressive strength."},
    {"tension_compression", CORRELATION, .otherwise = "from `tests`, or what follows from the other two",
     .help = "Of the two strengths."},
    {0}};

static const Key grade_keys[] = {
    {"E", KEY_BLOCK, .keys = scatter_keys, .help = "Scatter of the boards' modulus about the material's."},
    {"tensile_strength", KEY_BLOCK, .keys = scatter_keys,
     .help = "Likewise of their strength in tension tests over `test_length`."},
    {"compressive_strength", KEY_BLOCK, .keys = scatter_keys,
     .help = "Likewise of their compressive strength."},
    {"correlations", KEY_BLOCK, .keys = correlation_keys,
     .help = "Pearson's correlations of the test results."},
    {"tests", KEY_FILE,
     .help = "A CSV file of board tests. Each property in it takes its mean and scatter from there."},
    {"test_length", NOT_NEGATIVE(LENGTH), .required = true, .usual = {50, 20000},
     .help = "Free length of the tension tests; 0 if the strengths are those of single weak sections."},
    {"weak_section_spacing", POSITIVE(LENGTH), .fallback = "480 mm", .usual = {10, 20000},
     .help = "Mean distance between changes of strength along a board."},
    {"variance_within_boards", KEY_NUMBER, .range = RANGE_BETWEEN, .most = 1, .fallback = "0.6",
     .help = "The share of the weak sections' variance that lies within boards, not between them."},
    {"finger_joints", KEY_BLOCK, .keys = joint_keys, .otherwise = "none",
     .help = "The joints between boards."},
    {"laminating_factor", POSITIVE(NONE), .fallback = "1", .usual = {0.5, 3},
     .help = "On the tensile strength of boards and joints, once they are glued into a beam."},
    {0}};

static const Key reinforcing_keys[] = {{"E", KEY_BLOCK, .keys = scatter_keys, .otherwise = "none",
                                        .help = "Scatter of the modulus about the material's."},
                                       {"strength", KEY_BLOCK, .keys = scatter_keys, .otherwise = "none",
                                        .help = "Scatter of a factor on all the material's strengths."},
                                       {"correlation", CORRELATION, .fallback = "0", .help = "Of the two."},
                                       {0}};

static const Key beam_test_keys[] = {
    {"file", KEY_FILE, .required = true, .help = "A CSV file with a row for each tested beam."},
    {"distribution", KEY_CHOICE, .choices = CHOICES("normal", "lognormal"), .fallback = "normal",
     .help = "Fitted to each cell's MOR, for its 5% exclusion limit."},
    {0}};

static const Key keys[] = {
    {"samples", KEY_INTEGER, .least = 1, .most = MAX_BEAMS, .fallback = "10000",
     .help = "Number of beams in each cell."},
    {"seed", KEY_INTEGER, .least = 0, .most = 0x1p53, .fallback = "1",
     .help = "The same seed gives the same beams."},
    {"grades", KEY_NAMED, .item = BLOCKS_OF(grade_keys), .required = true,
     .help = "For each timber material, the statistics of its boards."},
    {"reinforcement", KEY_NAMED, .item = BLOCKS_OF(reinforcing_keys),
     .help = "For each reinforcing material that varies, its scatter from beam to beam."},
    {"cells", KEY_NAMED, .item = &(const Key){.type = KEY_ANY}, .least = 1, .most = MAX_CELLS,
     .otherwise = "the case as written",
     .help = "For each size and reinforcement, the paths that differ from the case, with their values."},
    {"beam_tests", KEY_BLOCK, .keys = beam_test_keys,
     .help = "Your own bending tests, to compare after section 5 of ASTM D7199."},
    {"method", KEY_CHOICE, .choices = CHOICES("automatic", "beam-model"), .fallback = "automatic",
     .help = "`automatic` analyses cross-sections directly where that is enough."},
    {0}};

static bool verify(Reading *reading, const Value *block) {
  return grades_read(reading, block) != NULL;
}

const Key characterise_block = {
    "characterise",     KEY_BLOCK,
    .keys = keys,       .verify = verify,
    .standalone = true, .help = "The population of beams that `lamella characterise` simulates."};
