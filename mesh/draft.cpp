#include "mesh/draft.hpp"

#include <algorithm>
#include <map>

#include "core/support/parallel.hpp"
#include "mesh/cube_classifier.hpp"

namespace millfield {
namespace {

/// Fewer share too few edges and squares, and more leave threads idle in the short rounds.
constexpr std::size_t cubes_per_task = 256;
/// The size of the whole job is estimated once a round has this many cubes, from a sample of
/// `cubes_sampled` at each level. A smaller round would be done before its estimate.
constexpr std::size_t cubes_before_estimate = 20'000;
constexpr std::size_t cubes_sampled = 1500;

/// The order in which a walk of the tree meets cubes.
struct TreeOrder {
    bool operator()(const Site& a, const Site& b) const {
        int axis = 2;
        for (const int other : {1, 0}) {
            const int leading = a[axis] ^ b[axis];
            const int rival = a[other] ^ b[other];
            if (leading < rival && leading < (leading ^ rival)) axis = other;
        }
        return a[axis] < b[axis];
    }
};

/// Divides cubes in rounds. The lattice changes only between rounds, so threads change nothing.
class Refinery {
public:
    Refinery(const Workpiece& part, double accuracy, Progress& progress)
        : part_(part), lattice_(part.bounds()), accuracy_(accuracy), progress_(progress) {}

    /// Dividing a cube changes its neighbours' outlines, so they are judged again. That also
    /// carries a thin feature, once found, along its whole length.
    void refine() {
        std::vector<Cube> cubes{{Lattice::root(), landmarks_of(part_)}};
        while (!cubes.empty()) {
            if (cubes.size() > cubes_before_estimate && share_each_ == 0) estimate(cubes);
            std::vector<Ruling> rulings = judge_all(cubes, share_each_);
            std::vector<Cube> next;
            for (std::size_t i = 0; i < cubes.size(); ++i) carry_out(cubes[i], rulings[i], next);
            if (triangles_ > most_draft_triangles) throw TooManyTriangles(2 * triangles_);
            cubes = next.empty() ? reopen_neighbours() : std::move(next);
        }
    }

    DraftMesh weld() {
        DraftMesh mesh;
        const auto hash = [](const VertexName& name) { return 31 * name.first + name.second; };
        std::unordered_map<VertexName, std::uint32_t, decltype(hash)> numbers(2 * leaves_.size());
        const auto number_of = [&](const Patch::Vertex& vertex) {
            const auto [place, fresh] = numbers.try_emplace(vertex.name, mesh.vertices.size());
            if (fresh) mesh.vertices.push_back(vertex.point);
            return place->second;
        };
        for (; !leaves_.empty(); leaves_.erase(leaves_.begin())) {
            progress_.check();
            for (const Patch& patch : leaves_.begin()->second.patches) {
                const auto hub = static_cast<std::uint32_t>(mesh.vertices.size());
                mesh.vertices.push_back(patch.hub);
                std::uint32_t before = number_of(patch.rim.back());
                for (const Patch::Vertex& vertex : patch.rim) {
                    const std::uint32_t number = number_of(vertex);
                    mesh.triangles.push_back({hub, std::exchange(before, number), number});
                }
            }
        }
        return mesh;
    }

private:
    struct Leaf {
        std::vector<Vec3> landmarks;
        std::vector<Patch> patches;
    };

    static double triangles_in(const std::vector<Patch>& patches) {
        double count = 0;
        for (const Patch& patch : patches) count += static_cast<double>(patch.rim.size());
        return count;
    }

    std::vector<Ruling> judge_all(const std::vector<Cube>& cubes, double share_each) const {
        std::vector<Ruling> rulings(cubes.size());
        const Chunks tasks{cubes.size(), cubes_per_task};
        parallel_for(tasks.count(), [&](std::size_t task) {
            Judge judge(part_, lattice_, accuracy_);
            for (std::size_t i = tasks.begin(task); i < tasks.end(task); ++i)
                rulings[i] = judge.judge(cubes[i]);
            progress_.advance(
                std::min(share_each * cubes_per_task, (1 - progress_.fraction()) / 8));
        });
        return rulings;
    }

    void add_children(const Cube& cube, std::vector<Cube>& cubes) const {
        const std::size_t first = cubes.size();
        for (int i = 0; i < 8; ++i) cubes.push_back({Lattice::child(cube.site, i)});
        const Vec3 middle = lattice_.point_at(cube.site);
        for (const Vec3& point : cube.landmarks) {
            const int child =
                (point.array() > middle.array()).cast<int>().matrix().dot(Site(1, 2, 4));
            cubes[first + child].landmarks.push_back(point);
        }
    }

    void carry_out(Cube& cube, Ruling& ruling, std::vector<Cube>& next) {
        if (ruling.kind == Ruling::Kind::meshed) {
            triangles_ += triangles_in(ruling.patches);
            leaves_.emplace(cube.site, Leaf{std::move(cube.landmarks), std::move(ruling.patches)});
        } else if (ruling.kind == Ruling::Kind::divide) {
            lattice_.divide(cube.site);
            newly_divided_.push_back(cube.site);
            add_children(cube, next);
        }
    }

    /// Takes out the leaves that share a side or an edge with a newly divided cube.
    std::vector<Cube> reopen_neighbours() {
        std::vector<Cube> cubes;
        for (const Site& divided : std::exchange(newly_divided_, {})) {
            progress_.check();
            for (int i = 0; i < 27; ++i) {
                const Site way(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1);
                Site site = divided + 2 * half_of(divided) * way;
                if (way.cwiseAbs().sum() == 3 || !Lattice::holds(site) || lattice_.is_divided(site))
                    continue;
                while (!lattice_.is_divided(Lattice::parent(site))) site = Lattice::parent(site);
                auto leaf = leaves_.extract(site);
                if (!leaf) continue;
                triangles_ -= triangles_in(leaf.mapped().patches);
                cubes.push_back(
                    {site, std::move(leaf.mapped().landmarks), std::move(leaf.mapped().patches)});
            }
        }
        std::ranges::sort(cubes, TreeOrder(), &Cube::site);
        return cubes;
    }

    /// Follows a sample of the cubes to the bottom, to pace the progress bar and to refuse early.
    void estimate(std::vector<Cube> cubes) {
        double weight = 1;
        double judgements = 0;
        double triangles = triangles_;
        while (!cubes.empty()) {
            // An odd stride meets each of the eight children equally often.
            const std::size_t stride = cubes.size() / cubes_sampled | 1U;
            std::vector<Cube> sample;
            for (std::size_t i = 0; i < cubes.size(); i += stride) sample.push_back(cubes[i]);
            weight *= static_cast<double>(stride);
            judgements += weight * static_cast<double>(sample.size());
            const std::vector<Ruling> rulings = judge_all(sample, 0);
            cubes.clear();
            for (std::size_t i = 0; i < sample.size(); ++i) {
                triangles += weight * triangles_in(rulings[i].patches);
                if (rulings[i].kind == Ruling::Kind::divide) add_children(sample[i], cubes);
            }
        }
        if (triangles > most_draft_triangles) throw TooManyTriangles(triangles);
        // Judging the neighbours again adds about half.
        share_each_ = 1 / (1.5 * judgements);
    }

    const Workpiece& part_;
    Lattice lattice_;
    double accuracy_;
    Progress& progress_;
    std::map<Site, Leaf, TreeOrder> leaves_;
    std::vector<Site> newly_divided_;
    double triangles_ = 0;
    double share_each_ = 0;
};

}  // namespace

DraftMesh contour(const Workpiece& part, double accuracy, Progress& progress) {
    Refinery refinery(part, accuracy, progress);
    refinery.refine();
    return refinery.weld();
}

}  // namespace millfield
