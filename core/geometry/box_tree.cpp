#include "core/geometry/box_tree.hpp"

#include <algorithm>
#include <limits>
#include <span>

#include "core/support/large_vector.hpp"
#include "core/support/parallel.hpp"

namespace millfield {
namespace {

constexpr std::size_t most_in_leaf = 4;
/// Smaller subtrees are not worth a task.
constexpr std::size_t fewest_items_for_tasks = 20'000;
/// Below this level items are halved by count, which bounds the depth.
constexpr int deepest_free_level = 20;

/// The fourth lanes are spare, and make each step one instruction.
struct FloatBox {
    Eigen::Array4f low = Eigen::Array4f::Constant(1e18F);
    Eigen::Array4f high = Eigen::Array4f::Constant(-1e18F);

    void extend(const Eigen::Array4f& from, const Eigen::Array4f& to) {
        low = low.min(from);
        high = high.max(to);
    }
    [[nodiscard]] float area() const {
        const Eigen::Array4f sides = (high - low).max(0.0F);
        return sides[0] * sides[1] + sides[1] * sides[2] + sides[2] * sides[0];
    }
};

struct Boxed {
    Eigen::Array4f low;
    Eigen::Array4f high;
    std::uint32_t item;
};

using BoxRun = std::span<Boxed>;

Boxed boxed(const Box& box, std::size_t item) {
    const double size = std::max(-box.min().minCoeff(), box.max().maxCoeff());
    const double margin = 1e-6 + 4 * size * std::numeric_limits<float>::epsilon();
    Boxed result{Eigen::Array4f::Zero(), Eigen::Array4f::Zero(), static_cast<std::uint32_t>(item)};
    result.low.head<3>() = (box.min().array() - margin).cast<float>();
    result.high.head<3>() = (box.max().array() + margin).cast<float>();
    return result;
}

/// The border between two bins at which the boxes on either side have the least area for their
/// items, or 0 if one bin holds them all.
template <std::size_t bins>
std::size_t cheapest_border(const std::array<FloatBox, bins>& extents,
                            const std::array<float, bins>& counts) {
    std::array<float, bins> costs{};
    FloatBox above;
    float count = 0;
    for (std::size_t bin = bins - 1; bin > 0; --bin) {
        above.extend(extents[bin].low, extents[bin].high);
        count += counts[bin];
        costs[bin] = count > 0 ? count * above.area() : INFINITY;
    }
    FloatBox below;
    count = 0;
    costs[0] = INFINITY;
    for (std::size_t bin = 1; bin < bins; ++bin) {
        below.extend(extents[bin - 1].low, extents[bin - 1].high);
        count += counts[bin - 1];
        costs[bin] += count > 0 ? count * below.area() : INFINITY;
    }
    return std::ranges::min_element(costs) - costs.begin();
}

/// Divides along the axis on which a sample of the centres spreads most.
std::pair<BoxRun, BoxRun> halves_of(BoxRun all, int level) {
    constexpr std::size_t bins = 8;
    if (all.size() <= most_in_leaf) return {all, {}};
    const std::size_t stride = all.size() / 256 + 1;
    FloatBox centres;
    for (std::size_t i = 0; i < all.size(); i += stride)
        centres.extend(all[i].low + all[i].high, all[i].low + all[i].high);
    int axis = 0;
    const float spread = (centres.high - centres.low).head<3>().maxCoeff(&axis);
    const auto centre = [&](const Boxed& box) { return box.low[axis] + box.high[axis]; };
    const float scale = spread > 1e-12F ? bins / spread : 0;
    const auto place = [&](const Boxed& box) { return (centre(box) - centres.low[axis]) * scale; };
    std::array<FloatBox, bins> extents;
    std::array<float, bins> counts{};
    for (std::size_t i = 0; i < all.size(); i += stride) {
        const auto bin = std::min(static_cast<std::size_t>(place(all[i])), bins - 1);
        extents[bin].extend(all[i].low, all[i].high);
        ++counts[bin];
    }
    const auto border = static_cast<float>(cheapest_border(extents, counts));
    auto middle = all.begin() + std::ssize(all) / 2;
    if (border == 0 || level > deepest_free_level) {
        std::ranges::nth_element(all, middle, {}, centre);
    } else {
        middle = std::partition(all.begin(), all.end(),
                                [&](const Boxed& box) { return place(box) < border; });
    }
    return {{all.begin(), middle}, {middle, all.end()}};
}

}  // namespace

/// Builds a subtree with nodes of its own, which its parent takes over.
class BoxTree::Builder {
public:
    explicit Builder(const Boxed* first) : first_(first) {}

    Link add(BoxRun all, int level, FloatBox& extent) {
        if (all.size() <= most_in_leaf) {
            for (const Boxed& box : all) extent.extend(box.low, box.high);
            return {static_cast<std::uint32_t>(all.empty() ? 0 : all.data() - first_),
                    static_cast<std::uint32_t>(all.size())};
        }
        const auto [left, right] = halves_of(all, level);
        std::array<BoxRun, 4> parts;
        std::tie(parts[0], parts[1]) = halves_of(left, level);
        std::tie(parts[2], parts[3]) = halves_of(right, level);
        std::array<FloatBox, 4> extents;
        Node node;
        if (all.size() < fewest_items_for_tasks) {
            for (int i = 0; i < 4; ++i) node.children[i] = add(parts[i], level + 1, extents[i]);
        } else {
            std::vector<Builder> builders(4, Builder(first_));
            parallel_for(4, [&](std::size_t i) {
                node.children[i] = builders[i].add(parts[i], level + 1, extents[i]);
            });
            for (int i = 0; i < 4; ++i) adopt(builders[i], node.children[i]);
        }
        for (int i = 0; i < 4; ++i) {
            extent.extend(extents[i].low, extents[i].high);
            for (int axis = 0; axis < 3; ++axis) {
                node.low[axis][i] = extents[i].low[axis];
                node.high[axis][i] = extents[i].high[axis];
            }
        }
        nodes_.push_back(node);
        return {static_cast<std::uint32_t>(nodes_.size() - 1), 0};
    }

    std::vector<Node> take_nodes() { return std::move(nodes_); }

private:
    void adopt(const Builder& other, Link& root) {
        const auto shift = static_cast<std::uint32_t>(nodes_.size() - 1);
        const auto move = [&](Link& link) { link.first += link.is_node() ? shift : 0; };
        nodes_.insert(nodes_.end(), other.nodes_.begin() + 1, other.nodes_.end());
        for (Node& node : std::span(nodes_).subspan(shift + 1))
            std::ranges::for_each(node.children, move);
        move(root);
    }

    const Boxed* first_;
    std::vector<Node> nodes_ = std::vector<Node>(1);
};

BoxTree::BoxTree(std::size_t count, const std::function<Box(std::size_t)>& box_of) : items_(count) {
    LargeVector<Boxed> boxes(count);
    const Chunks chunks{count, fewest_items_for_tasks};
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i)
            boxes[i] = boxed(box_of(i), i);
    });
    Builder builder(boxes.data());
    FloatBox extent;
    root_ = builder.add(boxes, 0, extent);
    nodes_ = builder.take_nodes();
    std::ranges::transform(boxes, items_.begin(), &Boxed::item);
}

Eigen::Array4f BoxTree::Node::gaps_to(const Ray& line) const {
    std::array<Eigen::Array4d, 3> offset;
    std::array<Eigen::Array4d, 3> half;
    for (int i = 0; i < 3; ++i) {
        half[i] = (high[i].cast<double>() - low[i].cast<double>()) / 2;
        offset[i] = low[i].cast<double>() + half[i] - line.origin[i];
    }
    const Vec3& pace = line.direction;
    const auto across = [&](int i, int j) {
        return (offset[i] * pace[j] - offset[j] * pace[i]).abs() - half[i] * std::abs(pace[j]) -
               half[j] * std::abs(pace[i]);
    };
    return across(0, 1).max(across(1, 2)).max(across(2, 0)).cast<float>();
}

}  // namespace millfield
