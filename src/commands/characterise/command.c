#include "commands/characterise/characterise.h"
#include "commands/characterise/words.h"
#include "commands/common/batch_command.h"

static bool prepare(void *context, Reading *reading, Jobs *jobs, Error *error) {
  Characterisation *whole = context;
  if (!characterisation_prepare(reading, whole, &jobs->fingerprint, error))
    return false;
  jobs->count = whole->cell_count * whole->samples;
  jobs->context = whole;
  jobs->run = characterisation_run_beam;
  return true;
}

static bool write_results(void *context, Runner *runner, Hdf5File *file, Csv *csv, json_t *summary,
                          Error *error) {
  return characterisation_write(context, runner, file, csv, summary, error);
}

static bool run(const Options *options, Error *error) {
  Characterisation whole = {0};
  const BatchCommand batch = {"characterise", "beams", &whole, prepare, write_results, characterise_conclude};
  const bool ok = batch_command_run(&batch, options, error);
  characterisation_free(&whole);
  return ok;
}

const Command command_characterise = {
    .name = "characterise",
    .operand = "CASE",
    .purpose = "characteristic values after ASTM D7199",
    .options = OPTIONS_OF_AN_ANALYSIS | OPTION_RESUME | OPTION_PETSC,
    .every_rank = true,
    .run = run,
};
