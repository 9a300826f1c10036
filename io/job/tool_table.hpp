#pragma once

// Imports LinuxCNC's tool table (tool.tbl), whose lines are like `T1 P1 D6.35 ;flat end mill`. Such
// files are only read. `load_job` (simulation/job_source.hpp) adds the one that a job names.

#include "core/model/job.hpp"
#include "io/text/text_file.hpp"

namespace millfield {

/// Adds the tools of a LinuxCNC tool table that the job does not define. The table gives diameters
/// in the job's unit, and a tool is flat unless its comment names a shape. Throws InputError.
void add_tool_table(Job& job, const SourceText& file, Warnings& warnings);

}  // namespace millfield
