// Turns a document into a Case, and keeps what was understood on the way.
//
//   Arena arena = {0};
//   Document document;
//   Reading reading;
//   if (document_load(path, format, &arena, &document, error) &&
//       case_resolve(&document, &arena, &reading, error))
//     use(case_of(&reading));
//   arena_free(&arena);
#pragma once

#include "case/case.h"
#include "schema/messages.h"

// Everything in `reading` lives in `arena` or the document's, so a Case may be copied by value.
bool case_resolve(const Document *document, Arena *arena, Reading *reading, Error *error);

// The same for the solid in place of the beam model, and for whichever of the two can run the case.
bool case_resolve_for_solid(const Document *document, Arena *arena, Reading *reading, Error *error);
bool case_resolve_for_either(const Document *document, Arena *arena, Reading *reading, Error *error);

// The same for commands that run no stages: `stages`, and then `supports` too, may be left out.
bool case_resolve_without_stages(const Document *document, Arena *arena, Reading *reading, Error *error);

static inline Case *case_of(const Reading *reading) {
  return reading->resolved;
}
