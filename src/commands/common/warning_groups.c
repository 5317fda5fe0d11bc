#include "commands/common/warning_groups.h"

#include "commands/common/warning_list.h"
#include "results/json.h"

#include <stdio.h>

enum { RANGES_SIZE = 24 * MOST_JOB_RANGES + 16 };

static WarningGroup *group_of(WarningGroups *groups, const char *text) {
  const uint64_t kind = warning_kind(text);
  for (int i = 0; i < groups->count; i++)
    if (groups->groups[i].kind == kind || i == MOST_WARNING_KINDS)
      return &groups->groups[i];
  WarningGroup *group = &groups->groups[groups->count++];
  *group = (WarningGroup){.kind = kind, .last_job = -1};
  (void)snprintf(group->example, sizeof group->example, "%s", text);
  return group;
}

static void add_job(WarningGroup *group, int job) {
  if (job == group->last_job)
    return;
  group->count++;
  group->last_job = job;
  if (group->range_count > 0 && group->ranges[group->range_count - 1].last == job - 1) {
    group->ranges[group->range_count - 1].last = job;
  } else if (group->range_count < MOST_JOB_RANGES) {
    group->ranges[group->range_count].first = group->ranges[group->range_count].last = job;
    group->range_count++;
  }
}

void warning_groups_add(WarningGroups *groups, int job, const char *texts) {
  for (const char *text = texts; *text; text = warning_after(text))
    add_job(group_of(groups, text), job);
}

static void list_jobs(const WarningGroup *group, char text[RANGES_SIZE]) {
  int length = 0;
  for (int i = 0; i < group->range_count; i++) {
    length += snprintf(text + length, RANGES_SIZE - length, "%s%d", i ? ", " : "", group->ranges[i].first);
    if (group->ranges[i].last > group->ranges[i].first)
      length += snprintf(text + length, RANGES_SIZE - length, "-%d", group->ranges[i].last);
  }
  if (group->last_job > group->ranges[group->range_count - 1].last)
    (void)snprintf(text + length, RANGES_SIZE - length, " and others");
}

void warning_groups_report(const WarningGroups *groups, const char *owner, const char *noun, int total,
                           json_t *summary) {
  for (int i = 0; i < groups->count; i++) {
    const WarningGroup *group = &groups->groups[i];
    const int first = group->ranges[0].first;
    char jobs[RANGES_SIZE];
    list_jobs(group, jobs);
    if (group->count == 1 && i < MOST_WARNING_KINDS)
      json_add_warning(summary, "%s%s %d: %s", owner, noun, first, group->example);
    else
      json_add_warning(summary, "%s%d of %d %ss (%s)%s, as in %s %d: %s", owner, group->count, total, noun,
                       jobs, i < MOST_WARNING_KINDS ? "" : " have warnings of yet other kinds", noun, first,
                       group->example);
  }
}
