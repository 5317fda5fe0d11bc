#include "api/full_format.h"

#include "case/format.h"
#include "commands/characterise/keys.h"
#include "commands/pi/keys.h"
#include "commands/section/keys.h"
#include "commands/study/keys.h"

// The order is that of the printed case, and enters its fingerprint: add at the end.
static const Key *const command_blocks[] = {&pi_block, &section_block, &study_block, &characterise_block,
                                            NULL};

const Key *full_format(void) {
  static CaseFormat format;
  return format.root.keys ? &format.root : case_format_build(command_blocks, &format);
}
