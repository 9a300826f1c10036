#include "fuzz/readers.hpp"

#include <functional>

#include "io/csv/rays_file.hpp"
#include "io/job/camotics.hpp"
#include "io/job/job_reader.hpp"
#include "io/job/open_job.hpp"
#include "io/job/specs.hpp"
#include "io/job/tool_table.hpp"
#include "io/mesh/stl_file.hpp"
#include "io/mesh/three_mf_file.hpp"
#include "io/mfw/envelope.hpp"
#include "io/mfw/file.hpp"
#include "io/text/text_file.hpp"
#include "nc/reader.hpp"

namespace millfield::fuzz {
namespace {

/// In a folder that does not exist, so that a call finds no file beside it.
SourceText file_of(std::string_view bytes) {
    return decode_text("no such folder/input", bytes);
}

void require(bool holds, const char* promise) {
    if (!holds) throw std::logic_error(promise);
}

bool accepted(const std::function<void()>& read) {
    try {
        read();
        return true;
    } catch (const InputError&) {
        return false;
    }
}

void check(const Toolpath& path) {
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        require(path.moves[move].end.cwiseAbs().maxCoeff() <= coordinate_limit,
                "ends are within the limit");
        require(std::abs(path.axis_after(move).norm() - 1) < 1e-9, "axes have unit length");
        if (path.moves[move].start_unknown) continue;
        const Pose start = path.pose_of(move, 0);
        const Pose end = path.pose_of(move, 1 - 1e-15);
        require((start.tip - path.start_of(move)).norm() < 1e-4,
                "a move starts where the last one ended");
        require((start.axis - path.axis_after(move - 1)).norm() < 1e-6, "and with its axis");
        require((end.tip - path.moves[move].end).norm() < 1e-4, "a move reaches its end");
    }
    for (const Tool& tool : path.cutters) require(!validate(tool), "tools can exist");
}

void check(const Job& job) {
    for (const Tool& tool : job.tools) require(!validate(tool), "tools can exist");
}

void check(const Mesh& mesh) {
    int depth = 0;
    for (const MeshCrossing& crossing : mesh.crossings({mesh.bounds().center(), Vec3::UnitZ()}))
        depth += crossing.enters ? 1 : -1;
    require(depth == 0, "a line leaves a mesh as often as it enters");
}

/// The input's length chooses among a few set-ups.
bool run(std::string_view bytes, std::size_t choice) {
    Job job;
    job.limits = {.moves = 2000, .loop_lines = 10'000};
    add_tool(job, "1=flat:2");
    job.compensation = Compensation::tool;
    if (choice % 2 == 1)
        job.machine = {
            "C", "B", "C", {Vec3::Zero(), Vec3(0, 0, 100), Vec3(5, 0, 0)}, Vec3(0, 0, 200)};
    if (choice % 3 == 1) job.programs = {{"", rotation_about(Vec3::UnitX(), 180)}};
    Warnings warnings;
    return accepted([&] { check(read_program(file_of(bytes), job, JobFiles(job), warnings)); });
}

std::string sealed(std::string_view body) {
    mfw::Packer packer;
    packer.bytes(body);
    return packer.seal();
}

std::string saved_again(std::string_view file) {
    Progress progress;
    const History history = mfw::read("input", file, progress);
    const std::span<const Operation> all = history.operations;
    for (const Operation& operation : all) {
        const PathTotals travel = totals_of(operation.path, operation.rapid_mm_min);
        require(std::isfinite(travel.feed_length + travel.rapid_length), "moves have a length");
    }
    return mfw::write(history.stock, all.first(all.size() - 1), all.back(),
                      all.back().path.moves.size());
}

}  // namespace

bool gcode(std::string_view bytes) {
    return run(bytes, bytes.size());
}

bool apt(std::string_view bytes) {
    return run(std::string("PARTNO\n").append(bytes), bytes.size());
}

bool job(std::string_view bytes) {
    return accepted([&] { check(read_job_file(file_of(bytes))); });
}

bool camotics(std::string_view bytes) {
    return accepted([&] { check(read_camotics_project(file_of(bytes))); });
}

bool tool_table(std::string_view bytes) {
    Job job;
    Warnings warnings;
    return accepted([&] {
        add_tool_table(job, file_of(bytes), warnings);
        check(job);
    });
}

bool stl(std::string_view bytes) {
    return accepted([&] { check(mesh_of_stl("input", bytes, Units::mm)); });
}

bool three_mf(std::string_view bytes) {
    const auto part = [&](const std::string& path) {
        return std::string(
            path.ends_with(".rels")
                ? "<Relationships><Relationship Type='/3dmodel' Target='/a'/></Relationships>"
                : bytes);
    };
    return accepted([&] {
        check(bytes.starts_with("PK") ? mesh_of_3mf("input", bytes)
                                      : mesh_of_3mf_parts("input", part));
    });
}

bool rays(std::string_view bytes) {
    return accepted([&] {
        for (const Ray& ray : read_rays(file_of(bytes)))
            require(std::abs(ray.direction.norm() - 1) < 1e-9, "directions have unit length");
    });
}

bool workpiece(std::string_view bytes) {
    std::string again;
    const std::string file = bytes.starts_with(mfw::signature) ? std::string(bytes) : sealed(bytes);
    if (!accepted([&] { again = saved_again(file); })) return false;
    require(saved_again(again) == again, "what is read can be saved, and then stays the same");
    return true;
}

}  // namespace millfield::fuzz
