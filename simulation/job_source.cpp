#include "simulation/job_source.hpp"

#include <utility>

#include "io/job/open_job.hpp"
#include "io/job/tool_table.hpp"
#include "io/text/text_file.hpp"

namespace millfield {

Job load_job(const JobSource& source, Warnings& warnings) {
    Job job = open_job(source.file);
    if (source.adjust) source.adjust(job);
    if (job.tool_table) add_tool_table(job, load_text(*job.tool_table), warnings);
    return job;
}

Job job_from_text(const std::string& name, std::string program) {
    Job job;
    job.programs = {{name}};
    job.texts.emplace(name, std::move(program));
    return job;
}

}  // namespace millfield
