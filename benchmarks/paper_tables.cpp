// Tables 2 and 3 of Sullivan, Erdim, Perry and Frisken, Computer-Aided Design 44 (2012), on our
// kernel. The rows that are written out here are the figures that the paper gives.

#include "benchmarks/benchmarks.hpp"
#include "benchmarks/rendering.hpp"
#include "core/support/parallel.hpp"

namespace millfield::bench {
namespace {

/// The moves of the mask's three machining stages: its roughing and its two finishes. A finish has
/// only one entry from a rapid, so the last two entries divide the stages.
std::array<MoveRange, 3> stages_of(const Toolpath& path) {
    std::vector<std::size_t> entries;
    for (std::size_t i = 1; i < path.moves.size(); ++i) {
        if (path.moves[i - 1].kind == MoveKind::rapid && path.moves[i].kind != MoveKind::rapid)
            entries.push_back(i - 1);
    }
    const std::size_t first_finish = entries.at(entries.size() - 2);
    return {
        {{0, first_finish}, {first_finish, entries.back()}, {entries.back(), path.moves.size()}}};
}

double path_m(const Toolpath& path, MoveRange moves) {
    double length = 0;
    for (std::size_t i = moves.first; i < moves.last; ++i) length += path.length_of(i);
    return length / 1000;
}

/// Cuts the moves from `part` on one thread, as the paper did, and returns the seconds.
double cut_on_one_thread(const Harness& harness, MoveRange moves, Workpiece& part) {
    const Workpiece before = part;
    const SweepRange batch = before.sweeps().of_moves(moves.first, moves.last);
    double seconds = 0;
    Progress progress;
    with_threads(1, [&] { seconds = harness.best_s([&] { part = before.cut(batch, progress); }); });
    return seconds;
}

}  // namespace

void measure_stages(Harness& harness) {
    const std::array<std::vector<TableCell>, 3> published = {
        {{"Roughing", "Paper, 2012", 44'742, 236, 0.21 * 60, 11.1, 635, 141'732},
         {"First finish", "Paper, 2012", 64'541, 36, 3.8 * 60, 15.8, 856, 212'346},
         {"Second finish", "Paper, 2012", 524'721, 359, 16.9 * 60, 47.3, 1200, 210'703}}};
    ResultTable table{
        "Each stage of the mask is cut from the one before, and drawn at 800 × 600, on one "
        "thread. Our workpiece holds the sweeps of all three stages from the start. The paper's "
        "rows are its table 2: another mask, on one core of a 3 GHz Core 2 Quad, and not measured "
        "here.",
        {"Stage", "Source", "Moves", "Path (m)", "Cutting (s)", "Workpiece (MB)", "Frame (ms)",
         "Surface cells"}};
    const PreparedJob job = prepared_job_of(harness.job(mask));
    Workpiece part = job.blank;
    const std::array<MoveRange, 3> stages = stages_of(job.path);
    for (std::size_t i = 0; i < stages.size(); ++i) {
        const MoveRange moves = stages[i];
        const double cut_s = cut_on_one_thread(harness, moves, part);
        double ms = 0;
        with_threads(1, [&] { ms = frame_ms(harness, part); });
        const TreeSize size = part.size();
        table.rows.push_back({published[i].front(),
                              "Millfield",
                              moves.last - moves.first,
                              {path_m(job.path, moves), 0},
                              cut_s,
                              megabytes(size.bytes),
                              ms,
                              size.leaves});
        table.rows.push_back(published[i]);
    }
    harness.add("stages", "The mask, stage by stage", table);
}

void measure_whole_parts(Harness& harness) {
    ResultTable table{
        "Ours are cut in one batch on one thread, without reading. The paper's rows are other "
        "parts, and were not measured here. Its mask and the voxel system that it quotes are its "
        "table 3, on a 3.2 GHz Pentium 4. Its impeller is from its text, on the Core 2 Quad.",
        {"Part", "Source", "Moves", "Path (m)", "Cutting (s)", "Workpiece (MB)"}};
    for (const Workload* workload : {&mask, &impeller}) {
        const PreparedJob job = prepared_job_of(harness.job(*workload));
        const MoveRange moves{0, job.path.moves.size()};
        Workpiece part = job.blank;
        const double cut_s = cut_on_one_thread(harness, moves, part);
        table.rows.push_back({workload->name,
                              "Millfield",
                              moves.last,
                              {path_m(job.path, moves), 0},
                              cut_s,
                              megabytes(part.size().bytes)});
    }
    table.rows.insert(table.rows.end(), {{"Mask", "Paper, 2012", 634'004, 631, 41.82 * 60, 63},
                                         {"Impeller", "Paper, 2012", 650'000, "", 12 * 60, ""},
                                         {"Mould of a golf club",
                                          "Voxels, quoted in the paper",
                                          251'844,
                                          {394.5, 1},
                                          55.27 * 60,
                                          700}});
    harness.add("parts", "Whole parts", table);
}

}  // namespace millfield::bench
