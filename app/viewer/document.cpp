#include "app/viewer/document.hpp"

namespace millfield::viewer {

Document::Document(Job described, Warnings& warnings, Progress& progress)
    : job(std::move(described)),
      work(prepare_job(job, warnings, progress)),
      timeline(work),
      tools(work),
      fixtures(fixtures_of(job, progress)) {
    try {
        coefficients = coefficients_if_given(job.material, warnings);
    } catch (const InputError& error) {
        material_error = error.message();
    }
}

MoveRange Document::moves_of(const Location& line, Moment near) const {
    const Toolpath& path = work.path;
    const auto is_of_line = [&](std::size_t move) {
        return move < path.moves.size() && path.moves[move].line == line.line &&
               path.programs[path.setting_of(move).program] == line.file;
    };
    MoveRange first;
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        if (!is_of_line(move)) continue;
        MoveRange run{move, move};
        while (is_of_line(run.last)) move = run.last++;
        if (run.last >= near.moves) return run;
        if (first.is_empty()) first = run;
    }
    return first;
}

}  // namespace millfield::viewer
