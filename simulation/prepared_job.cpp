#include "simulation/prepared_job.hpp"

#include <fmt/core.h>

#include "core/model/setup.hpp"
#include "io/job/open_job.hpp"
#include "io/job/specs.hpp"
#include "io/mesh/solid_file.hpp"
#include "io/mfw/file.hpp"
#include "octree/mill.hpp"

namespace millfield {
namespace {

Stock assumed_stock(const Toolpath& path, Warnings& warnings) {
    const StockHint& hint = path.stock;
    Stock stock = hint.box ? *hint.box : fit_stock(path);
    const char* origin = hint.box ? "the stock is taken from this line"
                         : hint.size
                             ? "the stock has the size on this line, and is centred on the cuts"
                             : "no stock was given, so it is fitted to the cuts";
    warnings.note(hint.named_at, fmt::format("{}: --stock {}", origin, spec_of(stock)));
    return stock;
}

std::optional<std::filesystem::path> saved_file_of(const Solid& solid) {
    const auto* named = std::get_if<SolidFile>(&solid);
    if (named == nullptr || named->shape != "workpiece") return std::nullopt;
    return named->file;
}

/// The saved workpiece that the job is, or that it starts from.
std::optional<std::filesystem::path> saved_file_of(const Job& job) {
    return job.saved || !job.stock ? job.saved : saved_file_of(*job.stock);
}

PreparedJob work_of(History history, Progress& progress) {
    Operation last = std::move(history.operations.back());
    history.operations.pop_back();
    std::vector<std::string> programs = programs_of(history.operations, last.path);
    Workpiece blank = prepare(history, last, progress);
    return {std::move(last), std::move(blank), std::move(programs), std::move(history.operations)};
}

/// The programs of a saved workpiece may be long gone, so a refusal names the file as well.
PreparedJob work_of(History history, const std::optional<std::filesystem::path>& saved,
                    Progress& progress) {
    try {
        return work_of(std::move(history), progress);
    } catch (const InputError& error) {
        if (!saved) throw;
        throw InputError({saved->string()}, fmt::format("at line {} of {}: {}", error.where().line,
                                                        error.where().file, error.message()));
    }
}

}  // namespace

History history_of(const Job& job, Warnings& warnings, Progress& progress) {
    if (job.saved) return read_saved(job, progress);
    Toolpath path = read_toolpath(job, warnings, progress);
    require_tools(path);
    const std::optional<std::filesystem::path> saved = saved_file_of(job);
    History history =
        saved ? mfw::load(*saved, progress)
              : History{job.stock ? stock_of(*job.stock) : assumed_stock(path, warnings), {}};
    const double length = default_length_for(history.stock, path);
    history.operations.push_back(
        {std::move(path), length, job.machine.rapid_mm_min, job.machine.acceleration_mm_s2});
    return history;
}

PreparedJob work_of(History history, const Job& job, Progress& progress) {
    return work_of(std::move(history), saved_file_of(job), progress);
}

PreparedJob prepare_job(const Job& job, Warnings& warnings, Progress& progress) {
    return work_of(history_of(job, warnings, progress), job, progress);
}

Workpiece mill(const PreparedJob& work, std::size_t moves, Progress& progress) {
    progress.begin("Cutting");
    return work.blank.cut(work.blank.sweeps().of_moves(0, moves), progress);
}

Workpiece mill(const PreparedJob& work, Progress& progress) {
    return mill(work, work.path.moves.size(), progress);
}

std::string saved_workpiece_of(const PreparedJob& work, std::size_t moves) {
    return mfw::write(work.blank.stock(), work.earlier, work, moves);
}

Workpiece solid_of(const Solid& solid, Progress& progress) {
    const std::optional<std::filesystem::path> saved = saved_file_of(solid);
    if (!saved) return prepare(stock_of(solid), Toolpath());
    return mill(work_of(mfw::load(*saved, progress), saved, progress), progress);
}

std::shared_ptr<const std::vector<Workpiece>> fixtures_of(const Job& job, Progress& progress) {
    std::vector<Workpiece> solids;
    solids.reserve(job.fixtures.size());
    for (const Solid& fixture : job.fixtures) solids.push_back(solid_of(fixture, progress));
    return std::make_shared<std::vector<Workpiece>>(std::move(solids));
}

}  // namespace millfield
