#include "core/geometry/box_tree.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <tuple>
#include <utility>

#include "core/support/large_vector.hpp"
#include "core/support/parallel.hpp"

namespace millfield {
namespace {

constexpr std::size_t max_leaf_items = 4;
/// Smaller subtrees are not worth a task.
constexpr std::size_t min_items_for_tasks = 20'000;
/// Below this level items are split into equal halves, which bounds the depth of the tree.
constexpr int max_heuristic_level = 20;
/// Every box is grown by this many millimetres, as well as by a margin that is relative to its
/// coordinates. That keeps a box near the origin from having no thickness.
constexpr double min_box_margin = 1e-6;
/// Centres that spread over less than this, in millimetres, count as one point.
constexpr float min_spread = 1e-12F;
/// An empty box runs from this to its negative. Its square still fits in a float.
constexpr float empty_bound = 1e18F;
/// A split is chosen from about this many of the items.
constexpr std::size_t split_samples = 256;

/// A box in floats. The fourth lanes are padding, which makes each operation one instruction.
struct FloatBox {
    Eigen::Array4f low = Eigen::Array4f::Constant(empty_bound);
    Eigen::Array4f high = Eigen::Array4f::Constant(-empty_bound);

    void extend(const Eigen::Array4f& from, const Eigen::Array4f& to) {
        low = low.min(from);
        high = high.max(to);
    }
    /// Half the surface area.
    [[nodiscard]] float area() const {
        const Eigen::Array4f sides = (high - low).max(0.0F);
        return sides[0] * sides[1] + sides[1] * sides[2] + sides[2] * sides[0];
    }
};

struct ItemBox {
    Eigen::Array4f low;
    Eigen::Array4f high;
    std::uint32_t item;
};

using ItemBoxes = std::span<ItemBox>;

/// The box in floats, grown so that it holds the original however it and a query are rounded.
ItemBox item_box(const Box& box, std::size_t item) {
    const double size = std::max(-box.min().minCoeff(), box.max().maxCoeff());
    const double margin = min_box_margin + 4 * size * std::numeric_limits<float>::epsilon();
    ItemBox result{Eigen::Array4f::Zero(), Eigen::Array4f::Zero(),
                   static_cast<std::uint32_t>(item)};
    result.low.head<3>() = (box.min().array() - margin).cast<float>();
    result.high.head<3>() = (box.max().array() + margin).cast<float>();
    return result;
}

/// The bin before which to split, by the surface area heuristic: the sum, over the two sides, of
/// the area of the side's box times its number of items. It is 0 if one bin holds all the items.
template <std::size_t bins>
std::size_t cheapest_split(const std::array<FloatBox, bins>& extents,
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

/// Reorders the items into two groups, along the axis on which their centres spread most. The
/// centres are kept doubled, as low + high.
std::pair<ItemBoxes, ItemBoxes> split_in_two(ItemBoxes all, int level) {
    constexpr std::size_t bins = 8;
    if (all.size() <= max_leaf_items) return {all, {}};
    const std::size_t stride = all.size() / split_samples + 1;
    FloatBox centres;
    for (std::size_t i = 0; i < all.size(); i += stride)
        centres.extend(all[i].low + all[i].high, all[i].low + all[i].high);
    int axis = 0;
    const float spread = (centres.high - centres.low).head<3>().maxCoeff(&axis);
    const auto centre = [&](const ItemBox& box) { return box.low[axis] + box.high[axis]; };
    const float scale = spread > min_spread ? bins / spread : 0;
    const auto bin_position = [&](const ItemBox& box) {
        return (centre(box) - centres.low[axis]) * scale;
    };
    std::array<FloatBox, bins> extents;
    std::array<float, bins> counts{};
    for (std::size_t i = 0; i < all.size(); i += stride) {
        const auto bin = std::min(static_cast<std::size_t>(bin_position(all[i])), bins - 1);
        extents[bin].extend(all[i].low, all[i].high);
        ++counts[bin];
    }
    const auto split = static_cast<float>(cheapest_split(extents, counts));
    auto middle = all.begin() + std::ssize(all) / 2;
    if (split == 0 || level > max_heuristic_level) {
        std::ranges::nth_element(all, middle, {}, centre);
    } else {
        middle = std::partition(all.begin(), all.end(),
                                [&](const ItemBox& box) { return bin_position(box) < split; });
    }
    return {{all.begin(), middle}, {middle, all.end()}};
}

}  // namespace

/// Builds the tree from the top down. Each task builds its subtree in a Builder of its own, and its
/// parent then appends those nodes.
class BoxTree::Builder {
public:
    explicit Builder(const ItemBox* first) : first_(first) {}

    /// Adds a subtree over `all`, which it reorders, and extends `extent` to hold it.
    Link add(ItemBoxes all, int level, FloatBox& extent) {
        if (all.size() <= max_leaf_items) {
            for (const ItemBox& box : all) extent.extend(box.low, box.high);
            return {static_cast<std::uint32_t>(all.empty() ? 0 : all.data() - first_),
                    static_cast<std::uint32_t>(all.size())};
        }
        const auto [left, right] = split_in_two(all, level);
        std::array<ItemBoxes, 4> parts;
        std::tie(parts[0], parts[1]) = split_in_two(left, level);
        std::tie(parts[2], parts[3]) = split_in_two(right, level);
        std::array<FloatBox, 4> extents;
        Node node;
        if (all.size() < min_items_for_tasks) {
            for (int i = 0; i < 4; ++i) node.children[i] = add(parts[i], level + 1, extents[i]);
        } else {
            std::vector<Builder> builders(4, Builder(first_));
            parallel_for(4, [&](std::size_t i) {
                node.children[i] = builders[i].add(parts[i], level + 1, extents[i]);
            });
            for (int i = 0; i < 4; ++i) append_subtree(builders[i], node.children[i]);
        }
        for (int i = 0; i < 4; ++i) {
            extent.extend(extents[i].low, extents[i].high);
            for (int axis = 0; axis < 3; ++axis) {
                node.low[axis][i] = extents[i].low[axis];
                node.high[axis][i] = extents[i].high[axis];
            }
        }
        MILLFIELD_ASSERT(3 * static_cast<std::size_t>(level) + 4 <= max_stack_size);
        nodes_.push_back(node);
        return {static_cast<std::uint32_t>(nodes_.size() - 1), 0};
    }

    std::vector<Node> take_nodes() { return std::move(nodes_); }

private:
    /// Copies the nodes of `other`, and moves all links to them, `root` among them, to their new
    /// indices.
    void append_subtree(const Builder& other, Link& root) {
        const auto shift = static_cast<std::uint32_t>(nodes_.size() - 1);
        const auto relocate = [&](Link& link) { link.first += link.is_node() ? shift : 0; };
        nodes_.insert(nodes_.end(), other.nodes_.begin() + 1, other.nodes_.end());
        for (Node& node : std::span(nodes_).subspan(shift + 1))
            std::ranges::for_each(node.children, relocate);
        relocate(root);
    }

    /// The start of all items, from which leaves count.
    const ItemBox* first_;
    /// Node 0 is unused, because a link to it means no child.
    std::vector<Node> nodes_ = std::vector<Node>(1);
};

BoxTree::BoxTree(std::size_t count, const std::function<Box(std::size_t)>& box_of) : items_(count) {
    MILLFIELD_ASSERT(count <= std::numeric_limits<std::uint32_t>::max());
    LargeVector<ItemBox> boxes(count);
    const Chunks chunks{count, min_items_for_tasks};
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i)
            boxes[i] = item_box(box_of(i), i);
    });
    Builder builder(boxes.data());
    FloatBox extent;
    root_ = builder.add(boxes, 0, extent);
    nodes_ = builder.take_nodes();
    std::ranges::transform(boxes, items_.begin(), &ItemBox::item);
}

// A separating axis test: a line misses a box if and only if it does so as seen along X, Y or Z.
Eigen::Array4f BoxTree::Node::gaps_to(const Ray& line) const {
    std::array<Eigen::Array4d, 3> offset;
    std::array<Eigen::Array4d, 3> half;
    for (int i = 0; i < 3; ++i) {
        half[i] = (high[i].cast<double>() - low[i].cast<double>()) / 2;
        offset[i] = low[i].cast<double>() + half[i] - line.origin[i];
    }
    const Vec3& direction = line.direction;
    const auto across = [&](int i, int j) {
        return (offset[i] * direction[j] - offset[j] * direction[i]).abs() -
               half[i] * std::abs(direction[j]) - half[j] * std::abs(direction[i]);
    };
    return across(0, 1).max(across(1, 2)).max(across(2, 0)).cast<float>();
}

}  // namespace millfield
