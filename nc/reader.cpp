#include "nc/reader.hpp"

#include "core/support/text.hpp"
#include "nc/control/read_context.hpp"
#include "nc/languages.hpp"

namespace millfield {
namespace {

void run_program(SourceText file, const Frame& part_from_work, const ReadContext& reading) {
    reading.writer.begin_program(part_from_work);
    language_of(file).run(file, reading);
}

}  // namespace

Toolpath read_programs(const Job& job, const ProgramFiles& files, Warnings& warnings,
                       Progress& progress) {
    const auto load = [&](std::size_t index) { return files.load(job.programs[index].file); };
    return read_programs(job, files, load, warnings, progress, nullptr);
}

Toolpath read_programs(const Job& job, const ProgramFiles& files,
                       const std::function<SourceText(std::size_t)>& load, Warnings& warnings,
                       Progress& progress, std::vector<Transcript>* transcripts) {
    Toolpath path;
    PathWriter writer(path, job.limits.moves);
    for (const Program& program : job.programs) {
        progress.begin("Reading");
        const bool last = &program == &job.programs.back();
        const std::size_t before = path.moves.size();
        path.last_program = static_cast<std::uint32_t>(path.programs.size());
        Transcript* transcript = transcripts != nullptr ? &transcripts->emplace_back() : nullptr;
        if (transcript != nullptr) transcript->program = path.last_program;
        run_program(
            load(&program - job.programs.data()), program.part_from_work,
            {job, files, writer, warnings, progress, last ? job.until : std::nullopt, transcript});
        if (path.moves.size() == before && !job.until) {
            throw InputError({program.file.string()},
                             "the program makes no moves; check that it was saved whole");
        }
    }
    return path;
}

Toolpath read_program(SourceText file, const Job& job, const ProgramFiles& files,
                      Warnings& warnings) {
    Toolpath path;
    PathWriter writer(path, job.limits.moves);
    Progress progress;
    run_program(std::move(file),
                job.programs.empty() ? Frame::Identity() : job.programs[0].part_from_work,
                {job, files, writer, warnings, progress, job.until});
    return path;
}

}  // namespace millfield
