// The baseline: a vectorised and threaded height map, the fastest simple way to simulate 3-axis
// milling. It prints the seconds that it took to cut a job, and the volume that it removed.

#include <fmt/core.h>

#include "core/support/parallel.hpp"
#include "core/support/stopwatch.hpp"
#include "simulation/job_source.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield::bench {
namespace {

/// The side of a cell of the map, in mm.
constexpr float cell_size = 0.1F;
/// The number of rows that one task cuts. With fewer, the list of moves is scanned too often. With
/// more, the threads' shares are uneven.
constexpr int band_rows = 64;

/// A straight move of a flat or ball cutter. Its start is relative to the least corner of the
/// stock.
struct StraightMove {
    float radius;
    bool is_ball;
    float x, y, z;
    float dx, dy, dz;
};

/// A move that travels less than this in XY, in mm, is a plunge. It keeps the slope finite.
constexpr float min_run = 1e-6F;
/// A flat cutter is deepest over a cell when its rim is there. This fraction of its half chord
/// keeps the cell inside the rim despite rounding.
constexpr float just_inside_rim = 0.9999F;
/// A height in mm that is above any stock, for a cell that the move does not reach.
constexpr float uncut_height = 1e9F;

/// Lowers the cells from `first` up to `last` of the row at `y` to the underside of the move.
template <bool is_ball>
void lower_row(const StraightMove& move, float* __restrict row, int first, int last, float y) {
    const float radius = move.radius;
    const float run = std::max(std::hypot(move.dx, move.dy), min_run);
    const float ux = run > min_run ? move.dx / run : 1;
    const float uy = move.dy / run;
    const float slope = move.dz / run;
    // The tool is deepest over a cell when it is this fraction of its half chord behind the cell.
    const float lag = is_ball ? move.dz / std::hypot(run, move.dz)
                              : (move.dz > 0 ? just_inside_rim : -just_inside_rim);
    const float x0 = move.x - cell_size / 2;
    const float z0 = move.z;
    const float py = y - move.y;
    for (int i = first; i < last; ++i) {
        const float px = static_cast<float>(i) * cell_size - x0;
        const float along = px * ux + py * uy;
        const float across = py * ux - px * uy;
        const float chord2 = radius * radius - across * across;
        const float at =
            std::min(std::max(along - std::sqrt(std::max(chord2, 0.F)) * lag, 0.F), run);
        const float rest2 = chord2 - (along - at) * (along - at);
        const float z =
            z0 + slope * at + (is_ball ? radius - std::sqrt(std::max(rest2, 0.F)) : 0.F);
        row[i] = std::min(row[i], rest2 >= 0 ? z : uncut_height);
    }
}

class HeightMap {
public:
    explicit HeightMap(const Vec3& sizes)
        : columns_(static_cast<int>(std::lround(sizes.x() / cell_size))),
          rows_(static_cast<int>(std::lround(sizes.y() / cell_size))),
          top_(static_cast<float>(sizes.z())),
          heights_(static_cast<std::size_t>(columns_) * rows_, top_) {}

    void cut(const std::vector<StraightMove>& moves) {
        parallel_for((rows_ + band_rows - 1) / band_rows, [&](std::size_t band) {
            for (const StraightMove& move : moves)
                cut_band(move, static_cast<int>(band) * band_rows);
        });
    }

    [[nodiscard]] double removed_mm3() const {
        double depths = 0;
        for (const float height : heights_) depths += top_ - std::max(height, 0.F);
        return depths * cell_size * cell_size;
    }

private:
    /// The range of cells along one axis that a move can reach, within `first` to `last`.
    static std::pair<int, int> cells_under(float start, float travel, float radius, int first,
                                           int last) {
        return {
            std::max(first, static_cast<int>((start + std::min(travel, 0.F) - radius) / cell_size)),
            std::min(last,
                     static_cast<int>((start + std::max(travel, 0.F) + radius) / cell_size) + 1)};
    }

    void cut_band(const StraightMove& move, int start) {
        const auto [first_row, last_row] =
            cells_under(move.y, move.dy, move.radius, start, std::min(start + band_rows, rows_));
        const auto [first, last] = cells_under(move.x, move.dx, move.radius, 0, columns_);
        for (int row = first_row; row < last_row; ++row) {
            (move.is_ball
                 ? lower_row<true>
                 : lower_row<false>)(move, &heights_[static_cast<std::size_t>(row) * columns_],
                                     first, last, (static_cast<float>(row) + 0.5F) * cell_size);
        }
    }

    int columns_;
    int rows_;
    float top_;
    std::vector<float> heights_;
};

std::vector<StraightMove> straight_moves_of(const Toolpath& path, const Vec3& corner) {
    std::vector<StraightMove> moves;
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        const Move& move = path.moves[i];
        const std::optional<std::uint32_t> cutter = path.setting_of(i).cutter;
        if (move.start_unknown || !cutter) continue;
        const Tool& tool = path.cutters[*cutter];
        const bool is_ball = tool.shape == ToolShape::ball;
        if (move.kind == MoveKind::arc || !path.axes.empty() || tool.taper_deg != 0 ||
            (!is_ball && tool.shape != ToolShape::flat)) {
            throw InputError(path.location_of(i),
                             "the height map takes only straight 3-axis moves of flats and balls");
        }
        const Eigen::Vector3f start = (path.start_of(i) - corner).cast<float>();
        const Eigen::Vector3f travel = (move.end - path.start_of(i)).cast<float>();
        moves.push_back({static_cast<float>(tool.diameter / 2), is_ball, start.x(), start.y(),
                         start.z(), travel.x(), travel.y(), travel.z()});
    }
    return moves;
}

void time_height_map(const std::filesystem::path& job) {
    Warnings warnings;
    Progress progress;
    const PreparedJob prepared = prepare_job(load_job({job}, warnings), warnings, progress);
    const auto* box = std::get_if<Box>(&prepared.blank.stock());
    if (box == nullptr)
        throw InputError({job.string()}, "the height map takes only a box as stock");
    const std::vector<StraightMove> moves = straight_moves_of(prepared.path, box->min());
    Stopwatch watch;
    HeightMap map(box->sizes());
    map.cut(moves);
    const double seconds = watch.lap();
    fmt::print("{} {}\n", seconds, map.removed_mm3());
}

}  // namespace
}  // namespace millfield::bench

int main(int argc, char** argv) try {
    if (argc != 2) throw std::invalid_argument("Usage: millfield-heightmap JOB");
    millfield::bench::time_height_map(argv[1]);
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
}
