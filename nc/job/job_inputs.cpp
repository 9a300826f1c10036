#include "nc/job/job_inputs.hpp"

namespace millfield {

std::vector<std::filesystem::path> input_files_of(const Job& job) {
    std::vector<std::filesystem::path> files;
    const auto add_solid = [&](const Solid& solid) {
        if (const auto* named = std::get_if<SolidFile>(&solid)) files.push_back(named->file);
    };
    std::ranges::transform(job.programs, std::back_inserter(files), &Program::file);
    std::ranges::for_each(job.fixtures, add_solid);
    if (job.stock) add_solid(*job.stock);
    if (job.tool_table) files.push_back(*job.tool_table);
    return files;
}

}  // namespace millfield
