#include "nc/reader.hpp"

#include "nc/apt/program.hpp"
#include "nc/apt/vocabulary.hpp"
#include "nc/gcode/program.hpp"
#include "nc/job/camotics.hpp"
#include "nc/job/job_file.hpp"
#include "nc/mfw/file.hpp"
#include "nc/text.hpp"

namespace millfield {
namespace {

void run_program(TextFile file, const Frame& part_from_work, const Reading& reading) {
    reading.writer.begin_program(part_from_work);
    if (apt::is_apt(file.text())) return apt::run_program(file, reading);
    gcode::run_program(std::move(file), reading);
}

}  // namespace

Job open_job(const std::filesystem::path& path) {
    const std::string extension = upper(path.extension().string());
    if (extension == ".TOML") return read_job_file(TextFile::load(path));
    if (extension == ".CAMOTICS" || extension == ".XML")
        return read_camotics_project(TextFile::load(path));
    Job job;
    if (extension == ".MFW") {
        job.saved = path;
    } else {
        job.programs = {{path}};
    }
    return job;
}

Toolpath read_programs(const Job& job, Warnings& warnings, Progress& progress) {
    if (job.saved) return std::move(read_saved(job, progress).operations.back().path);
    const auto load = [&](std::size_t index) { return TextFile::load(job.programs[index].file); };
    return read_programs(job, load, warnings, progress, nullptr);
}

Toolpath read_programs(const Job& job, const std::function<TextFile(std::size_t)>& load,
                       Warnings& warnings, Progress& progress,
                       std::vector<Transcript>* transcripts) {
    Toolpath path;
    PathWriter writer(path, job.limits.moves);
    for (const Program& program : job.programs) {
        progress.begin("Reading");
        const bool last = &program == &job.programs.back();
        const std::size_t before = path.moves.size();
        path.last_program = static_cast<std::uint32_t>(path.programs.size());
        Transcript* transcript = transcripts != nullptr ? &transcripts->emplace_back() : nullptr;
        if (transcript != nullptr) transcript->program = path.last_program;
        run_program(load(&program - job.programs.data()), program.part_from_work,
                    {job, writer, warnings, progress, last ? job.until : std::nullopt, transcript});
        if (path.moves.size() == before && !job.until) {
            throw InputError({program.file.string()},
                             "the program makes no moves; check that it was saved whole");
        }
    }
    return path;
}

History read_saved(const Job& job, Progress& progress) {
    History history = mfw::load(job.saved.value_or(""), progress);
    if (job.until) stop_after(*job.until, history.operations.back().path);
    return history;
}

Toolpath read_program(TextFile file, const Job& job, Warnings& warnings) {
    Toolpath path;
    PathWriter writer(path, job.limits.moves);
    Progress progress;
    run_program(std::move(file),
                job.programs.empty() ? Frame::Identity() : job.programs[0].part_from_work,
                {job, writer, warnings, progress, job.until});
    return path;
}

}  // namespace millfield
