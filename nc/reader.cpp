#include "nc/reader.hpp"

#include "nc/gcode/program.hpp"
#include "nc/job_file.hpp"
#include "nc/text.hpp"

namespace millfield {

Job open_job(const std::filesystem::path& path) {
    if (upper(path.extension().string()) == ".TOML") return read_job_file(TextFile::load(path));
    Job job;
    job.programs = {path};
    return job;
}

Toolpath read_programs(const Job& job, Warnings& warnings, Progress& progress) {
    Toolpath path;
    PathWriter writer(path);
    for (const std::filesystem::path& program : job.programs) {
        progress.begin("Reading");
        const bool last = &program == &job.programs.back();
        const std::size_t before = path.moves.size();
        gcode::run_program(TextFile::load(program),
                           {job, writer, warnings, progress, last ? job.until : std::nullopt});
        if (path.moves.size() == before && !job.until) {
            throw InputError({program.string()},
                             "the program makes no moves; check that it was saved whole");
        }
    }
    return path;
}

Toolpath read_program(TextFile file, const Job& job, Warnings& warnings) {
    Toolpath path;
    PathWriter writer(path);
    Progress progress;
    gcode::run_program(std::move(file), {job, writer, warnings, progress, job.until});
    return path;
}

}  // namespace millfield
