#include "commands/study/keys.h"

#include "commands/study/plan.h"

static const Key variable_keys[] = {
    {"distribution", KEY_CHOICE, .choices = distribution_names, .required = true,
     .help = "Its shape. The Weibull has two parameters."},
    {"mean", KEY_ANY, .otherwise = "the case's value", .help = "Its mean, with a unit."},
    {"cov", KEY_NUMBER, .range = RANGE_BETWEEN, .most = MAX_COV, .required = true,
     .help = "Its standard deviation over its mean."},
    {0}};

static const Key correlation_keys[] = {
    {"between", KEY_LIST, .item = &(const Key){.type = KEY_TEXT}, .least = 2, .most = 2, .required = true,
     .help = "Two paths of `random`."},
    {"coefficient", KEY_NUMBER, .range = RANGE_BETWEEN, .least = -1, .most = 1, .required = true,
     .help = "Pearson's correlation of their values."},
    {0}};

static const Key keys[] = {
    {"table", KEY_FILE, .help = "A CSV file with a row for each case and a path at the head of each column."},
    {"vary", KEY_NAMED, .names_are_paths = true, .item = &(const Key){.type = KEY_ANY},
     .help = "For each path, a list of values or `{from, to, count}`. Several paths make a grid."},
    {"random", KEY_NAMED, .names_are_paths = true, .item = BLOCKS_OF(variable_keys),
     .most = MAX_RANDOM_VARIABLES, .help = "For each path, the distribution that it is drawn from."},
    {"correlations", KEY_LIST, .item = BLOCKS_OF(correlation_keys),
     .help = "Between random paths; a pair left out is independent."},
    {"samples", KEY_INTEGER, .least = 1, .most = MAX_CASES,
     .help = "Number of random samples, for each row of the table and point of the grid."},
    {"sampling", KEY_CHOICE, .choices = CHOICES("random", "latin-hypercube"), .otherwise = "random",
     .help = "How the samples are spread."},
    {"seed", KEY_INTEGER, .least = 0, .most = 0x1p53, .otherwise = "1",
     .help = "The same seed gives the same samples."},
    {"curves", KEY_BOOLEAN, .fallback = "false", .help = "Keep each case's history of load and deflection."},
    {0}};

static bool verify(Reading *reading, const Value *block) {
  Plan plan;
  return plan_read(reading, block, &plan);
}

const Key study_block = {
    "study",
    KEY_BLOCK,
    .keys = keys,
    .verify = verify,
    .help = "What `lamella study` varies.",
    .note = "Defaults filled in above no longer follow what a study varies: run it from the original."};
