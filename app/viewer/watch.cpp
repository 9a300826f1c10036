#include "app/viewer/watch.hpp"

#include <utility>

namespace millfield::viewer {

Watch::Stamp Watch::stamp_of(const std::filesystem::path& file) {
    std::error_code missing;
    return {std::filesystem::last_write_time(file, missing),
            std::filesystem::file_size(file, missing)};
}

void Watch::add(const std::filesystem::path& file) {
    if (!file.empty()) stamps_.try_emplace(file, stamp_of(file));
}

void Watch::add_files_of(const Job& job) {
    const auto add_solid = [&](const Solid& solid) {
        if (const auto* named = std::get_if<SolidFile>(&solid)) add(named->file);
    };
    for (const Program& program : job.programs) add(program.file);
    for (const Solid& fixture : job.fixtures) add_solid(fixture);
    if (job.stock) add_solid(*job.stock);
    if (job.tool_table) add(*job.tool_table);
}

bool Watch::has_changed() {
    bool differs = false;
    for (auto& [file, stamp] : stamps_) {
        const Stamp now = stamp_of(file);
        differs |= std::exchange(stamp, now) != now;
    }
    return std::exchange(unsettled_, differs) && !differs;
}

}  // namespace millfield::viewer
